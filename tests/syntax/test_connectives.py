"""ITE, Implies and Equal, as SymPy, PyEDA and dd print them."""

import pickle
import random

import pytest
from dd import autoref

from bddcanal import BooleanFunction, Formula, Model, ParseError, depth, parse_model
from bddcanal._syntax.parser import parse
from oracle import points

NAMES = ("a", "b", "c", "d")
# How a rule is written, with its number of arguments and its value.
FORMS = (
    ("ITE({}, {}, {})", 3, lambda s, p, q: p if s else q),
    ("Implies({}, {})", 2, lambda p, q: p <= q),
    ("Equal({}, {})", 2, lambda p, q: p == q),
    ("Equivalent({}, {}, {}, {})", 4, lambda *values: len(set(values)) == 1),
    ("~{}", 1, lambda p: not p),
    ("({} | {})", 2, max),
    ("all({}, {})", 2, min),
    ("(2*{} - {} + {} > 0)", 3, lambda p, q, r: 2 * p - q + r > 0),
)


def random_rule(generator, height):
    if not height or generator.random() < 0.2:
        i = generator.randrange(len(NAMES))
        return NAMES[i], [point[i] for point in points(len(NAMES))]
    form, count, value = generator.choice(FORMS)
    texts, tables = zip(*(random_rule(generator, height - 1) for _ in range(count)), strict=True)
    return form.format(*texts), [int(value(*row)) for row in zip(*tables, strict=True)]


@pytest.mark.filterwarnings("ignore:the comparison")
def test_nested_calls_match_direct_evaluation():
    generator = random.Random(0)
    rules = [random_rule(generator, 3) for _ in range(200)]
    model = parse_model("".join(f"y{i}, {text}\n" for i, (text, _) in enumerate(rules)), format="bnet")
    for copy in (model, parse_model(model.to_bnet()), pickle.loads(pickle.dumps(model))):
        for (text, table), function in zip(rules, copy.values(), strict=True):
            assert function == BooleanFunction.from_truth_table(table, NAMES), text
    for i, (text, table) in enumerate(rules[:30]):
        assert model.fix({"a": 1})[f"y{i}"] == BooleanFunction.from_truth_table(table[8:], NAMES[1:]), text


def test_the_inputs_keep_their_order():
    f = BooleanFunction("ITE(s, p, q) & Implies(p, r)")
    assert (f, f.variables) == (BooleanFunction("(s & p | !s & q) & (!p | r)"), ("s", "p", "q", "r"))
    assert BooleanFunction("a & ITE(b | c, d, e)").variables == ("a", "b", "c", "d", "e")


def test_what_dd_prints():
    manager = autoref.BDD()
    manager.declare(*NAMES)
    for rule in ("a ^ b ^ c", "!(a & b) & (c | d)", "a & !a", "!d"):
        assert BooleanFunction(manager.add_expr(rule).to_expr()) == BooleanFunction(rule)


def test_what_sympy_prints():
    sympy = pytest.importorskip("sympy")
    a, b, c, d = sympy.symbols(NAMES)
    for expression in (~sympy.ITE(a, b | d, c), (a & b) >> (c >> d), sympy.Equivalent(a, b ^ d, c)):
        assert BooleanFunction(str(expression)) == BooleanFunction(
            str(sympy.to_nnf(expression, simplify=False))
        )


def test_nested_conditions_are_not_copied():
    count = 300
    text = "ITE(" * count + "x" + "".join(f", y{i}, 0)" for i in range(count))
    assert len(parse(text).code) < 100 * count
    assert depth(Formula(text)) == count + 1


def test_a_repeated_call_counts_once_as_other_arguments_do():
    with pytest.warns(UserWarning, match="counts a repeated argument once"):
        f = BooleanFunction("maj(ITE(a | b, c, d), ITE(a | b, c, d), ITE(c | d, a, b))")
    assert f == BooleanFunction("ITE(a | b, c, d) & ITE(c | d, a, b)")


def test_the_words_are_still_names():
    assert BooleanFunction("ITE & ite(Implies, equal, ITE)").variables == ("ITE", "Implies", "equal")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ITE(a, b)", "takes 3 inputs, but here it has 2"),
        ("ITE(a)", "takes 3 inputs, but here it has 1"),
        ("ITE(a, b, c, d)", "takes 3 inputs, but here it has 4"),
        ("Implies(a, b, c)", "takes 2 inputs"),
        ("Equal(a)", "two inputs or more"),
        ("ITE(a, , c)", "expected a name"),
        ("ITE(a + b, c, d > 0)", "compared with nothing"),
    ],
)
def test_wrong_arguments(text, words):
    with pytest.raises(ParseError, match=words):
        BooleanFunction(text)


@pytest.mark.parametrize("sign", [",", " =", "* =", " <-"])
def test_a_file_with_no_other_logic_is_recognized(sign):
    model = parse_model(f"Kel{sign} ITE(s, p, q)\nVam{sign} Implies(p, r)\nZor{sign} ite(s,\n  Kel,\n  r)\n")
    assert model == Model({"Kel": "s & p | !s & q", "Vam": "!p | r", "Zor": "s & Kel | !s & r"})
    assert not model.warnings


@pytest.mark.filterwarnings("ignore:the model")
def test_in_aeon_they_are_unknown_functions():
    assert "unknown function ite" in parse_model("a -> b\n$b: ite(a, a, a)\n$a: true").skipped["b"]
