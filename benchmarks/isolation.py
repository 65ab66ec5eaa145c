"""Run one measurement in a process of its own, so that no cache or heap carries over."""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple


class Run(NamedTuple):
    seconds: float
    peak_mb: float
    added_mb: float  # by the timed part
    answer: Any


def measure(prepare: Callable[..., Callable[[], Any]], *arguments: Any, repeat: int = 1) -> Run:
    """Time the function that ``prepare`` returns. Imports and inputs belong in ``prepare``."""
    runs = []
    for _ in range(repeat):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            runs.append(pool.submit(_run, prepare, arguments).result())
    return min(runs, key=lambda run: run.seconds)


def peak_mb() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would start from the peak of the parent
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)


def _run(prepare: Callable[..., Callable[[], Any]], arguments: tuple[Any, ...]) -> Run:
    work = prepare(*arguments)
    before, start = peak_mb(), perf_counter()
    answer = work()
    return Run(perf_counter() - start, peak_mb(), peak_mb() - before, answer)
