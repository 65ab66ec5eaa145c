import csv
import gzip
from pathlib import Path

import pytest

from bddcanal import BooleanFunction, Model, ParseError, analyze, parse_model, read_model

SAMPLES = Path(__file__).parent / "samples"


def bench(gates):
    return parse_model(f"INPUT(a)\ninput( b )\nINPUT(7)\nOUTPUT(z)\n{gates}")["z"]


@pytest.mark.parametrize(
    ("gates", "rule"),
    [
        ("z = nand(a, b, 7)", '!(a & b & "7")'),
        ("z = XNOR(a, b, 7)  # any width", '!(a ^ b ^ "7")'),
        ("z = NOR(y, b)\ny = NOT(x)\nx = BUFF(a)", "a & !b"),
        ("z = LUT 0x2 ( a, b )", "a & !b"),
        ("z = LUT 0xd8 (a, b, 7)", 'a & b | !a & "7"'),
        ("one = vdd\nz = OR(gnd, y)\ny = AND(one, a)", "a"),
        ("z = DFF(y)\ny = XOR(z, a)", "z ^ a"),
        ("z = MUX(a, b, 7)", 'a & b | !a & "7"'),  # what ABC makes of it
        ("z = DFF0(a)", "a"),
        ("z = dff1(y)\ny = AND(a, z)", "a & z"),
        ("z = DFFRSE( a, gnd, gnd, gnd, gnd )", "a"),
    ],
)
def test_gates(gates, rule):
    assert bench(gates) == BooleanFunction(rule)


@pytest.mark.parametrize(
    ("gates", "cause"),
    [
        ("z = MAYBE(a)", "line 5: MAYBE is no gate"),
        ("z = NOT(a, b)", "line 5: NOT takes one input"),
        ("z = MUX(a, b)", "MUX takes three inputs, not 2"),
        ("z = DFF1(a, b)", "DFF1 takes one input"),
        ("z = AND()", "no inputs"),
        ("z = AND(a b)", "comma"),
        ("z = AND(a, c)", "line 5, target z: nothing drives the signal c"),
        ("z = AND(a, y)\ny = NOT(z)", "cycle"),
        ("z = NOT(a)\nz = NOT(b)", "driven twice"),
        ("z = LUT 0x1ff (a, b)", "more than the 2\\^2 rows"),
        ("z = AND(a, b", "line 5: expected"),
    ],
)
def test_faults_of_a_bench(gates, cause):
    with pytest.raises(ParseError, match=cause):
        bench(gates)


@pytest.mark.parametrize("name", ["counter.aag", "counter.aig"])
def test_aiger_under_any_name(name, write):
    data = (SAMPLES / name).read_bytes()
    for path in (SAMPLES / name, write("model.txt", data), write(f"{name}.gz", gzip.compress(data))):
        model = read_model(path)
        assert model == Model({"carry": "bit & tick", "bit": "!reset & (bit ^ tick)"})
        assert model.inputs == ("tick", "reset")


def test_aiger_without_symbols_and_with_bad_states():
    model = parse_model("aag 3 1 1 3 1 1 1\n2\n4 7 1\n0\n1\n3\n6\n5\n6 2 5\nc\ni0 a remark\n")
    rules = {"o0": "0", "o1": "1", "o2": "!i0", "b0": "i0 & !l0", "c0": "!l0", "l0": "!i0 | l0"}
    assert model == Model(rules)


def test_a_difference_of_several_bytes(write):
    path = write("m.aig", b"aig 101 100 0 1 1\n202\n" + bytes([2, 0xC5, 1]) + "i0 α\n".encode())
    assert read_model(path)["o0"] == BooleanFunction("i99 & !α")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"aag 1 1 0 1 0 0 0 1 0\n2\n2\n1\n2\n", "justice"),
        (b"aag 999999999999 999999999999 0 1 0\n2\n", "ends before the last input"),
        (b"aig 999999999999 999999999999 0 1 0\n2\n", "claims"),
        (b"aig 999999999999 1 0 1 999999999998\n2\n\x02\x00", "ends within gate 2"),
        (b"aig 2 1 0 1 1\n4\n\x09\x00", "earlier signals"),
        (b"aag 1 1 0 1 0\n2\n8\n", "line 3: the literal 8"),
        (b"aag 2 1 0 1 0\n2\n4\n", "nothing drives"),
        (b"aag 2 1 0 1 1\n2\n4\n4 4 2\n", "cycle"),
        (b"aag 2 1 0 1 1\n2\n4\n4 2 2\n4 3 3\n", "line 5: expected a name"),
    ],
)
def test_faults_of_aiger(data, cause, write):
    with pytest.raises(ParseError, match=cause):
        read_model(write("m.aig", data))


