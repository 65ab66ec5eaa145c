"""Choose the canalizing variables: as many as possible, and the best supported first."""

from collections import deque
from functools import cache
from typing import NamedTuple

from .data import MISSING, Data


class Peeling(NamedTuple):
    steps: list[tuple[int, int, int]]  # variable, canalizing input, output
    free: list[int]  # the variables that are left
    rows: int  # the rows that no step decides


def deepest_peeling(data: Data) -> Peeling:
    greedy = _peel(data)
    stuck_in_core = data.forced(greedy.rows) is None
    if not greedy.free or stuck_in_core or data.everything.bit_count() == 1 << len(data.names):
        return greedy
    # The rows cover a whole subcube with one output, which keeps its variables out of the layers.
    # Another direction of peeling may avoid that subcube, or end in a smaller one.
    start = data.inputs.points[greedy.rows.bit_length() - 1]
    better = _better_end(data, start, len(greedy.steps))
    return greedy if better is None else _peel(data, *better)


def _peel(data: Data, end: bytes | None = None, last: int | None = None) -> Peeling:
    """Peel the literal that decides most rows and contradicts none, until there is none.

    If ``end`` is given, that point is never cut off, and the variable ``last`` waits for all the others.
    """
    steps: list[tuple[int, int, int]] = []
    free, rows = list(range(len(data.names))), data.everything
    while free:
        count, shared = rows.bit_count(), data.forced(rows)
        if count == 1 << len(free) and shared is not None:
            break
        options = []
        for variable in free:
            for value in (0, 1) if end is None else (1 - end[variable],):
                decided = rows & data.having[variable][value]
                output = shared if shared is not None and decided else data.forced(decided)
                if output is not None:
                    options.append((variable == last, -decided.bit_count(), variable, value, output))
        if not options:
            break
        _, support, variable, value, output = min(options)
        if not support and steps:  # any output fits, so open no new layer
            output = steps[-1][2]
        steps.append((variable, value, output))
        free.remove(variable)
        rows &= data.having[variable][1 - value]
    return Peeling(steps, free, rows)


def _better_end(data: Data, start: bytes, depth: int) -> tuple[bytes, int | None] | None:
    """Walk the connected set of points that peeling can end in, for one that gives more than ``depth``."""
    n = len(data.names)
    outputs = {
        point: output
        for point, output in zip(data.inputs.points, data.outputs, strict=True)
        if output != MISSING
    }

    @cache
    def uncontradicted(fixed: frozenset[tuple[int, int]]) -> tuple[frozenset[tuple[int, int]], bool]:
        """Return the literals that can be peeled in a subcube, and whether its rows share one output."""
        rows = data.everything
        for variable, value in fixed:
            rows &= data.having[variable][1 - value]
        free = set(range(n)).difference(variable for variable, _ in fixed)
        literals = ((v, value) for v in free for value in (0, 1))
        pure = frozenset(
            (v, value) for v, value in literals if data.forced(rows & data.having[v][value]) is not None
        )
        return pure, data.forced(rows) is not None

    best = None
    seen, queue = {start}, deque([start])
    while queue:
        point = queue.popleft()
        away = {(variable, 1 - value) for variable, value in enumerate(point)}
        for x in range(n):
            neighbour = point[:x] + bytes([1 - point[x]]) + point[x + 1 :]
            if neighbour in seen and outputs[neighbour] == outputs[point]:
                continue
            # Peel towards the edge between the two points. Both can be ends if x then decides either way.
            peeled: frozenset[tuple[int, int]] = frozenset()
            while True:
                literals, settled = uncontradicted(peeled)
                more = (literals & away) - {(x, 1 - point[x])}
                if settled or not more:
                    break
                peeled |= more
            if not {(x, 0), (x, 1)} <= literals:
                continue
            if neighbour not in outputs:
                return neighbour, None
            if not settled and len(peeled) + 1 > depth:
                best, depth = (point, x), len(peeled) + 1
            if neighbour not in seen:
                seen.add(neighbour)
                queue.append(neighbour)
    return best
