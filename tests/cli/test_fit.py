import json
import random

import pytest

from bddcanal import BooleanFunction, parse_model, read_model

CASES = {
    "all-zero": "A,B,Y\n0,0,0\n0,1,0\n1,0,0\n",
    "genes-in-rows": "gene,t0,t1,t2,t3\nA,0,1,1,0\nB,0,0,1,1\n",
    "hash-name": "A,shRNA #1,shRNA #2,Y\n0,0,0,0\n0,1,0,1\n1,0,1,1\n",
    "hash-rows": "Sample,A,B,Y\nWT,0,0,0\nKO,1,1,1\n#1,0,1,1\n#2,1,0,1\n",
    "missing": "A,B,Y\n0,0,0\n0,NA,0\n1,0,0\n1,1,1\n",
    "replicates": "A,B,Y\n0,0,0\n0,1,0\n1,0,0\n1,1,1\n1,1,1\n1,1,1\n1,1,0\n",
    "runs-merged-cells": "run,time,A,B\nWT,0,0,0\n,1,1,0\nKO,0,1,1\n,1,0,1\n",
    "sample-column": "Sample,A,B,Y\ns1,0,0,0\ns2,0,1,0\ns3,1,0,0\ns4,1,1,1\n",
    "two-runs": "time,A,B\n0,0,0\n1,1,0\n0,1,1\n1,0,1\n",
    "units-row": "Toxin,Oxygen,Growth\n10 uM,21%,OD600\n0,0,0\n0,1,1\n1,0,0\n1,1,0\n",
    "unsorted-time": "time,A,B\n0,0,0\n20,1,1\n10,1,0\n30,0,1\n",
    "yes-no": "A,B,Y\nno,no,no\nno,yes,no\nyes,no,no\nyes,yes,yes\n",
}


@pytest.fixture
def data(write):
    return lambda case: write(f"{case}.csv", CASES[case])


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
    assert "column id is not binary" in command("fit", path, "--target", "y").err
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


def rules(outcome):
    assert outcome.status == 0, outcome.err
    return {row["target"]: BooleanFunction(row["supported_rule"]) for row in outcome.rows}


@pytest.mark.parametrize(
    ("case", "options", "expected", "note"),
    [
        ("hash-rows", "", "Y = A OR B", "column Sample"),
        ("units-row", "", "Growth = NOT Toxin AND Oxygen", "units"),
        ("sample-column", "--target y", "Y = A AND B", "column Sample"),
        ("yes-no", "", "Y = A AND B", ""),
        ("all-zero", "", "Y = 0", ""),
        ("missing", "--skip-missing", "Y = B", "3 of 4 rows"),
        ("replicates", "--tolerance 25%", "Y = A AND B", ""),
        ("two-runs", "--time TIME", "A = NOT A\nB = A", ""),
        ("two-runs", "--time-series --ignore time", "A = NOT B\nB = A", "time does not advance"),
        ("runs-merged-cells", "--time-series --series run --ignore time", "A = NOT A\nB = A", ""),
        ("genes-in-rows", "--transpose --time gene", "A = NOT B\nB = A", ""),
    ],
)
def test_tables_from_a_laboratory(command, data, case, options, expected, note):
    outcome = command("fit", data(case), *options.split(), "--format", "csv")
    assert rules(outcome) == dict(parse_model(expected, "text"))
    assert note in outcome.err and bool(note) == bool(outcome.err)


@pytest.mark.parametrize(
    ("case", "options", "words"),
    [
        ("genes-in-rows", "", "--transpose"),
        ("genes-in-rows", "--target A", "--transpose"),
        ("replicates", "", "--tolerance"),
        ("missing", "", "--skip-missing"),
        ("unsorted-time", "--time time", "line 4, column 1: row 3, column time is '10', which is not later"),
        ("yes-no", "--tolerance 0.5", "below 0.5"),
        ("yes-no", "--sheet one", "goes with a workbook"),
    ],
)
def test_refusals(command, data, case, options, words):
    outcome = command("fit", data(case), *options.split())
    assert outcome.status > 0 and not outcome.out and words in outcome.err


