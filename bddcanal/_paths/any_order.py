"""The path length in any order, with diagrams only for the primes. docs/theory.md has the proof."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple, TypeAlias

from .._diagram.diagram import Diagram
from .._diagram.probability import flows
from .._diagram.tree import Tree
from .._engines.operations import reorder
from .arguments import HALF

# The chances that the variables so far have made a part 0, and 1, and the denominator of both.
_State: TypeAlias = tuple[int, int, int]
_Leaf: TypeAlias = Iterator[
    tuple[int, _State]
]  # for each variable: the chance of its test, and the state after


class _Pairs(NamedTuple):
    """The gates above the primes, cut into gates of two children. The last node is the root."""

    leaves: dict[int, _Leaf]  # the literals and the primes
    leaf_of: dict[str, int]
    above: dict[int, tuple[str, int, int]]  # by node: its parent's kind, its parent and its sibling
    size: int


def tree_path_length(tree: Tree, order: Sequence[str], chances: Mapping[str, Fraction]) -> Fraction:
    """Return the path length of a tree, given an order of its variables and P(x = 1) where that is not 1/2.

    We walk from each variable to the next, and bring up to date only the gates that we leave on the way.
    """
    leaves, leaf_of, above, size = _pair_up(tree, order, chances)
    states: list[_State] = [(0, 0, 1)] * size
    # The path from the root to the last leaf, with the chance for each node that no sibling has masked it.
    path, weights = [size - 1], {size - 1: 1}
    total = 0
    for name in order:
        leaf = junction = leaf_of[name]
        way = []
        while junction not in weights:
            way.append(junction)
            junction = above[junction][1]
        while (u := path[-1]) != junction:
            del path[-1], weights[u]
            kind, parent, sibling = above[u]
            (a0, a1, a), (b0, b1, b) = states[u], states[sibling]
            if kind == "and":
                states[parent] = a0 * b + (a - a0) * b0, a1 * b1, a * b
            elif kind == "or":
                states[parent] = a0 * b0, a1 * b + (a - a1) * b1, a * b
            else:
                states[parent] = a0 * b0 + a1 * b1, a0 * b1 + a1 * b0, a * b
        weight = weights[junction]
        for u in reversed(way):
            kind, _, sibling = above[u]
            zero, one, whole = states[sibling]
            weights[u] = weight = weight * (
                whole - zero if kind == "and" else whole - one if kind == "or" else whole
            )
        path += reversed(way)
        tested, state = next(leaves[leaf])
        total = total * (state[2] // states[leaf][2]) + weight * tested
        states[leaf] = state
    return Fraction(total, prod(states[leaf][2] for leaf in leaves))


def _pair_up(tree: Tree, order: Sequence[str], chances: Mapping[str, Fraction]) -> _Pairs:
    """Pair the children of each gate in the order in which they start, which keeps the walk short."""
    time = {name: t for t, name in enumerate(order)}
    above = {}
    leaves: dict[int, _Leaf] = {}
    leaf_of: dict[str, int] = {}
    starts: list[int] = []  # by node: the time of its first variable
    node_of: dict[int, int] = {}
    places = [0]
    for i in places:
        places += () if tree.parts[i].prime else tree.parts[i].children
    for i in reversed(places):
        part = tree.parts[i]
        if part.kind == "literal":
            name = tree.names[part.first]
            one, whole = chances[name].as_integer_ratio() if name in chances else (1, 2)
            state = (one, whole - one, whole) if part.at_zero else (whole - one, one, whole)
            leaves[len(starts)], leaf_of[name] = iter([(whole, state)]), len(starts)
            starts.append(time[name])
        elif part.prime:
            names = sorted(tree.variables(i), key=time.__getitem__)
            leaves[len(starts)] = _progress(reorder(tree.diagram(i), names), chances)
            leaf_of |= dict.fromkeys(names, len(starts))
            starts.append(time[names[0]])
        else:
            queue = sorted([node_of[child] for child in part.children], key=starts.__getitem__)
            while len(queue) > 1:
                parents = []
                for j in range(1, len(queue), 2):
                    u, v, parent = queue[j - 1], queue[j], len(starts)
                    above[u], above[v] = (part.kind, parent, v), (part.kind, parent, u)
                    parents.append(parent)
                    starts.append(starts[u])
                queue = parents + queue[2 * len(parents) :]
        node_of[i] = len(starts) - 1
    return _Pairs(leaves, leaf_of, above, len(starts))


def _progress(prime: Diagram, chances: Mapping[str, Fraction]) -> _Leaf:
    by_level, whole = flows(prime.graph, [chances.get(name, HALF) for name in prime.order])
    zero = one = 0
    for tested, to_zero, to_one in by_level:
        zero, one = zero + to_zero, one + to_one
        yield tested, (zero, one, whole)
