"""What the shells and the files of Windows need. The wildcards work on every system."""

import os
import stat
import sys

import pytest

from bddcanal._cli import analyze
from skips import NOT_WINDOWS

on_windows = pytest.mark.skipif(sys.platform != "win32", reason=NOT_WINDOWS)


@pytest.fixture(autouse=True)
def models(write, tmp_path, monkeypatch):
    for name, target in (("b.bnet", "B"), ("a.bnet", "A"), ("c.txt", "C"), ("old [1]/d.bnet", "D")):
        write(name, f"{target}, x & y\n")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("words", "targets"),
    [
        (["*.bnet"], "AB"),
        (["?.txt", "a.*"], "CA"),
        (["old [1]/*.bnet"], "D"),
        (["**/*.bnet"], "ABD"),
        (["--measures", "bias", "*.bnet", "*.txt"], "ABC"),
    ],
)
def test_wildcards_are_expanded(command, words, targets):
    outcome = command("analyze", *words, "--format", "csv")
    assert (outcome.status, "".join(row["target"] for row in outcome.rows)) == (0, targets)


def test_a_pattern_without_a_match_is_an_error_and_the_rest_is_done(command):
    outcome = command("analyze", "*.sbml", "a.bnet", "--format", "csv")
    assert (outcome.status, len(outcome.rows)) == (1, 1)
    assert "*.sbml: no file matches this pattern" in outcome.err


def test_a_file_that_a_pattern_matches_is_not_overwritten(command, write):
    write("table.csv", "a,y\n0,1\n1,0\n")
    assert "would overwrite the input" in command("analyze", "*.csv", "--output", "table.csv").err


def test_an_argument_for_one_file_takes_a_pattern_with_one_match(command, write):
    call = "rule", "--model"
    write("table.csv", "a,y\n0,1\n1,0\n")
    assert command(*call, "*.csv").out == command(*call, "table.csv").out != ""
    outcome = command(*call, "*.bnet")
    assert (outcome.status, "matches 2 files: a.bnet, b.bnet" in outcome.err) == (2, True)


def test_a_rule_is_no_pattern(command):
    (row,) = command("rule", "--polynomial", "a*t", "--format", "csv").rows  # which would match a.bnet
    assert row["depth"] == "2"


@on_windows
@pytest.mark.parametrize("words", [["'a"], ["'a", "AND", "b'"]])
def test_single_quotes_are_explained(command, words):
    assert "cmd.exe does not know single quotes" in command("rule", *words).err


@on_windows
def test_advice_is_quoted_for_cmd(command):
    assert 'bddcanal analyze "old [1]"' in command("rule", "old [1]").err


@on_windows
def test_an_open_or_read_only_output_is_refused_before_the_work(command, write):
    output = write("results.csv", "earlier")
    with output.open():
        held = command("analyze", "a.bnet", "--output", output)
    output.chmod(stat.S_IREAD)
    read_only = command("analyze", "a.bnet", "--output", output)
    for outcome in (held, read_only):
        assert (outcome.status, outcome.out, "open in another program" in outcome.err) == (2, "", True)
    assert output.read_text() == "earlier"


@on_windows
def test_an_output_that_is_opened_during_the_work_loses_nothing(command, write, tmp_path, monkeypatch):
    output, taken = write("results.csv", "earlier"), write("results-2.csv", "other")
    expected, held = command("analyze", "a.bnet", "--format", "csv").out, []
    monkeypatch.setattr(analyze, "show", lambda _: held.append(os.open(output, os.O_RDONLY)))
    outcome = command("analyze", "a.bnet", "--output", output)
    os.close(*held)
    assert (outcome.status, "the results are in results-3.csv" in outcome.err) == (1, True)
    assert (output.read_text(), taken.read_text()) == ("earlier", "other")
    assert (tmp_path / "results-3.csv").read_text() == expected
    assert not list(tmp_path.glob("*.partial"))


@on_windows
def test_more_jobs_than_windows_allows(command):
    outcome = command("analyze", "a.bnet", "--jobs", 64, "--format", "csv")
    assert (outcome.status, len(outcome.rows), "at most 61 jobs" in outcome.err) == (0, 1, True)
