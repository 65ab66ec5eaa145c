"""A readable table within a given width. Nothing is cut: what does not fit moves to a line of its own."""

import os
import sys
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..._errors import printable
from ..tables import Row, cell_text, is_number

_GAP = "  "
_MAX_CELL = 16  # when the table is too wide, a longer list goes below its row


class Number(str):
    """A number that is already written, and so is aligned like one."""


class _Column(NamedTuple):
    title: str
    cells: list[str]
    width: int  # a cell may be wider, and then stands outside the grid
    numeric: bool
    lists: bool

    def pad(self, text: str) -> str:
        space = " " * (self.width - _display_width(text))
        return space + text if self.numeric else text + space


def text_table(columns: Sequence[str], rows: Sequence[Row], width: int = sys.maxsize, keys: int = 1) -> str:
    """Align rows for a terminal: numbers to the right, and everything else to the left.

    The first ``keys`` columns name a row, and are repeated in each block. If the table would be wider than
    ``width``, long lists go below their rows, then long names above them, and then the remaining
    columns go on in further blocks.
    """
    described = [_column(title, [row[title] for row in rows]) for title in columns]
    names, others = described[:keys], described[keys:]
    below: list[_Column] = []
    for column in sorted(others, key=lambda column: -column.width):
        if not column.lists or column.width <= _MAX_CELL or _span(names + others) <= width:
            continue
        if column.title == "layers":  # long in few rows, and wanted in all
            others[others.index(column)] = _capped(column, _MAX_CELL)
        else:
            others.remove(column)
            below.append(column)
    # The names get what the other columns leave, but at least a quarter of the line for each.
    names_width = max(width - _span(others) - len(_GAP), width // 4 * keys)
    while _span(names) > names_width:
        widest = max(names, key=lambda column: column.width - len(column.title))
        if widest.width == len(widest.title):
            break
        names[names.index(widest)] = _capped(widest, widest.width - 1)

    blocks: list[list[_Column]] = [[]]
    for column in others:
        if blocks[-1] and _span([*names, *blocks[-1], column]) > width:
            blocks.append([])
        blocks[-1].append(column)
    return "\n".join(_block(names, block, below if block is blocks[-1] else [], width) for block in blocks)


def wrapped(text: str, width: int, indent: str = "") -> str:
    """Break a paragraph into lines, the later ones indented further if the first is."""
    if len(indent) + len(text) <= width:
        return f"{indent}{text}\n"
    import textwrap

    lines = textwrap.wrap(
        text, width, initial_indent=indent, subsequent_indent=2 * indent, break_on_hyphens=False
    )
    return "\n".join(lines) + "\n"


def common_folder(paths: Sequence[str]) -> str:
    """Return the folder that holds all the paths, with its last separator, so that it is named only once."""
    folder = paths[0][: max(paths[0].rfind("/"), paths[0].rfind(os.sep)) + 1]
    while not all(path.startswith(folder) for path in paths):
        folder = folder[: max(folder.rfind("/", 0, -1), folder.rfind(os.sep, 0, -1)) + 1]
    return folder


def _column(title: str, values: list[object]) -> _Column:
    cells = [printable(cell_text(value, rounded=True)) for value in values]
    return _Column(
        title,
        cells,
        width=max(map(_display_width, [title, *cells])),
        numeric=all(value is None or is_number(value) or isinstance(value, Number) for value in values),
        lists=any(isinstance(value, tuple | Mapping) for value in values),
    )


def _capped(column: _Column, most: int) -> _Column:
    fitting = [width for width in map(_display_width, column.cells) if width <= most]
    return column._replace(width=max([len(column.title), *fitting]))


def _span(columns: Sequence[_Column]) -> int:
    return sum(column.width + len(_GAP) for column in columns) - len(_GAP)


def _block(names: list[_Column], others: list[_Column], below: list[_Column], width: int) -> str:
    grid = names + others
    lines = [
        _line(grid, [column.title for column in grid]),
        _line(grid, ["-" * column.width for column in grid]),
    ]
    for i in range(len(names[0].cells)):
        cells = [column.cells[i] for column in names]
        if any(_display_width(column.cells[i]) > column.width for column in names):
            lines.append(wrapped(_GAP.join(cells), width))
            cells = [""] * len(names)
        notes = [column for column in below if column.cells[i]]
        for column in others:
            if _display_width(column.cells[i]) > column.width:
                cells.append("below")
                notes.insert(0, column)
            else:
                cells.append(column.cells[i])
        lines.append(_line(grid, cells))
        lines += [wrapped(f"{column.title}: {column.cells[i]}", width, "    ") for column in notes]
    return "".join(lines)


def _line(grid: list[_Column], cells: list[str]) -> str:
    return _GAP.join(map(_Column.pad, grid, cells)).rstrip() + "\n"


def _display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
