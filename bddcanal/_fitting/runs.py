"""What the order of the rows means for a test: the runs of a time series, and rows that resemble one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations, groupby, pairwise, zip_longest
from math import sqrt
from random import Random
from typing import NamedTuple

from .data import MISSING, rows_with

ROWS_ARE_ALIKE = (
    "neighbouring rows are alike, but the fit takes them as independent, so chance may pass for evidence and "
    "the p-value is too small; if they are a time series, use {advice}"
)

# Rows are clearly alike if neighbours differ in at most this share of the cells in which any two rows differ,
# and if that gap is at least so many standard errors. Of small tables of independent rows, up to 3 in 1,000
# pass both tests.
_ALIKE = 0.75
_STANDARD_ERRORS = 2.2
_ROWS_COMPARED = 100  # the first ones; the work is quadratic


class Runs:
    """The runs of a time series. A run is a range of steps, each of which starts where the last has ended."""

    def __init__(self, states: Sequence[bytes], steps: Sequence[tuple[int, int]]) -> None:
        self._states, self._steps = states, steps

    @cached_property
    def distinct(self) -> list[range]:
        """One of each set of equal runs. Repeats count once in a test, since they may be copies."""
        steps, runs = self._steps, dict[bytes, range]()
        starts = [i for i, (before, _) in enumerate(steps) if not i or before != steps[i - 1][1]]
        for start, end in pairwise([*starts, len(steps)]):
            visited = [steps[start][0], *(after for _, after in steps[start:end])]
            runs.setdefault(b"".join(self._states[state] for state in visited), range(start, end))
        return list(runs.values())

    @cached_property
    def rows(self) -> int:
        """The steps of the distinct runs, as a bit set."""
        used = bytearray(len(self._steps))
        for run in self.distinct:
            used[run.start : run.stop] = b"\1" * len(run)
        return rows_with(bytes(used), 1)


class History(NamedTuple):
    """Where a target stands in a time series."""

    own: int  # the column of its value one step before
    runs: Runs


def shuffled_outputs(
    history: History, rows: Sequence[bytes], outputs: bytes, generator: Random
) -> Iterator[int]:
    """Yield, without end, the steps with the output 1 in shuffles that persist as much as the target does.

    Its courses trade places between runs of one length and first value, and each is then `_rearranged`. If
    the target follows only itself, all of these shuffles are as likely as the data.
    """
    places, courses = defaultdict(list), defaultdict(list)
    for run in history.runs.distinct:
        first = rows[run.start][history.own]
        # A state with a missing value starts no step, so only the last output of a run can be missing.
        course = bytes([first]) + outputs[run.start : run.stop].rstrip(bytes([MISSING]))
        places[first, len(course)].append(slice(run.start, run.start + len(course) - 1))
        courses[first, len(course)].append((course, sum(1 for _ in groupby(course))))
    shuffled = bytearray(len(outputs))
    while True:
        for kind, alike in courses.items():
            generator.shuffle(alike)
            for place, (course, stretches) in zip(places[kind], alike, strict=True):
                shuffled[place] = _rearranged(course, stretches, generator)[1:]
        yield rows_with(bytes(shuffled), 1)


def _rearranged(course: bytes, stretches: int, generator: Random) -> bytes:
    """Draw one of the courses with the same first value, as many 1s, and as many stretches of one value."""
    if stretches < 3 or stretches == len(course):  # there is no other
        return course

    def split(value: int, parts: int) -> list[bytes]:
        cells = bytes([value]) * course.count(value)
        cuts = sorted(generator.sample(range(1, len(cells)), parts - 1))
        return [cells[start:end] for start, end in pairwise([0, *cuts, len(cells)])]

    odd, even = split(course[0], (stretches + 1) // 2), split(1 - course[0], stretches // 2)
    return b"".join(chain.from_iterable(zip_longest(odd, even, fillvalue=b"")))


def neighbours_are_alike(rows: Sequence[bytes]) -> bool:
    """Tell whether the rows persist, as those of a time series do.

    Neighbouring repeats count once. A table that is complete or sorted has its order by design.
    """
    rows = [row for row, _ in groupby(rows)]
    if len(rows) < 3 or len(set(rows)) == 2 ** len(rows[0]) or _is_sorted(rows):
        return False
    points = [int.from_bytes(row) for row in rows[:_ROWS_COMPARED]]
    near = [(a ^ b).bit_count() for a, b in pairwise(points)]
    every = [(a ^ b).bit_count() for a, b in combinations(points, 2)]
    mean, usual = sum(near) / len(near), sum(every) / len(every)
    variance = sum((distance - usual) ** 2 for distance in every) / len(every)
    return mean <= _ALIKE * usual and usual - mean >= _STANDARD_ERRORS * sqrt(variance / len(near))


def _is_sorted(rows: list[bytes]) -> bool:
    """Genes that each switch once may be in order by accident, but sorting makes some column switch often."""
    for keys in (rows, [row[::-1] for row in rows]):
        if sorted(keys) in (keys, keys[::-1]):
            return any(sum(1 for _ in groupby(column)) > 2 for column in zip(*rows, strict=True))
    return False
