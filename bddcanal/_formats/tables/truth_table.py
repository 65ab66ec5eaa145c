"""A truth table: a column per input, then the output. A row may leave inputs open."""

import operator
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..._errors import ParseError, shorten
from ..._files.delimited import split_rows
from ..._files.grid import Grid, read_grid
from ..._files.spelling import DASHES, SPELLINGS, WILDCARDS, cell_bit, is_dash_zero, is_remark_name, is_value
from ..._function import BooleanFunction, build_function, diagram_of, function_of
from ..._syntax.term import cover_code, make_term
from ..confidence import is_most
from ..source import Source

# So many lines are enough to tell a truth table from other text, and from data, which repeat rows.
_HEAD = 1000
# A damaged truth table still has this share of its 2^n rows. Data fall short of it, since 2^n random states
# cover only 1 - 1/e, or 63%, of the rows.
_NEARLY_ALL = 0.75
_FEW_INPUTS = 2  # a handful of states can cover so few inputs by chance
_OPEN = 2  # in a row, an input that may have either value
_AS_CUBE = bytes.maketrans(bytes([0, 1, _OPEN]), b"01-")
_STATES = r"(?i)(?<![a-z])(?:init|start|state|steady|fixed|attractor|traj|sim|sample|result|time|data|obs)"
_COUNTER = r"(?i)time|step|iteration|run|index|id"
# PyEDA names only the inputs, and puts a colon before each output.
_COLON_TABLE = r"(?m)^(?P<header>[^\n:#]*[^\s:#])[ \t]*+(?=\n\s*+(?:[01][ \t]++)++:[ \t]++\S++[ \t]*+$)"
_BEFORE_OUTPUT = r"(?m)(?<=[ \t]):(?=[ \t]++\S++[ \t]*+$)"


class _Table(NamedTuple):
    inputs: tuple[str, ...]
    target: str
    rows: list[bytes]  # the inputs' values
    outputs: bytes
    lines: list[int]


def looks_like_table(text: str) -> bool:
    """Tell whether most rows are mostly values, as in a truth table but also in any other binary data."""
    try:
        rows = [row.cells for row in split_rows(_head(text)) if row.cells]
    except ParseError:
        return False
    binary = [cells for cells in rows if len(cells) > 1 and 2 * sum(map(is_value, cells)) > len(cells)]
    has_bits = any(len(cell) > 1 or cell in "01+" for cells in binary for cell in filter(is_value, cells))
    return has_bits and is_most(len(binary), len(rows))


def is_truth_table(text: str, stem: str) -> bool:
    """Tell a truth table from the states or measurements that also pass `looks_like_table`.

    It covers every input once, in a way that data would not. One that is damaged counts only if the file is
    named after its last column.
    """
    head = _head(text)
    is_named = False
    try:
        grid = _read_grid(head, None)
        has_header = bool(grid.header_line)
        is_named = has_header and letters(grid.names[-1]) == letters(stem) != ""
        table = _read_table(grid)
        has_labels = not grid.names[0] and any(cell[:1].isalpha() for cell in grid.columns[0])
        if has_labels or not table.inputs or any(re.fullmatch(_COUNTER, name) for name in table.inputs):
            return False
        if head != text and not _has_wildcards(table):  # the usual large files need not be read to the end
            if not _is_nearly_whole(table, text.count("\n")):
                return False
            if has_header and _is_in_order(table):
                return True
        table = table if head == text else _read_table(_read_grid(text, None))
    except ParseError:
        return is_named
    if _has_wildcards(table):
        return is_named or (has_header and _is_partition(table))
    if is_named:
        return _is_nearly_whole(table, len(set(table.rows)))
    n, in_order = len(table.inputs), _is_in_order(table)
    if not len(table.rows) == len(set(table.rows)) == 2**n:
        return False
    if re.search(_STATES, stem):
        return has_header and in_order and n > _FEW_INPUTS
    return (has_header and in_order) or (n > 1 and (has_header or in_order))


def _head(text: str) -> str:
    return "\n".join(text.split("\n", _HEAD)[:_HEAD])


def _is_nearly_whole(table: _Table, rows: int) -> bool:
    """Tell whether so many ``rows`` are about enough, and the table's own seldom repeat."""
    return rows / _NEARLY_ALL >= 2 ** len(table.inputs) and len(set(table.rows)) >= _NEARLY_ALL * len(
        table.rows
    )


def _has_wildcards(table: _Table) -> bool:
    return _OPEN in b"".join(table.rows)


def _is_partition(table: _Table) -> bool:
    try:
        _from_cubes(table, Source(None))
    except ParseError:
        return False
    return True


def letters(name: str) -> str:
    """Keep what a name shares with the name of its file."""
    return re.sub(r"[\W_]", "", name).casefold()


def _is_in_order(table: _Table) -> bool:
    """Tell whether the rows count up or down, with the first or the last input changing fastest."""
    return any(
        all(compare(a, b) for a, b in pairwise(rows))
        for rows in (table.rows, [row[::-1] for row in table.rows])
        for compare in (operator.lt, operator.gt)
    )


def read_truth_table(text: str, source: Source) -> None:
    grid = _read_grid(text, source.file)
    table = _read_table(grid)
    source.warnings += grid.warnings
    build = _from_cubes if _has_wildcards(table) else _from_points
    function = build(table, source)
    if source.define(table.target, table.lines[0]):
        source.rules[table.target] = function


