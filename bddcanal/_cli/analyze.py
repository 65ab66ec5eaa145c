"""bddcanal analyze"""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial

from .. import __version__
from .._columns import regulators
from .._columns.rules import COLUMNS, MEASURES, Request, check_measures, is_measure
from .._errors import BddcanalError, counted, listed
from .._files.saving import same_file, write_whole
from .._files.suffixes import extension
from .._formats.catalog import check_format
from .._knockouts import UnknownNodeError
from .._limits import DEFAULT_BUDGET, limits
from .._reports.analysis import TABLES
from .._reports.legend import legend
from .._reports.tables import Row, as_decimals, csv_table, data_table
from .._reports.text.analysis import summary_text, table_text
from .._reports.text.knockout import fixed_heading, lacking_note
from .._reports.workbook import workbook
from .._studies.batch import Batch, Findings
from .._studies.knockouts import Knockouts
from .._studies.rows import written_rule
from .._studies.summaries import Table
from .console import (
    UsageError,
    checking_arguments,
    progress_bar,
    save,
    say,
    show,
    terminal_width,
    workers,
    write_outputs,
)
from .given import note_no_effect
from .knockouts import add_fix, fixed_values, say_knockouts
from .messages import Reporter
from .options import (
    add_budget,
    add_decimal,
    add_jobs,
    add_plot,
    add_reading,
    reclaim_path,
)
from .outputs import check_outputs, output_file, output_format
from .shell import expanded, is_path, quoted

# After Ctrl-C, a table of the finished rows may still need a diagram. It gets so little time that the command
# seems to stop at once.
_SECONDS_AFTER_INTERRUPT = 0.25
_MAX_RULE_CHARACTERS = 8000  # more than anyone reads in a cell


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    paths = add(
        "paths",
        nargs="+",
        metavar="PATH",
        help="a model file, a folder or zip of them, or - for standard input",
    )
    paths.required = False  # --measures may have swallowed it
    add_reading(command)
    add_fix(command)
    add(
        "--path-length",
        action="store_true",
        help="add the average path length in the order as written, its minimum, and the best order",
    )
    add(
        "--measures",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help=f"add a column for each of these measures: {', '.join(MEASURES)}, or all",
    )
    add(
        "--per",
        choices=TABLES,
        default="rule",
        help="give a row for each rule (the default), regulator or model; "
        "or, with inputs, compare the depths with chance for each number of inputs",
    )
    add("--unique", action="store_true", help="leave out each model that repeats the rules of an earlier one")
    add("--summary", action="store_true", help="show only how many rules have each class and depth")
    add(
        "--output",
        type=output_file(".csv", ".json", ".xlsx"),
        metavar="FILE",
        help="write the rows to a .csv or .json file, or all four tables of --per to an .xlsx workbook",
    )
    add_decimal(command)
    add_plot(command, "the classes of the rules beside those expected by chance")
    add_budget(command, DEFAULT_BUDGET)
    add_jobs(command)


def run(options: Namespace) -> bool:
    paths, words = _paths_and_measures(options.paths or [], options.measures)
    paths = expanded(paths)
    with checking_arguments():
        format = check_format(options.input_format)
        measures = check_measures(name for word in words for name in _names(word))
    _check_outputs(options, paths)
    _note_idle(options, measures)
    request = Request(options.path_length, measures, options.budget, options.multistate)
    is_streamed = (options.format, options.per, options.output) == ("csv", "rule", None)
    knockouts = Knockouts(fixed_values(options)) if options.fix else None
    reporter = Reporter(paths)
    try:
        found, is_whole = _analyze(paths, format, request, knockouts, reporter, options, is_streamed)
    except UnknownNodeError as error:
        raise UsageError(error) from None

    @cache
    def table(per: str) -> Table:
        return TABLES[per](Table(found.columns, found.rows))

    def saved(table: Table) -> Table:
        return knockouts.labelled(table) if knockouts else table

    fixed = knockouts.everywhere() if knockouts else ""
    unwritten = [path for path in (options.output, options.plot) if path and not is_whole]
    if unwritten:  # no file holds a part, so the finished rows go to the screen
        options.output = None
    if not is_streamed:
        with limits(seconds=None if is_whole else _SECONDS_AFTER_INTERRUPT):
            _show_results(options, table, saved, fixed)
    if knockouts:
        say_knockouts(knockouts.done)
        say("note", *filter(None, [lacking_note(knockouts.lacking)]))
    reporter.close(found, options.unique)
    if not is_whole:
        lost = f", and {' and '.join(unwritten)} is not written" if unwritten else ""
        raise KeyboardInterrupt(f"the results are incomplete, with {counted(len(found.rows), 'rule')}{lost}")
    failed = write_outputs(
        (options.output, partial(_write_output, options, found, table, saved)),
        (options.plot, partial(_write_plot, found, table, fixed)),
    )
    return failed or bool(found.errors or found.skipped)


def _analyze(
    paths: list[str],
    format: str | None,
    request: Request,
    knockouts: Knockouts | None,
    reporter: Reporter,
    options: Namespace,
    is_streamed: bool,
) -> tuple[Findings, bool]:
    """Return what was found, and whether that is all. Ctrl-C ends the work, but loses no finished row."""
    is_first = True

    def stream(rows: Sequence[Row]) -> None:
        nonlocal is_first
        table = _rounded(Table(batch.findings.columns, rows), options.decimal)
        text = csv_table(*(knockouts.labelled(table) if knockouts else table), header=is_first)
        is_first = False
        show(text)

    batch, is_whole = Batch(request, unique=options.unique), False
    with (
        suppress(KeyboardInterrupt),
        workers(options.jobs) as batch.executor,
        progress_bar("analysing") as bar,
    ):
        batch.on_progress, batch.on_rule, batch.on_messages = bar, bar.describe, reporter
        batch.on_rows = stream if is_streamed else None
        batch.run_files(paths, format, knockouts)
        is_whole = True
    if is_streamed and is_first:
        stream([])
    return batch.findings, is_whole


