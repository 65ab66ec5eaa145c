from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom

from bddcanal._ensembles.trials import LEAST_CHANCE, central_interval, chance_of_at_least

chances = st.sampled_from([0.0, 1.0, 1e-40, 1e-7, 1 - 2**-40]) | st.integers(1, 63).map(lambda k: k / 64)


def exact_distribution(trials):
    counts = [Fraction(1)]
    for chance, times in trials.items():
        p = Fraction(chance)
        for _ in range(times):
            counts = [
                same * (1 - p) + fewer * p for same, fewer in zip([*counts, 0], [0, *counts], strict=True)
            ]
    return counts


@settings(max_examples=60)
@given(st.dictionaries(chances, st.integers(1, 8), max_size=4))
def test_against_exact_arithmetic(trials):
    counts = exact_distribution(trials)
    for k in range(len(counts) + 1):
        exact = max(float(sum(counts[k:])), LEAST_CHANCE)
        assert chance_of_at_least(trials, k) == pytest.approx(exact, rel=1e-9, abs=0)
    low, high = central_interval(trials)
    assert sum(counts[:low]) <= 0.025 <= sum(counts[: low + 1])
    assert sum(counts[high + 1 :]) <= 0.025 <= sum(counts[high:])


@pytest.mark.parametrize("count", [100, 29_900, 30_400, 34_000])
def test_many_trials(count):
    trials = {0.3: 60_000, 0.3 + 1e-16: 40_000}
    assert chance_of_at_least(trials, count) == pytest.approx(
        binom.sf(count - 1, 100_000, 0.3), rel=1e-8, abs=0
    )
    assert central_interval(trials) == binom.interval(0.95, 100_000, 0.3)
