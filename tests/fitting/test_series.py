"""Series in which genes persist: false edges, the p-value, and the warning of `fit`."""

import random
import warnings
from collections import Counter
from itertools import accumulate, groupby, islice, product
from operator import xor

import pandas as pd
import pytest

from bddcanal import BooleanFunction, fit, fit_model
from bddcanal._fitting.runs import History, Runs, shuffled_outputs

pytestmark = pytest.mark.filterwarnings("ignore:.*undetermined")


def persisting(times, generator):
    switches = (generator.random() < 0.15 for _ in range(times - 1))
    return list(accumulate(switches, xor, initial=generator.getrandbits(1)))


def switching_once(times, generator):
    first, switch = generator.getrandbits(1), generator.randrange(1, times)
    return [first ^ (time >= switch) for time in range(times)]


def independent(gene, times, genes, seed):
    generator = random.Random(seed)
    return pd.DataFrame({f"g{i}": gene(times, generator) for i in range(genes)})


@pytest.mark.parametrize(
    ("gene", "times", "genes"), [(persisting, 20, 20), (switching_once, 15, 20), (switching_once, 25, 5)]
)
def test_independent_genes_get_few_edges(gene, times, genes):
    edges = pd.concat(
        fit_model(independent(gene, times, genes, seed)).to_frame() for seed in range(40 // genes)
    )
    assert (edges["target"] != edges["regulator"]).sum() <= 4


def test_a_gene_that_follows_a_persisting_one_is_found():
    frame = independent(persisting, 25, 10, 0).assign(lead=list(map(int, "0000111110001111000001111")))
    model = fit_model(frame.assign(follower=frame["lead"].shift(fill_value=0)))
    assert model["follower"] == BooleanFunction("lead")


@pytest.mark.parametrize("gene", [persisting, switching_once])
def test_independent_genes_are_seldom_significant(command, tmp_path, gene):
    p_values = {}
    for seed in range(5):
        independent(gene, 20, 20, seed).to_csv(path := tmp_path / "series.csv", index=False)
        for row in command("fit", path, "--time-series", "--permutations", 99, "--format", "csv").rows:
            if set(BooleanFunction(row["supported_rule"]).variables) - {row["target"]}:
                p_values[seed, row["target"]] = float(row["p_value"])
    assert len(p_values) > 50  # without a tolerance, most targets get false inputs
    assert sum(p <= 0.05 for p in p_values.values()) <= 8


def test_a_true_input_is_significant_but_copies_of_a_run_add_nothing(command, tmp_path):
    def p_value(lead, copies):
        frame = pd.DataFrame({"t": range(len(lead)), "a": list(lead), "b": list("0" + lead[:-1])})
        pd.concat([frame] * copies).to_csv(path := tmp_path / "series.csv", index=False)
        return float(
            command("fit", path, "--time", "t", "--target", "b", "--format", "csv").rows[0]["p_value"]
        )

    assert p_value("0000111110001111000001111", 1) <= 0.01
    assert p_value("0001111", 50) == p_value("0001111", 1) == 1


def test_shuffles_are_uniform_among_the_courses_that_persist_alike():
    def summary(course):
        return course[0], sum(course), len(list(groupby(course)))

    first, second = (0, 0, 1, 1, 0, 1), (0, 0, 0, 1, 1, 1)
    states = [bytes([value]) for value in first + second]
    steps = [(i, i + 1) for i in range(11) if i != 5]
    rows, outputs = [states[i] for i, _ in steps], b"".join(states[i] for _, i in steps)
    draws = shuffled_outputs(History(0, Runs(states, steps)), rows, outputs, random.Random(0))
    counts = Counter(tuple(draw >> step & 1 for step in range(10)) for draw in islice(draws, 4000))
    alike = [course for course in product((0, 1), repeat=6) if summary(course) == summary(first)]
    assert set(counts) == {a[1:] + b[1:] for course in alike for a, b in ((course, second), (second, course))}
    assert all(count == pytest.approx(4000 / len(counts), rel=0.15) for count in counts.values())


@pytest.mark.parametrize("gene", [persisting, switching_once])
def test_fit_warns_of_rows_that_persist(command, tmp_path, gene):
    frame = independent(gene, 20, 20, 0)
    with pytest.warns(UserWarning, match="neighbouring rows are alike.*fit_model") as caught:
        fit(frame, "g0")
    assert [each.filename for each in caught] == [__file__]
    frame.to_csv(path := tmp_path / "series.csv", index=False)
    assert "use --time or --time-series" in command("fit", path, "--tolerance", "auto").err
    assert "alike" not in command("fit", path, "--time-series").err


def test_fit_does_not_warn_of_other_rows():
    generator = random.Random(0)
    drawn = [[generator.choices((0, 1), k=n) for _ in range(30)] for n in (3, 6, 20) * 10]
    replicates = [row for row in drawn[2] for _ in range(3)]
    knockouts = [[int(i != j) for j in range(12)] for i in range(12)]
    truth_table = list(product((0, 1), repeat=7))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for rows in (*drawn, *map(sorted, drawn), replicates, knockouts, truth_table, truth_table[:90]):
            assert not fit(rows, [row[0] for row in rows]).misfits
