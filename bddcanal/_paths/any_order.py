"""The path length in any order, from the tree, with diagrams only for its primes.

A variable is tested exactly when no AND or OR above it has been decided by another child. That child is then
said to *mask* it. So we go through the order, and keep for each part of the tree the chances that the
variables so far have made it 0, and 1. Each variable changes them along its way to the root. To keep those
ways short, the tree is first rebuilt as a balanced tree of pairs. docs/theory.md has the proof.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple, TypeAlias

from .._diagram.diagram import Diagram
from .._diagram.probability import HALF, flows
from .._diagram.tree import Tree
from .._engines.operations import reorder
from .._limits import Deadline

# The chances that the variables so far have made a part 0, and 1, and the denominator of both.
_State: TypeAlias = tuple[int, int, int]
# For each variable of a literal or a prime: the chance of its test, and the state after it.
_Leaf: TypeAlias = Iterator[tuple[int, _State]]

_ZERO, _ONE, _OPEN = (1, 0, 1), (0, 1, 1), (0, 0, 1)
# A branch of more gates than this is cut into stretches. On nested rules in random orders, walking it whole
# is quicker at 100 gates, as quick at 200, and takes four times as long at 800.
_LONG_BRANCH = 150


class _Stretch(NamedTuple):
    """Consecutive gates of a branch, with their other children, as a function of the part below them.

    It holds the state of the top gate if that part is 0, 1 or still open. Any other state of the part is a
    mixture of those three, so two stretches compose as matrices do.
    """

    if_zero: _State
    if_one: _State
    if_open: _State
    unmasked: int  # the chance that none of those children decides its gate


def tree_path_length(tree: Tree, order: Sequence[str], chances: Mapping[str, Fraction]) -> Fraction:
    """Return the path length of a tree, given an order of its variables and P(x = 1) where that is not 1/2.

    We walk from each variable to the next, and bring up to date only the nodes that we leave on the way.
    """
    pairs, deadline = _Pairs(tree, order, chances), Deadline()
    values, above = pairs.values, pairs.above
    # The path from the root to the last leaf. Each node has the chance that nothing above has masked it, and
    # a stretch also the state of what lies below it.
    path, contexts = [pairs.root], {pairs.root: (1, _OPEN)}
    total = 0
    for name in order:
        deadline.check()
        leaf = junction = pairs.leaf_of[name]
        way = []
        while junction not in contexts:
            way.append(junction)
            junction = above[junction][1]
        while (u := path[-1]) != junction:
            del path[-1], contexts[u]
            role, parent, sibling = above[u]
            values[parent] = _JOINS[role](values[u], values[sibling])
        weight, below = contexts[junction]
        for u in reversed(way):
            role, _, sibling = above[u]
            other = values[sibling]
            if role == "upper":
                below = _through(other, below) if isinstance(other, _Stretch) else other
            elif role == "lower":
                weight *= other.unmasked
            elif sibling == u:  # the gate of a stretch, whose other child lies below
                weight *= _unmasked(role.removeprefix("stretch "), below)
            else:
                weight *= _unmasked(role, other)
            contexts[u] = weight, below
        path += reversed(way)
        tested, state = next(pairs.leaves[leaf])
        total = total * (state[2] // values[leaf][2]) + weight * tested
        values[leaf] = state
    return Fraction(total, prod(values[leaf][2] for leaf in pairs.leaves))


def _unmasked(kind: str, sibling: _State) -> int:
    """Return the chance that a child has not decided its gate, over the child's denominator."""
    zero, one, whole = sibling
    return whole - zero if kind == "and" else whole - one if kind == "or" else whole


def _and(a: _State, b: _State) -> _State:
    return a[0] * b[2] + (a[2] - a[0]) * b[0], a[1] * b[1], a[2] * b[2]


def _or(a: _State, b: _State) -> _State:
    return a[0] * b[0], a[1] * b[2] + (a[2] - a[1]) * b[1], a[2] * b[2]


def _xor(a: _State, b: _State) -> _State:
    return a[0] * b[0] + a[1] * b[1], a[0] * b[1] + a[1] * b[0], a[2] * b[2]


def _through(upper: _Stretch, below: _State) -> _State:
    """Return the state at the top of a stretch, given that of the part below it."""
    (z0, o0, size), (z1, o1, _), (z2, o2, _), _ = upper
    zero, one, whole = below
    rest = whole - zero - one
    return zero * z0 + one * z1 + rest * z2, zero * o0 + one * o1 + rest * o2, whole * size


def _stacked(upper: _Stretch, lower: _Stretch | _State) -> _Stretch | _State:
    if not isinstance(lower, _Stretch):
        return _through(upper, lower)
    if_zero, if_one, if_open = (_through(upper, state) for state in lower[:3])
    return _Stretch(if_zero, if_one, if_open, upper.unmasked * lower.unmasked)


