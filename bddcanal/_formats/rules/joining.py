"""Put a rule together again: from the lines that it continues on, or the cells that a spreadsheet made."""

import re
from collections.abc import Callable, Container
from itertools import pairwise
from typing import TypeAlias

from ..._files.lines import Line, unquote, unquote_in_place
from ..._syntax.dialect import NUMBER, QUOTED

Head: TypeAlias = Callable[[str], re.Match[str] | None]  # matches the start of a rule, up to its expression
Statement: TypeAlias = tuple[int, str, re.Match[str] | None]  # first line, whole text, and head if it has one

OPERATOR_WORDS = {"and", "or", "not", "xor"}
_CALL = r"(?i:\b(?:(?:all|any|maj|sum(?:gt|lt|is))\s*+|and|or|xor|ite|implies|equal|equivalent)\()"
# A weight or a sum beside a relation. A lone relation is no sign of a rule, as p < 0.05 shows.
_RELATION = r"(?:[<>]=?|==)"
SUM_COMPARED = (
    rf'(?:\+\s*+|\s-\s*+|\d\s*+\*\s*+)[\w"][^\s<=>+*]*+\s*+{_RELATION}|{_RELATION}\s*+[^\s<=>+*]++\s*+[-+*]'
)
LOGIC = rf"[&|!^~¬∧∨⊕]|<?=>|\(1 - | \* |(?i:\b(?:and|or|not|xor)\b)|{_CALL}|{SUM_COMPARED}"

# A rule continues if its line ends with an operator, or the next line begins with one.
_WANTS_MORE = r"(?i)(?:[&|!^~¬∧∨⊕<=>:,]|<-|\s[-+*]|\b(?:and|or|xor|not))\Z"
_GOES_ON = (
    r"(?i)\s*(?:[&|^∧∨⊕)\]}+*]|<?=>|<->|(?:and|or|xor)(?![^\s(\[{!]))"
    # A minus or a relation could also begin an item of a list, or a quotation.
    rf"|\s*{_RELATION}\s*+[-+]?[\d.]|\s*-\s*+(?:{NUMBER}\s*+\*|[^\s<=>]++\s*+[-+<=>])|\s+(?:-|{_RELATION})\s*+\S++\Z"
)
_LONE_NAME = r"\w[\w./+-]*+"  # without indentation, so that it could be a target that lacks its rule

# A delimiter between the end of one operand and the start of another separates a function's arguments.
_ENDS_OPERAND = r"(?i)(?<=[^&|!^(,>\s])(?<!\band)(?<!\bor)(?<!\bxor)(?<!\bnot)\Z"
_STARTS_OPERAND = r'(?i)\s*(?!(?:and|or|xor)\b(?!\())(?:[\w(!~"]|-\d)'


def statements(text: str, lines: list[Line], head: Head, other: Head | None) -> list[Statement]:
    """Group the content lines of a text. Lines that ``other`` matches are complete, and are no rules.

    A joined rule keeps its line ends, so that a fault in it is found on the right line.
    """
    found = [(number, line, head(line)) for number, line in lines]
    # A line that begins as a rule continues another only after a backslash, or among a function's arguments.
    if all(match for _, _, match in found) and "\\" not in text and text.count(",") <= len(lines) + 1:
        return found
    raw_lines = text.split("\n")
    joined: list[Statement] = []
    first = 0
    while first < len(found):
        number, line, match = found[first]
        if not match and _ends_in_delimiter(raw_lines[number - 1], "\t") and (match := head(line + ",")):
            line += ","  # a target with an empty rule, or with one that begins on the next line
            found[first] = number, line, match
        pieces = _pieces(found, first, match, raw_lines, head, other) if match else [line]
        if len(pieces) > 1:
            line = "".join(pieces)
            match = head(line)
        joined.append((number, line, match))
        first += len(pieces)
    return joined


