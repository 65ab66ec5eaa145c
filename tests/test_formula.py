import pickle
import random
from functools import reduce
from itertools import combinations
from operator import and_
from pathlib import Path

import pytest
from hypothesis import given

from bddcanal import (
    BooleanFunction,
    Formula,
    LimitError,
    Model,
    bias,
    depth,
    limits,
    parse_model,
    read_model,
)
from strategies import formulas, names

SAMPLES = Path(__file__).parent / "formats" / "samples"


def table_of(f, n):
    return BooleanFunction(f, names(n)).to_truth_table()


@given(formulas(4, 4), formulas(4, 4))
def test_operators_and_their_text_agree_with_truth_tables(first, second):
    f, g = Formula(first[0]), Formula(second[0])
    shared = f ^ g
    whole = shared & ~f | (second[0] | ~shared) ^ BooleanFunction(first[0])
    expected = tuple(
        (a ^ b) & (1 - a) | (b | (1 - (a ^ b))) ^ a for a, b in zip(first[1], second[1], strict=True)
    )
    assert table_of(whole, 4) == table_of(str(whole), 4) == expected
    assert table_of(pickle.loads(pickle.dumps(whole)), 4) == expected
    assert whole.variables == tuple(dict.fromkeys(f.variables + g.variables))
    assert str(f) == first[0]


def test_operators_build_nothing_and_share_their_operands():
    with limits(nodes=1, variables=1):
        f = Formula("x0")
        for i in range(1, 300):
            f = f & f"a{i}" | ~f & f"b{i}"  # written out, this doubles each time
    assert (len(f.variables), bias(f)) == (599, 0.5)
    assert repr(f).startswith("<Formula of 599 variables")
    with pytest.raises(LimitError, match="characters"):
        str(f)


def test_a_long_chain_needs_no_recursion():
    f = reduce(and_, map(Formula, names(20_000)))
    assert str(pickle.loads(pickle.dumps(f))) == " & ".join(names(20_000))
    assert depth(f) == 20_000


def test_a_formula_is_a_value_without_truth():
    assert len({Formula("a AND b"), Formula("a") & "b", Formula("b & a")}) == 2
    with pytest.raises(TypeError, match="truth value"):
        bool(Formula("a"))
    with pytest.raises(TypeError, match="string"):
        Formula([0, 1])


def test_a_model_keeps_the_text_of_a_rule_that_it_has_built():
    model = parse_model("Zor = Kel OR (Kel AND Vam)  # a remark")
    assert str(model["Zor"]) == "Kel"
    for copy in (
        model,
        Model(model),
        pickle.loads(pickle.dumps(model)),
        Model({"Zor": model.formula("Zor")}),
    ):
        assert str(copy.formula("Zor")) == "Kel OR (Kel AND Vam)"
    assert "Kel OR (Kel AND Vam)" in model._repr_html_()


def test_text_that_means_something_else_outside_its_file_is_written_anew():
    model = parse_model("a -? y\nb -? y\nc -? y\n$y: a ^ b & c", "aeon")
    assert str(model.formula("y")) == "(a ^ b) & c"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_the_formulas_of_every_format_read_back(path):
    model = read_model(path)
    for target in model:
        formula = model.formula(target)
        assert BooleanFunction(str(formula)) == BooleanFunction(formula) == model[target]
        assert formula.variables == model[target].variables


def test_a_repeated_operand_of_a_threshold_survives_writing():
    from bddcanal._formula import formula_of
    from bddcanal._syntax.term import AT_LEAST, make_term

    twice = formula_of(make_term(["a", "a", "b", "c", AT_LEAST, 4, 2]))
    assert BooleanFunction(str(twice)) == BooleanFunction("a | b & c")


def test_a_multivalued_rule_has_no_formula():
    model = read_model(SAMPLES / "multivalued.sbml", multistate=True)
    target = next(target for target, rule in model.items() if not isinstance(rule, BooleanFunction))
    with pytest.raises(ValueError, match="multi-valued"):
        model.formula(target)


def test_a_polynomial_needs_no_diagram():
    rng = random.Random(0)
    pairs = rng.sample(list(combinations(range(60), 2)), 200)
    quadratic = " + ".join(f"x{i}*x{j}" for i, j in pairs)
    assert depth(Formula.from_polynomial(f"(a + 1)({quadratic})")) == 1


def test_a_polynomial_is_read_as_for_a_function():
    formula = Formula.from_polynomial("x(y + 1) + y", ["z", "y", "x"])
    assert formula.variables == pickle.loads(pickle.dumps(formula)).variables == ("z", "y", "x")
    assert BooleanFunction(formula).to_truth_table() == (0, 1, 1, 1) * 2
    with pytest.warns(UserWarning, match="xy is read as one variable"):
        Formula.from_polynomial("xy + x + y")
    with pytest.raises(ValueError, match="not among the variables"):
        Formula.from_polynomial("x + y", ["x"])
