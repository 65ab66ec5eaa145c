"""The option --fix, which several subcommands share."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Container, Sequence
from functools import partial

from .._checks import as_bit
from .._errors import printable
from .._knockouts import Knockout, settings_text
from .._model import Model, fix_nodes, nodes_of
from .._reports.text.knockout import knockout_notes
from .._studies.knockouts import Settings
from .console import UsageError, checking_arguments, say

# Nodes in a note: nearly always all of one model's, and a few for each model of a folder.
_MAX_LISTED = 1000
_MAX_LISTED_OF_MANY = 10


def add_fix(command: ArgumentParser) -> None:
    command.add_argument(
        "--fix",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=0",
        help="hold a node at 0 (a knockout), 1 or a higher level; for several, repeat it or write A=1,B=0",
    )


def _setting(text: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in text.rpartition("="))
    if not (name and value):
        raise ArgumentTypeError(f"expected NAME=0 or NAME=1, not {text!r}")
    return name, value


def fixed_values(options: Namespace) -> Settings:
    return partial(_values, options)


def _values(options: Namespace, nodes: Container[str]) -> dict[str, int]:
    values: dict[str, int] = {}
    for name, text in [each for given, last in options.fix for each in _split(given, last, nodes)]:
        level = int(text) if text.isdecimal() else as_bit(text)
        if level is None:
            raise UsageError(f"--fix takes NAME=0 or NAME=1, not {f'{name}={text}'!r}")
        if level > 1 and not options.multistate:
            raise UsageError(f"--fix {name}={text}: a level above 1 needs --multistate")
        if values.setdefault(name, level) != level:
            raise UsageError(f"--fix gives {name} two values")
    return values


def _split(name: str, text: str, nodes: Container[str]) -> list[tuple[str, str]]:
    """Take ``A=1,B=0`` apart, unless a node is called ``A=1,B``. The comma in ``PI(4,5)P2`` stays."""
    words = [name] if name in nodes else re.split(r"\s*=\s*(\w+)\s*,\s*", name)
    return list(zip(words[::2], [*words[1::2], text], strict=True))


def apply_fix(path: str, model: Model, options: Namespace) -> tuple[Model, dict[str, int]]:
    """Return the model as --fix has it, and the fixed values. Say what has changed."""
    if not options.fix:
        return model, {}
    with checking_arguments():
        mutant, knockout = fix_nodes(model, fixed_values(options)(nodes_of(model)), where=path)
    say_knockouts([(path, knockout)])
    return mutant, knockout.fixed


def fixed_comment(fixed: dict[str, int]) -> str:
    """Return the last line of a .bnet file that comes from a mutant."""
    return f"# fixed: {printable(settings_text(fixed))}\n" if fixed else ""


def say_knockouts(knockouts: Sequence[tuple[str, Knockout]]) -> None:
    for name, knockout in knockouts:
        say(
            "note",
            *knockout_notes(name, knockout, _MAX_LISTED_OF_MANY if len(knockouts) > 1 else _MAX_LISTED),
        )
        say("warning", *(f"{name}: {warning}" for warning in knockout.warnings))
