import random
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from bddcanal import BooleanFunction, average_path_length, limits, minimize_path_length, path_length_bounds
from bddcanal._paths import length
from strategies import chain, names, nested_parts, pairs, tables


@given(tables(), st.randoms(use_true_random=True))
def test_any_order_and_probabilities(table, generator):
    n = oracle.arity(table)
    order = generator.sample(range(n), n)
    chances = {v: Fraction(generator.randint(0, 7), 7) for v in order[1:]}
    named_order, named_chances = [names(n)[v] for v in order], {names(n)[v]: p for v, p in chances.items()}
    assert average_path_length(table, named_order) == oracle.path_length(table, order)
    assert average_path_length(table, named_order, named_chances) == oracle.path_length(table, order, chances)
    default = dict.fromkeys([*(v for inputs, _ in oracle.peel(table)[0] for v in inputs), *range(n)])
    assert average_path_length(table, None, named_chances) == oracle.path_length(
        table, list(default), chances
    )


@settings(max_examples=150)
@given(st.integers(1, 8), st.randoms(use_true_random=True))
def test_the_tree_gives_the_length_in_any_order(n, generator):
    f = BooleanFunction(nested_parts(generator, names(n)), names(n))
    order = generator.sample(range(n), n)
    chances = {v: Fraction(generator.randint(0, 6), 6) for v in order[1:]}
    with patch.object(length, "_MAX_REORDERED", 0):
        found = average_path_length(
            f, [names(n)[v] for v in order], {names(n)[v]: p for v, p in chances.items()}
        )
    assert found == oracle.path_length(f.to_truth_table(), order, chances)


def test_an_order_whose_diagram_would_not_fit():
    """All of x1 to x40 are tested, and then y(i) if x(i) is 1 and no pair before it is true."""
    with limits(nodes=2000):
        assert average_path_length(pairs(40)) == 40 + 2 * (1 - Fraction(3, 4) ** 40)


def test_float_probabilities_on_a_wide_rule():
    chances, text = dict.fromkeys(names(1000), 0.987654321), "&".join(names(1000))
    p = Fraction("0.987654321")
    assert average_path_length(text, None, chances) == (1 - p**1000) / (1 - p)
    assert average_path_length(text, names(1000)[::-1], chances) == (1 - p**1000) / (1 - p)
    assert minimize_path_length(text, budget=0, probabilities=chances).value == (1 - p**1000) / (1 - p)


@pytest.mark.parametrize("n", [2, 3, 10, 1000])
def test_published_values(n):
    for text, expected in ((chain(n, "left"), 2 - Fraction(2, 2**n)), ("^".join(names(n)), n)):
        result = minimize_path_length(text)
        assert average_path_length(text) == result.value == expected
        assert result.optimal


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ({"order": ["a"]}, "b"),
        ({"order": ["a", "b", "z"]}, "z"),
        ({"order": ["a", "b", "a"]}, "a"),
        ({"probabilities": {"z": 0.5}}, "z"),
        *(({"probabilities": {"b": p}}, "b") for p in (1.5, -1, float("nan"), float("inf"), None, "half")),
    ],
)
def test_errors_name_the_variable(arguments, name):
    with pytest.raises(ValueError, match=f"'{name}'"):
        average_path_length("a & b", **arguments)


@pytest.mark.parametrize(("n", "depth"), [(5, 4), (1, 0), (3, 4), (3, -1)])
def test_bounds_of_an_empty_class(n, depth):
    with pytest.raises(ValueError, match="depth"):
        path_length_bounds(n, depth)


@pytest.mark.parametrize("seed", range(12))
def test_long_branches_in_stretches_agree_with_the_diagram(seed, monkeypatch):
    generator, text = random.Random(seed), "y"
    for i in range(9):
        other = generator.choice(
            [f"x{i}", f"!x{i}", f"(x{i} ^ z{i})", f"(x{i} & z{i})", f"maj(x{i}, z{i}, w{i})"]
        )
        text = f"{other} {generator.choice('&|^')} ({text})"
    f = BooleanFunction(text)
    order = generator.sample(f.variables, len(f.variables))
    chances = {name: Fraction(generator.randrange(8), 7) for name in order}
    monkeypatch.setattr("bddcanal._paths.length._MAX_REORDERED", 100)
    expected = average_path_length(f, order, chances)
    monkeypatch.setattr("bddcanal._paths.length._MAX_REORDERED", 0)
    monkeypatch.setattr("bddcanal._paths.any_order._LONG_BRANCH", seed % 3)
    assert average_path_length(f, order, chances) == expected
