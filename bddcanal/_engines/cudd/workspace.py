"""One dd manager for one job, with the limits enforced, and the search for an order in which it fits.

No manager outlives its job. That is why a hard rule cannot affect the next, threads share nothing, and
memory stays flat.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import TypeVar

from ..._diagram.graph import Graph
from ..._limits import Deadline, active_limits, check_variables, too_many_nodes
from ..threads import run_sheltered
from .backend import Ref, engine_for_work
from .drivers import is_out_of_room, new_driver
from .transfer import TooLarge

T = TypeVar("T")

# Room is counted in nodes, beyond what the job's input needs.
_TRIALS = ((20_000, None), (200_000, 3), (1_500_000, 1))  # a room, and how many of the orders get it
ALL_TRIALS = len(_TRIALS) + 1  # the last is to sift
_SIFTING_ROOM = 4000  # sifting starts early, while it is cheap
_WORKING_ROOM = 6  # per node of the limit: a job holds operands and partial results too
_LARGE, _LITTLE_GAIN = 20_000, 0.75  # nodes, and the share of them that sifting leaves
_SIFT_EFFORT = 60  # per node of the limit


class _Crowded(Exception):
    """The job needs more room than it has, or its result is too large, after so many operations."""

    def __init__(self, operations: int) -> None:
        self.operations = operations


class Workspace:
    """A manager whose variables are numbered, and start in the given order.

    When the room runs out, the job ends, unless ``sifting`` lets the workspace reorder and take more.
    """

    def __init__(
        self, order: Sequence[int], size: int, room: int, deadline: Deadline, *, sifting: bool = False
    ) -> None:
        self._driver = new_driver(map(str, order), size, deadline)
        self.manager = manager = self._driver.manager
        self.order = order
        self.variables = [manager.var(str(variable)) for variable in range(len(order))]
        self.constants = manager.false, manager.true
        self._sifting, self._operations = sifting, 0
        self._room = min(room + 4 * size, _most_room())
        self._driver.set_room(self._room)

    def apply(self, operation: Callable[..., Ref], *operands: object) -> Ref:
        """Carry out one operation of dd."""
        self._operations += 1
        while True:
            try:
                result = operation(*operands)
            except (ValueError, RuntimeError) as error:
                if not is_out_of_room(error):
                    raise
            else:
                self._driver.check()
                return result
            self._driver.check()
            if not self._sifting or self._room >= _most_room():
                raise _Crowded(self._operations)
            self._grow()

    def _grow(self) -> None:
        """Double the room and sift. Where that gains little on large diagrams, take all the room at once."""
        before = len(self.manager)
        self._room = min(2 * self._room, _most_room())
        self.sift()
        if before > _LARGE and len(self.manager) > _LITTLE_GAIN * before:
            self._room = _most_room()
            self._driver.set_room(self._room)

    def sift(self) -> None:
        """Improve the order, if that is affordable."""
        self._driver.set_room(self._room)
        self._driver.sift(_SIFT_EFFORT * active_limits().nodes)
        self._driver.check()
        self._driver.set_room(self._room)

    def ite(self, condition: Ref, then: Ref, otherwise: Ref) -> Ref:
        return self.apply(self.manager.ite, condition, then, otherwise)

    def xor(self, left: Ref, right: Ref) -> Ref:
        return self.apply(self.manager.apply, "xor", left, right)

    def load(self, graph: Graph, variables: Iterable[int]) -> Ref:
        """Rebuild a graph here, with the given variable for each of its levels."""
        return self.apply(self._driver.transfer.load, graph, [self.variables[v] for v in variables])

    def export(self, root: Ref) -> tuple[Graph, tuple[int, ...]]:
        """Return the graph of a node, and the variable at each of its levels."""
        for attempt in range(2 if self._sifting else 1):
            if attempt:
                self.sift()
            with suppress(TooLarge):
                graph, levels = self._driver.transfer.export(root)
                return graph, tuple(map(int, map(self.manager.var_at_level, levels)))
        raise _Crowded(self._operations)


def in_order(order: Sequence[int], size: int, job: Callable[[Workspace], T]) -> T:
    """Run a job, whose input has about ``size`` nodes, in one fixed order."""
    return _run(len(order), lambda deadline: job(Workspace(order, size, _most_room(), deadline)))


def in_good_order(
    count: int,
    orders: Iterable[Sequence[int]],
    size: int,
    job: Callable[[Workspace], T],
    trials: int = ALL_TRIALS,
) -> T:
    """Run a job in the first of the orders in which it stays small. Failing that, sift the most promising.

    With fewer ``trials``, give up after so many ever larger rooms.
    """

    def attempts(deadline: Deadline) -> T:
        progress: dict[tuple[int, ...], int] = {}
        candidates: Iterable[tuple[int, ...]] = map(tuple, orders)
        for room, contenders in _TRIALS[:trials]:
            tried = set()
            for order in islice(candidates, contenders):
                if order not in tried:
                    tried.add(order)
                    try:
                        return job(Workspace(order, size, room, deadline))
                    except _Crowded as crowded:
                        progress[order] = crowded.operations
            ranked = sorted(progress, key=progress.__getitem__, reverse=True)
            candidates = ranked
        if trials < ALL_TRIALS:
            raise _Crowded(0)
        return job(Workspace(ranked[0], size, _SIFTING_ROOM, deadline, sifting=True))

    return _run(count, attempts)


def _most_room() -> int:
    return _WORKING_ROOM * active_limits().nodes


def _run(levels: int, work: Callable[[Deadline], T]) -> T:
    check_variables(levels)
    engine_for_work()
    with suppress(_Crowded):
        return run_sheltered(work, levels=levels)
    raise too_many_nodes()
