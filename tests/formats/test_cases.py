"""Small files of the kinds that are easily misread, each with its right result."""

import shutil
from pathlib import Path

import pytest

from bddcanal import Model, ParseError, analyze, read_model

CASES = Path(__file__).parent / "cases"
SPACED = {
    "Kel": "Vam",
    "Zor complex": 'Kel & !"Pix blocker"',
    "Vam": '"Zor complex" | Kel',
    "Qua": "Kel & Vam",
}
# The rules, and words from each warning.
READ = {
    "numbered.bench": ({"30": '("1" | !"4") & "7"'},),
    "inverters.bench": ({"out": "ka | kb"},),
    "prime.txt": (
        {"Kel": "Vam & Zor' | Vam' & Zor", "Vam": "Kel & Zor", "Zor": "Kel | Vam"},
        "Zor' has no rule, and is Zor with a mark on it, but is read as another name (2 in all; also Vam')",
    ),
    "full-stop.txt": (
        {"Kel": "Vam & Zor", "Vam": "Kel | Zor", "Zor": "Kel & Vam | !Kel."},
        "Kel. has no rule, and is Kel with a mark",
    ),
    "first-rule.bnet": ({"Gene_1": "maj(a, b, c)", "Gene_2": "a & b"},),
    "rate-gate.bnd": ({"Y": "A"}, "a simulation runs B & A"),
    "rate-inverted.bnd": ({"Y": "A & B"}, "a simulation runs !A | !B"),
    "attribute-case.bnd": ({"Y": "A"},),
    "carriage-return.xlsx": ({"Y": "B", "A": "B", "B": "A"},),
    "date-header.xlsx": ({"2024-03-01": "2024-09-02 & b"}, "turns names such as SEPT2 and MARCH1 into dates"),
    "date-target.xlsx": ({"2024-09-02": "A & B", "A": "SEPT2 | B"}, "'2024-09-02' is a date"),
    "phase.pla": ({"y": "(a | b) & (c | d)"}, "#.phase"),
    "level-latch.blif": ({"q": "en & d | !en & q"},),
    "undefined.blif": ({"y": "a & b"}, "line 5: $undef is how Yosys writes an unknown bit"),
    "blank-line.cnet": ({"a": "a", "y": "a | y"}, "line 10, target y: the node's rows below this blank line"),
    "comment.cnet": ({"x1": "x2", "x2": "x1"},),
    "constant-input.sbml": ({"Y": "A & B"},),
    "no-max-level.sbml": ({"Y": "0"}, "A, B; with no maxLevel, the levels 0 and 1 are assumed"),
    "repeated-value.ginml": ({"Y": "B"}, "only the last counts", "A is declared as a regulator"),
    "spaced-target.bnet": ({"Kel": "Vam & !Zor", "Cell shape": "Kel | Vam"},),
    "calls.txt": ({"Kel": "Vam & !Zor", "Vam": "Kel | Zor", "Zor": "!Kel"},),
    "arrow-no-operator.bnet": ({"Light": "1", "Cab": "Light", "RbcS": "Light", "Hy5": "Light"},),
    "weights.bnet": (
        {
            "Kel": "Vam & (Zor | !Tor)",
            "Vam": "!Tor & Kel & (Zor | Vam)",
            "Zor": "!Kel | Vam & !Tor",
            "Tor": "sumis(Kel, Vam, Zor, 2)",
        },
    ),
    "choices.txt": (
        {
            "Kel": "(Vam & Zor | !Vam & !Tor) & (!Zor | Tor)",
            "Vam": "Kel & Tor | !Kel & !Zor & !Vam | Kel & !Tor & !Zor",
            "Zor": "Kel & Vam & Tor & Zor | !(Kel & Vam | Tor | Zor)",
            "Tor": "maj(Kel, Vam, Zor) & maj(Kel, Vam, Tor)",
        },
    ),
    "colon-table.txt": ({"f": "Kel & !Vam"},),
    "short-choice.bnd": ({"Y": "!A | B"},),
    "short-one-line.bnd": ({"Y": "A", "Z": "B"},),
    "held-input.bnd": ({"Vam": "Kel & !Vam"},),
    "parameter.sbml": ({"Y": "A"},),
    "hash-label.pla": ({"y": '"a#1" & "a#2"'},),
    "implicit-true.blif": ({"y": "a"},),
    "no-ports.blif": ({"y": "a & b"},),
    "clock.blif": ({"y": "a & ck"},),
    "names-with-spaces": (SPACED,),
    "names-with-spaces/expressions.ALL.txt": (SPACED,),
    "manual": ({"Kel": "Vam & Zor"}, "manual.txt: this is a binary file"),
}
# The targets that still get rows, and words from the first error.
REFUSED = {
    "edges.tsv": ([], "a list without logic, such as edges"),
    "start-values.txt": ([], "line 1: the constants from here on seem to be initial values"),
    "two-networks.txt": ([], "line 9: this second header begins another network"),
    "error-target.xlsx": (["A", "E"], "cell A3 holds the spreadsheet error #NAME?"),
    "error-header.xlsx": ([], "cell B1 holds the spreadsheet error #NAME?"),
    "fdr-overlap.pla": ([], "both the on-set and the off-set"),
    "no-species.sbml": ([], "the list of species is missing"),
    "uncomputed.xlsx": ([], "recalculate all formulas"),
    "multi-valued.pla": ([], ".mv makes this a multi-valued PLA"),
    "yosys-flop.blif": ([], "in Yosys, run 'flatten; dffunmap'"),
    "rules-in.json": ([], "this is JSON"),
    "unread/gates.v": ([], "in no format that bddcanal reads"),
    "unread/net.json": ([], "in no format that bddcanal reads"),
}

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("name", READ)
def test_what_is_read(name):
    rules, *warnings = READ[name]
    model = read_model(CASES / name)
    assert (model, model.skipped) == (Model(rules), {})
    for warning, words in zip(model.warnings, warnings, strict=True):
        assert words in warning


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_refused(name):
    targets, words = REFUSED[name]
    analysis = analyze(CASES / name)
    assert ([row["target"] for row in analysis.rows], analysis.skipped) == (targets, ())
    assert words in analysis.errors[0]


