"""What the formats with a rule on each line share, and their dialects."""

import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bddcanal import BooleanFunction, ParseError, analyze, parse_model, read_model
from bddcanal._formats.rules.bnet import read_any_file, read_clean_file
from bddcanal._formats.source import Source
from conftest import ROOT

SAMPLES = {
    "arithmetic.bnet": "bnet",
    "arrows.txt": "arrow",
    "colons.txt": "colon",
    "equations.txt": "text",
    "evolved.gitsbe": "gitsbe",
    "labelled.cnet": "cnet",
    "nodes.bnd": "maboss",
    "own-header.txt": "bnet",
    "ranked.booleannet": "booleannet",
    "regulations.aeon": "aeon",
    "wrapped.bnet": "bnet",
}
EXPECTED = {"Zor": BooleanFunction("Kel & !Vam"), "Kel": BooleanFunction("Zor | Vam")}

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_by_suffix_by_name_and_by_content(write, name):
    path = ROOT / "tests" / "formats" / "samples" / name
    for model in (read_model(path), read_model(path, SAMPLES[name]), parse_model(path.read_text())):
        assert (dict(model), model.inputs) == (EXPECTED, ("Vam",))
        # In the cnet, a row of Zor overrides another, its rows of 0 are incomplete, and Vam has no .n line.
        assert len(model.warnings) == (3 if name == "labelled.cnet" else 0)
    analysis = analyze(write("folder/model.txt", path.read_text()).parent)
    assert ([row["target"] for row in analysis.rows], analysis.errors) == (["Zor", "Kel"], ())


@pytest.mark.parametrize(
    "text",
    [
        "node,expression\nZor,Kel & !Vam\nKel,Zor | Vam",
        "Target, Function\nZor, Kel & !Vam\nKel, Zor | Vam",
        '"Gene name";"Boolean rule";"Source"\nZor;Kel & !Vam;Doe (2020)\nKel;Zor | Vam;ibid.',
        "My model\nNodeName\tUpdateRule\nZor\tKel & !Vam\nKel\tZor | Vam",
        '"","targets","factors"\n"1","Zor","Kel & !Vam"\n"2","Kel","Zor | Vam"',
        "\tGene\tRule\n0\tZor\tKel & !Vam\n1\tKel\tZor | Vam",
        'ID,Node,Regulators,Boolean rule,Note\n1,Zor,"Kel, Vam",Kel & !Vam,see above\n2,Kel,Zor,Zor | Vam',
        "Gene;Function;Rule\nZor;kinase;Kel &\n!Vam\nKel;;Zor | Vam",
        "My model\nNode,Regulators,Rule\nZor,Kel,Kel & !Vam\nKel,Zor,Zor | Vam",
        "Gene network, 2020, Boolean model\nZor, Kel & !Vam\nKel, Zor | Vam",
        "Species = Logic\nZor = Kel AND NOT Vam\nKel = Zor OR Vam",
        "Node: Rule\nZor: Kel & !Vam\nKel: Zor | Vam",
        "targets, factors\nZor, Kel & !Vam\ntargets, factors\nKel, Zor | Vam",
        "Zor := Kel & !Vam\nKel:=Zor | Vam",
    ],
)
def test_a_header_is_no_rule(text):
    assert parse_model(text) == EXPECTED


def test_a_row_that_does_not_fit_the_header_gives_no_rule(write):
    analysis = analyze(write("m.csv", 'Gene,Note,Rule\na,,!b\nb,x,y,a\nc,x,"a & b\nd,x,a | b\ne,,!a'))
    assert ([row["target"] for row in analysis.rows], len(analysis.errors)) == (["a", "d", "e"], 2)


def test_a_spreadsheet_error_is_no_comment():
    assert list(parse_model('"x", !a\n"# a remark",x')) == ["x"]
    with pytest.raises(ParseError, match="cell A2 holds the spreadsheet error #N/A"):
        parse_model('"x", a\n"#N/A", a & b')


