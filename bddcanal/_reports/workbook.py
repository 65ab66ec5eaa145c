"""Tables as the sheets of an Excel workbook, in which names stay text and numbers are numbers.

A workbook is a zip of XML files (ECMA-376, SpreadsheetML). The libraries make an object of each cell, and
take many times as long as the analysis. Here each distinct value is written once, and no temporary file is
needed.
"""

import io
import re
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import isfinite
from typing import Any

from .._errors import counted, printable, shorten
from .._studies.summaries import Table
from .._writing.html import escape
from .tables import Row, as_decimals, cell_text

MAX_ROWS = 2**20 - 1  # of an Excel sheet, below the header
_MAX_CHARACTERS = 32_767  # of a cell, in UTF-16
_TINY_BITS = 1000  # a fraction with a shorter denominator is far above the least float, 2^-1022
_MAX_WIDTH = 50
_SAMPLE = 200  # rows that set a column's width

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-"

# Style 1 has the format "text", or Excel would make a date of SEPT2 once the cell is edited. Style 2 is bold.
_TEXT, _BOLD = 1, 2
_FONT = '<sz val="11"/><name val="Calibri"/></font>'
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="2"><font>{_FONT}<font><b/>{_FONT}</fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'
    '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)
_FROZEN_HEADER = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
)


def workbook(tables: Mapping[str, Table]) -> bytes:
    """Write a sheet for each table. One that is too long for Excel goes on in "name 2", and so on."""
    from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

    strings: dict[str, int] = {}
    titles: list[str] = []
    parts = {}  # by the path below xl/, the kind of part and its XML
    for name, (columns, rows) in tables.items():
        for number, start in enumerate(range(0, max(len(rows), 1), MAX_ROWS), 1):
            titles.append(name if number == 1 else f"{name} {number}")
            sheet = _sheet(titles[-1], columns, rows[start : start + MAX_ROWS], strings)
            parts[f"worksheets/sheet{len(titles)}.xml"] = "worksheet", sheet
    items = "".join(f'<si><t xml:space="preserve">{escape(text)}</t></si>' for text in strings)
    parts["sharedStrings.xml"] = "sharedStrings", f"<sst {_MAIN}>{items}</sst>"
    parts["styles.xml"] = "styles", _STYLES
    links = _relationships((kind, path) for path, (kind, _) in parts.items())
    sheets = "".join(
        f'<sheet name="{escape(title)}" sheetId="{i}" r:id="rId{i}"/>' for i, title in enumerate(titles, 1)
    )
    parts["workbook.xml"] = (
        "sheet.main",
        f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{sheets}</sheets></workbook>",
    )
    files = {
        "[Content_Types].xml": _content_types((kind, path) for path, (kind, _) in parts.items()),
        "_rels/.rels": _relationships([("officeDocument", "xl/workbook.xml")]),
        "xl/_rels/workbook.xml.rels": links,
        **{f"xl/{path}": xml for path, (_, xml) in parts.items()},
    }
    stream = io.BytesIO()
    with ZipFile(stream, "w") as archive:
        for path, xml in files.items():
            text = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}'
            archive.writestr(ZipInfo(path), text, ZIP_DEFLATED, compresslevel=1)
    return stream.getvalue()


def _relationships(parts: Iterable[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{i}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for i, (kind, path) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _content_types(parts: Iterable[tuple[str, str]]) -> str:
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPE}officedocument.spreadsheetml.{kind}+xml"/>'
        for kind, path in parts
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>'
    )


def _sheet(title: str, columns: Sequence[str], rows: Sequence[Row], strings: dict[str, int]) -> str:
    """Return a sheet's XML, and add its texts to the ``strings`` that all sheets share."""
    too_long = 0
    too_small: dict[str, int] = {}  # how many cells, by column

    def text_cell(text: str, style: int) -> str:
        nonlocal too_long
        if len(text.encode("utf-16-le")) > 2 * _MAX_CHARACTERS:
            too_long += 1
            text = shorten(text, _MAX_CHARACTERS if text.isascii() else _MAX_CHARACTERS // 2)
        return f' s="{style}" t="s"><v>{strings.setdefault(text, len(strings))}</v></c>'

    def cell(value: Any) -> str:
        """Return what follows a cell's address, or nothing for an empty cell."""
        if isinstance(value, bool):
            return f' t="b"><v>{value:d}</v></c>'
        if isinstance(value, int | float | Fraction) and isfinite(value):
            return f"><v>{as_decimals(value)!r}</v></c>"
        text = _escape(cell_text(as_decimals(value)))
        return text and text_cell(text, _TEXT)

    numbers = list(map(str, range(1, len(rows) + 2)))
    written, widths = [], []
    for i, column in enumerate(columns, 1):
        values = [row[column] for row in rows]
        if {*map(type, values)} <= {str, int, type(None)}:  # then equal values are written alike
            ends = list(map({value: cell(value) for value in dict.fromkeys(values)}.__getitem__, values))
        else:
            ends = list(map(cell, values))
            if count := sum(map(_underflows, values)):
                too_small[column] = count
        start = f'<c r="{_letters(i)}'
        cells = zip(numbers, [text_cell(column, _BOLD), *ends], strict=True)
        written.append([end and f'{start}{number}"{end}' for number, end in cells])
        shown = [cell_text(as_decimals(value), rounded=True) for value in values[:_SAMPLE]]
        width = min(max([len(column) + 2, *map(len, shown)]) + 2, _MAX_WIDTH)
        widths.append(f'<col min="{i}" max="{i}" width="{width}" customWidth="1"/>')
    if too_long:
        warnings.warn(
            f"sheet {title}: cut {counted(too_long, 'cell')} to the {_MAX_CHARACTERS:,} characters "
            "that Excel allows; CSV and JSON have no such limit",
            stacklevel=2,
        )
    if too_small:
        cells_lost = f"{counted(sum(too_small.values()), 'cell')} of {', '.join(too_small)}"
        warnings.warn(
            f"sheet {title}: in {cells_lost}, a tiny fraction becomes 0, as Excel has no number below "
            f"{sys.float_info.min:.0e}; CSV and JSON keep it exact",
            stacklevel=2,
        )
    lines = zip(numbers, map("".join, zip(*written, strict=True)), strict=True)
    data = "".join([f'<row r="{number}">{line}</row>' for number, line in lines])
    area = f"A1:{_letters(len(columns))}{numbers[-1]}"
    return (
        f'<worksheet {_MAIN}><dimension ref="{area}"/>{_FROZEN_HEADER}<cols>{"".join(widths)}</cols>'
        f'<sheetData>{data}</sheetData><autoFilter ref="{area}"/></worksheet>'
    )


def _underflows(value: Any) -> bool:
    """Tell whether a cell holds a fraction that is not 0, but too small for a spreadsheet."""
    if isinstance(value, Fraction):
        return value.denominator.bit_length() > _TINY_BITS and abs(value) < sys.float_info.min
    return isinstance(value, Mapping) and any(map(_underflows, value.values()))


def _letters(column: int) -> str:
    """Name a column: 1 is A, and 27 is AA."""
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + last)


def _escape(text: str) -> str:
    """Spell out what XML forbids, and keep Excel from reading ``_x0041_`` as its code for a letter."""
    text = printable(text)
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text) if "_x" in text else text