def _pieces(
    found: list[Statement],
    first: int,
    match: re.Match[str],
    raw_lines: list[str],
    head: Head,
    other: Head | None,
) -> list[str]:
    """Return a piece of text for each line of the rule that begins at ``found[first]``."""
    number, line, _ = found[first]
    pieces = [line]
    depth = 0
    in_call = False
    is_empty = not line[match.end() :].strip()
    # A tab at the end of a line is only white space, unless tabs separate the cells.
    tab = "\t" if is_empty or match[0].endswith("\t") else ""
    for i in range(first + 1, len(found)):
        next_number, next_line, starts_rule = found[i]
        depth += _opened(line)
        in_call = depth > 0 and (in_call or bool(re.search(_CALL, line)))
        if line.endswith("\\"):
            pieces[-1] = pieces[-1][:-1]
        elif in_call and _code(raw_lines[number - 1]).rstrip().endswith(","):
            pieces[-1] += ","  # it was taken for an empty cell
        elif starts_rule or _is_other(next_line, other) or not _belong_together(line, next_line, depth):
            break
        elif depth <= 0 and _ends_in_delimiter(raw_lines[next_number - 1], tab) and head(next_line + ","):
            break  # that is a target with an empty rule
        elif is_empty and i == first + 1 and not _begins_rule(next_line, raw_lines, number, next_number):
            break
        pieces.append("\n" * (next_number - number) + next_line)
        number, line = next_number, next_line
    return pieces


def is_doubtful_join(match: re.Match[str]) -> bool:
    """Tell whether the later lines of a rule could also be damaged rules of their own."""
    first, *later = filter(None, (" " + match.string[match.end() :]).split("\n"))
    if not later or first.count('"') % 2:  # a spreadsheet's cell of several lines
        return False
    has_cells = match[0].endswith((";", "\t")) or ("," in later[-1] and not re.search(_CALL, match.string))
    begins_below = first.isspace() and not later[0][0].isspace()
    return has_cells or begins_below or bool(re.fullmatch(_LONE_NAME, later[-1]))


def _is_other(line: str, other: Head | None) -> bool:
    """The end of a comparison, such as ``b >= 2``, only looks like an initial value."""
    return bool(other and other(line) and not re.match("[^=]*?[<>=]=(?!>)", line))


def _code(raw_line: str) -> str:
    return raw_line.partition("#")[0]


def _ends_in_delimiter(raw_line: str, tab: str) -> bool:
    """Tell whether the last cell of a line is empty."""
    code = _code(raw_line).rstrip(" " if tab else None).removesuffix('""')
    return code.endswith((",", ";", *tab))


def _begins_rule(line: str, raw_lines: list[str], target_number: int, number: int) -> bool:
    """Tell whether a line is the rule of the bare target above it. A name alone may be the next target."""
    above, raw = raw_lines[target_number - 1], raw_lines[number - 1]
    if _code(above).endswith(("\t", ";", '""')) or (_ends_in_delimiter(raw, "") and not _opened(line)):
        return False  # these are two rows of a spreadsheet
    is_indented = len(raw) - len(raw.lstrip()) > len(above) - len(above.lstrip())
    return is_indented or bool(re.search(rf"{LOGIC}|\(", re.sub(QUOTED, "", line)))


def _belong_together(line: str, next_line: str, depth: int) -> bool:
    return depth > 0 or bool(re.search(_WANTS_MORE, line[-len(" and") :]) or re.match(_GOES_ON, next_line))


def _opened(line: str) -> int:
    """Return how many more brackets a line opens than it closes."""
    bare = re.sub(QUOTED, "", line) if '"' in line else line
    return sum(map(bare.count, "([{")) - sum(map(bare.count, ")]}"))


def split_cells(text: str, delimiter: str) -> list[str]:
    """Split at the delimiters outside quotes. The cells keep their quotes."""
    return re.findall(rf'((?:{QUOTED}|[^{delimiter}"]++|")*+){delimiter}', text + delimiter)


def split_columns(text: str, delimiter: str, names: Container[str]) -> list[str]:
    """Split at the delimiters outside brackets. Inside, one between two arguments stands for a comma."""
    cells = split_cells(text, delimiter)
    for i, cell in enumerate(cells):
        # A spreadsheet puts its quote right after the delimiter. After a space, quotes are a name's own,
        # unless they hold a whole rule.
        is_cell = cell.startswith('"') or (len(cells) == 1 and re.search("[&|!]", cell))
        if is_cell and re.fullmatch(QUOTED, cell.strip()) and unquote(cell) not in names:
            cells[i] = unquote_in_place(cell)
    columns = [cells[:1]]
    depth = 0
    for before, cell in pairwise(cells):
        bare = re.sub(QUOTED, "", before)
        depth += bare.count("(") - bare.count(")")
        if depth > 0:
            between_arguments = re.search(_ENDS_OPERAND, before.rstrip()[-len(" and") :]) and re.match(
                _STARTS_OPERAND, cell
            )
            columns[-1] += ["," if between_arguments else delimiter, cell]
        else:
            columns.append([cell])
    return ["".join(column) for column in columns]
