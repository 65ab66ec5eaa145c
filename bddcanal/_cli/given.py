"""Which options a call gives, and what to say of those that it repeats or that change nothing.

``options.given`` has a list for each option of the call, under its first spelling: the values that followed
it, each time that it was given. So an option that is given with its default value is there too.
"""

from argparse import Action, ArgumentParser, Namespace
from typing import Any

from .console import say


def record_options(command: ArgumentParser) -> None:
    """Replace argparse's usual actions, before any option is added, by ones that fill ``options.given``."""
    command.set_defaults(given={}, single=())
    for name, action in {None: _Single, "append": _Several, "extend": _Several, "store_true": _Flag}.items():
        command.register("action", name, action)


def _record(action: Action, options: Namespace, value: object) -> None:
    for name in action.option_strings[:1]:
        options.given = {**options.given, name: [*options.given.get(name, ()), value]}


class _Single(Action):
    def __call__(self, parser: ArgumentParser, options: Namespace, value: Any, _: str | None = None) -> None:
        _record(self, options, value)
        options.single += tuple(self.option_strings[:1])
        setattr(options, self.dest, value)


class _Several(Action):
    def __call__(self, parser: ArgumentParser, options: Namespace, value: Any, _: str | None = None) -> None:
        _record(self, options, value)
        earlier = getattr(options, self.dest) or []
        setattr(options, self.dest, [*earlier, *(value if self.nargs else [value])])


class _Flag(Action):
    def __init__(self, option_strings: list[str], dest: str, help: str) -> None:
        super().__init__(option_strings, dest, nargs=0, default=False, help=help)

    def __call__(self, parser: ArgumentParser, options: Namespace, value: Any, _: str | None = None) -> None:
        _record(self, options, True)
        setattr(options, self.dest, True)


def warn_of_repeats(options: Namespace) -> None:
    """Say which value counts, of each option that takes one and was given several."""
    for name in dict.fromkeys(options.single):
        *earlier, last = options.given[name]
        if any(value != last for value in earlier):
            warn_last_counts(name, last)


def warn_last_counts(name: str, value: object) -> None:
    text = " ".join(map(str, value)) if isinstance(value, list) else value
    say("warning", f"{name} is given more than once, and only the last counts: {name} {text}")


def note_no_effect(options: Namespace, names: str, cause: str) -> None:
    """Say so if the call gives any of these options, which are separated by spaces."""
    if idle := [name for name in names.split() if name in options.given]:
        *others, last = idle
        subject = f"{', '.join(others)} and {last} have" if others else f"{last} has"
        say("note", f"{subject} no effect, since {cause}")