def _stretch_maker(kind: str) -> Callable[[_State, _State], _Stretch]:
    def stretch(child: _State, _: _State) -> _Stretch:
        join = _JOINS[kind]
        return _Stretch(join(_ZERO, child), join(_ONE, child), join(_OPEN, child), _unmasked(kind, child))

    return stretch


# By a node's role: its parent's value, from its own and its sibling's.
_JOINS: dict[str, Callable[[Any, Any], Any]] = {
    "and": _and,
    "or": _or,
    "xor": _xor,
    "upper": _stacked,
    "lower": lambda lower, upper: _stacked(upper, lower),
    **{f"stretch {kind}": _stretch_maker(kind) for kind in ("and", "or", "xor")},
}


class _Pairs:
    """The gates above the primes, rebuilt as a shallow binary tree whose leaves are literals and primes.

    A wide gate becomes a balanced tree of gates of its kind. A long branch becomes a balanced tree of
    stretches, in which each pair has an "upper" and a "lower" one. A node's *role* says how it joins its
    sibling.
    """

    def __init__(self, tree: Tree, order: Sequence[str], chances: Mapping[str, Fraction]) -> None:
        self.values: list[Any] = []  # by node: a state or a stretch
        self.above: dict[int, tuple[str, int, int]] = {}  # by node: its role, its parent and its sibling
        self.leaves: dict[int, _Leaf] = {}
        self.leaf_of: dict[str, int] = {}
        self._time = {name: t for t, name in enumerate(order)}
        self._starts: list[int] = []  # by node: the time of its first variable
        places = [0]
        for i in places:
            places += () if tree.parts[i].prime else tree.parts[i].children
        branches: dict[int, list[int]] = {}  # by part: a node, and the stretches above it
        heights: dict[int, int] = {}
        for i in reversed(places):
            kind, children = tree.parts[i].kind, tree.parts[i].children
            if kind in ("literal", "prime"):
                branches[i], heights[i] = [self._leaf(tree, i, chances)], 0
                continue
            tallest = max(children, key=heights.__getitem__)
            heights[i] = heights[tallest] + 1
            branch = branches.pop(tallest) if heights[i] > _LONG_BRANCH else []
            others = [branches.pop(child) for child in children if child in branches]
            nodes = [each[0] if len(each) == 1 else self._fold(each, "lower", "upper") for each in others]
            nodes.sort(key=self._starts.__getitem__)  # which keeps the walk short
            node = self._fold(nodes, kind, kind)
            branch.append(self._join(node, node, f"stretch {kind}", f"stretch {kind}") if branch else node)
            branches[i] = branch
        self.root = self._fold(branches[0], "lower", "upper")

    def _leaf(self, tree: Tree, i: int, chances: Mapping[str, Fraction]) -> int:
        part, node = tree.parts[i], len(self.values)
        if part.prime:
            names = sorted(tree.variables(i), key=self._time.__getitem__)
            self.leaves[node] = _progress(reorder(tree.diagram(i), names), chances)
        else:
            names = [tree.names[part.first]]
            one, whole = chances[names[0]].as_integer_ratio() if names[0] in chances else (1, 2)
            state = (one, whole - one, whole) if part.at_zero else (whole - one, one, whole)
            self.leaves[node] = iter([(whole, state)])
        self.leaf_of |= dict.fromkeys(names, node)
        self.values.append(_OPEN)
        self._starts.append(self._time[names[0]])
        return node

    def _join(self, u: int, v: int, first_role: str, second_role: str) -> int:
        parent = len(self.values)
        self.above[u], self.above[v] = (first_role, parent, v), (second_role, parent, u)
        self.values.append(_JOINS[first_role](self.values[u], self.values[v]))
        self._starts.append(min(self._starts[u], self._starts[v]))
        return parent

    def _fold(self, nodes: list[int], first_role: str, second_role: str) -> int:
        """Join neighbours in pairs, round after round, and return the one node that is left."""
        if len(nodes) == 2:  # as most are
            return self._join(nodes[0], nodes[1], first_role, second_role)
        while len(nodes) > 1:
            pairs = zip(nodes[::2], nodes[1::2], strict=False)
            parents = [self._join(u, v, first_role, second_role) for u, v in pairs]
            nodes = parents + nodes[2 * len(parents) :]
        return nodes[0]


def _progress(prime: Diagram, chances: Mapping[str, Fraction]) -> _Leaf:
    """Yield, for each variable of a prime, the chance of its test and the prime's state after it."""
    by_level, whole = flows(prime.graph, [chances.get(name, HALF) for name in prime.order])
    zero = one = 0
    for tested, to_zero, to_one in by_level:
        zero, one = zero + to_zero, one + to_one
        yield tested, (zero, one, whole)
