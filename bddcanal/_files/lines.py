"""The lines of a text format, without comments and without what a spreadsheet added."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from .._syntax.dialect import QUOTED
from .spelling import ERROR_CELL

Line: TypeAlias = tuple[int, str]  # number and text

_BEFORE_COMMENT = rf'(?:{QUOTED}|{ERROR_CELL}|[^#"]++|")*+'
_NO_CONTENT = rf'\s*+(?://|"(?!{ERROR_CELL})#|sep=.?$)'  # other comments, and Excel's hint
_SHORT_LINE = 32  # characters; a first guess at how much text holds so many lines
_MAX_HEAD = 2**22  # characters that are searched for the first lines


def each_line(text: str) -> Iterator[str]:
    """Yield what ``text.split("\\n")`` lists, a megabyte at a time, which takes far less memory."""
    start = 0
    while (end := text.find("\n", start + 2**20)) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].split("\n")


def content_lines(text: str) -> list[Line]:
    """Return the lines that are neither blank nor comments. Each character keeps its column, for messages."""
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        if "#" in line or '"' in line or "/" in line or (number == 1 and "sep=" in line):
            line = _clean(line)
        else:
            line = line.rstrip().rstrip(",; \t")
        if line:
            lines.append((number, line))
    return lines


def first_lines(text: str, count: int) -> str:
    """Return the beginning of a text, in whole lines, up to the last of its first ``count`` content lines."""
    size = _SHORT_LINE * count
    while True:
        end = text.find("\n", size)
        head = text if end < 0 else text[:end]
        lines = content_lines(head)
        if len(lines) >= count:
            last, _ = lines[count - 1]
            return "\n".join(head.split("\n", last)[:last])
        if end < 0 or size > _MAX_HEAD:
            return head
        size *= 4


def _clean(line: str) -> str:
    line = _trim(line)
    if '"' in line and re.fullmatch(rf"\s*{QUOTED}", line):
        line = _trim(unquote_in_place(line))
    return "" if line and re.match(_NO_CONTENT, line) else line


def _trim(line: str) -> str:
    if "#" in line and (code := re.match(_BEFORE_COMMENT, line)):
        line = code[0]
    line = line.rstrip().rstrip(",; \t")
    if line.endswith('""') and (empty_cells := re.match(r'(?:"" *[,;\t][,; \t]*)+', line[::-1])):
        line = line[: -empty_cells.end()]
    return "" if line == '""' else line


def unquote_in_place(cell: str) -> str:
    """Take the quotes off a spreadsheet's cell, leaving a space so that columns stay right."""
    return cell.replace('"', " ", 1).rstrip()[:-1].replace('""', '"') + " "


def unquote(name: str) -> str:
    name = name.strip()
    return name[1:-1].replace('""', '"') if name.startswith('"') else name
