"""bddcanal fit"""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable
from random import Random

from .._errors import LimitError, ParseError, describe_place, shorten
from .._files.document import open_document
from .._files.grid import Grid, read_grid
from .._files.saving import write_whole
from .._files.spelling import is_value
from .._files.workbook import Sheet, is_workbook, read_sheets
from .._fitting.data import MISSING, Inputs
from .._fitting.fit import Target, as_tolerance, fit_target
from .._fitting.permutation_test import Shuffles
from .._fitting.result import Fit
from .._formats.tables.experiment import Experiment, looks_transposed
from .._formats.tables.time_series import find_steps, warn_of_breaks
from .._function import diagram_of
from .._reports.text.fits import Finding, fit_report, model_comment
from .._writing.bnet import write_bnet
from .console import UsageError, progress_bar, say, show
from .options import output_file, protect_inputs, reclaim_path, whole_number

_PERMUTATIONS = 999
_QUICK = 5_000_000  # about the nanoseconds that one shuffle of every target may take by default


def add_arguments(command: ArgumentParser) -> None:
    text = "a CSV, TSV or .xlsx table with a header, or - for standard input"
    command.add_argument("data", metavar="DATA", help=text).required = False
    add = command.add_argument_group("the table").add_argument
    add("--target", metavar="NAME", help="the column to fit (default: the last, or all in a time series)")
    add("--ignore", nargs="+", action="extend", default=[], metavar="NAME", help="columns to leave out")
    add("--transpose", action="store_true", help="the variables are in rows, and the observations in columns")
    add("--skip-missing", action="store_true", help="leave out the rows that have an empty or NA cell")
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
    text = "let this share of the rows that a variable decides disagree, such as 0.05 (a heuristic)"
    add("--tolerance", type=_share, default=0.0, metavar="SHARE", help=text)
    text = f"shuffles for the p-value, or 0 for none (default: {_PERMUTATIONS}, if that is quick)"
    add("--permutations", type=whole_number(0), metavar="N", help=text)
    add("--seed", type=int, default=0, metavar="N", help="of the shuffles (default: 0)")
    add = command.add_argument
    add("--output", type=output_file(), metavar="FILE", help="write the rules to this .bnet file")
    add("--supported", action="store_true", help="put the supported rules in the .bnet, not the deepest")


def _share(text: str) -> float:
    try:
        return as_tolerance(float(text[:-1]) / 100 if text.endswith("%") else float(text))
    except ValueError:
        raise ArgumentTypeError(f"expected a share from 0 to below 0.5, such as 0.05, not {text!r}") from None


def run(options: Namespace) -> bool:
    options.data = options.data or reclaim_path(options.ignore, "DATA")
    options.time_series = options.time_series or options.time is not None
    if options.series and not options.time_series:
        raise UsageError("--series goes with --time-series")
    protect_inputs("--output", options.output, [options.data])
    grid = _open_grid(options)
    try:
        names, targets = _targets(grid, options)
    finally:
        for message in grid.messages():
            say("warning", message)

    findings = _fit_all(names, targets, grid, options)
    if findings:
        as_model = options.time_series and not options.output and options.format == "table"
        if options.output:
            write_whole(options.output, _model(findings, options.supported).encode())
        show(_model(findings, options.supported) if as_model else fit_report(options.format, findings))
    return len(findings) < len(names)


def _open_grid(options: Namespace) -> Grid:
    document = open_document(options.data)
    name = document.name
    if is_workbook(document.data):
        sheets = read_sheets(document.data, name)
        for message in sheets[0].warnings:
            say("warning", message)
        sheet = _choose_sheet(sheets, options.sheet, f"{name}")
        name, text = f"{name}[{sheet.name}]" if len(sheets) > 1 else name, sheet.text
    elif options.sheet is not None:
        raise UsageError(f"--sheet goes with a workbook, and {name} is none")
    else:
        text = document.text
    for message in document.warnings:
        say("warning", message)
    return read_grid(text, name, transposed=options.transpose)


def _choose_sheet(sheets: list[Sheet], wanted: str | None, file: str) -> Sheet:
    if wanted is not None:
        return sheets[_find(wanted, [sheet.name for sheet in sheets], file, "sheet")[0]]
    tables = [sheet for sheet in sheets if _has_table(sheet)] or sheets
    if len(tables) > 1:
        names = shorten(", ".join(sheet.name for sheet in tables), 200)
        raise UsageError(f"{file} has several sheets; choose one with --sheet: {names}")
    return tables[0]


def _has_table(sheet: Sheet) -> bool:
    try:
        columns = read_grid(sheet.text, None).columns
    except ParseError:
        return False
    return sum(2 * sum(map(is_value, cells)) > len(cells) for cells in columns) > 1


