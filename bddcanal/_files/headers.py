"""Tell a table's header and values from the titles, units and comments around them."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import islice, pairwise
from typing import NamedTuple

from .delimited import CellRow
from .spelling import DASHES, CellTest, is_missing, plain_bit

_SAMPLE = 200  # rows that decide the shape: many more than there are footnotes
_HEADING_ROWS = 4  # the names, and below them rows such as units, types and descriptions

_UNIT = (
    r"[fpnuµμmck]?(?:M|mol|g|[lL]|m|s|V|Da|Gy|U|Osm|Pa|W|J|Hz|bp)|%|°C?|h|d|(?i:hrs?|hours?|min(?:ute)?s?|sec(?:ond)?s?|days?"
    r"|OD\s?\d*|a\.?u\.?|[rc]fu|ppm|rpm|IU|MOI|fold|percent|\w*molar|units?|counts?|bool(?:ean)?|binary|bit"
    r"|logical|flag|int(?:eger)?|text|inputs?|outputs?|dose|level|rate|ratio|score|conc\.?|density"
    r"|cells|arbitrary units|relative|lux|abs(?:orbance)?|[rm]lu|mfi|[rf]pkm|tpm|mmHg|psi)"
)
# A unit or an amount, anything in brackets, a ratio such as mg/l or on/off, or no letter at all.
_ANNOTATION = rf"[<>~≤≥]?[\d.,]*\s*(?:{_UNIT})(?:/.+)?|[(\[].*[)\]]|(?i:on/off|yes/no|true/false)|[\W\d]*"


class Shape(NamedTuple):
    """What the rows of values have in common."""

    width: int
    columns: list[int]  # those that hold values
    numbered: bool  # the first column holds numbers
    is_value: CellTest

    def count_values(self, cells: list[str]) -> int:
        return sum(map(self.is_value, _in_columns(cells, self)))


def find_shape(rows: list[CellRow], is_value: CellTest) -> Shape | None:
    """Judge by the last rows, which are far from any titles. Return ``None`` if no row has values."""
    sample = list(islice((row.cells for row in reversed(rows) if any(map(is_value, row.cells))), _SAMPLE))
    if not any(plain_bit(cell) is not None or not cell.isalpha() for cells in sample for cell in cells):
        # That may be just a header with a Y in it, above rows that are all labelled #1, #2, ...
        labelled = (row.uncut for row in reversed(rows) if row.uncut and any(map(is_value, row.uncut[1:])))
        sample += islice((cells for cells in labelled if not re.match(r"#\s+\D", cells[0])), _SAMPLE)
    if not sample:
        return None
    width = max(Counter(map(len, sample)).items(), key=lambda item: (item[1], item[0]))[0]
    filled = [
        [cells[i] for cells in sample if i < len(cells) and not is_missing(cells[i])] for i in range(width)
    ]
    columns = [i for i, cells in enumerate(filled) if 2 * sum(map(is_value, cells)) >= len(cells) > 0]
    numbered = all(_number(cell) is not None for cell in filled[0])
    return Shape(width, columns or list(range(width)), numbered and bool(filled[0]), is_value)


def settle_comments(rows: list[CellRow], shape: Shape, warn: Callable[[str, int], None]) -> list[CellRow]:
    """Read a ``#`` as text where that gives a row the table's shape, and drop the true comments."""
    settled = []
    for row in rows:
        if row.uncut is not None and _is_text(row, row.uncut, shape, warn):
            settled.append(row._replace(cells=row.uncut))
        elif row.cells:
            settled.append(row)
    return settled


