"""Model.fix, against its definition on truth tables and against the percolation of other tools."""

import pickle
import random
import warnings
from itertools import product
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bddcanal import (
    BooleanFunction,
    Formula,
    Model,
    MultistateFunction,
    _knockouts,
    analyze,
    limits,
    parse_model,
    read_model,
)

SAMPLES = Path(__file__).parent / "formats" / "samples"
NODES = "abcdef"

rules = st.recursive(
    st.sampled_from([*NODES, *NODES, "0", "1"]),
    lambda parts: st.one_of(
        st.builds("!({})".format, parts),
        st.builds("({} {} {})".format, parts, st.sampled_from(["&", "|", "^", "=>", "<=>"]), parts),
        st.builds(
            "{}({}, a ^ b, f & c | d, {})".format,
            st.sampled_from(["sumgt", "sumlt", "sumis"]),
            parts,
            st.integers(0, 3),
        ),
    ),
    max_leaves=6,
)


def levels_of(model):
    levels = dict.fromkeys([*model, *model.inputs], 2)
    for target, f in model.items():
        if isinstance(f, MultistateFunction):
            levels |= {**f.levels, target: f.output_levels}
    return levels


def states(levels, constants):
    ranges = [[constants[name]] if name in constants else range(count) for name, count in levels.items()]
    return [dict(zip(levels, values, strict=True)) for values in product(*ranges)]


def percolate(model, levels, values):
    constants = dict(values)
    while True:
        free = [target for target in model if target not in constants]
        outputs = {target: set(map(model[target], states(levels, constants))) for target in free}
        if not (found := {target: min(seen) for target, seen in outputs.items() if len(seen) == 1}):
            return constants
        constants |= found


def check(model, values, propagate=True):
    levels = levels_of(model)
    constants = percolate(model, levels, values) if propagate else values
    fixed = pickle.loads(pickle.dumps(model.fix(values, propagate=propagate)))
    assert list(fixed) == [*model, *(name for name in values if name not in model)]
    assert fixed.inputs == tuple(name for name in model.inputs if name not in values)
    for target, f in fixed.items():
        assert not constants.keys() & f.variables
        for state in states(levels, constants):
            assert f(state) == (values[target] if target in values else model[target](state))
        if target not in values and constants.keys() & model[target].variables:
            assert f.variables == f.essential_variables
            assert f.variables == tuple(name for name in model[target].variables if name in f.variables)
    return fixed


@given(
    st.dictionaries(st.sampled_from(NODES), rules, min_size=1),
    st.dictionaries(st.sampled_from(NODES), st.integers(0, 1), max_size=2),
    st.booleans(),
    st.sampled_from([str, BooleanFunction, lambda text: (f := Formula(text)) & "a" | f & "!a"]),
)
def test_every_rule_becomes_its_cofactor(texts, values, propagate, kind):
    model = Model({target: kind(text) for target, text in texts.items()})
    values = {name: value for name, value in values.items() if name in model or name in model.inputs}
    fixed = check(model, values, propagate)
    assert dict(parse_model(fixed.to_bnet())) == dict(fixed)
    assert all(BooleanFunction(str(fixed.formula(target))) == f for target, f in fixed.items())


@pytest.mark.parametrize("seed", range(30))
def test_multivalued_rules(seed):
    generator = random.Random(seed)
    levels = {name: generator.choice([2, 2, 3]) for name in "abcde"}
    functions = {}
    for target in "abcd":
        u, v = generator.sample(sorted(levels), 2)
        top = levels[target] - 1
        table = [[generator.choice([0, top, top, 1]) for _ in range(levels[v])] for _ in range(levels[u])]
        table[0][0] = top
        functions[target] = MultistateFunction.from_table(table, [u, v])
    model = Model(functions)
    for name, count in levels_of(model).items():
        for level in range(count):
            check(model, {name: level})


@pytest.mark.parametrize(
    "name",
    ["counter.aag", "counter.bench", "counter.blif", "vote.pla", "multivalued.sbml", "multivalued.ginml"],
)
def test_circuits_and_multivalued_files(name):
    model = read_model(SAMPLES / name, multistate=True)
    for node, count in levels_of(model).items():
        for level in range(count):
            check(read_model(SAMPLES / name, multistate=True), {node: level})


def test_a_rule_that_is_constant_only_in_meaning_is_propagated():
    fixed = Model({"a": "x | !x", "b": "a & y", "c": "k & z | !k & z | !z", "d": "!c | b"}).fix({"k": 0})
    assert {target: str(f) for target, f in fixed.items()} == {
        "a": "1",
        "b": "y",
        "c": "1",
        "d": "b",
        "k": "0",
    }


def test_a_fixed_target_ignores_its_own_rule_and_the_model_is_unchanged():
    model = Model({"a": "0", "b": "a", "c": "c | b & x"})
    assert str(model.fix({"a": True})["c"]) == "c | x"
    assert str(model.fix({})["c"]) == "c"
    assert model["b"].variables == ("a",)


