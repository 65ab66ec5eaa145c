"""What goes wrong, as an exception or as a message, and the few helpers that word it."""

import errno
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from inspect import currentframe
from typing import NamedTuple

_CONTEXT = 40  # characters shown on each side of a fault
_MAX_PLACES = 200  # characters for the other places of a cause, so that the message can still be read


class Message(NamedTuple):
    """Something to tell the user. It stays a value until ``str`` turns it into text, which happens last.

    The ``cause`` is a template for `str.format`, and the ``particulars`` fill it in. So two messages are
    about the same kind of thing exactly if their causes are equal, whatever names and numbers they mention.
    A cause without particulars is taken literally, and only such a cause may itself contain users' text.
    """

    cause: str
    particulars: Mapping[str, object] | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None
    target: str | None = None
    subject: str = ""  # what stands for this message in a list, if neither its target nor its line should
    excerpt: str = ""  # further lines, which show the faulty text
    others: tuple["Message", ...] = ()  # the later messages of this cause, which `grouped` has folded in

    def without_place(self) -> str:
        """Return the cause with its particulars filled in."""
        return self.cause.format_map(self.particulars) if self.particulars else self.cause

    def __str__(self) -> str:
        place = describe_place(self.file, self.line, self.column, self.target)
        text = f"{place}: {self.without_place()}" if place else self.without_place()
        if self.others:
            names = (each.subject or each.target or describe_place(None, each.line) for each in self.others)
            places = shorten(", ".join(filter(None, dict.fromkeys(names))), _MAX_PLACES)
            text += f" ({len(self.others) + 1:,} in all{places and '; also '}{places})"
        return text + self.excerpt


def grouped(messages: Iterable[Message]) -> list[Message]:
    """Keep the first message of each cause in each file, and fold the later ones into it."""
    groups: dict[tuple[str | None, str], list[Message]] = {}
    for message in messages:
        groups.setdefault((message.file, message.cause), []).append(message)
    return [first._replace(others=tuple(others)) for first, *others in groups.values()]


def warn_caller(messages: Iterable[Message | str]) -> None:
    """Give warnings in Python's way, as from the line that has called into this package."""
    frame, level = currentframe(), 1
    while frame and str(frame.f_globals.get("__package__")).partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(str(message), stacklevel=level)


class BddcanalError(Exception):
    """The base class of `ParseError` and `LimitError`.

    It is also raised itself, for example when an optional package is missing, when a worker process dies, or
    when a pickle comes from a newer version of bddcanal.
    """

    _message: Message | None = None  # if the error was made from one

    def _as_message(self) -> Message:
        return self._message or Message(str(self))


class LimitError(BddcanalError):
    """The error for a computation that would pass a limit on size or time.

    It is a `BddcanalError`. The message names the limit, and says how to raise it if `limits` can do so.
    docs/scale.md lists all limits.
    """


class ParseError(BddcanalError, ValueError):
    """The error for a rule or a file that cannot be read.

    It is both a `BddcanalError` and a ValueError. Each argument is kept as an attribute of the same name, and
    those that give the place are ``None`` where they do not apply.

    Args:
        cause: What is wrong, without the place.
        file: The name of the file.
        line: The line, counted from 1.
        column: The column, counted from 1.
        target: The node whose rule has the fault.
    """

    def __init__(
        self,
        cause: str,
        *,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        target: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column
        self.target = target
        self._excerpt = ""

    def _as_message(self) -> Message:
        return Message(
            self.cause, None, self.file, self.line, self.column, self.target, excerpt=self._excerpt
        )

    def __str__(self) -> str:
        return str(self._as_message())


@contextmanager
def public_errors() -> Iterator[None]:
    """Turn our private kinds of ParseError and ValueError into those two, whose names users know."""
    try:
        yield
    except ParseError as error:
        error.__class__ = ParseError
        raise
    except ValueError as error:
        if type(error).__module__.startswith("bddcanal."):
            raise ValueError(*error.args) from None
        raise


def as_message(error: Exception) -> Message:
    """Return what an error says, with as much of its cause, place and particulars as it knows."""
    if isinstance(error, BddcanalError):
        return error._as_message()
    if isinstance(error, OSError) and error.filename:
        file = str(error.filename)
        # Windows calls a name with a wildcard invalid.
        is_pattern = error.errno in (errno.ENOENT, errno.EINVAL) and ("*" in file or "?" in file)
        return Message("no file matches this pattern" if is_pattern else str(error.strerror), file=file)
    return Message(str(error))


def as_limit_error(message: Message) -> LimitError:
    """Return an error that has the message's text, and from which `as_message` gets the message back."""
    error = LimitError(str(message))
    error._message = message
    return error


def describe_place(
    file: str | None, line: int | None = None, column: int | None = None, target: str | None = None
) -> str:
    """Name a place as every message does: ``model.bnet, line 3, column 7, target Zor``."""
    parts = [file, line and f"line {line}", column and f"column {column}", target and f"target {target}"]
    return ", ".join(part for part in parts if part)


def shorten(text: str, length: int = 60) -> str:
    """Cut users' text to a length that fits in a message."""
    return text if len(text) <= length else text[: length - 3] + "..."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def and_more(count: int, conjunction: str = "and", *, noun: str = "") -> str:
    """Stand in for the items that a list leaves out: ``and 3 more``, or ``and 3 more layers``."""
    return f"{conjunction} {counted(count, f'more {noun}')}" if noun else f"{conjunction} {count:,} more"


def listed(items: Sequence[str], most: int | None, conjunction: str | None = None) -> str:
    """Join the first ``most`` items, by commas or by a conjunction such as "or", and count the others."""
    shown = items[:most]
    text = (f" {conjunction} " if conjunction else ", ").join(shown)
    left_out = len(items) - len(shown)
    return f"{text} {and_more(left_out, conjunction or 'and')}" if left_out else text


def printable(text: str) -> str:
    """Escape what a terminal would act on."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def with_excerpt(error: ParseError, line: str) -> ParseError:
    """Have an error show the text of its line, with a mark under its column."""
    column = error.column or 1
    start, end = max(column - 1 - _CONTEXT, 0), column + _CONTEXT
    before = ("..." if start else "") + line[start : column - 1]
    after = line[column - 1 : end] + ("..." if end < len(line) else "")
    shown = "".join(c if c.isprintable() else " " for c in before + after)
    error._excerpt = f"\n    {shown}\n    {' ' * len(before)}^"
    return error