def test_a_header_in_unknown_words_is_announced():
    model = parse_model("Knoten,Regel\na,b & c\nb,!a\nc,c")
    assert list(model) == ["a", "b", "c"]
    assert "taken as a header" in model.warnings[0]


@pytest.mark.parametrize(
    ("text", "targets"),
    [
        ("targets, factors\ntarget, factor\nfactor, !target", ["target", "factor"]),
        ("Gene, Rule\nRule, !Gene", ["Gene", "Rule"]),
        ("Gene1, factor2\na, b & c", ["Gene1", "a"]),
        ("Out, Signal\na, b & c\nb, d\nc, a", ["Out", "a", "b", "c"]),
    ],
)
def test_a_rule_is_no_header(text, targets):
    assert list(parse_model(text)) == targets


@pytest.mark.parametrize(
    "text",
    [
        "z, a & b\n   | c & d\ny, a",
        "z, a & b |\n\n# why\nc & d\ny, a",
        "z, any(a & b,\n  c & d, a & b,\n  0)\ny, a",
        "z, a & b | c \\\n& d\ny, a",
        "z = (a AND b\n) OR (\nc AND d)\ny = a",
        "z =\n  a AND b\n  OR c AND d\ny = a",
        "z* = a and b or\n c and d\na = True\ny* = a",
        "z <- a & b\n | c & d\ny <- a",
        "a -> z\nb -> z\nc -> z\n$z: a & b\n | c & d\nd -> z\n$y: a",
    ],
)
def test_a_rule_continues_on_the_next_line(text):
    assert parse_model(text) == {"z": BooleanFunction("a & b | c & d"), "y": BooleanFunction("a")}


@pytest.mark.parametrize("rest", ["| c d", "(c & d)", "!c", "c & d", "+ c"])
def test_a_rule_is_not_analysed_without_what_may_continue_it(write, rest):
    analysis = analyze(write("m.bnet", f"y, a\nz, a & b\n\n{rest}\nx, !a"))
    assert [row["target"] for row in analysis.rows] == ["y", "x"]
    assert len(analysis.errors) == 1
    assert "line 4" in analysis.errors[0]
    assert "target z" in analysis.errors[0]


def test_an_unfinished_rule_does_not_swallow_the_next(write):
    analysis = analyze(write("m.bnet", "z, (a &,\ny, a | b,\nx, a"))
    assert ([row["target"] for row in analysis.rows], len(analysis.errors)) == (["y", "x"], 1)


@pytest.mark.parametrize("text", ["targets, factors\nROS, XOR | NOX", "ROS = XOR OR NOX", "ROS: NOX | XOR"])
def test_a_gene_may_be_called_xor(text):
    assert parse_model(text) == {"ROS": BooleanFunction('"XOR" | NOX')}


def test_only_the_capital_random_is_reserved():
    assert parse_model("z* = a and random")["z"].variables == ("a", "random")


def test_a_repeated_target_is_probabilistic_in_boolnet():
    model = parse_model("targets, factors\nZor, Kel & Vam\nZor, Kel\nKel, Zor")
    assert list(model) == ["Kel"]
    assert "probabilistic" in model.skipped["Zor"]


@pytest.mark.parametrize("rule", ["a * b + a * c", "a * b + b * a", "(1 - a) + b", "a * b - a"])
def test_arithmetic_that_may_leave_0_and_1_is_refused(rule):
    with pytest.raises(ParseError, match="target z"):
        parse_model(f"y, (1 - a)\nz, {rule}")


def test_an_unused_regulator_in_aeon():
    model = parse_model("Kel -> Zor\nVam ->? Zor\n$Zor: Kel")
    assert model["Zor"].variables == ("Kel",)
    assert model.warnings == (
        "line 3, target Zor: Vam is declared as a regulator, but the rule does not use it",
    )


def test_many_errors_are_counted(write):
    analysis = analyze(
        write("m.bnet", "targets, factors\ny, a\n" + "".join(f"z{i}, a b\n" for i in range(40)))
    )
    assert (len(analysis.rows), len(analysis.errors)) == (1, 6)
    assert analysis.errors[-1].endswith("m.bnet: and 35 more errors")


