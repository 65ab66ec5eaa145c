"""Cut a deepest function down to the variables that its rows need."""

from itertools import combinations

from .._diagram.diagram import Diagram, Step, constant, stack
from .data import Data, by_value, by_variable, members
from .deepest import covariance, ordered_tree

# Ranking all pairs of variables takes time in rows times variables squared, so both are bounded. The ranking
# only proposes an order, and the core that it gives is checked on all rows.
_PAIR_ROWS = 2000
_PAIR_VARIABLES = 300


def supported_diagram(data: Data, steps: list[Step], core: Diagram) -> Diagram:
    """Drop steps until the function without any one of the rest would contradict a row."""
    number = {name: variable for variable, name in enumerate(data.names)}
    having = dict(zip(data.names, data.having, strict=True))
    kept: list[Step] = []
    weight: dict[Step, tuple[int, int]] = {}  # the step with fewest rows is tried first, then the last
    rows = data.everything
    for step in steps:
        if data.forced(rows) is not None:
            break
        name, value, _ = step
        if decided := rows & having[name][value]:
            kept.append(step)
            weight[step] = decided.bit_count(), -len(kept)
            rows ^= decided
    shared = data.forced(rows)
    rest = core if shared is None else constant(shared)

    def rest_agrees(rows: int) -> bool:
        if shared is not None:
            return not rows & data.giving[1 - shared]
        columns = [data.inputs.columns[number[name]] for name in rest.order]
        return all(
            rest.graph.evaluate([each[i] for each in columns]) == data.outputs[i] for i in members(rows)
        )

    def is_idle(position: int) -> bool:
        """Tell whether the later steps and the rest would get this step's rows right."""
        name, value, _ = kept[position]
        rows = data.everything & having[name][value]
        for i, (name, value, output) in enumerate(kept):
            if i > position and rows & having[name][value] & data.giving[1 - output]:
                return False
            if i != position:
                rows &= having[name][1 - value]
        return rest_agrees(rows)

    before = None
    while before != len(kept):
        before = len(kept)
        for step in sorted(kept, key=weight.__getitem__):
            if is_idle(kept.index(step)):
                kept.remove(step)
    return stack(kept, rest)


def trim_core(data: Data, core: Diagram, free: list[int], rows: int) -> Diagram:
    """Complete the same rows on variables of which none can be left out."""
    if len(core.order) > 2 and len(free) <= _PAIR_VARIABLES:
        other = ordered_tree(data, _by_interaction(data, free, rows), rows)
        if other is not None and len(other.order) < len(core.order):
            core = other
    number = {name: variable for variable, name in enumerate(data.names)}
    for name in reversed(core.order):
        if name in core.order:
            core = ordered_tree(data, [number[each] for each in core.order if each != name], rows) or core
    return core


def _by_interaction(data: Data, free: list[int], rows: int) -> list[int]:
    """Rank variables by what they say alone or with one other. Those of an exclusive or say nothing alone."""
    sample = members(rows)[:: rows.bit_count() // _PAIR_ROWS + 1]
    having = by_variable([data.inputs.points[i] for i in sample], len(data.names))
    _, ones = by_value(bytes(data.outputs[i] for i in sample))
    score = {variable: covariance(len(sample), ones, having[variable][1]) for variable in free}
    for a, b in combinations(free, 2):
        together = covariance(len(sample), ones, having[a][1] ^ having[b][1])
        score[a], score[b] = max(score[a], together), max(score[b], together)
    return sorted(free, key=score.__getitem__, reverse=True)
