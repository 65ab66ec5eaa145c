import pickle
from collections import Counter
from functools import cache
from itertools import combinations
from random import Random

import pytest
from scipy.stats import chisquare

import oracle
from bddcanal import (
    BooleanFunction,
    Model,
    MultistateFunction,
    bias,
    depth,
    input_signs,
    limits,
    null_model,
    parse_model,
)
from bddcanal._networks.nulls import PROPERTIES
from monotone_oracle import monotone_tables
from strategies import chain

KEEPS = [keep for size in range(4) for keep in combinations(PROPERTIES, size)]


@cache
def traits(table):
    signs = tuple(oracle.sign(table, v) for v in range(oracle.arity(table)))
    return sum(table), oracle.depth(table), signs


def is_allowed(table, original, keep, essential):
    (weight, deep, signs), (old_weight, old_deep, old_signs) = traits(table), traits(original)
    return (
        not (essential and "none" in signs)
        and ("bias" not in keep or weight == old_weight)
        and ("depth" not in keep or deep == old_deep)
        and (
            "signs" not in keep
            or all(new in (old, "none") for new, old in zip(signs, old_signs, strict=True))
        )
    )


def assert_uniform(rule, members, keep, essential):
    model = Model({f"y{i}": rule for i in range(10 * len(members))})
    null = null_model(model, keep=keep, essential=essential, seed=0)
    found = Counter(f.to_truth_table() for f in null.values())
    assert set(found) <= set(members)
    assert len(members) == 1 or chisquare([found[table] for table in members]).pvalue > 1e-4


@pytest.mark.parametrize("essential", [True, False])
@pytest.mark.parametrize("keep", KEEPS)
@pytest.mark.parametrize(
    "rule", ["!a", "a & (!b | c)", "maj(a, !b, c)", "a | b ^ c", "a & b | !a & !c", "a ^ b & c"]
)
def test_draws_are_uniform_over_exactly_the_class(rule, keep, essential):
    f = BooleanFunction(rule)
    original = f.to_truth_table()
    tables = oracle.all_tables(len(f.variables))
    assert_uniform(f, [t for t in tables if is_allowed(t, original, keep, essential)], keep, essential)


@pytest.mark.parametrize(
    ("rule", "keep", "essential"),
    [
        ("a & (b | c & d)", ("signs",), True),
        ("a & maj(b, c, d)", ("signs", "depth"), False),
        ("a & (b | c & (d | e))", ("signs", "bias"), True),
        ("a & (b & c | d & e)", ("signs", "bias"), False),
        ("a & (b & c | d & e)", ("signs", "bias", "depth"), True),
    ],
)
def test_draws_with_signs_are_uniform_at_four_and_five_inputs(rule, keep, essential):
    f = BooleanFunction(rule)
    original = f.to_truth_table()
    tables = [t for t in monotone_tables(len(f.variables)) if "bias" not in keep or sum(t) == sum(original)]
    assert_uniform(f, [t for t in tables if is_allowed(t, original, keep, essential)], keep, essential)


@pytest.mark.parametrize(
    ("rule", "keep"),
    [
        (chain(300, "right"), ("depth",)),
        (chain(300, "right"), PROPERTIES),
        (" & ".join(f"x{i}" for i in range(30)) + " & (a & !b | c & d | !e & f)", PROPERTIES),
        ("u & v & !w & (t | a & !b | c & d | !e & f)", ("signs", "depth")),
        ("a & !b | c & d | !e & f", ("bias", "signs")),
        ("a & !b | c & d | !a & e & f", ("bias", "signs")),
        ("u & !v & (t | a & !b | c & d | !a & e & f)", ("signs", "depth")),
        ("u & !v & (t | a & !b | c & d | !a & e & f)", PROPERTIES),
        ("a & b & c & d & e & f & !g & (h | i)", ("bias", "signs")),
    ],
    ids=range(9),
)
def test_wide_rules_are_redrawn_and_keep_what_was_asked(rule, keep):
    f = BooleanFunction(rule)
    drawn = list(null_model(Model(dict.fromkeys("pqr", f)), keep=keep, seed=1).values())
    assert len(set(drawn)) > 1
    for g in drawn:
        assert g.essential_variables == f.variables
        for name, measure in zip(PROPERTIES, (bias, depth, input_signs), strict=True):
            assert name not in keep or measure(g) == measure(f)


@pytest.mark.parametrize("keep", [("signs", "bias"), ("signs", "depth"), PROPERTIES])
@pytest.mark.parametrize("rule", ["d & (a & b | !a & !c)", "!c & a & b | !a & d & (b | !c)"])
def test_draws_with_both_signs_are_uniform_at_four_inputs(rule, keep):
    f = BooleanFunction(rule)
    original = f.to_truth_table()
    signs = traits(original)[2]
    tables = [t for t in oracle.all_tables(4) if all(oracle.sign(t, v) == signs[v] for v in range(4))]
    assert_uniform(f, [t for t in tables if is_allowed(t, original, keep, True)], keep, True)


def test_a_wide_rule_with_both_signs_stays():
    model = Model({"y": "a & b & c | !a & d & e | f & g"})
    with pytest.warns(UserWarning, match="too wide"):
        assert null_model(model, keep=("bias", "signs")) == model


def test_what_stays():
    levels = MultistateFunction.from_table([[0, 0], [0, 0], [0, 1]])
    wide, seven = chain(40, "right"), "maj(a, b, c, d, e, f, g)"
    model = Model({"on": "1", "x": "x", "levels": levels, "wide": wide, "seven": seven, "y": "a | a & z"})
    with pytest.warns(UserWarning, match="keeps 3 of the 6 rules"):
        null = null_model(model, keep=("bias", "signs"), seed=0)
    assert [message.split(":")[0] for message in null.warnings] == [
        f"target {name}" for name in ("levels", "wide", "seven")
    ]
    assert (null, null.inputs, null["y"].variables) == (model, model.inputs, ("a", "z"))
    assert {str(null_model(Model({"x": "x"}), seed=seed)["x"]) for seed in range(20)} == {"x"}
    with limits(variables=2), pytest.warns(UserWarning, match="target y: .*limit of 2"):
        assert str(null_model(Model({"y": "a and b and c"})).formula("y")) == "a and b and c"
    with pytest.warns(UserWarning, match="skipped"):
        assert list(null_model(parse_model("a* = b\nb* = Random or a")).skipped) == ["b"]


def test_seeds_and_arguments():
    model = Model({"y": "a & b | c & d ^ e"})
    null = null_model(model, seed=3)
    assert null == null_model(model, keep="bias", seed=Random(3)) == pickle.loads(pickle.dumps(null))
    assert null != null_model(model, seed=4)
    with pytest.raises(ValueError, match="not 'sign'"):
        null_model(model, keep=["sign"])
