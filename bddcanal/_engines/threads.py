"""Run an engine's work where it has stack enough, loses no interrupt, and leaves no node behind."""

import _thread
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from typing import TypeVar

from .._errors import BddcanalError
from .._limits import Deadline

T = TypeVar("T")

_STACK_PER_LEVEL = 1024
_SHALLOW = 200  # levels that any thread's stack can take
_MAIN_LEVELS = 800 if os.name == "nt" else 6000  # and the main thread's, of 1 MB or 8 MB
_deep_job = _thread.allocate_lock()


def _renew_lock() -> None:
    global _deep_job
    _deep_job = _thread.allocate_lock()


if hasattr(os, "register_at_fork"):  # the thread that holds the lock does not come along into a child
    os.register_at_fork(after_in_child=_renew_lock)


def run_in_thread(work: Callable[[Deadline], T], *, levels: int = 0) -> T:
    """Run ``work``, which recurses once per level, and must check its deadline.

    Python drops a KeyboardInterrupt that strikes in a destructor, and dd.autoref runs one for every node.
    dd.cudd prints an error if one strikes while a manager is being made. But signals are handled by the main
    thread alone, so the work is safe in any other, and an interrupt reaches it through its deadline.
    """
    if levels <= _SHALLOW:
        return _in_thread(work, levels)
    with _deep_job:  # both settings are global
        frames = sys.getrecursionlimit()
        stack = _thread.stack_size((8 + levels * _STACK_PER_LEVEL // 2**20) * 2**20)
        try:
            sys.setrecursionlimit(frames + 2 * levels)
            return _in_thread(work, levels)
        finally:
            _thread.stack_size(stack)
            sys.setrecursionlimit(frames)


def _run(work: Callable[[Deadline], T], deadline: Deadline) -> T:
    try:
        return work(deadline)
    except BaseException as error:
        # Its frames hold nodes. Left to the cycle collector, their manager could go first, and dd complains.
        link: BaseException | None = error
        while link is not None:
            trace = link.__traceback__
            while trace is not None:  # the traceback module may be gone, if Python is exiting
                with suppress(RuntimeError):  # this frame still runs
                    trace.tb_frame.clear()
                trace = trace.tb_next
            link = link.__context__
        raise


def _in_thread(work: Callable[[Deadline], T], levels: int) -> T:
    """Use a bare thread: a threading.Thread has a destructor of its own, which would run in this one."""
    results: list[T] = []
    errors: list[BaseException] = []
    deadline = Deadline()
    running = _thread.allocate_lock()

    def run() -> None:
        try:
            deadline.restart()
            results.append(_run(work, deadline))
        except BaseException as error:
            errors.append(error)
        finally:
            running.release()

    running.acquire()
    try:
        if not _start(partial(copy_context().run, run)):
            if levels > _MAIN_LEVELS:
                cause = f"a diagram of {levels:,} variables needs its own thread, and none can be started"
                errors.append(BddcanalError(cause))
                running.release()
            else:
                run()
        while not running.acquire(timeout=0.1):  # on Windows, a wait without a timeout ignores Ctrl-C
            pass
    except BaseException:
        deadline.cancel()
        if not results and not errors:
            running.acquire(timeout=10)
        raise
    if errors:
        raise errors.pop()
    return results.pop()


def _start(job: Callable[[], None]) -> bool:
    """Tell whether a thread now runs the job. One that is started while Python exits would never run."""
    if sys.is_finalizing():
        return False
    # Whichever thread imports this first passes for the main one, and python-sat would handle Ctrl-C in it.
    import threading  # noqa: F401

    try:
        _thread.start_new_thread(job, ())
    except RuntimeError:  # the system allows no more, or has no memory for the stack
        return False
    return True