@pytest.mark.parametrize(
    ("name", "cells", "words"),
    [
        ("C", "0 1 o 1", "row 3, column C is 'o'"),
        ("C", "0 1 2 2", "row 3, column C is '2'"),
        ("C", "0 - 1 1", "row 2, column C is '-', a missing value"),
        ("Run", "0 1 1 l", "row 4, column Run is 'l'"),
        ("Fate", "dead dead dead alive", "fit Y with --target"),
        ("OD", "0.1 0.2 0.1 0.9", "fit Y with --target"),
        ("Notes", "- - no redo", "column Notes is not binary"),
        ("Replicate", "1 2 1 2", "column Replicate is not binary"),
        ("Well", "A1 A2 B1 B2", "column Well is not binary"),
    ],
)
def test_a_last_column_that_is_not_binary(command, write, name, cells, words):
    rows = map(",".join, zip(["0,0,0", "0,1,0", "1,0,0", "1,1,1"], cells.split(), strict=True))
    outcome = command("fit", write("d.csv", "\n".join([f"A,B,Y,{name}", *rows])))
    assert words in outcome.err
    assert outcome.out.startswith("Y = A & B\n") if "not binary" in words else outcome.status == 1


def test_names_that_differ_in_case(command, write):
    path = write("d.csv", "ab,AB,Y\n0,0,0\n0,1,0\n1,0,0\n1,1,1\n")
    assert "exact case" in command("fit", path, "--ignore", "Ab").err
    assert "row 1 (line 2) and row 2 (line 3)" in command("fit", path, "--target", "AB").err
    assert "row 2 (line 3) and row 4 (line 5)" in command("fit", "--ignore", "ab", path).err


def test_the_report_claims_no_more_than_the_rows_show(command, data, write):
    generator = random.Random(1)
    noise = write("noise.csv", "\n".join(",".join(generator.choices("01", k=21)) for _ in range(12)))
    assert command("fit", data("all-zero")).out.startswith("Y = 0\n")
    assert "no better than chance" in command("fit", noise).out
    assert "chance" not in command("fit", noise, "--permutations", 0).out
    assert "heuristic fit with tolerance 0.25, and has 1 misfit: row 7." in (
        command("fit", data("replicates"), "--tolerance", 0.25).out
    )


def test_new_columns_come_last(command, data):
    outcome = command("fit", data("hash-name"), "--format", "csv")
    released = "target,rule,depth,variable,layer,input,output,rows,supported"
    assert outcome.out.startswith(released + ",supported_rule,p_value,tolerance,misfits\n")
    assert [row["variable"] for row in outcome.rows] == ["A", "shRNA #1", "shRNA #2"]
    (record,) = json.loads(command("fit", data("replicates"), "--tolerance", 0.25, "--format", "json").out)
    assert (list(record)[:4], record["misfits"]) == (["target", "rule", "depth", "evidence"], [7])


def test_a_model_has_the_deepest_or_the_supported_rules(command, data, tmp_path):
    path = tmp_path / "y.bnet"
    for options, rule in (((), "A & B"), (("--supported",), "0")):
        command("fit", data("all-zero"), "--output", path, *options)
        assert read_model(path) == {"Y": BooleanFunction(rule)}
    assert "shRNA #1" in command("fit", data("hash-name"), "--output", path).err  # not portable


def test_no_step_bridges_a_missing_value(command, write):
    path = write("t.csv", "t,A\n0 min,0\n30 min,1\n1 h,NA\n1:30,1\n2h,0\n")
    outcome = command("fit", path, "--time", "t", "--skip-missing", "--format", "csv")
    assert rules(outcome) == {"A": BooleanFunction("!A")}
    assert "uneven" not in outcome.err


@pytest.mark.parametrize(
    ("times", "words"),
    [
        ("0 10 30", "uneven: from 10 to 30"),
        ("0 10 10", "'10', which is not later"),
        ("1 2h 3", "not written like"),
        ("0 soon 2", "not a time"),
        ("2024-02-28 2024-02-29 2024-03-01", ""),
        ("day1 day2 day3", ""),
    ],
)
def test_times(command, write, times, words):
    path = write("t.csv", "when,A\n" + "".join(f"{time},{i % 2}\n" for i, time in enumerate(times.split())))
    err = command("fit", path, "--time", "when").err
    assert words in err and bool(words) == bool(err)


