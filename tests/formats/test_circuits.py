"""BLIF and PLA."""

import pickle
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bddcanal import (
    BooleanFunction,
    Model,
    ParseError,
    analyze,
    average_path_length,
    depth,
    parse_model,
    read_model,
)

SAMPLES = Path(__file__).parent / "samples"
HEAD = ".model m\n.inputs kel vam\n.outputs zor\n"


def test_outputs_and_latches():
    model = read_model(SAMPLES / "counter.blif")
    assert model == Model(
        {
            "full": "bit0 & bit1",
            "idle": "!clear & !step",
            "bit0": "!clear & (step ^ bit0)",
            "bit1": "!clear & (step & bit0 ^ bit1)",
        }
    )
    assert (model.inputs, model["bit1"].variables) == (("clear", "step"), ("clear", "step", "bit0", "bit1"))


def test_rows_that_end_in_0_list_the_off_set():
    f = parse_model(HEAD + ".names vam kel zor\n11 0")["zor"]
    assert (f, f.variables) == (BooleanFunction("!(kel & vam)"), ("kel", "vam"))
    assert average_path_length(f) == Fraction(3, 2)


def test_constants_and_wires():
    text = ".inputs 1GAT(0)\n.outputs off on 1GAT(0) q\n.latch on q\n.names off\n.names on\n1\n"
    assert parse_model(text) == Model({"off": "0", "on": "1", "1GAT(0)": '"1GAT(0)"', "q": "1"})


@pytest.mark.parametrize(
    ("latch", "rule"),
    [
        ("ah vam 0", "vam & kel | !vam & zor"),
        ("al vam", "!vam & kel | vam & zor"),
        ("re vam 2", "kel"),
        ("3", "kel"),
    ],
)
def test_kinds_of_latch(latch, rule):
    model = parse_model(f"{HEAD}.latch kel zor {latch}")
    assert (model, model.warnings) == (Model({"zor": rule}), ())


def test_what_a_blif_leaves_unsaid():
    gates = ".names $undef\n.names a $false n\n10 1\n.names n ck y\n11 1\n"
    for ports in ("", ".outputs y\n", ".inputs a ck\n.clock ck\n"):
        model = parse_model(f".model m\n{ports}{gates}")
        assert (model, model.inputs, model.warnings) == (Model({"y": "a & ck"}), ("a", "ck"), ())


def test_the_phase_of_each_output():
    with pytest.warns(UserWarning, match="negation of f2,"):
        assert parse_model(".i 2\n.o 2\n#.phase 10\n11 11") == Model({"f1": "x1 & x2", "f2": "!(x1 & x2)"})
    assert parse_model(".i 2\n.o 1\n.phase 0\n11 1") == Model({"f1": "x1 & x2"})  # only a wish to espresso


def test_a_hash_within_a_label_is_no_comment():
    model = parse_model(".i 2# inputs\n.o 1\n.ilb a#1 # first\n b#2\n.ob y#\n11 1# both")
    assert model == Model({"y#": '"a#1" & "b#2"'})


def test_dont_cares_and_later_models_are_passed_over():
    for rest, words in ((".exdc\n.names vam zor\n1 1", "exdc"), (".end\n.model other", "first model")):
        with pytest.warns(UserWarning, match=words):
            assert parse_model(HEAD + ".names kel zor\n1 1\n" + rest) == Model({"zor": "kel"})


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (".names kel zor\n1 1\n.names vam zor\n1 1", "zor is driven twice, on line 4 and on line 6"),
        (".names vam kel\n1 1", "kel is driven twice"),
        (".names a zor\n1 1\n.names zor a\n1 1", r"line \d.*cycle"),
        (".subckt half a=kel", "line 4.*subckt"),
        (".gate nand2 A=kel B=vam O=zor", "line 4.*library"),
        (".names kel vam zor\n1 1", "line 5.*2 of 0, 1 or -"),
        (".names kel vam zor\n1x 1", "line 5"),
        (".names kel vam zor\n11 1\n00 0", "line 6.*all end in"),
        (".names kel nur zor\n11 1", "line 4, target zor: nothing drives the signal nur"),
        ("", "line 3, target zor: nothing drives the signal zor"),
        (".latch kel", "line 4.*lacks"),
        (".nmaes kel zor", "line 4.*no command"),
        ("11 1", "line 4.*expected a command"),
    ],
)
def test_blif_faults(body, message):
    with pytest.raises(ParseError, match=message):
        parse_model(HEAD + body)


def test_an_undriven_signal_costs_only_its_readers(write):
    path = write("m.blif", HEAD + ".outputs nur\n.names kel nur\n0 1\n.names gone zor\n1 1\n")
    with pytest.warns(UserWarning, match="1 error"):
        assert [row["target"] for row in analyze(path).rows] == ["nur"]


