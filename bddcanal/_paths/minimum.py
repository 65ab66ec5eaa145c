"""The least average path length over all orders: peel what may come first, then search the rest."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from .._checks import as_count, check_known
from .._diagram.diagram import Diagram, Step, restrict, split
from .._function import FunctionLike, as_function, diagram_of
from .._limits import DEFAULT_BUDGET
from .._multistate.function import MultistateFunction, boolean_twin
from .arguments import HALF, as_probabilities, refuse_for_multistate
from .length import FEW, behind_layers
from .result import Best, MinimumPathLength


def minimize_path_length(
    f: "FunctionLike | MultistateFunction",
    *,
    budget: int = DEFAULT_BUDGET,
    probabilities: Mapping[str, Any] | None = None,
) -> MinimumPathLength:
    """Find the order of the variables with the least average path length (Butler et al. 2005).

    ``probabilities`` gives P(x = 1) by name, as for `average_path_length`. ``f`` may be a
    `MultistateFunction`, whose levels are equally likely.

    ``budget`` counts steps of work, so a result repeats on any machine. When they run out, or the memory that
    `limits` allows, the result is the best order found, with a lower bound and ``optimal=False``.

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
    function = as_function(f)
    given = as_probabilities(probabilities)
    check_known(function.variables, given, "probabilities")
    diagram, variables, budget = diagram_of(function), function.variables, min(budget, 2**62)
    if given and any(given.get(name, HALF) != HALF for name in diagram.order):
        best = _minimize_biased(diagram, {name: given.get(name, HALF) for name in variables}, budget)
    else:
        best = _minimize_fair(diagram, variables, budget)
    order = tuple(dict.fromkeys([*best.order, *variables]))
    return MinimumPathLength(best.length, order, best.bound, best.length == best.bound)


def _minimize_fair(diagram: Diagram, variables: Sequence[str], budget: int) -> Best:
    """Apply the depth formula: all the layers come first."""
    layers, core = split(diagram, variables)
    if len(core.order) > FEW:  # the search reads the layers off the tree, which other measures ask for too
        return _minimize_rest(diagram, dict.fromkeys(variables, HALF), budget)
    outer = [name for layer in layers for name, _, _ in layer]
    best = _minimize_rest(core, dict.fromkeys(variables, HALF), budget)
    length = behind_layers(len(outer), best.length)
    bound = length if best.bound == best.length else behind_layers(len(outer), best.bound)
    return Best([*outer, *best.order], length, bound)


def _minimize_biased(diagram: Diagram, chances: Mapping[str, Fraction], budget: int) -> Best:
    """Put first only the canalizing variables that are proven to belong there."""
    steps = _leading_steps(*split(diagram, list(chances)), chances)
    tests, passes, whole = (
        0,
        1,
        1,
    )  # two numerators and their denominator, which is dear to reduce at each step
    for step in steps:
        decides, denominator = _chance_to_decide(step, chances).as_integer_ratio()
        tests, passes, whole = (
            (tests + passes) * denominator,
            passes * (denominator - decides),
            whole * denominator,
        )
    length, reached = Fraction(tests, whole), Fraction(passes, whole)
    rest = restrict(diagram, {name: 1 - value for name, value, _ in steps})
    best = _minimize_rest(rest, chances, budget if reached else 0)
    outer = [name for name, _, _ in steps]
    return Best([*outer, *best.order], length + reached * best.length, length + reached * best.bound)


def _leading_steps(layers: list[list[Step]], core: Diagram, chances: Mapping[str, Fraction]) -> list[Step]:
    """Take the likeliest step to decide, for as long as no value of a variable further in is likelier."""
    likeliest = Fraction(0)
    rivals = []  # by layer, from the innermost
    for names in [core.order, *([name for name, _, _ in layer] for layer in reversed(layers))]:
        likeliest = max([likeliest, *(max(chances[name], 1 - chances[name]) for name in names)])
        rivals.append(likeliest)
    steps: list[Step] = []
    for layer, rival in zip(layers, reversed(rivals[:-1]), strict=True):
        for step in sorted(layer, key=lambda step: -_chance_to_decide(step, chances)):
            if _chance_to_decide(step, chances) < rival:
                return steps
            steps.append(step)
    return steps


def _chance_to_decide(step: Step, chances: Mapping[str, Fraction]) -> Fraction:
    name, value, _ = step
    return chances[name] if value else 1 - chances[name]


def _minimize_rest(rest: Diagram, chances: Mapping[str, Fraction], budget: int) -> Best:
    from .core import minimize_core  # with its kernels, which most runs never need

    if not rest.order:
        return Best((), Fraction(0), Fraction(0))
    essential = set(rest.order)
    return minimize_core(rest, {name: p for name, p in chances.items() if name in essential}, budget)
