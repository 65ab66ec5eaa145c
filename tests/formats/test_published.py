"""The corpus's cnet, MaBoSS and Cell Collective models, against their reference values, and its odd files."""

import re

import pytest

from bddcanal import analyze

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("folder", ["cnet", "maboss", "tables"])
def test_reference_values(corpus, expected_more, folder):
    analysis = analyze(corpus / folder)
    assert (analysis.errors, analysis.passed_over) == ((), ())
    rows = {(row["model"], row["target"]): row for row in analysis.rows}
    references = [reference for reference in expected_more if reference["file"].startswith(f"{folder}/")]
    assert references
    for reference in references:
        path = corpus / reference["file"]
        row = rows[str(path.parent if folder == "tables" else path), reference["target"]]
        found = [row["essential"], row["depth"], row["core"], *row["layers"]]
        wanted = [reference["essential"], reference["depth"], reference["core"], *reference["layers"].split()]
        assert found == list(map(int, wanted)), reference


TRANSITION = r"<(?:qual:)?transition\b"
# For each file: what marks a rule in its text, and how many of its rules involve a multi-valued node.
SOUND_ODD_FILES = {
    "144.booleannet": (r"\*=", 0),
    "149.multivalued.sbml": (TRANSITION, 2),
    "158.multivalued.sbml": (TRANSITION, 4),
    "167.biomodels.sbml": (TRANSITION, 16),
    "176.multivalued.sbml": (TRANSITION, 19),
    "185.multivalued.sbml": (TRANSITION, 4),
    "194.multivalued.sbml": (TRANSITION, 25),
    "278.raw.bnet": (r"(?m)^(?!targets)\w+ *,", 0),
    **{
        f"{name}.cnet": (r"(?m)^\.n ", 0)
        for name in (
            "arabidopsis",
            "budding_yeast",
            "drosophila4",
            "fission_yeast",
            "mammalian",
            "tcr",
            "thelper",
        )
    },
}


def count_in(path, pattern):
    return len(re.findall(pattern, path.read_text("utf-8", errors="replace")))


def test_every_odd_file_has_a_test(corpus):
    names = {path.name for path in (corpus / "odd").iterdir()}
    assert names == {*SOUND_ODD_FILES, "241.interaction.sbml", "272.raw.sbml"}


@pytest.mark.parametrize("name", SOUND_ODD_FILES)
def test_an_unusual_file_gives_every_rule(corpus, name):
    path, (start, multivalued) = corpus / "odd" / name, SOUND_ODD_FILES[name]
    rules = count_in(path, start)
    boolean, whole = analyze(path), analyze(path, multistate=True)
    assert (len(boolean.rows), len(boolean.skipped)) == (rules - multivalued, multivalued)
    assert all(name in message and "--multistate" in message for message in boolean.skipped)
    assert (len(whole.rows), whole.skipped) == (rules, ())
    assert boolean.errors == whole.errors == ()
    # These files have a node without inputs or a value, which CANA and BNS read differently.
    is_ambiguous = name in ("budding_yeast.cnet", "drosophila4.cnet", "fission_yeast.cnet", "thelper.cnet")
    assert ["BNS takes 0" in warning for warning in boolean.warnings] == [True] * is_ambiguous


def test_a_map_without_logic_is_refused(corpus):
    analysis = analyze(corpus / "odd" / "241.interaction.sbml")
    (error,) = analysis.errors
    assert "241.interaction.sbml: this is a CellDesigner map" in error
    assert analysis.rows == analysis.skipped == ()


def test_damaged_mathml_costs_only_its_own_rules(corpus):
    path = corpus / "odd" / "272.raw.sbml"
    analysis = analyze(path)
    assert (count_in(path, TRANSITION), len(analysis.rows), len(analysis.skipped)) == (30, 20, 10)
    fault = r"272.raw.sbml, line \d+, target \S+: .*<apply>.* \(line \d+\)$"
    assert all(re.search(fault, message) for message in analysis.skipped)
    assert analysis.errors == ()