def test_runs_that_nobody_named_are_pointed_out(command, write):
    path = write("t.csv", "run,A\nWT,0\nWT,1\nWT,0\nKO,1\nKO,0\n")
    assert "--series 'run'" in command("fit", path, "--time-series").err


def test_a_needlessly_long_rule_is_pointed_out(command, write, tmp_path):
    generator = random.Random(0)
    rows = [generator.choices((0, 1), k=30) for _ in range(6000)]
    path = write("d.csv", "\n".join(",".join(map(str, [*row, row[28] ^ row[29]])) for row in rows))
    outcome = command("fit", path, "--output", tmp_path / "y.bnet")
    assert outcome.out.startswith("x31 = x29 ^ x30\n") and "--supported" in outcome.err


@pytest.mark.parametrize(
    ("above", "rule"),
    [
        ("Drug dose,Salt stress,Cell death\nfurlong,stone,Pint", '"Drug dose" & "Salt stress"'),
        ("Treatment,Genotype,Readout\nEGF,KRAS,ERK", "ERK = EGF & KRAS"),
    ],
)
def test_the_header_among_two_rows_of_words(command, write, above, rule):
    outcome = command("fit", write("d.csv", f"{above}\n0,0,0\n0,1,0\n1,0,0\n1,1,1\n"))
    assert (rule in outcome.out, "warning" in outcome.err) == (True, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A,B,Growth\n0,0,neg\n0,1,neg\n1,0,\n1,1,pos\n", "column Growth is 'neg'"),
        ("A,Treatment,Y\n0,0,0\n0,1,0\n1,1,1\n0,o,0\n0,o,0\n1,1,1\n", "column Treatment is 'o'"),
        ("TF,ctrl,heat,cold\nMyc,0,1,1\nFos,1,0,1\nJun,0,0,1\n", "--transpose"),
    ],
)
def test_a_column_that_may_matter_is_not_passed_over(command, write, text, words):
    outcome = command("fit", write("d.csv", text))
    assert (outcome.status, words in outcome.err) == (1, True), outcome.err


def test_an_ignored_column_of_times_is_known_by_its_values(command, write):
    path = write("d.csv", "Zeit,A,B\n0,0,0\n1,1,0\n2,1,1\n0,0,1\n1,0,1\n")
    assert "Zeit does not advance" in command("fit", path, "--time-series", "--ignore", "Zeit").err


def test_signs_beside_words(command, write):
    assert command("fit", write("d.csv", "A,Y\n-,no\n+,yes\n+,yes\n")).out.startswith("Y = A\n")


def noisy_series(write, spell=str):
    """Write runs of a ring of three genes, beside five columns of noise."""
    generator, lines = random.Random(0), ["time,A,B,C,n1,n2,n3,n4,n5"]
    for _ in range(40):
        a, b, c = generator.choices((0, 1), k=3)
        for time in range(4):
            seen = [value ^ (generator.random() < 0.04) for value in (a, b, c)]
            lines.append(",".join([str(time), *map(spell, seen + generator.choices((0, 1), k=5))]))
            a, b, c = 1 - c, a, a & b
    return write("series.csv", "\n".join(lines))


RING = dict(parse_model("A = NOT C\nB = A\nC = A AND B", "text"))


def test_auto_writes_the_supported_rules(command, write, tmp_path):
    options = noisy_series(write), "--time", "time", "--tolerance", "auto"
    outcome = command("fit", *options, "--output", tmp_path / "ring.bnet")
    model = read_model(tmp_path / "ring.bnet")
    assert ({name: model[name] for name in RING}, outcome.err) == (RING, "")
    assert not model["n1"].variables and "bear out no input" in outcome.out
    assert "C = A & B\n" in outcome.out and "evidence in bits" in outcome.out
    assert command("fit", *options).out == (tmp_path / "ring.bnet").read_text()
    (record,) = json.loads(command("fit", *options, "--target", "C", "--format", "json").out)
    assert list(record)[-4:] == ["tolerance", "misfits", "input_evidence", "rivals"]
    assert (record["tolerance"], list(record["input_evidence"])) == ("auto", ["A", "B"])
    narrow = rules(command("fit", *options, "--max-inputs", 1, "--format", "csv"))
    assert max(len(rule.variables) for rule in narrow.values()) == 1


