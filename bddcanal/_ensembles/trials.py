"""The number of successes in independent trials whose chances differ: the Poisson binomial distribution."""

from bisect import bisect_left
from collections.abc import Mapping
from itertools import accumulate
from math import exp, fsum, log
from operator import mul
from typing import TypeAlias

Trials: TypeAlias = Mapping[float, int]  # by its chance of success, how often a trial is made

LEAST_CHANCE = 1e-300  # anything less is given as this, since a float cannot hold much less

_NEGLIGIBLE = 1e-18  # beside the likeliest count, and so below a float's precision
_STEEPEST_TILT = 700  # exp(-700) is still a float
_BISECTIONS = 24  # which find the tilt to within 700 / 2^24, and it only has to be near


def mean_count(trials: Trials) -> float:
    return fsum(chance * times for chance, times in trials.items())


def central_interval(trials: Trials) -> tuple[int, int]:
    """Return the counts below and above which lie at most 2.5% each."""
    first, chances = _distribution(trials)
    below = list(accumulate(chances))
    return first + bisect_left(below, 0.025), first + bisect_left(below, 0.975)


def chance_of_at_least(trials: Trials, count: int) -> float:
    """Return the upper tail, to about nine digits however small it is.

    Far from the mean, the chances would be negligible. So we use exponential tilting. The odds of every
    failure are first multiplied by a factor t that moves the mean up to ``count``. That multiplies the chance
    of j successes by t^-j and a constant, which are then taken out again.
    """
    count -= trials.get(1, 0)
    trials = {chance: times for chance, times in trials.items() if 0 < chance < 1}
    if count <= 0:
        return 1.0

    def tilted(t: float) -> Trials:
        changed: dict[float, int] = {}
        for p, times in trials.items():
            chance = p / (p + (1 - p) * t)
            changed[chance] = changed.get(chance, 0) + times
        return changed

    tilt, step = 0.0, _STEEPEST_TILT / 2
    for _ in range(_BISECTIONS):
        if mean_count(tilted(exp(-tilt - step))) < count - 0.5:
            tilt += step
        step /= 2
    t = exp(-tilt)
    first, chances = _distribution(tilted(t))
    tail = fsum(chance * t ** (j - count) for j, chance in enumerate(chances, first) if j >= count)
    if not tail:
        return LEAST_CHANCE
    constant = fsum(times * (log(p + (1 - p) * t) + tilt) for p, times in trials.items())
    return min(max(exp(log(tail) + constant - tilt * count), LEAST_CHANCE), 1.0)


def _distribution(trials: Trials) -> tuple[int, list[float]]:
    """Return the first count that is not negligible, and the chances from there to the last."""
    first, chances = 0, [1.0]
    for chance, times in trials.items():
        start, counts = binomial(chance, times)
        counts.reverse()
        padding = [0.0] * (len(counts) - 1)
        padded = padding + chances
        sums = [sum(map(mul, counts, padded[i : i + len(counts)])) for i in range(len(padded))]
        least = _NEGLIGIBLE * max(sums)
        kept = [i for i, total in enumerate(sums) if total > least]
        first, chances = first + start + kept[0], sums[kept[0] : kept[-1] + 1]
    return first, chances


def binomial(p: float, n: int) -> tuple[int, list[float]]:
    """Do as `_distribution` for n equal trials, going out both ways from the likeliest count."""
    mode = min(int((n + 1) * p), n)
    down, up = [1.0], [1.0]
    while (j := mode - len(down) + 1) > 0 and down[-1] > _NEGLIGIBLE:
        down.append(down[-1] * j * (1 - p) / ((n - j + 1) * p))
    while (j := mode + len(up) - 1) < n and up[-1] > _NEGLIGIBLE:
        up.append(up[-1] * (n - j) * p / ((j + 1) * (1 - p)))
    chances = down[:0:-1] + up
    total = fsum(chances)
    return mode - len(down) + 1, [chance / total for chance in chances]
