"""The programme over order ideals, against every order and against the plain programme over all sets."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest

from bddcanal import BooleanFunction, average_path_length, limits, minimize_path_length, random_function
from bddcanal._diagram.tree import find_tree
from bddcanal._function import diagram_of
from bddcanal._limits import COMPARISON_BUDGET
from bddcanal._paths import ideals, stages
from paths_oracle import by_every_order
from strategies import names, nested_parts, pairs


def branches(f):
    return ideals.find_branches(find_tree(diagram_of(f), f.variables))


def stems_and_forks(generator, leaves):
    """Write a read-once rule with long stems, which an even split of the variables seldom gives."""
    if len(leaves) == 1:
        return generator.choice(["", "!"]) + leaves[0]
    cut = 1 if generator.random() < 0.6 else len(leaves) // 2
    left, right = (stems_and_forks(generator, leaves[i:j]) for i, j in pairwise([0, cut, len(leaves)]))
    return f"({left} {generator.choice('&&||^')} {right})"


def random_trees(seed, count, least, most):
    generator = random.Random(seed)
    for i in range(count):
        variables = names(generator.randint(least, most))
        leaves = generator.sample(variables, len(variables))
        if i % 3 == 0:
            yield BooleanFunction(nested_parts(generator, leaves, primes=False), variables)
        elif i % 3 == 1:
            yield BooleanFunction(stems_and_forks(generator, leaves), variables)
        else:
            yield random_function(len(variables), 0, core="formula", seed=generator)


def test_small_trees_against_every_order():
    for f in random_trees(0, 60, 2, 6):
        order, length = ideals.best_order(branches(f))
        assert length == by_every_order(f.to_truth_table(), [Fraction(1, 2)] * len(f.variables))
        assert average_path_length(f, order) == length


def test_trees_against_the_plain_programme(count=450, most=13):
    for f in random_trees(1, count, 7, most):
        order, length = ideals.best_order(branches(f))
        assert length == stages.minimize_small(diagram_of(f), f.variables).length
        assert average_path_length(f, order) == length
        assert sorted(order) == sorted(f.variables)


def test_joining_runs_keeps_the_minimum_exactly(monkeypatch):
    """These lengths have far more digits than a float has."""
    generator = random.Random(2)
    chains = [
        "".join(f"{letter}{i} {generator.choice('&&||^')} (" for i in range(70)) + letter + ")" * 70
        for letter in "abcdefghijkl"
    ]
    functions = [
        BooleanFunction(f"({chains[i]}) {'&|'[i % 2]} ({chains[i + 1]})") for i in range(len(chains) - 1)
    ]
    functions += random_trees(3, 30, 25, 35)
    functions = [f for f in functions if branches(f).states < 3000]
    joined = [branches(f) for f in functions]
    monkeypatch.setattr(ideals, "_append", lambda runs, run, watched: runs.append(run))
    plain = [branches(f) for f in functions]
    assert 2 * sum(root.states for root in joined) < sum(root.states for root in plain)
    for f, short, long in zip(functions, joined, plain, strict=True):
        order, length = ideals.best_order(short)
        assert length == ideals.best_order(long)[1] == average_path_length(f, order)


@pytest.mark.parametrize(("n", "budget"), [(100, COMPARISON_BUDGET), (200, 10**8), (1000, 10**8)])
def test_wide_formula_cores_are_proven(n, budget):
    for seed in range(3):
        f = random_function(n, 0, core="formula", seed=seed)
        best = minimize_path_length(f, budget=budget)
        assert best.optimal
        assert best.value == average_path_length(f, best.order) < average_path_length(f)


def test_the_programme_keeps_to_the_budget_and_the_memory():
    f = BooleanFunction(" & ".join(f"({chain(letter, 9)} | {chain(letter.upper(), 9)})" for letter in "ab"))
    root, best = branches(f), minimize_path_length(f)
    assert best.optimal
    assert root.bytes_needed() > 2**20
    poor = minimize_path_length(f, budget=100)
    assert poor.lower_bound < best.value <= poor.value
    with limits(memory=1), pytest.MonkeyPatch.context() as patch:
        patch.delattr(ideals, "best_order")
        assert minimize_path_length(f, budget=10**6).lower_bound <= best.value


def chain(letter, gates):
    return "(" + "".join(f"{letter}{i} {'&|'[i % 2]} (" for i in range(gates)) + letter + ")" * (gates + 1)


@pytest.mark.parametrize("count", [14, 40])
def test_the_search_takes_a_bushy_tree(count, monkeypatch):
    monkeypatch.delattr(ideals, "best_order")
    best = minimize_path_length(pairs(count))
    assert best.optimal
    assert best.value == 6 * (1 - Fraction(3, 4) ** count)
