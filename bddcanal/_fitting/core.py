"""Complete a core from its rows, with fewer nodes than rows."""

from itertools import combinations

from .._diagram.diagram import Diagram, named
from .data import Data, by_value, by_variable, members
from .decision_tree import grow_tree

_PAIR_ROWS = 2000  # that are enough to rank pairs of variables
_PAIR_VARIABLES = 300


def complete_core(data: Data, free: list[int], rows: int) -> Diagram:
    """Put the variables that say most about the output first, so that a simple core is found as such."""
    count, ones = rows.bit_count(), rows & data.giving[1]
    order = sorted(free, key=lambda v: _covariance(count, ones, rows & data.having[v][1]), reverse=True)
    core = _tree(data, order, rows)
    assert core is not None  # the rows are distinct, and differ only in free variables
    return core


def trim_core(data: Data, core: Diagram, free: list[int], rows: int) -> Diagram:
    """Complete the same rows on variables of which none can be left out."""
    if len(core.order) > 2 and len(free) <= _PAIR_VARIABLES:
        other = _tree(data, _by_interaction(data, free, rows), rows)
        if other is not None and len(other.order) < len(core.order):
            core = other
    number = {name: variable for variable, name in enumerate(data.names)}
    for name in reversed(core.order):
        if name in core.order:
            core = _tree(data, [number[each] for each in core.order if each != name], rows) or core
    return core


def _tree(data: Data, order: list[int], rows: int) -> Diagram | None:
    tree = grow_tree([data.inputs.columns[variable] for variable in order], data.outputs, rows)
    return None if tree is None else named([data.names[variable] for variable in order], *tree)


def _covariance(count: int, ones: int, column: int) -> int:
    return abs(count * (ones & column).bit_count() - ones.bit_count() * column.bit_count())


def _by_interaction(data: Data, free: list[int], rows: int) -> list[int]:
    """Rank variables by what they say alone or with one other. Those of an exclusive or say nothing alone."""
    sample = members(rows)[:: rows.bit_count() // _PAIR_ROWS + 1]
    having = by_variable([data.inputs.points[i] for i in sample], len(data.names))
    _, ones = by_value(bytes(data.outputs[i] for i in sample))
    score = {variable: _covariance(len(sample), ones, having[variable][1]) for variable in free}
    for a, b in combinations(free, 2):
        together = _covariance(len(sample), ones, having[a][1] ^ having[b][1])
        score[a], score[b] = max(score[a], together), max(score[b], together)
    return sorted(free, key=score.__getitem__, reverse=True)
