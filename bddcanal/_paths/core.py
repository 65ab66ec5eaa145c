"""The least path length of a core: the stages, and the share of the budget that each gets."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import ceil, inf, prod

from .._diagram.diagram import Diagram
from .._errors import LimitError
from .._limits import active_limits
from . import search, subsets
from .arguments import HALF
from .blocks import Block, Merged, merge, try_switches
from .budget import Budget, Exhausted
from .heuristics import Guess, first_guess, shake, try_order
from .length import path_length_bounds
from .result import Best
from .ties import Solution, shortest_exactly

_FEW = 11  # variables, up to which the plain programme is over before anything cleverer has started
_SIDE_SHARE = 16  # each stage but the search gets this part of the budget
_LEAST_PAIRS = 100_000  # of nodes, that any budget may compare for the activities
_PAIR_BYTES = 200


def minimize_core(core: Diagram, chances: Mapping[str, Fraction], budget: int) -> Best:
    """Search the orders of a function that is not constant. ``chances`` is in the order of its variables."""
    n = len(core.order)
    one = Fraction(1)
    blocks = {name: Block((name,), one, chance) for name, chance in chances.items()}
    whole = prod(chance.denominator for chance in chances.values())
    fair = all(chance == HALF for chance in chances.values())
    if fair and n <= _FEW and subsets.steps_needed(n) <= budget:
        solution = subsets.solve(core.graph, [blocks[name] for name in core.order])
        if (length := solution.exact_length(whole)) is not None:
            levels = solution.first_order([core.order.index(name) for name in chances])
            return Best([core.order[level] for level in levels], length, length)

    most_pairs = min(max(budget // _SIDE_SHARE, _LEAST_PAIRS), _memory() // _PAIR_BYTES, 2**30)
    counts = try_switches(core, most_pairs)
    activity = dict(zip(core.order, map(sum, counts or [(0, 0)] * n), strict=True))
    bound = max(Fraction(sum(activity.values()), whole), path_length_bounds(n, 0)[0]) if fair else one
    if bound == n:  # parity, which may be very wide
        return Best(list(chances), bound, bound)
    try:
        merged = merge(core, blocks, counts, most_pairs)
    except LimitError:
        merged = merge(core, blocks, None, most_pairs)
    ranked = sorted(merged.blocks, key=lambda name: -activity[name])

    best = _search_in_stages(merged, ranked, bound, whole, budget)
    return best._replace(order=[name for head in best.order for name in merged.blocks[head].names])


def _search_in_stages(merged: Merged, ranked: list[str], bound: Fraction, whole: int, budget: int) -> Best:
    """Return an order of the blocks. All lengths are whole multiples of 1/whole."""
    n = len(ranked)
    guess = first_guess(merged, ranked, budget // _SIDE_SHARE)
    if guess.length == bound or len(merged.classes) == 1:
        return Best(guess.diagram.order, guess.length, guess.length)
    affordable = (
        n <= subsets.MAX_VARIABLES
        and subsets.steps_needed(n) * 5 // 4 <= budget
        and subsets.bytes_needed(n) <= _memory()
    )
    first_try = subsets.steps_needed(n) // 4 if affordable else budget // 64
    best = _search(merged, guess, bound, whole, first_try, budget)
    if best.bound < best.length and affordable:
        solution = subsets.solve(guess.diagram.graph, merged.blocks_of(guess.diagram))
        part = Budget(budget // 2, _memory() - subsets.bytes_needed(n))
        return _settle(merged, guess, solution, whole, part)
    if best.bound < best.length:
        guess = shake(merged, guess, ranked, budget // _SIDE_SHARE)
        best = _search(merged, guess, best.bound, whole, budget - first_try, budget)
    if best.bound < best.length:  # at least do no worse than the default order, however large its diagram
        guess = try_order(merged, guess, list(merged.blocks))
        if guess.length < best.length:
            return Best(guess.diagram.order, guess.length, best.bound)
    return best


def _search(merged: Merged, guess: Guess, bound: Fraction, whole: int, steps: int, budget: int) -> Best:
    """Try to prove a guess or to beat it, within some of the budget's steps."""
    order, graph = guess.diagram
    if guess.length == bound or graph.levels > search.MAX_VARIABLES:
        return Best(order, guess.length, bound)
    part = Budget(steps, _memory())
    blocks, earlier = merged.blocks_of(guess.diagram), _earlier_equals(order, merged.classes)
    least, solution = search.search(graph, blocks, earlier, float(guess.length), 1 / whole, part)
    if solution is not None:
        return _settle(merged, guess, solution, whole, Budget(budget // 2, part.bytes))
    if least == inf:
        return Best(order, guess.length, guess.length)
    return Best(order, guess.length, max(bound, _round_up(least, whole)))


def _settle(merged: Merged, guess: Guess, solution: Solution, whole: int, part: Budget) -> Best:
    """Turn a solution for the guess's diagram into an exact result. The guess wins a tie."""
    names = guess.diagram.order
    earlier = _earlier_equals(names, merged.classes)

    def moves(unplaced: int) -> list[int]:
        return [level for level in solution.moves(unplaced) if not earlier[level] & unplaced]

    levels: Sequence[int] = solution.first_order(range(len(names)))
    if (length := solution.exact_length(whole)) is None:
        try:
            levels, length = shortest_exactly(guess.diagram, merged.blocks_of(guess.diagram), moves, part)
        except Exhausted:
            guess = try_order(merged, guess, [names[level] for level in levels])
            return Best(
                guess.diagram.order, guess.length, _round_up(solution.length - 2 * solution.error, whole)
            )
    if guess.length <= length:
        return Best(names, guess.length, guess.length)
    return Best([names[level] for level in levels], length, length)


def _round_up(bound: float, whole: int) -> Fraction:
    return Fraction(ceil(Fraction(bound) * whole), whole)


def _earlier_equals(order: Sequence[str], classes: Iterable[Sequence[str]]) -> list[int]:
    """Return, for each level, the mask of the levels above it that are in its class."""
    earlier = [0] * len(order)
    for members in classes:
        mask = 0
        for level in sorted(map(order.index, members)):
            earlier[level] = mask
            mask |= 1 << level
    return earlier


def _memory() -> int:
    return active_limits().memory * 2**20
