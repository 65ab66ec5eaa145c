"""Repeat the analysis of docs/findings.md, and check the numbers that the page prints."""

import hashlib
import re
import runpy
from itertools import product
from pathlib import Path

import pytest

from bddcanal import analyze, is_nested_canalizing

DOCS = Path(__file__).parent.parent / "docs"
PAGE = (DOCS / "findings.md").read_text("utf-8")
PROSE = " ".join(PAGE.split())

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def script():
    pytest.importorskip("pandas")
    return runpy.run_path(str(DOCS / "findings.py"))


@pytest.fixture(scope="module")
def rules(corpus, script):
    return script["read_rules"](str(corpus / "bnet"))


def test_the_page_says_which_models(corpus):
    files = sorted((corpus / "bnet").iterdir())
    assert [file.name for file in files] == [f"{n:03}.bnet" for n in range(1, 285) if n % 3 and n != 253]
    assert hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest() in PAGE


def test_the_tables(script, rules):
    assert script["tables"](rules) == re.findall(r"(?m)^\|.*(?:\n\|.*)*", PAGE)


def test_the_numbers_in_the_text(script, rules):
    narrow, wide = rules[rules.essential.between(3, 6)], rules[rules.essential > 6]
    classes = rules["class"].value_counts()
    total, low, high = re.findall(r"[\d.]+", script["excess"](wide, "read_once"))
    median = script["excess"](wide, "read_once", average="median").split()[0]
    readme = " ".join((DOCS.parent / "README.md").read_text("utf-8").split())
    assert all(
        f"{share.mean():.1%}" in readme for share in (wide.nested, wide.nested_read_once, narrow.nested)
    )
    for phrase in (
        f"7 to {wide.essential.max()} essential inputs, {wide.nested.mean():.1%} are nested",
        f"would give {wide.nested_read_once.mean():.1%}, "
        f"and random formulas {wide.nested_formulas.mean():.1%}",
        f"{narrow.nested.mean():.1%} are nested, but random formulas would give "
        f"{narrow.nested_formulas.mean():.1%}",
        f"is {total} percentage points (95% interval {low} to {high}), and {median} points in the median",
        f"{narrow.read_once.mean():.0%} of the rules with 3 to 6 inputs, and for {wide.read_once.mean():.0%}",
        f"The {rules.model.nunique()} models have {len(rules):,} rules",
        f"{classes['nested']:,} are nested, {classes['partial']} partial, {classes['non-canalizing']} "
        f"non-canalizing and {classes['constant']} constant",
        f"the {(rules.essential < 3).sum():,} rules with fewer than three",
        f"the largest has {rules.groupby('family').model.nunique().max()} models",
        f"holds for {rules[rules.encoded].model.nunique()} models",
    ):
        assert phrase in PROSE
    small = rules[rules.essential < 3]
    for null in script["NULLS"]:
        assert list(small[f"depth_{null}"]) == pytest.approx(list(small.depth))


def test_the_chance_that_a_random_formula_is_nested(script):
    def formulas(names):
        if len(names) == 1:
            return [names]
        return [
            f"({left} {operator} {right})"
            for cut in range(1, len(names))
            for left, operator, right in product(formulas(names[:cut]), "&|", formulas(names[cut:]))
        ]

    for n in range(1, 7):
        nested = list(map(is_nested_canalizing, formulas("abcdef"[:n])))
        assert script["nested_by_brackets"](n) == pytest.approx(sum(nested) / len(nested))


def test_the_command(command, corpus, rules, tmp_path):
    pytest.importorskip("matplotlib")
    outcome = command("analyze", corpus / "bnet", "--summary", "--plot", tmp_path / "findings.png")
    assert (outcome.status, "repeat" in outcome.err) == (0, False)
    assert f"{len(rules):,} rules in 189 models" in outcome.out
    assert (tmp_path / "findings.png").read_bytes().startswith(b"\x89PNG")


def test_the_script_expects_what_analyze_does(script):
    """It asks rule by rule, and lets one rule stand for others. This runs without the published models."""
    folder = str(DOCS.parent / "examples" / "study")
    by_rule, table = script["read_rules"](folder), analyze(folder).to_frame(per="inputs")
    for null in script["NULLS"]:
        expected = table[f"expected_{null}"]
        assert by_rule[f"depth_{null}"].sum() == pytest.approx((expected * table.depth).sum())
        assert by_rule[f"nested_{null}"].sum() == pytest.approx(
            expected[table.depth == table.essential].sum()
        )