CLEAN_LINES = [
    "a, b & !c",
    "b,(a|c) # why",
    " c ,\tmaj(a, b, d)",
    "d, 1",
    "é, And(a, b)",
    "e, a",
    "",
    "# a, b",
]
ODD_LINES = [
    *("targets, factors", "Targets, factor", "Gene, Rule", "Node, Note, Rule", "or, a", "true, a", "1, a"),
    *("| b", "f, a &", "f, a, 0.5", "f, a;1", "f;g, a", 'f, "a & b"', "f, a[-1]", "f, XOR | a", "f,", ","),
    *("f, a,", "f, a;", "f, timeis(1)", "f, a \\", "// f, a", "f", "f, maj(a,", "b, c)", "f, a * (1 - b)"),
    *("f, {a}", "f, a{1}#b", "f, a{1};", "Gene, a\t& b", "Gene_1, maj(a, b | c, d)", "f, a #N/A", "#REF!, a"),
]
# The odd lines that are clean rules, once a header has been seen.
READ_AS_RULES = ["Gene, Rule", "f, a;1", "Gene, a\t& b", "Gene_1, maj(a, b | c, d)"]
PIECES = [
    *("a", "b", "Gene", "Rule", "factors", "Node_1", "1", "or", "Not", "XOR", "a;b", "a:", "a-", "a.", "x/y"),
    *("maj(a, b,", "Or(a,", "sumgt(", "timeis(", *"&&||!^(),,;#\t\\{}=", "=>", "//", "#NAME?", "\n"),
]
TARGETS = ["c", "d", "Gene", "Node", "Target", "targets", "Rule", "sep", "and", "maj", "c d"]
HEADERS = ["targets, factors\n", "# a model\n\ntargets,factors\n"]


def random_file(generator):
    """Write a file around one rule of random pieces, which is often nearly clean."""
    pick, pieces = generator.choice, generator.choices(PIECES, k=5)
    rule = pick(
        [
            pick(["", " ", "\t"]).join(pieces[: generator.randint(1, 5)]),
            "{} & {}".format(*pieces),
            "maj({}, !a, {}) {}".format(*pieces[:2], pick(["", pieces[2]])),
        ]
    )
    return (
        pick(["", *HEADERS])
        + pick(TARGETS)
        + pick([",", ", ", " ,\t"])
        + rule
        + pick(["", "\nz, a", "\nz, !c\n"])
    )


def read_both_ways(text):
    """Tell whether the quick reader takes a text. If so, the general one must find the same.

    If not, it must leave no trace, since the general reader then starts from the same Source.
    """
    quick, general = Source(None), Source(None)
    if not read_clean_file(text, quick):
        assert quick == Source(None), text
        return False
    read_any_file(text, general)
    assert general.inputs() == quick.inputs(), text
    assert (quick, list(quick.rules)) == (general, list(general.rules)), text
    return True


def test_the_two_readers_agree_on_random_lines():
    generator = random.Random(0)
    texts = {random_file(generator) for _ in range(20_000)}
    compared = sum(map(read_both_ways, sorted(texts)))
    assert compared > 800  # a text that the quick reader declines compares nothing


@given(st.sampled_from(HEADERS), st.lists(st.sampled_from(CLEAN_LINES), unique=True))
def test_the_quick_reader_takes_every_clean_file(header, lines):
    assert read_both_ways(header + "\n".join(lines))


@pytest.mark.parametrize("odd", ODD_LINES)
def test_the_quick_reader_declines_an_odd_line_or_agrees(odd):
    for header, place in product(["", *HEADERS], range(len(CLEAN_LINES) + 1)):
        text = header + "\n".join([*CLEAN_LINES[:place], odd, *CLEAN_LINES[place:]])
        is_taken = read_both_ways(text)
        assert is_taken == (odd in READ_AS_RULES) or not header, text


def test_the_two_readers_agree_on_published_models(corpus):
    paths = sorted((corpus / "bnet").glob("*.bnet"))
    assert [path.name for path in paths if not read_both_ways(path.read_text("utf-8"))] == []
