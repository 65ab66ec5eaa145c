"""The best order of a regular function, such as a threshold rule, a comparator or a carry.

Call a variable *on* at the value that favours the output 1. It is *as strong as* another if taking an "on"
from that one and giving it to this one never lowers the output. In a regular function that ranks all the
variables, and strongest first is a best order. docs/theory.md has the proof.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from random import Random

from .._diagram.diagram import Diagram, named
from .._diagram.graph import Graph
from .._diagram.sifting import rearrange
from .._limits import active_limits
from .budget import Budget, Exhausted
from .strength import is_strongest_first

_PROBES = 16  # rows that are tried first. They can only save the time of a test that would fail.


def strongest_first(
    diagram: Diagram, correlations: Sequence[int], chances: Mapping[str, Fraction], budget: Budget
) -> Diagram | None:
    """Return the diagram in a best order, if it is regular and all variables are equally likely to be on.

    In a regular function, the ``correlations`` of the levels with the output give their signs and their
    ranks. Variables of equal strength keep their order in ``chances``.
    """
    order, graph = diagram
    signs = [correlation > 0 for correlation in correlations]
    if (
        len({chances[name] if sign else 1 - chances[name] for name, sign in zip(order, signs, strict=True)})
        > 1
    ):
        return None
    place = {name: i for i, name in enumerate(chances)}
    ranked = sorted(range(graph.levels), key=lambda level: (-abs(correlations[level]), place[order[level]]))
    generator = Random(0)
    if any(_finds_a_fault(graph, ranked, signs, generator) for _ in range(_PROBES)):
        return None
    # On the way between two orders that fit the limit, a diagram may be somewhat larger.
    arranged = rearrange(graph, ranked, budget.steps, 2 * active_limits().nodes)
    with suppress(Exhausted):
        if arranged and is_strongest_first(arranged, [signs[level] for level in ranked], budget):
            return named(order, arranged, ranked)
    return None


def _finds_a_fault(graph: Graph, ranked: Sequence[int], signs: Sequence[bool], generator: Random) -> bool:
    """Turn random levels on until the output is 1, and tell whether a stronger level can fail as the last."""

    def output(on: Sequence[int]) -> int:
        values = [not sign for sign in signs]
        for level in on:
            values[level] = signs[level]
        return graph.evaluate(values)

    shuffled = generator.sample(ranked, len(ranked))
    count = bisect_left(range(len(ranked) + 1), 1, key=lambda count: output(shuffled[:count]))
    if not 0 < count <= len(ranked):
        return True
    *others, last = shuffled[:count]
    stronger = sorted(set(ranked[: ranked.index(last)]).difference(others))
    return bool(stronger) and not output([*others, generator.choice(stronger)])
