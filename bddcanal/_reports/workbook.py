"""Tables as the sheets of an Excel workbook, in which names stay text and numbers are numbers."""

import io
import re
import warnings
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from .._errors import printable, shorten
from .._studies.summaries import Table
from .extras import require_extra
from .tables import Row, as_decimals, cell_text, counted

MAX_ROWS = 2**20 - 1  # of an Excel sheet, below the header
_MAX_CHARACTERS = 32_767  # of a cell, in UTF-16
_MAX_WIDTH = 50
_SAMPLE = 200  # rows that set a column's width


def require_openpyxl() -> None:
    require_extra("openpyxl", "excel", "writing a workbook")


def workbook(tables: Mapping[str, Table]) -> bytes:
    """Write a sheet for each table. One that is too long for Excel goes on in "name 2", and so on."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for name, (columns, rows) in tables.items():
        for part, start in enumerate(range(0, max(len(rows), 1), MAX_ROWS), 1):
            sheet = book.create_sheet(name if part == 1 else f"{name} {part}")
            _fill(sheet, columns, rows[start : start + MAX_ROWS])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _fill(sheet: Any, columns: Sequence[str], rows: Sequence[Row]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    too_long = 0

    def cell(value: object) -> object:
        nonlocal too_long
        if value is None or isinstance(value, int | float | Fraction):
            return as_decimals(value)
        text = _escape(cell_text(as_decimals(value)))
        if not text:
            return None
        if len(text.encode("utf-16-le")) > 2 * _MAX_CHARACTERS:
            too_long += 1
            text = shorten(text, _MAX_CHARACTERS if text.isascii() else _MAX_CHARACTERS // 2)
        written = WriteOnlyCell(sheet, text)
        written.data_type = "s"  # openpyxl takes =A1 for a formula, and #N/A for an error
        written.number_format = "@"  # and Excel would make a date of SEPT2 once the cell is edited
        return written

    for i, column in enumerate(columns, 1):
        widths = [len(cell_text(as_decimals(row[column]), rounded=True)) for row in rows[:_SAMPLE]]
        width = max([len(column) + 2, *widths]) + 2
        sheet.column_dimensions[get_column_letter(i)].width = min(width, _MAX_WIDTH)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(rows) + 1}"
    header = [WriteOnlyCell(sheet, column) for column in columns]
    for title in header:
        title.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(header)
    for row in rows:
        sheet.append([cell(row[column]) for column in columns])
    if too_long:
        warnings.warn(
            f"sheet {sheet.title}: cut {counted(too_long, 'cell')} to the {_MAX_CHARACTERS:,} characters "
            "that Excel allows; CSV and JSON have no such limit",
            stacklevel=2,
        )


def _escape(text: str) -> str:
    """Spell out what XML forbids, and keep Excel from reading ``_x0041_`` as its code for a letter."""
    text = printable(text)
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text) if "_x" in text else text
