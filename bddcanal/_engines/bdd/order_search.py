"""Find a variable order in which a job fits, by trying several with ever more room."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TypeAlias, TypeVar

from ..turn import Turn, TurnOver
from .workspace import Crowded, Workspace, most_room, run_job

T = TypeVar("T")
_Order: TypeAlias = tuple[int, ...]

# The first room holds nearly every published rule, and a bad order passes it within milliseconds.
_FIRST_ROOM = 20_000
_SIFTING_ROOM = 4000  # sifting starts early, while it is cheap


class OrderSearch:
    """The orders are tried in rounds. Each round has twice the room of the one before, and the third of the
    orders in which the job got least far drops out. When the room is at its limit, we sift the best one.
    """

    def __init__(self, orders: Iterable[Sequence[int]]) -> None:
        self._waiting = _distinct(orders)  # for their attempt in this round
        self._progress: dict[_Order, int] = {}  # the operations that each has got through in this round
        self._sifting = False
        self.room = _FIRST_ROOM
        self.order: _Order | None = None  # whose attempt is under way, and in the end the one that served
        self.failures = 0
        self.work = 0  # of the latest attempt
        self.furthest = 0  # the most operations that an attempt has got through

    def run(self, size: int, job: Callable[[Workspace], T], turn: Turn) -> T:
        """Return the result of a job whose input has about ``size`` nodes.

        Raise TurnOver if a later turn may find it, and Crowded if none will.
        """
        while True:
            turn.spend(size)
            if self.order is None:
                self.order = next(self._waiting, None)
            if self.order is None:
                self.order = self._next_round()
            with suppress(Crowded):
                return self._attempt(self.order, size, job, turn)
            if turn.spent > turn.work:  # that was not the order's fault, so it starts the next turn
                raise TurnOver
            self.order = None
            self.failures += 1

    def _attempt(self, order: _Order, size: int, job: Callable[[Workspace], T], turn: Turn) -> T:
        space = Workspace(
            order,
            size,
            _SIFTING_ROOM if self._sifting else self.room,
            turn.deadline,
            most_work=turn.work - turn.spent,
            sifting=self._sifting,
        )
        try:
            result = job(space)
            self.order = space.present_order()
            return result
        finally:
            self._progress[order], self.work = space.manager.operations, space.manager.work
            self.furthest = max(self.furthest, space.manager.operations)
            turn.spent += self.work

    def _next_round(self) -> _Order:
        """Line up the orders that go on, and return the first."""
        if self._sifting:
            raise Crowded
        best, *others = sorted(self._progress, key=self._progress.__getitem__, reverse=True)
        self._sifting = self.room >= most_room()
        self._waiting = iter([] if self._sifting else others[: (2 * len(others) - 1) // 3])
        self._progress = {}
        self.room *= 2
        return best


def in_good_order(
    variables: int, orders: Iterable[Sequence[int]], size: int, job: Callable[[Workspace], T]
) -> T:
    """Run a job, whose input has about ``size`` nodes, in the first of the orders in which it stays small."""
    return run_job(variables, lambda deadline: OrderSearch(orders).run(size, job, Turn(deadline)))


def _distinct(orders: Iterable[Sequence[int]]) -> Iterator[_Order]:
    """Pass orders on as they are asked for, since the first nearly always serves."""
    seen = set()
    for order in map(tuple, orders):
        if order not in seen:
            seen.add(order)
            yield order
