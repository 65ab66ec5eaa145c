"""The options that several subcommands share.

One thing has one spelling in all subcommands. Where a release had another, that one is listed second.
"""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable

from .._formats.catalog import format_names
from .._limits import Limits
from .console import UsageError
from .outputs import output_file
from .shell import is_path

CORES = ("uniform", "parity", "majority", "formula")
_LIMITS = {
    "variables": "the most variables that a rule may have",
    "nodes": "the most nodes that its decision diagram may have",
    "seconds": "the most processor time that one method may spend on it",
    "memory": "the most megabytes for the search for its minimum path length",
}


def add_n(command: ArgumentParser, kind: Callable[[str], int] | None = None) -> None:
    command.add_argument("n", type=kind or whole_number(0), metavar="N", help="the number of variables")


def add_class(command: ArgumentParser) -> None:
    add = command.add_mutually_exclusive_group().add_argument
    add("--layers", type=whole_number(0), metavar="R", help="only functions with this many layers")
    add(
        "--layer-sizes",
        dest="layers",
        type=whole_number(1),
        nargs="+",
        metavar="SIZE",
        help="only functions with layers of these sizes, from the outermost on",
    )
    command.add_argument(
        "--essential", action="store_true", help="only functions that depend on all N variables"
    )


def add_output(command: ArgumentParser) -> None:
    text = "write the results to this .csv or .json file instead of showing them"
    command.add_argument("--output", type=output_file(".csv", ".json"), metavar="FILE", help=text)


def add_draw(command: ArgumentParser, help: str, *more_suffixes: str) -> None:
    kinds = output_file(".dot", ".gv", ".svg", ".png", ".pdf", *more_suffixes)
    command.add_argument("--draw", type=kinds, metavar="FILE", help=help)


def add_plot(command: ArgumentParser, what: str) -> None:
    kind = output_file(".png", ".pdf", ".svg")
    command.add_argument(
        "--plot", type=kind, metavar="FILE", help=f"plot {what}, in a .png, .pdf or .svg file"
    )


def add_reading(command: ArgumentParser) -> None:
    add = command.add_argument
    text = f"read the input as {format_names()} (default: recognize the format from the content)"
    add("--input-format", metavar="FORMAT", help=text)
    add("--multistate", action="store_true", help="also read multi-valued rules, which are otherwise skipped")


def add_decimal(command: ArgumentParser) -> None:
    text = "write fractions as rounded decimals, as spreadsheets need"
    command.add_argument("--decimal", action="store_true", help=text)


def add_budget(command: ArgumentParser, default: int) -> None:
    text = f"stop each search for a minimum path length after so many steps (default: {default:,})"
    command.add_argument("--budget", type=whole_number(0), default=default, metavar="STEPS", help=text)


def add_seed(command: ArgumentParser, default: int | None) -> None:
    otherwise = "a new one each time" if default is None else default
    text = f"the same seed gives the same random draws (default: {otherwise})"
    command.add_argument("--seed", type=int, default=default, metavar="SEED", help=text)


def add_weight(command: ArgumentParser) -> None:
    text = "only functions that are true in W rows of their truth table"
    command.add_argument("--weight", type=whole_number(0), metavar="W", help=text)


def add_jobs(command: ArgumentParser) -> None:
    command.add_argument(
        "--jobs",
        type=whole_number(1),
        default=1,
        metavar="N",
        help="work in N processes at once (default: 1)",
    )


def add_limits(command: ArgumentParser) -> None:
    group = command.add_argument_group("limits on one rule")
    for name, default in Limits()._asdict().items():
        group.add_argument(
            f"--max-{name}",
            type=whole_number(1),
            metavar="MB" if name == "memory" else "N",
            help=f"{_LIMITS[name]} (default: {default:,})",
        )


def whole_number(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        digits = text.replace(",", "").replace("_", "")
        if not digits.isdecimal() or int(digits) < least:
            raise ArgumentTypeError(f"expected a whole number of at least {least}, not {text!r}")
        return int(digits)

    return convert


def reclaim_path(words: list[str], metavar: str) -> str:
    """Take back the path that an option with a list of words has swallowed, as in ``--ignore Sample FILE``.

    The path's own argument must have ``required = False``, so that the parser lets such a call through.
    """
    if len(words) < 2:
        raise UsageError(f"the following arguments are required: {metavar}")
    existing = [i for i, word in enumerate(words) if i > 0 and is_path(word)]
    return words.pop(existing[-1] if existing else -1)
