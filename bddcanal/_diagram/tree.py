"""The tree of a function's independent parts, which is its disjoint-support decomposition (Ashenhurst).

The leaves are literals, each variable has one, and an inner part is an AND, an OR, a parity or a *prime*,
which is a function of its children that cannot be split further. The canalizing layers are the top gates, and
modules.py proposes the parts of the core. Here they are brought into a normal form, in which equal functions
have equal trees, and are confirmed against the diagram.
"""

from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import count
from random import Random
from typing import NamedTuple, TypeAlias

from .diagram import Diagram, Shape
from .graph import Graph, Store
from .modules import Join, UnluckyPoint, propose_joins
from .peeling import peel
from .probability import correlations
from .shapes import remember_small
from .symmetry import outputs_by_count


class Part(NamedTuple):
    """A node of the tree. Variables go by their rank in the function's own order of them."""

    kind: str  # constant, literal, and, or, xor or prime
    first: int  # the least rank below it, which for a literal is its variable
    at_zero: int  # its value when all variables are 0, which for a literal says that it is negated
    children: tuple[int, ...]  # by first variable; an and, or or xor has its literals before the others
    prime: Shape | None  # how a prime depends on its children: a graph, and the child at each level
    end: int  # the place after its last descendant


Parts: TypeAlias = tuple[Part, ...]  # the root first, and each part followed by all that lies below it

_LAYER_GATES = ("and", "or")  # by the output that a canalizing layer forces


class Tree(NamedTuple):
    """The parts of a function, which refer to each other by their places in ``parts``."""

    names: tuple[str, ...]  # of the essential variables, by rank
    parts: Parts
    levels: Mapping[int, int]  # by rank: the variable's level in the diagrams that `diagram` builds

    def variables(self, top: int = 0) -> tuple[str, ...]:
        return tuple([self.names[rank] for rank in sorted(self._ranks(top))])

    def diagram(self, top: int = 0, *, most: int = 2**31) -> Diagram:
        """Build what a part computes, making at most so many nodes. It is never larger than the whole."""
        graph, _ = _build(self.parts, top, self.levels, Store(most))
        ranks = sorted(self._ranks(top), key=self.levels.__getitem__)
        return Diagram(tuple([self.names[rank] for rank in ranks]), graph)

    def subtree(self, top: int, without: Collection[int] = ()) -> "Tree":
        """Return a part as a tree of its own, perhaps without some children, which must be literals."""
        kept = [i for i in range(top, self.parts[top].end) if i not in without]
        place = {old: new for new, old in enumerate(kept)}
        parts = []
        for i in kept:
            kind, first, at_zero, children, prime, end = self.parts[i]
            children = tuple([place[child] for child in children if child in place])
            prime = prime and (prime[0], tuple([place[child] for child in prime[1]]))
            parts.append(Part(kind, first, at_zero, children, prime, bisect_left(kept, end)))
        return self._replace(parts=tuple(parts))

    def _ranks(self, top: int) -> list[int]:
        return [part.first for part in self.parts[top : self.parts[top].end] if part.kind == "literal"]


def find_tree(diagram: Diagram, variables: Sequence[str]) -> Tree:
    """Find the tree. It depends on the order of ``variables``, but not on that of the diagram."""
    names = tuple(filter(set(diagram.order).__contains__, variables))
    ranks = rank_levels(diagram, names)
    return Tree(names, find_parts(diagram.graph, ranks), {rank: level for level, rank in enumerate(ranks)})


def rank_levels(diagram: Diagram, variables: Sequence[str]) -> tuple[int, ...]:
    """Return, for each level, the rank of its variable among the essential ones of ``variables``."""
    if diagram.order == variables:  # as for most small rules
        return tuple(range(len(variables)))
    rank = {name: i for i, name in enumerate(filter(set(diagram.order).__contains__, variables))}
    return tuple([rank[name] for name in diagram.order])


