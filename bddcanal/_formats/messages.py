"""Say each thing once: messages of one cause in one file make one line, with a count."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from .._errors import describe_place, shorten

# What may differ between messages of one cause: quoted text, numbers, and the state that is an example.
_PARTICULARS = r"""(?<!\w)(['"]).*?\1(?!\w)|\d[\d.,]*| where .*"""
_MAX_LISTED = 200  # characters for the other places, so that the line can still be read


class Message(NamedTuple):
    cause: str
    line: int | None = None
    target: str | None = None
    kind: str = ""  # what it shares with its like, where the cause has names without quotes
    subject: str = ""  # what stands for it in a list, if neither its target nor its line should

    def text(self, file: str | None) -> str:
        place = describe_place(file, self.line, None, self.target)
        return f"{place}: {self.cause}" if place else self.cause


def grouped(file: str | None, messages: Iterable[Message]) -> list[str]:
    """Return the first message of each cause in full, with the number and the places of the others."""
    groups: dict[str, list[Message]] = {}
    for message in messages:
        groups.setdefault(message.kind or re.sub(_PARTICULARS, "", message.cause), []).append(message)
    return [first.text(file) + _likewise(others) for first, *others in groups.values()]


def _likewise(others: list[Message]) -> str:
    if not others:
        return ""
    places = (each.subject or each.target or describe_place(None, each.line) for each in others)
    listed = shorten(", ".join(filter(None, dict.fromkeys(places))), _MAX_LISTED)
    return f" ({len(others) + 1:,} in all{listed and '; also '}{listed})"
