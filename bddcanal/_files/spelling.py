"""The vocabulary of tables: how people write 0, 1, "either" and "not measured", and name their columns."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from string import ascii_uppercase
from typing import TypeAlias

from .._checks import as_bit

CellTest: TypeAlias = Callable[[str], bool]

SPELLINGS = "0/1, true/false, on/off, yes/no or +/-"

# A dash is 0 beside a plus. Elsewhere it is a wildcard in a truth table, and a gap in data.
DASHES = frozenset("-\u2212\u2013\u2014")
WILDCARDS = DASHES | frozenset("*xX?")

# What a spreadsheet leaves in place of a cell's text. Oct-4 is a gene, and Oct-04 or 4-Oct a date.
ERROR_CELL = r"#(?:N/A|(?:VALUE|REF|DIV/0|NUM|NULL|SPILL|CALC)!|NAME\?)"
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
DATE = (
    rf"{_MONTH}-0\d|\d{{4}}-\d\d-\d\d(?: [\d:]+)?|\d\d?-{_MONTH}(?:-\d+)?|\d\d?([/.])\d\d?\1(?:\d\d){{1,2}}"
)

_WORDS = {"no": 0, "yes": 1, "n": 0, "y": 1, "+": 1}
_MISSING = {"", "?", ".", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nd", "n.d.", "null", "none", "missing"}

# The words that begin the name of a column of times, of remarks, or of other labels.
_TIME = r"t|time\w*|(?:time)?steps?|tick|iteration|hours?|hrs?|h|min(?:ute)?s?|sec(?:ond)?s?|days?|weeks?"
_REMARK = r"notes?|remarks?|comments?|description|annotation|source|reference|qc"
_LABEL = (
    r"id|no|nr|num(?:ber)?|index|row|name|label|samples?|rep(?:licate|eat)?s?|run|series|batch|plate|well|date"
    r"|exp(?:eriment)?|trial|condition|group|treatment|genotype|strain|clone|mouse|animal|patient|subject|donor"
    r"|operator|user|initials"
)


def plain_bit(cell: str) -> int | None:
    """Read 0/1, true/false and on/off, and also a spreadsheet's 1.0, 0,00 or 0E+00. No name looks so."""
    with suppress(ValueError):
        return as_bit(float(cell.replace(",", ".")))
    return as_bit(cell)


def cell_bit(cell: str) -> int | None:
    """Read any spelling of a bit but the dash, whose meaning depends on the other cells."""
    return _WORDS.get(cell.lower(), plain_bit(cell))


def is_dash_zero(cells: Iterable[str], signs: bool) -> bool:
    """Tell whether a dash is 0 in a column. ``signs`` says that its table writes + for 1."""
    return signs and all(plain_bit(cell) is None for cell in cells)


@lru_cache(maxsize=1024)
def is_value(cell: str) -> bool:
    """Tell whether a cell may be a bit or a wildcard."""
    return cell in WILDCARDS or cell_bit(cell) is not None


def spoiled_cell(error: str, line: int, column: int) -> str:
    """Say that a cell holds a spreadsheet's error in place of a name. Lines and columns count from 1."""
    letters = ""
    while column:
        column, letter = divmod(column - 1, len(ascii_uppercase))
        letters = ascii_uppercase[letter] + letters
    return f"cell {letters}{line} holds the spreadsheet error {error}, where a name should be"


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_time_name(name: str) -> bool:
    """A capital T or H alone is more likely a node."""
    return name not in ("T", "H") and _begins_with(name, _TIME)


def is_remark_name(name: str) -> bool:
    return _begins_with(name, _REMARK)


def is_label_name(name: str) -> bool:
    return name == "#" or is_time_name(name) or _begins_with(name, f"{_REMARK}|{_LABEL}")


def _begins_with(name: str, words: str) -> bool:
    return bool(re.match(rf"(?i)(?:{words})(?:[\s_.(\[#]|id\b|$)", name))
