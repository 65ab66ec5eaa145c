"""The read-once null against a census, which joins truth tables by AND and OR in every way."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import prod, sqrt
from random import Random

import pytest

import oracle
from bddcanal import (
    BooleanFunction,
    Model,
    analyze,
    average_sensitivity,
    bias,
    compare_stability,
    depth,
    input_signs,
    is_read_once,
    null_model,
)
from bddcanal._ensembles.divisors import divisors
from bddcanal._ensembles.read_once import read_once_class
from strategies import chain

KEEP = ("read_once",)


@cache
def census(n):
    """Return the monotone read-once truth tables of n inputs, by weight."""

    @cache
    def over(inputs):
        if len(inputs) == 1:
            return {sum((row >> n - 1 - inputs[0] & 1) << row for row in range(2**n))}
        return {
            joined
            for size in range(1, len(inputs) // 2 + 1)
            for part in combinations(inputs, size)
            for a in over(part)
            for b in over(tuple(i for i in inputs if i not in part))
            for joined in (a & b, a | b)
        }

    found = {}
    for table in sorted(over(tuple(range(n)))):
        found.setdefault(table.bit_count(), []).append(tuple(table >> row & 1 for row in range(2**n)))
    return found


def boundary(table):
    n = oracle.arity(table)
    return sum(table[row] > table[row ^ 1 << v] for row in range(2**n) for v in range(n))


@pytest.mark.parametrize("n", range(1, 7))
def test_the_counts_are_those_of_the_census(n):
    assert sorted(census(n)) == list(range(1, 2**n, 2))
    for weight, tables in census(n).items():
        counted = read_once_class(n, weight)
        assert counted.size == len(tables)
        assert counted.by_boundary == Counter(map(boundary, tables))
        depths = Counter(map(oracle.depth, tables))
        assert counted.by_depth == tuple(depths[k] for k in range(n + 1))


def test_all_weights_add_up_to_the_series_parallel_networks():
    """These are OEIS A006351."""
    totals = [sum(read_once_class(n, w).size for w in range(1, 2**n, 2)) for n in range(1, 10)]
    assert totals == [1, 2, 8, 52, 472, 5504, 78416, 1320064, 25637824]


@pytest.mark.parametrize(("n", "weight"), [(4, 7), (4, 9), (5, 15), (5, 23), (6, 21), (6, 27)])
def test_every_member_is_drawn_equally_often(n, weight):
    tables = census(n)[weight]
    f = BooleanFunction.from_truth_table(tables[0])
    null = null_model(Model({f"y{i}": f for i in range(20 * len(tables))}), keep=KEEP, seed=0)
    drawn = Counter(g.to_truth_table() for g in null.values())
    assert set(drawn) == set(tables)
    chi_square, freedom = sum((count - 20) ** 2 / 20 for count in drawn.values()), len(tables) - 1
    assert abs(chi_square - freedom) < 4 * sqrt(2 * freedom)


@pytest.mark.parametrize(
    "rule",
    [
        "!a | b & (!c | d)",
        "a & c | a & !d | b & c | b & !d | e & !e",
        chain(22, "right"),
        " & ".join(f"(a{i} | !b{i})" for i in range(15)),
        "!z & (" + " | ".join(f"a{i}" for i in range(24)) + ")",
        " | ".join(f"a{i}" for i in range(500)),
        "2*a + b + c > 2",
    ],
    ids=range(7),
)
@pytest.mark.filterwarnings("error")
def test_a_draw_keeps_inputs_signs_and_bias(rule):
    model = Model({"y": rule})
    for seed in range(3):
        f, g = model["y"], null_model(model, keep=KEEP, seed=seed)["y"]
        assert (is_read_once(g), bias(g), input_signs(g)) == (True, bias(f), input_signs(f))


def test_wide_draws_have_the_counted_depths_and_sensitivity():
    f = BooleanFunction("(a | b & c) & (d | e | f) & g | h & (i | j)")
    counted = read_once_class(10, int(bias(f) * 2**10))
    drawn = null_model(Model({f"y{i}": f for i in range(2000)}), keep=KEEP, seed=0).values()
    for found, counts in (
        (Counter(map(depth, drawn)), dict(enumerate(counted.by_depth))),
        (Counter(average_sensitivity(g) * 2**9 for g in drawn), counted.by_boundary),
    ):
        assert all(counts[value] for value in found)
        for value, count in counts.items():
            expected = 2000 * count / counted.size
            assert abs(found[value] - expected) <= 4 * sqrt(expected) + 1


def test_other_rules_stay_and_count_as_they_are():
    model = Model(
        {"m": "maj(a, b, c) & d", "x": "a ^ b", "odd": "a & (b | c) | b & c & d", "k": "k", "on": "1"}
    )
    assert dict(null_model(model, keep=KEEP, seed=0)) == dict(model)
    frame = analyze(model).to_frame(per="inputs")
    assert list(frame.expected_read_once) == list(frame.low_read_once) == list(frame.rules)
    (row,) = compare_stability(model, keep=KEEP)
    assert (row["varying"], row["too_wide"], row["verdict"]) == (0, 0, "no test")


@pytest.mark.parametrize("rule", [chain(60, "right"), " & ".join(f"a{i}" for i in range(501))], ids=range(2))
def test_a_rule_past_the_limits_stays_and_is_counted(rule):
    model = Model({"y": rule})
    with pytest.warns(UserWarning, match="keeps 1 of the 1 rules unchanged"):
        assert null_model(model, keep=KEEP)["y"] == model["y"]
    with pytest.warns(UserWarning, match="target y: past the limits of the read-once null"):
        assert list(analyze(model).to_frame(per="inputs").expected_read_once) == [1]
    assert compare_stability(model, keep=KEEP)[0]["too_wide"] == 1


def test_the_work_is_limited(monkeypatch):
    monkeypatch.setattr("bddcanal._ensembles.read_once._MAX_STEPS", 1000)
    assert read_once_class.__wrapped__(20, 0x55555) is None
    assert read_once_class.__wrapped__(20, 1).size == 1


def test_the_table_and_the_comparison_follow_the_census():
    model = Model({"p": "a & b | !c & d", "q": "a & (b | c | d)", "r": "maj(a, b, c) | d"})
    frame = analyze(model).to_frame(per="inputs")
    assert list(frame.expected_read_once) == pytest.approx([6 / 7, 1, 0, 0, 8 / 7])
    assert list(frame.p_read_once) == pytest.approx([1 - (4 / 7) ** 2, 1, 1, 1, 1 - (3 / 7) ** 2])
    own = (average_sensitivity(model["p"]) + average_sensitivity(model["q"])) * 8
    sums = [boundary(f) + boundary(g) for f in census(4)[7] for g in census(4)[7]]
    (row,) = compare_stability(model, keep=KEEP)
    assert (row["exact"], row["varying"]) == (True, 2)
    assert row["as_low"] == pytest.approx(Fraction(sum(each <= own for each in sums), len(sums)))


def test_a_wide_rule_gets_a_row_for_each_depth_that_it_can_have():
    frame = analyze(Model({"y": " & ".join(f"(a{i} | b{i})" for i in range(10))})).to_frame(per="inputs")
    counts = read_once_class(20, 3**10).by_depth
    assert list(frame.depth) == [k for k, count in enumerate(counts) if count]
    assert (len(frame) > 2, frame.expected_read_once.sum()) == (True, pytest.approx(1))


def test_models_from_the_null_show_no_signal():
    rules = ["a & (b | c | d)", "(a | b) & (c | d | e)", "a & b & c | d & (e | f)", chain(8, "right")]
    template = Model({f"y{i}": rules[i % 4] for i in range(40)})
    generator, verdicts, significant = Random(0), Counter(), 0
    for _ in range(100):
        null = null_model(template, keep=KEEP, seed=generator)
        verdicts[compare_stability(null, keep=KEEP)[0]["verdict"]] += 1
        significant += analyze(null).to_frame(per="inputs").p_read_once.iloc[-1] <= 0.05
    assert max(verdicts["lower"], verdicts["higher"]) <= 7
    assert (verdicts["within range"] >= 88, significant <= 10) == (True, True)


@pytest.mark.parametrize("other", ["bias", "signs", "depth"])
def test_it_goes_with_no_other_word(other):
    for function in (null_model, compare_stability):
        with pytest.raises(ValueError, match="read_once goes with no other word"):
            function(Model({"y": "a & b"}), keep=("read_once", other))


def test_divisors():
    for number in [*range(1, 3000, 2), 43**2, 43**3, 1009 * 1013]:
        assert divisors(number, int) == [d for d in range(1, number + 1) if number % d == 0]
    # Two of these are primes that need a proof, and one passes the quick test for all its bases.
    for primes in (
        [2**89 - 1],
        [2**107 - 1],
        [193707721, 761838257287],
        [1287836182261, 2575672364521],
        [3, 65537, 2**31 - 1],
    ):
        subsets = (each for size in range(4) for each in combinations(primes, size))
        assert divisors(prod(primes), int) == sorted(map(prod, subsets))
