import json

from bddcanal import compare_depths
from bddcanal._reports.figures.comparison import comparison_figure


def test_compare(command):
    assert "exact" in command("compare", 2).out
    assert [row["minimum_mean"] for row in command("compare", 2, "--format", "csv").rows] == ["1", "1", "3/2"]
    table = command("compare", 6, "--samples", 2).out
    assert "standard error" in table
    (header,) = [line for line in table.splitlines() if line.startswith("depth")]
    assert header.split() == ["depth", "random", "order", "layers", "first", "minimum", "expected"]


def test_essential_and_decimal(command):
    rows = json.loads(command("compare", 2, "--essential", "--decimal", "--format", "json").out)
    assert [(row["depth"], row["minimum_mean"], row["upper_bound"]) for row in rows] == [
        (0, 2, 2),
        (2, 1.5, 1.5),
    ]


def test_plot(command, tmp_path):
    assert command("compare", 5, "--samples", 3, "--plot", tmp_path / "c.svg").status == 0
    picture = (tmp_path / "c.svg").read_text()
    assert "standard error of 3 samples" in picture
    assert "log scale" not in picture


def test_the_figure_marks_the_depths_that_are_not_all_proven():
    rows = compare_depths(40, depths=[0, 1, 40], samples=4, budget=0)
    assert [row["proven"] < 1 for row in rows] == [True, True, False]
    (marks,) = [line for line in comparison_figure(rows, False).axes[0].lines if "proven" in line.get_label()]
    assert list(marks.get_xdata()) == [0, 1]
    assert f"only {min(row['proven'] for row in rows):.0%}" in marks.get_label()


def test_a_long_comparison_without_samples(command, tmp_path):
    arguments = ("--core", "uniform", "--depths", *range(500), "--plot", tmp_path / "c.svg")
    status, out, _ = command("compare", 1000, *arguments)
    assert status == 0
    assert "999.184" in out
    assert len(out.splitlines()) < 40
    assert (tmp_path / "c.svg").read_text().count("log scale") >= 2
