"""A table of Boolean values as named columns of cells, for truth tables and for data."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import dropwhile, zip_longest

from .._checks import default_names
from .._errors import Message, ParseError, shorten
from .delimited import CellRow, split_rows
from .headers import (
    Shape,
    choose_header,
    comment_like_header,
    commented_header,
    could_be_header,
    find_shape,
    first_values,
    settle_comments,
)
from .spelling import ERROR_CELL, SPELLINGS, CellTest, is_missing, is_value, spoiled_cell

# A row may run past the header by this many cells of remarks. A far longer row is refused, since every other
# row would be filled up to its length.
_SPARE_COLUMNS = 100


@dataclass
class Grid:
    """Columns of equal length. One that has no name has "", and the names may repeat."""

    file: str | None
    names: list[str] = field(default_factory=list)
    columns: list[tuple[str, ...]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # of each row; if transposed, its column in the file
    header_line: int | None = None  # None if there is no header, and the names are x1, x2, ...
    column_lines: list[int] | None = None  # if transposed, the line of each column
    warnings: list[Message] = field(default_factory=list)

    def warn(self, cause: str, line: int | None = None, **particulars: object) -> None:
        self.warnings.append(Message(cause, particulars, self.file, line))

    def row_line(self, row: int) -> int | None:
        return None if self.column_lines else self.lines[row]

    def label(self, row: int) -> str:
        """Name a row in a message."""
        return f"row {row + 1} ({'column' if self.column_lines else 'line'} {self.lines[row]})"

    def error(self, cause: str, line: int | None = None) -> ParseError:
        return ParseError(cause, file=self.file, line=None if self.column_lines else line)

    def cell_error(self, row: int, column: int, complaint: str) -> ParseError:
        cell = self.columns[column][row]
        found = repr(shorten(cell)) if cell else "empty"
        cause = f"row {row + 1}, column {self.names[column] or column + 1} is {found}, {complaint}"
        if self.column_lines:
            return ParseError(cause, file=self.file, line=self.column_lines[column], column=self.lines[row])
        return ParseError(cause, file=self.file, line=self.lines[row], column=column + 1)

    def named_columns(self) -> list[int]:
        """Return the columns that have names. The others may hold labels or remarks, but no values."""
        for i, (name, cells) in enumerate(zip(self.names, self.columns, strict=True)):
            if re.fullmatch(ERROR_CELL, name):
                place = (
                    (self.column_lines[i], self.header_line)
                    if self.column_lines
                    else (self.header_line, i + 1)
                )
                raise self.error(spoiled_cell(name, place[0] or 1, place[1] or 1), self.header_line)
            if name or (i == 0 and len(set(cells)) == len(cells)):  # the index that pandas writes
                continue
            values = [row for row, cell in enumerate(cells) if is_value(cell)]
            if values and (i > 0 or len(values) == len(cells)):
                raise self.cell_error(values[0], i, "but the header gives that column no name")
            if any(cells):
                self.warn(
                    "column {number} has no name, and is passed over as labels or remarks", number=i + 1
                )
        return [i for i, name in enumerate(self.names) if name]

    def check_distinct(self, columns: list[int]) -> None:
        for name, uses in Counter(self.names[i] for i in columns).items():
            if uses > 1:
                raise self.error(f"two columns are named {name!r}", self.header_line)


def read_grid(
    text: str, file: str | None, *, transposed: bool = False, is_value: CellTest = is_value
) -> Grid:
    """Find the header and the rows of values. If ``transposed``, each line of the text is a column."""
    grid = Grid(file)
    all_rows = list(split_rows(text, file, is_value))
    shape = _shape(all_rows, grid, is_value)
    rows = settle_comments(all_rows, shape, grid.warn)
    if transposed:
        rows = _with_corner(list(dropwhile(lambda row: _is_title(row, shape), rows)), shape)
        grid.column_lines = [row.line for row in rows]
        turned = zip_longest(*(row.cells for row in rows), fillvalue="")
        all_rows = rows = [
            CellRow(number, list(cells)) for number, cells in enumerate(turned, 1) if any(cells)
        ]
        shape = _shape(rows, grid, is_value)
    first = first_values(rows, shape)
    if first is None:
        raise grid.error(f"there is no row of {SPELLINGS} values")
    above, body = rows[:first], rows[first:]

    position = choose_header(above, body[0], shape)
    heading = [] if position is None else above[position:]
    if not heading and (commented := commented_header(all_rows, body[0], shape)):
        heading = [commented]
    if position and could_be_header(title := above[position - 1], heading[0], shape):
        text = shorten(", ".join(title.cells))
        grid.warn("{text!r} is taken as a title, and the row below as the header", title.line, text=text)
    for row in heading[1:]:
        text = shorten(", ".join(row.cells))
        grid.warn("{text!r} is passed over as units or remarks", None if transposed else row.line, text=text)
    repeats = [row.cells for row in heading]  # where files were joined
    body = _without_footnotes([row for row in body if row.cells not in repeats] or body, shape, grid)
    _fill(grid, heading[0] if heading else None, body, shape)
    if above and grid.header_line is None:
        cause = "{text!r} is taken as a title, so the columns have no names and are called x1, x2, ..."
        grid.warn(cause, None if transposed else above[-1].line, text=shorten(", ".join(above[-1].cells)))
    elif grid.header_line is None and (comment := comment_like_header(all_rows, body[0], shape)):
        cause = (
            "{text!r} is taken as a comment, so the columns have no names and are called x1, x2, ...; "
            'to make it the header, delete its # (in NumPy, save with comments="")'
        )
        grid.warn(cause, comment.line, text=shorten(" ".join(comment.cells)))
    return grid


def _shape(rows: list[CellRow], grid: Grid, is_value: CellTest) -> Shape:
    if (shape := find_shape(rows, is_value)) is None:
        raise grid.error(f"there is no row of {SPELLINGS} values")
    return shape


def _is_title(row: CellRow, shape: Shape) -> bool:
    """In a table with a variable on each line, tell a title from a line whose last values are missing."""
    is_short = len(row.cells) < shape.width - 1 or len(row.cells) == 1
    return is_short and not _is_mostly_values(row.cells[1:], shape)


def _with_corner(rows: list[CellRow], shape: Shape) -> list[CellRow]:
    """R and aligned text have no cell above the row names. Add it, or the labels would be shifted."""
    if not rows or 0 in shape.columns or len(cells := rows[0].cells) != shape.width - 1 or not cells[0]:
        return rows
    is_variable = not shape.is_value(cells[0]) and _is_mostly_values(cells[1:], shape)
    return rows if is_variable else [rows[0]._replace(cells=["", *cells]), *rows[1:]]


def _is_mostly_values(cells: list[str], shape: Shape) -> bool:
    filled = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(map(shape.is_value, filled)) > len(filled)


def _without_footnotes(body: list[CellRow], shape: Shape, grid: Grid) -> list[CellRow]:
    end = len(body)
    while end > 1 and shape.width > 1 and len(cells := body[end - 1].cells) == 1:
        if is_value(cells[0]) or is_missing(cells[0]) or not any(map(str.isalpha, cells[0])):
            break
        end -= 1
    for row in body[end:]:
        grid.warn("{text!r} is passed over as a footnote", row.line, text=shorten(row.cells[0]))
    return body[:end]


def _fill(grid: Grid, header: CellRow | None, body: list[CellRow], shape: Shape) -> None:
    names = [" ".join(name.split()) for name in header.cells] if header else []
    if len(names) == shape.width - 1 == shape.columns[-1] and 0 not in shape.columns and all(names):
        names.insert(0, "")  # R gives the column of row names no cell in the header
    if len(names) <= 1 < shape.width or not header:  # a title is no header
        names = list(default_names(shape.width))
    else:
        grid.header_line = header.line
    width = max(len(names), max(len(row.cells) for row in body))
    if width > 2 * len(names) + _SPARE_COLUMNS:
        longest = max(body, key=lambda row: len(row.cells))
        raise grid.error(f"this row has {width} cells, but the table has {len(names)} columns", longest.line)
    grid.names = names + [""] * (width - len(names))
    grid.lines = [row.line for row in body]
    cells: list[str] = []
    for row in body:
        cells += row.cells
        if len(row.cells) < width:
            cells += [""] * (width - len(row.cells))
    grid.columns = [tuple(cells[i::width]) for i in range(width)]
