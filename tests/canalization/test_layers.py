from collections import Counter

import dd.autoref
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from bddcanal import (
    BooleanFunction,
    canalizing_variables,
    decompose,
    depth,
    is_canalizing,
    is_k_canalizing,
    is_nested_canalizing,
)
from strategies import chain, formulas, names, pairs

polynomial = BooleanFunction.from_polynomial


def check_against_oracle(f, table):
    form = decompose(f)
    layers, rest = oracle.peel(table)
    expected = [({f.variables[v]: a for v, a in inputs.items()}, output) for inputs, output in layers]
    assert [(layer.inputs, layer.output) for layer in form.layers] == expected
    assert form.recessive_variables == tuple(f.variables[v] for v in oracle.essential(rest))
    assert form.core_function == (
        None if oracle.is_constant(rest) else BooleanFunction.from_truth_table(rest)
    )
    assert form.to_function() == f
    return form


def test_all_functions_of_four_variables():
    tables = oracle.all_tables(4)
    depths = Counter(check_against_oracle(BooleanFunction.from_truth_table(t), t).depth for t in tables)
    assert [depths[k] for k in range(5)] == [62024, 2184, 336, 256, 736]


@given(formulas(most=7))
def test_random_formulas(formula):
    text, table = formula
    f = BooleanFunction(text, names(oracle.arity(table)))
    form = check_against_oracle(f, table)
    if "<" not in str(form):
        assert polynomial(str(form)) == f
    assert is_canalizing(f) == (oracle.depth(table) > 0)
    assert is_nested_canalizing(f) == (oracle.depth(table) == oracle.arity(table))


@given(formulas())
def test_renaming_and_negation_keep_the_layers(formula):
    text = formula[0]
    sizes = decompose(text).layer_sizes
    assert decompose(f"!{text}").layer_sizes == sizes
    assert decompose(text.replace("x1", "(!z)").replace("x2", "x1")).layer_sizes == sizes


@settings(max_examples=30)
@given(st.integers(30, 200), st.randoms(use_true_random=True))
def test_planted_layers(n, generator):
    variables = generator.sample(names(n), n)
    k = generator.randint(1, n - 2)
    cuts = sorted({0, k, *generator.choices(range(k), k=5)})
    first = generator.randint(0, 1)
    layers = [
        ({name: generator.randint(0, 1) for name in variables[cuts[i] : cuts[i + 1]]}, (first + i) % 2)
        for i in range(len(cuts) - 1)
    ]
    text = core = "^".join(variables[k:])
    for inputs, output in reversed(layers):
        parts = [f"({text})", *("!" * (value != output) + name for name, value in inputs.items())]
        text = "&|"[output].join(generator.sample(parts, len(parts)))
    # The same function in an order that hides its layers below the core.
    manager = dd.autoref.BDD()
    manager.declare(*reversed(variables))
    for f in (text, BooleanFunction(text).to_bdd(manager)):
        form = decompose(f)
        assert [(layer.inputs, layer.output) for layer in form.layers] == layers
        assert form.core_function == BooleanFunction(core)


def test_paper_lac_operon():
    form = decompose("!Ge & ((L & !E) | (Le & E))")
    assert (form.depth, form.layers[0].inputs, form.layers[0].output) == (1, {"Ge": 1}, 0)
    assert form.core_function == BooleanFunction("Le & E | L & !E")


def test_paper_orderings_of_nested_functions():
    assert decompose(polynomial("x*y*z")).layer_sizes == (3,)
    assert [list(layer.inputs) for layer in decompose(polynomial("x*(y*z + 1)")).layers] == [
        ["x"],
        ["y", "z"],
    ]


def test_paper_depth_two():
    f = polynomial("x*y*(z + w)")
    assert decompose(f).core_function == polynomial("z + w")
    assert [is_k_canalizing(f, k) for k in range(6)] == [True] * 3 + [False] * 3


def test_paper_seven_variables():
    text = "x1*(x2 + 1)*(x3*x4*(x5 + x6 + x7 + 1) + 1)"
    form = decompose(polynomial(text))
    assert [(layer.inputs, layer.output) for layer in form.layers] == [
        ({"x1": 0, "x2": 1}, 0),
        ({"x3": 0, "x4": 0}, 1),
    ]
    # The paper calls x5 + x6 + x7 the core polynomial. By its own theorem that is the core function.
    assert form.core_function == polynomial("x5 + x6 + x7")
    assert form.core_polynomial == polynomial("x5 + x6 + x7 + 1")
    assert (str(form), form.offset) == (text, 0)


def test_paper_exceptional_cases():
    assert str(decompose(polynomial("a*(b*(c + 1) + 1)"))) == "a*(b*(c + 1) + 1)"
    assert str(decompose(polynomial("a*b*((c + 1) + 1) + 1"))) == "a*b*c + 1"
    assert (canalizing_variables("x"), canalizing_variables("!x")) == ({"x": 0}, {"x": 1})
    assert decompose("x").offset == decompose("!x").offset == 0
    assert decompose("a | b").core_polynomial == BooleanFunction("1")


@pytest.mark.parametrize("value", "01")
def test_constants(value):
    form = decompose(BooleanFunction(value, ["a"]))
    assert (form.depth, form.core_function, form.fictitious_variables, str(form)) == (0, None, ("a",), value)
    assert not is_canalizing(value)
    assert not is_nested_canalizing(value)
    assert canalizing_variables(value) == {}


@pytest.mark.parametrize("side", ["left", "right"])
def test_ten_thousand_nested_variables(side):
    assert decompose(chain(10_000, side)).layer_sizes == (1,) * 9998 + (2,)


def test_ten_thousand_variables_in_one_layer():
    assert decompose("|".join(names(10_000))).layer_sizes == (10_000,)


def test_a_good_order_is_found():
    xs, ys = "|".join(names(30)), "|".join(names(30)).replace("x", "y")
    assert depth(pairs(30)) == 0
    assert BooleanFunction(f"({xs}) & ({ys}) & {pairs(30)}") == BooleanFunction(xs) & ys & pairs(30)


def test_a_huge_core_polynomial_prints_short():
    assert str(decompose(f"z & {pairs(14)}")) == "z*<core polynomial of 28 variables>"
