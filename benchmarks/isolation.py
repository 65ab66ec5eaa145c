"""Run one measurement in a process of its own, so that no cache or heap carries over."""

import gc
import sys
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import process_time
from typing import Any, NamedTuple


class Run(NamedTuple):
    seconds: float
    peak_mb: float
    added_mb: float  # by the timed part
    answer: Any


def measure(
    prepare: Callable[..., Callable[[], Any]],
    *arguments: Any,
    repeat: int = 1,
    answer: Callable[[Any], Any] | None = None,
) -> Run:
    """Time the function that ``prepare`` returns, in processor seconds.

    Imports and inputs belong in ``prepare``. ``answer`` condenses the result, off the clock.
    """
    runs = []
    for _ in range(repeat):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            runs.append(pool.submit(_run, prepare, arguments, answer).result())
    return min(runs, key=lambda run: run.seconds)


def time_each(items: Iterable[Any], work: Callable[[Any], Any]) -> list[tuple[float, Any]]:
    """Return the processor seconds and the result of some work on each item."""
    timings = []
    for item in items:
        start = process_time()
        result = work(item)
        timings.append((process_time() - start, result))
    return timings


def peak_mb() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would start from the peak of the parent
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)


def _run(
    prepare: Callable[..., Callable[[], Any]], arguments: tuple[Any, ...], answer: Callable[[Any], Any] | None
) -> Run:
    warnings.simplefilter("ignore", UserWarning)  # of slips in the models
    work = prepare(*arguments)
    gc.collect()  # or the timed part would pay for sweeping what the imports made
    before, start = peak_mb(), process_time()
    result = work()
    seconds, peak = process_time() - start, peak_mb()
    return Run(seconds, peak, peak - before, answer(result) if answer else result)
