"""The average path length of a multi-valued diagram, in which the levels of a variable are equally likely."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod

from .function import MultistateFunction, mdd_of
from .mdd import Mdd
from .peeling import peel_levels
from .thresholds import reorder_mdd


def multistate_path_length(function: MultistateFunction, order: Sequence[str] | None) -> Fraction:
    """Return the path length in an order that holds the essential variables, by default `layers_first`."""
    return mean_tests(reorder_mdd(mdd_of(function), layers_first(function) if order is None else order))


def layers_first(function: MultistateFunction) -> list[str]:
    """Order the variables by their outermost layer, and otherwise as the function lists them."""
    layers = peel_levels(mdd_of(function)).layers
    outermost: dict[str, int] = {}
    for number, layer in enumerate(layers):
        for name in layer:
            outermost.setdefault(name, number)
    return sorted(function.variables, key=lambda name: outermost.get(name, len(layers)))


def mean_tests(mdd: Mdd) -> Fraction:
    return Fraction(sum(states_through(mdd)), prod(mdd.sizes()))


def states_through(mdd: Mdd) -> list[int]:
    """Count, for each node, the states whose path passes through it."""
    counts = [0] * len(mdd.nodes)
    if counts:
        counts[mdd.root] = prod(mdd.sizes())
    for u in reversed(range(len(counts))):
        _, children = mdd.nodes[u]
        share = counts[u] // len(children)
        for child in children:
            if child >= 0:
                counts[child] += share
    return counts