def _is_text(row: CellRow, uncut: list[str], shape: Shape, warn: Callable[[str, int], None]) -> bool:
    """Tell whether the ``#`` of a row belongs to a cell. ``uncut`` are its cells if that is so."""
    values = shape.count_values(uncut)
    if row.cells:
        if values or shape.count_values(row.cells):
            return values > shape.count_values(row.cells) or len(row.cells) < shape.width - 1
        return len(row.cells) < shape.width <= len(uncut)
    label = uncut[0].removeprefix("#").strip()
    if not label or (0 in shape.columns and not (label.isdigit() and not shape.is_value(label))):
        return False  # a row of bits that someone has commented out
    is_whole = len(uncut) > shape.columns[-1] and 2 * values >= len(shape.columns)
    if not is_whole and not (re.fullmatch(r"#\d+", uncut[0]) and len(uncut) > 1):
        return False
    if re.match(r"#\s", uncut[0]) and (shape.numbered or not label.isdigit()):
        warn("this row is left out as a comment, since a space follows its #", row.line)
        return False
    if shape.numbered or not label[0].isdigit():
        warn("this row is read as data, since no space follows its #", row.line)
    return True


def first_values(rows: list[CellRow], shape: Shape) -> int | None:
    """Return the position of the first row of values, even a damaged or an empty one."""
    full = (i for i, row in enumerate(rows) if len(row.cells) > shape.columns[-1])
    first = next((i for i in full if _has_values(rows, i, shape)), None)
    if first is None:
        return None
    while first and (_has_values(rows, first - 1, shape) or _is_unmeasured(rows, first - 1, shape)):
        first -= 1
    return first


def _has_values(rows: list[CellRow], i: int, shape: Shape) -> bool:
    """Tell whether row ``i`` is a row of values, rather than a header that has some cells like values."""
    cells = rows[i].cells
    own = [cell for cell in _in_columns(cells, shape) if not is_missing(cell)]
    if not any(map(shape.is_value, own)):
        return False
    if _is_title_or_times(cells, shape) and not _is_below_header(rows, i, shape):
        return False
    return any(plain_bit(cell) is not None for cell in own) or _are_used_as_values(own, rows, i, shape)


def _is_title_or_times(cells: list[str], shape: Shape) -> bool:
    """Tell whether a row is a lone cell, or has the shape of a header of times or of sample numbers."""
    return len(cells) == 1 < shape.width or (_counts_up(cells[1:]) and _number(cells[0]) is None)


def _are_used_as_values(own: list[str], rows: list[CellRow], i: int, shape: Shape) -> bool:
    """Y, NO and x are names too, and a dash may mean "no unit". They are values if others use them so."""
    below = {cell for row in rows[i + 1 : i + _SAMPLE] if row.cells != rows[i].cells for cell in row.cells}
    has_header = _is_below_header(rows, i, shape)
    if has_header and DASHES.issuperset(own) and not below & {"+", *DASHES}:
        return False
    if _are_clear_values(own, below, shape):
        return True
    usual = sum(shape.is_value(cell) and cell in below for cell in own)
    return 2 * usual > len(own) or (usual > 0 and has_header)


def _are_clear_values(own: list[str], below: set[str], shape: Shape) -> bool:
    """Tell whether all cells are values, and none is a word that could as well be a name."""
    plain_words = ("yes", "no") if len(own) > 1 else ()
    return all(
        shape.is_value(cell) and (cell in below or not cell.isalpha() or cell.lower() in plain_words)
        for cell in own
    )


def _is_unmeasured(rows: list[CellRow], i: int, shape: Shape) -> bool:
    return _is_below_header(rows, i, shape) and all(map(is_missing, _in_columns(rows[i].cells, shape)))


def _is_below_header(rows: list[CellRow], i: int, shape: Shape) -> bool:
    return any(len(row.cells) > shape.columns[-1] for row in rows[max(i - _SAMPLE, 0) : i])


