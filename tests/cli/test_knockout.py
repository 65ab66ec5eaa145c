"""bddcanal knockout"""

import json
from pathlib import Path

import pytest

from bddcanal import read_model
from bddcanal._reports.figures.screen import screen_figure
from bddcanal._screen import Effect

SAMPLES = Path(__file__).parent.parent / "formats" / "samples"
MODEL = "Sig, Sig\nRec, Sig\nStop, !Rec\nGo, Rec & Food\n"


def triples(outcome):
    assert outcome.out.startswith("fixed,node,value\n")
    return [" ".join(row.values()) for row in outcome.rows]


def test_the_rows_are_those_of_the_screen(command, write, tmp_path):
    path = write("m.bnet", MODEL)
    expected = [
        {"fixed": f"{name}={level}", "node": node, "value": value}
        for (name, level), found in read_model(path).screen().items()
        for node, value in found.items()
    ]
    assert json.loads(command("knockout", path, "--format", "json").out) == expected
    assert command("knockout", path, "--output", tmp_path / "s.csv").out == ""
    assert (tmp_path / "s.csv").read_text() == command("knockout", path, "--format", "csv").out


def test_the_report_ranks_the_perturbations(command, write):
    out = command("knockout", write("m.bnet", MODEL)).out
    assert "5 of the 10 perturbations" in out
    ranks = [line.split()[:2] for line in out.splitlines() if "=" in line]
    assert ranks == [["Sig=0", "3"], ["Sig=1", "2"], ["Rec=0", "2"], ["Rec=1", "1"], ["Food=0", "1"]]


def test_a_long_report_keeps_to_a_screen(command, write, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = command(
        "knockout", write("m.bnet", "".join(f"n{i + 1}, n{i}\n" for i in range(300)))
    ).out.splitlines()
    assert len(lines) < 55 and max(map(len, lines)) <= 80
    assert any(line.startswith("n0=0 ") and " 300 " in line and line.endswith(" more") for line in lines)


def test_one_mutant_is_shown_and_saved(command, write, tmp_path):
    path, saved = write("m.bnet", MODEL), tmp_path / "ko.bnet"
    call = "knockout", path, "--fix", "Sig=1,Food=0"
    assert triples(command(*call, "--format", "csv")) == [
        f"Sig=1 Food=0 {each}" for each in ("Rec 1", "Stop 0", "Go 0")
    ]
    outcome = command(*call, "--output", saved)
    assert outcome.status == 0 and "OFF: Stop, Go" in outcome.out and "ON: Rec" in outcome.out
    assert read_model(saved) == read_model(path).fix({"Sig": 1, "Food": 0})
    assert "# fixed: Sig=1 Food=0" in saved.read_text()


def test_the_screen_of_a_mutant_finds_a_rescue(command, write):
    path = write("m.bnet", MODEL)
    screen = triples(command("knockout", path, "--fix", "Sig=0", "--screen", "--format", "csv"))
    assert screen == ["Sig=0 Rec=1 Stop 0"]
    assert screen[0] in triples(command("knockout", path, "--fix", "Sig=0,Rec=1", "--format", "csv"))


def test_multivalued_rules_are_screened_or_skipped(command):
    path = SAMPLES / "multivalued.sbml"
    outcome = command("knockout", path)
    assert outcome.status == 1 and "skipped" in outcome.err and "more may be constant" in outcome.err
    outcome = command("knockout", path, "--multistate", "--format", "csv")
    assert outcome.status == 0
    assert len(outcome.rows) == sum(map(len, read_model(path, multistate=True).screen().values())) > 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--output", "ko.bnet"], "choose it with --fix"),
        (["--fix", "sig=0"], "did you mean Sig"),
        (["--fix", "Sig=2", "--multistate"], "must be 0 or 1"),
        (["--fix", "Sig=0", "--output", "m.bnet"], "would overwrite the input"),
        (["--output", "s.csv", "--format", "json"], "its name decides"),
    ],
)
def test_wrong_calls(command, write, tmp_path, monkeypatch, options, words):
    monkeypatch.chdir(tmp_path)
    outcome = command("knockout", write("m.bnet", MODEL), *options)
    assert (outcome.status, outcome.out, words in outcome.err) == (2, "", True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("m.bnet", MODEL)]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ('"$a$", b\n', [], ["$a$", "b=0", "OFF", "ON"]),
        (MODEL, ["--fix", "Food=1", "--screen"], ["Fixed: Food=1", "Sig=1"]),
        ("y, a ^ b\n", [], ["No other node becomes constant"]),
    ],
)
def test_the_plot_names_what_it_shows(command, write, tmp_path, text, options, words):
    assert command("knockout", write("m.bnet", text), *options, "--plot", tmp_path / "s.svg").status == 0
    assert all(f">{word}" in (tmp_path / "s.svg").read_text("utf-8") for word in words)


def test_each_cell_of_the_plot_has_the_colour_of_its_value():
    figure = screen_figure([Effect({"a": 0}, {"y": 1}), Effect({"b": 1}, {"x": 1, "y": 0})], {})
    (axes,), (key,) = figure.axes, figure.legends
    meaning = {
        tuple(round(part, 3) for part in patch.get_facecolor()[:3]): text.get_text()
        for patch, text in zip(key.get_patches(), key.get_texts(), strict=True)
    }
    cells = {
        (row.get_text()[:3], column.get_text()): meaning[tuple(round(float(part), 3) for part in colour)]
        for row, colours in zip(axes.get_yticklabels(), axes.collections[0].get_array(), strict=True)
        for column, colour in zip(axes.get_xticklabels(), colours, strict=True)
    }
    assert cells == {
        ("b=1", "x"): "ON",
        ("b=1", "y"): "OFF",
        ("a=0", "x"): "not decided by it",
        ("a=0", "y"): "ON",
    }


def test_a_large_plot_has_the_whole_above_its_strongest_part():
    effects = [Effect({f"n{i}": 0}, {f"n{j}": 0 for j in range(i)}) for i in range(500)]
    whole, part = screen_figure(effects, {}).axes
    assert whole.images[0].get_array().shape[:2] == (499, 499)
    assert part.get_yticklabels()[0].get_text() == "n499=0  (499)"
    strips = screen_figure(effects[-1:], {}).axes
    assert [label.get_text() for each in strips for label in each.get_xticklabels()] == [*effects[-1].decided]
