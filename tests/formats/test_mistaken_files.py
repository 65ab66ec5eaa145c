"""Files that look like another kind: arrows without logic, JSON, YAML, and a table's header behind a #."""

import json

import pytest

from bddcanal import Model, analyze, read_model

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
RULES = {"Src": "1", "Mid": "Src", "End": "Mid & !Src"}
ROWS = ("001", "010", "100", "110")


@pytest.mark.parametrize(
    ("name", "sign", "light"),
    [("m.txt", "<-", "1"), ("m.txt", "<-", "Sun"), ("m.bnet", "<-", "Sun"), ("m.bnet", "=", "1")],
)
def test_rules_without_operators(write, name, sign, light):
    rules = {"Light": light, "Cab": "Light", "Hy5": "Cab"} | (
        {"Phy": "Red", "Cry": "0"} if "bnet" in name else {}
    )
    path = write(name, "".join(f"{target} {sign} {rule}\n" for target, rule in rules.items()))
    assert read_model(path) == Model(rules)


def test_edges_with_arrows_are_still_no_model(write):
    analysis = analyze(write("edges.txt", "Cab <- Light\nCab <- Hy5\nHy5 <- Light\n"))
    assert not analysis.rows and len(analysis.errors) == 1


@pytest.mark.parametrize("name", ["m.json", "m.txt", "m.bnet"])
@pytest.mark.parametrize("format", [None, "colon"])
@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RULES),
        json.dumps(RULES, indent=0),
        json.dumps([{"rules": RULES}], indent=2),
        json.dumps([f"{target}, {rule}" for target, rule in RULES.items()], indent=2),
        "// by hand\n" + json.dumps(RULES, indent=2)[:-5],
    ],
)
def test_json_gets_one_refusal(write, name, format, text):
    analysis = analyze(write(name, text), format=format)
    assert not analysis.rows
    assert ["this is JSON" in error for error in analysis.errors] == [True]


@pytest.mark.parametrize("sign", [":", " =", " <-", "* ="])
def test_a_rule_in_quotes_is_not_taken_for_a_name(write, sign):
    rules = RULES | {"Out": "Mid and Src"}
    analysis = analyze(
        write("m.txt", "".join(f'{target}{sign} "{rule}"\n' for target, rule in rules.items()))
    )
    assert {row["target"] for row in analysis.rows} <= {"Mid"}
    assert ["the whole rule is in quotes" in error for error in analysis.errors] == [True] * 3


def test_a_name_in_quotes_is_still_one(write):
    text = 'A = "heat shock"\nB = ("R&D")\nC = "X|Y"\n"X|Y" = A & !B\n'
    rules = {"A": '"heat shock"', "B": '"R&D"', "C": '"X|Y"', "X|Y": "A & !B"}
    assert read_model(write("m.txt", text), format="text") == Model(rules)


def table(comment, delimiter):
    return comment + "".join(f"\n{delimiter.join(row)}" for row in ROWS)


@pytest.mark.parametrize(
    ("comment", "delimiter"),
    [
        ("# A B Y", " "),
        ("# A B Y", ","),
        ("# A,B,Y", " "),
        ("# A, B, Y", "\t"),
        ("# A,B,Y\n# from Monday", ","),
    ],
)
def test_a_comment_that_may_be_the_header_gets_a_warning(write, comment, delimiter):
    model = read_model(write("t.txt", table(comment, delimiter)))
    assert model == Model({"x3": "!x1 & !x2"})
    (warning,) = model.warnings
    assert "line 1: 'A B Y' is taken as a comment" in warning and "delete its #" in warning


@pytest.mark.parametrize("comment", ["# a table that I made", "# 1 1 0", "# my truth table\nA B Y", "#"])
def test_other_comments_get_none(write, comment):
    assert read_model(write("t.txt", table(comment, " "))).warnings == ()


def test_fit_says_that_it_has_left_the_header_out(write, command):
    assert "'A B Y' is taken as a comment" in command("fit", write("t.txt", table("# A B Y", " "))).err
