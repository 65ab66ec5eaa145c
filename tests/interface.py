"""List what users may rely on, a fact to a line. Run this to write interface.txt after adding to it."""

import argparse
import dataclasses
import inspect
import io
import json
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

import bddcanal
from bddcanal._cli import main
from bddcanal._cli.parser import make_parser

PINNED = Path(__file__).with_name("interface.txt")
EXAMPLES = Path(__file__).parent.parent / "examples"
OPERATORS = {"and", "or", "xor", "rand", "ror", "rxor", "invert", "call", "getitem", "iter", "len"}
CALLS = (
    "analyze models/lac_operon.txt",
    "analyze models/lac_operon.txt --path-length --measures all",
    "analyze models/lac_operon.txt --multistate",
    "analyze models/lac_operon.txt --per regulator --measures all",
    "analyze models/lac_operon.txt --per model --path-length --measures all",
    "analyze models/lac_operon.txt --per inputs",
    "rule a&b",
    "network models/lac_operon.txt",
    "network study",
    "count 2",
    "count 2 --weight 1",
    "count 1 --levels 3",
    "sample 2 2",
    "compare 2",
    "fit data/cycle.csv --time-series --ignore time",
)


def parameters(name, function):
    for i, parameter in enumerate(
        p for p in inspect.signature(function).parameters.values() if p.name != "self"
    ):
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else f"parameter {i + 1}"
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        if not parameter.name.startswith("_"):
            yield f"{name}: {place} {parameter.name}{default}"


def library():
    for name in bddcanal.__all__:
        value = getattr(bddcanal, name)
        yield f"{name}: {'class' if inspect.isclass(value) else 'function'}"
        if not inspect.isclass(value):
            yield from parameters(name, value)
            continue
        yield from (
            f"{name}: is a {base.__name__}"
            for base in value.__mro__[1:]
            if base.__name__ in ("BddcanalError", "ValueError", "Mapping")
        )
        if inspect.isfunction(value.__init__):
            yield from parameters(name, value.__init__)
        fields = (
            [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        )
        for member in sorted({*fields, *vars(value)}):
            if not member.startswith("_") or (member.startswith("__") and member.strip("_") in OPERATORS):
                yield f"{name}.{member}: member"
                if inspect.isroutine(method := getattr(value, member, None)) and member[0] != "_":
                    yield from parameters(f"{name}.{member}", method)


def options(parser):
    (commands,) = (action for action in parser._actions if isinstance(action, argparse._SubParsersAction))
    for name, command in commands.choices.items():
        for action in command._actions:
            for option in action.option_strings or [action.dest]:
                yield f"bddcanal {name}: {option}" + (" alone" if action.nargs == 0 else "")
                yield from (f"bddcanal {name}: {option} {choice}" for choice in action.choices or ())


def printed(call, format):
    out = io.StringIO()
    with chdir(EXAMPLES), redirect_stdout(out), redirect_stderr(io.StringIO()):
        main([*call.split(), "--format", format])
    return out.getvalue()


def columns(calls):
    for call in calls:
        names = printed(call, "csv").partition("\n")[0].split(",")
        yield from (f"{call}: column {i} {name}" for i, name in enumerate(names, 1))
        data = json.loads(printed(call, "json"))
        keys = list(data[0] if isinstance(data, list) else data)
        if keys == names:
            yield f"{call}: JSON has the same keys"
        else:
            yield from (f"{call}: JSON key {i} {key}" for i, key in enumerate(keys, 1))


def facts():
    return [*library(), *options(make_parser()), *columns(CALLS)]


if __name__ == "__main__":
    PINNED.write_text("\n".join(facts()) + "\n")
