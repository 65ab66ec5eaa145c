"""Find the variables that can be swapped without changing a function."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from .._limits import Deadline
from .graph import Graph


def symmetric_levels(
    graph: Graph, switches: Sequence[tuple[int, int]], *, negation: bool, most_tries: int | None = None
) -> list[list[int]]:
    """Group the interchangeable levels. With ``negation``, x may also trade places with not y.

    ``switches`` are the graph's counts of rises and falls, which interchangeable levels share. With
    ``most_tries``, a level is compared with only that many groups, the nearest, so a group may come in parts.
    """
    deadline = Deadline()
    groups: list[list[int]] = []
    candidates: dict[tuple[int, ...], list[list[int]]] = defaultdict(list)
    for level, counts in enumerate(switches):
        alike = candidates[tuple(sorted(counts)) if negation else counts]
        for group in islice(reversed(alike), most_tries):
            deadline.check()
            other = group[-1]
            if (counts == switches[other] and trade_places(graph, other, level, 0)) or (
                negation and counts[::-1] == switches[other] and trade_places(graph, other, level, 1)
            ):
                group.append(level)
                break
        else:
            alike.append([level])
            groups.append(alike[-1])
    return groups


def trade_places(graph: Graph, x: int, y: int, negated: int) -> bool:
    """Tell whether swapping two levels, and negating both if so told, leaves the function as it is."""
    return graph.restrict({x: 0, y: 1 - negated}) == graph.restrict({x: 1, y: negated})


def outputs_by_count(graph: Graph) -> list[int] | None:
    """Return the output for each number of true inputs, if nothing else matters."""
    nodes = graph.nodes()
    row = [graph.root]  # the node reached after each number of ones
    for level in range(graph.levels):
        pairs = [nodes[u][1:] if nodes[u][0] == level else (u, u) for u in row]
        row = [low for low, _ in pairs] + [pairs[-1][1]]
        if row[1:] != [high for _, high in pairs]:
            return None
    return row
