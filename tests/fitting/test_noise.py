import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import comb, sqrt

import numpy as np
import pytest

import oracle
from bddcanal import BooleanFunction, canalizing_variables, fit, random_function
from bddcanal._fitting.permutation_test import _random_rows


@pytest.mark.parametrize("tolerance", [0.05, 0.2])
@pytest.mark.parametrize("layers", [(4,), (1, 3), (2, 2), (1, 1, 2)])
def test_a_planted_rule_is_recovered_with_its_flips(layers, tolerance):
    for seed in range(3):
        generator = np.random.default_rng(seed)
        table = np.array(random_function(4, 4, layers=layers, seed=seed).to_truth_table())
        rows, columns = generator.integers(0, 2, (3000, 30)), generator.choice(30, 4, replace=False)
        outputs, flips = table[rows[:, columns] @ [8, 4, 2, 1]], generator.choice(3000, 60, replace=False)
        outputs[flips] ^= 1
        result = fit(rows, outputs, tolerance=tolerance, permutations=999)
        assert result.supported_function == BooleanFunction.from_truth_table(
            table, [f"x{i + 1}" for i in columns]
        )
        assert (result.misfits, result.p_value) == (tuple(sorted(flips)), 0.001)


def test_a_tolerance_leaves_a_clean_nested_table_alone():
    for seed in range(60):
        n = 2 + seed % 4
        planted = random_function(n, n, seed=seed)
        result = fit(oracle.points(n), planted.to_truth_table(), tolerance=0.25)
        assert (result.supported_function, result.misfits) == (planted, ())


def test_repeats_vote_inside_a_core():
    rows = oracle.points(2) * 3
    outputs = [0, 1, 1, 0] * 2 + [1, 1, 0, 0]
    result = fit(rows, outputs, tolerance=0.01)
    assert (result.function, result.misfits) == (BooleanFunction("x1 ^ x2"), (8, 10))


def test_the_order_of_noisy_rows_does_not_matter():
    generator = random.Random(0)
    for _ in range(100):
        rows = [generator.choices((0, 1), k=4) for _ in range(20)]
        outputs = generator.choices((0, 0, 1), k=20)
        forward, backward = (
            fit(rows[::step], outputs[::step], tolerance=0.2, permutations=19, seed=1) for step in (1, -1)
        )
        assert (forward.function, forward.p_value) == (backward.function, backward.p_value)
        assert forward.misfits == tuple(19 - row for row in reversed(backward.misfits))


def least_probability(rows, outputs, variables, tolerance):
    """Return the hypergeometric probability of the best literal that may be peeled."""
    best, total = Fraction(2), len(rows)
    for variable, value, output in product(variables, (0, 1), (0, 1)):
        decided = [each for row, each in zip(rows, outputs, strict=True) if row[variable] == value]
        agreeing, giving = decided.count(output), outputs.count(output)
        dissent = len(decided) - agreeing
        if dissent <= tolerance * len(decided) and agreeing * total > len(decided) * giving:
            ways = comb(giving, agreeing) * comb(total - giving, dissent)
            best = min(best, Fraction(ways, comb(total, len(decided))))
    return best


@pytest.mark.parametrize("tolerance", [0, 0.25])
def test_the_p_value_estimates_that_of_all_permutations(tolerance):
    generator = random.Random(1)
    for seed in range(15):
        rows = generator.sample(oracle.points(5), 9)
        ones = generator.randint(2, 7)
        outputs = [int(i < ones) for i in range(9)]
        result = fit(rows, outputs, tolerance=tolerance, permutations=3000, seed=seed)
        layer = [int(name[1:]) - 1 for name in canalizing_variables(result.supported_function)]
        observed = least_probability(rows, outputs, layer, tolerance)
        shuffles = ([int(i in chosen) for i in range(9)] for chosen in combinations(range(9), ones))
        exact = sum(least_probability(rows, y, range(5), tolerance) <= observed for y in shuffles) / comb(
            9, ones
        )
        assert abs(result.p_value - exact) <= 4 * sqrt(exact * (1 - exact) / 3000) + 0.001


@pytest.mark.parametrize(("tolerance", "repeats"), [(0, 1), (0, 5), (0.25, 5)])
def test_noise_is_rarely_significant(tolerance, repeats):
    generator = np.random.default_rng(0)
    significant = 0
    for seed in range(150):
        rows, outputs = generator.integers(0, 2, (14, 25)), generator.integers(0, 2, 14)
        rows, outputs = np.repeat(rows, repeats, axis=0), np.repeat(outputs, repeats)
        significant += fit(rows, outputs, tolerance=tolerance, permutations=59, seed=seed).p_value <= 0.05
    assert significant <= 10


def test_a_seed_repeats_the_p_value():
    rows = np.random.default_rng(0).integers(0, 2, (12, 21))
    values = [fit(rows[:, 1:], rows[:, 0], permutations=999, seed=seed).p_value for seed in (1, 1, 2)]
    assert values[0] == values[1] != values[2]
    assert fit(rows[:, 1:], rows[:, 0]).p_value is None


def test_shuffles_are_uniform():
    generator = random.Random(0)
    counts = Counter(_random_rows(6, 2, generator) for _ in range(6000))
    assert {rows.bit_count() for rows in counts} == {2}
    assert len(counts) == 15 and 330 < min(counts.values()) <= max(counts.values()) < 470
