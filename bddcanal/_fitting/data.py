"""Observations as bit sets: a set of rows is an int with one bit per row.

Throughout the package, ``having[v][b]`` is the set of rows in which variable v has the value b, and
``giving[b]`` the set whose output is b. A row with a missing output is in neither of the last two.
"""

from array import array
from collections.abc import Callable, Sequence
from functools import cached_property
from math import lgamma
from typing import TypeAlias

MISSING = 2  # in place of an output: the row says nothing about this target

Pair: TypeAlias = tuple[int, int]  # the set of rows with a 0, and the set with a 1

_DIGITS = [bytes.maketrans(b"\0\1\2", digits) for digits in (b"100", b"010")]


def rows_with(column: bytes, value: int) -> int:
    return int(column[::-1].translate(_DIGITS[value]) or b"0", 2)


def by_value(column: bytes) -> Pair:
    return rows_with(column, 0), rows_with(column, 1)


def by_variable(rows: Sequence[bytes], n: int) -> list[Pair]:
    """Return ``having`` for some rows of ``n`` values each, none of which is missing."""
    cells, everything = b"".join(rows), (1 << len(rows)) - 1
    ones = (rows_with(cells[variable::n], 1) for variable in range(n))
    return [(everything ^ each, each) for each in ones]


def members(rows: int) -> list[int]:
    """Return the positions of the rows in a set, in rising order."""
    return [i for i, digit in enumerate(reversed(f"{rows:b}")) if digit == "1"]


def log_binomial(n: int, k: float) -> float:
    return lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)


class Inputs:
    """The inputs of some observations. All targets of a time series share them.

    The ``points`` are the distinct rows in sorted order, so that nothing depends on how they were listed.
    """

    def __init__(self, names: tuple[str, ...], rows: Sequence[bytes]) -> None:
        self.names = names
        self.rows = rows
        self.points = sorted(set(rows))
        position = {point: i for i, point in enumerate(self.points)}
        self.row_points = array("i", map(position.__getitem__, rows))
        self.having = by_variable(self.points, len(names))

    @cached_property
    def rows_having(self) -> list[Pair]:
        """Like ``having``, with a bit for each row as listed, and so for each repeat."""
        return by_variable(self.rows, len(self.names))

    @cached_property
    def columns(self) -> list[bytes]:
        """Each variable's value at each point."""
        cells, n = b"".join(self.points), len(self.names)
        return [cells[variable::n] for variable in range(n)]


class Data:
    """One target's output at each point of some inputs. Sets of rows are sets of those points."""

    def __init__(self, inputs: Inputs, outputs: bytes) -> None:
        self.inputs = inputs
        self.names = inputs.names
        self.outputs = outputs
        self.having = inputs.having  # by variable and value
        self.giving = by_value(outputs)
        self.everything = self.giving[0] | self.giving[1]

    def forced(self, rows: int) -> int | None:
        """Return the output that some rows share (0 if there are none), or ``None`` if they differ."""
        if not rows & self.giving[1]:
            return 0
        return None if rows & self.giving[0] else 1


def agreed_data(inputs: Inputs, outputs: bytes, label: Callable[[int], str], advice: str) -> Data:
    """Merge repeated rows, which must agree. ``label`` names a row in a message, given its position."""
    merged = bytearray([MISSING]) * len(inputs.points)
    for row, (point, output) in enumerate(zip(inputs.row_points, outputs, strict=True)):
        if merged[point] == MISSING:
            merged[point] = output
        elif output == 1 - merged[point]:
            first = next(i for i in range(row) if inputs.row_points[i] == point and outputs[i] != MISSING)
            raise ValueError(
                f"{label(first)} and {label(row)} have the same inputs but different outputs; {advice}"
            )
    return Data(inputs, bytes(merged))