@given(st.integers(0, 10**6), st.sampled_from([5, 20]))
def test_a_random_netlist_agrees_with_simulation(seed, width):
    generator = random.Random(seed)
    signals = [f"i{i}" for i in range(width)]
    gates = {}
    for name in (f"g{i}" for i in range(3 * width)):
        operands = generator.choices(signals, k=2) + signals[-1:]
        cubes = ["".join(generator.choices("01-", k=3)) for _ in range(generator.randint(1, 3))]
        gates[name] = operands, cubes, generator.getrandbits(1)
        signals.append(name)
    blocks = [
        f".names {' '.join(operands)} {name}\n" + "".join(f"{cube} {bit}\n" for cube in cubes)
        for name, (operands, cubes, bit) in gates.items()
    ]
    generator.shuffle(blocks)
    model = parse_model(
        f".inputs {' '.join(signals[:width])}\n.outputs {' '.join(signals[-3:])}\n" + "".join(blocks)
    )
    for _ in range(10):
        values = {name: generator.getrandbits(1) for name in signals[:width]}
        for name, (operands, cubes, bit) in gates.items():
            hit = any(
                all(c in ("-", str(values[x])) for c, x in zip(cube, operands, strict=True)) for cube in cubes
            )
            values[name] = int(hit == bit)
        assert all(f(values) == values[name] for name, f in model.items())


def adder(bits):
    """Each carry is read three times, so as text the last would have 3^bits characters."""
    lines = [f".inputs {' '.join(f'{x}{i}' for x in 'ab' for i in range(bits))}", ".names c0"]
    for i in range(bits):
        lines += [f".outputs c{i + 1}", f".names a{i} b{i} c{i} c{i + 1}", "11- 1", "101 1", "011 1", "111 1"]
    return "\n".join(lines)


def test_shared_gates_are_never_expanded():
    model = parse_model(adder(300))
    stored = pickle.dumps(model)
    assert len(stored) < 100_000
    carry = pickle.loads(stored)["c300"]
    assert (depth(carry), len(carry.essential_variables)) == (0, 600)
    for a, b in product((1, 2**299, 2**300 - 1), repeat=2):
        bits = {f"{x}{i}": value >> i & 1 for x, value in (("a", a), ("b", b)) for i in range(300)}
        assert carry(bits) == a + b >> 300


def test_a_pla():
    assert read_model(SAMPLES / "vote.pla") == Model({"most": "maj(a, b, c)", "all": "a & b & c"})


def test_cubes_are_a_stream():
    model = parse_model("a title\n.i 3\n.o 2\n12\n0|1 0\t--1\n01")
    assert model == Model({"f1": "x1 & !x3", "f2": "x3"})
    assert (model["f1"].variables, model.inputs) == (("x1", "x3"), ("x1", "x2", "x3"))


@pytest.mark.parametrize(
    ("body", "rule", "warning"),
    [
        (".type fr\n11 1\n00 0", "x1 & x2", "2 rows unspecified"),
        (".type fdr\n11 1\n00 0", "x1 & x2", "2 rows unspecified"),
        ("11 1\n00 -", "x1 & x2", "don't-cares in f1"),
        (".type dr\n11 0\n00 -", "x1 ^ x2", "don't-cares in f1"),
        (".ilb a\n11 1", "a & x2", "1 of 2 labels"),
        (".p 2\n11 1", "x1 & x2", "says 2 cubes"),
    ],
)
def test_pla_warnings(body, rule, warning):
    with pytest.warns(UserWarning, match=warning):
        assert parse_model(".i 2\n.o 1\n" + body) == Model({"f1": rule})


@pytest.mark.parametrize(
    ("body", "rule"),
    [
        (".type r\n11 0", "!(x1 & x2)"),
        (".type fr\n1- 1\n0- 0", "x1"),
        (".type f\n11 1\n00 -", "x1 & x2"),
        ("", "0"),
    ],
)
def test_complete_types_give_no_warning(body, rule):
    model = parse_model(".i 2\n.o 1\n" + body)
    assert (model, model.warnings) == (Model({"f1": rule}), ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".i 2\n.o 1\n11 1\n1 1\n00 1", "line 4.*even"),
        (".i 2\n.o 1\n11 1\n1x 1", "line 4.*'x'"),
        (".i 2\n.o 1\n1~ 1", "line 3.*'~'"),
        (".i 2\n11 1", "needs .i and .o"),
        (".i 99999999999\n.o 1", "line 1.*number"),
        (".i 2\n.o 1\n.ilb a a", "line 3.*more than once"),
        (".i 2\n.o 1\n.ob a b", "line 3.*2 labels"),
        (".i 2\n.o 1\n.type esop", "line 3.*type"),
        (".i 2\n.o 1\n.type fr\n1- 1\n-1 0", "target f1.*both"),
        (".mv 3 1 4 2", "line 1.*multi-valued"),
    ],
)
def test_pla_faults(text, message):
    with pytest.raises(ParseError, match=message):
        parse_model(text, "pla")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_published_circuits(corpus, expected_more, monkeypatch):
    monkeypatch.chdir(corpus)
    expected = [
        row for row in expected_more if row["file"].startswith(("blif", "pla")) and "C6288" not in row["file"]
    ]
    analysis = analyze(dict.fromkeys(row["file"] for row in expected))
    assert not analysis.errors
    for row, reference in zip(analysis.rows, expected, strict=True):
        found = {**row, "layers": " ".join(map(str, row["layers"]))}
        for column in ("target", "essential", "depth", "layers", "core"):
            assert str(found[column]) == reference[column], reference
