import json
import os
import subprocess
import sys

import pytest

from strategies import chain

MODEL = "Zor, Kel | (Kel & Vam)\nKel, a & (b | c ^ d)\nVam, a ^ b\nOff, 0\n"


def test_analyze_csv(command, write):
    path = write("m.bnet", MODEL)
    assert command("analyze", path, "--format", "csv") == (
        0,
        "model,target,inputs,essential,depth,layers,core,class,fictitious,value\n"
        f"{path},Zor,2,1,1,1,0,nested,Vam,\n"
        f"{path},Kel,4,4,2,1 1,2,partial,,\n"
        f"{path},Vam,2,2,0,,2,non-canalizing,,\n"
        f"{path},Off,0,0,0,,0,constant,,0\n",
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
    assert ["partial", "1", "25.0%", "1", "100.0%"] in lines
    assert ["2", "2.00", "2.00", "1", "of", "1"] in lines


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


def test_released_columns_keep_their_places(command, write):
    out = command(
        "analyze", write("m.bnet", MODEL), "--measures", "all", "--multistate", "--format", "csv"
    ).out
    assert out.split("\n")[0].endswith(
        ",fictitious,bias,sensitivity,normalized_sensitivity,strength,activities,signs,symmetry,"
        "input_redundancy,effective_connectivity,edge_effectiveness,levels,strict_depth"
        ",read_once,unate,value"
    )


def test_measures_do_not_swallow_paths(command, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("bias/a.bnet", "x, a")
    write("b.bnet", "y, a")
    for call, targets in (
        ("--measures bias b.bnet", "y"),
        ("--measures signs,bias bias/a.bnet b.bnet", "xy"),
        ("bias --measures signs bias b.bnet", "xy"),
        ("b.bnet --measures signs bias", "y"),
        ("--measures all bias", "x"),
    ):
        rows = command("analyze", *call.split(), "--format", "csv").rows
        assert [(row["target"], row["bias"]) for row in rows] == [(target, "1/2") for target in targets]
    assert "gone: No such file" in command("analyze", "--measures", "bias", "gone").err
    assert "unknown measure 'bais'" in command("analyze", "--measures", "bais", "b.bnet").err
    assert "required: PATH" in command("analyze", "--measures", "bias", "signs").err


@pytest.mark.parametrize("per", ["rule", "regulator", "model", "inputs"])
def test_every_kind_of_row(command, write, tmp_path, monkeypatch, per):
    call = "analyze", write("m.bnet", MODEL), "--per", per, "--measures", "all", "--path-length"
    for kind in ("csv", "json"):
        assert command(*call, "--output", tmp_path / f"out.{kind}").status == 0
        assert (tmp_path / f"out.{kind}").read_text() == command(*call, "--format", kind).out
    assert len(json.loads((tmp_path / "out.json").read_text())) == len(command(*call, "--format", "csv").rows)
    monkeypatch.setenv("COLUMNS", "60")
    assert 40 < max(map(len, command(*call).out.splitlines())) <= 60


def test_the_model_is_a_heading_and_the_summary_stands_alone(command, write):
    path = write("m.bnet", MODEL)
    whole, summary = command("analyze", path).out, command("analyze", path, "--summary").out
    assert (whole.count("m.bnet"), whole.endswith(summary), "Zor" in summary) == (1, True, False)


@pytest.mark.parametrize("is_linked", [False, True])
def test_no_input_is_overwritten(command, write, link, is_linked):
    model = write("models/m.csv", "targets, factors\nx, a & b\n")
    output = link("link.csv", model) if is_linked else model
    for path in (model, model.parent):
        outcome = command("analyze", path, "--output", output)
        assert (outcome.status > 0, "input" in outcome.err) == (True, True)
    assert model.read_text() == "targets, factors\nx, a & b\n"


@pytest.mark.parametrize("name", ["out.csv", "out.json", "out.xlsx"])
def test_results_among_the_models_can_be_written_again(command, write, tmp_path, name):
    write("m.bnet", MODEL)
    first, second = (command("analyze", tmp_path, "--output", tmp_path / name) for _ in range(2))
    assert (second.status, second.out) == (0, first.out)


def test_a_run_without_rules_keeps_earlier_results(command, write, tmp_path):
    path = write("out.csv", "earlier")
    assert (command("analyze", tmp_path / "gone", "--output", path).status, path.read_text()) == (
        1,
        "earlier",
    )


def test_one_output_does_not_cost_the_other(command, write, tmp_path, monkeypatch):
    monkeypatch.setattr("bddcanal._cli.analyze._write_output", lambda *_: os.stat(tmp_path / "no/place"))
    outcome = command("analyze", write("m.bnet", MODEL), "--output", "out.csv", "--plot", tmp_path / "p.svg")
    assert (outcome.status, "place" in outcome.err, (tmp_path / "p.svg").exists()) == (1, True, True)


def test_a_closed_pipe_costs_no_file(write, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    call = [sys.executable, "-m", "bddcanal", "analyze", write("m.bnet", MODEL + "bad, a b\n")]
    files = tmp_path / "out.csv", tmp_path / "p.svg"
    done = subprocess.run(
        [*call, "--output", files[0], "--plot", files[1]], stdout=writer, stderr=writer, timeout=120
    )
    os.close(writer)
    assert (done.returncode, [file.exists() for file in files]) == (1, [True, True])


def test_an_error_is_said_once(command, write):
    assert command("analyze", write("m.bnet", "x, a b\ny, a")).err.count("target x") == 1


@pytest.mark.parametrize("options", [(), ("--measures", "all"), ("--multistate", "--measures", "unate")])
def test_the_best_order_follows_the_measures(command, write, options):
    path = write("m.bnet", "y, a & b | c & !b\n")
    (row,) = command("analyze", path, "--path-length", *options, "--format", "csv").rows
    assert list(row.items())[-2] == ("apl_min_order", "b a c")
