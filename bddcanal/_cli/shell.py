"""What differs between shells. Those of Windows expand no wildcards, and cmd.exe knows no single quotes."""

import os
import re
import sys
from collections.abc import Iterable

from .._errors import counted, listed
from .console import UsageError, say


def expanded(words: Iterable[str]) -> list[str]:
    """Put the paths that match in the place of each pattern. One that matches nothing stays, to be reported.

    Only arguments that are paths come here, since a rule may hold a ``*`` too. Brackets are no wildcards.
    """
    return [path for word in words for path in _matches(word) or [word]]


def expanded_to_one(word: str) -> str:
    """Expand an argument that takes a single path."""
    paths = expanded([word])
    if len(paths) > 1:
        raise UsageError(f"give one file; {word} matches {counted(len(paths), 'file')}: {listed(paths, 3)}")
    return paths[0]


def is_path(word: str) -> bool:
    return word == "-" or os.path.exists(word) or bool(_matches(word))


def _matches(word: str) -> list[str]:
    if ("*" not in word and "?" not in word) or os.path.lexists(word):
        return []
    from glob import glob

    return sorted(glob(word.replace("[", "[[]"), recursive=True))


def quoted(word: str) -> str:
    """Write an argument so that the user can paste it into this system's shell."""
    if sys.platform != "win32":
        from shlex import quote

        return quote(word)
    return word if re.fullmatch(r"[\w.:/\\-]+", word) else '"' + word.replace('"', '""') + '"'


def explain_single_quotes(words: Iterable[str]) -> None:
    """After a failure, tell the user if the shell has passed single quotes on, and so split an argument."""
    if sys.platform == "win32" and any(word.startswith("'") for word in words):
        say("note", 'cmd.exe does not know single quotes; use double ones, as in bddcanal rule "a & ~b"')
