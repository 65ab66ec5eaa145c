"""The parser of the command line, put together from the subcommands."""

from argparse import SUPPRESS, Action, ArgumentParser, HelpFormatter
from functools import partial
from importlib import import_module
from typing import Any

from .. import __version__
from .._engines.bdd.backend import ADVICE, engine, is_slow
from .console import terminal_width
from .given import record_options
from .options import add_limits

# Each is a module of this package.
_SUBCOMMANDS = {
    "analyze": "find the canalizing depth and layers of every rule in model files",
    "rule": "explain one rule in words, and draw it",
    "network": "compare models with random ones, or sum up one model and draw its wiring",
    "knockout": "find the nodes that each knockout or over-expression decides, or save one mutant",
    "count": "count the functions of N variables by canalizing depth",
    "sample": "write random rules of a given canalizing depth",
    "compare": "compare the average path lengths of functions of different depths",
    "fit": "fit a rule to a table of data, or a model to a time series",
}


def make_parser(first_word: str | None = None) -> ArgumentParser:
    """Build the parser. If the call's first word names a subcommand, the others are not even loaded."""
    formatter = partial(HelpFormatter, width=min(terminal_width(), 100) - 2)
    parser = ArgumentParser(
        prog="bddcanal",
        description="Find which inputs of a Boolean rule can decide it alone (its canalizing depth and "
        "layers), and how many inputs must be read on average to evaluate it (its average path length).",
        epilog="bddcanal COMMAND --help lists the options of a command. The exit status is 0 on success, "
        "1 if some input could not be analysed, and 2 if the call was wrong.",
        formatter_class=formatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "--version", action=_Version, nargs=0, default=SUPPRESS, help="show the version and the engine"
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _SUBCOMMANDS.items():
        if first_word in _SUBCOMMANDS and name != first_word:
            continue
        module = import_module(f".{name}", __package__)
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            formatter_class=formatter,
            allow_abbrev=False,
        )
        record_options(command)
        command.set_defaults(parser=command, run=module.run)
        module.add_arguments(command)
        command.add_argument(
            "--format",
            choices=("table", "csv", "json"),
            default="table",
            help="print the results in readable form, as CSV or as JSON (default: table)",
        )
        if name != "count":
            add_limits(command)
    return parser


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        package = engine().partition(".")[0]
        print(f"bddcanal {__version__}, engine {engine()} ({package} {version(package)})")
        if is_slow():
            print(f"This engine is pure Python, and slow on wide rules; {ADVICE}.")
        parser.exit()
