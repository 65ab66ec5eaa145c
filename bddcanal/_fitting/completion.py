"""Complete a core from its rows, with fewer nodes than rows."""

from bisect import bisect_left
from itertools import accumulate
from operator import itemgetter

from .._diagram.diagram import Diagram, named
from .._diagram.graph import Store
from .data import Data


def complete_core(data: Data, free: list[int], rows: int) -> Diagram:
    """Grow an ordered decision tree that tests a variable only where it splits rows of differing output.

    The variables that say most about the output come first, so that a simple core is found as such.
    """
    count, ones = rows.bit_count(), rows & data.giving[1]

    def covariance(variable: int) -> int:
        column = data.having[variable][1]
        return abs(count * (ones & column).bit_count() - ones.bit_count() * (rows & column).bit_count())

    order = sorted(free, key=covariance, reverse=True)
    pick = itemgetter(*order)
    chosen = zip(data.outputs.items(), reversed(f"{rows:b}"), strict=False)
    table = sorted((bytes(pick(row)), output) for (row, output), wanted in chosen if wanted == "1")
    keys = [int.from_bytes(row) for row, _ in table]  # a byte per level
    ones_before = [0, *accumulate(output for _, output in table)]

    store = Store()
    built: list[int] = []
    stack: list[int | tuple[int, int]] = [
        (0, count)
    ]  # a range of rows to build, or a level to join two under
    while stack:
        item = stack.pop()
        if isinstance(item, int):
            high, low = built.pop(), built.pop()
            built.append(store.add(item, low, high))
            continue
        start, end = item
        if ones_before[end] - ones_before[start] in (0, end - start):
            built.append(table[start][1])
            continue
        place = (keys[start] ^ keys[end - 1]).bit_length() - 1
        middle = bisect_left(keys, keys[end - 1] >> place << place, start, end)
        stack += [len(order) - 1 - place // 8, (middle, end), (start, middle)]
    return named([data.names[variable] for variable in order], *store.graph(built[0]))
