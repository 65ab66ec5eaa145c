"""From the kernels' floats to an exact minimum: decide among the orders that rounding cannot tell apart."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple, TypeAlias

from .._diagram.diagram import Diagram
from .blocks import Block
from .budget import Budget

_Cut: TypeAlias = dict[Diagram, int]  # cofactors, with their probabilities over a common denominator

# This work is charged to the budget of the compiled search, whose steps take some tens of nanoseconds.
_COFACTOR_STEPS = 200  # for handling a cofactor in Python, beside a step for each node
_COFACTOR_BYTES = 1000  # for its Python objects, beside its nodes
_NODE_BYTES = 12  # three ints


class Solution(NamedTuple):
    """The least length, give or take ``error``, and the ways to it.

    ``moves`` takes the mask of the levels not yet placed, and lists those that may come next. One of the
    orders so described is a shortest.
    """

    length: float
    error: float
    moves: Callable[[int], list[int]]

    def first_order(self, preference: Sequence[int]) -> list[int]:
        """Return the order that always makes the move that comes first in ``preference``."""
        order, unplaced = [], (1 << len(preference)) - 1
        while unplaced:
            order.append(min(self.moves(unplaced), key=preference.index))
            unplaced ^= 1 << order[-1]
        return order

    def exact_length(self, whole: int) -> Fraction | None:
        """Round to a multiple of 1/whole, as all lengths are, unless the error could hide a difference."""
        if 4 * self.error >= 1 / whole:
            return None
        return Fraction(round(self.length * whole), whole)


class _Way(NamedTuple):
    length: Fraction
    order: tuple[int, ...]
    cut: _Cut


def shortest_exactly(
    diagram: Diagram,
    blocks: Sequence[Block],
    moves: Callable[[int], list[int]],
    budget: Budget,
) -> tuple[Sequence[int], Fraction]:
    """Return the shortest of the orders that ``moves`` describes, as levels, with its length.

    This is the dynamic programme over sets again, but in fractions, and only on the sets that those moves
    reach.
    """
    whole = prod(block.chance.denominator for block in blocks)
    ways = {(1 << len(blocks)) - 1: _Way(Fraction(0), (), {diagram: whole})}
    held = 0
    for _ in blocks:
        following: dict[int, _Way] = {}
        taken = 0
        for unplaced, way in ways.items():
            for level in moves(unplaced):
                name, block, rest = diagram.order[level], blocks[level], unplaced ^ (1 << level)
                budget.spend(_COFACTOR_STEPS + 4 * len(way.cut))
                tested = sum(weight for cofactor, weight in way.cut.items() if name in cofactor.order)
                length = way.length + block.cost * Fraction(tested, whole)
                if rest not in following:
                    cut = _split(way.cut, name, block.chance, budget)
                    size = sum(_COFACTOR_BYTES + _NODE_BYTES * cofactor.graph.size for cofactor in cut)
                    budget.take(size + _COFACTOR_BYTES)
                    taken += size + _COFACTOR_BYTES
                    following[rest] = _Way(length, (*way.order, level), cut)
                elif length < following[rest].length:
                    following[rest] = _Way(length, (*way.order, level), following[rest].cut)
        budget.give_back(held)
        ways, held = following, taken
    return ways[0].order, ways[0].length


def _split(cut: _Cut, name: str, chance: Fraction, budget: Budget) -> _Cut:
    following: _Cut = defaultdict(int)
    for cofactor, weight in cut.items():
        if name not in cofactor.order:
            following[cofactor] += weight
            continue
        budget.spend(_COFACTOR_STEPS + cofactor.graph.size)
        high = weight // chance.denominator * chance.numerator
        for value, part in enumerate((weight - high, high)):
            if part and (half := cofactor.cofactor({name: value})).order:
                following[half] += part
    return following
