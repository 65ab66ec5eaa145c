"""Turn a column of cells into bits, and tell a binary column from labels and remarks."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from ..._checks import as_bit
from ..._files.spelling import DASHES, cell_bit, is_dash_zero, is_label_name, is_missing, is_remark_name
from ..._fitting.data import MISSING

STRAY = 3  # a cell that is neither a bit nor missing


def read_columns(columns: Sequence[Sequence[Any]]) -> list[bytes]:
    """Apply `read_bits` to all columns of a table. A plus in any of them tells what a dash means."""
    with suppress(TypeError, ValueError):  # the usual case in an array, and the quick one: just 0 and 1
        plain = list(map(bytes, columns))
        if not any(bits.translate(None, b"\0\1") for bits in plain):
            return plain
    signs = any(
        isinstance(cell, str) and cell.strip() == "+" for cells in columns for cell in _distinct(cells)
    )
    return [read_bits(cells, signs) for cells in columns]


def read_bits(cells: Sequence[Any], signs: bool) -> bytes:
    """Return 0, 1, MISSING or STRAY for each cell. ``signs`` says that the table writes + for 1."""
    distinct = _distinct(cells)
    texts = [_as_text(cell) for cell in distinct]
    dash = 0 if is_dash_zero(texts, signs) else MISSING

    def code(text: str) -> int:
        if (bit := cell_bit(text)) is not None:
            return bit
        return dash if text in DASHES else MISSING if is_missing(text) else STRAY

    if distinct is cells:
        return bytes(map(code, texts))
    return bytes(map(dict(zip(distinct, map(code, texts), strict=True)).__getitem__, cells))


def first_cell(columns: Iterable[tuple[int, bytes]], codes: Sequence[int]) -> tuple[int, int] | None:
    """Return the row and the number of the column in which one of the ``codes`` first occurs, if any does."""
    places = [(bits.index(code), i) for i, bits in columns for code in codes if code in bits]
    return min(places, default=None)


def as_rows(columns: Sequence[bytes], count: int) -> list[bytes]:
    """Turn columns of ``count`` cells each into rows."""
    cells = b"".join(columns)
    return [cells[row::count] for row in range(count)]


def _distinct(cells: Sequence[Any]) -> Sequence[Any]:
    try:
        return list(set(cells))
    except TypeError:  # a list in place of a value
        return cells


def _as_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.strip()
    bit = as_bit(cell)
    return str(cell if bit is None else bit)  # None, NaN and pandas' NA print as words for "missing"


def holds_labels(name: str, cells: Sequence[Any], bits: bytes) -> bool:
    """Tell whether a column is no variable at all, rather than a binary one with stray cells.

    The difference matters: a column of labels is left out with a warning, but a stray cell is an error. So a
    column whose name says nothing must show it by its cells, which either all differ, or are mostly strays of
    several kinds.
    """
    values, strays = bits.count(0) + bits.count(1), bits.count(STRAY)
    if not values:
        return True
    if is_remark_name(name):
        return strays > 0 or MISSING in bits or DASHES.issuperset(map(str, cells))
    if not strays or (strays == 1 and values > 2):
        return False
    if is_label_name(name):  # Treatment may be binary, with a few typos; runs 1, 1, 1, 2 are numbered
        others = (str(cell) for cell, bit in zip(cells, bits, strict=True) if bit == STRAY)
        return strays >= values or all(text[:1].isdigit() for text in others)
    kinds = len({str(cell) for cell, bit in zip(cells, bits, strict=True) if bit != MISSING})
    is_counter = strays > 1 and kinds == values + strays
    return is_counter or (strays > values and kinds > 3)