@pytest.mark.parametrize(
    "file", ["bench/c3540.bench", "bench/s713.bench", "aiger/sin.aig", "aiger/router.aig"]
)
def test_published_circuits(corpus, file):
    with (corpus / "expected-wide.tsv").open(encoding="utf-8") as stream:
        expected = [row for row in csv.DictReader(stream, delimiter="\t") if row["file"] == file]
    found = {row["target"]: row for row in analyze(corpus / file).rows}
    assert len(found) == len(expected)
    for reference in expected:
        row = found[reference["target"]]
        assert " ".join(map(str, row["layers"])) == reference["layers"]
        assert reference["essential"] in ("", str(row["essential"]))


def test_a_circuit_of_too_many_gates_is_refused_by_its_header(write, command):
    gates = 4_000_001
    path = write("huge.aig", f"aig {gates + 2} 2 0 1 {gates}\n6\n".encode() + b"\x02\x02" * gates)
    outcome = command("analyze", path)
    assert (outcome.status, outcome.out) == (1, "")
    assert "huge.aig: the circuit has 4,000,001 gates, more than the limit of 4,000,000" in outcome.err


def test_thousands_of_gates_as_text_with_odd_lines_among_them():
    """Plain lines are read many at a time, and the others one by one. A fault still gets its line."""
    lines = [f"{6 + 2 * i} {4 + 2 * i} {2 + i % 2 * 2}" for i in range(2500)]
    lines[1200] = f"\n  {lines[1200].replace(' ', '  ')}"
    head = "aag 2502 2 0 1 2500\n2\n4\n5004\n"
    assert str(parse_model(head + "\n".join(lines))["o0"]) == "i0 & i1"
    lines[2000] = "4006 2 9999"
    with pytest.raises(ParseError, match="line 2006: the literal 9999"):
        parse_model(head + "\n".join(lines) + "\n")


TWO_LATCHES = "aag 3 1 2 1 0\n2\n4 2\n6 5\n4\ni0 a\n"


@pytest.mark.parametrize(
    ("text", "rules", "words"),
    [
        (TWO_LATCHES + "l0 o r w\nl1 s\no0 o\n", {"o": "a", "s": "!o"}, "'o r w' is taken to have several"),
        (TWO_LATCHES + "l0 q\nl1 s\no0 y\nl0 y\n", {"y": "q", "q": "a", "s": "!q"}, "l0 has a second name"),
        (TWO_LATCHES + "l0 q\nl1 q\no0 q\n", {"q": "a", "q_l1": "!q"}, "the later is called q_l1"),
        (TWO_LATCHES + "l0 q\nl1 s\no0 s\n", {"s_o0": "q", "q": "a", "s": "!q"}, "called s_o0"),
        ("aag 2 2 0 1 0\n2\n4\n4\ni0 a\ni1 a\n", {"o0": "a_i1"}, "two signals have the name a"),
        (
            "aag 1 1 0 3 0\n2\n2\n3\n0\no0 y\no1 y\no2 y_o1\n",
            {"y": "i0", "y_o1_o1": "!i0", "y_o1": "0"},
            "two signals have the name y",
        ),
    ],
)
def test_each_signal_of_an_aiger_file_gets_one_name_of_its_own(text, rules, words):
    with pytest.warns(UserWarning, match=words):
        assert dict(parse_model(text)) == dict(Model(rules))


@pytest.mark.filterwarnings("error")
def test_words_that_latches_share_are_no_aliases():
    assert {"bit 0", "bit 1"} <= set(parse_model(TWO_LATCHES + "l0 bit 0\nl1 bit 1\n"))
