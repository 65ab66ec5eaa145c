import json
from decimal import Decimal

import pytest
from strategies import chain

from bddcanal import BooleanFunction, count_functions, engine, parse_model, read_model

MODEL = "Zor, Kel | (Kel & Vam)\nKel, a & (b | c ^ d)\nVam, a ^ b\nOff, 0\n"


def test_help_does_not_import_dd(python):
    outcome = python("-X", "importtime", "-m", "bddcanal", "--help")
    imported = [line.rpartition("|")[2].strip() for line in outcome.err.splitlines()]
    assert (outcome.status, "analyze" in outcome.out) == (0, True)
    assert "bddcanal._cli" in imported
    assert not {"dd", "networkx"} & set(imported)


def test_version_names_the_engine(command):
    assert engine() in command("--version").out


def test_analyze_csv(command, write):
    path = write("m.bnet", MODEL)
    assert command("analyze", path, "--format", "csv") == (
        0,
        "model,target,inputs,essential,depth,layers,core,class,fictitious\n"
        f"{path},Zor,2,1,1,1,0,nested,Vam\n"
        f"{path},Kel,4,4,2,1 1,2,partial,\n"
        f"{path},Vam,2,2,0,,2,non-canalizing,\n"
        f"{path},Off,0,0,0,,0,constant,\n",
        "",
    )


def test_analyze_with_everything(command, write):
    arguments = "analyze", write("m.bnet", MODEL), "--path-length", "--measures", "bias,strength", "all"
    row = command(*arguments, "--format", "csv").rows[1]
    assert (row["apl_min"], row["apl_min_proven"], row["bias"], row["symmetry"]) == (
        "2",
        "true",
        "3/8",
        "a | b | c d",
    )
    assert row["activities"] == "a=3/4 b=1/4 c=1/4 d=1/4"
    row = json.loads(command(*arguments, "--format", "json", "--decimal").out)[1]
    assert (row["layers"], row["bias"], row["signs"]["c"]) == ([1, 1], 0.375, "both")
    lines = [line.split() for line in command(*arguments).out.splitlines()]
    assert ["partial", "1", "25.0%"] in lines
    assert ["2", "1", "25.0%", "≈2", "≈2", "1", "of", "1"] in lines


def test_analyze_goes_on_after_faults(command, write, tmp_path):
    write("m.bnet", "x, a b\ny, a\n")
    write("README.md", "Models")
    outcome = command("analyze", tmp_path, tmp_path / "gone", "--format", "csv")
    assert (outcome.status, [row["target"] for row in outcome.rows]) == (1, ["y"])
    for words in ("passed over 1 file", "line 1, column 6, target x", "gone: No such file"):
        assert words in outcome.err


def test_standard_input_and_jobs(python, write):
    text = "".join(f"r{n}, {chain(n, 'right')}\n" for n in range(2, 60))
    outcomes = [
        python("-m", "bddcanal", "analyze", "-", "--format", "csv", "--jobs", n, input=text) for n in (1, 2)
    ]
    assert outcomes[0] == outcomes[1]
    assert [int(row["depth"]) for row in outcomes[0].rows] == list(range(2, 60))
    assert (outcomes[0].status, outcomes[0].err) == (0, "")


def test_names_stay_text(command, write):
    path = write("m.bnet", '"=1+1", a\n"-x", a | a & "@b"\n"[red]y\x1b[0m", a\n')
    rows = command("analyze", path, "--format", "csv", "--measures", "signs").rows
    assert [row["target"] for row in rows[:2]] == ["'=1+1", "'-x"]
    assert rows[1]["fictitious"] == '"@b"'
    assert r"[red]y\x1b[0m" in command("analyze", path).out


def test_rule(command):
    outcome = command("rule", "(b | c) & !a | a & !a & z")
    assert (outcome.status, outcome.err) == (0, "")
    for words in (
        "Layer 1: If a is ON, the output is OFF.",
        "Layer 2: Otherwise, if b is ON or c is ON, the output is ON.",
        "never depends on z",
        "as written: 9/4",
        "minimum:    7/4 (1.75), proven",
        "in order:   a, b, c, z",
        "{b, c}",
    ):
        assert words in outcome.out
    assert "always ON" in command("rule", "a | !a").out
    assert "not proven" in command("rule", "a & b | c & d | e & !a", "--budget", 0).out
    assert json.loads(command("rule", "a | b & c", "--format", "json").out)["strength"] == "5/9"
    assert command("rule", "a b")[:2] == (1, "")


