"""Comparisons of weighted sums, against Python's own arithmetic on every row."""

import operator
import pickle
import random
import warnings
from fractions import Fraction

import pytest

import oracle
from bddcanal import BooleanFunction, Formula, Model, ParseError, depth

RELATIONS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le, "==": operator.eq}
NUMBERS = ["0", "1", "2", "3", "0.5", ".25", "2.", "0.1", "0.2", "0.3", "1e-05", "1E+1", "2.5e0", "9" * 30]
NAMES = ["a", "b", "c", "d", "e"]


def table(text, names):
    return BooleanFunction(text, names).to_truth_table()


def random_sum(rng, nesting):
    """Return a text, and its value as a function of a row."""
    space = rng.choice(["", " "])
    text, terms = "", []
    for i in range(rng.randint(1, 4)):
        number, negative = rng.choice(NUMBERS), rng.random() < 0.4
        operand, holds = random_operand(rng, nesting)
        kind = rng.choice(["number", "plain", "weighted", "weighted"])
        if kind == "number":
            holds = lambda row: 1  # noqa: E731
        term = {"number": number, "plain": operand, "weighted": f"{number}{space}*{space}{operand}"}[kind]
        gap = space if kind == "weighted" else " "  # a-b is one name
        if negative:
            text += rng.choice([f"{gap}-{gap}", f"{gap}+{gap}-"]) if i else rng.choice(["-", "- "])
        elif i:
            text += f"{space}+{space}"
        text += term
        terms.append(((1 if kind == "plain" else Fraction(number)) * (-1 if negative else 1), holds))
    return text, lambda row: sum(weight * holds(row) for weight, holds in terms)


def random_operand(rng, nesting):
    if rng.random() < 0.2:
        text, holds = random_operand(rng, nesting)
        return f"!{text}", lambda row: not holds(row)
    if nesting and rng.random() < 0.25:
        text, holds = random_rule(rng, nesting - 1)
        return f"({text})", holds
    name = rng.choice(NAMES)
    return name, lambda row: row[NAMES.index(name)]


def random_comparison(rng, nesting):
    (left, f), (right, g) = random_sum(rng, nesting), random_sum(rng, nesting)
    sign, space = rng.choice(list(RELATIONS)), rng.choice(["", " "])
    space = " " if right.startswith("- ") else space
    return f"{left}{space}{sign}{space}{right}", lambda row: RELATIONS[sign](f(row), g(row))


def random_rule(rng, nesting):
    first, f = random_comparison(rng, nesting)
    second, g = rng.choice([random_comparison, random_operand])(rng, nesting)
    return rng.choice(
        [
            (first, f),
            (f"{first} & {second}", lambda row: f(row) and g(row)),
            (f"{second} or {first}", lambda row: f(row) or g(row)),
            (f"{first} ^ {second}", lambda row: bool(f(row)) != bool(g(row))),
            (f"{first} => {second}", lambda row: not f(row) or g(row)),
            (f"{second} <=> {first}", lambda row: bool(f(row)) == bool(g(row))),
            (f"sumis({first}, !({second}), 1)", lambda row: bool(f(row)) == bool(g(row))),
        ]
    )


@pytest.mark.filterwarnings("ignore:.*(is always|repeated argument)")
@pytest.mark.parametrize("seed", range(8))
def test_random_rules_mean_what_python_computes(seed):
    rng = random.Random(seed)
    for _ in range(60):
        text, holds = random_rule(rng, 2)
        expected = tuple(int(bool(holds(row))) for row in oracle.points(len(NAMES)))
        assert table(text, NAMES) == expected, text
        written = str(~~Formula(text))
        assert table(written, NAMES) == expected, written
        name, value = rng.choice(Formula(text).variables or "y"), rng.randint(0, 1)
        if name != "y":
            fixed = pickle.loads(pickle.dumps(Model({"y": text}).fix({name: value})))
            assert table(fixed.formula("y"), NAMES) == oracle.fix(expected, NAMES.index(name), value), text


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("2*a + b - c > 1", "a & (b | !c)"),
        ("0.1*a + 0.2*b >= 0.3", "a & b"),
        ("0.1*a + 0.2*b == 0.3", "a & b"),
        ("- 3*a + b > 0", "!a & b"),
        ("a + -0.5*b > 0.5", "a & !b"),
        ("1*a+-0.5*b>0.5", "a & !b"),
        ("a-1e-05*c>=1", "a & !c"),
        ("a-1e+05*c>=1", "a & !c"),
        ("1e308*a + 5e-324*b > 1e308", "a & b"),
        ("(-0.5)*a + (1)*b >= (1)", "!a & b"),
        ("(a + b + c) >= 2", "maj(a, b, c)"),
        ("2*(a - b) + c*3 > 3", "a & !b & c"),
        ("a+(b&c)>=2", "a & b & c"),
        ("a-!b>=1", "a & b"),
        ("a + a + b > 2", "a & b"),
        ("!a + b > 1", "!a & b"),
        ("!(a + b > 1)", "!a | !b"),
        ("not a > b", "!a & !b"),
        ("a & b > c | d", "a & b & !c | d"),
        ("a == b", "a <=> b"),
        ("a <= b <=> c", "(a => b) <=> c"),
        ("a > b -> c", "a & !b => c"),
        ("1 & a > b | 0", "a & !b"),
        ("sumgt(a > b, c, -1) & a", "a"),
        ("maj(a, b, c) + d > 1", "maj(a, b, c) & d"),
        ("Ca2+ + NF-kB >= 1", "Ca2+ | NF-kB"),
        ("Ca2+ - 14-3-3 >= 1", "Ca2+ & !14-3-3"),
        ("Ca2++2*4EBP1 > 2", "Ca2+ & 4EBP1"),
        ("Ca2+ and IL-2 + IL-6 > 1", "Ca2+ & IL-2 & IL-6"),
        ('"a>b" + "0.5" > 1', '"a>b" & 0.5'),
        ("2*[a | b]+{c} > 2", "(a | b) & c"),
        ("a +\n\tb\n> 1", "a & b"),
    ],
)
def test_ways_to_write_a_sum(text, meaning):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert BooleanFunction(text) == BooleanFunction(meaning)
        assert BooleanFunction(str(~Formula(text))) == ~BooleanFunction(meaning)


