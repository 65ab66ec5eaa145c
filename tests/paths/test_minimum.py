import random
import signal
import time
from collections import defaultdict
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from bddcanal import (
    BooleanFunction,
    MultistateFunction,
    average_path_length,
    decompose,
    limits,
    minimize_path_length,
    path_length_bounds,
)
from bddcanal._diagram.influence import switches
from bddcanal._diagram.sifting import sift
from bddcanal._function import diagram_of
from bddcanal._paths import search, subsets
from bddcanal._paths.blocks import Block
from bddcanal._paths.budget import Budget
from paths_oracle import by_every_order
from strategies import formulas, in_order, names, pairs, tables

from_table = BooleanFunction.from_truth_table

HAIR = Fraction(1, 10**30)  # far below what a float can tell
CHANCES = st.sampled_from(
    [Fraction(p) for p in ("0", "1", "1/2", "1/2", "1/3", "2/3", "1/4", "3/4", "1/10", "9/10", "5/7")]
    + [Fraction(1, 2) + HAIR, Fraction(1, 2) - HAIR, HAIR, 1 - HAIR, Fraction(1, 10**400)]
)


def random_dnf(n, terms, seed):
    generator = random.Random(seed)
    return "|".join("&".join(generator.sample(names(n), 4)) for _ in range(terms))


def random_table(n):
    generator = random.Random(n)
    return from_table([generator.getrandbits(1) for _ in range(2**n)])


def fair_blocks(diagram):
    return [Block((name,), Fraction(1), Fraction(1, 2)) for name in diagram.order]


def check_against_every_order(f, chances):
    given = dict(zip(f.variables, chances, strict=False))
    result = minimize_path_length(f, probabilities=given)
    expected = by_every_order(f.to_truth_table(), list(given.values()))
    assert (result.value, result.lower_bound, result.optimal) == (expected, expected, True)
    assert average_path_length(f, result.order, given) == expected
    assert sorted(result.order) == sorted(f.variables)


def test_minimum_and_bounds_for_all_functions_of_four_variables():
    """Negating inputs or the output changes no length, so one function stands for each such set."""
    minima = defaultdict(set)
    seen = set()
    for table in oracle.all_tables(4):
        if table not in seen:
            seen.update(tuple(table[i ^ flip] ^ y for i in range(16)) for flip in range(16) for y in (0, 1))
            expected = by_every_order(table, [Fraction(1, 2)] * 4)
            result = minimize_path_length(table)
            assert (result.value, result.lower_bound, result.optimal) == (expected, expected, True)
            minima[len(oracle.essential(table)), oracle.depth(table)].add(expected)
    assert len(minima) == 11
    for (n, depth), values in minima.items():
        assert path_length_bounds(n, depth) == (min(values), max(values))


@settings(max_examples=150)
@given(tables(1, 5), st.lists(CHANCES, min_size=5, max_size=5))
def test_any_probabilities_on_tables(table, chances):
    check_against_every_order(from_table(table), chances)


@settings(max_examples=40)
@given(formulas(4, 7), st.lists(CHANCES, min_size=7, max_size=7))
def test_any_probabilities_on_formulas(formula, chances):
    check_against_every_order(BooleanFunction(formula[0]), chances)


@pytest.mark.parametrize("chances", [[Fraction(1, 2)] * 7, [Fraction(i, 6) for i in range(7)]])
def test_seven_variables(chances):
    check_against_every_order(BooleanFunction(random_dnf(7, 9, seed=4), names(7)), chances)


def test_a_canalizing_variable_need_not_come_first():
    result = minimize_path_length("a & b & (c | d)", probabilities={"a": 0.1, "b": 0.99, "c": 0.1, "d": 0.2})
    assert result.order == ("a", "d", "c", "b")
    assert result.optimal


def test_a_wide_layer_is_sorted_by_its_chances():
    chances = {name: Fraction(i, 201) for i, name in enumerate(reversed(names(200)), 1)}
    result = minimize_path_length("&".join(names(200)), probabilities=chances)
    assert result.optimal
    assert list(result.order) == names(200)[::-1]
    assert result.value == average_path_length("&".join(names(200)), result.order, chances)


@pytest.mark.parametrize(("chances", "name"), [({"z": 0.5}, "z"), ({"b": 1.5}, "b"), ({"b": "half"}, "b")])
def test_bad_probabilities_are_named(chances, name):
    with pytest.raises(ValueError, match=f"'{name}'"):
        minimize_path_length("a & b", probabilities=chances)


def test_probabilities_are_for_boolean_functions():
    with pytest.raises(ValueError, match="Boolean functions only"):
        minimize_path_length(MultistateFunction.from_table([0, 1, 2]), probabilities={"x1": 0.3})
    two_levels = MultistateFunction.from_table([[0, 0], [0, 1]])
    assert minimize_path_length(two_levels, probabilities={"x2": 0.25}).value == Fraction(5, 4)


