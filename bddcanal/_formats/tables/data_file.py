"""From a file or a frame, and the names that a user gives, to the targets that are to be fitted."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from ..._checks import default_names
from ..._errors import ParseError, shorten
from ..._files.document import open_document
from ..._files.grid import Grid, read_grid
from ..._files.spelling import is_missing, is_value
from ..._files.workbook import Sheet, is_workbook, read_sheets
from ..._fitting.fit import Target
from ..._fitting.network import Series
from .experiment import BINARIZE, Experiment, looks_transposed
from .thresholds import holds_numbers, is_measurement
from .time_series import find_steps, warn_of_breaks


class RequestError(ValueError):
    """What is asked for does not match the table."""


class Request(NamedTuple):
    """How to read a table. The fields are the options of the command."""

    target: str | None = None
    ignore: Sequence[str] = ()
    transpose: bool = False
    skip_missing: bool = False
    binarize: bool = False
    sheet: str | None = None
    time_series: bool = False
    time: str | None = None
    series: str | None = None


class Reading(NamedTuple):
    names: list[str]
    targets: Iterable[Target]  # one for each name
    series: Series | None  # of all variables
    notes: list[str]  # on the thresholds


def open_grid(path: str, request: Request, warn: Callable[[str], None]) -> Grid:
    document = open_document(path)
    name = document.name
    if is_workbook(document.data):
        sheets = read_sheets(document.data, name)
        for message in sheets[0].warnings:
            warn(message)
        sheet = _choose_sheet(sheets, request, f"{name}")
        name, text = f"{name}[{sheet.name}]" if len(sheets) > 1 else name, sheet.text
    elif request.sheet is not None:
        raise RequestError(f"--sheet goes with a workbook, and {name} is none")
    else:
        text = document.text
    for message in document.warnings:
        warn(message)
    try:
        return _read(text, name, request)
    except ParseError as error:
        with suppress(ParseError):
            if any(map(holds_numbers, _read(text, name, request._replace(binarize=True)).columns)):
                error.cause += f"; {BINARIZE}"
        raise


def _read(text: str, file: str | None, request: Request) -> Grid:
    is_datum = is_measurement if request.binarize else is_value
    return read_grid(text, file, transposed=request.transpose, is_value=is_datum)


def _choose_sheet(sheets: list[Sheet], request: Request, file: str) -> Sheet:
    if request.sheet is not None:
        return sheets[_find(request.sheet, [sheet.name for sheet in sheets], file, "sheet")[0]]
    tables = [sheet for sheet in sheets if _has_table(sheet, request.binarize)] or sheets
    if len(tables) > 1:
        names = shorten(", ".join(sheet.name for sheet in tables), 200)
        raise RequestError(f"{file} has several sheets; choose one with --sheet: {names}")
    return tables[0]


def _has_table(sheet: Sheet, binarize: bool) -> bool:
    try:
        columns = _read(sheet.text, None, Request(binarize=binarize)).columns
    except ParseError:
        return False
    is_datum = is_measurement if binarize else is_value
    return sum(2 * sum(map(is_datum, cells)) > len(cells) for cells in columns) > 1


class FrameGrid(Grid):
    """The cells of a data frame. Its rows count from 0, as in Python, and have no lines."""

    def __init__(self, frame: Any) -> None:
        index, self.run_starts = getattr(frame, "index", ()), set[int]()
        if any(getattr(index, "names", ())):  # times or runs may be there
            frame = frame.reset_index(allow_duplicates=True)
        elif len(index) and all(isinstance(label, str) for label in index):  # the genes may be
            frame = frame.rename_axis("index").reset_index(allow_duplicates=True)
        else:
            self.run_starts = _run_starts(list(index))
        labels = list(frame.columns)
        names = (
            default_names(len(labels)) if labels == list(range(len(labels))) else map(_tidy, map(str, labels))
        )
        columns = [tuple(map(_as_cell, cells)) for cells in frame.to_numpy().T.tolist()]
        super().__init__("the frame", list(names), columns, list(range(len(frame))), header_line=0)
        if not self.lines or not labels:
            raise self.error("there are no values")

    def line_of(self, row: int) -> None:
        return None

    def label(self, row: int) -> str:
        return f"row {row}"

    def cell_error(self, row: int, column: int, complaint: str) -> ParseError:
        cell = self.columns[column][row]
        found = repr(shorten(cell)) if cell else "empty"
        return self.error(f"row {row}, column {self.names[column]} is {found}, {complaint}")


def _run_starts(index: list[Any]) -> set[int]:
    """Return the rows at which ``pandas.concat`` has joined frames: a key changes, or the index restarts."""
    return {
        row
        for row, (before, label) in enumerate(pairwise(index), 1)
        if (label[:-1] != before[:-1] if isinstance(label, tuple) else label == index[0] != before)
    }


def _as_cell(value: object) -> str:
    return value.strip() if isinstance(value, str) else "" if is_missing(str(value)) else str(value)


def read_targets(grid: Grid, request: Request) -> Reading:
    """Warnings go to the grid, where they are found even if this fails."""
    target, series, time = (_column(name, grid) for name in (request.target, request.series, request.time))
    unused = {column for name in request.ignore for column in _columns(name, grid)}
    ignored = unused | {column for column in (series, time) if column is not None}
    if target in ignored or all(i in ignored for i, name in enumerate(grid.names) if name):
        raise RequestError("the column to fit is among those left out")
    if not request.transpose and target is None and 0 not in ignored and looks_transposed(grid):
        cause = "the variables seem to be in rows, which --transpose reads"
        if grid.names[0]:
            raise grid.error(f"{cause}; if each row is an observation, use --ignore {grid.names[0]!r}")
        grid.warn(cause)
    experiment = Experiment(grid, ignored, target, request.skip_missing, request.binarize)
    if not request.time_series:
        target = experiment.default_target() if target is None else target
        experiment.note_labels()
        return Reading([grid.names[target]], [experiment.target(target)], None, experiment.notes)
    experiment.note_labels()
    steps = find_steps(grid, series, time)
    if time is None and series is None and isinstance(grid, FrameGrid) and grid.run_starts:
        steps = [step for step in steps if step[1] not in grid.run_starts] or steps
    if time is None:
        warn_of_breaks(grid, steps, [*unused, *experiment.labels], series is not None)
    states = experiment.series(steps)
    names = list(states.names) if target is None else [grid.names[target]]
    return Reading(names, experiment.transitions(states, names), states, experiment.notes)


def _column(wanted: str | None, grid: Grid) -> int | None:
    if not wanted:
        return None
    columns = _columns(wanted, grid)
    grid.check_distinct(columns)
    return columns[0]


def _columns(wanted: str, grid: Grid) -> list[int]:
    in_rows = wanted.casefold() in map(str.casefold, grid.columns[0])
    advice = "; a row has that name, so try it with" + "out" * bool(grid.column_lines) + " --transpose"
    return _find(wanted, grid.names, grid.file, "column", advice if in_rows else "")


def _find(wanted: str, names: list[str], file: str | None, noun: str, advice: str = "") -> list[int]:
    """Return the positions of a name. Its case does not matter, unless that makes it ambiguous."""
    wanted = _tidy(wanted)
    spellings = {name for name in names if name and name.casefold() == wanted.casefold()}
    if wanted in spellings:
        spellings = {wanted}
    if not spellings:
        listed = shorten(", ".join(filter(None, names)), 200)
        raise RequestError(f"{file} has no {noun} {wanted!r}; it has {listed}{advice}")
    if len(spellings) > 1:
        raise RequestError(
            f"{wanted!r} may be any {noun} of {', '.join(sorted(spellings))}; give its exact case"
        )
    return [i for i, name in enumerate(names) if name in spellings]


def _tidy(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).split())
