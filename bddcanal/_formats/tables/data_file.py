"""From a file or a frame, and the names that a user gives, to the targets that are to be fitted."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..._errors import Message, ParseError, shorten
from ..._files.document import open_document
from ..._files.grid import Grid, read_grid
from ..._files.spelling import is_value
from ..._files.workbook import Sheet, is_workbook, read_sheets
from ..._fitting.fit import Target
from ..._fitting.network import Series
from ..._fitting.runs import Runs
from .experiment import Experiment, TableOptions, looks_transposed
from .frames import FrameGrid, tidy_name
from .joined import JoinedGrid
from .replicates import merge_replicates
from .thresholds import holds_numbers, is_measurement
from .time_series import find_steps, steps_in_labels, warn_of_breaks


class OptionError(ValueError):
    """An option does not match the table, as when it names a column that is not there."""


class Reading(NamedTuple):
    file: str | None
    names: list[str]
    targets: Iterable[Target]  # one for each name
    series: Series | None  # of all variables
    notes: list[str]  # on the thresholds
    is_one_run: bool = False  # of a time series, in which replicates and copies count once


def open_grid(path: str, options: TableOptions, warn: Callable[[Message], None]) -> Grid:
    document = open_document(path)
    name = document.name
    if is_workbook(document.data):
        sheets = read_sheets(document.data, name)
        for message in sheets[0].warnings:
            warn(message)
        sheet = _choose_sheet(sheets, options, f"{name}")
        name, text = f"{name}[{sheet.name}]" if len(sheets) > 1 else name, sheet.text
    elif options.sheet is not None:
        raise OptionError(f"--sheet goes with a workbook, and {name} is none")
    else:
        text = document.text
    for message in document.warnings:
        warn(message)
    try:
        return _read(text, name, options)
    except ParseError as error:
        with suppress(ParseError):
            if any(map(holds_numbers, _read(text, name, options._replace(binarize=True)).columns)):
                error.cause += options.binarize_advice()
        raise


def join_grids(grids: Sequence[Grid], options: TableOptions) -> Grid:
    ignored = {tidy_name(name).casefold() for name in options.ignore}
    return grids[0] if len(grids) == 1 else JoinedGrid(grids, ignored)


def _read(text: str, file: str | None, options: TableOptions) -> Grid:
    is_datum = is_measurement if options.binarize else is_value
    return read_grid(text, file, transposed=options.transpose, is_value=is_datum)


def _choose_sheet(sheets: list[Sheet], options: TableOptions, file: str) -> Sheet:
    if options.sheet is not None:
        return sheets[_find(options.sheet, [sheet.name for sheet in sheets], file, "sheet")[0]]
    tables = [sheet for sheet in sheets if _has_table(sheet, options.binarize)] or sheets
    if len(tables) > 1:
        names = shorten(", ".join(sheet.name for sheet in tables), 200)
        raise OptionError(f"{file} has several sheets; choose one with {options.spell('sheet')}: {names}")
    return tables[0]


def _has_table(sheet: Sheet, binarize: bool) -> bool:
    try:
        columns = _read(sheet.text, None, TableOptions(binarize=binarize)).columns
    except ParseError:
        return False
    is_datum = is_measurement if binarize else is_value
    return sum(2 * sum(map(is_datum, cells)) > len(cells) for cells in columns) > 1


def read_targets(grid: Grid, options: TableOptions) -> Reading:
    """Warnings go to the grid, where they are found even if this fails."""
    target, time = (_column(name, grid, options) for name in (options.target, options.time))
    series = [column for name in options.series if (column := _column(name, grid, options)) is not None]
    unused = {column for name in options.ignore for column in _columns(name, grid, options)}
    ignored = unused | {column for column in (*series, time) if column is not None}
    if target in ignored or all(i in ignored for i, name in enumerate(grid.names) if name):
        raise OptionError("the column to fit is among those left out")
    if not options.transpose and target is None and 0 not in ignored and looks_transposed(grid):
        cause = f"the variables seem to be in rows, which {options.spell('transpose')} reads"
        if grid.names[0]:
            remedy = options.spell("ignore", grid.names[0])
            raise grid.error(f"{cause}; if each row is an observation, use {remedy}")
        grid.warn(cause)
    experiment = Experiment(grid, ignored, target, options)
    notes = experiment.threshold_notes()
    if not options.time_series:
        target = experiment.default_target() if target is None else target
        experiment.note_labels()
        return Reading(grid.file, [grid.names[target]], [experiment.target(target)], None, notes)
    steps = _steps(experiment, series, time, unused)
    rows, steps = merge_replicates(grid, experiment.states(), steps, options)
    states, is_one_run = experiment.series(rows, steps), len(Runs(rows, steps).distinct) == 1
    names = list(states.names) if target is None else [grid.names[target]]
    return Reading(grid.file, names, experiment.transitions(states, names), states, notes, is_one_run)


def _steps(
    experiment: Experiment, series: list[int], time: int | None, unused: set[int]
) -> list[tuple[int, int]]:
    """Pair the rows by the columns that the user names, or else by labels that hold both run and time."""
    grid, options = experiment.grid, experiment.options
    unnamed = [i for i, name in enumerate(grid.names) if not name]
    given = {column for column in (*series, time) if column is not None}
    for column in () if len(given) > 1 else given or [*unnamed, *experiment.labels]:
        if steps := steps_in_labels(grid, column, options):
            experiment.labels = [i for i in experiment.labels if i != column]
            experiment.note_labels()
            return steps
    experiment.note_labels()
    steps = find_steps(grid, series, time, options)
    if not given and (starts := _starts_in_frames(grid)):
        steps = [step for step in steps if step[1] not in starts] or steps
    warn_of_breaks(grid, steps, [*unused, *unnamed, *experiment.labels], options)
    return steps


def _starts_in_frames(grid: Grid) -> set[int]:
    starts, first = set[int](), 0
    for part in grid.parts if isinstance(grid, JoinedGrid) else [grid]:
        if isinstance(part, FrameGrid):
            starts.update(first + row for row in part.run_starts)
        first += len(part.lines)
    return starts


def _column(wanted: str | None, grid: Grid, options: TableOptions) -> int | None:
    if not wanted:
        return None
    columns = _columns(wanted, grid, options)
    grid.check_distinct(columns)
    return columns[0]


def _columns(wanted: str, grid: Grid, options: TableOptions) -> list[int]:
    in_rows = wanted.casefold() in map(str.casefold, grid.columns[0])
    preposition = "without" if grid.column_lines else "with"
    advice = f"; a row has that name, so try it {preposition} {options.spell('transpose')}"
    return _find(wanted, grid.names, grid.file, "column", advice if in_rows else "")


def _find(wanted: str, names: list[str], file: str | None, noun: str, advice: str = "") -> list[int]:
    """Return the positions of a name. Its case does not matter, unless that makes it ambiguous."""
    wanted = tidy_name(wanted)
    spellings = {name for name in names if name and name.casefold() == wanted.casefold()}
    if wanted in spellings:
        spellings = {wanted}
    if not spellings:
        listed = shorten(", ".join(filter(None, names)), 200)
        raise OptionError(f"{file} has no {noun} {wanted!r}; it has {listed}{advice}")
    if len(spellings) > 1:
        raise OptionError(
            f"{wanted!r} may be any {noun} of {', '.join(sorted(spellings))}; give its exact case"
        )
    return [i for i, name in enumerate(names) if name in spellings]
