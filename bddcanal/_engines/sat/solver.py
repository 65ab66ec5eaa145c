"""One question to CaDiCaL, by way of python-sat, which is imported only then."""

from functools import cache
from typing import Any

from ..gates import GateGraph
from ..turn import Turn
from .cnf import Encoding

# The rates at which the solver pays. Handing it a gate takes about 2.5 microseconds. A conflict takes about
# 20, and one more for every hundred gates, through which the solver has to propagate.
_WORK_PER_GATE = 10
_WORK_PER_CONFLICT = 80
_GATES_PER_WORK_OF_CONFLICT = 50
# CaDiCaL cannot be interrupted, so it is fed and run in slices of this much work, some hundredths of a
# second.
_SLICE = 100_000
_FEWEST_CONFLICTS = 50  # in a slice, since each begins with a restart


def find_row(graph: GateGraph, literal: int, turn: Turn) -> list[int] | None:
    """Return a value for each input that makes a literal hold, or ``None`` if that is proved impossible."""
    if literal < 2:
        return [0] * graph.inputs if literal else None
    encoding = Encoding(graph, literal)
    turn.spend(_WORK_PER_GATE * encoding.gates)
    per_conflict = _WORK_PER_CONFLICT + encoding.gates // _GATES_PER_WORK_OF_CONFLICT
    with _cadical()() as solver:
        while clauses := encoding.next_clauses(_SLICE // _WORK_PER_GATE):
            solver.append_formula(clauses)
            turn.deadline.check()
        solver.add_clause([-(literal // 2) if literal % 2 else literal // 2])
        conflicts = _FEWEST_CONFLICTS
        while True:
            solver.conf_budget(conflicts)
            if (is_possible := solver.solve_limited()) is not None:
                break
            turn.spend(conflicts * per_conflict)
            conflicts = max(min(2 * conflicts, _SLICE // per_conflict), _FEWEST_CONFLICTS)
        if not is_possible:
            return None
        row = [int(value > 0) for value in solver.get_model()[: graph.inputs]]
        return row + [0] * (graph.inputs - len(row))


@cache
def _cadical() -> Any:
    """Keep the class, since nothing can be imported any more once Python exits."""
    from pysat.solvers import Cadical195

    return Cadical195