def _find(wanted: str, names: list[str], file: str | None, noun: str, advice: str = "") -> list[int]:
    """Return the positions of a name. Its case does not matter, unless that makes it ambiguous."""
    import unicodedata

    wanted = " ".join(unicodedata.normalize("NFC", wanted).split())
    spellings = {name for name in names if name and name.casefold() == wanted.casefold()}
    if wanted in spellings:
        spellings = {wanted}
    if not spellings:
        listed = shorten(", ".join(filter(None, names)), 200)
        raise UsageError(f"{file} has no {noun} {wanted!r}; it has {listed}{advice}")
    if len(spellings) > 1:
        raise UsageError(
            f"{wanted!r} may be any {noun} of {', '.join(sorted(spellings))}; give its exact case"
        )
    return [i for i, name in enumerate(names) if name in spellings]


def _columns(wanted: str, grid: Grid) -> list[int]:
    in_rows = wanted.casefold() in map(str.casefold, grid.columns[0])
    advice = "; a row has that name, so try it with" + "out" * bool(grid.column_lines) + " --transpose"
    return _find(wanted, grid.names, grid.file, "column", advice if in_rows else "")


def _column(wanted: str | None, grid: Grid) -> int | None:
    if not wanted:
        return None
    columns = _columns(wanted, grid)
    grid.check_distinct(columns)
    return columns[0]


def _targets(grid: Grid, options: Namespace) -> tuple[list[str], Iterable[Target]]:
    target, series, time = (_column(name, grid) for name in (options.target, options.series, options.time))
    unused = {column for name in options.ignore for column in _columns(name, grid)}
    ignored = unused | {column for column in (series, time) if column is not None}
    if target in ignored or all(i in ignored for i, name in enumerate(grid.names) if name):
        raise UsageError("the column to fit is among those left out")
    if not options.transpose and target is None and 0 not in ignored and looks_transposed(grid):
        cause = "the variables seem to be in rows, which --transpose reads"
        if grid.names[0]:
            raise grid.error(f"{cause}; if each row is an observation, --ignore {grid.names[0]!r}")
        grid.warn(cause)
    experiment = Experiment(grid, ignored, target, options.skip_missing)
    if not options.time_series:
        target = experiment.default_target() if target is None else target
        experiment.note_labels()
        return [grid.names[target]], [experiment.target(target)]
    experiment.note_labels()
    steps = find_steps(grid, series, time)
    if time is None:
        warn_of_breaks(grid, steps, [*unused, *experiment.labels], series is not None)
    columns = list(experiment.bits) if target is None else [target]
    return [grid.names[column] for column in columns], experiment.transitions(steps, columns)


def _fit_all(
    names: list[str], targets: Iterable[Target], grid: Grid, options: Namespace
) -> dict[str, Finding]:
    findings, errors = {}, []
    with progress_bar("fitting") as advance:
        for done, (name, target) in enumerate(zip(names, targets, strict=True), 1):
            try:
                result = fit_target(target, options.tolerance, _shuffles(options, target.inputs, len(names)))
            except (ValueError, LimitError) as error:
                errors.append(f"{describe_place(grid.file, target=name)}: {error}")
            else:
                missing = target.outputs.count(MISSING)
                is_complete = not missing and len(target.inputs.points) == 2 ** len(target.inputs.names)
                findings[name] = Finding(result, len(target.outputs) - missing, is_complete)
            advance(done, len(names))
    for message in errors:
        say("error", message)
    untested = [name for name, finding in findings.items() if finding.fit.p_value is None]
    if untested and options.permutations is None:
        cause = f"the p-value of {shorten(', '.join(untested))} would take a while"
        say("warning", f"{cause}; --permutations {_PERMUTATIONS} computes it")
    return findings


def _shuffles(options: Namespace, inputs: Inputs, targets: int) -> Shuffles:
    """Start each target from the seed, so that its p-value does not depend on the others."""
    if options.permutations is not None:
        return Shuffles(options.permutations, Random(options.seed))
    work = targets * (len(inputs.names) + 50) * (len(inputs.points) // 8 + 200)
    return Shuffles(_PERMUTATIONS, Random(options.seed), may_draw=work <= _QUICK)


def _model(findings: dict[str, Finding], supported: bool) -> str:
    bloated = [target for target, finding in findings.items() if _is_bloated(finding.fit)]
    if bloated and not supported:
        cause = f"the deepest rule of {shorten(', '.join(bloated))} is very long"
        say("warning", f"{cause}; --supported writes a much shorter one, and sooner")
    rules, comments = {}, {}
    for target, finding in findings.items():
        function = finding.fit.supported_function if supported else finding.fit.function
        rules[target] = diagram_of(function), function.variables
        comments[target] = model_comment(finding, supported=supported)
    return write_bnet(rules, comments)


def _is_bloated(result: Fit) -> bool:
    deepest, supported = (diagram_of(f).graph.size for f in (result.function, result.supported_function))
    return deepest > 1000 + 10 * supported + result.depth
