from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import prod
from random import Random
from statistics import fmean, stdev

import numpy as np
import pytest

import oracle
from bddcanal import BooleanFunction, Model, average_sensitivity, derrida_curve, null_model
from bddcanal._networks.comparison import compare_with_null, gather_rules
from bddcanal._networks.null_curves import null_curves
from bddcanal._networks.nulls import PROPERTIES
from monotone_oracle import monotone_tables
from strategies import chain

KEEPS = [keep for size in range(4) for keep in combinations(PROPERTIES, size)]
SIGNS = ("bias", "signs")


def compare(model, keep, samples=1000):
    return compare_with_null(gather_rules(model), keep, samples, Random(0))


def curves(model, keep):
    return null_curves(gather_rules(model), compare(model, keep), Random(0))


@cache
def traits(table):
    signs = tuple(oracle.sign(table, v) for v in range(oracle.arity(table)))
    return {"bias": sum(table), "depth": oracle.depth(table), "signs": signs}


def sensitivity(table):
    n = oracle.arity(table)
    return Fraction(sum(table[row] != table[row ^ 1 << v] for row in range(2**n) for v in range(n)), 2**n)


def members(f, keep, tables=None):
    own = traits(f.to_truth_table())
    tables = tables or oracle.all_tables(len(f.variables))
    tables = [t for t in tables if "bias" not in keep or sum(t) == own["bias"]]
    return [
        t for t in tables if "none" not in traits(t)["signs"] and all(traits(t)[k] == own[k] for k in keep)
    ]


def assert_is_the_enumeration(model, keep, tables=None):
    classes = [members(f, keep, tables) for f in model.values()]
    nodes, found = len(model) + len(model.inputs), Counter()
    for choice in product(*(Counter(map(sensitivity, each)).items() for each in classes)):
        value = (len(model.inputs) + sum(value for value, _ in choice)) / nodes
        found[value] += prod(count for _, count in choice)
    own, result = derrida_curve(model)[1], compare(model, keep)
    assert (result.exact, result.own) == (True, float(own))
    assert dict(result.chances) == pytest.approx({float(v): n / found.total() for v, n in found.items()})
    assert result.mean == pytest.approx(sum(v * n for v, n in found.items()) / found.total())
    assert result.as_low == pytest.approx(sum(n for v, n in found.items() if v <= own) / found.total())
    assert result.as_high == pytest.approx(sum(n for v, n in found.items() if v >= own) / found.total())
    assert sum(n for v, n in found.items() if float(v) < result.low) < 0.025 * found.total()
    assert sum(n for v, n in found.items() if float(v) <= result.low) >= 0.025 * found.total()
    assert result.varying == sum(len(each) > 1 for each in classes)


@pytest.mark.parametrize("keep", KEEPS)
def test_against_all_null_models(keep):
    rules = ["!a", "a & b", "a & (!b | c)", "c | a & b", "maj(a, !b, c)", "a | b ^ c", "a & b | !a & c"]
    assert_is_the_enumeration(Model(dict(zip("tuvwxyz", rules, strict=True))), keep)


@pytest.mark.parametrize("keep", [("bias",), SIGNS, ("bias", "depth")])
def test_against_all_null_models_of_four_inputs(keep):
    assert_is_the_enumeration(
        Model({"y": "a & b & c | !a & d & !b", "z": "a & b & (c | d) | b & c & d"}), keep
    )


@pytest.mark.parametrize("rule", ["a & (b | c & (d | e))", "a & (b & c | d & e)", "a | b & c & (d | e)"])
def test_against_all_monotone_functions_of_five_inputs(rule):
    assert_is_the_enumeration(Model({"y": rule}), SIGNS, monotone_tables(5))


WIDE = {
    "six": "a & (b | c & (d | e & f))",
    "both": "a & b & c | !a & d & e",
    "core": "g & (a & b | c & d | e & f & h)",
    "sparse": "a & b & c & d & e & f & (g | h & i)",
    "dense": "a | b & (c | d & e & (f | g | h))",
}


@pytest.mark.filterwarnings("ignore:the null model keeps")
@pytest.mark.parametrize("keep", KEEPS)
@pytest.mark.parametrize("name", WIDE)
def test_against_drawn_null_models(name, keep):
    model = Model({"y": WIDE[name], "z": WIDE[name]})
    nulls = [null_model(model, keep=keep, seed=seed) for seed in range(200)]
    drawn = np.array([derrida_curve(null) for null in nulls], dtype=float)
    result, curve = compare(model, keep, 300), curves(model, keep)
    assert result.too_wide == len(nulls[0].warnings)
    values, chances = np.array(result.chances).T
    gaps = np.cumsum(chances) - (drawn[:, 1, None] <= values).mean(axis=0)
    assert abs(gaps).max() < 0.14  # Kolmogorov's bound for a chance of 1 in 1,000
    assert curve.model == pytest.approx(list(map(float, derrida_curve(model))))
    assert curve.mean[1] == pytest.approx(result.mean, abs=0.1 * drawn[:, 1].std() + 1e-9)
    assert (abs(curve.mean - drawn.mean(axis=0)) <= 0.45 * drawn.std(axis=0) + 1e-9).all()
    inside = (np.array(curve.low) - 1e-9 <= drawn) & (drawn <= np.array(curve.high) + 1e-9)
    assert inside.mean() > 0.88


@pytest.mark.parametrize("keep", [("bias",), SIGNS])
def test_many_rules_of_one_class(keep):
    f, rules = BooleanFunction("a & (b | c & (d | e))"), 3000
    model = Model({f"y{i}": f for i in range(rules)})
    drawn = [float(average_sensitivity(g)) for g in null_model(model, keep=keep, seed=0).values()]
    result = compare(model, keep)
    error = stdev(drawn) / rules**0.5
    assert result.mean == pytest.approx(fmean(drawn), abs=4 * error)
    assert result.high - result.low == pytest.approx(2 * 1.96 * error, rel=0.06)
    assert (result.exact, result.verdict) == (False, "lower")


def test_a_difference_that_no_float_holds_is_no_tie():
    conjunction = " & ".join(f"x{i}" for i in range(70))
    result = compare(Model({"y": f"{conjunction} & (a | b & c)"}), SIGNS)
    same = compare(Model({"y": "x & (a | b & c)"}), SIGNS)
    assert result.low == result.high
    assert (result.exact, result.as_high, 0 < result.as_low < 1, 0 < same.as_low < 1) == (True, 1, True, True)


@pytest.mark.parametrize(
    ("rules", "verdict", "counts"),
    [
        (["a & b", "a | !b | c", "1"], "no test", (0, 0, 0)),
        (["a & (b | c)"], "no test", (1, 0, 0)),
        ([chain(40, "right")], "no test", (0, 0, 1)),
        (["a & (b | c & d)"], "weak test", (1, 1, 0)),
        (["a & (b | c & (d | e))"] * 3, "lower", (3, 3, 0)),
        (["a & b & c | a & b & d | a & c & d | b & c & d"] * 3, "higher", (3, 3, 0)),
    ],
)
def test_verdicts(rules, verdict, counts):
    result = compare(Model({f"y{i}": rule for i, rule in enumerate(rules)}), SIGNS)
    assert (result.verdict, (result.varying, result.informative, result.too_wide)) == (verdict, counts)


def test_rules_that_mark_inputs_stay():
    result = compare(Model({"x": "x", "y": "x", "z": "!z"}), ("bias",))
    assert (result.varying, result.own, result.verdict) == (2, 1, "no test")
