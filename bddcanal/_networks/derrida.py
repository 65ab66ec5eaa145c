"""How far a perturbation spreads in one step. docs/theory.md has the formula."""

from collections import Counter
from fractions import Fraction
from itertools import accumulate
from math import lcm

from .._diagram.graph import Graph
from .._errors import LimitError
from .._function import diagram_of
from .._limits import Deadline
from .._measures.fourier import whole_weights
from .._model import Model, as_model, boolean_rules


def derrida_curve(model: Model) -> tuple[Fraction, ...]:
    """Compute how far a perturbation spreads through a network in one step.

    Take a random state of the N nodes, flip m random nodes in a copy, and update all nodes of both states at
    once. D(m) is the mean number of nodes that then differ. If D(1) is above 1, a flip grows in that step,
    though it may still die out later. The model's inputs count as nodes, and keep their values.

    Args:
        model: A `Model`, or anything from which one can be made.

    Returns:
        A tuple of the exact Fractions D(0) to D(N). CANA gives these values divided by N.

    Raises:
        ValueError: The model has a skipped or multi-valued rule.
        LimitError: A rule passes one of the `limits`. The message names its target.

    >>> from bddcanal import Model, derrida_curve
    >>> [str(value) for value in derrida_curve(Model({"A": "B & !C", "B": "A | D", "C": "A ^ B"}))]
    ['0', '5/4', '2', '9/4', '2']
    """
    model = as_model(model)
    graphs = {target: diagram_of(f).graph for target, f in boolean_rules(model, "a Derrida curve").items()}
    widest = max([1, *(graph.levels for graph in graphs.values())])
    # totals[d] is the sum of all nodes' Fourier weights of degree d, times 4^widest to make it an integer.
    totals = [0] * (widest + 1)
    totals[1] = len(model.inputs) * 4**widest  # an input copies itself, so all its weight has degree 1
    copies: Counter[Graph] = Counter(graphs.values())
    for target, graph in graphs.items():
        if times := copies.pop(graph, 0):
            try:
                weights = whole_weights(graph)
            except LimitError as error:
                raise LimitError(f"target {target}: {error}") from None
            for degree, weight in enumerate(weights):
                totals[degree] += times * weight << 2 * (widest - graph.levels)
    try:
        return _curve(totals, 4**widest, len(graphs) + len(model.inputs))
    except LimitError as error:
        target = max(graphs, key=lambda target: graphs[target].levels)
        raise LimitError(f"target {target}, with {widest:,} inputs, makes the curve slow: {error}") from None


def _curve(totals: list[int], whole: int, n: int) -> tuple[Fraction, ...]:
    """Weigh each degree d by the mean of (-1)^(how many of d given nodes are among the m that differ).

    That mean is the sum over j of (-2)^j C(d, j) C(m, j) / C(n, j). Running totals give the sums with either
    binomial coefficient, so little is multiplied.
    """
    deadline = Deadline()
    top = min(len(totals) - 1, n)
    choices = list(accumulate(range(top), lambda ways, j: ways * (n - j) // (j + 1), initial=1))
    common = lcm(*choices)
    factors, sums = [], totals[top::-1]
    for j, ways in enumerate(choices):
        deadline.check()
        sums = list(accumulate(sums))
        factors.append((-2) ** j * sums.pop() * (common // ways))
    agreements = [0] * (n + 1)
    for factor in reversed(factors):
        deadline.check()
        agreements = list(accumulate(agreements[:-1], initial=factor))
    whole *= common
    return tuple(Fraction(n * whole - agreement, 2 * whole) for agreement in agreements)