def _paths_and_measures(paths: list[str], words: list[str]) -> tuple[list[str], list[str]]:
    """Take back the paths that --measures has swallowed.

    That option takes a list of words, so in ``--measures bias FILE`` argparse gives it the file too. A later
    word counts as a path if it exists and names no measure.
    """
    measures, swallowed = words[:1], []
    for word in words[1:]:
        if is_path(word) and not all(map(is_measure, _names(word))):
            swallowed.append(word)
        else:
            measures.append(word)
    if paths or swallowed:
        return paths + swallowed, measures
    if measures and is_measure(measures[-1]) and not is_path(measures[-1]):
        raise UsageError("the following arguments are required: PATH")
    return [reclaim_path(measures, "PATH")], measures


def _names(word: str) -> list[str]:
    return [name for name in word.split(",") if name]


def _check_outputs(options: Namespace, paths: list[str]) -> None:
    """Refuse, before the work starts, what could not be written after it."""
    output_format(options)
    if options.summary and not options.output and (options.format, options.per) != ("table", "rule"):
        raise UsageError(
            "--summary is a readable table of its own; for data, use --per model or --per inputs"
        )
    check_outputs(options, paths)


def _note_idle(options: Namespace, measures: Sequence[str]) -> None:
    """Name the options that leave no trace in the table that is asked for."""
    if not options.path_length:
        note_no_effect(options, "--budget --max-memory", "path lengths are sought only with --path-length")
    if extension(options.output or "") == "xlsx":
        note_no_effect(options, "--per --decimal", "a workbook holds all four tables, with plain numbers")
        return
    if options.summary and not options.output:
        note_no_effect(options, "--measures --decimal", "--summary shows no rows")
        return
    table = f"--per {options.per}"
    if options.path_length and options.per in ("regulator", "inputs"):
        if options.plot or options.output:  # and a file comes with a summary
            say("note", f"--path-length adds no column to {table}; it shows only in the summary or figure")
        else:
            note_no_effect(options, "--path-length", f"{table} has no column for it")
    shown = [name for name in measures if _has_column(options.per, name)]
    if hidden := [name for name in measures if name not in shown]:
        if not shown:
            note_no_effect(options, "--measures", f"{table} has no column for {listed(hidden, 3, 'or')}")
        elif set(measures) != set(MEASURES):
            say("note", f"--measures has no effect for {listed(hidden, 3)}, which {table} does not show")
    if options.per == "model" or not (shown or (options.per == "rule" and options.path_length)):
        note_no_effect(options, "--decimal", "this table has no fractions")


def _has_column(per: str, measure: str) -> bool:
    if per == "regulator":
        return measure == "signs" or any(column.goes_with == measure for column in regulators.COLUMNS)
    if per == "model":
        return any(column.name == measure and (column.mean or column.total) for column in COLUMNS)
    return per == "rule"


def _check_replaceable(path: str, found: Findings) -> None:
    """Keep a model that was found in a folder, and keep earlier results if there are no new ones."""
    if not found.rows:
        raise BddcanalError(f"{path} is not written, as no rule was analysed")
    if os.path.exists(path) and any(same_file(path, file) for file in found.model_files):
        raise BddcanalError(f"{path} is not written, as it is one of the inputs")


def _show_results(
    options: Namespace, table: Callable[[str], Table], saved: Callable[[Table], Table], fixed: str
) -> None:
    if options.format != "table" and not options.output:
        show(_data_text(options.format, saved(table(options.per)), options.decimal))
        return
    width = terminal_width()
    sections = [fixed_heading(fixed, width)]
    if not (options.summary or options.output):
        sections.append(table_text(options.per, _rounded(table(options.per), options.decimal), width))
    if options.per == "rule" or options.output:
        sections.append(summary_text(table("rule"), width))
    show("\n".join(filter(None, sections)))


def _write_output(
    options: Namespace,
    found: Findings,
    table: Callable[[str], Table],
    saved: Callable[[Table], Table],
    path: str,
) -> None:
    _check_replaceable(path, found)
    if extension(path) == "xlsx":
        sheets = {per: saved(_with_text(table(per)) if per == "rule" else table(per)) for per in TABLES}
        call = " ".join(["bddcanal", *map(quoted, options.words)])
        about = legend({"version": f"bddcanal {__version__}", "call": call}, sheets)
        write_whole(path, workbook(sheets | {"about": about}))
    else:
        save(_data_text(extension(path), saved(table(options.per)), options.decimal), path)


def _with_text(rules: Table) -> Table:
    """Add each rule as it is written, so that a reader of the workbook can check its row."""
    rows = [{**row, "as_written": written_rule(row, _MAX_RULE_CHARACTERS)} for row in rules.rows]
    # Users' programs count the columns from the left, and those of a release end with as_written.
    later = ("apl_min_order", "value")
    columns = sorted((*rules.columns, "as_written"), key=lambda column: column in later)
    return Table(tuple(columns), rows)


def _write_plot(found: Findings, table: Callable[[str], Table], fixed: str, path: str) -> None:
    from .._reports.figures.analysis import analysis_figure
    from .._reports.figures.paper import save_figure

    _check_replaceable(path, found)
    save_figure(analysis_figure(table("rule"), table("inputs")), path, fixed)


def _data_text(format: str, table: Table, decimal: bool) -> str:
    return data_table(format, *_rounded(table, decimal))


def _rounded(table: Table, decimal: bool) -> Table:
    return Table(table.columns, [as_decimals(row) for row in table.rows]) if decimal else table
