"""Runs that measure one trajectory count once, and other runs stay apart."""

import pickle
import random
from itertools import accumulate
from operator import xor
from pathlib import Path

import pandas as pd
import pytest

from bddcanal import fit_model, parse_model
from bddcanal._fitting import replicates
from bddcanal._fitting.replicates import find_replicates, majority

TABLES = Path(__file__).parent / "tables"
AUTO = "--time", "time", "--tolerance", "auto"

pytestmark = pytest.mark.filterwarnings("ignore:.*undetermined")


def trajectory(generator, genes=12, times=15):
    def gene():
        switches = (generator.random() < 0.15 for _ in range(times - 1))
        return accumulate(switches, xor, initial=generator.getrandbits(1))

    return list(map(bytes, zip(*(gene() for _ in range(genes)), strict=True)))


def measured(run, generator, noise=0.05):
    return [bytes(bit ^ (generator.random() < noise) for bit in state) for state in run]


def between_genes(model):
    return sum(len(set(rule.essential_variables) - {target}) for target, rule in model.items())


@pytest.mark.parametrize(("runs", "times_each", "silent"), [(1, 2, 0), (1, 6, 0), (4, 3, 0), (1, 3, 50)])
def test_replicates_are_found(runs, times_each, silent):
    right = 0
    for generator in map(random.Random, range(20)):
        true = [[state + bytes(silent) for state in trajectory(generator)] for _ in range(runs)]
        found = find_replicates([measured(run, generator) for run in true * times_each])
        right += found == [list(range(i, runs * times_each, runs)) for i in range(runs)]
    assert right >= 18


def test_one_repeated_run_among_others():
    generator = random.Random(0)
    true = [trajectory(generator, genes=20) for _ in range(12)]
    assert find_replicates([measured(run, generator) for run in true + true[:1] * 3]) == [[0, 12, 13, 14]]


def flipped(run, genes, times):
    return [
        bytes(bit ^ (t in times and i in genes) for i, bit in enumerate(state)) for t, state in enumerate(run)
    ]


@pytest.mark.parametrize(
    ("genes", "times"),
    [(range(5), range(11, 15)), (range(7), range(2)), ([3], range(15)), ([0, 1], range(6, 15))],
    ids=["part ways", "meet", "knockout", "stimulus"],
)
@pytest.mark.parametrize("noise", [0, 0.02])
def test_runs_that_really_differ_are_no_replicates(genes, times, noise):
    for generator in map(random.Random, range(10)):
        run = trajectory(generator)
        assert not find_replicates(
            [measured(each, generator, noise) for each in (run, flipped(run, genes, times))]
        )


def test_a_push_to_one_gene_at_each_start_is_no_noise():
    run = trajectory(random.Random(0))
    assert not find_replicates([flipped(run, [gene], [0]) for gene in range(12)])


@pytest.mark.parametrize("genes", [3, 5, 9])
def test_runs_that_start_alike_by_chance_are_no_replicates(genes):
    def run(generator):
        states = [bytes(generator.choices((0, 1), k=genes))]
        for _ in range(7):
            states.append(states[-1][1:] + bytes([1 - states[-1][0]]))
        return states

    for generator in map(random.Random, range(5)):
        true = [run(generator) for _ in range(60)]
        assert len({each[0] for each in true}) < len(true)
        assert not find_replicates([measured(each, generator, 0.02) for each in true])


def test_the_majority_fills_gaps_and_gives_ties_to_the_first():
    runs = [[b"\0\2\2\1", b"\1\0\2\2"], [b"\1\1\2\1", b"\0\1\0\1", b"\1\1\1\1"], [b"\1\2\2\0"]]
    assert majority(runs) == [b"\1\1\2\1", b"\1\0\0\1", b"\1\1\1\1"]


def test_replicates_invent_no_network(command):
    outcome = command("fit", TABLES / "replicates.csv", *AUTO)
    assert between_genes(parse_model(outcome.out)) <= 1
    assert (
        "replicates of one trajectory" in outcome.err and "rows (1, 16, 31); --replicates none" in outcome.err
    )
    apart = command("fit", TABLES / "replicates.csv", *AUTO, "--replicates", "none")
    assert between_genes(parse_model(apart.out)) > 12 and "replicates" not in apart.err


def test_without_a_tolerance_every_row_is_believed(command):
    outcome = command("fit", TABLES / "replicates.csv", "--time", "time", "--count", 0)
    assert "seem to be replicates" in outcome.err
    assert (
        outcome.out
        == command("fit", TABLES / "replicates.csv", *AUTO[:2], "--count", 0, "--replicates", "none").out
    )


def test_in_python_the_runs_may_be_frames_and_may_be_declared():
    table = pd.read_csv(TABLES / "replicates.csv")
    frames = [table[:15], table[15:27], table[30:]]
    with pytest.warns(UserWarning, match=r"\(frame 0, frame 1, frame 2\); replicates='none'"):
        found = fit_model(frames, time="time")
    assert found == fit_model(frames, time="time", replicates="all") and between_genes(found) <= 1
    with pytest.raises(ValueError, match="replicates must be"):
        fit_model(table, time="time", replicates=3)


def test_too_many_runs_to_compare_get_a_warning(command, monkeypatch):
    monkeypatch.setattr(replicates, "MOST_RUNS", 2)
    monkeypatch.setattr("bddcanal._formats.tables.replicates.MOST_RUNS", 2)
    assert "not looked for among more than 2 runs" in command("fit", TABLES / "replicates.csv", *AUTO).err


def test_the_report_of_a_single_run_warns_of_oscillation(command, tmp_path):
    caution, path = "genes that oscillate with the same period look connected", TABLES / "oscillators.csv"
    assert caution in command("fit", path, *AUTO).out
    assert caution in " ".join(command("fit", path, *AUTO, "--output", tmp_path / "m.bnet").out.split())
    assert caution in command("fit", path, *AUTO, "--format", "json", "--count", 0).err
    model = pickle.loads(pickle.dumps(fit_model(path, time="time")))
    assert all(caution in text for text in (model.to_bnet(), model._repr_html_(), model.warnings[-1]))
    assert caution not in command("fit", TABLES / "unpredictable-input.csv", *AUTO).out
