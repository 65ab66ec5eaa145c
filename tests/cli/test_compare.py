import json
from itertools import pairwise

import pytest

from bddcanal import compare_depths
from bddcanal._reports.figures.comparison import comparison_figure


def test_compare(command):
    assert "exact" in command("compare", 2).out
    assert [row["minimum_mean"] for row in command("compare", 2, "--format", "csv").rows] == ["1", "1", "3/2"]
    table = command("compare", 6, "--samples", 2).out
    assert "standard error" in table
    of_class, of_samples = [line.split() for line in table.splitlines() if line.startswith("depth")]
    assert of_class[:4] == ["depth", "least", "mean", "greatest"]
    assert of_samples == ["depth", "random", "order", "layers", "first", "minimum"]


def test_the_table_leads_with_the_class_and_folds_what_is_the_same(command):
    out = command("compare", 100, "--core", "parity", "--samples", 2).out
    lines = [line.split() for line in out.splitlines()]
    assert lines[4][:5] == ["0", "2.500", "99.184", "b", "100.000"]
    assert lines[22][:6] == ["18", "to", "100", "2.000", "2.000", "2.000"]
    assert "parity core, not typical of the class" in out
    assert len(lines) < 50


def test_the_samples_of_the_table_are_those_of_the_data(command):
    call = ("compare", 20, "--samples", 3)
    row = command(*call, "--format", "csv").rows[8]
    assert f"{float(row['random_mean']):.3f} ± {float(row['random_se']):.3f}" in command(*call).out


def test_a_wide_table_has_samples_only_on_request(command):
    out = command("compare", 200).out
    assert "199.184" in out
    assert "±" not in out
    assert "±" in command("compare", 200, "--samples", 2).out


def test_the_figure_shows_the_class_and_its_excess():
    rows = compare_depths(100, core="uniform", depths=range(70))
    lengths, excess = (axes.lines[0].get_ydata() for axes in comparison_figure(rows, False).axes)
    assert list(lengths) == [row["class_minimum"] for row in rows]
    assert list(excess) == [row["class_minimum"] - 2 for row in rows[:18]]


@pytest.mark.parametrize("n", [1, 2, 3, 4, 6, 9])
def test_a_row_of_the_table_and_the_figure_is_of_one_population(command, n):
    out = command("compare", n, "--samples", 2).out
    table = out.split("\n\n")[1]
    assert table == command("compare", n, "--samples", 2, "--essential").out.split("\n\n")[1]
    lines = [
        [float(cell) for cell in line.split() if cell not in ("s", "≈0")] for line in table.splitlines()[2:]
    ]
    assert [line[0] for line in lines] == [k for k in range(n + 1) if k != n - 1]
    assert all(least <= mean <= greatest for _, least, mean, greatest, *_ in lines)
    means = [line[2] for line in lines]
    assert all(deeper - 2 <= (mean - 2) / 2 + 0.001 for mean, deeper in pairwise(means))
    drawn = comparison_figure(compare_depths(n, samples=2), False).axes[0].lines[0].get_ydata()
    assert list(drawn) == pytest.approx(means, abs=0.0005)


def test_the_data_count_fictitious_variables(command):
    row = command("compare", 4, "--format", "csv").rows[2]
    assert (float(row["class_minimum"]), row["least_path_length"]) == (27 / 14, "2")


def test_the_depth_that_needs_a_fictitious_variable(command, tmp_path):
    out = command("compare", 4, "--depth", 3, "--plot", tmp_path / "c.svg").out
    assert "4 variables, one fictitious" in " ".join(out.split())
    assert ["3", "1.750", "1.750", "1.750", "-0.2500", "1.750"] in map(str.split, out.splitlines())


def test_the_samples_have_a_panel_of_their_own():
    rows = compare_depths(30, depths=range(5), samples=2)
    lengths, excess, samples = comparison_figure(rows, False).axes
    assert not lengths.containers + excess.containers
    assert [marks.get_label() for marks in samples.containers] == ["random order", "layers first", "minimum"]
    assert "mean minimum" not in [line.get_label() for line in samples.lines]
    assert "formula core" in samples.get_title()


def test_a_sample_whose_programme_is_a_little_longer_than_the_budget_is_proven():
    assert compare_depths(90, depths=[2])[0]["proven"] == 1


def test_essential_and_decimal(command):
    rows = json.loads(command("compare", 2, "--essential", "--decimal", "--format", "json").out)
    assert [(row["depth"], row["minimum_mean"], row["upper_bound"]) for row in rows] == [
        (0, 2, 2),
        (2, 1.5, 1.5),
    ]


def test_plot(command, tmp_path):
    assert command("compare", 5, "--samples", 3, "--plot", tmp_path / "c.svg").status == 0
    picture = (tmp_path / "c.svg").read_text()
    assert "3 uniform samples" in picture
    assert "log scale" not in picture


def test_the_figure_marks_the_depths_that_are_not_all_proven():
    rows = compare_depths(40, depths=[0, 1, 40], samples=4, budget=0)
    assert [row["proven"] < 1 for row in rows] == [True, True, False]
    (marks,) = [
        line for line in comparison_figure(rows, False).axes[-1].lines if "proven" in line.get_label()
    ]
    assert list(marks.get_xdata()) == [0, 1]
    assert f"only {min(row['proven'] for row in rows):.0%}" in marks.get_label()


def test_a_long_comparison_without_samples(command, tmp_path):
    arguments = ("--core", "uniform", "--depths", *range(500), "--plot", tmp_path / "c.svg")
    status, out, _ = command("compare", 1000, *arguments)
    assert status == 0
    assert "999.184" in out
    assert len(out.splitlines()) < 40
    assert (tmp_path / "c.svg").read_text().count("log scale") >= 2
