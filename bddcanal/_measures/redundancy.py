"""How much of its input a function needs, by the prime implicants that cover each input."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from .._diagram.graph import Graph
from .._diagram.shapes import remember_small
from .._engines.operations import sifted
from .._function import BooleanFunction, FunctionLike, as_function, diagram_of
from .._values import FrozenDict
from .covering import effectiveness

# The work grows much faster than the diagram, so sifting pays for all but small or thin ones. A diagram is
# sifted if it has more nodes than the first number plus the second for each level. That spares wide nested
# rules, which have one node per level in any order. On published rules, sifting takes under 20 ms and leaves
# as little as 3% of the nodes.
_SMALL_DIAGRAM = 64
_NODES_PER_LEVEL = 3

_ZERO = Fraction(0)


class Redundancy(NamedTuple):
    input_redundancy: Fraction
    effective_connectivity: Fraction
    edge_effectiveness: Mapping[str, Fraction]


def compute_redundancy(function: BooleanFunction) -> Redundancy:
    """Return all three measures, not normalized, from one computation."""
    order, graph = diagram_of(function)
    if graph.size > _SMALL_DIAGRAM + _NODES_PER_LEVEL * graph.levels:
        order, graph = sifted(diagram_of(function))
    shares, connectivity, redundancy = _measure_graph(graph, len(function.variables))
    edges = dict.fromkeys(function.variables, _ZERO) | dict(zip(order, shares, strict=True))
    return Redundancy(redundancy, connectivity, FrozenDict(edges))


@remember_small
def _measure_graph(graph: Graph, n: int) -> tuple[list[Fraction], Fraction, Fraction]:
    """Return the effectiveness of each level, their sum, and what that lacks of the number of variables."""
    shares = effectiveness(graph)
    connectivity = sum(shares, _ZERO)
    return shares, connectivity, n - connectivity


def input_redundancy(f: FunctionLike, normalized: bool = False) -> Fraction:
    """Return k_r, the mean number of variables that f does not need (Marques-Pita and Rocha 2013).

    For each input, take the prime implicants of f or of its negation that cover it, and the mean number of
    variables that they leave open. k_r is the mean of that over all inputs, and n for a constant.
    ``normalized`` divides by the number n of variables, as CANA does by default.

    >>> from bddcanal import input_redundancy
    >>> input_redundancy("a | b & c"), input_redundancy("a | b & c", normalized=True)
    (Fraction(23, 16), Fraction(23, 48))
    """
    function = as_function(f)
    value = compute_redundancy(function).input_redundancy
    return value / max(len(function.variables), 1) if normalized else value


def effective_connectivity(f: FunctionLike, normalized: bool = False) -> Fraction:
    """Return k_e, the mean number of variables that f needs (Marques-Pita and Rocha 2013).

    It is the number n of variables minus `input_redundancy`, and the sum of `edge_effectiveness`.
    ``normalized`` divides by n, as CANA does by default.

    >>> from bddcanal import effective_connectivity
    >>> effective_connectivity("a | b & c")
    Fraction(25, 16)
    """
    function = as_function(f)
    value = compute_redundancy(function).effective_connectivity
    return value / max(len(function.variables), 1) if normalized else value


def edge_effectiveness(f: FunctionLike) -> Mapping[str, Fraction]:
    """Return, for each variable, how often f needs it (Gates et al. 2021).

    For each input, take the prime implicants of f or of its negation that cover it, and the share of them
    that fix the variable. The effectiveness is the mean of that over all inputs.

    >>> from bddcanal import edge_effectiveness
    >>> edge_effectiveness("a | b & c")
    {'a': Fraction(13, 16), 'b': Fraction(3, 8), 'c': Fraction(3, 8)}
    """
    return compute_redundancy(as_function(f)).edge_effectiveness
