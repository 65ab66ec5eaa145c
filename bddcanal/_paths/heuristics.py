"""Good orders without a proof: the one for the search to beat, and the answer when it fails."""

import random
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from .._diagram.diagram import Diagram, named
from .._diagram.probability import tested_shares
from .._engines.operations import reorder
from .._errors import LimitError
from .._limits import active_limits, limits
from .blocks import Merged
from .sifting import sift

_SMALL = 20_000  # nodes that a merely promising order may take
_SHAKES = 200


class Guess(NamedTuple):
    """A function of blocks in some order, with its path length."""

    diagram: Diagram
    length: Fraction


def first_guess(merged: Merged, ranked: Sequence[str], work: int) -> Guess:
    """Sift from the order of ``merged.blocks`` and from ``ranked``, with some work for each.

    Starting from orders that the function defines keeps the result independent of its internal order.
    """
    diagram = merged.diagram
    starts = [_reorder_within(diagram, list(merged.blocks), max(_SMALL, 4 * diagram.graph.size)) or diagram]
    if (promising := _reorder_within(diagram, ranked, _SMALL)) is not None:
        starts.append(promising)
    return _shortest(_sift(merged, start, ranked, work)[0] for start in starts)


def try_order(merged: Merged, best: Guess, order: Sequence[str]) -> Guess:
    """Return the better of a guess and an order, whose diagram may be as large as the limit allows."""
    diagram = _reorder_within(best.diagram, order, active_limits().nodes)
    return best if diagram is None else _shortest([best, _measure(merged, diagram)])


def shake(merged: Merged, best: Guess, ranked: Sequence[str], work: int) -> Guess:
    """Escape sifting's local minima by moving a run of neighbours, which no single move can do."""
    generator = random.Random(0)
    n = len(ranked)
    for _ in range(_SHAKES):
        work -= n * best.diagram.graph.size
        if work <= 0:
            break
        i, j, k = sorted(generator.sample(range(n + 1), 3))
        old = best.diagram.order
        if (start := _reorder_within(best.diagram, old[:i] + old[j:k] + old[i:j] + old[k:], _SMALL)) is None:
            work -= n * _SMALL
        else:
            shaken, work = _sift(merged, start, ranked, work)
            best = _shortest([best, shaken])
    return best


def _reorder_within(diagram: Diagram, order: Sequence[str], nodes: int) -> Diagram | None:
    with suppress(LimitError), limits(nodes=min(nodes, active_limits().nodes)):
        return reorder(diagram, order)
    return None


def _sift(merged: Merged, start: Diagram, ranked: Sequence[str], work: int) -> tuple[Guess, int]:
    level = {name: i for i, name in enumerate(start.order)}
    graph, levels, left = sift(start.graph, merged.blocks_of(start), [level[name] for name in ranked], work)
    return _measure(merged, named(start.order, graph, levels)), left


def _measure(merged: Merged, diagram: Diagram) -> Guess:
    blocks = merged.blocks_of(diagram)
    shares = tested_shares(diagram.graph, [block.chance for block in blocks])
    length = sum((block.cost * share for block, share in zip(blocks, shares, strict=True)), Fraction(0))
    return Guess(diagram, length)


def _shortest(guesses: Iterable[Guess]) -> Guess:
    return min(guesses, key=attrgetter("length"))
