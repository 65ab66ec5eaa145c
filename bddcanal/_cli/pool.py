"""The processes of --jobs. They never see Ctrl-C: the command ends them, and it alone speaks."""

import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, nullcontext
from multiprocessing import active_children, get_context
from threading import current_thread, main_thread
from typing import Any, TypeVar

R = TypeVar("R")


@contextmanager
def process_pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    with _interrupt_delayed():
        pool = _Pool(jobs)
    try:
        yield pool
    finally:
        with _interrupt_delayed():
            pool.close()


class _Pool(ProcessPoolExecutor):
    def __init__(self, jobs: int) -> None:
        super().__init__(jobs, get_context("spawn"))
        self._jobs = jobs
        self._unfinished: set[Future[Any]] = set()

    def submit(self, work: Callable[..., R], /, *arguments: Any, **keywords: Any) -> Future[R]:
        """Hand out a task, which may start a worker. One that is left half started prints a traceback."""
        may_start = len(active_children()) < self._jobs
        with _interrupt_delayed(), _children_deaf() if may_start else nullcontext():
            future = super().submit(work, *arguments, **keywords)
            # Python 3.11 prints a traceback if it finds a cancelled task when the workers are ended.
            future.cancel = lambda: False  # type: ignore[method-assign]
            self._unfinished.add(future)
            future.add_done_callback(self._unfinished.discard)
        return future

    def close(self) -> None:
        if self._unfinished:
            for child in active_children():
                child.terminate()
        self.shutdown()


@contextmanager
def _interrupt_delayed() -> Iterator[None]:
    """Let a Ctrl-C take effect only at the end of the block."""
    if current_thread() is not main_thread():  # which alone is interrupted
        yield
        return
    caught: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if caught:
            signal.raise_signal(signal.SIGINT)


@contextmanager
def _children_deaf() -> Iterator[None]:
    """Have the processes that start in the block inherit that Ctrl-C is shut out.

    They could shut it out themselves only after Python has started, and has imported the package.
    """
    if sys.platform == "win32":
        from ctypes import windll

        windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            windll.kernel32.SetConsoleCtrlHandler(None, False)
    else:
        usual = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, usual)
