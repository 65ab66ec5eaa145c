"""bddcanal fit"""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from random import Random
from typing import Literal

from .._errors import LimitError, describe_place, shorten
from .._files.saving import write_whole
from .._fitting.data import MISSING, Inputs
from .._fitting.fit import Target, as_tolerance, fit_choice, fit_target
from .._fitting.network import choose_network
from .._fitting.permutation_test import Shuffles
from .._fitting.rules import MOST_INPUTS
from .._fitting.selection import choose_by_misfits
from .._formats.tables.data_file import Reading, Request, RequestError, open_grid, read_targets
from .._function import diagram_of
from .._reports.tables import counted
from .._reports.text.fits import Finding, fit_report, model_comment
from .._writing.bnet import write_bnet
from .console import UsageError, progress_bar, say, show
from .options import output_file, protect_inputs, reclaim_path, whole_number

_PERMUTATIONS = 999
_QUICK = 5_000_000  # about the nanoseconds that one shuffle of every target may take by default
_FAR_SHORTER = 3  # a rule is if it has so many inputs fewer than another, and at most half as many
_SECOND_LOOKS = 3  # long rules for which a far shorter one is sought, since each search takes its time


def add_arguments(command: ArgumentParser) -> None:
    text = "a CSV, TSV or .xlsx table with a header, or - for standard input"
    command.add_argument("data", metavar="DATA", help=text).required = False
    add = command.add_argument_group("the table").add_argument
    add("--target", metavar="NAME", help="the column to fit (default: the last, or all in a time series)")
    add("--ignore", nargs="+", action="extend", default=[], metavar="NAME", help="columns to leave out")
    add("--transpose", action="store_true", help="the variables are in rows, and the observations in columns")
    add("--skip-missing", action="store_true", help="leave out the rows that have an empty or NA cell")
    add("--binarize", action="store_true", help="split each column of numbers into low and high")
    add("--sheet", metavar="NAME", help="the sheet of a workbook (default: the only one with a table)")
    add = command.add_argument_group("time series").add_argument
    add("--time-series", action="store_true", help="fit each column from the row before, and write a .bnet")
    add(
        "--time",
        metavar="NAME",
        help="a time series with times in this column; the first one starts each run",
    )
    add("--series", metavar="NAME", help="a column that tells separate time series apart")
    add = command.add_argument_group("noise and chance").add_argument
    text = (
        "for noisy data: auto finds the simplest rule that they bear out; a share such as 0.05 lets so many "
        "of the rows that a variable decides disagree (both are heuristics)"
    )
    add("--tolerance", type=_tolerance, default=0.0, metavar="auto|SHARE", help=text)
    text = f"with auto, the most inputs of a rule (default and most: {MOST_INPUTS})"
    add("--max-inputs", type=whole_number(1), metavar="N", help=text)
    text = f"shuffles for the p-value, or 0 for none (default: {_PERMUTATIONS}, if that is quick)"
    add("--permutations", type=whole_number(0), metavar="N", help=text)
    add("--seed", type=int, default=0, metavar="N", help="of the shuffles (default: 0)")
    add = command.add_argument
    add("--output", type=output_file(), metavar="FILE", help="write the rules to this .bnet file")
    text = "put the supported rules in the .bnet, as auto does, and not the deepest"
    add("--supported", action="store_true", help=text)


def _tolerance(text: str) -> float | Literal["auto"]:
    if text.lower() == "auto":
        return "auto"
    try:
        return as_tolerance(float(text[:-1]) / 100 if text.endswith("%") else float(text))
    except ValueError:
        raise ArgumentTypeError(f"expected auto, or a share from 0 to below 0.5, not {text!r}") from None


def run(options: Namespace) -> bool:
    options.data = options.data or reclaim_path(options.ignore, "DATA")
    options.time_series = options.time_series or options.time is not None
    if options.series and not options.time_series:
        raise UsageError("--series goes with --time-series")
    if options.tolerance == "auto":
        options.supported = True
        if options.permutations is None and options.format == "table":  # the evidence says more
            options.permutations = 0
    elif options.max_inputs:
        raise UsageError("--max-inputs goes with --tolerance auto")
    protect_inputs("--output", options.output, [options.data])
    try:
        file, reading = _read(options)
    except RequestError as error:
        raise UsageError(error) from None

    findings = _fit_all(reading, file, options)
    if findings:
        as_model = options.time_series and not options.output and options.format == "table"
        if options.output:
            write_whole(options.output, _model(findings, options.supported).encode())
        show(_model(findings, options.supported) if as_model else fit_report(options.format, findings))
    return len(findings) < len(reading.names)


