import pickle
import re
from collections import Counter
from itertools import product

import pytest
from hypothesis import given, settings

import multistate_oracle as oracle
from bddcanal import (
    BooleanFunction,
    MultistateFunction,
    decompose,
    depth,
    is_canalizing,
    is_k_canalizing,
    is_nested_canalizing,
)
from bddcanal._multistate import peeling

CLASSES = ("constant", "nested", "weakly nested", "partial", "non-canalizing")


@pytest.mark.parametrize(
    ("shape", "outputs", "classes", "depths", "strict_depths"),
    [
        ((3,), 3, [3, 12, 12, 0, 0], [3, 24], [15, 12]),
        ((2, 3), 3, [3, 114, 276, 162, 174], [177, 192, 360], [543, 90, 96]),
        ((3, 3), 3, [3, 216, 4152, 5562, 9750], [9753, 3180, 6750], [19179, 312, 192]),
        ((2, 2, 3), 2, [2, 176, 346, 1032, 2540], [2542, 898, 224, 432], [3600, 280, 88, 128]),
    ],
)
def test_census(shape, outputs, classes, depths, strict_depths):
    states = oracle.states(shape)
    forms = [
        decompose(oracle.function_of(dict(zip(states, values, strict=True)), shape))
        for values in product(range(outputs), repeat=len(states))
    ]
    assert Counter(form.canalizing_class for form in forms) == Counter(
        dict(zip(CLASSES, classes, strict=True))
    )
    assert Counter(form.depth for form in forms) == dict(enumerate(depths))
    assert Counter(form.strict_depth for form in forms) == dict(enumerate(strict_depths))


def follow_cases(text, state):
    """Evaluate the printed cases as a reader would, or return None where they do not say."""
    for line in text.splitlines():
        if "together" in line:
            return None
        *start, output = re.split(": |always ", line)
        condition = re.sub(r"^(else if|if|else)", "", start[0]).replace(" = ", " == ").strip()
        if not condition or eval(re.sub(r'"(\d)"', lambda name: str(state[int(name[1])]), condition)):
            return int(output)
    raise AssertionError("no case holds")


@settings(max_examples=150)
@given(oracle.tables())
def test_against_the_definitions(drawn):
    table, shape = drawn
    f = oracle.function_of(table, shape)
    form = decompose(f)
    layers, box = oracle.peel(table, shape)
    core = oracle.depends_on(table, box)
    essential = oracle.depends_on(table, [range(size) for size in shape])
    strict = oracle.strict_depth(layers, core, shape)

    assert list(form.layers) == [{str(i): forced for i, forced in layer.items()} for layer in layers]
    assert form.core_levels == {str(i): tuple(box[i]) for i in core}
    assert f.essential_variables == tuple(map(str, essential))
    assert set(form.fictitious_variables) == set(f.variables) - set(f.essential_variables)
    assert form.strict_depth == strict
    assert depth(f) == len({i for layer in layers for i in layer})
    assert is_canalizing(f) == bool(layers) and not is_k_canalizing(f, depth(f) + 1)
    assert is_nested_canalizing(f) == (strict == len(shape) > 0)
    assert form.to_function().to_table() == oracle.nested(table, shape)
    text = str(form)
    assert all(follow_cases(text, x) in (output, None) for x, output in table.items())
    if core:
        assert depth(form.core_function) == 0
        assert all(
            form.core_function(dict(zip(f.variables, x, strict=True))) == table[x] for x in product(*box)
        )
    else:
        assert form.core_function is None


@given(oracle.tables(sizes=[2], most=5, outputs=2))
def test_two_levels_give_the_boolean_results(drawn):
    f = oracle.function_of(*drawn)
    boolean = BooleanFunction.from_truth_table(list(drawn[0].values()), f.variables)
    ours, theirs = decompose(f), decompose(boolean)
    assert list(ours.layers) == [
        {name: {value: layer.output} for name, value in layer.inputs.items()} for layer in theirs.layers
    ]
    for field in ("depth", "strict_depth", "canalizing_class", "recessive_variables", "fictitious_variables"):
        assert getattr(ours, field) == getattr(theirs, field)
    assert is_nested_canalizing(f) == is_nested_canalizing(boolean)


@pytest.mark.parametrize(
    ("values", "text"),
    [
        (2, "always 2"),
        ([0, 1, 1, 2], "if x1 = 0: 0\nelse if 1 <= x1 <= 2: 1\nelse: 2"),
        ([0, 1, 0], "if x1 in {0, 2}: 0\nelse: 1"),
        ([[0, 1], [2, 2], [2, 2]], "if x1 >= 1: 2\nelse if x2 = 0: 0\nelse: 1"),
        (
            [[2, 2], [0, 1], [1, 0]],
            "if x1 = 0: 2\nelse if x1 = 1 and x2 = 1: 1\nelse if x1 = 2 and x2 = 0: 1\nelse: 0",
        ),
        ([[(x + y) % 6 for x in range(6)] for y in range(6)], "depends on x1, x2 together"),
    ],
)
def test_cases(values, text):
    assert str(decompose(MultistateFunction.from_table(values))) == text


def test_a_wide_function_in_a_bad_order(monkeypatch):
    """The last variable decides first, so each layer rebuilds the whole diagram."""
    monkeypatch.setattr(peeling, "_SPARE_NODES", 0)
    n = 40
    tables = [0, 1, 2]  # by the output that the variables so far would give
    for i in reversed(range(n)):
        tables = [[tables[so_far], tables[so_far], tables[i % 2]] for so_far in range(3)]
    f = MultistateFunction.from_table(tables[2])
    form = decompose(f)
    assert list(form.layers) == [{f"x{i + 1}": {2: i % 2}} for i in reversed(range(n))]
    assert form.canalizing_class == "nested" and form.to_function() == f


def test_a_decomposition_is_a_value():
    form = decompose(MultistateFunction.from_table([[0, 0], [0, 1], [2, 2]], ["<b>", "y"]))
    assert pickle.loads(pickle.dumps(form)) == form
    assert pickle.loads(pickle.dumps(form.layers)) == form.layers
    assert "&lt;b&gt;" in form._repr_html_() and "<b>" not in form._repr_html_()
    with pytest.raises(TypeError):
        form.layers[0]["<b>"][0] = 1
