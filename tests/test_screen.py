"""Model.screen, against percolation on truth tables, against Model.fix, and against AEON."""

import pickle
import random
import warnings
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bddcanal import BooleanFunction, Model, MultistateFunction, _screen, limits, read_model
from bddcanal._canalization.peeled import Peeled, peel_rule
from test_knockouts import NODES, SAMPLES, levels_of, percolate, rules


def by_definition(model):
    levels = levels_of(model)
    anyway = percolate(model, levels, {})
    return {
        (node, level): {
            name: value
            for name, value in percolate(model, levels, {node: level}).items()
            if name != node and anyway.get(name) != value
        }
        for node, count in levels.items()
        for level in range(count)
    }


def without_diagram(rule, schedule):
    """Keep only the layers of a rule with a core, as the solver gives them for one that is too wide."""
    known = peel_rule(rule, schedule)
    if not known.recessive:
        return known
    bare = Peeled(known.variables, rule=rule)
    bare._steps = known.steps
    return bare


models = st.dictionaries(st.sampled_from(NODES), rules, min_size=1)


@given(models, st.sampled_from([str, BooleanFunction]))
def test_a_screen_is_the_percolation_of_each_value(texts, kind):
    model = Model({target: kind(text) for target, text in texts.items()})
    screen = model.screen()
    assert screen == by_definition(model) == pickle.loads(pickle.dumps(screen))
    assert all(list(found) == [name for name in model if name in found] for found in screen.values())


@given(models, st.sampled_from(["{}", "a & ({})", "!b | c & ({})"]))
def test_the_same_from_layers_alone(texts, frame):
    model = Model({target: frame.format(text) for target, text in texts.items()})
    with patch.multiple(_screen, build_term=lambda _: None, peel_rule=without_diagram):
        screen = model.screen()
    assert screen == by_definition(model)


@pytest.mark.parametrize("seed", range(20))
def test_weighted_and_multivalued_rules(seed):
    generator = random.Random(seed)

    def comparison():
        terms = " + ".join(f"{generator.choice([-2, 1, 1, 3])}*{name}" for name in generator.sample(NODES, 3))
        return f"{terms} >= 1"

    def function(target):
        u, v = generator.sample(sorted(levels), 2)
        top = levels[target] - 1
        table = [[generator.choice([0, top, top, 1]) for _ in range(levels[v])] for _ in range(levels[u])]
        table[0][0] = top
        return MultistateFunction.from_table(table, [u, v])

    levels = {name: generator.choice([2, 2, 3]) for name in "abcde"}
    with warnings.catch_warnings(action="ignore"):  # of comparisons that never hold
        weighted = Model({target: comparison() for target in "abcd"})
    for model in (weighted, Model({target: function(target) for target in "abcd"})):
        assert model.screen() == by_definition(model)


@pytest.mark.parametrize("name", ["counter.aag", "counter.blif", "multivalued.sbml", "multivalued.ginml"])
def test_circuits_and_multivalued_files(name):
    screen = read_model(SAMPLES / name, multistate=True).screen()
    assert screen == by_definition(read_model(SAMPLES / name, multistate=True))


def test_a_constant_of_the_model_can_be_overridden():
    screen = Model({"a": "1", "b": "a", "c": "b | x", "d": "!a & y | b & 0"}).screen()
    assert (screen["a", 1], screen["a", 0], screen["x", 1]) == ({}, {"b": 0}, {})
    with pytest.raises(TypeError, match="read-only"):
        screen["a", 0]["b"] = 1


def test_a_wide_comparison_needs_no_diagram():
    generator = random.Random(0)
    weights = [generator.randrange(10**9, 2 * 10**9) for _ in range(70)]
    terms = " + ".join(f"{weight}*x{i}" for i, weight in enumerate(weights))
    wide = f"veto & ({terms} > {sum(weights) // 2})"
    drivers = {f"x{i}": "most" if i < 50 else "few" for i in range(70)}
    model = Model({"y": wide, "z": "!y", "veto": "most | other", **drivers})
    with limits(nodes=200):
        assert peel_rule(model.formula("y")._written).function is None
        screen = model.screen()
    outcomes = {key: (found.get("y"), found.get("z")) for key, found in screen.items() if "y" in found}
    assert outcomes == {("most", 0): (0, 1), ("most", 1): (1, 0), ("veto", 0): (0, 1)}


def test_a_rule_past_the_limits_stops_a_value_with_a_warning():
    model = Model({"w": "k & (a | b | c | d)", "v": "w", "u": "!k"})
    with limits(variables=3), pytest.warns(UserWarning, match="more may be constant: w"):
        screen = model.screen()
    assert (screen["k", 0], screen["k", 1]) == ({"w": 0, "v": 0, "u": 1}, {"u": 0})


@pytest.mark.filterwarnings("ignore:.*Model.skipped says why")
def test_a_skipped_target_is_screened_and_named():
    with pytest.warns(UserWarning, match="skipped rules.*Zor"):
        assert ("Zor", 1) in read_model(SAMPLES / "multivalued.sbml").screen()


def test_a_boolean_rule_cannot_read_a_third_level():
    model = Model({"a": MultistateFunction.from_table([0, 2], ["x"]), "b": "a"})
    with pytest.raises(ValueError, match="target b: the rule is Boolean, and a has 3 levels"):
        model.screen()


def test_published_models_are_screened_as_in_aeon(corpus):
    aeon = pytest.importorskip("biodivine_aeon")
    compared = 0
    for path in sorted((corpus / "bnet").glob("*.bnet")):
        if path.stat().st_size > 20_000:
            continue
        with warnings.catch_warnings(action="ignore"):
            screen = read_model(path).screen()
        graph = aeon.AsynchronousGraph(aeon.BooleanNetwork.from_file(str(path)).infer_valid_graph())

        def percolated(values, graph=graph):
            space = aeon.Percolation.percolate_subspace(graph, values)
            return {(graph.get_network_variable_name(node), int(value)) for node, value in space.items()}

        anyway = percolated({})
        assert len(screen) == 2 * graph.network_variable_count()
        for (node, value), found in screen.items():
            assert set(found.items()) == percolated({node: value}) - anyway - {(node, value)}, (path, node)
        compared += len(screen)
    assert compared > 10_000