def choose_header(above: list[CellRow], first: CellRow, shape: Shape) -> int | None:
    """Return the position of the header among the rows above the values, or ``None`` if all are titles.

    The header is usually the last of those rows. But that may be a row of units, so the row right above it
    wins if it has the table's width and looks more like names.
    """
    if not above:
        return None
    chosen = len(above) - 1
    for i in reversed(range(max(len(above) - _HEADING_ROWS, 0), chosen)):
        row = above[i]
        is_prose = " " in row.separator and " " not in first.separator + above[chosen].separator
        if len(row.cells) <= shape.columns[-1] or shape.width == 1 or is_prose:
            break
        mine, theirs = _oddity(row.cells, shape), _oddity(above[chosen].cells, shape)
        # Without a delimiter, any title of so many words has the table's width.
        is_above = row.line + 1 == above[chosen].line and row.separator != " "
        is_above_units = (
            is_above and _are_lower_case(above[chosen], shape) and not _are_lower_case(row, shape)
        )
        if mine < theirs or (mine[0] == theirs[0] and is_above_units):
            chosen = i
    return None if len(above[chosen].cells) == 1 < shape.width - 1 else chosen


def _are_lower_case(row: CellRow, shape: Shape) -> bool:
    """Tell whether most cells over values begin in lower case, as units do below capitalized names."""
    return 2 * sum(cell[:1].islower() for cell in _in_columns(row.cells, shape)) > len(shape.columns)


def could_be_header(row: CellRow, header: CellRow, shape: Shape) -> bool:
    """Tell whether a title has a name for each column, so that a reader might differ from our choice."""
    return (
        len(row.cells) == len(header.cells) > 1
        and " " not in row.separator
        and not _oddity(row.cells, shape)[0]
    )


def _oddity(cells: list[str], shape: Shape) -> tuple[int, int]:
    """Count the cells over values that are no names, and those that are phrases."""
    own = _in_columns(cells, shape)
    # A lone letter is more often a name than a unit.
    names = {
        cell for cell in own if (len(cell) == 1 and cell.isalpha()) or not re.fullmatch(_ANNOTATION, cell)
    }
    return len(own) - len(names), sum(" " in name for name in names)


def commented_header(rows: list[CellRow], first: CellRow, shape: Shape) -> CellRow | None:
    """Return the last comment above the values that reads as a header: ``#,A,Y``, or NumPy's ``# A,Y``."""
    comments = _comments_above(rows, first)
    if not comments or len(cells := comments[-1].uncut or []) != shape.width or shape.width == 1:
        return None
    is_prose = " " in comments[-1].separator and any(" " in cell.removeprefix("# ") for cell in cells)
    if is_prose or (cells[0] == "#" and 0 in shape.columns) or any(plain_bit(c) is not None for c in cells):
        return None
    return comments[-1]._replace(cells=[re.sub(r"^#\s+(?=\S+$)", "", cells[0]), *cells[1:]])


def comment_like_header(rows: list[CellRow], first: CellRow, shape: Shape) -> CellRow | None:
    """Return the last comment above the values that has a name for each column, however they are set apart.

    NumPy's ``# A B Y`` is one, but so is ``# my truth table``. So this is only a reason for a warning.
    """
    for comment in reversed(_comments_above(rows, first)):
        text = comment.separator.join(comment.uncut or ()).lstrip("# ")
        for separator in (r"\s*[,;\t]\s*", r"\s+"):
            names = re.split(separator, text)
            fits = len(names) == shape.width or len(names) == len(shape.columns) > 1
            if fits and any(name and plain_bit(name) is None and _number(name) is None for name in names):
                return comment._replace(cells=names)
    return None


def _comments_above(rows: list[CellRow], first: CellRow) -> list[CellRow]:
    return [row for row in rows[:_SAMPLE] if row.line < first.line and not row.cells]


def _in_columns(cells: list[str], shape: Shape) -> list[str]:
    return [cells[i] if i < len(cells) else "" for i in shape.columns]


def _number(cell: str) -> float | None:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return None


def _counts_up(cells: list[str]) -> bool:
    numbers = [number for number in map(_number, cells) if number is not None]
    return len(numbers) == len(cells) > 2 and all(a < b for a, b in pairwise(numbers))
