"""The least average path length over all orders.

The tree of a function often says how a best order starts: with canalizing variables, or with the children of
a parity in turn. This module follows the tree as far as that holds, and hands each part that is left to
stages.py. docs/theory.md has the proofs.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

from .._canalization.peeled import peel_rule
from .._checks import as_count, check_known
from .._diagram.diagram import Diagram
from .._diagram.probability import HALF
from .._diagram.tree import Tree, find_tree
from .._engines.schedule import Goal, Method, Schedule
from .._errors import LimitError
from .._formula import as_rule
from .._function import BooleanFunction, FunctionLike, as_function, diagram_of
from .._limits import DEFAULT_BUDGET
from .._multistate.function import MultistateFunction, boolean_twin
from .._values import Stored
from .interval import interval_text
from .length import as_probabilities, is_fair, refuse_for_multistate

if TYPE_CHECKING:
    from .stages import Best


@dataclass(frozen=True)
class MinimumPathLength(Stored):
    """The best order of the variables that `minimize_path_length` has found.

    Attributes:
        value: The exact average path length in that order, as a Fraction.
        order: The names of all variables, from the root of the diagram down.
        lower_bound: A Fraction below which no order can go.
        optimal: Whether ``value`` equals ``lower_bound``, which proves that it is the minimum.

    >>> from bddcanal import minimize_path_length
    >>> best = minimize_path_length("(b | c) & a")
    >>> best.value, best.order, best.optimal
    (Fraction(7, 4), ('a', 'b', 'c'), True)
    """

    value: Fraction
    order: tuple[str, ...]
    lower_bound: Fraction
    optimal: bool


class _Hard(NamedTuple):
    """A subtree that the rules of this module cannot order."""

    tree: Tree
    reached: int  # the chance that a path gets to it, as a numerator over the product of all denominators


def minimize_path_length(
    f: FunctionLike | MultistateFunction,
    *,
    budget: int = DEFAULT_BUDGET,
    probabilities: Mapping[str, Any] | None = None,
) -> MinimumPathLength:
    """Search for the order of the variables that has the least `average_path_length`.

    If the search uses up its budget, or the memory that `limits` allows, it raises no error. It returns the
    best order found so far, so check `MinimumPathLength.optimal` before you call the value a minimum.

    Args:
        f: The function, in any accepted form. It may be a `MultistateFunction`.
        budget: The most steps of work, 0 or more. It counts steps rather than seconds, so that a result
            repeats on any machine.
        probabilities: A mapping from names to the probability that each is 1. A variable that is not named
            has 1/2. A float counts as the decimal that it prints as, so 0.1 is exactly 1/10.

    Returns:
        A `MinimumPathLength`, with the order, its length and a lower bound.

    Raises:
        ValueError: The budget is negative, or a probability is not from 0 to 1 or is not for a variable of
            the function. A multi-valued function takes no probabilities.
        LimitError: The function has no diagram within the `limits`. If all probabilities are 1/2, the message
            gives an interval for the minimum, which follows from the layers.

    >>> from bddcanal import minimize_path_length
    >>> minimize_path_length("a & b | c & !b")
    MinimumPathLength(value=Fraction(2, 1), order=('b', 'a', 'c'), lower_bound=Fraction(2, 1), optimal=True)
    >>> minimize_path_length("a & (b | c)", probabilities={"a": 0.9, "c": 0.9}).order
    ('a', 'c', 'b')
    """
    budget = as_count(budget, "budget")
    if isinstance(f, MultistateFunction):
        if (twin := boolean_twin(f)) is None:
            refuse_for_multistate(probabilities)
            from .._multistate.minimum import best_multistate_order

            value, order, bound = best_multistate_order(f, budget)
            return MinimumPathLength(value, order, bound, value == bound)
        f = twin
    given = as_probabilities(probabilities)
    function = _function_or_interval(f) if is_fair(given) else as_function(f)
    check_known(function.variables, given, "probabilities")
    chances = {name: given.get(name, HALF) for name in function.essential_variables}
    best = _minimize(diagram_of(function), chances, min(budget, 2**62))
    order = tuple(dict.fromkeys([*best.order, *function.variables]))
    return MinimumPathLength(best.length, order, best.bound, best.length == best.bound)


def _function_or_interval(f: FunctionLike) -> BooleanFunction:
    """Build the diagram. If there is none, let the error say what the solver's layers tell of the minimum."""
    try:
        return as_function(f)
    except LimitError as error:
        message = str(error)
    with suppress(LimitError):
        known = peel_rule(as_rule(f), Schedule(Method.SOLVER), Goal.ESSENTIAL_INPUTS)
        if known.function is not None:  # the layers are all that there is
            return known.function
        message += f". At depth {len(known.steps)}, the minimum path length lies in {interval_text(known)}"
    raise LimitError(message)