@pytest.mark.parametrize("chances", [None, {"x1": 0.3, "x2": 0, "x3": 0.9}])
def test_a_small_budget_gives_an_order_and_a_true_bound(chances):
    f = BooleanFunction(random_dnf(14, 25, seed=1))
    best = minimize_path_length(f, probabilities=chances)
    assert best.optimal
    for budget in (0, 1000, 10_000):
        result = minimize_path_length(f, budget=budget, probabilities=chances)
        assert not result.optimal
        assert (
            result.lower_bound <= best.value <= result.value == average_path_length(f, result.order, chances)
        )
    assert result.value < average_path_length(f, None, chances)


def test_little_memory_gives_an_order_and_a_true_bound():
    """Neither the search nor the plain programme, whose tables take 2.4 MB here, fits in one megabyte."""
    f = random_table(14)
    best = minimize_path_length(f)
    assert decompose(f).depth == 0
    assert best.optimal
    assert best.value == average_path_length(f, best.order) < average_path_length(f)
    with limits(memory=1):
        result = minimize_path_length(f, budget=10**6 * 2)
    assert not result.optimal
    assert result.lower_bound < best.value <= result.value == average_path_length(f, result.order)


def test_memory_stops_a_search_that_the_budget_would_not():
    diagram = diagram_of(BooleanFunction(random_dnf(24, 24, seed=3)))
    budget = Budget(10**8, 3 * 10**6)
    bound, solution = search.search(diagram.graph, fair_blocks(diagram), [0] * 24, 24, 0, budget)
    assert solution is None
    assert bound > 2
    assert budget.steps > 99 * 10**6


@pytest.mark.parametrize("budget", [5000, 10**7])
def test_the_result_ignores_the_internal_order(budget):
    f = BooleanFunction(random_dnf(18, 7, seed=2))
    twin = in_order(f, reversed(f.variables))
    assert diagram_of(twin).order != diagram_of(f).order
    assert minimize_path_length(twin, budget=budget) == minimize_path_length(f, budget=budget)


def test_wide_cores_that_symmetry_and_blocks_decide():
    majority = minimize_path_length(f"z & maj({','.join(names(71))})")
    assert majority.optimal
    assert majority.order[0] == "z"
    with limits(nodes=2000):
        result = minimize_path_length(pairs(40))
    assert result.optimal
    assert result.value == average_path_length(pairs(40), result.order) == 6 * (1 - Fraction(3, 4) ** 40)


def test_a_parity_costs_what_its_parts_do():
    """Together these have more blocks than a search takes."""
    parts = [f"maj(a{i}, b{i}, c{i}) & (d{i} | e{i} & f{i})" for i in range(40)]
    for chances in (None, {f"{letter}{i}": Fraction(1, 3) for letter in "ad" for i in range(40)}):
        result = minimize_path_length(" ^ ".join(parts), probabilities=chances)
        each = [Fraction(1, 3) if chances and letter in "ad" else Fraction(1, 2) for letter in "abcdef"]
        assert result.optimal
        assert result.value == 40 * by_every_order(BooleanFunction(parts[0]).to_truth_table(), each)


def test_a_core_of_more_than_64_blocks_gets_an_order_and_a_bound():
    text = "|".join(f"x{i} & x{i + 1}" for i in range(1, 70))
    result = minimize_path_length(text, budget=10**5)
    assert not result.optimal
    assert 2 < result.lower_bound < result.value == average_path_length(text, result.order)


def long_search():
    diagram = diagram_of(BooleanFunction(random_dnf(24, 40, seed=3)))
    budget = Budget(10**8, 10**9)
    return lambda: search.search(diagram.graph, fair_blocks(diagram), [0] * 24, 24, 0, budget)


def long_programme():
    diagram = diagram_of(BooleanFunction("^".join(names(19))))
    return lambda: subsets.solve(diagram.graph, fair_blocks(diagram))


def long_sifting():
    diagram = diagram_of(random_table(15))
    return lambda: sift(diagram.graph, fair_blocks(diagram), list(range(15)) * 500, 10**8)


def long_comparison():
    diagram = diagram_of(random_table(19))
    return lambda: switches(diagram.graph)


@pytest.mark.usefixtures("interval_timer")
@pytest.mark.parametrize("prepare", [long_search, long_programme, long_sifting, long_comparison])
def test_a_long_search_can_be_interrupted(prepare):
    """Each job ends by itself within seconds. A kernel that is deaf to signals fails by the time it took."""
    job = prepare()
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    start = time.process_time()
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
        with pytest.raises(KeyboardInterrupt):
            job()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert time.process_time() - start < 0.5