def test_count(command):
    assert "62,024" in command("count", 4).out
    assert [row["count"] for row in command("count", 4, "--layers", 3, "--format", "csv").rows] == [
        *"0000",
        "384",
    ]
    assert Decimal(command("count", 15, "--format", "csv").rows[0]["count"]) == count_functions(15, 0)
    assert [row["count"] for row in json.loads(command("count", 6, "--format", "json").out)[:2]] == [
        "18446743970638125324",
        103048200492,
    ]
    assert len(command("count", 1100).out.splitlines()) > 1100


@pytest.mark.parametrize("format", ["table", "csv"])
@pytest.mark.parametrize(("n", "core"), [(9, "uniform"), (60, "parity"), (60, "majority"), (60, "formula")])
def test_sample_is_read_back(command, tmp_path, n, core, format):
    path = tmp_path / "sample"
    options = (
        "--layer-sizes",
        1,
        3,
        "--essential",
        "--core",
        core,
        "--count",
        3,
        "--seed",
        1,
        "--format",
        format,
    )
    assert command("sample", n, 4, *options, "--output", path) == (0, "", "")
    assert command("sample", n, 4, *options).out == path.read_text()
    rows = command("analyze", path, "--format", "csv").rows
    assert [(row["essential"], row["layers"]) for row in rows] == [(str(n), "1 3")] * 3


def test_compare(command):
    assert "exact" in command("compare", 2).out
    assert [row["minimum_mean"] for row in command("compare", 2, "--format", "csv").rows] == ["1", "1", "3/2"]
    assert "standard error" in command("compare", 6, "--samples", 2).out


def test_fit(command, write, tmp_path):
    path = write("d.csv", "id;y;a;b\nm1;on;1;0\nm2;OFF;0;0\nm3;off;true;true\nm4;0;0;1\n")
    outcome = command("fit", path, "--target", "y", "--ignore", "id", "--output", tmp_path / "y.bnet")
    assert "y = a & !b" in outcome.out
    assert read_model(tmp_path / "y.bnet") == {"y": BooleanFunction("a & !b")}
    rows = command("fit", path, "--target", "y", "--ignore", "id", "--format", "csv").rows
    assert [(row["variable"], row["rows"], row["supported"]) for row in rows] == [
        ("a", "2", "true"),
        ("b", "2", "true"),
    ]
    assert "row 1, column id is 'm1'" in command("fit", path, "--target", "y").err
    assert command("fit", path, "--target", "q").status == 2
    assert "row 2, column b is empty" in command("fit", write("e.csv", "a,b,y\n0,0,0\n1,,1\n")).err
    assert "row 1 (line 2) and row 3 (line 4)" in command("fit", write("c.csv", "a,y\n0,0\n1,1\n0,1\n")).err


def test_fit_a_time_series(command, write):
    path = write("t.csv", "run,a,b c\nA,0,0\nA,0,1\nA,1,1\nB,1,1\nB,1,0\nB,0,0\n")
    outcome = command("fit", path, "--time-series", "--series", "run")
    assert parse_model(outcome.out) == {"a": BooleanFunction('"b c"'), "b c": BooleanFunction("!a")}
    outcome = command("fit", path, "--time-series", "--ignore", "run")
    assert (outcome.status, list(parse_model(outcome.out))) == (1, ["a"])
    assert "target b c: row 3 (line 4) and row 4 (line 5)" in outcome.err


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "analyze",
        "analyze x --measures beauty",
        "analyze x --input-format ginml",
        "analyze x --jobs 0",
        "count -1",
        "count 4 --depth 2 --layer-sizes 1",
        "sample 4 3 --essential",
        "compare 3 --depths 4",
        "compare 3 --plot figure.doc",
        "compare 3 --plot no/such/folder.png",
    ],
)
def test_wrong_calls(command, arguments):
    outcome = command(*arguments.split())
    assert (outcome.status, outcome.out, "error:" in outcome.err) == (2, "", True)


def test_a_failed_write_keeps_the_old_file(command, write, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    path = write("old.bnet", "old")
    monkeypatch.setattr("shutil.copymode", fail)
    assert "No space left" in command("sample", 3, 3, "--output", path).err
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]
