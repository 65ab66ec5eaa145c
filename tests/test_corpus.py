"""Published models against reference values that another BDD library computed."""

import csv
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from bddcanal import analyze, average_path_length, minimize_path_length, read_model

STRUCTURE = ("essential", "depth", "layers", "core")

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def expected(corpus):
    with (corpus / "expected.tsv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


def test_structure_bias_and_sensitivity(command, corpus, expected, monkeypatch):
    monkeypatch.chdir(corpus)
    outcome = command(
        "analyze", "bnet", "sbml", "text", "--format", "csv", "--measures", "bias", "sensitivity"
    )
    found = {(Path(row["model"]).as_posix(), row["target"]): row for row in outcome.rows}
    assert (outcome.status, "passed over" in outcome.err) == (0, False)
    columns = ("inputs", *STRUCTURE, "bias", "sensitivity")
    for reference in expected:
        row = found.pop((reference["file"], reference["target"]))
        assert [row[column] for column in columns] == [reference[column] for column in columns], row
    # The reference has no rows for SBML transitions with only a default term.
    assert {(row["model"][:4], row["inputs"]) for row in found.values()} == {("sbml", "0")}


def test_path_lengths(corpus, expected):
    model = cache(lambda file: read_model(corpus / file))
    beyond_reference = []
    for reference in expected:
        f = model(reference["file"])[reference["target"]]
        assert average_path_length(f, f.variables) == Fraction(reference["apl_written"]), reference
        assert average_path_length(f) == Fraction(reference["apl_layers_first"]), reference
        if reference["apl_min"]:
            result = minimize_path_length(f)
            assert (result.value, result.optimal) == (Fraction(reference["apl_min"]), True), reference
        elif reference["file"].startswith("bnet"):
            result = minimize_path_length(f)
            assert Fraction(reference["sensitivity"]) <= result.lower_bound <= result.value
            assert (
                result.value
                == average_path_length(f, result.order)
                <= Fraction(reference["apl_layers_first"])
            )
            beyond_reference.append(result.optimal)
    assert (len(beyond_reference), sum(beyond_reference)) == (34, 34)


@pytest.mark.parametrize("folder", ["blif", "pla"])
def test_minimum_path_lengths_of_circuits(corpus, expected_more, folder):
    model = cache(lambda file: read_model(corpus / file))
    references = [row for row in expected_more if row["file"].startswith(folder) and row["apl_min"]]
    assert references
    for reference in references:
        result = minimize_path_length(model(reference["file"])[reference["target"]])
        assert (result.value, result.optimal) == (Fraction(reference["apl_min"]), True), reference


def test_twins_agree_with_their_bnet(corpus):
    twins = sorted((corpus / "twins").iterdir())
    assert twins
    for twin in twins:
        analyses = analyze(corpus / "bnet" / f"{twin.name[:3]}.bnet"), analyze(twin)
        original, copy = (
            {r["target"]: [r[column] for column in STRUCTURE] for r in a.rows} for a in analyses
        )
        assert {target: copy.pop(target) for target in original} == original, twin
        assert not copy or "booleannet" in twin.name
        assert not analyses[1].errors + analyses[1].skipped


def test_odd_files_give_results_or_their_cause(corpus):
    for path in (corpus / "odd").iterdir():
        analysis = analyze(path)
        if "interaction" in path.name:
            assert ["no qual content" in error for error in analysis.errors] == [True]
            continue
        assert (analysis.errors, bool(analysis.rows or analysis.skipped)) == ((), True)
        if "multivalued" in path.name:
            assert {"multi-valued" in cause for cause in analysis.skipped} == {True}