@remember_small
@lru_cache(maxsize=1)  # the path lengths, measures and text of one large function ask in turn
def find_parts(graph: Graph, ranks: tuple[int, ...]) -> Parts:
    """Find the tree of a graph, given the rank of the variable at each level."""
    if not ranks:
        return (Part("constant", 0, graph.root, (), None, 1),)
    if len(ranks) == 1:
        return (Part("literal", ranks[0], graph.evaluate([0]), (), None, 1),)
    steps, core, kept = peel(graph)
    below = _core_parts(core, tuple([ranks[level] for level in kept])) if kept else ()
    return _under_layers(steps, ranks, below) if steps else below


def _under_layers(steps: Sequence[tuple[int, int, int]], ranks: Sequence[int], core: Parts) -> Parts:
    """Put a gate for each canalizing layer above the parts of a core, which has none if it is constant.

    A layer that forces 1 is an OR, and one that forces 0 an AND. Its last child is the next layer.
    """
    layers: list[list[tuple[int, int]]] = []  # each with the rank of each literal, and whether it is negated
    output = -1
    for level, value, forced in steps:
        if forced != output:
            layers.append([])
            output = forced
        layers[-1].append((ranks[level], value ^ output))
    start = len(layers) + len(steps)  # the place of the last part that was made
    parts: list[Part] = []  # from the last to the first
    inner: tuple[int, ...] = ()  # the children of the layer at hand that are not literals
    first, at_zero = layers[-1][0][0], 1 - output  # a constant core is the value that no literal forces
    if core:
        first, at_zero = core[0].first, core[0].at_zero
        # A core whose root is a gate of the same kind as the last layer gives its children to that layer.
        merges = core[0].kind == _LAYER_GATES[output]
        parts = [_moved(part, start - merges) for part in reversed(core[merges:])]
        inner = _moved(core[0], start - 1).children if merges else (start,)
    end = start + len(parts)
    for literals in reversed(layers):
        children = (*range(start - len(literals), start), *inner)
        literals.sort(reverse=True)
        for rank, negated in literals:
            parts.append(Part("literal", rank, negated, (), None, start))
            start -= 1
            if negated == output:
                at_zero = output
        first = min(first, rank)
        parts.append(Part(_LAYER_GATES[output], first, at_zero, children, None, end))
        start -= 1
        inner, output = (start,), 1 - output
    return tuple(reversed(parts))


def _moved(part: Part, places: int) -> Part:
    kind, first, at_zero, children, prime, end = part
    prime = prime and (prime[0], tuple([child + places for child in prime[1]]))
    return Part(kind, first, at_zero, tuple([child + places for child in children]), prime, end + places)


def _core_parts(graph: Graph, ranks: tuple[int, ...]) -> Parts:
    levels = {rank: level for level, rank in enumerate(ranks)}
    # A proposal stands if it builds the same graph again. That the whole is prime needs no such check.
    for seed in count():
        with suppress(UnluckyPoint):
            joins, root = propose_joins(graph, Random(seed))
            parts = _Normalizer(joins, ranks).parts(root)
            nothing_proposed = joins[-1].graph is graph
            if nothing_proposed or _build(parts, 0, levels, Store()) == (graph, tuple(range(len(ranks)))):
                break
    return parts


