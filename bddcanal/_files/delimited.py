"""Cut CSV, TSV or aligned text into rows of cells."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from .._errors import ParseError
from .._syntax.dialect import QUOTED
from .spelling import ERROR_CELL, CellTest, is_value

_SAMPLE = 200  # lines that decide the delimiter: many more than there are titles
_SAMPLE_WIDTH = 2000  # characters of each, so that a very wide table is not split five times over
_NO_CONTENT = r"\s*(?://|```|sep=.?[,;\t]*$|[\s|+:,;]*[-=]{3}[-=\s|+:,;]*$)"  # and Excel's hint, and rulers


class CellRow(NamedTuple):
    """Cells are trimmed, and empty ones at the end are left off."""

    line: int
    cells: list[str]  # up to any comment
    uncut: list[str] | None = None  # where there may be a comment: the cells if its # is just text
    separator: str = ""  # the delimiter, and a space if one follows it as in prose


def split_rows(text: str, file: str | None = None, is_value: CellTest = is_value) -> Iterator[CellRow]:
    """Yield the rows that are not blank. Only the whole table can tell what a ``#`` means."""
    delimiter = _delimiter(text, is_value)
    lines = enumerate(text.split("\n"), 1)
    spaced = delimiter + " " if delimiter != " " else delimiter
    has_mark = re.compile(r'["#/=`]').search
    for number, line in lines:
        if not has_mark(line) and "---" not in line:
            cells, uncut = _split_plain(line, delimiter), None
        elif re.match(_NO_CONTENT, line):
            continue
        else:
            try:
                cells, uncut = _split_special(line, lines, delimiter)
            except csv.Error as error:
                raise ParseError(f"the table cannot be read: {error}", file=file, line=number) from None
        if cells or uncut:
            yield CellRow(number, cells, uncut, spaced if spaced in line else delimiter)


def _delimiter(text: str, is_value: CellTest) -> str:
    """Choose the delimiter that sets most values apart. Spaces come last, since labels have them too."""
    lines = (match[0] for match in re.finditer(r"(?m)^(?![ \t]*(?:# |//)).*\S", text))
    sample = [
        re.sub(r'"|(?<=[,;])\s+', "", line[:_SAMPLE_WIDTH]).rstrip(",;") for line in islice(lines, _SAMPLE)
    ]

    def values(delimiter: str) -> int:
        rows = (_split_plain(line, delimiter) for line in sample)
        return sum(is_value(cell.partition(" #")[0].strip()) for row in rows if len(row) > 1 for cell in row)

    best = max("\t;,|", key=values)
    is_usual = 2 * sum(best in line for line in sample) >= len(sample)
    return best if values(best) >= values(" ") or (is_usual and values(best)) else " "


def _split_plain(line: str, delimiter: str) -> list[str]:
    line = line.rstrip(",; \t")
    if delimiter == " ":
        return line.split()
    line = line.replace(delimiter + " ", delimiter)
    cells = line.split(delimiter)
    if " " in line or (delimiter != "\t" and "\t" in line):
        return _trimmed(cells)
    return cells if cells[-1] else _trimmed(cells)


def _split_special(
    line: str, following: Iterator[tuple[int, str]], delimiter: str
) -> tuple[list[str], list[str] | None]:
    """Split a line that may have quotes or a comment. A quoted cell may take in the following lines."""
    if whole_line := re.fullmatch(rf"\s*({QUOTED})[,;\s]*", line):  # pasted into one cell of a spreadsheet
        line = whole_line[1][1:-1].replace('""', '"')
    cut = _comment_start(line, delimiter)
    if _leaves_quote_open(line[:cut], delimiter):
        line += _rest_of_cell(following, delimiter)
        while _leaves_quote_open(line, delimiter):
            line += _rest_of_cell(following, delimiter)
        cut = _comment_start(line, delimiter)
    uncut = None if cut is None else _split_quoted(line, delimiter)
    return _split_quoted(line[:cut], delimiter), uncut


def _comment_start(line: str, delimiter: str) -> int | None:
    """Find a ``#`` at the start or after white space, unless it is a label's own, as in "clone #2"."""
    if re.match(rf'\s*"?(?!{ERROR_CELL})#', line):
        return 0
    for match in re.finditer(rf"{QUOTED}|{ERROR_CELL}|(?<=\s)#", line):
        if match[0] == "#":
            start = match.start()
            before = line[line.rfind(delimiter, 0, start) + 1 : start].strip()
            after = line[start + 1 : start + 2]
            in_label = after.isdigit() or after in ("", delimiter)
            if delimiter == " " or is_value(before) or not in_label:
                return start
    return None


def _leaves_quote_open(line: str, delimiter: str) -> bool:
    cell = rf' *+(?:{QUOTED}|(?!"))[^{delimiter}]*+'
    return '"' in line and not re.fullmatch(rf"{cell}(?:[{delimiter}]{cell})*+", line)


def _rest_of_cell(following: Iterator[tuple[int, str]], delimiter: str) -> str:
    """Take the lines up to a closing quote. A stray quote, such as a ditto mark, must not swallow rows."""
    taken = []
    for _, line in following:
        taken.append(line)
        inside, quote, _ = line.replace('""', "").partition('"')
        if delimiter in inside and any(map(is_value, _split_plain(inside, delimiter))):
            break
        if quote:
            return "\n" + "\n".join(taken)
    raise csv.Error("a quote on this line is not closed")


def _split_quoted(line: str, delimiter: str) -> list[str]:
    line = " ".join(line.split()) if delimiter == " " else line
    return _trimmed(next(csv.reader([line.rstrip(",; \t")], delimiter=delimiter, skipinitialspace=True)))


def _trimmed(cells: list[str]) -> list[str]:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells
