"""The standard streams and the workers: what every subcommand needs beside its report."""

import errno
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, TextIO

from .._errors import BddcanalError, Message, as_message, printable
from .._files.saving import write_whole
from .progress import ProgressBar, bar_cleared

if TYPE_CHECKING:
    from concurrent.futures import Executor

_DEFAULT_WIDTH = 120
_MIN_WIDTH = 40
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
_MAX_WINDOWS_JOBS = 61  # one process cannot wait for more there


class UsageError(Exception):
    """The call is wrong in a way that the argument parser cannot see."""


@contextmanager
def checking_arguments() -> Iterator[None]:
    """Report a ValueError as a wrong call: in the block, the library gets nothing but the arguments."""
    try:
        yield
    except ValueError as error:
        raise UsageError(error) from None


def show(text: str) -> bool:
    """Write results, and tell whether anyone still reads them."""
    return _write(sys.stdout, text)


def say(kind: str, *messages: Message | str) -> None:
    """Write messages of one kind, without any control characters that users' text may have brought."""
    for message in messages:
        text = "\n".join(map(printable, str(message).split("\n")))
        _write(sys.stderr, f"bddcanal: {kind}: {text}\n")


def write_outputs(*outputs: tuple[str | None, Callable[[str], object]]) -> bool:
    """Call each writer with its path, if the user has given one. Tell whether any of them failed.

    A failure is reported at once, and the later outputs are still written.
    """
    failed = False
    for path, write in outputs:
        try:
            if path:
                write(path)
        except (BddcanalError, OSError, ValueError) as error:
            say("error", as_message(error))
            failed = True
    return failed


def save(text: str, path: str) -> None:
    """Write results to a file, encoded as they are for a pipe."""
    write_whole(path, text.encode(errors="backslashreplace"))


def show_or_save(text: str, output: str | None) -> bool:
    """Write results to the file, or without one to standard output. Tell whether that failed."""
    if not output:
        show(text)
    return write_outputs((output, lambda path: save(text, path)))


def _write(stream: TextIO | None, text: str) -> bool:
    """If the reader has seen enough, as with ``| head``, the rest of the job still happens."""
    if stream is None:  # closed before the start
        return False
    try:
        with bar_cleared(stream):
            stream.write(text)
            stream.flush()
    except OSError as error:
        if error.errno not in _CLOSED_PIPE:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return False
    return True


def terminal_width() -> int:
    """Return the columns to fill. In a pipe such as ``| less``, standard error still knows the terminal."""
    columns = os.environ.get("COLUMNS", "")
    width = int(columns) if columns.isdecimal() else 0
    for descriptor in (1, 2):
        with suppress(OSError):
            width = width or os.get_terminal_size(descriptor).columns
    return max(width or _DEFAULT_WIDTH, _MIN_WIDTH)


@contextmanager
def progress_bar(description: str) -> Iterator[ProgressBar]:
    """Yield a callback that moves a bar, which shows only on a terminal, and only if the work takes long."""
    bar = ProgressBar(description, terminal_width())
    if sys.stderr is not None and sys.stderr.isatty():
        bar.start()
    try:
        yield bar
    finally:
        bar.close()


@contextmanager
def workers(jobs: int) -> Iterator["Executor | None"]:
    if jobs == 1:
        yield None
        return
    from .pool import process_pool

    if sys.platform == "win32" and jobs > _MAX_WINDOWS_JOBS:
        jobs = _MAX_WINDOWS_JOBS
        say("note", f"Windows allows at most {jobs} jobs, so that many are used")
    with process_pool(jobs) as pool:
        yield pool
