"""The least path length of a core: the stages, and the share of the budget that each gets."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from math import ceil, inf, prod

from .._diagram.diagram import Diagram
from .._diagram.influence import switches
from .._diagram.symmetry import symmetric_units
from .._diagram.tree import Tree, tree_of
from .._errors import LimitError
from .._limits import active_limits
from . import search, subsets
from .any_order import tree_path_length
from .arguments import HALF
from .blocks import Block, Merged, merge
from .budget import Budget, Exhausted
from .heuristics import Guess, depth_first, first_guess, shake, try_order
from .length import path_length_bounds
from .result import Best
from .ties import Solution, shortest_exactly

_FEW = 11  # variables, up to which the plain programme is over before anything cleverer has started
_SIDE_SHARE = 16  # each stage but the search gets this part of the budget
_LEAST_PAIRS = 100_000  # of nodes, that any budget may compare for the activities
_PAIR_BYTES = 200


def minimize_core(core: Diagram, chances: Mapping[str, Fraction], budget: int) -> Best:
    """Search the orders of a function that is not constant. ``chances`` is in the order of its variables."""
    fair = all(chance == HALF for chance in chances.values())
    if fair and _is_few(len(chances), budget):
        return _minimize_few(core, list(chances))
    tree = tree_of(core, list(chances))
    pieces = _pieces(tree, fair)
    to_search = sum(len(piece.parts) for piece, _ in pieces if isinstance(piece, Tree))
    order: list[str] = []
    tests, length, bound = 0, Fraction(0), Fraction(0)  # in units of 2^-n
    for piece, depth in pieces:
        weight = 1 << len(chances) - depth
        if isinstance(piece, Tree):
            best = _minimize_piece(
                piece, chances, fair, budget * len(piece.parts) // to_search, core.graph.size
            )
            order += best.order
            length, bound = length + weight * best.length, bound + weight * best.bound
        else:
            order.append(piece)
            tests += weight
    return Best(order, (tests + length) / (1 << len(chances)), (tests + bound) / (1 << len(chances)))


def _pieces(tree: Tree, fair: bool) -> list[tuple[Tree | str, int]]:
    """List the variables and the trees that a best order takes in turn, each with the depth at which it lies.

    A parity costs what its children do together, and fair canalizing variables come first.
    """
    pieces: list[tuple[Tree | str, int]] = []
    stack = [(0, 0)]
    while stack:
        i, depth = stack.pop()
        kind, first, _, children, _, _ = tree.parts[i]
        if kind == "literal":
            pieces.append((tree.names[first], depth))
        elif kind == "xor":
            stack += [(child, depth) for child in reversed(children)]
        elif kind == "prime" or not fair:
            pieces.append((tree.subtree(i), depth))
        else:
            layer = [tree.parts[child].first for child in children if not tree.parts[child].children]
            pieces += [(tree.names[rank], depth + j) for j, rank in enumerate(layer)]
            if len(children) > len(layer) + 1:
                pieces.append((tree.subtree(i, len(layer)), depth + len(layer)))
            else:
                stack += [(child, depth + len(layer)) for child in children[len(layer) :]]
    return pieces


def _is_few(n: int, budget: int) -> bool:
    return n <= _FEW and subsets.steps_needed(n) <= budget


def _minimize_few(core: Diagram, variables: Sequence[str]) -> Best:
    """Run the plain programme on a few fair variables, for which its floats are exact."""
    solution = subsets.solve(core.graph, [Block((name,), Fraction(1), HALF) for name in core.order])
    levels = solution.first_order([core.order.index(name) for name in variables])
    return Best([core.order[level] for level in levels], Fraction(solution.length), Fraction(solution.length))


def _minimize_piece(tree: Tree, chances: Mapping[str, Fraction], fair: bool, budget: int, size: int) -> Best:
    """Search the orders of a tree, whose diagram has at most ``size`` nodes."""
    variables = tree.variables()
    if fair and _is_few(len(variables), budget):
        return _minimize_few(tree.diagram(), variables)
    whole = prod(chances[name].denominator for name in variables)
    most_pairs = min(max(budget // _SIDE_SHARE, _LEAST_PAIRS), _memory() // _PAIR_BYTES, 2**30)
    diagram = depth_first(tree, chances, size)
    merged = merge(tree, diagram, chances, most_pairs)
    activity = dict.fromkeys(variables, 0)
    with suppress(LimitError):
        activity |= zip(diagram.order, map(sum, switches(diagram.graph, most_pairs)), strict=True)
    bound = Fraction(1)
    if fair:
        bound = max(Fraction(sum(activity.values()), whole), path_length_bounds(len(variables), 0)[0])
    ranked = sorted(filter(merged.blocks.__contains__, variables), key=lambda name: -activity[name])

    order, length, bound = _search_in_stages(merged, ranked, bound, whole, budget)
    if bound < length:  # at least do no worse than the default order, however large its diagram
        with suppress(LimitError):
            if (plain := tree_path_length(tree, variables, chances)) < length:
                return Best(variables, plain, bound)
    return Best([name for head in order for name in merged.blocks[head].names], length, bound)


def _search_in_stages(merged: Merged, ranked: list[str], bound: Fraction, whole: int, budget: int) -> Best:
    """Return an order of the blocks. All lengths are whole multiples of 1/whole."""
    n = len(ranked)
    guess = first_guess(merged, ranked, budget // _SIDE_SHARE)
    if guess.length == bound or n == 1 or n in map(len, merged.classes):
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
    return best


def _search(merged: Merged, guess: Guess, bound: Fraction, whole: int, steps: int, budget: int) -> Best:
    """Try to prove a guess or to beat it, within some of the budget's steps."""
    order, graph = guess.diagram
    if guess.length == bound or graph.levels > search.MAX_VARIABLES:
        return Best(order, guess.length, bound)
    part = Budget(steps, _memory())
    blocks, earlier = merged.blocks_of(guess.diagram), _earlier_equals(order, merged.classes)
    for level, name in enumerate(order):
        if name in merged.leaders:
            earlier[level] |= 1 << order.index(merged.leaders[name])
    # A block that has a class is of a kind of its own, as the search sees to its symmetries already.
    classed = {name for members in merged.classes if len(members) > 1 for name in members}
    kinds = [name if name in classed else block.kind() for name, block in zip(order, blocks, strict=True)]
    units = symmetric_units(graph, kinds)
    least, solution = search.search(graph, blocks, earlier, float(guess.length), 1 / whole, part, units)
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
