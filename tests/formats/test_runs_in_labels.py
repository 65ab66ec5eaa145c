"""Time series whose labels, rather than a column of their own, tell the runs apart."""

from itertools import product

import pytest

from bddcanal import Model, parse_model

TRUTH = Model({"A": "B & !C", "B": "A | C", "C": "!A"})
STATES = [
    state
    for a, b, c in product((0, 1), repeat=3)
    for state in ((a, b, c), (b & (1 - c), a | c, 1 - a))  # eight runs of two times
]


@pytest.fixture
def fit(command, write):
    def run(label, corner, *options, transposed=True):
        labels = [label.format(run=i // 2, time=i % 2) for i in range(len(STATES))]
        rows = [
            [corner, *"ABC"],
            *([name, *map(str, state)] for name, state in zip(labels, STATES, strict=True)),
        ]
        lines = zip(*rows, strict=True) if transposed else rows
        text = "\n".join("\t".join(cell for cell in line if cell is not None) for line in lines)
        turn = ["--transpose"] * transposed
        return command("fit", write("d.tsv", text), "--time-series", *turn, *options)

    return run


@pytest.mark.parametrize("transposed", [True, False])
@pytest.mark.parametrize("corner", ["", None, "conditions"])
@pytest.mark.parametrize(
    "label", ["run{run}:{time}", "{run}:{time}", "wt_{run}_t{time}", "r{run}-{time}0min"]
)
def test_runs_are_kept_apart(label, corner, transposed, fit):
    outcome = fit(label, corner, transposed=transposed)
    assert dict(parse_model(outcome.out)) == dict(TRUTH)
    assert "a run and a time, which gives 8 runs" in outcome.err


@pytest.mark.parametrize("option", ["--time", "--series"])
def test_an_option_may_name_such_labels(option, fit):
    assert dict(parse_model(fit("run{run}:{time}", "when", option, "when").out)) == dict(TRUTH)


@pytest.mark.parametrize("label", ["s{run}_{time}", "t{run}_rep{time}", "{time}0", "run{run}"])
def test_labels_that_may_hold_runs_get_a_warning(label, fit):
    outcome = fit(label, "", "--tolerance", "auto")
    assert "if a run starts there" in outcome.err


@pytest.mark.parametrize("label", ["{run}:{time}0", "2024-05-17 1{run}:{time}0", "sample_{run}{time}"])
def test_clocks_and_serial_numbers_are_one_run(label, fit):
    err = fit(label, "", "--tolerance", "auto").err
    assert "a run and a time" not in err
    assert "if a run starts there" not in err


def test_a_first_variable_with_missing_values_is_no_title(command, write):
    path = write("d.csv", "A,0,1,0\nB,0,0,1,0,1\nC,1,1,0,1,0\n")
    assert "column A is empty" in command("fit", path, "--transpose", "--time-series").err