class _Normalizer:
    """Makes joins into the one tree: nested gates of a kind become one, and negations go to the leaves."""

    def __init__(self, joins: list[Join], ranks: Sequence[int]) -> None:
        self.joins = joins
        # By join: the least rank below it, and its value when all variables are 0.
        self.firsts, self.zeros = list(ranks), [0] * len(ranks)
        for kind, operands, graph in joins[len(ranks) :]:
            self.firsts.append(min([self.firsts[operand >> 1] for operand in operands]))
            values = list(map(self._at_zero, operands))
            self.zeros.append(
                graph.evaluate(values) if graph else min(values) if kind == "and" else sum(values) % 2
            )

    def parts(self, root: int) -> Parts:
        gates, stack = {}, [root]
        place: dict[int, int] = {}  # by operand
        while stack:
            operand = stack.pop()
            place[operand] = len(place)
            if self.joins[operand >> 1].operands:
                gates[operand] = _, operands, _ = self._open(operand)
                stack += reversed(operands)
        parts: dict[int, Part] = {}
        for operand, i in reversed(place.items()):
            first, at_zero = self.firsts[operand >> 1], self._at_zero(operand)
            if operand not in gates:
                parts[i] = Part("literal", first, at_zero, (), None, i + 1)
                continue
            kind, operands, prime = gates[operand]
            children = tuple([place[child] for child in operands])
            shape = prime and (prime[0], tuple([place[child] for child in prime[1]]))
            parts[i] = Part(kind, first, at_zero, children, shape, parts[children[-1]].end)
        return tuple(reversed(parts.values()))

    def _open(self, operand: int) -> tuple[str, list[int], Shape | None]:
        """Return the kind of an inner part, the operands of its children, and a prime's shape."""
        (kind, operands, graph), negated = self.joins[operand >> 1], operand & 1
        if graph:
            prime = self._orient(graph.negate() if negated else graph, operands)
            return kind, sorted(prime[1], key=self._first), prime
        children, stack = [], list(operands)
        while stack:
            child = stack.pop()
            if self.joins[child >> 1].kind == kind and (kind == "xor" or not child & 1):
                stack += self.joins[child >> 1].operands
            else:
                children.append(child ^ (self._at_zero(child) if kind == "xor" else negated))
        children.sort(key=lambda child: (self.joins[child >> 1].kind != "literal", self._first(child)))
        if kind == "xor":
            children[0] ^= self._at_zero(operand)
        return "or" if kind == "and" and negated else kind, children, None

    def _orient(self, graph: Graph, operands: Sequence[int]) -> Shape:
        """Choose the sign of each child of a prime, which could as well take the child's negation.

        A child is to be positively correlated with the output. One that is uncorrelated is to be 0 when all
        variables are 0.
        """
        flips = [
            int(correlation < 0) if correlation else self._at_zero(operand)
            for operand, correlation in zip(operands, correlations(graph), strict=True)
        ]
        graph, operands = _flip(graph, operands, flips)
        # "Exactly one is on" is plainer than "all but one are off".
        most_are_off = 2 * sum(map(self._at_zero, operands)) > len(operands)
        if most_are_off and (outputs := outputs_by_count(graph)) and outputs != sorted(outputs):
            return _flip(graph, operands, [1] * len(operands))
        return graph, operands

    def _first(self, operand: int) -> int:
        return self.firsts[operand >> 1]

    def _at_zero(self, operand: int) -> int:
        return self.zeros[operand >> 1] ^ operand & 1


def _flip(graph: Graph, operands: Sequence[int], flips: Sequence[int]) -> Shape:
    """Negate some operands, and their levels of the graph too."""
    if any(flips):
        store = Store()
        literals = [store.add(level, flip, 1 - flip) for level, flip in enumerate(flips)]
        graph, _ = store.graph(store.compose(graph, literals))
    return graph, tuple([operand ^ flip for operand, flip in zip(operands, flips, strict=True)])


def _build(parts: Parts, top: int, levels: Mapping[int, int], store: Store) -> Shape:
    """Build the graph of a part, given the level of each rank.

    A gate is "if c then u else v", where c is its largest child, and u and v are functions of the other
    children. So the way up from a leaf through largest children is a chain of such choices, which the store
    composes by halves.
    """
    branches: dict[int, list[tuple[int, int]]] = {}  # by part: choices, from a leaf up
    for i in reversed(range(top, parts[top].end)):
        kind, first, at_zero, children, prime, _ = parts[i]
        if not children:
            leaf = store.add(levels[first], at_zero, 1 - at_zero) if kind == "literal" else at_zero
            branches[i] = [(leaf, leaf)]
            continue
        largest = max(children, key=lambda child: parts[child].end - child)
        branches[i] = branch = branches.pop(largest)
        others = {child: store.chain(branches.pop(child)) for child in children if child != largest}
        if prime:
            low, high = (
                store.compose(prime[0], [others.get(child, value) for child in prime[1]]) for value in (0, 1)
            )
            branch.append((low, high))
        elif kind == "xor":
            branch += [(u, store.negate(u)) for u in others.values()]
        else:
            branch += [(0, u) if kind == "and" else (u, 1) for u in others.values()]
    return store.graph(store.chain(branches[top]))