def test_an_input_without_weight_is_fictitious():
    f = BooleanFunction("0*a + b + c - c > 0")
    assert (f.variables, f.essential_variables) == (("a", "b", "c"), ("b",))


@pytest.mark.parametrize(("text", "names"), [("a-b", 1), ("0.5 & 1e-05", 2), ("a<=>b", 2), ('"a > b"', 1)])
def test_without_a_comparison_signs_and_decimals_are_parts_of_names(text, names):
    assert len(Formula(text).variables) == names


@pytest.mark.parametrize(
    ("text", "cause", "column"),
    [
        ("a + b & c > 1", "compared with nothing", 7),
        ("a > b | 2", "compared with nothing", 10),
        ("maj(a + b, c > d, e)", "compared with nothing", 10),
        ("1 < a + b < 3", "do not chain", 11),
        ("a*b > 0", r"write \(a & b\)", 2),
        ("2 a > 1", r"write \* after a weight", 3),
        ("a + b != 1", "not equal", 7),
        ("a + b ≥ 1", "write >=", 7),
        ("a + b =< 1", "compare by", 7),
        ("a + b >", "the rule ends", 8),
        ("a >> b", "found '>'", 4),
        ("1e999999999*a > 1", "4,000 digits", 1),
        ("a > 1e-999999999", "4,000 digits", 5),
        ("a > 1e" + "9" * 5000, "4,000 digits", 5),
        ("1e3000*a + 1e-3000*b > 1", "4,000 digits", 22),
        ("1e3000*(1e3000*a) > 1", "4,000 digits", 7),
    ],
    ids=lambda value: str(value)[:30],
)
def test_faults_are_named_and_placed(text, cause, column):
    with pytest.raises(ParseError, match=cause) as error:
        Formula(text)
    assert error.value.column == column


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("x & CycE >= 2 | y", "the comparison CycE >= 2 is always false"),
        ("maj(x, y, a + b >= 0)", r"the comparison a \+ b >= 0 is always true"),
        ("a + !a == 1", "always true"),
        ("3*a + 5*b == 4", "always false"),
        ("1 < 2", "always true"),
        ("2*a-b>0", "a-b is read as one name; write a - b"),
        ("Cln3-Clb2>0", "write Cln3 - Clb2"),
        ("2a + b > 1", r"write 2\*a"),
        ("sumgt(a,a,a,b,c,d,2)", r"counts a repeated argument once.* write 3\*a \+ b \+ c \+ d > 2$"),
        ("maj(a, !b, !b, c | d)", r"write a \+ 2\*!b \+ \(c \| d\) > 2$"),
        ("sumlt(a, a, b, 2)", r"write 2\*a \+ b < 2$"),
        ("sumis(a, b, a, 1)", r"write 2\*a \+ b == 1$"),
    ],
)
@pytest.mark.parametrize("read", [BooleanFunction, Formula, depth, lambda text: Model({"y": text})])
def test_doubtful_rules_get_one_warning_at_the_callers_line(read, text, doubt):
    with pytest.warns(UserWarning, match=doubt) as caught:
        read(text)
    assert [each.filename for each in caught] == [__file__]


def test_a_repeated_argument_still_counts_once_and_its_weight_does_not():
    with pytest.warns(UserWarning, match="repeated"):
        assert depth("sumgt(a,a,a,b,c,d,2)") == 0
    assert depth("3*a + b + c + d > 2") == 4


def test_deep_nesting_needs_no_recursion():
    n = 5000
    assert depth("".join(f"x{i} - (" for i in range(n)) + "y" + ")" * n + f" > {n // 2}") == n + 1
    assert depth("".join(f"x{i} + (" for i in range(n)) + "y" + ") > 1" * n) == n + 1
