"""The option --fix of analyze, network and rule."""

import json
from pathlib import Path

import networkx
import openpyxl
import pytest

from bddcanal import __version__

SAMPLES = Path(__file__).parent.parent / "formats" / "samples"
MODEL = "Zor, Kel & Vam\nTor, Zor & Nim | Vam & Lux\nLux, !Tor\n"


@pytest.mark.parametrize("call", [("analyze",), ("network",), ("rule", "Tor", "--model")])
def test_each_command_says_what_has_changed(command, write, call):
    path = write("m.bnet", MODEL)
    outcome = command(*call, path, "--fix", "Kel=0")
    assert outcome.status == 0
    assert outcome.err.splitlines()[:2] == [
        f"bddcanal: note: {path}: with Kel=0, 1 other node became constant: Zor=0",
        f"bddcanal: note: {path}: 4 regulations fell away: Kel -> Zor, Vam -> Zor, Zor -> Tor, Nim -> Tor",
    ]


def test_the_results_are_those_of_the_reduced_model(command, write):
    path, reduced = write("m.bnet", MODEL), write("r.bnet", "Zor, 0\nTor, Lux\nLux, !Tor\nKel, 0\nVam, 1\n")
    fix, csv = ("--fix", "Kel=off", "--fix", "Vam=1"), ("--format", "csv")
    ours, theirs = command("analyze", path, *fix, *csv).rows, command("analyze", reduced, *csv).rows
    fixed = {"fixed": "Kel=0 Vam=1"}
    assert [row | {"model": ""} for row in ours] == [row | {"model": ""} | fixed for row in theirs]
    (row,) = command("rule", "Lux", *csv).rows
    assert command("rule", "--model", path, "Tor", *fix, *csv).rows == [row | fixed]
    assert "always ON" in command("rule", "--model", path, "Vam", *fix).out
    network = json.loads(command("network", path, *fix, "--format", "json").out)
    assert (network["nodes"], network["edges"], network["classes"]["constant"]) == (6, 2, 3)


def test_the_models_own_constants_are_not_put_down_to_the_knockout(command, write):
    err = command("analyze", write("m.bnet", "a, 1\nb, a & k\n"), "--fix", "k=1").err
    assert "with k=1 and the model's own constants (a=1), 1 other node became constant: b=1" in err


def test_in_a_folder_one_note_names_the_models_that_lack_the_node(command, write, tmp_path):
    write("a.bnet", "x, y\n"), write("b.bnet", MODEL), write("c.bnet", "x, !y & z\n")
    write("d.aag", (SAMPLES / "counter.aag").read_text())
    call = "analyze", tmp_path, "--fix", "Kel=0", "--format", "csv"
    outcome = command(*call)
    (note,) = [line for line in outcome.err.splitlines() if "is not fixed" in line]
    assert outcome.status == 0
    assert [name in note for name in ("a.bnet", "b.bnet", "c.bnet")] == [True, False, True]
    assert [row["target"] for row in outcome.rows if row["class"] == "constant"] == ["Zor", "Kel"]
    assert {Path(row["model"]).name for row in outcome.rows if row["fixed"]} == {"b.bnet"}
    assert command(*call, "--jobs", 2) == outcome


def test_a_level_that_one_model_lacks_costs_only_that_model(command, write, tmp_path):
    write("a.bnet", MODEL), write("b.sbml", (SAMPLES / "multivalued.sbml").read_text())
    outcome = command("analyze", tmp_path, "--multistate", "--fix", "Kel=2", "--format", "csv")
    assert (outcome.status, {Path(row["model"]).name for row in outcome.rows}) == (1, {"b.sbml"})
    assert "a.bnet: the value of 'Kel' must be 0 or 1, not 2" in outcome.err


def test_levels_are_shown_as_they_are_or_explained(command):
    call = "rule", "--model", SAMPLES / "multivalued.sbml", "Zor", "--multistate", "--fix"
    assert "always 2" in command(*call, "Zor=2").out
    assert "only the outputs 1 and 2" in command(*call, "Kel=2").err


def test_a_faulty_rule_is_still_reported(command, write):
    outcome = command("analyze", write("m.bnet", "targets, factors\na, k &\nb, a | k\n"), "--fix", "k=0")
    assert outcome.status == 1
    assert "line 2" in outcome.err and "more may be constant: a" in outcome.err


@pytest.mark.parametrize("call", [("analyze",), ("network",), ("rule", "Tor", "--model")])
@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (["kel=0"], "did you mean Kel"),
        (["Kel"], "expected NAME=0 or NAME=1"),
        (["Kel=maybe"], "takes NAME=0 or NAME=1"),
        (["Kel=2"], "needs --multistate"),
        (["Kel=0", "Kel=1"], "two values"),
        (["Kel=0,vam=1"], "did you mean Vam"),
        (["Kel=maybe,Vam=1"], "takes NAME=0 or NAME=1"),
        (["Kel=0,Kel=1"], "two values"),
    ],
)
def test_a_wrong_setting_gives_no_results(command, write, call, settings, words):
    outcome = command(
        *call, write("m.bnet", MODEL), "--format", "csv", *(f"--fix={each}" for each in settings)
    )
    assert (outcome.status, outcome.out, words in outcome.err) == (2, "", True)


def test_a_bare_rule_has_no_nodes(command):
    assert "--fix goes with --model" in command("rule", "a & b", "--fix", "a=0").err


SIGNAL = "Sig, Sig\nRec, Sig\nStop, !Rec\nGo, Rec\nOut, Go ^ p ^ q\n"


