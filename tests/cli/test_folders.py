"""What the command says about a large folder, and when."""

import random

import pytest

from bddcanal import analyze
from bddcanal._formats.recognition import folders
from bddcanal._studies import batch

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_files_of_a_foreign_format_share_one_warning(command, write, tmp_path):
    write("m.bnet", "A, B\n")
    for i in range(30):
        write(f"s{i}.sif", "a 1 b\nb -1 c\n")
    outcome = command("analyze", tmp_path)
    note, warning = outcome.err.splitlines()
    assert (outcome.status, "passed over 30 files" in note, "(30 in all" in warning) == (0, True, True)
    assert len(analyze(tmp_path).warnings) == 30


def test_many_messages_are_counted_unless_the_files_are_named(command, write, tmp_path):
    paths = [write(f"m{i:02}.bnet", f"targets, factors\nA{i}, a{i}\nB, b b{i}\n") for i in range(50)]
    write("z.bnet", "A, NOTA\n")
    outcome = command("analyze", tmp_path)
    assert outcome.status == 1
    assert outcome.err.count("differs only in case") == 3
    assert "further warnings in 47 files are not shown" in outcome.err
    assert "further errors in 4" in outcome.err
    assert outcome.err.count("bddcanal: ") <= 16
    assert "NOTA" in outcome.err  # the first of its cause
    assert command("analyze", *paths).err.count("bddcanal: error") == len(analyze(tmp_path).errors) == 50


def test_a_file_is_reported_before_the_next_is_analysed(command, write, tmp_path, monkeypatch, capsys):
    write("a.bnet", "A, a\nB, & C\n")
    write("b.bnet", "Late, C\n")
    run, said = batch._run, {}

    def listening(request, task):
        said[task.rules[0][0]] = capsys.readouterr().err
        return run(request, task)

    monkeypatch.setattr(batch, "_run", listening)
    assert command("analyze", tmp_path).err == ""
    assert "warning" in said["A"]
    assert "error" in said["A"]


def test_a_dead_link_is_passed_over_unless_it_is_named(command, write, link, tmp_path):
    write("m.bnet", "A, B\n")
    for name in ("gone.bnet", "gone.txt", "gone"):
        link(name, tmp_path / "nowhere")
    outcome = command("analyze", tmp_path)
    assert outcome.status == 0
    assert "gone.bnet: this link leads to no file (2 in all" in outcome.err
    assert command("analyze", tmp_path / "gone.bnet").status == 1


@pytest.mark.parametrize("values", [("0", "1"), ("0.25", "-1.5", "NA"), ("+", "-"), (*"01" * 5, "?")])
@pytest.mark.parametrize(("rows", "columns", "mark"), [(8, 2000, ","), (300, 30, "\t"), (20, 200, " ")])
def test_data_are_passed_over_untried(values, rows, columns, mark, write, tmp_path, monkeypatch):
    rng = random.Random(0)
    lines = [["id", *(f"x{i}" for i in range(columns))]]
    lines += [[f"s{row}", *rng.choices(values, k=columns)] for row in range(rows)]
    paths = [str(write(name, "\n".join(map(mark.join, lines)))) for name in ("a.csv", "b.txt")]
    monkeypatch.setattr(folders, "identify", None)
    progress = []
    assert analyze(tmp_path, progress=lambda *done: progress.append(done)).passed_over == tuple(paths)
    assert progress == [(1, 2), (2, 2)]


def test_a_wide_truth_table_is_no_data(write, tmp_path):
    n = 80
    rows = [[*"1" * n, "1"], *([*"1" * i, "0", *"-" * (n - i - 1), "0"] for i in reversed(range(n)))]
    write("t.csv", "\n".join(map(",".join, [[*(f"g{i}" for i in range(n)), "Y"], *rows])))
    assert [row["depth"] for row in analyze(tmp_path).rows] == [n]


@pytest.mark.parametrize(("mark", "bit"), [(";", "{},00"), ("\t", "{},0"), (",", '"{}"'), (", ", "{}.0")])
def test_a_truth_table_in_any_spelling_is_no_data(mark, bit, write, tmp_path):
    rows = [map(bit.format, f"{i:07b}{i // 127}") for i in range(128)]
    write("t.csv", "\n".join(map(mark.join, ["ABCDEFGH", *rows])))
    assert [row["depth"] for row in analyze(tmp_path).rows] == [7]


def test_a_binary_circuit_and_a_damaged_table_are_no_data(write, tmp_path):
    write("circuit", b"aig 3 2 0 1 1\n6\n\x02\x02")
    write("Zor.csv", "a,b,c,d,e,f,g,h,i,Zor\n1,1,1,1,1,1,1,1,-,1\n")
    analysis = analyze(tmp_path)
    assert ([row["depth"] for row in analysis.rows], len(analysis.errors)) == ([2], 1)
