"""One question to CaDiCaL, by way of python-sat, which is imported only then."""

from functools import cache
from time import thread_time
from typing import Any

from ..._limits import Deadline
from .aig import Aig

_GATES_PER_CHECK = 5000
# CaDiCaL cannot be interrupted, so it runs for a number of conflicts at a time, about this long.
_TURN_SECONDS = 0.05
_FIRST_CONFLICTS = 50


def find_row(aig: Aig, literal: int, deadline: Deadline) -> list[int] | None:
    """Return a value for each input that makes a literal hold, or ``None`` if that is proved impossible."""
    deadline.check()
    if literal < 2:
        return [0] * aig.inputs if literal else None
    with _cadical()() as solver:
        for start in range(0, aig.size, _GATES_PER_CHECK):
            solver.append_formula(aig.clauses(literal, start, start + _GATES_PER_CHECK))
            deadline.check()
        solver.add_clause([-(literal // 2) if literal % 2 else literal // 2])
        conflicts = _FIRST_CONFLICTS
        while True:
            began = thread_time()
            solver.conf_budget(conflicts)
            if (is_possible := solver.solve_limited()) is not None:
                break
            deadline.check()
            if thread_time() - began < _TURN_SECONDS:
                conflicts *= 2
            else:
                conflicts = max(conflicts // 2, _FIRST_CONFLICTS)
        if not is_possible:
            return None
        row = [int(value > 0) for value in solver.get_model()[: aig.inputs]]
        return row + [0] * (aig.inputs - len(row))


@cache
def _cadical() -> Any:
    """Keep the class, since nothing can be imported any more once Python exits."""
    from pysat.solvers import Cadical195

    return Cadical195