def _read(options: Namespace) -> tuple[str | None, Reading]:
    request = Request(*(getattr(options, name) for name in Request._fields))
    grid = open_grid(options.data, request, lambda message: say("warning", message))
    try:
        reading = read_targets(grid, request)
        for note in reading.notes:
            say("note", note)
    finally:
        for message in grid.messages():
            say("warning", message)
    return grid.file, reading


def _fit_all(reading: Reading, file: str | None, options: Namespace) -> dict[str, Finding]:
    names, max_inputs = reading.names, options.max_inputs or MOST_INPUTS
    findings, errors, choices = {}, [], {}
    doubtful: dict[str, Target] = {}
    if options.tolerance == "auto" and reading.series:
        with progress_bar("searching") as advance:
            found = choose_network(reading.series, max_inputs, advance)
        choices = dict(zip(reading.series.names, found, strict=True))
    with progress_bar("fitting") as advance:
        for done, (name, target) in enumerate(zip(names, reading.targets, strict=True), 1):
            shuffles = _shuffles(options, target.inputs, len(names))
            try:
                if name in choices:
                    result = fit_choice(target, choices[name], shuffles)
                else:
                    result = fit_target(target, options.tolerance, shuffles, max_inputs)
            except (ValueError, LimitError) as error:
                errors.append(f"{describe_place(file, target=name)}: {error}")
            else:
                missing = target.outputs.count(MISSING)
                is_complete = not missing and len(target.inputs.points) == 2 ** len(target.inputs.names)
                findings[name] = Finding(result, len(target.outputs) - missing, is_complete)
                if options.tolerance != "auto" and (result.misfits or not is_complete):
                    doubtful[name] = target
            advance(done, len(names))
    for message in errors:
        say("error", message)
    untested = [name for name, finding in findings.items() if finding.fit.p_value is None]
    if untested and options.permutations is None:
        cause = f"the p-value of {shorten(', '.join(untested))} would take a while"
        say("warning", f"{cause}; --permutations {_PERMUTATIONS} computes it")
    _point_to_auto(doubtful, findings)
    return findings


def _shuffles(options: Namespace, inputs: Inputs, targets: int) -> Shuffles:
    """Start each target from the seed, so that its p-value does not depend on the others."""
    if options.permutations is not None:
        return Shuffles(options.permutations, Random(options.seed))
    work = targets * (len(inputs.names) + 50) * (len(inputs.points) // 8 + 200)
    return Shuffles(_PERMUTATIONS, Random(options.seed), may_draw=work <= _QUICK)


def _point_to_auto(targets: dict[str, Target], findings: dict[str, Finding]) -> None:
    """Say so if one of the longest rules has many inputs that may only describe noise."""
    sizes = {name: len(findings[name].fit.supported_function.essential_variables) for name in targets}
    long = [name for name in sizes if sizes[name] > _FAR_SHORTER]
    for name in sorted(long, key=sizes.__getitem__, reverse=True)[:_SECOND_LOOKS]:
        with suppress(LimitError):
            needed = len(choose_by_misfits(targets[name].sample()).winner.rule.inputs)
            if needed <= min(sizes[name] - _FAR_SHORTER, sizes[name] // 2):
                cause = (
                    f"the rule of {name} has {sizes[name]} inputs, but if the data are noisy, they bear out"
                )
                say("warning", f"{cause} {counted(needed, 'input')}; --tolerance auto gives the shorter rule")
                return


def _model(findings: dict[str, Finding], supported: bool) -> str:
    rules, comments, unsupported = {}, {}, []
    for target, finding in findings.items():
        function = finding.fit.supported_function if supported else finding.fit.function
        rules[target] = diagram_of(function), function.variables
        comments[target] = model_comment(finding, supported=supported)
        if not set(function.essential_variables) <= set(finding.fit.supported_function.essential_variables):
            unsupported.append(target)
    if unsupported:
        cause = (
            f"the deepest rule of {shorten(', '.join(unsupported))} has inputs that the rows do not support"
        )
        say("warning", f"{cause}; --supported leaves them out, and so does --tolerance auto for noisy data")
    return write_bnet(rules, comments)
