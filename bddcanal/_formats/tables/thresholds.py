"""Split a column of measurements into a low and a high group."""

import re
from collections.abc import Sequence
from itertools import accumulate
from math import fsum, inf, isfinite, log, sqrt
from typing import NamedTuple

from ..._files.spelling import DASHES, is_missing, is_value

_NUMBER = re.compile(r"[-+\u2212]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+\u2212]?[1-9]\d{0,2},\d{3}")
# Cut in the middle, an even spread of values has two halves whose means are this many of their standard
# deviations apart. Two groups count as clear only if they are further apart than that.
_EVEN = sqrt(12)
# In a sample of n values, the distance must be larger still, by a share of this over the root of n. Without
# that, over 60% of samples from an even spread count as two groups. With it, 4% of those of 10 values do, and
# 0.5% of those of 30.
_SAMPLING = 3


class Split(NamedTuple):
    threshold: float  # values above it are 1
    is_clear: bool  # the groups lie further apart than the halves of one group would


def read_number(cell: str) -> float | None:
    if not _NUMBER.fullmatch(cell):
        return None
    number = float(cell.replace(",", ".").replace("\u2212", "-"))
    return number if isfinite(number) else None


def is_measurement(cell: str) -> bool:
    """Tell whether a cell may be a number or a bit."""
    return bool(_NUMBER.fullmatch(cell)) or is_value(cell)


def is_gap(cell: str) -> bool:
    return cell in DASHES or is_missing(cell)


def holds_numbers(cells: Sequence[str]) -> bool:
    """Tell whether most of the filled cells are numbers, and not all of those bits."""
    numbers = [read_number(cell) for cell in cells if not is_gap(cell)]
    return 2 * numbers.count(None) < len(numbers) and not {0, 1, None}.issuperset(numbers)


def unclear_comma(cells: Sequence[str]) -> int | None:
    """Find a cell such as 1,250 in a column like 980, where the comma may well set off thousands."""
    commas = [row for row, cell in enumerate(cells) if "," in cell]
    has_plain = any("," not in cell and read_number(cell) for cell in cells)
    return commas[0] if commas and has_plain and all(_THOUSANDS.fullmatch(cells[i]) for i in commas) else None


def split_in_two(values: Sequence[float]) -> Split:
    """Find the two means, of the values or of their logarithms, whichever makes the values likelier."""
    ordered = sorted(values)
    if ordered[0] == ordered[-1]:
        return Split(ordered[0], False)
    unit = max(-ordered[0], ordered[-1])  # in which no square overflows
    scales = [([value / unit for value in ordered], -len(ordered) * log(unit))]
    if ordered[0] >= 0:
        shift = 0 if ordered[0] else next(filter(None, ordered))  # counts have zeros
        logarithms = [log(value / 2 + shift / 2) if shift else log(value) for value in ordered]
        scales.append((logarithms, -fsum(logarithms) - len(ordered) * log(2) * bool(shift)))
    _, low, distance = max(_two_means(*scale) for scale in scales)
    count = len(ordered)
    is_clear = distance > _EVEN * (1 + _SAMPLING / sqrt(count)) and (1 < low < count - 1 or distance == inf)
    return Split(_round_between(ordered[low - 1], ordered[low]), is_clear)


def _two_means(ordered: list[float], stretch: float) -> tuple[float, int, float]:
    """Return the log-likelihood of the best split, the size of its low group, and its distance to the high.

    ``stretch`` is the logarithm of the factor by which this scale changes the density of the values.
    """
    count, mean = len(ordered), fsum(ordered) / len(ordered)
    sums = list(accumulate((value - mean for value in ordered), initial=0.0))
    cuts = [low for low in range(1, count) if ordered[low - 1] < ordered[low]]
    if not cuts:
        return -inf, 0, 0
    low = max(cuts, key=lambda low: sums[low] ** 2 / (low * (count - low)))
    groups = ordered[:low], ordered[low:]
    means = [fsum(group) / len(group) for group in groups]
    variance = fsum((value - means[i]) ** 2 for i in (0, 1) for value in groups[i]) / count
    if len(cuts) == 1 or not variance:
        return inf, low, inf
    membership = sum(len(group) * log(len(group) / count) for group in groups)
    return membership - count * log(variance) / 2 + stretch, low, (means[1] - means[0]) / sqrt(variance)


def _round_between(low: float, high: float) -> float:
    """Return the middle with few digits, so that the threshold as printed gives the same groups."""
    rounded = (float(f"{low / 2 + high / 2:.{digits}g}") for digits in range(2, 18))
    return next((number for number in rounded if low < number < high), low)