def test_a_folder_gives_the_same_rows_as_its_files():
    by_name = [analyze(path).rows for path in sorted(CASES.glob("*.*"))]
    in_folder = [row for row in analyze(CASES).rows if Path(row["model"]).parent == CASES]
    assert in_folder == [row for rows in by_name for row in rows]


def test_inputs():
    assert read_model(CASES / "constant-input.sbml").inputs == ("A", "B")
    assert read_model(CASES / "held-input.bnd").inputs == ("Kel",)
    assert read_model(CASES / "clock.blif").inputs == ("a", "ck")


def test_the_list_of_inputs_is_found_in_a_zip(tmp_path):
    assert read_model(shutil.make_archive(tmp_path / "m", "zip", CASES, "names-with-spaces")) == Model(SPACED)


def test_without_its_list_an_input_with_a_space_is_an_error(tmp_path):
    with pytest.raises(ParseError, match=r"'Pix' and 'blocker'; if they are one name with a space.*quotes"):
        read_model(shutil.copy(CASES / "names-with-spaces" / "expressions.ALL.txt", tmp_path))


def test_skipped_rules_of_one_cause_are_one_line(command):
    (line,) = command("analyze", CASES / "unknown-rules.aeon").err.splitlines()
    assert "target G1: its rule is unknown" in line and "(40 in all; also G2, G3," in line
    assert len(read_model(CASES / "unknown-rules.aeon").skipped) == 40


def test_models_that_we_do_not_read_are_not_denied(command):
    outcome = command("analyze", CASES / "unread")
    assert "3 files in no format that bddcanal reads" in outcome.err
    assert "no model" not in outcome.err


def test_a_binary_file_beside_a_model_is_no_failure(command):
    assert command("analyze", CASES / "manual").status == 0