def _read_grid(text: str, file: str | None) -> Grid:
    """A table of PyEDA's gets the target f."""
    if ":" in text and (match := re.search(_COLON_TABLE, text)):
        text = f"{text[: match.end('header')]} f{re.sub(_BEFORE_OUTPUT, ' ', text[match.end() :])}"
    return read_grid(text, file)


def _read_table(grid: Grid) -> _Table:
    columns = grid.named_columns()
    remarks = [
        i for i in columns if is_remark_name(grid.names[i]) and not all(map(is_value, grid.columns[i]))
    ]
    for i in remarks:
        if is_most(sum(cell_bit(cell) is not None for cell in grid.columns[i]), len(grid.lines)):
            cause = "column {name} is passed over as remarks, although it holds many values"
            grid.warn(cause, grid.header_line, name=grid.names[i])
    *inputs, output = [i for i in columns if i not in remarks] or columns
    if not inputs and (len(grid.names) > 1 or re.search("[,; ]", grid.names[output])):
        cause = "no column is taken as an input, so {name!r} is a constant"
        grid.warn(cause, grid.header_line, name=shorten(grid.names[output]))
    grid.check_distinct(inputs)  # the output repeats an input's name if the target regulates itself
    signs = any("+" in grid.columns[i] for i in (*inputs, output))
    count = len(grid.lines)
    cells = b"".join(_read_column(grid, i, signs, wildcards=True) for i in inputs)
    return _Table(
        tuple(grid.names[i] for i in inputs),
        grid.names[output],
        [cells[row::count] for row in range(count)],
        _read_column(grid, output, signs, wildcards=False),
        grid.lines,
    )


def _read_column(grid: Grid, column: int, signs: bool, *, wildcards: bool) -> bytes:
    cells = grid.columns[column]
    spellings = dict.fromkeys(cells)
    dash_is_zero = is_dash_zero(spellings, signs)
    values = {}
    for cell in spellings:
        value = 0 if dash_is_zero and cell in DASHES else cell_bit(cell)
        if value is None and not (wildcards and cell in WILDCARDS):
            advice = "; bddcanal fit reads partial data" if cell in WILDCARDS else ""
            raise grid.cell_error(cells.index(cell), column, f"not {SPELLINGS}{advice}")
        values[cell] = _OPEN if value is None else value
    return bytes(map(values.__getitem__, cells))


def _from_points(table: _Table, source: Source) -> BooleanFunction:
    first: dict[bytes, int] = {}
    for i, row in enumerate(table.rows):
        if table.outputs[first.setdefault(row, i)] != table.outputs[i]:
            raise _contradiction(table, first[row], i, "have the same inputs", source)
    n = len(table.inputs)
    if len(first) < 2**n:
        expected = (bytes(map(int, f"{i:0{n}b}")) for i in range(len(first) + 1))
        lacking = next(point for point in expected if point not in first)
        cause = f"the truth table has {len(first):,} of its 2^{n} rows, and lacks the one with"
        raise _gap(table, cause, lacking, source)
    return BooleanFunction.from_truth_table(
        [table.outputs[first[row]] for row in sorted(first)], table.inputs
    )


def _from_cubes(table: _Table, source: Source) -> BooleanFunction:
    """Join the rows of each output as a diagram, so that the open inputs are never spelled out."""
    off, on = (
        _union(table, (i for i, each in enumerate(table.outputs) if each == value)) for value in (0, 1)
    )
    if (point := _some_point(on & off, table.inputs)) is not None:
        covering = [i for i, row in enumerate(table.rows) if _covers(row, point)]
        other = next(i for i in covering if table.outputs[i] != table.outputs[covering[0]])
        raise _contradiction(table, covering[0], other, f"both cover {_describe(table, point)}", source)
    if (point := _some_point(~(on | off), table.inputs)) is not None:
        cause = f"no row from line {table.lines[0]} to line {table.lines[-1]} covers"
        raise _gap(table, cause, point, source)
    return function_of(diagram_of(on), table.inputs)


def _union(table: _Table, rows: Iterable[int]) -> BooleanFunction:
    code = cover_code(table.rows[i].translate(_AS_CUBE).decode() for i in rows)
    return build_function(make_term(table.inputs[item] if item >= 0 else item for item in code))


def _some_point(function: BooleanFunction, inputs: Sequence[str]) -> bytes | None:
    """Return values of the inputs at which a function is 1, if there are any."""
    order, graph = diagram_of(function)
    nodes, node = graph.nodes(), graph.root
    values = dict.fromkeys(inputs, 0)
    while node > 1:
        level, low, high = nodes[node]
        values[order[level]], node = (0, low) if low else (1, high)
    return bytes(values.values()) if node else None


def _covers(row: bytes, point: bytes) -> bool:
    return all(value in (wanted, _OPEN) for value, wanted in zip(row, point, strict=True))


def _describe(table: _Table, point: bytes) -> str:
    return shorten(
        ", ".join(f"{name} = {value}" for name, value in zip(table.inputs, point, strict=True)), 120
    )


def _contradiction(table: _Table, earlier: int, later: int, overlap: str, source: Source) -> ParseError:
    cause = f"line {table.lines[earlier]} and line {table.lines[later]} {overlap} but differ in output"
    return source.error(cause, table.lines[later], table.target)


def _gap(table: _Table, cause: str, point: bytes, source: Source) -> ParseError:
    return source.error(
        f"{cause} {_describe(table, point)}; bddcanal fit reads partial data", target=table.target
    )
