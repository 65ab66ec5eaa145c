"""Run tasks here or on any concurrent.futures.Executor, with the same results in the same order."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from .._errors import BddcanalError
from .._limits import Limits, active_limits, limits

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

T = TypeVar("T")
R = TypeVar("R")

_IN_FLIGHT = 512  # enough to keep a cluster busy, without holding all tasks in memory


def run_tasks(
    work: Callable[[T], R], tasks: Iterable[T], executor: "Executor | None", unfinished: R | None = None
) -> Iterator[R]:
    """Yield ``work(task)`` for each task, in order. The caller's limits travel with the tasks.

    A finished result may wait behind a slower one. If ``unfinished`` is given, an interrupt does not lose
    those: each task that was handed out first yields its result, or ``unfinished`` if it has none.
    """
    if executor is None:
        yield from map(work, tasks)
        return
    pending: deque[Future[R]] = deque()

    def take() -> R:
        result = _guarded(pending[0].result)
        pending.popleft()
        return result

    try:
        for task in tasks:
            pending.append(_guarded(executor.submit, _run, work, task, active_limits()))
            while pending and (len(pending) >= _IN_FLIGHT or pending[0].done()):
                yield take()
        while pending:
            yield take()
    except KeyboardInterrupt:
        if unfinished is not None:
            for future in pending:
                is_there = future.done() and not future.cancelled() and future.exception() is None
                yield future.result() if is_there else unfinished
        raise
    finally:
        for future in pending:
            future.cancel()


def _run(work: Callable[[T], R], task: T, inherited: Limits) -> R:
    with limits(**inherited._asdict()):
        return work(task)


def _guarded(call: Callable[..., R], *arguments: object) -> R:
    try:
        return call(*arguments)
    except (BddcanalError, ValueError):
        raise  # the task's own error, as it would be raised without workers
    except Exception as error:  # each kind of executor reports a lost worker in its own way
        raise BddcanalError(
            f"a worker died or could not run its task ({type(error).__name__}: {error}); "
            "if it ran out of memory, use fewer workers or lower limits"
        ) from error
