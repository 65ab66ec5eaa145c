"""Split a column of measurements into a low and a high group."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import fsum, inf, isfinite, log, sqrt
from statistics import median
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
# Beside zeros, two groups of positive values are low and high only if the median of one is so many times that
# of the other. Otherwise both are high, as in a column of 0, 10 and 11.
_FOLD = 1.5
# One group of positive values is clear of the zeros if its first tenth ends above this share of its median.
# That share is 0.15 for an exponential law, 0.2 for an even spread from 0, and 0.28 for a wide lognormal one.
_CLEAR_OF_ZERO = 0.25
# Counts of 0, 1 and 2 are tight groups whatever their law. So the high median must be so many least steps.
_STEPS = 4


class Split(NamedTuple):
    threshold: float  # values above it are 1
    is_clear: bool  # the groups lie further apart than the halves of one group would


class _Cut(NamedTuple):
    likelihood: float  # its logarithm
    low: int  # the size of the low group
    distance: float  # between the groups, in their standard deviations

    def is_clear(self, count: int) -> bool:
        is_far = self.distance > _EVEN * (1 + _SAMPLING / sqrt(count))
        return is_far and (1 < self.low < count - 1 or self.distance == inf)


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
    if ordered[0] == 0 and len(set(ordered)) > 2:
        low, is_clear = _split_with_zeros(ordered)
        step = min(after - before for before, after in pairwise(ordered) if after > before)
        is_clear = is_clear and median(ordered[low:]) >= _STEPS * step
    else:
        cut = _better(_linear_cut(ordered), ordered) if ordered[0] > 0 else _linear_cut(ordered)
        low, is_clear = cut.low, cut.is_clear(len(ordered))
    return Split(_round_between(ordered[low - 1], ordered[low]), is_clear)


def _split_with_zeros(ordered: list[float]) -> tuple[int, bool]:
    """Return the size of the low group, and whether it is clear.

    Equal values make the tightest group there is, so zeros would draw the cut to themselves. Therefore the
    positive values alone choose the scale, and tell whether some of them are low.
    """
    zeros = ordered.count(0)
    positive = ordered[zeros:]
    linear, whole = _linear_cut(positive), _linear_cut(ordered)
    cut = _better(linear, positive)
    are_apart = median(positive[cut.low :]) >= _FOLD * median(positive[: cut.low])
    if are_apart and cut.is_clear(len(positive)):
        return zeros + cut.low, True
    tenth = len(positive) // 10
    is_widest = ordered[whole.low] - ordered[whole.low - 1] >= positive[0]  # beside the gap above the zeros
    if whole.is_clear(len(ordered)) and is_widest and (cut is linear or whole.low - zeros <= tenth):
        return whole.low, True
    if zeros > 1 and positive[tenth] > _CLEAR_OF_ZERO * median(positive):
        return zeros, True
    if cut is linear:
        return whole.low, False
    return zeros + cut.low * (cut.distance > _EVEN), False


def _linear_cut(ordered: list[float]) -> _Cut:
    unit = max(-ordered[0], ordered[-1])  # in which no square overflows
    return _two_means([value / unit for value in ordered], -len(ordered) * log(unit))


def _better(linear: _Cut, ordered: list[float]) -> _Cut:
    """Return the likelier of this cut and that of the logarithms, of positive values.

    A low group that reaches towards zero is very wide in logarithms, whose cut then falls inside it. So a
    clear linear cut also wins if it lies in a wider gap on that very scale, across which the values triple.
    """
    logarithms = list(map(log, ordered))
    other = _two_means(logarithms, -fsum(logarithms))
    gap, other_gap = (logarithms[cut.low] - logarithms[cut.low - 1] for cut in (linear, other))
    return linear if linear.is_clear(len(ordered)) and gap > max(other_gap, log(3)) else max(linear, other)


def _two_means(ordered: list[float], stretch: float) -> _Cut:
    """Find the split with the least variance.

    ``stretch`` is the logarithm of the factor by which this scale changes the density of the values.
    """
    count, mean = len(ordered), fsum(ordered) / len(ordered)
    sums = list(accumulate((value - mean for value in ordered), initial=0.0))
    cuts = [low for low in range(1, count) if ordered[low - 1] < ordered[low]]
    if not cuts:
        return _Cut(-inf, 0, 0)
    low = max(cuts, key=lambda low: sums[low] ** 2 / (low * (count - low)))
    groups = ordered[:low], ordered[low:]
    means = [fsum(group) / len(group) for group in groups]
    variance = fsum((value - means[i]) ** 2 for i in (0, 1) for value in groups[i]) / count
    if len(cuts) == 1 or not variance:
        return _Cut(inf, low, inf)
    membership = sum(len(group) * log(len(group) / count) for group in groups)
    likelihood = membership - count * log(variance) / 2 + stretch
    return _Cut(likelihood, low, (means[1] - means[0]) / sqrt(variance))


def _round_between(low: float, high: float) -> float:
    """Return the middle with few digits, so that the threshold as printed gives the same groups."""
    rounded = (float(f"{low / 2 + high / 2:.{digits}g}") for digits in range(2, 18))
    return next((number for number in rounded if low < number < high), low)
