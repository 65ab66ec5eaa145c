"""bddcanal count"""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from .._ensembles.counting import count_functions, estimate_count, log10_ratio
from .._ensembles.strict_counting import count_multistate
from .._errors import LimitError
from .._reports.tables import Row, data_table
from .._reports.text.counts import MAX_SHOWN_DIGITS, count_report
from .console import UsageError, checking_arguments, show_or_save
from .options import add_class, add_n, add_output, add_weight, whole_number
from .outputs import output_format

_MAX_ROWS = 100_000
# This covers the 315,653 digits of a count with a core of 20 variables. Python takes quadratic time to print
# an int, and already needs 2.5 s for so many digits.
_MAX_DIGITS = 400_000
# Many readers of JSON hold numbers as doubles, so a larger count is written as a string.
_EXACT_IN_JSON = 2**53


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add_n(command)
    text = "count only this depth; can be repeated (default: every depth)"
    add("--depth", type=whole_number(0), action="append", metavar="K", help=text)
    add_class(command)
    add_weight(command)
    add(
        "--levels",
        type=whole_number(2),
        metavar="P",
        help="count multi-valued functions, whose variables have P levels, by strict depth",
    )
    add(
        "--outputs",
        type=whole_number(2),
        metavar="Q",
        help="with --levels, the number of levels of the output (default: P)",
    )
    add_output(command)


def run(options: Namespace) -> bool:
    _check(options)
    options.format = output_format(options)
    if isinstance(options.layers, list) and options.depth is None:
        options.depth = [sum(options.layers)]
    if options.depth is None and options.n > _MAX_ROWS:
        raise UsageError(f"the table would have more than {_MAX_ROWS:,} rows; choose one with --depth")
    depths = range(options.n + 1) if options.depth is None else sorted(set(options.depth))
    with checking_arguments():
        if options.levels:
            rows = [_multistate_row(options, depth) for depth in depths]
        elif options.weight is not None:
            rows = _weight_rows(options, depths)
        else:
            rows = [_row(options, depth) for depth in depths]
    text = (
        count_report(rows) if options.format == "table" else data_table(options.format, list(rows[0]), rows)
    )
    return show_or_save(text, options.output)


def _check(options: Namespace) -> None:
    if options.outputs and not options.levels:
        raise UsageError("--outputs goes with --levels")
    if options.levels and (options.essential or options.layers is not None or options.weight is not None):
        raise UsageError("--layers, --layer-sizes, --essential and --weight do not go with --levels")
    if options.weight and (options.weight - 1).bit_length() > options.n:
        raise UsageError(f"--weight is a number of true rows, so it is at most {2**options.n:,}")


def _row(options: Namespace, depth: int) -> Row:
    estimate = estimate_count(options.n, depth, layers=options.layers, essential=options.essential)
    count = None
    if _is_shown(options, estimate.log10_count):
        with suppress(LimitError):
            count = count_functions(options.n, depth, layers=options.layers, essential=options.essential)
    return {"depth": depth, **_cells(options, count, estimate.log10_count, estimate.log10_share)}


def _weight_rows(options: Namespace, depths: Sequence[int]) -> list[Row]:
    """Also give each count's share of all that have the weight, and are essential if that is asked."""
    n, same_weight = options.n, {"essential": options.essential, "weight": options.weight}
    counts = [count_functions(n, depth, layers=options.layers, **same_weight) for depth in depths]
    total = None
    if options.depth is None and options.layers is None:
        total = sum(counts)
    else:
        with suppress(LimitError):
            total = count_functions(n, **same_weight)
    return [
        {
            "depth": depth,
            **_exact_cells(options, count, outputs=2, states=2**n),
            "log10_share_of_weight": log10_ratio(count, total, 1) if total else None,
        }
        for depth, count in zip(depths, counts, strict=True)
    ]


def _multistate_row(options: Namespace, depth: int) -> Row:
    outputs = options.outputs or options.levels
    count = count_multistate(options.n, depth, options.levels, outputs)
    return {"strict_depth": depth, **_exact_cells(options, count, outputs, states=options.levels**options.n)}


def _exact_cells(options: Namespace, count: int, outputs: int, states: int) -> Row:
    log10_count = log10_ratio(count, 1, 1)
    shown = count if _is_shown(options, log10_count) else None
    return _cells(options, shown, log10_count, log10_ratio(count, outputs, states))


def _is_shown(options: Namespace, log10_count: Decimal) -> bool:
    return log10_count < (MAX_SHOWN_DIGITS if options.format == "table" else _MAX_DIGITS)


def _cells(options: Namespace, count: int | None, log10_count: Decimal, log10_share: Decimal) -> Row:
    as_text = options.format == "json" and count is not None and count > _EXACT_IN_JSON
    return {"count": str(count) if as_text else count, "log10_count": log10_count, "log10_share": log10_share}
