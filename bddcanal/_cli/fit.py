"""bddcanal fit"""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Literal

from .._errors import shorten
from .._files.saving import write_whole
from .._fitting.fit import as_tolerance
from .._fitting.model import ONE_RUN, undetermined_warning
from .._fitting.rules import MAX_INPUTS
from .._formats.tables.data_file import OptionError, Reading, join_grids, open_grid, read_targets
from .._formats.tables.experiment import TableOptions
from .._reports.text.fits import Saved, fit_report, fitted_bnet, saved_note, with_unsupported_inputs
from .._studies.table_fits import (
    MOST_FOR_ONE_TARGET,
    USUAL_PERMUTATIONS,
    FitOptions,
    Forecast,
    TargetFit,
    fit_table,
    rests_on_one_run,
    undetermined_targets,
)
from .console import UsageError, progress_bar, say, show, write_outputs
from .given import note_no_effect
from .options import add_seed, reclaim_path, whole_number
from .outputs import belies, check_outputs, note_content, output_file
from .shell import expanded


def add_arguments(command: ArgumentParser) -> None:
    text = "a CSV, TSV or .xlsx table with a header, or - for standard input; several are joined"
    command.add_argument("data", nargs="+", metavar="DATA", help=text).required = False
    add = command.add_argument_group("the table").add_argument
    text = "the column to fit; can be repeated (default: the last, or all in a time series)"
    add("--target", dest="targets", action="append", metavar="NAME", help=text)
    add("--ignore", nargs="+", action="extend", default=[], metavar="NAME", help="columns to leave out")
    add("--transpose", action="store_true", help="the variables are in rows, and the observations in columns")
    add("--skip-missing", action="store_true", help="leave out the rows that have an empty or NA cell")
    add("--binarize", action="store_true", help="split each column of numbers into low and high")
    add("--thresholds", action="store_true", help="with --binarize, list every threshold, however many")
    add("--sheet", metavar="NAME", help="the sheet of a workbook (default: the only one with a table)")
    add = command.add_argument_group("time series").add_argument
    add(
        "--time-series",
        action="store_true",
        help="the rows follow in time: fit each column from the row before",
    )
    add(
        "--time",
        metavar="NAME",
        help="fit a time series with times in this column; a run starts wherever the first time recurs",
    )
    text = "a column that tells separate time series apart; repeat the option for several"
    add("--series", action="append", default=[], metavar="NAME", help=text)
    text = "which runs measure one trajectory, and so count once (default: auto, those that are alike)"
    add("--replicates", choices=("auto", "none", "all"), default="auto", help=text)
    add = command.add_argument_group("noise and chance").add_argument
    text = (
        "allow for noise. auto seeks the simplest rule that the data support. A share such as 0.05 lets that "
        "share of the rows that a variable decides be exceptions. Both are heuristics"
    )
    add("--tolerance", type=_tolerance, default=0.0, metavar="auto|SHARE", help=text)
    text = f"with --tolerance auto, the most inputs of a rule (at most {MAX_INPUTS}, the default)"
    add("--max-inputs", type=whole_number(1), metavar="N", help=text)
    text = f"the number of shuffles for the p-value, or 0 for none (default: {USUAL_PERMUTATIONS}, if quick)"
    add("--count", "--permutations", dest="permutations", type=whole_number(0), metavar="M", help=text)
    add_seed(command, 0)
    add = command.add_argument
    add("--output", type=output_file(), metavar="FILE", help="write the rules to this .bnet file")
    text = "write the rules with only the inputs that the data support, instead of the deepest rules that fit"
    add("--supported", action="store_true", help=text)


def _tolerance(text: str) -> float | Literal["auto"]:
    if text.lower() == "auto":
        return "auto"
    try:
        return as_tolerance(float(text[:-1]) / 100 if text.endswith("%") else float(text))
    except ValueError:
        raise ArgumentTypeError(f"expected auto, or a share from 0 to below 0.5, not {text!r}") from None


