"""The deepest function that agrees with some rows: as many layers as they allow, and a core for the rest."""

from collections import deque
from functools import cache
from typing import NamedTuple

from .._diagram.diagram import Diagram, named
from .data import MISSING, Data
from .decision_tree import grow_tree


class DecisionList(NamedTuple):
    """Literals that are tested in turn. Each step is right on every row that it is the first to decide."""

    steps: list[tuple[int, int, int]]  # variable, canalizing input, output
    free: list[int]  # the variables that are left
    rows: int  # the rows that no step decides


def deepest_decision_list(data: Data) -> DecisionList:
    """Return a list of the greatest depth that the rows allow. docs/theory.md has the proof."""
    greedy = _greedy_list(data)
    stuck_in_core = data.forced(greedy.rows) is None
    if not greedy.free or stuck_in_core or data.everything.bit_count() == 1 << len(data.names):
        return greedy
    # The rows cover a whole subcube with one output, which keeps its variables out of the layers.
    # Another direction of peeling may avoid that subcube, or end in a smaller one.
    start = data.inputs.points[greedy.rows.bit_length() - 1]
    better = _better_end(data, start, len(greedy.steps))
    return greedy if better is None else _greedy_list(data, *better)


def _greedy_list(data: Data, end: bytes | None = None, last: int | None = None) -> DecisionList:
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
        is_last, support, *_ = best = min(options)
        # A literal that decides no row changes nothing for the others, so all of those follow at once.
        chosen = [best] if support or is_last else [option for option in options if not option[0]]
        peeled = set()
        for _, _, variable, value, output in chosen:
            if variable not in peeled:
                peeled.add(variable)
                # If any output fits, open no new layer.
                steps.append((variable, value, output if support or not steps else steps[-1][2]))
                rows &= data.having[variable][1 - value]
        free = [variable for variable in free if variable not in peeled]
    return DecisionList(steps, free, rows)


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


def complete_core(data: Data, free: list[int], rows: int) -> Diagram:
    """Put the variables that say most about the output first, so that a simple core is found as such."""
    count, ones = rows.bit_count(), rows & data.giving[1]
    order = sorted(free, key=lambda v: covariance(count, ones, rows & data.having[v][1]), reverse=True)
    core = ordered_tree(data, order, rows)
    assert core is not None  # the rows are distinct, and differ only in free variables
    return core


def ordered_tree(data: Data, order: list[int], rows: int) -> Diagram | None:
    """Return a diagram with fewer nodes than rows, or ``None`` if these variables do not tell them apart."""
    tree = grow_tree([data.inputs.columns[variable] for variable in order], data.outputs, rows)
    return None if tree is None else named([data.names[variable] for variable in order], *tree)


def covariance(count: int, ones: int, column: int) -> int:
    """Return the absolute covariance of the output and a column over ``count`` rows, times count squared."""
    return abs(count * (ones & column).bit_count() - ones.bit_count() * column.bit_count())
