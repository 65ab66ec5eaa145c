"""Depth without a diagram. A limit of one node leaves only simulation and the solver."""

import pickle
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from bddcanal import (
    BooleanFunction,
    Formula,
    LimitError,
    Model,
    analyze,
    canalizing_variables,
    decompose,
    depth,
    is_nested_canalizing,
    limits,
    parse_model,
)
from bddcanal._engines import schedule as effort
from bddcanal._engines.sat import witnesses
from strategies import chain, formulas, names, product_bit


def parts(form):
    return form.layers, form.canalizing_class, form.recessive_variables, form.fictitious_variables


@pytest.fixture(params=["simulation", "solver alone"])
def no_diagram(request, monkeypatch):
    if request.param == "solver alone":
        monkeypatch.setattr(witnesses, "_BATCHES", 0)
        monkeypatch.setattr(witnesses, "_MOST_BATCHES", 0)
    return lambda: limits(nodes=1)


@settings(max_examples=150)
@given(formulas(1, 8))
def test_the_answers_are_those_of_the_diagram(no_diagram, formula):
    text, table = formula
    expected = parts(decompose(BooleanFunction(text)))
    with no_diagram():
        assert parts(decompose(text)) == expected
        assert depth(text) == oracle.depth(table)


@given(st.integers(1, 9), st.integers(-1, 10), st.sampled_from(["sumgt", "sumlt", "sumis"]))
def test_thresholds(no_diagram, n, threshold, call):
    text = f"y & {call}({', '.join(names(n))}, {threshold})"
    expected = parts(decompose(BooleanFunction(text)))
    with no_diagram():
        assert parts(decompose(text)) == expected


@pytest.mark.parametrize("seed", range(8))
def test_the_outputs_of_a_random_circuit(no_diagram, seed):
    generator, signals = random.Random(seed), names(24)
    lines = [f"INPUT({name})" for name in signals]
    for i in range(90):
        kind = generator.choice(["AND", "NAND", "OR", "NOR", "AND", "OR", "XOR"])
        operands = generator.sample(signals[-30:], generator.choice([2, 2, 3, 5]))
        lines += [f"g{i} = {kind}({', '.join(operands)})", f"OUTPUT(g{i})"]
        signals.append(f"g{i}")
    model = parse_model("\n".join(lines))
    with no_diagram():
        found = analyze(model).rows
    assert found == analyze(Model(dict(model))).rows  # of the diagrams


def test_layers_around_a_product_whose_diagram_never_fits():
    hard = Formula(product_bit(16))
    rule = "p" & ("!q" | hard & ("z" | Formula("!z")))
    with limits(nodes=2000):
        form = decompose(rule)
        assert (form.layer_sizes, form.canalizing_class) == ((1, 1), "partial")
        assert (canalizing_variables(rule), is_nested_canalizing(rule)) == ({"p": 0}, False)
        assert str(form).startswith("p*(q*<core polynomial")
        for copy in (form, pickle.loads(pickle.dumps(form))):
            assert copy == form
            assert (copy.recessive_variables, copy.fictitious_variables) == (hard.variables, ("z",))
            for part in (lambda f=copy: f.core_function, copy.to_function, copy.to_dot):
                with pytest.raises(LimitError, match="2,000 nodes"):
                    part()


def test_thousands_of_layers_around_a_hard_core():
    rule = chain(4000, "right").replace("y", f"({product_bit(10)})")
    with limits(nodes=500):
        assert decompose(rule).layer_sizes == (1,) * 3999


def commuted_products(n):
    """Both sides are equal, which no solver proves in a moment."""
    return f"({product_bit(n)} ^ {product_bit(n).translate(str.maketrans('ab', 'ba')).replace('mbj', 'maj')})"


def test_what_cannot_be_settled_is_never_guessed(write, command):
    never = commuted_products(14)
    rules = {"easy": "a & b", "open1": f"p ^ q ^ {never}", "open2": f"r & (p ^ q ^ {never})"}
    rules |= {"lost1": never, "lost2": f"!{never}"}
    path = write("m.bnet", "".join(f"{target}, {rule}\n" for target, rule in rules.items()))
    outcome = command("analyze", path, "--format", "csv", "--max-seconds", 2, "--max-nodes", 2000)
    cells = [[row[column] for column in ("target", "depth", "essential", "core")] for row in outcome.rows]
    assert cells == [["easy", "2", "2", "0"], ["open1", "0", "", ""], ["open2", "1", "", ""]]
    warning, error = outcome.err.splitlines()
    assert all(words in warning for words in ("open1", "left empty", "2 in all"))
    assert all(words in error for words in ("lost1", "the layers", "2 in all"))
    assert outcome.status == 1
    with limits(seconds=0.3, nodes=2000), pytest.raises(LimitError, match="--max-seconds"):
        depth(never)


def test_the_command_explains_a_rule_without_a_diagram(command):
    outcome = command("rule", f"Kel & ({product_bit(12)})", "--max-nodes", 500)
    assert "Layer 1: If Kel is OFF, the output is OFF." in outcome.out
    assert (outcome.status, "measures are left empty" in outcome.err) == (0, True)


def test_the_wiring_of_a_model_without_diagrams():
    with limits(nodes=500):
        wiring = Model({"z": f"Kel & ({product_bit(12)})"}).to_networkx()
    assert (wiring.nodes["z"]["depth"], wiring.nodes["z"]["core"]) == (1, 24)
    assert (wiring.edges["Kel", "z"]["layer"], wiring.edges["Kel", "z"]["sign"]) == (1, None)


def test_the_solver_leaves_the_main_thread_its_title(python):
    script = """
import bddcanal
with bddcanal.limits(nodes=1):
    bddcanal.depth("(a ^ b) & (b ^ c) & (a ^ c)")
import sys, threading
print("pysat" in sys.modules, threading.current_thread() is threading.main_thread())
"""
    assert python("-c", script).out == "True True\n"


def test_simulation_still_answers_once_a_file_has_used_up_its_time(monkeypatch):
    monkeypatch.setattr(effort, "_SECONDS_PER_BYTE", 1)  # so one failure ends a method for the whole file
    monkeypatch.setattr(effort.Schedule, "is_spent", lambda *_: True)
    model = Model({"open": f"p ^ q ^ {commuted_products(14)}", "plain": product_bit(12)})
    with limits(seconds=2, nodes=500), pytest.warns(UserWarning, match="left empty"):
        assert [row["essential"] for row in analyze(model).rows] == [None, 24]
