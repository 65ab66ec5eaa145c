"""Turn a column of cells into bits, and tell a binary column from labels and remarks."""

from collections.abc import Sequence
from typing import Any

from ..._checks import as_bit
from ..._files.column_names import is_label_name, is_remark_name
from ..._files.spelling import DASHES, cell_bit, is_dash_zero, is_missing
from ..._fitting.data import MISSING

STRAY = 3  # a cell that is neither a bit nor missing


def uses_signs(columns: Sequence[Sequence[Any]]) -> bool:
    return any(isinstance(cell, str) and cell.strip() == "+" for cells in columns for cell in _kinds(cells))


def read_bits(cells: Sequence[Any], signs: bool) -> bytes:
    """Return 0, 1, MISSING or STRAY for each cell. ``signs`` says that the table writes + for 1."""
    kinds = _kinds(cells)
    texts = [_as_text(cell) for cell in kinds]
    dash = 0 if is_dash_zero(texts, signs) else MISSING

    def code(text: str) -> int:
        if (bit := cell_bit(text)) is not None:
            return bit
        return dash if text in DASHES else MISSING if is_missing(text) else STRAY

    if kinds is cells:
        return bytes(map(code, texts))
    return bytes(map(dict(zip(kinds, map(code, texts), strict=True)).__getitem__, cells))


def _kinds(cells: Sequence[Any]) -> Sequence[Any]:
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
    """Tell whether a column is no variable at all, rather than a binary one with stray cells."""
    values, strays = bits.count(0) + bits.count(1), bits.count(STRAY)
    if not values:
        return True
    if is_remark_name(name):
        return strays > 0 or MISSING in bits or DASHES.issuperset(map(str, cells))
    if not strays or (strays == 1 and values > 2):
        return False
    if is_label_name(name):  # Treatment may be binary, with a few slips; runs 1, 1, 1, 2 are numbered
        others = (str(cell) for cell, bit in zip(cells, bits, strict=True) if bit == STRAY)
        return strays >= values or all(text[:1].isdigit() for text in others)
    kinds = len({str(cell) for cell, bit in zip(cells, bits, strict=True) if bit != MISSING})
    is_counter = strays > 1 and kinds == values + strays
    return is_counter or (strays > values and kinds > 3)