def run(options: Namespace) -> bool:
    options.data = expanded(options.data or [reclaim_path(options.ignore, "DATA")])
    options.time_series = options.time_series or options.time is not None
    if options.series and not options.time_series:
        raise UsageError("--series goes with --time-series")
    if options.replicates != "auto" and not options.time_series:
        raise UsageError("--replicates goes with --time-series")
    if options.thresholds and not options.binarize:
        raise UsageError("--thresholds goes with --binarize")
    if options.tolerance == "auto":
        options.supported = True
        if options.permutations is None and options.format == "table":  # the evidence says more
            options.permutations = 0
    elif options.max_inputs:
        raise UsageError("--max-inputs goes with --tolerance auto")
    check_outputs(options, options.data)
    as_model = options.time_series and not options.output and options.format == "table"
    _note_idle(options, as_model)
    try:
        reading = _read(options)
    except OptionError as error:
        raise UsageError(error) from None

    how = FitOptions(options.tolerance, options.max_inputs or MAX_INPUTS, options.permutations, options.seed)
    found = fit_table(reading, how, partial(_progress, _way_out(reading)))
    say("error", *found.errors)
    say("warning", *found.warnings)
    say("note", *found.notes)
    if not found.fits:
        return True
    failed = write_outputs(
        (options.output, lambda path: write_whole(path, _model(found.fits, options.supported).encode()))
    )
    saved = Saved(options.output, options.supported) if options.output and not failed else None
    show(_model(found.fits, options.supported) if as_model else fit_report(options.format, found.fits, saved))
    if options.format != "table":  # which has no place for these
        if saved:
            say("note", saved_note(found.fits, saved))
        elif undetermined := undetermined_targets(found.fits):
            say("note", undetermined_warning(undetermined, len(found.fits)))
        if not saved and options.tolerance == "auto" and rests_on_one_run(found.fits):
            say("note", ONE_RUN)
    return failed or bool(found.errors)


def _note_idle(options: Namespace, as_model: bool) -> None:
    if not (options.output or as_model):
        note_no_effect(options, "--supported", "no --output saves the rules")
    if options.permutations == 0:
        note_no_effect(options, "--seed", "no shuffles are drawn; --count sets their number")
    if options.output and belies(options.output, "bnet"):
        note_content(options.output, "a .bnet model", "--format csv or json prints the results as data")


def _way_out(reading: Reading) -> str:
    if len(reading.names) > MOST_FOR_ONE_TARGET:
        return "--target fits one variable alone, and --ignore leaves some out"
    return "--ignore leaves variables out"


@contextmanager
def _progress(way_out: str, stage: str) -> Iterator[Forecast]:
    """A bar shows only on a terminal, so long work also gets a note, which a log keeps."""
    with progress_bar(stage) as bar:
        yield Forecast(lambda time: say("note", f"{stage} may take about {time} more; {way_out}"), bar)


def _read(options: Namespace) -> Reading:
    how = TableOptions(
        **{name: value for name, value in vars(options).items() if name in TableOptions._fields}
    )
    grid = join_grids([open_grid(path, how, partial(say, "warning")) for path in options.data], how)
    try:
        reading = _joined(
            [read_targets(grid, how._replace(target=name)) for name in options.targets or [None]]
        )
        say("note", *reading.notes)
    finally:  # the warnings may explain an error
        say("warning", *dict.fromkeys(map(str, grid.warnings)))
    return reading


def _joined(readings: list[Reading]) -> Reading:
    """Gather the targets of several --target. Each is fitted as it would be alone."""
    if len(readings) == 1:
        return readings[0]
    targets = {
        name: target for each in readings for name, target in zip(each.names, each.targets, strict=True)
    }
    notes = dict.fromkeys(note for each in readings for note in each.notes)
    return readings[0]._replace(names=list(targets), targets=targets.values(), notes=list(notes))


def _model(fits: dict[str, TargetFit], supported: bool) -> str:
    if not supported and (targets := with_unsupported_inputs(fits)):
        cause = f"the deepest rule of {shorten(', '.join(targets))} has inputs that the rows do not support"
        say("warning", f"{cause}; --supported leaves them out, and so does --tolerance auto for noisy data")
    return fitted_bnet(fits, supported=supported)
