import pickle
import random
from html import escape

import numpy as np
import pytest

import oracle
from bddcanal import BooleanFunction, LimitError, fit, limits, random_function
from bddcanal._fitting.data import by_variable
from bddcanal._fitting.rules import table_rule
from bddcanal._fitting.trees import Literal, nested_tree, sites, smaller_trees, tree_ones, tree_rule
from strategies import names


def observe(rule, count, n, wrong_outputs=0.0, wrong_inputs=0.0, seed=0):
    generator, rule = np.random.default_rng(seed), BooleanFunction(rule)
    rows = generator.integers(0, 2, (count, n))
    columns = [int(name[1:]) - 1 for name in rule.variables]
    outputs = np.array(rule.to_truth_table())[rows[:, columns] @ (1 << np.arange(len(columns))[::-1])]
    return rows ^ (generator.random(rows.shape) < wrong_inputs), outputs ^ (
        generator.random(count) < wrong_outputs
    )


@pytest.mark.parametrize(
    ("rule", "count"),
    [
        ("!x7", 40),
        ("x3 ^ x9", 100),
        ("x2 ^ x11 ^ x14", 200),
        ("maj(x1, x5, !x12)", 200),
        ("x4 & (x6 | x10 ^ x15)", 800),
        ("x1 & x2 | x8 & !x9", 300),
        ("x2 & (x4 | !x6 & x8)", 400),
        ("x1 | !x3 & (x5 | x7 & (x9 | !x11))", 2000),
        ("x5 | !x2 & !x9 & (x1 | x7 | x13 | !x10 & !x14)", 8000),
        ("x1 & x3 & !x5 & x7 & x9 & !x11 & x13", 4000),
    ],
)
def test_a_planted_rule_is_found_through_noisy_inputs_and_outputs(rule, count):
    rows, outputs = observe(rule, count, 15, 0.03, 0.01)
    result, rule = fit(rows, outputs, tolerance="auto"), BooleanFunction(rule)
    assert (result.supported_function, result.tolerance) == (rule, "auto")
    assert set(result.input_evidence) == set(rule.variables)
    states = [dict(zip(names(15), row, strict=True)) for row in rows[:300]]
    wrong = [i for i, state in enumerate(states) if rule(state) != outputs[i]]
    assert [row for row in result.misfits if row < 300] == wrong
    assert all(result.function(state) == rule(state) for state in states)


@pytest.mark.parametrize("share", [0.5, 0.1])
def test_pure_noise_gives_constants(share):
    generator = np.random.default_rng(1)
    results = [
        fit(generator.integers(0, 2, (200, 12)), generator.random(200) < share, tolerance="auto")
        for _ in range(15)
    ]
    assert sum(bool(result.supported_function.essential_variables) for result in results) <= 1


def test_hints_at_the_true_value_of_an_input_are_no_inputs():
    """In most rows five columns copy the first, so a vote of them predicts better than the true rule."""
    generator = np.random.default_rng(0)
    true = generator.integers(0, 2, (3000, 8))
    true[300:, 1:6] = true[300:, :1]
    rows, outputs = true ^ (generator.random(true.shape) < 0.05), true[:, 0] ^ (generator.random(3000) < 0.05)
    assert ((rows[:, 0] & rows[:, 1:4].any(axis=1)) != outputs).sum() < (rows[:, 0] != outputs).sum() - 30
    assert fit(rows, outputs, tolerance="auto").supported_function == BooleanFunction("x1")


def test_a_twin_column_is_a_rival_and_leaves_no_evidence():
    rows, outputs = observe("x1 & x2", 300, 6, 0.03)
    rows[:, 4] = rows[:, 1]
    result = fit(rows, outputs, tolerance="auto")
    assert (result.supported_function, result.rivals[0]) == (
        BooleanFunction("x1 & x2"),
        BooleanFunction("x1 & x5"),
    )
    assert result.input_evidence["x2"] == 0 and result.input_evidence["x1"] > 50
    assert pickle.loads(pickle.dumps(result)) == result
    assert "x1 &amp; x5" in result._repr_html_()


def test_a_nested_rule_wins_where_the_rows_cannot_tell():
    """No row has both inputs on, so these are as much an exclusive or as an or."""
    result = fit([[0, 0], [0, 1], [1, 0]] * 20, [0, 1, 1] * 20, tolerance="auto")
    assert result.supported_function == BooleanFunction("x1 | x2")


def test_the_order_of_the_rows_does_not_matter():
    for seed in range(5):
        rows, outputs = observe("x1 & (x2 | x3)", 40, 8, 0.1, seed=seed)
        forward, backward = (fit(rows[::step], outputs[::step], tolerance="auto") for step in (1, -1))
        assert forward.supported_function == backward.supported_function
        assert (forward.input_evidence, forward.rivals) == (backward.input_evidence, backward.rivals)


def test_tables_with_nothing_to_search():
    for rows, outputs, variables, rule in (
        ([], [], ["a"], "0"),
        ([[], [], []], [1, 1, 0], [], "1"),
        ([[0]], [1], ["a"], "1"),
    ):
        assert fit(rows, outputs, variables, tolerance="auto").supported_function == BooleanFunction(rule)


def test_the_p_value_and_the_time_limit_hold(ticking_clock):
    rows, outputs = observe("x1 & x2", 300, 12, 0.05)
    assert fit(rows, outputs, tolerance="auto", permutations=99, seed=0).p_value == 0.01
    with limits(seconds=1e-9), pytest.raises(LimitError):
        fit(rows, outputs, tolerance="auto")


def test_a_site_says_what_a_literal_there_changes():
    generator = random.Random(0)
    having, rows = by_variable([bytes(point) for point in oracle.points(8)], 8), 2**256 - 1
    for _ in range(30):
        tree = Literal(0, 1)
        for column in range(1, 8):
            site = generator.choice(list(sites(tree, having, rows)))
            grown = site.put(Literal(column, value := generator.getrandbits(1)))
            deciding = having[column][value if site.output else 1 - value]
            assert tree_ones(grown, having) ^ tree_ones(tree, having) == site.rows & deciding
            assert tree in smaller_trees(grown)
            tree = grown


def test_only_nested_tables_become_trees():
    for seed in range(40):
        depth = (5, 5, 2, 0)[seed % 4]
        table = random_function(5, depth, seed=seed, essential=True).to_truth_table()
        rule = table_rule(range(5), sum(value << row for row, value in enumerate(table)))
        tree = nested_tree(rule)
        assert tree_rule(tree) == rule if depth == 5 else tree is None


def test_a_notebook_shows_the_evidence_as_text():
    name = "<b>$a$"
    for tolerance, heading in ((0, "layer"), ("auto", "bits")):
        page = fit([[0], [1]] * 10, [0, 1] * 10, [name], tolerance=tolerance)._repr_html_()
        assert heading in page and escape(name) in page and "<b>" not in page
    assert "and 150 more" in fit([[0] * 200], [0])._repr_html_()
