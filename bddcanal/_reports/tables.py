"""Cells as text, and rows as CSV or JSON in which users' text stays text."""

import io
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from .._syntax.dialect import quote

Row: TypeAlias = Mapping[str, Any]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def is_short(value: Fraction) -> bool:
    """Tell whether a fraction has at most five digits on each side, and so can be read as it is."""
    return max(value.numerator, value.denominator) < 100_000


def readable(value: Fraction | float) -> str:
    """Write a number for people: exactly if that is short, and else rounded and marked so."""
    if isinstance(value, Fraction) and is_short(value):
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
    if type(value) is int or (type(value) is Fraction and not rounded):  # most cells; other checks are slow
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
