from fractions import Fraction
from itertools import pairwise
from statistics import mean

import pytest

import oracle
from bddcanal import (
    average_path_length,
    expected_path_length,
    limits,
    minimize_path_length,
    path_length_bounds,
    random_function,
)
from bddcanal._ensembles import minima
from bddcanal._ensembles.minima import class_minimum, greatest_gain


@pytest.mark.parametrize("n", range(4))
@pytest.mark.parametrize("essential", [False, True])
def test_small_classes_against_brute_force(n, essential):
    by_depth = {}
    for table in oracle.all_tables(n):
        if not essential or len(oracle.essential(table)) == n:
            by_depth.setdefault(oracle.depth(table), []).append(oracle.minimum_path_length(table))
    for depth, lengths in by_depth.items():
        assert class_minimum(n, depth, essential) == (float(mean(lengths)), "exact", 0)


def test_the_classes_of_four_variables():
    # The oracle gives these means, from all 2^16 tables in all 24 orders.
    means = ["46071/15506", "197/91", "27/14", "7/4", "15/8"]
    assert [class_minimum(4, k, False) for k in range(5)] == [(float(Fraction(x)), "exact", 0) for x in means]


def test_the_mean_minimum_of_the_essential_cores_rises_with_their_size():
    means = [class_minimum(m, 0, True).mean for m in range(2, 9)]
    assert means[:3] == [2, 153 / 65, 91518 / 30745]  # as in docs/theory.md
    assert all(smaller + 0.3 < larger for smaller, larger in pairwise(means))


def test_the_census_of_five_variables():
    for depth, truth in enumerate([3.8721, 2.4856, 2.0831, 1.9667, 1.875, 1.9375]):
        found = class_minimum(5, depth, False)
        assert found.method == ("exact" if depth else "sampled")
        assert abs(found.mean - truth) <= 3 * found.error + 0.00005


@pytest.mark.parametrize("essential", [False, True])
def test_every_mean_has_a_small_error_and_lies_between_its_bounds(essential):
    for n in [*range(2, 90), 10_000]:
        for depth in {*range(min(n - 1, 90)), n - 2}:
            found = class_minimum(n, depth, essential)
            assert found.error <= {"exact": 0, "sampled": 0.007, "bounded": 0.026}[found.method]
            assert found.error > 0 or found.method == "exact"
            assert found.mean <= expected_path_length(n, depth, essential)
            assert found.mean >= float(path_length_bounds(n, depth)[0]) or not essential


def test_the_mean_has_no_jump_between_methods():
    gains = [expected_path_length(n, 0) - class_minimum(n, 0, False).mean for n in range(9, 100)]
    assert all(-1e-5 < gain - following < 0.05 for gain, following in pairwise(gains))


@pytest.mark.parametrize("m", [8, 10, 12])
def test_the_bound_holds_the_observed_gain(m):
    functions = [random_function(m, 0, seed=seed) for seed in range(12)]
    gain = mean(average_path_length(f) - minimize_path_length(f).value for f in functions)
    assert greatest_gain(m) / 5 < gain < greatest_gain(m)


def test_the_users_limits_do_not_reach_the_class():
    expected = class_minimum(10, 0, False)
    minima._sampled_mean.cache_clear()
    with limits(nodes=5):
        assert class_minimum(10, 0, False) == expected
