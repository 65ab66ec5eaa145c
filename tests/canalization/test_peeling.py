"""The paper's loop on a diagram and on a circuit, and the schedule that chooses between the two."""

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
from bddcanal._canalization.decomposition import decomposition_of
from bddcanal._canalization.peeled import peel_rule
from bddcanal._canalization.peeling import peel
from bddcanal._diagram.diagram import into_layers, split
from bddcanal._engines.operations import reorder
from bddcanal._engines.schedule import Goal, Method, Schedule
from bddcanal._function import diagram_of
from bddcanal._model import rules_of
from bddcanal._syntax.parser import parse
from strategies import chain, formulas, names, product_bit


def parts(form):
    return form.layers, form.canalizing_class, form.recessive_variables, form.fictitious_variables


@pytest.fixture(params=[True, False], ids=["simulation", "solver alone"])
def by_solver(request):
    """Decompose a written rule without a diagram. The limit of one node rules out its truth table too."""

    def run(rule):
        with limits(nodes=1):
            known = peel_rule(rule, Schedule(Method.SOLVER, simulate=request.param), Goal.ESSENTIAL_INPUTS)
        assert known.recessive is not None
        return decomposition_of(known)

    return run


@settings(max_examples=200)
@given(formulas(1, 8), st.randoms())
def test_the_compiled_loop_is_the_papers(formula, generator):
    text, table = formula
    f = BooleanFunction(text)
    diagram = reorder(diagram_of(f), generator.sample(f.variables, len(f.variables)))
    peeled = list(peel(diagram))
    steps = [step for found, _ in peeled for step in found]
    assert (into_layers(steps, f.variables), peeled[-1][1] if peeled else diagram) == split(
        diagram, f.variables
    )
    assert len(steps) == oracle.depth(table)


@settings(max_examples=150)
@given(formulas(1, 8))
def test_the_solver_gives_the_answers_of_the_diagram(by_solver, formula):
    text, table = formula
    form, expected = by_solver(parse(text)), decompose(BooleanFunction(text))
    assert (parts(form), hash(form)) == (parts(expected), hash(expected))
    assert form.depth == oracle.depth(table)


@given(st.integers(1, 9), st.integers(-1, 10), st.sampled_from(["sumgt", "sumlt", "sumis"]))
def test_thresholds(by_solver, n, threshold, call):
    text = f"y & {call}({', '.join(names(n))}, {threshold})"
    assert parts(by_solver(parse(text))) == parts(decompose(BooleanFunction(text)))


@pytest.mark.parametrize("seed", range(8))
def test_the_outputs_of_a_random_circuit(by_solver, seed):
    generator, signals = random.Random(seed), names(24)
    lines = [f"INPUT({name})" for name in signals]
    for i in range(90):
        kind = generator.choice(["AND", "NAND", "OR", "NOR", "AND", "OR", "XOR"])
        operands = generator.sample(signals[-30:], generator.choice([2, 2, 3, 5]))
        lines += [f"g{i} = {kind}({', '.join(operands)})", f"OUTPUT(g{i})"]
        signals.append(f"g{i}")
    model = parse_model("\n".join(lines))
    for target, cone in rules_of(model).items():
        assert parts(by_solver(cone)) == parts(decompose(model[target]))


def test_more_open_inputs_than_a_batch_has_rows(by_solver):
    """Only one row in 2^700 shows that an x matters, and no row that a y does."""
    rare = " & ".join(f"(x{i} ^ q)" for i in range(700))
    absorbed = " | ".join(f"p & y{i}" for i in range(5))
    form = by_solver(parse(f"r ^ p ^ ({rare}) ^ ({absorbed} | p)"))
    assert form.fictitious_variables == ("p", *(f"y{i}" for i in range(5)))


def test_layers_around_a_product_whose_diagram_never_fits():
    hard = Formula(product_bit(16))
    rule = "p" & ("!q" | hard & ("z" | Formula("!z")))
    with limits(nodes=2000):
        form = decompose(rule)
        assert (form.layer_sizes, form.canalizing_class) == ((1, 1), "partial")
        assert (canalizing_variables(rule), is_nested_canalizing(rule)) == ({"p": 0}, False)
        assert str(form).startswith("p*(q*<core polynomial")
        for copy in (form, pickle.loads(pickle.dumps(form))):
            assert (copy, hash(copy)) == (form, hash(form))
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


def test_simulation_still_answers_once_a_file_has_used_up_its_allowance():
    hopeless = {f"open{i}": f"p{i} ^ q ^ {commuted_products(14)}" for i in range(3)}
    model = Model({**hopeless, "plain": product_bit(12)})
    with limits(seconds=1, nodes=500), pytest.warns(UserWarning, match="left empty"):
        assert [row["essential"] for row in analyze(model).rows] == [None, None, None, 24]


def test_cores_that_differ_hash_apart():
    assert len({hash(decompose(f"k & (a ^ b ^ c{i})")) for i in range(50)}) == 50