@pytest.mark.parametrize("bit", [0, 1])
def test_every_saved_result_has_the_setting_and_the_values(command, write, tmp_path, bit):
    path, setting = write("m.bnet", SIGNAL), f"Sig={bit}"
    values = {"Sig": bit, "Rec": bit, "Stop": 1 - bit, "Go": bit}

    def saved(subcommand, option, name):
        assert command(subcommand, path, "--fix", setting, option, tmp_path / name).status == 0
        return tmp_path / name

    rows = json.loads(saved("analyze", "--output", "r.json").read_text())
    assert {row["target"]: row["value"] for row in rows} == values | {"Out": None}
    assert {(*list(row)[-2:], row["fixed"]) for row in rows} == {("value", "fixed", setting)}
    for per in ("rule", "regulator", "model", "inputs"):
        table = command("analyze", path, "--fix", setting, "--per", per, "--format", "csv").rows
        assert {list(row.items())[-1] for row in table} == {("fixed", setting)}

    book = openpyxl.load_workbook(saved("analyze", "--output", "r.xlsx"))
    assert {row[1]: row[-2] for row in list(book["rule"].values)[1:]} == values | {"Out": None}
    assert {list(sheet.values)[-1][-1] for sheet in book.worksheets[:-1]} == {setting}

    nodes = networkx.read_graphml(saved("network", "--draw", "w.graphml")).nodes
    assert {name: cells["value"] for name, cells in nodes.items() if "value" in cells} == values
    assert [name for name in nodes if nodes[name]["is_fixed"]] == ["Sig"]
    assert nodes["p"]["fixed"] == setting

    drawing, words = saved("network", "--draw", "w.dot").read_text("utf-8"), ("OFF", "ON")
    for label in (f"Sig\\nfixed {words[bit]}", f"Rec\\n{words[bit]}", f"Stop\\n{words[1 - bit]}"):
        assert f'label="{label}"' in drawing
    assert f"fixed: {setting}" in drawing

    network = json.loads(command("network", path, "--fix", setting, "--format", "json").out)
    assert (network["constants"], network["fixed"]) == (values, setting)
    assert command("network", path, "--fix", setting, "--format", "csv").rows[0]["fixed"] == setting


@pytest.mark.parametrize("subcommand", ["analyze", "network"])
def test_a_chart_says_what_was_fixed(command, write, tmp_path, subcommand):
    command(subcommand, write("m.bnet", SIGNAL), "--fix", "Sig=0", "--plot", tmp_path / "c.svg")
    assert ">Fixed: Sig=0<" in (tmp_path / "c.svg").read_text("utf-8")


def test_the_value_of_a_constant_needs_no_fix(command, write):
    rows = command("analyze", write("m.bnet", "a, 0\nb, 1\nc, x | !x\nd, x\n"), "--format", "csv").rows
    assert [list(row.items())[-1] for row in rows] == [("value", cell) for cell in ("0", "1", "1", "")]
    call = "analyze", SAMPLES / "multivalued.sbml", "--multistate", "--format", "csv", "--fix"
    for level in "012":
        assert [row["value"] for row in command(*call, f"Kel={level}").rows if row["target"] == "Kel"] == [
            level
        ]


@pytest.mark.parametrize(
    ("setting", "fixed"),
    [("A=1, B=0", "A=1 B=0"), ("P(4,5)=0,B=on", '"P(4,5)"=0 B=1'), ("B=1,A=0", '"B=1,A"=0')],
)
def test_commas_separate_settings_unless_they_are_in_a_name(command, write, setting, fixed):
    path = write("m.bnet", 'targets, factors\ny, A & B | "P(4,5)" & "B=1,A"\n')
    assert command("analyze", path, "--fix", setting, "--format", "csv").rows[0]["fixed"] == fixed
    assert (
        command("rule", "--model", path, "y", "--fix", setting, "--format", "csv").rows[0]["fixed"] == fixed
    )


def test_a_rule_past_the_limits_costs_only_its_own_row(command, write):
    wide = " | ".join(f"x{i} & y{i}" for i in range(3000))
    path = write("m.bnet", f"targets, factors\nb, k & c\nw, k & ({wide})\n")
    outcome = command("analyze", path, "--fix", "k=1", "--max-variables", 100, "--format", "csv")
    assert [row["target"] for row in outcome.rows] == ["b", "k"]
    assert "more may be constant: w" in outcome.err
    note = command("analyze", path, "--fix", "k=0").err.splitlines()[1]
    assert note.endswith("6,003 regulations fell away: k -> b, c -> b, 6,001 regulators -> w")


def test_null_models_are_not_taken_for_the_mutant(command, write, tmp_path):
    call = "network", write("m.bnet", MODEL), "--fix", "Kel=0", "--count", 1, "--output"
    first = command(*call, tmp_path / "ko.bnet").err.splitlines()[0]
    assert "warning" in first and "null models" in first and "bddcanal knockout" in first
    assert "# fixed: Kel=0" in (tmp_path / "ko.bnet" / "null-1.bnet").read_text()
    assert "bddcanal knockout" not in command(*call, tmp_path / "nulls").err


def test_the_last_sheet_explains_every_column(command, write, tmp_path):
    options = "--measures", "all", "--path-length", "--multistate", "--fix", "Kel=0"
    command("analyze", write("m.bnet", MODEL), *options, "--output", tmp_path / "r.xlsx")
    *sheets, about = openpyxl.load_workbook(tmp_path / "r.xlsx").worksheets
    _, version, call, *meanings = about.values
    assert (
        __version__ in version[2] and call[2].startswith("bddcanal analyze ") and "--measures all" in call[2]
    )
    assert [row[:2] for row in meanings] == [
        (each.title, name) for each in sheets for name in next(each.values)
    ]
    assert all(row[2] for row in meanings)
    assert 'does not mean "or"' in {row[1]: row[2] for row in meanings}["symmetry"]
