"""One dd manager for one job, with the limits enforced.

No manager outlives its job. That is why a hard rule cannot affect the next, threads share nothing, and
memory stays flat.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from .._limits import Deadline, active_limits, check_variables, too_many_nodes
from . import engine
from .engine import Ref
from .graph import Graph
from .transfer import export, load

T = TypeVar("T")

_FIRST_ROOM = 30_000  # nodes that any order may use before another is tried
_SIFT_EFFORT = 12  # per node of the limit
_WORKING_ROOM = 6  # per node of the limit: a job holds operands and partial results too


class _Crowded(Exception):
    """The order under trial needs more room than a trial gets."""


class Workspace:
    """A manager whose variables are numbered, and start in the given order."""

    def __init__(
        self, order: Sequence[int], size: int, deadline: Deadline, *, grow: bool, sift: bool
    ) -> None:
        self.manager = manager = engine.new_manager(map(str, order), size)
        self.order = order
        self.variables = [manager.var(str(variable)) for variable in range(len(order))]
        self.constants = manager.false, manager.true
        self._deadline, self._grow, self._sift = deadline, grow, sift
        self._most = _WORKING_ROOM * active_limits().nodes
        self._room = min(_FIRST_ROOM + 4 * size, self._most)
        engine.set_room(manager, self._room, deadline.check)

    def apply(self, operation: Callable[..., Ref], *operands: Ref) -> Ref:
        """Carry out one operation of dd. If the room runs out, make more and try again."""
        while True:
            self._deadline.check()
            try:
                return operation(*operands)
            except (ValueError, RuntimeError) as error:
                if not engine.is_out_of_room(error):
                    raise
            if not self._grow:
                raise _Crowded
            if self._room >= self._most:
                raise too_many_nodes()
            if self._sift:
                self.sift()
            self._room = min(self._room * (2 if self._sift else 8), self._most)
            engine.set_room(self.manager, self._room, self._deadline.check)

    def sift(self) -> None:
        """Improve the order, if that is affordable."""
        engine.sift(self.manager, _SIFT_EFFORT * active_limits().nodes)

    def ite(self, condition: Ref, then: Ref, otherwise: Ref) -> Ref:
        return self.apply(self.manager.ite, condition, then, otherwise)

    def xor(self, left: Ref, right: Ref) -> Ref:
        return self.apply(self.manager.apply, "xor", left, right)

    def load(self, graph: Graph, variables: Iterable[int]) -> Ref:
        """Rebuild a graph here, with the given variable for each of its levels."""
        return load(graph, [self.variables[v] for v in variables], self.constants, self.ite)

    def export(self, root: Ref) -> tuple[Graph, tuple[int, ...]]:
        """Return the graph of a node, and the variable at each of its levels."""
        graph, levels = export(root, active_limits().nodes)
        return graph, tuple([int(self.manager.var_at_level(level)) for level in levels])


def in_order(order: Sequence[int], size: int, job: Callable[[Workspace], T]) -> T:
    """Run a job, whose input has about ``size`` nodes, in one fixed order."""
    check_variables(len(order))
    return engine.run_safely(
        len(order), lambda: job(Workspace(order, size, Deadline(), grow=True, sift=False))
    )


def in_good_order(count: int, orders: Iterable[Sequence[int]], size: int, job: Callable[[Workspace], T]) -> T:
    """Run a job in the first of the orders in which it stays small. Failing that, sift the first one."""
    check_variables(count)

    def attempts() -> T:
        deadline = Deadline()
        tried = []
        for order in orders:
            if order not in tried:
                tried.append(order)
                try:
                    return job(Workspace(order, size, deadline, grow=False, sift=False))
                except _Crowded:
                    pass
        return job(Workspace(tried[0], size, deadline, grow=True, sift=True))

    return engine.run_safely(count, attempts)
