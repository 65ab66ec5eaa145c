"""Questions to CaDiCaL, by way of python-sat, which is imported only then."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from math import inf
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


class Solver:
    """CaDiCaL with the clauses of some gates. It is spoken to in the literals of their graph."""

    def __init__(self, cadical: Any, encoding: Encoding, turn: Turn) -> None:
        self._cadical, self._turn = cadical, turn
        self.work_per_conflict = _WORK_PER_CONFLICT + encoding.gates // _GATES_PER_WORK_OF_CONFLICT
        while clauses := encoding.next_clauses(_SLICE // _WORK_PER_GATE):
            cadical.append_formula(clauses)
            turn.deadline.check()

    def require_any(self, literals: Sequence[int]) -> None:
        self._cadical.add_clause(_signed(literals))

    def is_possible(self, assumed: Sequence[int] = (), most_conflicts: float = inf) -> bool | None:
        """Tell whether some literals can hold together, or ``None`` if that takes too many conflicts."""
        conflicts = _FEWEST_CONFLICTS
        while most_conflicts > 0:
            self._cadical.conf_budget(conflicts)
            if (is_possible := self._cadical.solve_limited(_signed(assumed))) is not None:
                return bool(is_possible)
            self._turn.spend(conflicts * self.work_per_conflict)
            most_conflicts -= conflicts
            conflicts = max(min(2 * conflicts, _SLICE // self.work_per_conflict), _FEWEST_CONFLICTS)
        return None

    def row(self, inputs: int) -> list[int]:
        """Return the values of the inputs in the solution that was just found."""
        row = [int(value > 0) for value in self._cadical.get_model()[:inputs]]
        return row + [0] * (inputs - len(row))


@contextmanager
def solver_for(graph: GateGraph, literal: int, turn: Turn) -> Iterator[Solver]:
    """Open a solver that knows the gates which a literal reads."""
    encoding = Encoding(graph, literal)
    turn.spend(_WORK_PER_GATE * encoding.gates)
    with _cadical()() as cadical:
        yield Solver(cadical, encoding, turn)


def find_row(graph: GateGraph, literal: int, turn: Turn) -> list[int] | None:
    """Return a value for each input that makes a literal hold, or ``None`` if that is proved impossible."""
    if literal < 2:
        return [0] * graph.inputs if literal else None
    with solver_for(graph, literal, turn) as solver:
        solver.require_any([literal])
        return solver.row(graph.inputs) if solver.is_possible() else None


def _signed(literals: Sequence[int]) -> list[int]:
    return [-(literal // 2) if literal % 2 else literal // 2 for literal in literals]


@cache
def _cadical() -> Any:
    """Keep the class, since nothing can be imported any more once Python exits."""
    from pysat.solvers import Cadical195

    return Cadical195
