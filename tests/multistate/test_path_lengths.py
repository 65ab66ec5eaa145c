import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bddcanal
import multistate_oracle as oracle
from bddcanal import BooleanFunction, MultistateFunction, average_path_length, limits, minimize_path_length
from bddcanal._multistate.minimum import best_multistate_order

from_table = MultistateFunction.from_table


def random_function(shape, seed, outputs=3):
    generator = random.Random(seed)
    return oracle.function_of({x: generator.randrange(outputs) for x in oracle.states(shape)}, shape)


@given(oracle.tables(sizes=(2, 3, 4)), st.randoms(use_true_random=True))
def test_against_all_orders(drawn, generator):
    table, shape = drawn
    f = oracle.function_of(table, shape)
    order = generator.sample(range(len(shape)), len(shape))
    assert average_path_length(f, map(str, order)) == oracle.path_length(table, shape, order)

    least = oracle.minimum_path_length(table, shape)
    best = minimize_path_length(f)
    assert (best.value, best.lower_bound, best.optimal) == (least, least, True)
    assert sorted(best.order) == list(f.variables) and average_path_length(f, best.order) == least

    cut = minimize_path_length(f, budget=generator.randrange(3000))
    assert (
        cut.lower_bound <= least <= cut.value == average_path_length(f, cut.order) <= average_path_length(f)
    )
    assert cut.optimal == (cut.lower_bound == cut.value)


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_the_search_agrees_with_the_boolean_one(seed):
    """On rules large enough that sifting alone can miss the minimum."""
    generator = random.Random(seed)
    cubes = [generator.sample(range(7), 3) for _ in range(4)]
    boolean = BooleanFunction(
        " | ".join(" & ".join(f"{generator.choice('! ')}v{i}" for i in c) for c in cubes)
    )
    shape = [2] * len(boolean.variables)
    f = oracle.function_of(dict(zip(oracle.states(shape), boolean.to_truth_table(), strict=True)), shape)
    value, _, bound = best_multistate_order(f, 10**7)
    assert value == bound == minimize_path_length(boolean).value == minimize_path_length(f).value
    assert average_path_length(f) == average_path_length(boolean)


def test_a_canalizing_variable_need_not_come_first():
    f = from_table([[0, 0], [0, 1], [0, 1]], ["x", "y"])
    assert average_path_length(f) == Fraction(5, 3)
    assert minimize_path_length(f).order == ("y", "x")
    assert minimize_path_length(f).value == Fraction(3, 2)


def test_a_wide_and_of_mixed_tests_is_proven():
    """Ending the path most often first is best, and the search must not try the 60 factorial orders."""
    table, zero, passing = 1, 0, []
    for passes in [(0, 1), (0, 1, 1), (1, 0), (0, 0, 1), (1, 1, 0), (1, 0, 0)] * 10:
        table, zero = [table if on else zero for on in passes], [zero] * len(passes)
        passing.append(Fraction(sum(passes), len(passes)))
    expected = 0
    for chance in sorted(passing, reverse=True):
        expected = 1 + chance * expected
    best = minimize_path_length(from_table(table))
    assert (best.value, best.optimal) == (expected, True)


def test_budget_and_memory_end_the_search():
    f = random_function([3] * 7, 1, outputs=2)
    best = minimize_path_length(f)
    with limits(memory=1):
        cramped = minimize_path_length(f)
    for cut in (cramped, minimize_path_length(f, budget=0)):
        assert best.optimal and not cut.optimal
        assert cut.lower_bound < best.value <= cut.value == average_path_length(f, cut.order)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"order": ["0"]}, "lacks the essential variable '1'"),
        ({"order": ["0", "1", "z"]}, "'z'"),
        ({"probabilities": {"0": 0.5}}, "Boolean"),
    ],
)
def test_bad_arguments(options, words):
    with pytest.raises(ValueError, match=words):
        average_path_length(random_function([3, 3], 0), **options)


@pytest.mark.parametrize(
    "call",
    [
        bddcanal.activities,
        bddcanal.bias,
        bddcanal.canalizing_variables,
        bddcanal.Decomposition,
        bddcanal.input_signs,
        BooleanFunction("a").__and__,
    ],
)
def test_what_is_for_boolean_rules_says_so(call):
    with pytest.raises(TypeError, match="Boolean functions only"):
        call(from_table([0, 1, 2]))
