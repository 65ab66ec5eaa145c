"""The command's arguments. This module must not import dd, so that --help answers at once."""

from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .. import __version__
from .._limits import COMPARISON_BUDGET, COMPARISON_SAMPLES, DEFAULT_BUDGET, Limits

_CORES = ("uniform", "parity", "majority", "formula")


def make_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="bddcanal",
        description="Canalizing depth, layers and path lengths of Boolean functions, exactly.",
        epilog="Exit status: 0; 1 if some input could not be analysed; 2 for a wrong call.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--version", action=_Version, nargs=0, default=SUPPRESS, help="show the version and the engine"
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, add_arguments, summary in (
        ("analyze", _analyze, "analyse every rule in model files and folders"),
        ("rule", _rule, "explain one rule in words"),
        ("count", _count, "count the functions of N variables by depth"),
        ("sample", _sample, "write random rules of a given depth"),
        ("compare", _compare, "compare path lengths across depths"),
        ("fit", _fit, "fit the deepest rule that agrees with a table of data"),
    ):
        command = commands.add_parser(
            name, help=summary, description=summary.capitalize() + ".", allow_abbrev=False
        )
        command.set_defaults(parser=command)
        add_arguments(command)
        command.add_argument(
            "--format",
            choices=("table", "csv", "json"),
            default="table",
            help="of the output (default: table)",
        )
        if name != "count":
            _add_limits(command)
    return parser


def _analyze(command: ArgumentParser) -> None:
    add = command.add_argument
    add("paths", nargs="+", metavar="PATH", help="a model file, a folder of them, or - for standard input")
    add(
        "--input-format",
        metavar="FORMAT",
        help="bnet, booleannet, text, aeon, sbml or table (default: by content)",
    )
    add(
        "--path-length",
        action="store_true",
        help="add the average path length, as written and at its minimum",
    )
    add(
        "--measures",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help="add bias, sensitivity, normalized_sensitivity, strength, activities, signs, symmetry, or all",
    )
    add("--decimal", action="store_true", help="write fractions as rounded decimals, as spreadsheets need")
    _add_plot(command, "the share of rules at each depth")
    _add_budget(command, DEFAULT_BUDGET)
    _add_jobs(command)


def _rule(command: ArgumentParser) -> None:
    add = command.add_argument
    add("text", metavar="TEXT", help="a rule such as 'a & (b | !c)', or - for standard input")
    add(
        "--draw", type=_output(".dot", ".gv", ".svg", ".png", ".pdf"), metavar="FILE", help="draw the diagram"
    )
    _add_budget(command, DEFAULT_BUDGET)


def _count(command: ArgumentParser) -> None:
    _add_n(command)
    command.add_argument("--depth", type=_whole(0), metavar="K", help="count this depth only")
    _add_class(command)


def _sample(command: ArgumentParser) -> None:
    add = command.add_argument
    _add_n(command)
    add("depth", type=_whole(0), metavar="DEPTH", help="the canalizing depth")
    add("--count", type=_whole(1), default=1, metavar="M", help="the number of rules (default: 1)")
    _add_class(command)
    add("--core", default="uniform", help=f"{', '.join(_CORES)}, or a rule (default: uniform)")
    add("--seed", type=int, help="makes the rules repeatable")
    add("--output", type=_output(), metavar="FILE", help="write to this file")


def _compare(command: ArgumentParser) -> None:
    add = command.add_argument
    _add_n(command)
    add("--depths", type=_whole(0), nargs="+", metavar="K", help="the depths to compare (default: all)")
    add(
        "--samples",
        type=_whole(2),
        default=COMPARISON_SAMPLES,
        metavar="M",
        help="per depth (default: %(default)s)",
    )
    add("--core", choices=_CORES, help="default: all functions up to N = 4, uniform up to 12, then formula")
    add("--seed", type=int, default=0, help="default: 0")
    _add_plot(command, "the path lengths by depth")
    _add_budget(command, COMPARISON_BUDGET)
    _add_jobs(command)


def _fit(command: ArgumentParser) -> None:
    add = command.add_argument
    add("data", metavar="DATA", help="a CSV or TSV table with a header, or - for standard input")
    add("--target", metavar="NAME", help="the column to fit (default: the last, or all in a time series)")
    add("--time-series", action="store_true", help="fit each column from the row before, and write a .bnet")
    add("--series", metavar="NAME", help="a column that tells separate time series apart")
    add(
        "--ignore",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help="columns to leave out, such as time",
    )
    add("--output", type=_output(), metavar="FILE", help="write the rules to this .bnet file")


def _add_n(command: ArgumentParser) -> None:
    command.add_argument("n", type=_whole(0), metavar="N", help="the number of variables")


def _add_class(command: ArgumentParser) -> None:
    add = command.add_mutually_exclusive_group().add_argument
    add("--layers", type=_whole(0), metavar="R", help="only functions with this many layers")
    add("--layer-sizes", dest="layers", type=_whole(1), nargs="+", metavar="SIZE", help="only these layers")
    command.add_argument(
        "--essential", action="store_true", help="only functions that depend on all N variables"
    )


def _add_plot(command: ArgumentParser, what: str) -> None:
    kind = _output(".png", ".pdf", ".svg")
    command.add_argument("--plot", type=kind, metavar="FILE", help=f"draw {what} (.png, .pdf or .svg)")


def _add_budget(command: ArgumentParser, default: int) -> None:
    text = f"of the search for each minimum path length (default: {default:,})"
    command.add_argument("--budget", type=_whole(0), default=default, metavar="STEPS", help=text)


def _add_jobs(command: ArgumentParser) -> None:
    command.add_argument(
        "--jobs", type=_whole(1), default=1, metavar="N", help="worker processes (default: 1)"
    )


def _add_limits(command: ArgumentParser) -> None:
    group = command.add_argument_group("limits on one rule")
    for name, default in Limits()._asdict().items():
        group.add_argument(f"--max-{name}", type=_whole(1), metavar="N", help=f"default: {default:,}")


def _whole(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        digits = text.replace(",", "").replace("_", "")
        if not digits.isdecimal() or int(digits) < least:
            raise ArgumentTypeError(f"expected a whole number of at least {least}, not {text!r}")
        return int(digits)

    return convert


def _output(*suffixes: str) -> Callable[[str], str]:
    """Check a file name before the work starts, not after."""

    def convert(text: str) -> str:
        path = Path(text)
        if suffixes and path.suffix.lower() not in suffixes:
            raise ArgumentTypeError(f"{text!r} must end in {', '.join(suffixes[:-1])} or {suffixes[-1]}")
        if path.is_dir() or not path.parent.is_dir():
            raise ArgumentTypeError(
                f"{text!r} is a folder" if path.is_dir() else f"there is no folder {path.parent}"
            )
        return text

    return convert


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        from .._diagram.engine import CUDD_ADVICE, HAS_CUDD, engine

        kind = "CUDD" if HAS_CUDD else "pure Python, slower"
        print(f"bddcanal {__version__}, engine {engine()} ({kind}; dd {version('dd')})")
        if not HAS_CUDD:
            print(f"To get CUDD: {CUDD_ADVICE}")
        parser.exit()
