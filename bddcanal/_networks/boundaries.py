"""How the average sensitivity of a random rule is distributed. docs/theory.md has the proofs.

The *boundary* of a function of n inputs is the number of pairs of neighbouring rows on which it differs. It
is the average sensitivity times 2^(n - 1), and a whole number, so sums of boundaries can be compared exactly.

Small classes are counted, by taking the layers off and listing the cores. The others are sampled. Where that
would take large tables, or a draw for each of many rules, a binomial with the same two moments stands in.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import combinations, starmap
from math import comb, gcd, perm, sqrt
from operator import xor
from random import Random
from typing import NamedTuple

from .._diagram.influence import switches
from .._ensembles.classes import FunctionClass
from .._ensembles.cores import random_rows
from .._ensembles.monotone import MAX_MONOTONE, monotone_boundaries
from .._ensembles.sampling import random_outputs
from .._ensembles.signs import table_switches
from .._ensembles.sums import Distribution, fitted_count, moments, normalized, repeated
from .._ensembles.weights import count_layerings, has_weight, split_weight
from .rule_classes import RuleClass

_MAX_LISTED = 4  # inputs, up to which all tables are listed
# Cores with up to so many true or false rows are drawn, which includes all of six inputs. With more rows, the
# share of cores that canalize, or that ignore an input, is below 1e-8.
_FEW_ROWS = 32
_FEW_RULES = 8  # of one class, up to which their sum is too far from a bell to go by its moments
_MAX_SAMPLES = 4  # times the number asked for, in a class of several rules
_ALL_SAMPLES = 20  # times that number, in all classes together, which takes about three seconds
_MAX_STEPS = 200  # between the least and the greatest value of a term that is added to itself
_MAX_VARIANCE = 400  # of the sum over a class, in steps, up to which its convolution is quick


class Boundaries(NamedTuple):
    """The sum of the boundaries of some random rules of one class."""

    chances: Distribution
    mean: Fraction  # which can be too large for a float
    exact: bool
    varies: bool  # whether the class has more than one member


class _UnlistedError(Exception):
    """The class is too large to count by boundary."""


def boundary_of(counts: list[tuple[int, int]]) -> int:
    """Return the boundary of a graph, given its `switches`, which count each pair from both of its rows."""
    return sum(map(sum, counts)) // 2


def sums_of_boundaries(
    classes: Mapping[RuleClass, int], samples: int, generator: Random
) -> dict[RuleClass, Boundaries]:
    """Return the sum for each class, given its number of rules."""
    sums = {}
    for kind, rules in classes.items():
        with suppress(_UnlistedError):
            counts = _count(kind)
            chances, exact = _sum(normalized(counts), rules)
            sums[kind] = Boundaries(chances, rules * _mean(counts), exact, counts.total() > 1)
    unlisted = {kind: rules for kind, rules in classes.items() if kind not in sums}
    for kind, rules in unlisted.items():
        if kind.keeps_only_bias or (kind.weight is not None and is_dense(kind)):
            sums[kind] = _from_neighbours(kind, rules, samples * min(rules, _MAX_SAMPLES), generator)
        else:  # whole functions are slow to draw, so the classes share a budget
            share = max(_ALL_SAMPLES * samples * rules // sum(unlisted.values()), samples // 20, 1)
            sums[kind] = _from_draws(kind, rules, min(share, samples * min(rules, _MAX_SAMPLES)), generator)
    return sums


def _mean(counts: Counter[int]) -> Fraction:
    return Fraction(sum(value * count for value, count in counts.items()), counts.total())


def _sum(term: Distribution, rules: int, widening: float = 1) -> tuple[Distribution, bool]:
    """Add up so many terms, and tell whether that was done exactly. A long sum's variance can be widened."""
    top = max(term)
    step = gcd(*(top - value for value in term)) or 1
    if rules == 1:
        return term, True
    if (top - min(term)) // step > _MAX_STEPS:  # wide layers, whose values are too fine for ties to matter
        step = -((min(term) - top) // _MAX_STEPS)
        coarse: defaultdict[int, float] = defaultdict(float)
        for value, chance in term.items():
            coarse[top - (top - value + step // 2) // step * step] += chance
        return _sum(coarse, rules, widening)[0], False
    mean, variance = moments({(top - value) // step: chance for value, chance in term.items()})
    if rules <= _FEW_RULES or (widening == 1 and rules * variance <= _MAX_VARIANCE):
        return repeated(term, rules), True
    steps = fitted_count(rules * mean, rules * variance * widening)
    return {rules * top - step * count: chance for count, chance in steps.items()}, False


def _from_draws(kind: RuleClass, rules: int, samples: int, generator: Random) -> Boundaries:
    draws = Counter(_draw(kind, generator) for _ in range(samples))
    # The error of the sample's mean is the same for all the rules, and so adds to the variance of their sum.
    chances, _ = _sum(normalized(draws), rules, widening=1 + rules / samples)
    return Boundaries(chances, rules * _mean(draws), exact=False, varies=True)


def _from_neighbours(kind: RuleClass, rules: int, samples: int, generator: Random) -> Boundaries:
    m, size = kind.inner, kind.minority or 0
    # Each row of the minority has m neighbours, and a pair of neighbours within it saves 2 of the boundary.
    outputs, rest = split_weight(kind.n, kind.depth or 0, kind.weight or 0)
    most = rules * (_layer_boundary(outputs, m, rest) + m * size)
    mean, variance = _neighbour_moments(m, size)
    if is_dense(kind) or rules > _FEW_RULES:
        pairs = fitted_count(rules * mean, rules * variance)
    else:
        draws = Counter(_draw_neighbours(m, size, generator) for _ in range(samples))
        pairs = _sum(normalized(draws), rules)[0]
    chances = {most - 2 * count: chance for count, chance in pairs.items()}
    return Boundaries(chances, most - 2 * rules * Fraction(mean), exact=False, varies=True)


def is_dense(kind: RuleClass) -> bool:
    """Tell whether the core is as good as any table with so many true rows."""
    if kind.both is not None:
        return False
    return 1 << kind.inner > 2 * _FEW_ROWS if kind.minority is None else kind.minority > _FEW_ROWS


def draw_outline(kind: RuleClass, generator: Random) -> tuple[list[int], int]:
    """Draw the canalized outputs of a member of a dense class, and the weight of its core."""
    if kind.weight is not None:
        return split_weight(kind.n, kind.depth or 0, kind.weight)
    outputs = random_outputs(FunctionClass(kind.n, kind.depth, None, True), generator) if kind.depth else []
    return outputs, generator.getrandbits(1 << kind.inner).bit_count()


def _draw(kind: RuleClass, generator: Random) -> int:
    if not is_dense(kind):
        return boundary_of(switches(kind.draw(generator)))
    m, (outputs, weight) = kind.inner, draw_outline(kind, generator)
    mean, variance = _neighbour_moments(m, weight)
    return _layer_boundary(outputs, m, weight) + m * weight - 2 * round(generator.gauss(mean, sqrt(variance)))


def _draw_neighbours(m: int, size: int, generator: Random) -> int:
    """Count the pairs of neighbours among the true rows of a random function of m essential inputs."""
    single_bits = {1 << i for i in range(m)}
    while True:
        differences = starmap(xor, combinations(random_rows(m, size, generator), 2))
        by_input = Counter(filter(single_bits.__contains__, differences))
        if size / 2 not in by_input.values():  # or that input would pair off all rows, and so be fictitious
            return by_input.total()


def ignored_inputs(m: int, size: int) -> list[tuple[int, Fraction]]:
    """Turn a mean over all functions of m inputs and this weight into one over those that need all m.

    For each pair (j, factor), take the mean over the functions that ignore j given inputs, times the factor.
    """
    if size > _FEW_ROWS:
        return [(0, Fraction(1))]
    halvings = (size & -size).bit_length()  # each ignored input doubles the weight
    counts = [(-1) ** j * comb(m, j) * comb(1 << m - j, size >> j) for j in range(halvings)]
    return [(j, Fraction(count, sum(counts))) for j, count in enumerate(counts)]


@cache
def _neighbour_moments(m: int, size: int) -> tuple[float, float]:
    """Return the mean and the variance of what `_draw_neighbours` counts."""
    mean = square = Fraction(0)
    for j, factor in ignored_inputs(m, size):
        k, rows, true = m - j, 1 << m - j, size >> j
        two, three, four = (Fraction(perm(true, i), perm(rows, i) or 1) for i in (2, 3, 4))  # all being true
        pairs, touching = k * rows // 2, k * (k - 1) * rows
        first = pairs * two
        second = first + touching * three + (pairs * (pairs - 1) - touching) * four
        across = j * size // 2  # the pairs that differ in an ignored input
        mean += factor * (across + first * 2**j)
        square += factor * (across**2 + 2 * across * first * 2**j + second * 4**j)
    return float(mean), float(square - mean**2)


def _layer_boundary(outputs: Sequence[int], m: int, weight: int) -> int:
    """Count the pairs of the boundary that differ in a canalizing input, around a core of this weight."""
    pairs, rows = 0, 1 << m
    for output in reversed(outputs):
        pairs += rows - weight if output else weight
        weight, rows = weight + output * rows, 2 * rows
    return pairs


def _count(kind: RuleClass) -> Counter[int]:
    """Count the members of a class by their boundary."""
    n, weight, depth, both, _ = kind
    if formulas := kind.formulas:
        if formulas.by_boundary is None:
            raise _UnlistedError
        return formulas.by_boundary
    if weight is None:
        if n > (MAX_MONOTONE if both == 0 else _MAX_LISTED):
            raise _UnlistedError
        return sum((_count(kind._replace(weight=each)) for each in range(1, 1 << n)), Counter())
    if depth is not None:
        return _count_of_depth(n, weight, depth, both)
    if both == 0 and n > MAX_MONOTONE:
        return sum((_count_of_depth(n, weight, each, both) for each in range(n + 1)), Counter())
    return _count_any_depth(n, min(weight, (1 << n) - weight), both)


def _count_of_depth(n: int, weight: int, depth: int, both: int | None) -> Counter[int]:
    if depth > n - (both or 0) or not has_weight(FunctionClass(n, depth, None, True), weight):
        return Counter()
    m, (outputs, rest) = n - depth, split_weight(n, depth, weight)
    if not (cores := _count_cores(m, min(rest, (1 << m) - rest), both)):
        return Counter()
    layers = count_layerings(n - (both or 0), outputs) << (depth if both is None else 0)
    shift = _layer_boundary(outputs, m, rest)
    return Counter({shift + boundary: layers * count for boundary, count in cores.items()})


@cache
def _count_cores(m: int, size: int, both: int | None) -> Counter[int]:
    if m == 0:
        return Counter([0])
    if both == 0 and size <= m:  # a monotone core is true on the row of ones and on its m neighbours
        return Counter()
    canalizing = (_count_of_depth(m, size, depth, both) for depth in range(1, m + 1))
    return _count_any_depth(m, size, both) - sum(canalizing, Counter())


@cache
def _count_any_depth(m: int, size: int, both: int | None) -> Counter[int]:
    counts: Counter[int] = Counter()
    if both == 0:
        for j in range((size & -size).bit_length()):  # take out the functions that ignore j inputs
            for boundary, count in monotone_boundaries(m - j, size >> j).items():
                counts[boundary << j] += (-1) ** j * comb(m, j) * count
    elif both is None and size <= 2:  # two true rows that were neighbours would make an input fictitious
        counts[m * size] = comb(1 << m, size) - (size - 1) * (m << m - 1)
    elif m <= _MAX_LISTED:
        for rows in combinations([1 << row for row in range(1 << m)], size):
            inputs = table_switches(sum(rows), m)
            if all(map(any, inputs)) and (both is None or _has_signs(inputs, both)):
                counts[sum(map(sum, inputs))] += 1
    else:
        raise _UnlistedError
    return +counts


def _has_signs(inputs: list[tuple[int, int]], both: int) -> bool:
    return all(map(all, inputs[:both])) and not any(falls for _, falls in inputs[both:])
