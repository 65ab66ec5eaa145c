"""Exact probabilities on a graph, as integers over a common denominator."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod

from .graph import Graph

HALF = Fraction(1, 2)  # P(x = 1) for a fair variable


def reach(graph: Graph) -> list[int]:
    """Count, for each node, the assignments whose path passes through it."""
    nodes = graph.nodes()
    counts = [0] * graph.size
    counts[graph.root] = 1 << graph.levels
    for u in range(graph.size - 1, 1, -1):
        _, low, high = nodes[u]
        half = counts[u] >> 1
        counts[low] += half
        counts[high] += half
    return counts


def correlations(graph: Graph) -> list[int]:
    """Return, for each of the n levels, 4^n times P(f = 1 | x = 1) - P(f = 1 | x = 0)."""
    ones, totals = [0, 1 << graph.levels], [0] * graph.levels
    for (level, low, high), paths in zip(graph.nodes()[2:], reach(graph)[2:], strict=True):
        ones.append(ones[low] + ones[high] >> 1)
        totals[level] += paths * (ones[high] - ones[low])
    return totals


def path_length(graph: Graph, probabilities: Sequence[Fraction] | None = None) -> Fraction:
    """Return the expected number of nodes on a path, given P(x = 1) for each level (default 1/2)."""
    if probabilities is None:
        return Fraction(sum(reach(graph)[2:]), 1 << graph.levels)
    by_level, whole = flows(graph, probabilities)
    return Fraction(sum(tested for tested, _, _ in by_level), whole)


def flows(graph: Graph, probabilities: Sequence[Fraction]) -> tuple[list[list[int]], int]:
    """Given P(x = 1) by level, return three chances for each level, and their common denominator.

    They are the chances that a path tests the level, that it goes from there straight to 0, and straight to
    1. They are left as numerators, since reducing each to a Fraction would take far longer than finding it.
    """
    # A path tests a level once at most, so each division below is exact.
    ratios = [p.as_integer_ratio() for p in probabilities]
    whole = prod(denominator for _, denominator in ratios)
    mass = {graph.root: whole}
    by_level = [[0, 0, 0] for _ in ratios]
    for u, (level, low, high) in reversed(list(enumerate(graph.nodes()))[2:]):
        here = mass.pop(u)
        numerator, denominator = ratios[level]
        upper = here // denominator * numerator
        by_level[level][0] += here
        for child, part in ((low, here - upper), (high, upper)):
            if child > 1:
                mass[child] = mass.get(child, 0) + part
            else:
                by_level[level][1 + child] += part
    return by_level, whole
