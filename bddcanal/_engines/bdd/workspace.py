"""One manager for one job, with the limits enforced.

No manager outlives its job. That is why threads share nothing, and memory stays flat. The *room* of a
manager is the number of live nodes that it may hold at once.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from typing import TypeVar

from ..._diagram.diagram import Shape
from ..._diagram.graph import Graph
from ..._limits import Deadline, active_limits, check_variables, too_many_nodes
from ..threads import run_in_thread
from .backend import engine_for_work
from .manager import Handle, Operator, TooLarge

T = TypeVar("T")

_WORKING_ROOM = 6  # per node of the limit: a job holds operands and partial results too
# If sifting leaves over three quarters of so many nodes, it is unlikely to gain more at the next doubling.
_LARGE, _LITTLE_GAIN = 20_000, 0.75
# Nodes made per node of the room. On a circuit that compares four words, good orders had 8 to 13, and bad
# ones 1 to 7.
_SLOW_GROWTH = 7
_SIFT_EFFORT = 60  # nodes times variables, per node of the limit: a few seconds at the default


class Crowded(Exception):
    """The job needs more room or more work than it has, or its result is too large."""


class Workspace:
    """A manager whose variables are numbered, and start in the given order.

    The job's input has about ``size`` nodes, for which there is room beyond ``room``. When the room runs out,
    `make_room` decides whether the job goes on. Evaluating gates also ends once
    it has cost ``most_work``.
    """

    def __init__(
        self,
        order: Sequence[int],
        size: int,
        room: int,
        deadline: Deadline,
        *,
        most_work: float = inf,
        sifting: bool = False,
    ) -> None:
        self.manager = engine_for_work().new_manager(order, size, deadline)
        self.order, self.most_work = order, most_work
        self._sifting = sifting
        self._set_room(room + 4 * size)

    def apply(self, operator: Operator, first: Handle, second: Handle) -> Handle:
        # Not a lambda: a traceback would keep its closure, and so the nodes, even in a cleared frame.
        return self._with_room(partial(self.manager.apply, operator, first, second, None))

    def load(self, graph: Graph, variables: Sequence[int]) -> Handle:
        """Rebuild a graph here, with the given variable for each of its levels."""
        return self._with_room(lambda: self.manager.load(graph, list(map(self.manager.variable, variables))))

    def _with_room(self, operation: Callable[[], Handle]) -> Handle:
        self.manager.operations += 1
        while True:
            result = operation()
            self.manager.check()
            if result is not None:
                return result
            self.make_room()

    def _set_room(self, nodes: int) -> None:
        self.room = min(nodes, most_room())
        self.manager.set_room(self.room)

    def make_room(self) -> None:
        """Double the room, so that a stopped operation can be tried again; or else end the job.

        A bad order fills the room with nearly every node that it makes. A job that has made far more is only
        growing slowly, and goes on rather than start again. If the workspace may sift, any job goes on.
        """
        grows_slowly = self.manager.work >= _SLOW_GROWTH * self.room * self.manager.work_per_node
        if self.room >= most_room() or not (self._sifting or grows_slowly):
            raise Crowded
        before = self.manager.live_nodes() if self._sifting else 0
        self._set_room(2 * self.room)
        if self._sifting:
            self.sift()
            if before > _LARGE and self.manager.live_nodes() > _LITTLE_GAIN * before:
                self._set_room(most_room())

    def sift(self) -> None:
        """Improve the order, if that is affordable."""
        self.manager.sift(_SIFT_EFFORT * active_limits().nodes)
        self.manager.check()
        self._set_room(self.room)

    def present_order(self) -> tuple[int, ...]:
        """List the variables from the top, as sifting has left them."""
        return tuple(self.manager.order() if self._sifting else self.order)

    def export(self, root: Handle) -> Shape:
        """Return the graph of a function, and the variable at each of its levels."""
        for attempt in range(2 if self._sifting else 1):
            if attempt:
                self.sift()
            with suppress(TooLarge):
                graph, levels = self.manager.export(root)
                return graph, tuple(map(self.manager.order().__getitem__, levels))
        raise Crowded


def in_order(order: Sequence[int], size: int, job: Callable[[Workspace], T]) -> T:
    """Run a job, whose input has about ``size`` nodes, in one fixed order."""
    return run_job(len(order), lambda deadline: job(Workspace(order, size, most_room(), deadline)))


def most_room() -> int:
    return _WORKING_ROOM * active_limits().nodes


def run_job(levels: int, work: Callable[[Deadline], T]) -> T:
    """Run work on diagrams of so many levels in a thread, and report a lack of room as a LimitError."""
    check_variables(levels)
    engine_for_work()
    with suppress(Crowded):
        return run_in_thread(work, levels=levels)
    raise too_many_nodes()
