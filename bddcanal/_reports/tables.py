"""Rows as an aligned table, CSV or JSON, in which users' text stays text."""

import io
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from .._errors import printable
from .._syntax.dialect import quote

Row: TypeAlias = Mapping[str, Any]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_MAX_PADDING = 48  # one very long name should not widen every row


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def readable(value: Fraction | float) -> str:
    """Write a number for people: exactly if that is short, and else rounded and marked so."""
    if isinstance(value, Fraction) and max(value.numerator, value.denominator) < 100_000:
        return str(value)
    if value == 0:
        return "0"
    rounded = Decimal(value.numerator) / value.denominator if isinstance(value, Fraction) else value
    text = f"{rounded:.4g}"
    return text if isinstance(value, float) and float(text) == value else f"≈{text}"


def as_decimals(value: Any) -> Any:
    """Round a Fraction to a float, and likewise each in a row or other mapping."""
    if value is None or isinstance(value, str | int):  # most cells; the checks for abstract types are slow
        return value
    if isinstance(value, Mapping):
        return {key: as_decimals(item) for key, item in value.items()}
    return float(value) if isinstance(value, Fraction) else value


def text_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Align columns for a terminal: numbers to the right and everything else to the left."""
    values = list(rows)
    cells = [list(header)] + [[printable(cell_text(value, rounded=True)) for value in row] for row in values]
    columns = []
    for i in range(len(header)):
        widths = [display_width(row[i]) for row in cells]
        width = max(each for each in widths if each <= _MAX_PADDING)
        numeric = all(is_number(row[i]) or row[i] is None for row in values)
        padded = [(" " * (width - used), row[i]) for used, row in zip(widths, cells, strict=True)]
        column = [space + text if numeric else text + space for space, text in padded]
        columns.append([column[0], "-" * width, *column[1:]])
    return "".join("  ".join(line).rstrip() + "\n" for line in zip(*columns, strict=True))


def csv_table(columns: Sequence[str], rows: Iterable[Row], *, header: bool = True) -> str:
    """Write CSV. An apostrophe keeps a spreadsheet from running text that starts like a formula."""
    import csv

    def guarded(value: object) -> str:
        text = cell_text(value).replace("\r", "\n")
        return "'" + text if text.lstrip(" ").startswith(_FORMULA_STARTS) and not is_number(value) else text

    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    if header:
        writer.writerow(columns)
    writer.writerows([guarded(row[column]) for column in columns] for row in rows)
    return stream.getvalue()


def json_text(value: object) -> str:
    """Write JSON. Fractions and Decimals become strings, which no reader rounds."""
    import json

    return json.dumps(value, indent=2, ensure_ascii=False, default=str) + "\n"


def data_table(format: str, columns: Sequence[str], rows: Sequence[Row]) -> str:
    return csv_table(columns, rows) if format == "csv" else json_text(rows)


def is_number(value: object) -> bool:
    return isinstance(value, int | float | Fraction | Decimal) and not isinstance(value, bool)


def cell_text(value: object, *, rounded: bool = False) -> str:
    """Write a cell on one line, exactly or, with ``rounded``, for people."""
    if isinstance(value, str):
        return value
    if type(value) is int:  # most cells, and the checks for abstract types below are slow
        return str(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return ("no", "yes")[value] if rounded else str(value).lower()
    if isinstance(value, Mapping):
        return " ".join(f"{quote(name)}={cell_text(item, rounded=rounded)}" for name, item in value.items())
    if isinstance(value, tuple):
        parts = [quote(item) if isinstance(item, str) else cell_text(item, rounded=rounded) for item in value]
        return (" | " if value and isinstance(value[0], tuple) else " ").join(parts)
    return readable(value) if rounded and isinstance(value, Fraction | float) else str(value)


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
