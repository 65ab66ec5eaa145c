"""Sums of independent whole numbers.

The values stay integers, so a tie is always recognized. Only their chances are floats.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import accumulate
from math import ceil, floor, fsum
from operator import add
from random import Random
from typing import TypeAlias

from .trials import binomial

Distribution: TypeAlias = Mapping[int, float]  # the chance of each value

_NEGLIGIBLE = 1e-18
_MAX_PRODUCTS = 2_000_000  # for the convolutions of one sum, which then take about a third of a second
_BELL_VARIANCE = 25  # from here on, a count has the shape of a bell, and its lower bound of 0 plays no part
_LEAST_CHANCE = 1e-3  # of one trial; with less, a binomial distribution is as good as Poisson's


def normalized(counts: Mapping[int, int]) -> Distribution:
    total = sum(counts.values())
    return {value: count / total for value, count in counts.items()}


def moments(chances: Distribution) -> tuple[float, float]:
    """Return the mean and the variance."""
    mean = fsum(value * chance for value, chance in chances.items())
    return mean, fsum((value - mean) ** 2 * chance for value, chance in chances.items())


def fitted_count(mean: float, variance: float) -> Distribution:
    """Approximate a count of many small events by a shifted binomial, with about this variance."""
    if mean < _NEGLIGIBLE or variance < _NEGLIGIBLE:
        return {round(mean): 1.0}
    shift = floor(mean - 2 * variance)  # which gives each trial about an even chance
    if variance < _BELL_VARIANCE:
        shift = max(shift, 0)
    mean -= shift
    trials = max(round(mean / max(1 - variance / mean, _LEAST_CHANCE)), ceil(mean))
    first, chances = binomial(mean / trials, trials)
    return dict(enumerate(chances, shift + first))


def convolve(first: Distribution, second: Distribution) -> Distribution:
    chances: defaultdict[int, float] = defaultdict(float)
    for a, p in first.items():
        for b, q in second.items():
            chances[a + b] += p * q
    return {value: chance for value, chance in chances.items() if chance > _NEGLIGIBLE}


def repeated(term: Distribution, times: int) -> Distribution:
    """Return the distribution of the sum of so many terms."""
    if times == 1:
        return term
    half = repeated(term, times // 2)
    doubled = convolve(half, half)
    return convolve(doubled, term) if times % 2 else doubled


def total(terms: Iterable[Distribution], draws: int, generator: Random) -> tuple[Distribution, bool]:
    """Return the distribution of a sum, and whether it is exact.

    If the sum has too many possible values for that, the distribution is that of so many ``draws``.
    """
    chances: Distribution = {0: 1.0}
    products, waiting = 0, sorted(terms, key=len, reverse=True)
    while waiting and (products := products + len(chances) * len(waiting[-1])) <= _MAX_PRODUCTS:
        chances = convolve(chances, waiting.pop())
    if not waiting:
        return chances, True
    sums = [0] * draws
    for term in (chances, *waiting):
        sums = list(map(add, sums, generator.choices(list(term), list(term.values()), k=draws)))
    return normalized(Counter(sums)), False


def central_values(chances: Distribution) -> tuple[int, int]:
    """Return the values below and above which lie at most 2.5% each."""
    values = sorted(chances)
    below = list(accumulate(chances[value] for value in values))
    return values[bisect_left(below, 0.025)], values[bisect_left(below, 0.975)]
