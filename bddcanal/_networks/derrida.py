"""How far a perturbation spreads in one step. docs/networks.md has the formula."""

from collections import Counter
from fractions import Fraction
from math import perm

from .._diagram.graph import Graph
from .._errors import LimitError
from .._function import diagram_of
from .._limits import Deadline
from .._measures.fourier import whole_weights
from .._model import Model, as_model, boolean_rules


def derrida_curve(model: Model) -> tuple[Fraction, ...]:
    """Return D(0) to D(N): how many nodes differ, on average, one step after m of the N did.

    The two states are random apart from their distance m, and all nodes are updated at once. The nodes are
    the targets and the inputs of ``model``, and an input keeps its value. If D(1) is below 1, small
    perturbations tend to die out. CANA gives these values divided by N.

    >>> from bddcanal import Model, derrida_curve
    >>> [str(value) for value in derrida_curve(Model({"A": "B & !C", "B": "A | D", "C": "A ^ B"}))]
    ['0', '5/4', '2', '9/4', '2']
    """
    model = as_model(model)
    graphs = {target: diagram_of(f).graph for target, f in boolean_rules(model, "a Derrida curve").items()}
    widest = max([1, *(graph.levels for graph in graphs.values())])
    totals = [0] * (widest + 1)  # of the nodes' weights, times 4^widest
    totals[1] = len(model.inputs) * 4**widest
    copies: Counter[Graph] = Counter(graphs.values())
    for target, graph in graphs.items():
        if times := copies.pop(graph, 0):
            try:
                weights = whole_weights(graph)
            except LimitError as error:
                raise LimitError(f"target {target}: {error}") from None
            for degree, weight in enumerate(weights):
                totals[degree] += times * weight << 2 * (widest - graph.levels)
    return _curve(totals, 4**widest, len(graphs) + len(model.inputs))


def _curve(totals: list[int], whole: int, n: int) -> tuple[Fraction, ...]:
    """Weigh each degree d by the chance that an odd number of d given nodes are among the m that differ.

    That is (1 - k_d / perm(n, d)) / 2, where k_d / d! is Krawtchouk's polynomial at m.
    """
    top = min(len(totals) - 1, n)
    factors = [totals[degree] * perm(n - degree, top - degree) for degree in range(top + 1)]
    whole *= perm(n, top)
    deadline = Deadline()
    curve = []
    for m in range(n + 1):
        deadline.check()
        agreement, before, k = 0, 0, 1
        for degree, factor in enumerate(factors):
            agreement += factor * k
            before, k = k, (n - 2 * m) * k - degree * (n - degree + 1) * before
        curve.append(Fraction(n * whole - agreement, 2 * whole))
    return tuple(curve)
