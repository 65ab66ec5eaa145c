"""Search for the best order of one part of a function: the stages, and the steps that each may take.

A tree without a prime has a programme of its own for fair variables (ideals.py), unless it is too bushy.
A regular function needs no search either (regular.py).

The search merges the variables into blocks (blocks.py), and sifts for an order to beat (heuristics.py).
Then A* gets a short try (search.pyx), which is enough for most rules. If it fails, the plain programme over
all sets of blocks follows where the budget covers it (subsets.pyx). Elsewhere the guess is improved, and A*
gets the rest. If that fails too, a local search looks for a better order.

Throughout, ``whole`` is the product of the denominators of the chances. Every path length is a whole multiple
of 1/whole, which lets us round the kernels' floats to exact values.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from math import ceil, inf, prod
from typing import NamedTuple

from .._diagram.diagram import Diagram
from .._diagram.graph import Graph
from .._diagram.influence import switches
from .._diagram.probability import HALF, correlations, path_length, reach
from .._diagram.symmetry import symmetric_units
from .._diagram.tree import Tree
from .._errors import LimitError
from .._limits import active_limits
from . import ideals, search, subsets
from .any_order import tree_path_length
from .blocks import Block, Merged, merge
from .budget import Budget, Exhausted
from .heuristics import Guess, depth_first, first_guess, perturb_and_sift, search_locally, try_order
from .length import is_fair, path_length_bounds
from .regular import strongest_first
from .ties import Solution, shortest_exactly

# Up to this many fair variables we use only the plain programme. On published rules it takes 1.4 ms at 11
# variables, where the other stages take 2 ms, and 3.7 ms at 12.
_MAX_SMALL = 11
# Even a search that succeeds at once takes as long as the programme over ideals does for this many steps per
# variable. A longer programme must wait for a try of the search, which is quick on a symmetric tree.
_QUICK_STEPS = 2000
# If the search fails, that programme may take so many times a small budget, up to steps that last a tenth of
# a second. It is sure to end in a proof. One in 3,000 formula cores of a comparison needs this.
_OVERDRAFT, _MOST_OVERDRAWN = 10, 2_000_000
# Each heuristic stage gets this part of the budget. On published and random cores, a 4th and a 64th proved
# the same minima, and a 4th took half as long again.
_HEURISTIC_SHARE = 16
# The first try of A* gets this part, if the plain programme cannot follow. Most proofs need no better guess,
# so they are spared the perturbations.
_FIRST_TRY_SHARE = 64
# The local search gets this part, and then takes less time on random DNFs than the stages before it. Those
# take longer on a large diagram, where rounds are dear. So there it gets steps by the node, up to the budget.
_LOCAL_SHARE = Fraction(2, 5)
_LOCAL_STEPS_PER_NODE = 4000
# However small the budget, the activities may compare this many pairs of nodes, which takes some hundredths
# of a second. They give the first lower bound.
_LEAST_PAIRS = 100_000
_PAIR_BYTES = 200  # at most, for the entry of a pair in its table and for its count

_FAIR_VARIABLE = Block(("",), Fraction(1), HALF)


class Best(NamedTuple):
    """An order, its length, and a lower bound for all orders."""

    order: Sequence[str]
    length: Fraction
    bound: Fraction


def is_small_and_fair(chances: Mapping[str, Fraction], budget: int) -> bool:
    """Tell whether `minimize_small` is the way to order variables with these chances."""
    return len(chances) <= _MAX_SMALL and subsets.steps_needed(len(chances)) <= budget and is_fair(chances)


def minimize_small(diagram: Diagram, variables: Sequence[str]) -> Best:
    """Run the plain programme on a few fair variables. Of the best orders, take the first by ``variables``.

    All its floats are small multiples of a power of 2, so they are exact.
    """
    solution = subsets.solve(diagram.graph, [_FAIR_VARIABLE] * len(variables))
    levels = solution.first_order([diagram.order.index(name) for name in variables])
    length = Fraction(solution.length)
    return Best([diagram.order[level] for level in levels], length, length)


def minimize_tree(tree: Tree, chances: Mapping[str, Fraction], budget: int, size: int) -> Best:
    """Find a best order of a tree, whose diagram has at most ``size`` nodes.

    If its variables are fair, none of them may be canalizing, since the lower bound is that of a core.
    """
    chances = {name: chances[name] for name in tree.variables()}
    if not is_fair(chances) or any(part.prime for part in tree.parts):
        return _search_tree(tree, chances, budget, size)
    root = ideals.find_branches(tree)
    steps = root.steps_needed()
    allowed = max(budget, min(_OVERDRAFT * budget, _MOST_OVERDRAWN))
    if steps * 5 // 4 > allowed or root.bytes_needed() > _memory():
        return _search_tree(tree, chances, budget, size)
    overdraws = steps * 5 // 4 > budget
    if overdraws or steps > _QUICK_STEPS * len(chances):
        best = _search_tree(tree, chances, budget if overdraws else steps // 4, size)
        if best.bound == best.length:
            return best
    order, length = ideals.best_order(root)
    return Best(order, length, length)


def _search_tree(tree: Tree, chances: Mapping[str, Fraction], budget: int, size: int) -> Best:
    """Search on the tree's diagram, given the chances of just its variables."""
    variables = list(chances)
    if is_small_and_fair(chances, budget):
        return minimize_small(tree.diagram(), variables)
    held = tree.diagram()
    slopes = correlations(held.graph)
    if best := strongest_first(held, slopes, chances, Budget(budget, _memory())):
        length = path_length(best.graph, None if is_fair(chances) else [chances[name] for name in best.order])
        return Best(best.order, length, length)
    whole = prod(chances[name].denominator for name in variables)
    most_pairs = min(max(budget // _HEURISTIC_SHARE, _LEAST_PAIRS), _memory() // _PAIR_BYTES, 2**30)
    diagram = depth_first(tree, chances, size)
    merged = merge(tree, diagram, chances, most_pairs)
    activity = dict.fromkeys(variables, 0)
    with suppress(LimitError):
        activity |= zip(diagram.order, map(sum, switches(diagram.graph, most_pairs)), strict=True)
    bound = Fraction(1)  # every path tests the root
    if is_fair(chances):  # then a variable is tested at least as often as flipping it changes the output
        bound = max(Fraction(sum(activity.values()), whole), path_length_bounds(len(variables), 0)[0])
        bound = max(bound, _round_up(_fourier_bound(held.graph, slopes), whole))
    ranked = sorted(filter(merged.blocks.__contains__, variables), key=lambda name: -activity[name])

    order, length, bound = _search_in_stages(merged, ranked, bound, whole, budget)
    if bound < length:  # at least do no worse than the default order, however large its diagram
        with suppress(LimitError):
            if (plain := tree_path_length(tree, variables, chances)) < length:
                return Best(variables, plain, bound)
    return Best([name for head in order for name in merged.blocks[head].names], length, bound)


def _fourier_bound(graph: Graph, slopes: Sequence[int]) -> Fraction:
    """Bound the length for fair variables by (sum of |f^(x)|)^2 / Var f, after O'Donnell and Servedio.

    With the values -1 and 1, a variable's Fourier coefficient is its slope over 4^n.
    """
    zeros, ones = reach(graph)[:2]
    return Fraction(sum(map(abs, slopes)) ** 2, 4 * zeros * ones << 2 * graph.levels)


def _search_in_stages(merged: Merged, ranked: list[str], bound: Fraction, whole: int, budget: int) -> Best:
    """Return an order of the blocks. All lengths are whole multiples of 1/whole."""
    n = len(ranked)
    guess = first_guess(merged, ranked, budget // _HEURISTIC_SHARE)
    if guess.length == bound or n == 1 or n in map(len, merged.classes):  # one class has only one order
        return Best(guess.diagram.order, guess.length, guess.length)
    # Where the programme can follow, A* gets a quarter of its steps, so a failed try adds only that much.
    affordable = (
        n <= subsets.MAX_VARIABLES
        and subsets.steps_needed(n) * 5 // 4 <= budget
        and subsets.bytes_needed(n) <= _memory()
    )
    first_try = subsets.steps_needed(n) // 4 if affordable else budget // _FIRST_TRY_SHARE
    best = _run_a_star(merged, guess, bound, whole, first_try, budget)
    if best.bound < best.length and affordable:
        solution = subsets.solve(guess.diagram.graph, merged.blocks_by_level(guess.diagram))
        allowance = Budget(budget // 2, _memory() - subsets.bytes_needed(n))
        return _make_exact(merged, guess, solution, whole, allowance)
    if best.bound < best.length:
        guess = perturb_and_sift(merged, guess, ranked, budget // _HEURISTIC_SHARE)
        best = _run_a_star(merged, guess, best.bound, whole, budget - first_try, budget)
    if best.bound < best.length:
        work = max(int(budget * _LOCAL_SHARE), _LOCAL_STEPS_PER_NODE * guess.diagram.graph.size)
        guess = search_locally(merged, guess, min(work, budget))
        if guess.length < best.length:
            return Best(guess.diagram.order, guess.length, best.bound)
    return best


def _run_a_star(merged: Merged, guess: Guess, bound: Fraction, whole: int, steps: int, budget: int) -> Best:
    """Try to prove a guess or to beat it, within some of the budget's steps."""
    order, graph = guess.diagram
    if guess.length == bound or graph.levels > search.MAX_VARIABLES:
        return Best(order, guess.length, bound)
    allowance = Budget(steps, _memory())
    blocks, earlier = merged.blocks_by_level(guess.diagram), _earlier_equals(order, merged.classes)
    for level, name in enumerate(order):
        if name in merged.leaders:
            earlier[level] |= 1 << order.index(merged.leaders[name])
    # The search already breaks the symmetry of a class through `earlier`. Swapping units as well could
    # conflict with that, so each block of a class is given a kind of its own, which keeps it out of all
    # units.
    classed = {name for members in merged.classes if len(members) > 1 for name in members}
    kinds = [name if name in classed else block.kind() for name, block in zip(order, blocks, strict=True)]
    units = symmetric_units(graph, kinds)
    least, solution = search.search(graph, blocks, earlier, float(guess.length), 1 / whole, allowance, units)
    if solution is not None:
        return _make_exact(merged, guess, solution, whole, Budget(budget // 2, allowance.bytes))
    if least == inf:
        return Best(order, guess.length, guess.length)
    return Best(order, guess.length, max(bound, _round_up(least, whole)))


def _make_exact(merged: Merged, guess: Guess, solution: Solution, whole: int, allowance: Budget) -> Best:
    """Turn a solution for the guess's diagram into an exact result. The guess wins a tie."""
    names = guess.diagram.order
    earlier = _earlier_equals(names, merged.classes)

    def moves(unplaced: int) -> list[int]:
        return [level for level in solution.moves(unplaced) if not earlier[level] & unplaced]

    levels: Sequence[int] = solution.first_order(range(len(names)))
    if (length := solution.exact_length(whole)) is None:
        try:
            levels, length = shortest_exactly(
                guess.diagram, merged.blocks_by_level(guess.diagram), moves, allowance
            )
        except Exhausted:
            guess = try_order(merged, guess, [names[level] for level in levels])
            return Best(
                guess.diagram.order, guess.length, _round_up(solution.length - 2 * solution.error, whole)
            )
    if guess.length <= length:
        return Best(names, guess.length, guess.length)
    return Best([names[level] for level in levels], length, length)


def _round_up(bound: float | Fraction, whole: int) -> Fraction:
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
