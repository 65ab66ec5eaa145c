"""Split a graph along its modules, as the slopes of its polynomial at random points suggest them.

A true module passes every test here, so none is missed. A false one passes with a chance of about 2^-61 per
test, so the caller must confirm the outcome. docs/theory.md has the proofs.
"""

from collections import defaultdict
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from .._limits import Deadline
from .graph import Graph
from .influence import MODULUS, gradient, inverse

_HALF = (MODULUS + 1) // 2
# Siblings x and y occur in the polynomial only as (x - a)(y - b). These are the possible a and b, each with
# the value of the variable that leaves the gate to its sibling.
_NEUTRAL = {0: 1, 1: 0, _HALF: 0}


class UnluckyPoint(Exception):
    """The tests have contradicted each other, so the work must start again with other points."""


class Join(NamedTuple):
    """A gate as it is found. An operand is twice the number of an earlier join, plus 1 if it is negated."""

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
    """A joined module goes on as its top level. Its other levels are fixed so that it equals that one."""

    def __init__(self, levels: int, generator: Random) -> None:
        self.joins = [Join("literal")] * levels
        self.operands = list(range(0, 2 * levels, 2))  # what each level stands for by now
        self.generator = generator

    def split(self, graph: Graph, levels: list[int]) -> list[tuple[Graph, list[int]]]:
        """Join a piece, or return it in smaller pieces, of which the last must be joined first."""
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
            row = paths.row_decided_by(top)
            outside = dict(enumerate(row))
            neutral |= {level: outside.pop(level) for level in others}
            del outside[top]
            piece, kept = _restrict(graph, levels, outside)
            inner.append((piece.negate() if graph.evaluate(row) else piece, kept))
        return [_restrict(graph, levels, neutral), *inner]

    def _join_siblings(self, graph: Graph, levels: list[int]) -> dict[int, int]:
        """Join all gates that have no prime below them. Return the values that fix their other levels.

        Siblings agree in (x - a) times the slope by x. A gate's value and slope follow from its children's,
        so one pass over the graph serves for all of them.
        """
        values = _point(self.generator, graph.levels)
        _, slopes = gradient(graph, values)
        if not all(slopes):
            raise UnluckyPoint
        neutral: dict[int, int] = {}
        seen: dict[int, tuple[int, int]] = {}  # by mark: a level and its a
        marks: dict[int, tuple[int, int, int]] = {}  # by level, for each a; the sign keeps a parity's apart
        for x in range(graph.levels):
            while True:
                scaled = values[x] * slopes[x]
                own = scaled % MODULUS, (scaled - slopes[x]) % MODULUS, ~((2 * scaled - slopes[x]) % MODULUS)
                if seen.keys().isdisjoint(own):
                    break
                mark, a = next((mark, a) for mark, a in zip(own, _NEUTRAL, strict=True) if mark in seen)
                (x, a), (y, b) = sorted([(x, a), seen[mark]])
                for old in marks.pop(seen[mark][0]):
                    del seen[old]
                neutral[y] = _NEUTRAL[b]
                factor = 1 - 2 * values[y] if b == _HALF else 1 - values[y] if b else values[y]
                values[x] = (a + (values[x] - a) * factor) % MODULUS
                slopes[x] = slopes[x] * _inverse(factor) % MODULUS
                upper, lower = self.operands[levels[x]], self.operands[levels[y]]
                if a == _HALF:
                    self.operands[levels[x]] = self._add(Join("xor", (upper, lower)))
                else:
                    self.operands[levels[x]] = self._add(Join("and", (upper ^ a, lower ^ b))) ^ a
            marks[x] = own
            seen[own[0]], seen[own[1]], seen[own[2]] = (x, 0), (x, 1), (x, _HALF)
        return neutral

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
        while 3 * len(module) < n:  # even pieces keep the total work near n log n
            more = [level for level in shuffled if level not in module][: len(module) // 2]
            if len(larger := self._least_module_around(module.union(more))) == n:
                break
            module = larger
        return [module]

    def _least_module_around(self, inside: set[int]) -> set[int]:
        """When only a module moves, the slopes outside it change in proportion to the function's value."""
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
        """When only the outside of a module moves, all slopes inside it change by one factor."""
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
        point = self.point.copy()
        for level, value in zip(levels, _point(self.generator, len(levels)), strict=True):
            point[level] = value
        return gradient(self.graph, point)


class _Paths:
    """A way from the root to each level."""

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
