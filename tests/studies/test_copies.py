import re
from itertools import product

import pytest

from bddcanal import BooleanFunction, Formula, Model, analyze, limits, parse_model
from bddcanal._engines.sat.equivalence import are_equal
from bddcanal._engines.turn import Turn
from bddcanal._limits import Deadline
from bddcanal._studies.rows import function_behind
from bddcanal._syntax.parser import parse
from word_circuits import product_bits


@pytest.fixture
def folder(write, tmp_path):
    write("a/net.bnet", "targets, factors\nZor, Kel & !Vam\nKel, Zor | Vam\n")
    write("b/net.txt", "Kel* = Vam or Zor\r\nVam* = Vam\r\nZor* = not (Vam or not Kel)\r\n")
    write("c/net.bnet", "targets, factors\nZor, Kel & Vam\nKel, Zor | Vam\n")
    return tmp_path


def test_a_copy_keeps_its_rows_and_is_named(folder, command):
    outcome = command("analyze", folder, "--format", "csv")
    assert (outcome.status, len(outcome.rows)) == (0, 7)
    (note,) = outcome.err.splitlines()
    assert f"note: {folder / 'b/net.txt'} repeats the rules of {folder / 'a/net.bnet'}" in note
    with pytest.warns(UserWarning, match="repeats"):
        assert len(analyze(folder).warnings) == 1


@pytest.mark.filterwarnings("error")
def test_unique_counts_each_model_once(folder, command):
    kept = [str(folder / name) for name in ("a/net.bnet", "c/net.bnet") for _ in range(2)]
    assert [row["model"] for row in analyze(folder, unique=True).rows] == kept
    assert [row["model"] for row in command("analyze", folder, "--unique", "--format", "csv").rows] == kept


@pytest.mark.filterwarnings("error")
def test_models_of_one_shape_are_no_copies():
    rules = ("a & b", "a | b", "a & !b", "a & c", "y", "!y")
    assert analyze([Model({"y": rule}) for rule in rules]).warnings == ()


@pytest.mark.parametrize(
    ("name", "one", "two"),
    [
        ("m.aeon", "B -> A\nA -> B\n$A: B\n$B: f(A)\n", "B -> A\nA -> B\nC -> B\n$A: B\n$B: f(A, C)\n"),
        ("m.bnet", "A, B\nB, A & & C\n", "A, B\nB, A | | D\n"),
        ("m.bnet", "A, B\n", "A, B\nB, A | | D\n"),
        ("m.bnet", "A, B\nB, A | | D\n", "A, B\n"),
    ],
)
def test_a_model_that_lacks_a_rule_is_no_copy_and_has_none(name, one, two, write, tmp_path, command):
    write(f"one/{name}", one)
    write(f"two/{name}", two)
    outcome = command("analyze", tmp_path, "--unique", "--format", "csv")
    assert [row["target"] for row in outcome.rows] == ["A", "A"]
    assert "repeat" not in outcome.err


def test_many_copies_are_counted_in_one_line(write, tmp_path, command):
    for i in range(40):
        write(f"m{i:02}.bnet", f"A, B & c{i % 10}\n")
    (note,) = command("analyze", tmp_path, "--unique").err.splitlines()
    assert "30 models repeat the rules of an earlier one" in note
    with pytest.warns(UserWarning, match="10 warnings"):
        assert sum(warning.count(".bnet") for warning in analyze(tmp_path).warnings) == 40


def without_xors(netlist):
    """Write each XOR of a .bench netlist as the AND of an OR and a NAND."""
    gates = r"\1_or = OR\2\n\1_nand = NAND\2\n\1 = AND(\1_or, \1_nand)"
    return re.sub(r"(\w+) = XOR(\(.*\))", gates, netlist)


def kept_models(*models):
    analysis = analyze(list(models), unique=True)
    assert any(isinstance(function_behind(row), Formula) for row in analysis.rows)
    return len({row["model"] for row in analysis.rows})


def test_a_circuit_without_diagrams_is_a_copy_however_it_is_written():
    assert kept_models(parse_model(product_bits(16)), parse_model(without_xors(product_bits(16)))) == 1


def test_a_circuit_without_diagrams_that_differs_in_one_row_is_no_copy():
    text = product_bits(16)
    output = re.search(r"OUTPUT\((\w+)\)", text)[1]
    rare = f"rare = AND({', '.join(f'{word}{bit}' for word in 'ab' for bit in range(16))})"
    rare = rare.replace("a3,", "not_a3,").replace("b8,", "not_b8,") + "\nnot_a3 = NOT(a3)\nnot_b8 = NOT(b8)"
    changed = f"{text.replace(f'{output} =', 'usual =')}\n{rare}\n{output} = XOR(usual, rare)"
    assert kept_models(parse_model(text), parse_model(without_xors(changed))) == 2


@pytest.mark.parametrize(("last", "count"), [("x19 & y19", 1), ("x19 & y19 & !(x0 & !y0 & {rare})", 2)])
def test_a_rule_without_a_diagram_is_compared_with_one_that_has_it(last, count):
    pairs = [f"x{i} & y{i} ^ x{i + 1} & y{i} ^ " for i in range(19)]
    rare = " & ".join(f"x{i} & {'!' * (i % 3 > 0)}y{i}" for i in range(1, 19))
    built = BooleanFunction("".join(reversed(pairs)) + last.format(rare=rare))
    with limits(nodes=30):
        assert kept_models(Model({"f": "".join(pairs) + "x19 & y19"}), Model({"f": built})) == count


def test_the_solver_agrees_with_the_diagrams_on_which_rules_are_equal():
    rules = [
        "a & (b | c)",
        "c & a | b & a",
        "a ^ b ^ c",
        "!(c ^ !a) ^ b",
        "a & b | c & (a | b)",
        "a & !a",
        "0",
    ]
    rules += ["(a | b) & (b | c) & (c | a)", "a & (b | c) | d & !d"]
    for one, other in product(rules, repeat=2):
        answer = are_equal([(parse(one), parse(other))], Turn(Deadline()))
        assert answer == (BooleanFunction(one) == BooleanFunction(other))
