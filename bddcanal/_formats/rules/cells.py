"""Put a rule together again after a spreadsheet has cut it into cells."""

import re
from collections.abc import Container
from itertools import pairwise

from ..._files.lines import unquote, unquote_in_place
from ..._syntax.dialect import QUOTED

_ENDS_OPERAND = r"(?i)(?<=[^&|!^(,>\s])(?<!\band)(?<!\bor)(?<!\bxor)(?<!\bnot)\Z"
_STARTS_OPERAND = r'(?i)\s*(?!(?:and|or|xor)\b(?!\())(?:[\w(!~"]|-\d)'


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
