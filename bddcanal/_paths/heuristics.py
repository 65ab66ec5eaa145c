"""Good orders without a proof: the one for the search to beat, and the answer when it fails."""

import random
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from math import inf, log2, prod
from operator import itemgetter
from typing import NamedTuple

from .._diagram.diagram import Diagram, named, within_limit
from .._diagram.graph import Store
from .._diagram.probability import flows
from .._diagram.sifting import local_search, sift
from .._diagram.tree import Tree
from .._engines.operations import reorder
from .._errors import LimitError
from .blocks import Merged

# An order that is only a guess is dropped if its diagram has more nodes than this. Every step of sifting
# would be slow on it, and the diagram that we start from is always there to fall back on.
_MAX_TRIAL_NODES = 20_000
_NODES_MADE_PER_NODE = 8  # building such a diagram may make this many nodes for each that it may keep
# On 16 circuit cores of 25 or more variables, 50 perturbations shortened the mean length by 0.1%, and 200 or
# 800 gave no more. The budget stops them sooner on a large diagram.
_PERTURBATIONS = 200


class Guess(NamedTuple):
    """A function of blocks in some order, with its path length."""

    diagram: Diagram
    length: Fraction


def depth_first(tree: Tree, chances: Mapping[str, Fraction], size: int) -> Diagram:
    """Return the diagram in an order that finishes one child before it starts the next.

    An AND or OR starts with the child that has the least estimated cost for its chance to decide the gate.
    Since this order comes from the tree, the search does not depend on the order in which the function
    happens to be held. We fall back on that one only if this diagram would be far larger than its ``size``
    there.
    """
    estimates: dict[int, tuple[float, float]] = {}  # by part: its path length, and its chance to be true
    in_turn = {}
    for i in reversed(range(len(tree.parts))):
        kind, first, at_zero, in_turn[i], prime, _ = tree.parts[i]
        below = [estimates[child] for child in in_turn[i]]
        if kind == "literal":
            estimates[i] = 1, abs(at_zero - float(chances[tree.names[first]]))
        elif prime:
            ones = [0.0, 1.0]
            for level, low, high in prime[0].nodes()[2:]:
                ones.append(ones[low] + estimates[prime[1][level]][1] * (ones[high] - ones[low]))
            # As a rough guess, a prime of k children tests log2(k + 1) of them.
            estimates[i] = sum(cost for cost, _ in below) * log2(len(below) + 1) / len(below), ones[-1]
        elif kind == "xor":
            estimates[i] = sum(cost for cost, _ in below), (1 - prod(1 - 2 * one for _, one in below)) / 2
        else:
            in_turn[i], estimates[i] = _cheapest_first(kind, in_turn[i], below)
    levels: dict[int, int] = {}
    stack = [0]
    while stack:
        if in_turn[i := stack.pop()]:
            stack += reversed(in_turn[i])
        else:
            levels[tree.parts[i].first] = len(levels)
    most = max(_MAX_TRIAL_NODES, 4 * size)
    with suppress(LimitError):
        if (
            diagram := within_limit(tree._replace(levels=levels).diagram(most=_NODES_MADE_PER_NODE * most))
        ).graph.size <= most:
            return diagram
    return tree.diagram()


def _cheapest_first(
    kind: str, children: Sequence[int], estimates: Sequence[tuple[float, float]]
) -> tuple[tuple[int, ...], tuple[float, float]]:
    """Order the children of an AND or OR, and return them with the gate's own estimates."""
    rows = [
        (cost, one if kind == "or" else 1 - one, child)
        for (cost, one), child in zip(estimates, children, strict=True)
    ]
    rows.sort(key=lambda row: row[0] / row[1] if row[1] > 0 else inf)
    length, passes = 0.0, 1.0
    for cost, decides, _ in rows:
        length, passes = length + passes * cost, passes * (1 - decides)
    return tuple(child for _, _, child in rows), (length, 1 - passes if kind == "or" else passes)


def first_guess(merged: Merged, ranked: Sequence[str], work: int) -> Guess:
    """Sift from the order of ``merged.diagram`` and from ``ranked``, with some work for each."""
    starts = merged.diagram, _reorder_if_small(merged.diagram, ranked)
    diagram, _, _ = min((_sift(merged, start, ranked, work) for start in starts if start), key=itemgetter(1))
    return _measure(merged, diagram)


def try_order(merged: Merged, best: Guess, order: Sequence[str]) -> Guess:
    """Return the better of a guess and an order, whose diagram may be as large as the limit allows."""
    with suppress(LimitError):
        return _shorter(best, _measure(merged, reorder(best.diagram, order)))
    return best


def perturb_and_sift(merged: Merged, best: Guess, ranked: Sequence[str], work: int) -> Guess:
    """Escape the local minima of sifting by iterated local search.

    Each round exchanges two adjacent runs of the order, which no move of one block can do, and then sifts
    again.
    """
    generator = random.Random(0)
    n = len(ranked)
    for _ in range(_PERTURBATIONS):
        work -= n * best.diagram.graph.size
        if work <= 0:
            break
        i, j, k = sorted(generator.sample(range(n + 1), 3))
        old = best.diagram.order
        if (start := _reorder_if_small(best.diagram, old[:i] + old[j:k] + old[i:j] + old[k:])) is None:
            work -= n * _MAX_TRIAL_NODES
        else:
            sifted, length, work = _sift(merged, start, ranked, work)
            if length < best.length:
                best = _shorter(best, _measure(merged, sifted))
    return best


def search_locally(merged: Merged, best: Guess, work: int) -> Guess:
    """Spend much work on small changes to an order, for which there is no hope of a proof."""
    order, graph = best.diagram
    found = named(order, *local_search(graph, merged.blocks_by_level(best.diagram), work))
    return _shorter(best, _measure(merged, found))


def _reorder_if_small(diagram: Diagram, order: Sequence[str]) -> Diagram | None:
    """Reorder with no manager, whose start would take longer than most of these diagrams do."""
    store = Store(_NODES_MADE_PER_NODE * _MAX_TRIAL_NODES)
    literals = {name: store.add(level, 0, 1) for level, name in enumerate(order)}
    with suppress(LimitError):
        root = store.compose(diagram.graph, [literals[name] for name in diagram.order])
        if (reordered := within_limit(named(order, *store.graph(root)))).graph.size <= _MAX_TRIAL_NODES:
            return reordered
    return None


def _sift(merged: Merged, start: Diagram, ranked: Sequence[str], work: int) -> tuple[Diagram, float, int]:
    """Return the sifted diagram, roughly its path length, and the work that is left."""
    level = {name: i for i, name in enumerate(start.order)}
    graph, levels, length, left = sift(
        start.graph, merged.blocks_by_level(start), [level[name] for name in ranked], work
    )
    return named(start.order, graph, levels), length, left


def _measure(merged: Merged, diagram: Diagram) -> Guess:
    blocks = merged.blocks_by_level(diagram)
    by_level, whole = flows(diagram.graph, [block.chance for block in blocks])
    tests: dict[tuple[int, int], int] = defaultdict(int)  # by cost, of which there are few
    for block, (tested, _, _) in zip(blocks, by_level, strict=True):
        tests[block.cost.as_integer_ratio()] += tested
    length = sum((Fraction(*cost) * tested for cost, tested in tests.items()), Fraction(0))
    return Guess(diagram, length / whole)


def _shorter(best: Guess, other: Guess) -> Guess:
    return other if other.length < best.length else best
