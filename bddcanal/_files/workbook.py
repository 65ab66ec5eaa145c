"""The sheets of an .xlsx workbook as tab-separated text, in which line N is row N."""

import csv
import io
import re
import warnings
from datetime import datetime
from functools import partial
from typing import Any, NamedTuple

from .._errors import BddcanalError, LimitError, Message, ParseError, shorten
from .._limits import MAX_FILE_BYTES
from .spelling import is_value

_MAX_ROWS = 2**20  # as in Excel
_CELL_BYTES = 8  # what a cell takes in memory, even an empty one, which costs nothing in the file
_MAX_CELLS = MAX_FILE_BYTES // _CELL_BYTES
_ESCAPE = r"_x([0-9A-Fa-f]{4})_"  # a character that XML cannot hold, or with 005F a plain underscore


class Sheet(NamedTuple):
    name: str
    text: str
    warnings: list[Message]


def is_workbook(data: bytes) -> bool:
    """Tell a workbook, even a damaged one, from other zip archives and other files."""
    if not data.startswith(b"PK\x03\x04"):
        return False
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return data[30:].startswith((b"[Content_Types].xml", b"docProps/", b"_rels/", b"xl/"))


def read_sheets(data: bytes, file: str | None) -> list[Sheet]:
    """Return the visible sheets that are not empty. A formula gives the value that was saved with it."""
    try:
        from openpyxl.reader.excel import ExcelReader
    except ImportError:
        cause = 'reading a workbook needs openpyxl: pip install "bddcanal[excel]", or save the sheet as CSV'
        raise ParseError(cause, file=file) from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not need
            reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            if sum(member.file_size for member in reader.archive.infolist()) > MAX_FILE_BYTES:
                raise _too_large(file)
            reader.read_strings = partial(_read_strings, reader)
            reader.read()
            sheets = _visible_sheets(reader, file)
    except (BddcanalError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        cause = f"the workbook is damaged and cannot be read ({shorten(str(error) or type(error).__name__)})"
        raise ParseError(cause, file=file) from None
    if not sheets:
        raise ParseError("the workbook has no visible sheet with anything in it", file=file)
    if hidden := [sheet.title for sheet in reader.wb.worksheets if sheet.sheet_state != "visible"]:
        names = shorten(", ".join(hidden))
        sheets[0].warnings.append(Message("hidden sheets are passed over: {names}", {"names": names}, file))
    return sheets


def _read_strings(reader: Any) -> None:
    """Read the workbook's shared strings, and leave all their escapes for `_cell_text` to undo.

    openpyxl undoes the escape of an underscore, ``_x005F_``, and no other. After that, the literal text
    ``_x000D_`` could not be told from an escape. So we write that escape in lower case, which openpyxl
    ignores.
    """
    from openpyxl.reader.strings import read_string_table
    from openpyxl.xml.constants import SHARED_STRINGS

    if part := reader.package.find(SHARED_STRINGS):
        xml = reader.archive.read(part.PartName[1:]).replace(b"_x005F_", b"_x005f_")
        reader.shared_strings = read_string_table(io.BytesIO(xml))


def _too_large(file: str | None) -> LimitError:
    return LimitError(f"{file}: the workbook expands past the limit of {MAX_FILE_BYTES >> 20} MB")


def _visible_sheets(reader: Any, file: str | None) -> list[Sheet]:
    # Programs that write formulas without computing them leave no value, or a 0 and this request.
    stale = re.search(rb'fullCalcOnLoad="(?:1|true)"', reader.archive.read("xl/workbook.xml"))
    paths = {entry.name: relation.target for entry, relation in reader.parser.find_sheets()}
    if lost := [name for name in paths if name not in reader.wb.sheetnames]:
        raise ParseError(f"the workbook is damaged: its sheet {lost[0]!r} is missing", file=file)
    sheets = []
    cells_left = _MAX_CELLS
    for worksheet in reader.wb.worksheets:
        if worksheet.sheet_state != "visible":
            continue
        # Streaming hides formulas and merged ranges, but loading a whole sheet takes many times the memory.
        xml = reader.archive.read(paths[worksheet.title])
        if place := _uncomputed_formula(xml, bool(stale)):
            raise ParseError(
                f"the formula in cell {place} of sheet {worksheet.title!r} has not been computed; "
                "recalculate all formulas (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save",
                file=file,
            )
        rows: list[list[str]] = []
        worksheet.reset_dimensions()  # some programs state them wrongly
        for values in worksheet.iter_rows(values_only=True):
            rows.append(list(map(_cell_text, values)))
            cells_left -= len(values) + sum(map(len, rows[-1])) // _CELL_BYTES
            if cells_left < 0 or len(rows) > _MAX_ROWS:
                raise _too_large(file)
        for merged in re.findall(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', xml):
            cells_left -= _fill_merged(rows, merged.decode(), cells_left)
            if cells_left < 0:
                raise _too_large(file)
        if any(map(any, rows)):
            text = io.StringIO()
            csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
            sheets.append(Sheet(worksheet.title, text.getvalue(), []))
    return sheets


def _uncomputed_formula(xml: bytes, stale: bool) -> str | None:
    formula = rb"<(?:\w+:)?c ([^<>]*)>\s*<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?\s*(<(?:\w+:)?v>[^<])?"
    for attributes, value in (match.groups() for match in re.finditer(formula, xml)):
        if stale or not (value or b't="str"' in attributes):  # a text may be empty
            place = re.search(rb'\br="(\w+)"', attributes)
            return place[1].decode() if place else "?"
    return None


def _cell_text(value: object) -> str:
    text = "" if value is None else str(value)
    if isinstance(value, datetime):
        return text.removesuffix(" 00:00:00")
    return " ".join((re.sub(_ESCAPE, _unescaped, text) if "_x" in text else text).split())


def _unescaped(escape: re.Match[str]) -> str:
    character = chr(int(escape[1], 16))
    return character if character.isprintable() else " "


def _fill_merged(rows: list[list[str]], cells: str, cells_left: int) -> int:
    """Repeat a merged cell down its rows, and a value also across its columns. Return the cells needed."""
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = (bound or 1 for bound in range_boundaries(cells))
    if top > len(rows) or left > len(rows[top - 1]):
        return 0
    text = rows[top - 1][left - 1]
    if not is_value(text):  # a title stays one cell
        right = left
    covered = rows[top - 1 : bottom]
    needed = len(covered) * (right + len(text) // _CELL_BYTES)
    if needed <= cells_left:
        for row in filter(any, covered):
            row += [""] * (right - len(row))
            row[left - 1 : right] = [text] * (right - left + 1)
    return needed