def test_auto_names_rivals(command, write):
    path = write("d.csv", "A,B,Y\n" + "0,0,0\n1,1,1\n" * 10 + "1,1,0\n")
    assert "--tolerance auto" in command("fit", path).err
    assert "Misfits: row 21.\nAbout as good: B\n" in command("fit", path, "--tolerance", "auto").out
    assert command("fit", path, "--max-inputs", 1).status == 2


def test_a_number_as_the_tolerance_points_to_auto(command, write):
    options = "--time", "time", "--tolerance", 0.05, "--target", "B"
    assert "bear out 1 input; --tolerance auto" in command("fit", noisy_series(write), *options).err


def test_writing_unsupported_inputs_is_pointed_out(command, data, tmp_path):
    options = "--output", tmp_path / "y.bnet"
    assert (
        "rule of Y has inputs that the rows do not support" in command("fit", data("all-zero"), *options).err
    )
    assert not command("fit", data("all-zero"), *options, "--supported").err
    assert not command("fit", data("yes-no"), *options).err


def test_binarize(command, write):
    generator = random.Random(1)
    path = noisy_series(write, lambda bit: f"{generator.lognormvariate(4 * bit, 0.4):.2f}")
    assert "--binarize" in command("fit", path, "--time", "time").err
    outcome = command("fit", path, "--time", "time", "--binarize", "--tolerance", "auto", "--format", "csv")
    assert {name: rule for name, rule in rules(outcome).items() if name in RING} == RING
    assert outcome.err.count("is 1 above") == 8 and "warning" not in outcome.err


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (
            "Screen 3\nid;A;Y\nno.;mM;%\n1;0,2;90\n2;0,3;88\n3;7,5;4\n4;7,7;3\n",
            "",
            "A is 1 above 3.9, in 2 of 4",
        ),
        (
            "gene\ts1\ts2\ts3\ts4\nA\t2.5\t2.6\t9\t9.1\nY\t8\t8.1\t-3\t-3.2\n",
            "--transpose",
            "Y is 1 above 2.5",
        ),
        ("A,Y\noff,2.5\noff,2.6\non,0.1\non,NA\non,0.2\n", "--skip-missing", "4 of 5 rows"),
        ("A,Y\n1,1\n2,1\n3,1\n4,0\n5,0\n6,0\n", "", "A does not fall into two groups"),
    ],
)
def test_measurements_from_a_laboratory(command, write, text, options, words):
    outcome = command("fit", write("d.csv", text), "--binarize", *options.split())
    assert outcome.out.startswith("Y = !A\n") and words in outcome.err, outcome.err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A,Y\n2.5,0\n<0.1,0\n7,1\n8,1\n", "row 2, column A is '<0.1', not a number"),
        ("A,Y\n2.5,0\n1e999,0\n7,1\n8,1\n", "row 2, column A is '1e999', not a number"),
        ('A,Y\n980,0\n"1,250",0\n"7,100",1\n', "thousands"),
        ("A,Y\n2.5,0\n,0\n7,1\n", "--skip-missing"),
    ],
)
def test_measurements_that_are_refused(command, write, text, words):
    outcome = command("fit", write("d.csv", text), "--binarize")
    assert outcome.status == 1 and words in outcome.err


def test_what_is_saved_is_shown_with_the_edges_that_the_data_support(command, data, tmp_path):
    path, count = tmp_path / "y.bnet", "have 2 edges, of which the data support 0."
    out = " ".join(command("fit", data("all-zero"), "--output", path).out.split())
    assert "which is the one saved: Y = A & B" in out and f"Saved in {path}." in out
    assert count in out and count in path.read_text()
    assert count in command("fit", data("all-zero"), "--output", path, "--format", "csv").err
    out = command("fit", data("all-zero"), "--output", path, "--supported").out
    assert "the one saved" not in out and "supported rules have 0 edges" in path.read_text()
    assert "aved" not in command("fit", data("all-zero")).out


def test_undetermined_targets_are_named(command, write):
    options = noisy_series(write), "--time", "time", "--tolerance", "auto"
    out = command("fit", *options).out
    assert "(5 of 8 targets): n1, n2, n3, n4, n5." in out and out.count("only holds its place") == 5
    assert "5 of 8 targets undetermined" in command("fit", *options, "--format", "csv").err
