import pickle
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bddcanal import BooleanFunction, LimitError, ParseError, depth
from bddcanal._engines.small import build_term
from bddcanal._syntax.parser import parse
from oracle import arity, points
from strategies import formulas, names


@given(formulas())
def test_formulas_match_direct_evaluation(formula):
    text, table = formula
    assert BooleanFunction(text, names(arity(table))).to_truth_table() == table


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("!a & b", "(!a) & b"),
        ("a & b ^ c", "(a & b) ^ c"),
        ("a | b ^ c", "a | (b ^ c)"),
        ("a | b => c", "(a | b) => c"),
        ("a => b => c", "a => (b => c)"),
        ("a <=> b => c", "a <=> (b => c)"),
        ("not(a)and NOT b", "!a & !b"),
        ("{a or b} and {c or d}", "(a | b) & (c | d)"),
        ("not[a]and[{b|c}&[d]]", "!a & (b | c) & d"),
        ("a&!b->c", "(a & !b) => c"),
        ("Ca2+->Ara-", '"Ca2+" => "Ara-"'),
    ],
)
def test_precedence(text, bracketed):
    assert BooleanFunction(text) == BooleanFunction(bracketed)


@pytest.mark.parametrize(
    "name",
    ["NF-kB", "Ca2+", "ERK1/2", "Foxc1.2", "4EBP1", "NFκB", "CYCB1;1", "NOTCH1", "order", "maj", "K+_out"],
)
def test_names_as_biologists_write_them(name):
    assert BooleanFunction(f"!{name}&(b|{name})").variables == (name, "b")


@given(st.text(min_size=1))
def test_any_name_survives_being_written(name):
    f = BooleanFunction.from_truth_table([1, 0], [name])
    assert BooleanFunction(f.to_expression()) == f == BooleanFunction.from_polynomial(f.to_polynomial())


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("a & ( )", 7, "expected a name"),
        ("a b", 3, "operator is missing"),
        ("a & (b | c", 5, "never closed"),
        ("[a | b)", 7, "expected ']'"),
        ("a & {b", 5, "never closed"),
        ("a)", 2, "closes no bracket"),
        ("a &", 4, "ends where"),
        ("", 1, "empty"),
        ('a & "b', 5, "never closed"),
        ("a, b", 2, "comma"),
        ("f(a)", 2, "only functions"),
        ("a & 2", 5, "number"),
        ("a ? b", 3, "neither"),
        ("sumgt(a, b)", 11, "threshold"),
        ("a + b", 3, "from_polynomial"),
        ("a+b", 1, "arithmetic"),
        ("a+ b", 1, "arithmetic"),
        ("a+(b)", 1, "arithmetic"),
        ("c | a*b", 5, "arithmetic"),
    ],
)
def test_errors_show_the_place(text, column, words):
    with pytest.raises(ParseError, match=words) as caught:
        BooleanFunction(text)
    assert (caught.value.line, caught.value.column) == (1, column)
    assert str(caught.value).endswith("\n    " + " " * (column - 1) + "^")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_an_error_in_a_long_rule_stays_short():
    with pytest.raises(ParseError) as caught:
        BooleanFunction("a &\n" + "b | " * 10_000 + ") | c")
    assert (caught.value.line, caught.value.column) == (2, 40_001)
    assert len(str(caught.value)) < 250


TOKENS = [*'ab()()[]{},!&|^"+-<=>01 ', "maj(", "sumgt(", "all(", "sumis(", "ite(", ", 1)", "-1", "not ", "\0"]


@given(st.lists(st.sampled_from(TOKENS), max_size=12).map("".join))
def test_any_text_is_read_or_refused(text):
    with suppress(ParseError):
        f = BooleanFunction(text)
        assert BooleanFunction(f.to_expression()) == f


@pytest.mark.parametrize("threshold", range(-2, 7))
def test_threshold_functions(threshold):
    sums = [sum(point) for point in points(4)]
    for name, test in (("sumgt", int.__gt__), ("SumLt", int.__lt__), ("sumis", int.__eq__)):
        table = BooleanFunction(f"{name}(a, b, c, d, {threshold})").to_truth_table()
        assert table == tuple(test(total, threshold) for total in sums)


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("maj(a, b, c)", "a&b | a&c | b&c"),
        ("maj(a, b)", "a & b"),
        ("maj(a, (a), b)", "a & b"),
        ("sumgt(a&b&c, (a & b & c), d, 1)", "a & b & c & d"),
        ("sumgt(a&b&c, (a&b)&c, d, 1)", "a & b & c"),
        ("all(a, any(b, !c), d | a)", "a & (b | !c)"),
        ("sumis(a & b, maj(a, b, c), a & b, 1)", "c & (a ^ b)"),
        ("maj | maj(a, b, maj)", "maj | a & b"),
    ],
)
@pytest.mark.filterwarnings("ignore:.* counts a repeated argument once")
def test_functions(text, same):
    assert BooleanFunction(text) == BooleanFunction(same)


def test_nesting_needs_no_recursion():
    assert depth("(" * 200_000 + "!" * 200_001 + "a" + ")" * 200_000) == 1
    with pytest.raises(LimitError, match="nests deeper"):
        depth("(" * 1_000_001 + "a")


@pytest.mark.parametrize(
    ("calls", "rule"),
    [
        ("Or(And(a, ~b), Not(c), d)", "a & !b | !c | d"),
        ("Xor(a, b, a) & AND(c, d | a)", "b & c & (d | a)"),
        ("not Or(a, b) or(c)", "!(a | b) | c"),
        ("maj(And(a, b), c, d)", "maj(a & b, c, d)"),
    ],
)
def test_gates_as_calls(calls, rule):
    assert BooleanFunction(calls) == BooleanFunction(rule)


@pytest.mark.parametrize("text", ["a AND OR(b)", "And()", "And (a, b)", "&(a, b)", "Not(a, b)", "Nand(a, b)"])
def test_what_is_no_call_of_a_gate(text):
    with pytest.raises(ParseError):
        BooleanFunction(text)


def test_the_kernels_make_tuples_that_hash_as_any_other():
    """Since Python 3.14 a tuple caches its hash, so one that bypasses the constructor has a wrong one."""
    term = parse("a & !b")
    for made in (term, build_term(term)):
        assert made in {type(made)(*made)}
