"""The path length in an order that mixes the layers with the core, without the diagram in that order.

That diagram has about k^2 nodes for depth k, and takes k^3 steps to build. docs/theory.md has the proof.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from .._diagram.diagram import Step, split
from .._diagram.graph import Graph
from .._diagram.probability import path_length, reach
from .._engines.operations import reorder
from .._function import BooleanFunction, diagram_of


def mixed_path_length(function: BooleanFunction, order: Sequence[str]) -> Fraction:
    """Add up, for each variable in turn, the chance that the function still depends on it."""
    layers, core = split(diagram_of(function), function.variables)
    steps = [step for layer in layers for step in layer]
    place = {name: i for i, (name, _, _) in enumerate(steps)}
    in_core = set(core.order)
    is_parity = path_length(core.graph) == core.graph.levels  # which has the same chances in every order
    tested, decided = _core_chances(core.graph if is_parity else reorder(core, order).graph)
    known = bytearray(len(steps))  # which of the steps the order has passed
    level, length = 0, Fraction(0)
    for name in order:
        if name in in_core:
            length += tested[level] / 2 ** known.count(1)
            level += 1
        elif name in place:
            i = place[name]
            output = steps[i][2]
            later = ((steps[j], known[j]) for j in range(i + 1, len(steps)))
            length += (1 - _chance_of_constant(output, later, decided[level][output])) / 2 ** known.count(
                1, 0, i
            )
            known[i] = 1
    return length


def _chance_of_constant(value: int, steps: Iterable[tuple[Step, int]], core_chance: Fraction) -> Fraction:
    """Return the chance that these steps, of which some are known, and the core are already a constant."""
    forcing, whole = 0, 1
    for (_, _, output), is_known in steps:
        if is_known:
            forcing, whole = 2 * forcing + (output == value), 2 * whole
        elif output != value:
            return Fraction(forcing, whole)
    return (forcing + core_chance) / whole


def _core_chances(graph: Graph) -> tuple[list[Fraction], list[list[Fraction]]]:
    """Return, by level, the chance that a path tests it, and that it has ended above it in 0 and in 1."""
    tests = [0] * graph.levels
    endings = [[0, 0] for _ in range(graph.levels)]
    for (level, low, high), paths in list(zip(graph.nodes(), reach(graph), strict=True))[2:]:
        tests[level] += paths
        for child in (low, high):
            if child <= 1:
                endings[level][child] += paths // 2
    whole = 1 << graph.levels
    ended = [whole * (graph.root == value) for value in (0, 1)]
    decided = [[Fraction(paths, whole) for paths in ended]]
    for more in endings:
        ended = [ended[value] + more[value] for value in (0, 1)]
        decided.append([Fraction(paths, whole) for paths in ended])
    return [Fraction(paths, whole) for paths in tests], decided
