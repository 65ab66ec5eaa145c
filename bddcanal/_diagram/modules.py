"""Split a graph along its modules, which are found from the slopes of its polynomial at random points.

A *module* is a set of variables that acts on the function through a single bit, so that f = F(g(module),
others). The polynomial is the multilinear one that agrees with f, and the *slope* of a level is its
derivative by that level.

Every test here is a polynomial identity that holds for a true module, so none is missed. A false one passes
with a chance of about 2^-61 per test, so the caller must confirm the outcome. docs/theory.md has the proofs.
"""

from collections import defaultdict
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from .._limits import Deadline
from .graph import Graph
from .influence import MODULUS, gradient, inverse
from .siblings import pair_siblings


class UnluckyPoint(Exception):
    """The tests have contradicted each other, so the work must start again with other points."""


class Join(NamedTuple):
    """A node of the tree as it is first found, before tree.py brings it into its normal form.

    As in an AIG, an operand is twice the number of an earlier join, plus 1 if it is negated. An OR is the
    negated AND of negated operands.
    """

    kind: str  # literal, and, xor or prime
    operands: Sequence[int] = ()
    graph: Graph | None = None  # of a prime, with an operand at each level


def propose_joins(graph: Graph, generator: Random) -> tuple[list[Join], int]:
    """Return the joins, of which the first are the levels, and the operand for the whole graph."""
    splitter = _Splitter(graph.levels, generator)
    deadline = Deadline()
    pieces = [(graph, list(range(graph.levels)))]
    while pieces:
        deadline.check()
        pieces += splitter.split(*pieces.pop())
    return splitter.joins, splitter.operands[0]


class _Splitter:
    """Shrinks modules to single levels, and records a join for each.

    Once a module is joined, its top level stands for the whole of it. Its other levels are fixed at values
    that make the module equal to that level, so the graph that remains is the function F of the module's bit
    and the others.
    """

    def __init__(self, levels: int, generator: Random) -> None:
        self.joins = [Join("literal")] * levels
        self.operands = list(range(0, 2 * levels, 2))  # what each level stands for by now
        self.generator = generator

    def split(self, graph: Graph, levels: list[int]) -> list[tuple[Graph, list[int]]]:
        """Join a piece, or return it in smaller pieces, of which the last must be joined first.

        A piece is a graph, with the level of the whole graph that each of its own levels stands for.
        """
        if neutral := self._join_siblings(graph, levels):
            graph, levels = _restrict(graph, levels, neutral)
        if len(levels) == 1:
            self.operands[levels[0]] ^= graph.evaluate([0])
            return []
        if not (modules := _Probe(graph, self.generator).find_modules()):
            self.operands[levels[0]] = self._add(Join("prime", [self.operands[i] for i in levels], graph))
            return []
        inner, paths = [], _Paths(graph)
        neutral = {}
        for top, *others in map(sorted, modules):
            # On this row the module decides the output, so fixing the rest there leaves the module's
            # function.
            row = paths.row_decided_by(top)
            outside = dict(enumerate(row))
            neutral |= {level: outside.pop(level) for level in others}
            del outside[top]
            piece, kept = _restrict(graph, levels, outside)
            inner.append((piece.negate() if graph.evaluate(row) else piece, kept))
        return [_restrict(graph, levels, neutral), *inner]

    def _join_siblings(self, graph: Graph, levels: list[int]) -> dict[int, int]:
        """Join all gates that have no prime below them. Return the values that fix their other levels."""
        point = _point(self.generator, graph.levels)
        if (gates := pair_siblings(point, gradient(graph, point)[1])) is None:
            raise UnluckyPoint
        for kind, x, x_neutral, y, y_neutral in gates:
            upper, lower = self.operands[levels[x]], self.operands[levels[y]]
            # The level x comes to stand for the gate, negated if need be to equal x at a neutral y.
            negate_x, negate_y = (1 - x_neutral, 1 - y_neutral) if kind == "and" else (0, 0)
            self.operands[levels[x]] = self._add(Join(kind, (upper ^ negate_x, lower ^ negate_y))) ^ negate_x
        return {y: y_neutral for _, _, _, y, y_neutral in gates}

    def _add(self, join: Join) -> int:
        self.joins.append(join)
        return 2 * len(self.joins) - 2