def _minimize(diagram: Diagram, chances: Mapping[str, Fraction], budget: int) -> "Best":
    """Find a best order, given P(x = 1) for the essential variables, in the function's order of them."""
    from . import stages  # with its kernels, which most runs never need

    variables = list(chances)
    if not variables:
        return stages.Best((), Fraction(0), Fraction(0))
    if stages.is_small_and_fair(chances, budget):  # then even finding the tree would take longer
        return stages.minimize_small(diagram, variables)
    fair = is_fair(chances)
    whole = 1 << len(chances) if fair else prod(chance.denominator for chance in chances.values())
    pieces, tests = _cut_into_pieces(find_tree(diagram, variables), None if fair else chances, whole)
    hard_parts = sum(len(piece.tree.parts) for piece in pieces if isinstance(piece, _Hard))
    order: list[str] = []
    length = bound = Fraction(tests)
    for piece in pieces:
        if isinstance(piece, _Hard):
            # The trees share the budget by their sizes. One that no path reaches costs nothing in any order.
            share = budget * len(piece.tree.parts) // hard_parts if piece.reached else 0
            best = stages.minimize_tree(piece.tree, chances, share, diagram.graph.size)
            order += best.order
            length, bound = length + piece.reached * best.length, bound + piece.reached * best.bound
        else:
            order.append(piece)
    return stages.Best(order, length / whole, bound / whole)


def _cut_into_pieces(
    tree: Tree, chances: Mapping[str, Fraction] | None, whole: int
) -> tuple[list[str | _Hard], int]:
    """List the variables and subtrees that a best order takes in turn, and count those variables' tests.

    No child of a parity masks another, so each is ordered on its own. An AND or OR starts with its leading
    literals. If that leaves one child, we go on there. If it leaves several, a best order may have to
    interleave their variables, so they are one piece.

    ``chances`` is None if all are 1/2. The count is a numerator over ``whole``, the product of their
    denominators.
    """
    names, parts, _ = tree
    likeliest = _likeliest_values(tree, chances) if chances else []
    pieces: list[str | _Hard] = []
    tests, stack = 0, [(0, whole)]
    while stack:
        i, reached = stack.pop()
        kind, first, _, children, _, _ = parts[i]
        if kind == "literal":
            pieces.append(names[first])
            tests += reached
        elif kind == "prime":
            pieces.append(_Hard(tree.subtree(i), reached))
        elif kind == "xor":
            stack += [(child, reached) for child in reversed(children)]
        else:
            leading = _leading_literals(tree, i, chances, likeliest)
            for child, decides in leading.items():
                pieces.append(names[parts[child].first])
                tests += reached
                # Either division is exact, since whole has that factor.
                reached -= reached // decides.denominator * decides.numerator if chances else reached >> 1
            rest = [child for child in children if child not in leading]
            if len(rest) > 1:
                pieces.append(_Hard(tree.subtree(i, without=leading), reached))
            elif rest:
                stack.append((rest[0], reached))
    return pieces, tests


def _leading_literals(
    tree: Tree, gate: int, chances: Mapping[str, Fraction] | None, likeliest: Sequence[Fraction]
) -> dict[int, Fraction]:
    """Return the literals of an AND or OR that come first in some best order, with their chances to decide.

    This is the rule "layers first". The literals of a gate are a canalizing layer. The one that is likeliest
    to decide the gate comes first, provided that no value of a variable further in is likelier still. With
    fair variables that always holds, so the whole layer leads.
    """
    part = tree.parts[gate]
    if chances is None:
        return {child: HALF for child in part.children if tree.parts[child].kind == "literal"}
    deciding, rival = {}, Fraction(0)
    for child in part.children:
        if (literal := tree.parts[child]).kind == "literal":
            one = chances[tree.names[literal.first]]
            deciding[child] = one if (part.kind == "or") != literal.at_zero else 1 - one
        else:
            rival = max(rival, likeliest[child])
    in_turn = sorted(deciding, key=deciding.__getitem__, reverse=True)
    return {child: deciding[child] for child in in_turn if deciding[child] >= rival}


def _likeliest_values(tree: Tree, chances: Mapping[str, Fraction]) -> list[Fraction]:
    """Return, for each part, the greatest chance that any value of any of its variables has."""
    likeliest = [HALF] * len(tree.parts)
    for i, part in reversed(list(enumerate(tree.parts))):
        if part.kind == "literal":
            one = chances[tree.names[part.first]]
            likeliest[i] = max(one, 1 - one)
        else:
            likeliest[i] = max(likeliest[child] for child in part.children)
    return likeliest
