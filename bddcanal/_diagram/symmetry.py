"""Find the variables that can be swapped without changing a function."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from random import Random

from .._errors import LimitError
from .._limits import Deadline
from .graph import Graph, Store
from .influence import MODULUS, gradient

# A swap that keeps the function ends in the same graph, but may make other nodes on its way. We give up after
# so many for each of the graph's. That can only lose a symmetry, which makes a search slower and never wrong.
_MAX_SWAP_GROWTH = 64


def symmetric_levels(
    graph: Graph, switches: Mapping[int, tuple[int, int]], *, negation: bool, most_tries: int | None = None
) -> list[list[int]]:
    """Group the interchangeable levels. With ``negation``, x may also trade places with not y.

    ``switches`` has the levels to group, each with the numbers of assignments at which raising it raises and
    lowers the output. Only levels with equal numbers can be interchangeable, so only those are compared. With
    ``most_tries``, a level is compared with only that many groups, the nearest, so a group may come in parts.
    """
    deadline = Deadline()
    groups: list[list[int]] = []
    candidates: dict[tuple[int, ...], list[list[int]]] = defaultdict(list)
    for level, counts in switches.items():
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


def symmetric_units(graph: Graph, kinds: Sequence[Hashable]) -> list[list[list[int]]]:
    """Find groups of units, such as the bits of multi-valued inputs, that can trade places only as wholes.

    A unit is a list of levels, and only levels of the same kind may trade places. At a point where all levels
    of a kind have one value, levels that trade places have equal slopes, so those are the candidates. If we
    then move one level, the other levels of its unit get slopes unlike those of their fellow candidates,
    which tells what belongs together. Each group is confirmed by swapping its units in the graph.
    """
    generator = Random(0)
    values = {kind: generator.randrange(MODULUS) for kind in dict.fromkeys(kinds)}
    point = [values[kind] for kind in kinds]
    alike = defaultdict(list)
    for level, slope in enumerate(gradient(graph, point)[1]):
        alike[kinds[level], slope].append(level)
    groups, free = [], [levels for levels in alike.values() if len(levels) > 1]
    while free:
        units, moved = [[level] for level in free.pop()], generator.randrange(MODULUS)
        slopes = [gradient(graph, [*point[:level], moved, *point[level + 1 :]])[1] for (level,) in units]
        partners = [[_odd_one(levels, each) for each in slopes] for levels in free]
        partners = [found for found, levels in zip(partners, free, strict=True) if sorted(found) == levels]
        units = [[*unit, *others] for unit, *others in zip(units, *partners, strict=True)]
        if partners and all(_units_trade_places(graph, *pair) for pair in pairwise(units)):
            groups.append(units)
            free = [levels for levels in free if levels not in map(sorted, partners)]
    return groups


def _odd_one(levels: list[int], slopes: list[int]) -> int:
    """Return the level whose slope the fewest of the others share."""
    counts = Counter(slopes[level] for level in levels)
    return min(levels, key=lambda level: (counts[slopes[level]], slopes[level]))


def _units_trade_places(graph: Graph, first: list[int], second: list[int]) -> bool:
    swap = dict(zip(first + second, second + first, strict=True))
    store = Store(_MAX_SWAP_GROWTH * graph.size)
    literals = [store.add(swap.get(level, level), 0, 1) for level in range(graph.levels)]
    with suppress(LimitError):
        return store.graph(store.compose(graph, literals))[0] == graph
    return False
