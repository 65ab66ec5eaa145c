"""The option --fix of analyze, network and rule."""

import json
from pathlib import Path

import pytest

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
    assert [row | {"model": ""} for row in ours] == [row | {"model": ""} for row in theirs]
    assert command("rule", "--model", path, "Tor", *fix, *csv).out == command("rule", "Lux", *csv).out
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
        (["Kel=0,Vam=1"], "no node 'Kel=0,Vam'"),
    ],
)
def test_a_wrong_setting_gives_no_results(command, write, call, settings, words):
    outcome = command(
        *call, write("m.bnet", MODEL), "--format", "csv", *(f"--fix={each}" for each in settings)
    )
    assert (outcome.status, outcome.out, words in outcome.err) == (2, "", True)


def test_a_bare_rule_has_no_nodes(command):
    assert "--fix goes with --model" in command("rule", "a & b", "--fix", "a=0").err