class _Probe:
    """Tests for modules, each of which moves some coordinates of one point and watches the other slopes."""

    def __init__(self, graph: Graph, generator: Random) -> None:
        self.graph, self.generator = graph, generator
        self.point = _point(generator, graph.levels)
        self.value, self.slopes = gradient(graph, self.point)

    def find_modules(self) -> list[set[int]]:
        """Return disjoint modules of more than one level and less than all, if there are any."""
        n = self.graph.levels
        shuffled = self.generator.sample(range(n), n)
        module = self._least_module_around(set(shuffled[:2]))
        if len(module) == n:  # so every module lacks one of the two
            return self._modules_without(shuffled[0]) or self._modules_without(shuffled[1])
        # Grow it to a third of the levels if we can. Pieces of like size keep the total work near n log n.
        while 3 * len(module) < n:
            more = [level for level in shuffled if level not in module][: len(module) // 2]
            if len(larger := self._least_module_around(module.union(more))) == n:
                break
            module = larger
        return [module]

    def _least_module_around(self, inside: set[int]) -> set[int]:
        """Return the least module that holds these levels.

        When only a module moves, each slope outside it changes in proportion to the function's value. We move
        the set twice, and a level whose slope is out of proportion must belong to the module.
        """
        n = self.graph.levels
        while len(inside) < n:
            (first, one), (second, other) = self._move(inside), self._move(inside)
            first, second = first - self.value, second - self.value
            strays = [
                level
                for level, slope in enumerate(self.slopes)
                if level not in inside
                and ((one[level] - slope) * second - (other[level] - slope) * first) % MODULUS
            ]
            if not strays:
                break
            inside.update(strays)
        return inside

    def _modules_without(self, level: int) -> list[set[int]]:
        """Return the largest modules that lack a level.

        When only the outside of a module moves, all slopes inside it change by one factor. So a candidate is
        split by those factors, again and again, until it has only one.
        """
        everything = set(range(self.graph.levels))
        inverses = list(map(_inverse, self.slopes))
        modules: list[set[int]] = []
        candidates = [everything - {level}]
        while candidates:
            inside = candidates.pop()
            _, slopes = self._move(everything - inside)
            by_factor = defaultdict(set)
            for x in inside:
                by_factor[slopes[x] * inverses[x] % MODULUS].add(x)
            groups = [group for group in by_factor.values() if len(group) > 1]
            (modules if len(by_factor) == 1 else candidates).extend(groups)
        return modules

    def _move(self, levels: set[int]) -> tuple[int, list[int]]:
        """Return the value and the slopes at a point that differs from ours in these levels."""
        point = self.point.copy()
        for level, value in zip(levels, _point(self.generator, len(levels)), strict=True):
            point[level] = value
        return gradient(self.graph, point)


class _Paths:
    """A path from the root to some node of each level."""

    def __init__(self, graph: Graph) -> None:
        self.nodes = graph.nodes()
        self.parents = {child: u for u, node in enumerate(self.nodes) for child in node[1:]}
        self.at_level = {node[0]: u for u, node in enumerate(self.nodes)}

    def row_decided_by(self, level: int) -> list[int]:
        """Return a value for each level, such that this one decides the output. Its own value is 0."""
        row = [0] * self.nodes[0][0]
        u = self.at_level[level]
        _, low, high = self.nodes[u]
        while u in self.parents:
            child, u = u, self.parents[u]
            row[self.nodes[u][0]] = int(self.nodes[u][2] == child)
        while max(low, high) > 1:  # keep the two paths apart until both have ended
            level = min(self.nodes[low][0], self.nodes[high][0])
            lows, highs = (self.nodes[u][1:] if self.nodes[u][0] == level else (u, u) for u in (low, high))
            row[level] = value = int(lows[0] == highs[0])
            low, high = lows[value], highs[value]
        return row


def _point(generator: Random, size: int) -> list[int]:
    return [generator.getrandbits(60) for _ in range(size)]


def _inverse(value: int) -> int:
    if not (result := inverse(value % MODULUS)):
        raise UnluckyPoint
    return result


def _restrict(graph: Graph, levels: list[int], values: dict[int, int]) -> tuple[Graph, list[int]]:
    """Fix some levels, which must leave all the others essential."""
    rest, kept = graph.restrict(values)
    if len(kept) + len(values) != graph.levels:
        raise UnluckyPoint
    return rest, [levels[level] for level in kept]