def test_a_high_constant_level_is_never_written_as_0():
    model = read_model(SAMPLES / "multivalued.sbml", multistate=True)
    with pytest.raises(ValueError, match="multi-valued"):
        model.fix({"Kel": 2, "Vam": 0}).to_bnet()
    assert parse_model(model.fix({"Kel": 1, "Vam": 0}).to_bnet())["Zor"]({}) == 1
    with pytest.warns(UserWarning, match="Zor: the rule has only the outputs 1 and 2"):
        Model({"Zor": model.fix({"Kel": 2})["Zor"]}).to_bnet()


@pytest.mark.filterwarnings("ignore:.*Model.skipped says why")
def test_a_skipped_rule_stops_the_propagation_unless_it_is_fixed():
    model = read_model(SAMPLES / "multivalued.sbml")
    with pytest.warns(UserWarning, match="do not pass through the skipped rules.*Zor"):
        fixed = model.fix({"Vam": 0})
    assert list(fixed.skipped) == ["Zor", "Kel"] and "skipped rules" in fixed.warnings[-1]
    fixed = model.fix({"Zor": 0, "Kel": 0})
    assert (dict(fixed.skipped), fixed["Zor"]({})) == ({}, 0)


def test_a_wide_rule_stays_written_and_needs_no_diagram():
    pairs = " | ".join(f"x{i} & (y{i} | y{i} & z{i})" for i in range(40))
    with limits(nodes=50):
        fixed = Model({"w": f"k & q | {pairs}"}).fix({"k": 0})
    assert str(fixed.formula("w")) == " | ".join(f"x{i} & y{i}" for i in range(40))
    assert analyze(fixed).rows[0]["inputs"] == 80


def test_a_table_written_out_in_products_becomes_short():
    names = [f"x{i}" for i in range(14)]
    rows = (row for row in product((0, 1), repeat=14) if row[0] and row[1] and row[2] and row[3] | row[4])
    text = " | ".join(
        " & ".join("!" * (1 - bit) + name for name, bit in zip(names, row, strict=True)) for row in rows
    )
    assert Model({"y": text}).fix({"x4": 0}).to_bnet().splitlines()[2] == "y, x0 & x1 & x2 & x3"


def test_a_long_cascade_needs_no_recursion():
    chain = {f"n{i + 1}": f"!n{i}" for i in range(3000)}
    fixed = Model(chain | {"hub": " ^ ".join(list(chain)[:500]) + " ^ x"}).fix({"n0": 1})
    assert (str(fixed["n3000"]), str(fixed["hub"])) == ("1", "x")


def test_a_hub_is_rewritten_once_after_a_cascade_of_wide_rules():
    others = " | ".join(f"x{j}" for j in range(33))
    chain = {f"n{i + 1}": f"n{i} & ({others})" for i in range(200)}
    with patch.object(_knockouts, "substitute", wraps=_knockouts.substitute) as substitute:
        fixed = Model(chain | {"hub": " | ".join([*chain, "z"])}).fix({"n0": 0})
    assert (str(fixed["hub"]), substitute.call_count) == ("z", 201)


def test_a_multivalued_rule_past_the_limits_is_kept():
    model = read_model(SAMPLES / "multivalued.sbml", multistate=True)
    with limits(variables=1), pytest.warns(UserWarning, match="more may be constant: .*Zor"):
        fixed = model.fix({"Vam": 0})
    assert fixed["Zor"] == model["Zor"]


@pytest.mark.parametrize(
    ("values", "error", "words"),
    [
        ({"kel": 0}, ValueError, "no node 'kel' in the model; did you mean Kel?"),
        ({3: 0}, ValueError, "no node 3"),
        ({"Kel": 2}, ValueError, "'Kel' must be 0 or 1, not 2"),
        ({"Kel": None}, ValueError, "must be 0 or 1"),
        (["Kel"], TypeError, "expected a mapping"),
    ],
)
def test_refusals(values, error, words):
    with pytest.raises(error, match=words):
        Model({"Zor": "Kel"}).fix(values)


def test_published_models_percolate_as_in_aeon(corpus):
    aeon = pytest.importorskip("biodivine_aeon")
    generator, compared = random.Random(0), 0
    for path in sorted((corpus / "bnet").glob("*.bnet"))[::5]:
        if path.stat().st_size > 20_000:
            continue
        with warnings.catch_warnings(action="ignore"):
            model = read_model(path)
        graph = aeon.AsynchronousGraph(aeon.BooleanNetwork.from_file(str(path)).infer_valid_graph())
        for node in generator.sample([*model, *model.inputs], 3):
            values = {node: generator.randrange(2)}
            space = aeon.Percolation.percolate_subspace(graph, values)
            theirs = {
                graph.get_network_variable_name(variable): int(value) for variable, value in space.items()
            }
            assert {
                name: f({}) for name, f in model.fix(values).items() if not f.essential_variables
            } == theirs
            compared += len(theirs)
    assert compared > 300
