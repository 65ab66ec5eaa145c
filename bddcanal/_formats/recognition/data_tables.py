"""Tell a table of data by its first lines, so that no reader of rules has to try it."""

import re

from ..._files.document import Document
from ..._files.spelling import DASHES, WILDCARDS, is_missing, is_value
from ..circuits.aiger import BINARY_HEADER
from ..confidence import Confidence, is_most
from ..tables.cell_collective import ends_in_file_name, recognize_table
from ..tables.thresholds import is_measurement

_LINES = 10  # that are looked at: enough to get past a title and a header
_CELLS = 40  # of each line
_START = 400  # characters of a line that show what sets its cells apart
_MIN_NUMBERS = 4  # in a row of data; a line of AIGER has up to three
_LABELS = 2  # cells of such a row that may be text, or a quarter of them if that is more
_NO_INPUTS = 4  # values in a row of a truth table that may be its output, its number or remarks


def is_data_table(document: Document) -> bool:
    """Tell whether a text is rows of numbers, and no truth table. If in doubt, return False."""
    if BINARY_HEADER.match(document.data):
        return False
    text = document.text
    lines = [line for line in text.split("\n", _LINES)[:_LINES] if line.strip()]
    if any(line.lstrip().startswith(".") for line in lines):  # a keyword of cnet, BLIF or PLA
        return False
    rows = {line: cells for line in lines if _is_row(cells := _cells(line, _CELLS))}
    if not is_most(len(rows), len(lines)):
        return False
    values = [sum(map(is_value, cells)) for cells in rows.values()]
    if 2 * sum(values) < sum(map(len, rows.values())) - _LABELS * len(rows):  # measurements
        return True
    first = next(iter(rows))
    inputs = sum(map(is_value, _cells(first, len(first)))) - _NO_INPUTS
    wildcards = WILDCARDS - DASHES if "+" in rows[first] else WILDCARDS
    is_named = any(ends_in_file_name(line, str(document.name)) for line in lines if line not in rows)
    if not is_named and not _may_cover(text[text.index(first) :], inputs, wildcards):
        return True
    return recognize_table(document) is not Confidence.STRONG


def _cells(line: str, most: int) -> list[str]:
    """Split roughly. Where something else sets the cells apart, a comma may be a decimal one, as in 1,00."""
    line = line.replace('"', "").replace(";", " ")
    if "," in line and not re.search(r",\d+\s+[-+\d]", line[:_START]):
        line = line.replace(",", " ")
    return line.split(maxsplit=most)[:most]


def _is_row(cells: list[str]) -> bool:
    texts = [cell for cell in cells if not (is_value(cell) or is_measurement(cell) or is_missing(cell))]
    has_logic = any(mark in cell for cell in texts for mark in "#=(&|")
    return len(texts) <= min(max(_LABELS, len(cells) // 4), len(cells) - _MIN_NUMBERS) and not has_logic


def _may_cover(body: str, inputs: int, wildcards: frozenset[str]) -> bool:
    """For r rows to cover all values of n inputs, one of them must leave at least n - log2(r) inputs open."""
    needed = inputs - (body.count("\n") + 1).bit_length()
    if needed <= 0:
        return True
    present = [mark for mark in wildcards if mark in body]
    return bool(present) and any(sum(map(line.count, present)) >= needed for line in body.split("\n"))
