"""Runs that are told apart by files, by several columns, or only by their labels."""

from pathlib import Path

import pandas as pd
import pytest

from bddcanal import fit_model, parse_model

TABLES = Path(__file__).parent / "tables"
FILES = sorted((TABLES / "file-per-run").iterdir())
AUTO = "--tolerance", "auto"

pytestmark = pytest.mark.filterwarnings("ignore:.*undetermined")


@pytest.mark.parametrize("options", [("--time", "time"), ("--time-series", "--ignore", "time")])
def test_each_file_is_a_run(command, options):
    outcome = command("fit", TABLES / "file-per-run" / "*.tsv", *options, *AUTO)
    frames = [pd.read_csv(path, sep="\t") for path in FILES]
    assert " 12 rows" in outcome.out  # four runs of three steps
    assert (
        parse_model(outcome.out) == fit_model(pd.concat(frames), time="time") == fit_model(FILES, time="time")
    )
    assert not outcome.err


def test_files_are_matched_by_their_column_names(command, write):
    first, second = write("1.csv", "a,b,y\n0,0,0\n0,1,0\n"), write("2.tsv", "y\tb\ta\n1\t0\t1\n0\t1\t1\n")
    assert command("fit", first, second).out.startswith("y = a & !b\n")
    assert command("fit", first, second, "--output", second).status == 2


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("a,y\n0,1\n1,1\n", (), "2.csv, line 1: the column 'b' of"),
        ("a,b,y\n1,1,1\n1,,1\n", (), "2.csv, line 3, column 2: row 2, column b is empty"),
        ("a,b,y\n1,1,1\n0,1,1\n", (), "1.csv and row 2 (line 3) of"),
        ("a,b,y\n1,1,1\n", ("--time-series",), "2.csv, line 2: this run has only one row"),
    ],
)
def test_a_fault_is_placed_in_its_file(command, write, text, options, words):
    first = write("1.csv", "a,b,y\n0,0,0\n0,1,0\n")
    assert words in command("fit", first, write("2.csv", text), *options).err


def test_several_columns_name_a_run(command):
    path, series = TABLES / "two-series-columns.csv", ("--series", "condition", "--series", "replicate")
    outcome = command("fit", path, "--time", "hour", *series, *AUTO)
    assert " 48 rows" in outcome.out and not outcome.err  # 16 runs of three steps
    assert parse_model(outcome.out) == fit_model(path, time="hour", series=["condition", "replicate"])


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("runs-dotted.csv", ["--transpose"], "from 'series1.4' to 'series2.1'"),
        ("runs-named-states.csv", [], "from 'end0' to 'start1'"),
    ],
)
def test_joins_get_a_warning(command, name, options, words):
    assert words in command("fit", TABLES / name, "--time-series", *options, *AUTO).err


def labelled(write, corner, labels):
    rows = (f"{label},{i % 2},{i // 2 % 2}\n" for i, label in enumerate(labels))
    return write("d.csv", f"{corner},a,b\n" + "".join(rows))


@pytest.mark.parametrize("corner", ["", "sample", "array"])
@pytest.mark.parametrize(
    "label",
    ["{R}{t}", "{r}{T}", "{r}.{t}", "exp{r}t{t}", "t{t} (mouse {r})", "{R}_{T}", "wt{R}x{t}", "T{t}R{r}"],
)
def test_any_spelling_of_runs_gets_a_warning(command, write, corner, label):
    labels = [label.format(r=r + 1, t=t + 1, R="ABC"[r], T="pqrs"[t]) for r in range(3) for t in range(4)]
    err = command("fit", labelled(write, corner, labels), "--time-series", *AUTO).err
    assert "the series goes on" in err or "does not advance" in err


@pytest.mark.parametrize(
    "labels",
    [
        [f"GSM{4000 + i}" for i in range(12)],
        [f"wt_{i}" for i in range(12)],
        [i / 4 for i in range(12)],
        [f"2024-05-{1 + i // 4:02} {i % 4 * 6:02}:00" for i in range(12)],
    ],
)
def test_the_labels_of_one_run_get_none(command, write, labels):
    assert "goes on" not in command("fit", labelled(write, "", labels), "--time-series", *AUTO).err


def test_a_column_of_runs_is_noticed_beside_the_options(command, write):
    rows = (f"{'wt' if i < 8 else 'ko'},r{i // 4},{i},{i % 2},{i // 2 % 2}\n" for i in range(16))
    path = write("d.csv", "condition,replicate,time,a,b\n" + "".join(rows))
    assert (
        "goes on where replicate changes"
        in command("fit", path, "--time", "time", "--series", "condition").err
    )
