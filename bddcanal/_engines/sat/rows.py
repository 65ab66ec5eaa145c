"""Batches of rows to simulate. They only find witnesses, so no answer depends on which they are."""

from collections.abc import Sequence
from functools import lru_cache
from random import Random

from .simulation import ROWS

ALL_ROWS = (1 << ROWS) - 1
SEEDS = 128  # different batches, past which more of the same kind seldom show anything
_SKEWS = 8  # a row departs from its pattern with a chance from 1/2 down to 1/256
_PATTERNS = 4
_REMEMBERED_INPUTS = 256
_, _ONES, _RUNS, _INTERLEAVED = (
    sum(1 << row for row in range(pattern, ROWS, _PATTERNS)) for pattern in range(_PATTERNS)
)
_SPARED = [sum(1 << row for row in range(ROWS) if row // _PATTERNS % _SKEWS < i) for i in range(_SKEWS)]


def random_batch(inputs: int, seed: int) -> list[int]:
    """Return a column for each input.

    Fair rows seldom reach the rare cases of a circuit. So most rows follow a pattern: all zeros, all ones, or
    long runs of equal bits, in one number or in two interleaved ones, which make carries travel far.
    """
    return _remembered_batch(seed)[:inputs] if inputs <= _REMEMBERED_INPUTS else _draw_batch(inputs, seed)


@lru_cache(maxsize=SEEDS)  # about 3 MB; drawing takes far longer than simulating a small circuit
def _remembered_batch(seed: int) -> list[int]:
    return _draw_batch(_REMEMBERED_INPUTS, seed)


def _draw_batch(inputs: int, seed: int) -> list[int]:
    draw = Random(seed).getrandbits
    columns = [draw(ROWS), draw(ROWS)]
    for _ in range(inputs):
        departing = ALL_ROWS
        for rows in _SPARED:
            departing &= draw(ROWS) | rows
        columns.append(departing ^ (_ONES | columns[-1] & _RUNS | columns[-2] & _INTERLEAVED))
    return columns[2:]


def neighbours(row: Sequence[int], flipped: Sequence[int]) -> list[int]:
    """Return a batch of copies of a row. Copy i + 1 has the input ``flipped[i]`` changed, if it fits."""
    columns = [ALL_ROWS * value for value in row]
    for i, variable in enumerate(flipped[: ROWS - 1], 1):
        columns[variable] ^= 1 << i
    return columns


def path(row: Sequence[int], flipped: Sequence[int]) -> list[int]:
    """Return a batch that starts at a row. Copy i + 1 is copy i with the input ``flipped[i]`` changed."""
    columns = [ALL_ROWS * value for value in row]
    for i, variable in enumerate(flipped[: ROWS - 1], 1):
        columns[variable] ^= ALL_ROWS >> i << i
    return columns
