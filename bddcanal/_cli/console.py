"""The standard streams and the workers: what every subcommand needs beside its report."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from .._errors import printable


class UsageError(Exception):
    """The call is wrong in a way that the argument parser cannot see."""


@contextmanager
def checking_arguments() -> Iterator[None]:
    """Report a ValueError as a wrong call: in the block, the library gets nothing but the arguments."""
    try:
        yield
    except ValueError as error:
        raise UsageError(error) from None


def show(text: str) -> None:
    """Write results. If the reader has seen enough, as with ``| head``, the rest of the job still happens."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say(kind: str, message: str) -> None:
    """Write a message, without any control characters that users' text may have brought."""
    text = "\n".join(map(printable, message.split("\n")))
    print(f"bddcanal: {kind}: {text}", file=sys.stderr)


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[float, int], None]]:
    """Yield a callback that moves a bar, which shows only on a terminal."""
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    with tqdm(desc=description, total=1, disable=None, leave=False, bar_format=layout, miniters=0) as bar:

        def advance(done: float, total: int) -> None:
            bar.n = done / total
            bar.update(0)

        yield advance


@contextmanager
def workers(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # On Ctrl-C the workers just end, and only this process speaks.
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_DFL))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
