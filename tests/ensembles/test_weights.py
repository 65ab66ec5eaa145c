import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import comb

import pytest
from scipy.stats import chisquare

import oracle
from bddcanal import LimitError, bias, count_functions, decompose, random_function
from bddcanal._studies.expected_depths import depth_shares


@pytest.mark.parametrize(
    ("n", "weight", "counts"),
    [
        (4, 5, [3920, 256, 0, 0, 192]),
        (5, 7, [3251776, 113760, 0, 0, 0, 320]),
        (6, 11, [742047750144, 1547769600, 235200, 15360, 0, 0, 11520]),
    ],
)
def test_reference_counts(n, weight, counts):
    assert [count_functions(n, k, essential=True, weight=weight) for k in range(n + 1)] == counts
    assert depth_shares(n, weight) == tuple(Fraction(count, sum(counts)) for count in counts)


def test_the_uniform_null():
    depths = Counter(
        sum(len(inputs) for inputs, _ in layers) for _, layers, used in members(3) if len(used) == 3
    )
    assert depth_shares(3) == tuple(Fraction(depths[k], depths.total()) for k in range(4))


@pytest.mark.parametrize("n", range(8))
@pytest.mark.parametrize("essential", [False, True])
def test_the_weights_add_up_to_each_depth(n, essential):
    for depth in range(n + 1):
        counts = [count_functions(n, depth, essential=essential, weight=w) for w in range(2**n + 1)]
        assert sum(counts) == count_functions(n, depth, essential=essential)


@pytest.mark.parametrize(("n", "weight"), [(14, 8192), (15, 5001), (14, 12288), (200, 6), (200, 2**200 - 3)])
def test_the_depths_add_up_to_each_weight(n, weight):
    assert count_functions(n, weight=weight) == comb(2**n, weight)


@cache
def members(n):
    return [(table, oracle.peel(table)[0], oracle.essential(table)) for table in oracle.all_tables(n)]


def is_member(table, layers, essentials, depth, options):
    sizes = tuple(len(inputs) for inputs, _ in layers)
    return (
        sum(table) == options["weight"]
        and depth in (None, sum(sizes))
        and options.get("layers") in (None, sizes, len(sizes))
        and (len(essentials) == oracle.arity(table) or not options.get("essential"))
    )


@pytest.mark.parametrize("n", range(4))
def test_every_class_is_drawn_from_or_refused(n):
    layers = [None, 0, 1, 2, 3]
    cases = [*product([None, *range(5)], layers), *product([None], [(), (1,), (2,), (1, 1), (1, 2), (2, 1)])]
    for (depth, layers), essential, weight in product(cases, (False, True), range(2**n + 2)):
        options = {"layers": layers, "essential": essential, "weight": weight}
        tables = [member[0] for member in members(n) if is_member(*member, depth, options)]
        if tables:
            assert random_function(n, depth, seed=weight, **options).to_truth_table() in tables
        else:
            with pytest.raises(ValueError, match="no function"):
                random_function(n, depth, **options)


@pytest.mark.parametrize(
    ("n", "depth", "options"),
    [
        (3, None, {"weight": 2}),
        (3, None, {"weight": 4, "essential": True}),
        (3, 0, {"weight": 5}),
        (4, 0, {"weight": 3}),
        (4, 1, {"weight": 12}),
        (4, None, {"weight": 2, "layers": 1}),
        (4, 4, {"weight": 11}),
    ],
)
def test_draws_are_uniform(n, depth, options):
    generator = random.Random(1)
    size = count_functions(n, depth, **options)
    draws = (random_function(n, depth, seed=generator, **options) for _ in range(15 * size))
    seen = Counter(function.to_truth_table() for function in draws)
    for table in seen:
        assert is_member(table, oracle.peel(table)[0], oracle.essential(table), depth, options)
    assert chisquare([*seen.values(), *[0] * (size - len(seen))]).pvalue > 0.001


@pytest.mark.parametrize(
    ("n", "depth", "weight"),
    [
        (200, 0, 2),
        (200, 0, 2**200 - 3),
        (200, 150, 7),
        (200, 200, 3**120),
        (60, 2, 2**59 + 40),
        (13, 1, 3000),
    ],
)
def test_classes_that_rejection_would_not_reach(n, depth, weight):
    function = random_function(n, depth, weight=weight, essential=True, seed=0)
    assert (bias(function), decompose(function).depth) == (Fraction(weight, 2**n), depth)
    assert function.essential_variables == function.variables


def test_refusals():
    with pytest.raises(ValueError, match="only with the core 'uniform'"):
        random_function(5, 1, weight=8, core="parity")
    with pytest.raises(TypeError, match="unless a weight"):
        random_function(5)
    with pytest.raises(ValueError, match="weight must be at least 0"):
        count_functions(5, weight=-1)
    with pytest.raises(LimitError, match="40 variables"):
        count_functions(40, 0, weight=2**38)
    with pytest.raises(LimitError, match="40 variables"):
        random_function(40, weight=2**38)
