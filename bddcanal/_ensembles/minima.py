"""The mean of the least path length over a whole class of functions. docs/theory.md has the proofs.

Behind k canalizing variables, a core of least length L gives 2 + (L - 2) / 2^k. So one mean for each size of
the core serves every n and k. Small cores are all listed, and wider ones are sampled uniformly. For the
widest, the best order provably gains little on a fixed one, whose mean has a closed form.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from math import comb, expm1, ldexp, log, log1p, sqrt, ulp
from random import Random
from typing import Literal, NamedTuple

from .._checks import default_names
from .._diagram.diagram import Diagram, from_table
from .._limits import Limits, limits
from .._paths.length import behind_layers
from .cores import is_wanted, uniform_table
from .expectation import expected_path_length, is_too_deep_for_floats, share_with_core

MAX_LISTED = 4  # there are 2^16 functions of four variables, and 2^32 of five
# The minimum of a core of 14 variables takes some hundredths of a second, and thrice as long for each further
# one. From 15 on, the proven interval reaches at most 0.026 to each side.
_MAX_SAMPLED = 14
_MAX_SUMMED = 64  # past this, a cruder bound on the gain of the best order is below 0.000002
_LOW_LEVELS = 8  # all higher levels together add less than 2^-180 to that sum


class ClassMinimum(NamedTuple):
    """A mean, with an error of 0 if exact, its standard error if sampled, or half of its proven interval."""

    mean: float
    method: Literal["exact", "sampled", "bounded"]
    error: float


def class_minimum(n: int, depth: int, essential: bool) -> ClassMinimum:
    """Return the mean least path length of the class that `expected_path_length` describes."""
    m = n - depth
    layers_first = expected_path_length(n, depth, essential)
    is_deep = is_too_deep_for_floats(n, depth)
    if m < 2 or (is_deep and m <= MAX_LISTED):  # no core, or none that shows in a float
        return ClassMinimum(layers_first, "exact", 0.0)
    if is_deep:
        return ClassMinimum(layers_first, "bounded", ulp(layers_first))
    if m > _MAX_SAMPLED:
        half = ldexp(greatest_gain(m), -depth - 1)
        return ClassMinimum(layers_first - half, "bounded", half + 2 * ulp(layers_first))
    share = share_with_core(n, depth, essential)
    with limits(**Limits()._asdict()):  # the user's limits are about the user's functions
        core, error = (_listed_mean(m, essential), 0.0) if m <= MAX_LISTED else _sampled_mean(m, essential)
    mean = float(behind_layers(depth, share * core))
    return ClassMinimum(mean, "exact" if m <= MAX_LISTED else "sampled", ldexp(share * error, -depth))


def negation_classes(n: int) -> dict[int, int]:
    """Group the truth tables that differ only by negating inputs or the output, which changes no path.

    Return the size of each group by one of its tables, in which bit i is the output of row i.
    """
    rows = range(1 << n)
    everything = (1 << len(rows)) - 1
    # Negating an input swaps each row in which it is 0 with the row that is a fixed distance further on.
    swaps = [(1 << i, sum(1 << row for row in rows if not row >> i & 1)) for i in range(n)]
    least: dict[int, int] = {}
    for table in range(everything + 1):
        if table not in least:
            images = [table, table ^ everything]
            for distance, zeros in swaps:
                images += [(image & zeros) << distance | image >> distance & zeros for image in images]
            least.update(dict.fromkeys(images, table))
    return Counter(least.values())


@cache
def _listed_mean(m: int, essential: bool) -> Fraction:
    """Return the mean minimum over all cores of m variables."""
    total, count = Fraction(0), 0
    for table, size in negation_classes(m).items():
        diagram = from_table(default_names(m), [table >> row & 1 for row in range(1 << m)])
        if diagram.order and is_wanted(diagram, m, essential, core=True):
            total += size * _minimum(diagram)
            count += size
    return total / count


@cache
def _sampled_mean(m: int, essential: bool) -> tuple[Fraction, float]:
    """Return the mean minimum of uniformly drawn cores of m variables, and its standard error.

    Wider cores are slower but more alike, so they get fewer samples. No standard error passes 0.007.
    """
    import statistics

    generator, names = Random(m), default_names(m)
    minima: list[Fraction] = []
    while len(minima) < max(2 ** (16 - m), 16):
        if (drawn := uniform_table(names, generator, essential=essential, core=True)).order:  # no constant
            minima.append(_minimum(drawn))
    return statistics.mean(minima), statistics.stdev(map(float, minima)) / sqrt(len(minima))


def _minimum(core: Diagram) -> Fraction:
    """Run the plain programme, since a random core has no structure that the search could use."""
    from .._paths.stages import minimize_small  # with its kernels, which most runs never need

    return minimize_small(core, core.order).length


def greatest_gain(m: int) -> float:
    """Bound how much the best order of a random function of m variables gains on a fixed one, on average.

    At each level, an order can do no better than to take the variable, and the set above it, for which most
    cofactors ignore the variable. Each such count is binomial, and a Chernoff bound limits their maximum.
    """
    if m > _MAX_SUMMED:
        return 2 * m**2 * 2 ** (-m / 2)
    gain = 0.0
    for below in range(min(m, _LOW_LEVELS)):
        ignores = ldexp(1.0, -(2**below))  # the chance that one cofactor ignores the variable
        cofactors, choices = 2 ** (m - 1 - below), m * comb(m - 1, below)
        s = log1p(sqrt(2 * log(choices) / (cofactors * ignores)))  # any s > 0 is valid; this is near the best
        chernoff = (log(choices) / cofactors + log1p(ignores * expm1(s))) / s
        gain += min(chernoff, choices * ignores) - ignores
    return gain
