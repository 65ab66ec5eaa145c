"""No rule comes from a silent guess, and what we write is read back as it was."""

import random
import re
import sys
from typing import NamedTuple

import pytest

from bddcanal import BooleanFunction, Model, ParseError, analyze, parse_model, read_model
from bddcanal._files.decoding import normalize
from bddcanal._files.document import Document
from bddcanal._formats.recognition.content import read_as
from bddcanal._function import build_function
from bddcanal._syntax.dialect import quote

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def targets(analysis):
    return [row["target"] for row in analysis.rows]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.bnet", "targets, factors\nERK, EGF & !TNF\nEGF,\nTNF,\n"),
        ("m.bnet", "targets, factors\nEGF,\nTNF\nERK, EGF & !TNF"),
        ("m.bnet", "ERK, EGF & !TNF\nEGF, \n\n  TNF, # an input"),
        ("m.csv", "Gene,Rule\nERK,EGF & !TNF\nEGF,\nTNF,\n"),
        ("m.csv", "Gene;Rule\nERK;EGF & !TNF\nEGF;\nTNF;\n"),
        ("m.csv", '"Gene","Rule"\n"ERK","EGF & !TNF"\n"EGF",""\n"TNF",""\n'),
        ("m.csv", "ID,Node,Rule,Probability\n1,ERK,EGF & !TNF,1\n2,EGF,,1\n3,TNF,,1"),
        ("m.tsv", "Gene\tRule\nERK\tEGF & !TNF\nEGF\t\nTNF\t\n"),
        ("m.txt", "ERK = EGF AND NOT TNF\nEGF =\nTNF =\n"),
        ("m.booleannet", "ERK* = EGF and not TNF\nEGF* =\nTNF\n"),
    ],
)
def test_empty_rules_are_not_joined(write, name, text):
    path = write(name, text)
    for analysis in (analyze(path), analyze(path.parent)):
        assert targets(analysis) == ["ERK"]
        assert ["EGF" in analysis.errors[0], "TNF" in analysis.errors[1]] == [True, True]


def test_a_cut_rule_does_not_take_an_empty_one(write):
    analysis = analyze(write("m.bnet", "targets, factors\nA, B &\nC,\nB, !A"))
    assert (targets(analysis), len(analysis.errors)) == (["B"], 2)


@pytest.mark.parametrize("text", ["B, !A\nA,\n  B", "A =\n\tB\nB = NOT A", "Gene,Rule\nA,\n(B)\nB,\n!A"])
def test_indentation_or_logic_shows_a_rule_below_its_target(text):
    assert parse_model(text) == Model({"A": "B", "B": "!A"})


@pytest.mark.parametrize("header", ["reaction,gpr", "rxn_id,GPR", "V1,V2", "x,y", "0,1", "gene.id,gpr.rule"])
def test_a_header_in_any_words_gets_a_warning(header):
    model = parse_model(f"{header}\nR1,g1 or g2\nR2,g3 and g4\nR3,g5 or g6")
    assert list(model)[-3:] == ["R1", "R2", "R3"]
    assert ["header" in warning for warning in model.warnings] == [True]


@pytest.mark.parametrize(
    "text",
    ["A, B & C\nGene, Rule\nB, A", "Node,Function\nA,Function & B", "A, B or C\ntargets, factors\nB, A & C"],
)
def test_a_header_out_of_place_gets_a_warning(text):
    (warning,) = parse_model(text).warnings
    assert "header" in warning


@pytest.mark.parametrize("sign", [" =", ",", ":"])
@pytest.mark.parametrize("form", ["{}'", "{}′", "{}_next", "next_{}", "{}[t+1]", "{}+"])
def test_targets_marked_for_the_next_step_get_a_warning(write, form, sign):
    rules = {"A": "B & !C", "B": "A | C", "C": "!A"}
    text = "".join(f"{form.format(target)}{sign} {rule}\n" for target, rule in rules.items())
    (warning,) = read_model(write("m.txt", text)).warnings
    assert f"{form.format('A')} and A are read as two nodes" in warning


def test_one_primed_target_gets_a_warning():
    assert "A' and A are read as two nodes" in parse_model("A' = B & !C\nB = A | C").warnings[0]


@pytest.mark.parametrize(("sign", "warnings"), [(",", 0), ("\t", 0), ("* =", 0), (" =", 1), (":", 1)])
@pytest.mark.parametrize("regulator", ["A", "C"])
def test_a_readout_with_a_space_may_copy_a_node(sign, warnings, regulator):
    model = parse_model(f"A{sign} B & !C\nB{sign} A\nCell growth{sign} {regulator}")
    assert (model["Cell growth"], len(model.warnings)) == (BooleanFunction(regulator), warnings)


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("bnet", "B;!A\nA;B & C;PMID1"),
        ("bnet", "B;!A\n;C;note"),
        ("bnet", "Gene\tRule\tNote\nB\t!A\tx\n\tC\tPMID1"),
        ("gitsbe", "equation: B *= not A\nequaton: A *= B"),
    ],
)
def test_a_stray_cell_or_line_is_an_error(write, format, text):
    analysis = analyze(write("m.txt", text), format=format)
    assert (targets(analysis), len(analysis.errors)) == (["B"], 1)


@pytest.mark.parametrize("rest", ["node B { logic = A; logic = !A; }", "/* node B { logic = A; }"])
def test_maboss_logic_is_not_lost_in_silence(rest):
    (warning,) = parse_model("node A { logic = B; }\n" + rest).warnings
    assert warning.startswith("line 2")


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(("rule", "warnings"), [("A", 0), ("!Stress", 1), ("1", 1)])
def test_a_readout_with_a_space_in_a_sheet_with_remarks(delimiter, rule, warnings):
    text = f"Gene,Rule,Note\nA,B & !C,first\nCell growth,{rule},see above"
    model = parse_model(text.replace(",", delimiter))
    assert (model["Cell growth"], len(model.warnings)) == (BooleanFunction(rule), warnings)


def test_a_target_called_1_gets_a_warning():
    assert parse_model("A, 1\n1, B\nC, A & B").warnings == (
        "line 2: the target '1' looks like a rule; are the cells swapped?",
        "line 1, target A: '1' is read as the name of the target on line 2",
    )


class Layout(NamedTuple):
    """A way to write a model. The cells of a line are its target, its rule and any remarks."""

    format: str
    line: str
    header: str = ""
    words: bool = False


LAYOUTS = [
    Layout("bnet", "{}, {}", "targets, factors"),
    Layout("bnet", "{}, {}"),
    Layout("bnet", "{},{}", "Gene,Rule"),
    Layout("bnet", '"{}","{}"', '"Gene","Rule"'),
    Layout("bnet", "{};{}", "Gene;Rule"),
    Layout("bnet", "{}\t{}", "Gene\tRule"),
    Layout("bnet", "{}\t{}\tPMID1", "Gene\tRule\tNote"),
    Layout("bnet", "{},{},PMID1", "Gene,Rule,Note"),
    Layout("bnet", "{};{};PMID1", "Gene;Rule;Note"),
    Layout("bnet", "{}, {}, 1", "targets, factors, probabilities"),
    Layout("bnet", "7,{},x,{},1", "ID,Node,Note,Rule,Probability"),
    Layout("text", "{} = {}", words=True),
    Layout("booleannet", "{}* = {}", words=True),
    Layout("gitsbe", "equation: {} *= {}", words=True),
    Layout("colon", "{}: {}"),
    Layout("arrow", "{} <- {}"),
    Layout("aeon", "${}: {}"),
    Layout("maboss", "node {} {{ logic = {}; }}"),
]
NODES = ["EGF", "TNF", "ERK", "p53", "Akt", "Myc"]
SHAPES = ["{}", "{}", "!{}", "{} & {}", "{} | !{}", "{} & ({} | {})", "1"]


def write_line(layout, target, rule):
    if layout.words:
        rule = rule.replace("&", "and").replace("|", "or").replace("!", "not ")
    return layout.line.format(target, rule)


def damaged_lines(layout, generator):
    """Return the lines of a damaged model, each with the target and the rule that it still states."""
    rows = [(node, generator.choice(SHAPES).format(*generator.sample(NODES, 3))) for node in NODES]
    lines = [(layout.header, "", "")] * bool(layout.header)
    lines += [(write_line(layout, *row), *row) for row in rows]
    for _ in range(generator.randint(1, 4)):
        i, j = generator.randrange(len(lines)), generator.randrange(len(lines))
        _, target, rule = lines[i]
        damage = generator.choice(["blank", "repeat", "swap", "cut", "cells", "cells", "cells"])
        if damage == "blank":
            lines[i] = "", "", ""
        elif damage == "repeat":
            lines.insert(j, lines[i])
        elif damage == "swap" and (layout.header.count(",") == 1 or (target and lines[j][1])):
            lines[i], lines[j] = lines[j], lines[i]
        elif damage == "cut" and target and rule:
            # The line ends after its target, or after some words of its rule.
            kept = " ".join(rule.split()[: generator.randrange(len(rule.split()))])
            cut = write_line(layout, target, kept + "\0").partition("\0")[0]
            lines[i] = cut if kept or generator.random() < 0.5 else target, target, kept
        elif damage == "cells" and target:
            row = generator.choice([(target, ""), (target, ""), ("", rule), (rule, target)])
            lines[i] = write_line(layout, *row), *row
    return lines


def stated(rule):
    try:
        return BooleanFunction(rule)
    except ParseError:
        return None


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: f"{layout.format} {layout.line}")
def test_a_damaged_model_gives_only_stated_rules_or_a_message(layout, monkeypatch):
    monkeypatch.setattr("bddcanal._formats.recognition.content._ERRORS_SHOWN", 100)
    generator = random.Random(0)
    compared = 0
    for _ in range(200):
        lines = damaged_lines(layout, generator)
        text = "\n".join(line for line, _, _ in lines)
        try:
            source = read_as(Document.from_text(text), layout.format, False)
        except ParseError:
            continue
        told = {message.line for message in (*source.errors, *source.warnings)}
        for target, term in source.rules.items():
            number = source.lines[target]
            _, written, rule = lines[number - 1]
            compared += 1
            assert number in told or (target, build_function(term)) == (written, stated(rule)), text
    assert compared > 400


NAME_PIECES = [
    *(
        "a",
        "B",
        "1",
        "0",
        " ",
        "\t",
        "#",
        "#N/A",
        "#NAME?",
        "//",
        '"',
        ",",
        ";",
        "&",
        "|",
        "!",
        "(",
        ")",
        "\\",
    ),
    *(
        "=",
        "*=",
        ":",
        "<-",
        "->",
        "[-1]",
        "{",
        "'",
        "or",
        "not",
        "true",
        "maj",
        "timeis",
        "targets",
        "factors",
    ),
    *(
        "sep=",
        "Gene",
        "Rule",
        "node a {logic=",
        "<sbml",
        ".names ",
        "é",
        "e\u0301",
        "\xa0",
        "\n",
        "\r",
        "\x1a",
    ),
]


def test_what_we_write_is_read_back_or_refused(write):
    generator = random.Random(0)
    compared = 0
    for _ in range(1000):
        names = ["".join(generator.choices(NAME_PIECES, k=generator.choice([1, 1, 2, 3]))) for _ in range(4)]
        try:
            model = Model(
                {
                    name: generator.choice(SHAPES).format(*map(quote, generator.sample(names, 3)))
                    for name in names[:3]
                }
            )
            text = model.to_bnet()
        except ValueError:
            assert any(not name.strip() or re.search("[\u0301\xa0\n\r\x1a]", name) for name in names), names
            continue
        compared += 1
        assert parse_model(text) == model == read_model(write("m.bnet", text)), text
    assert compared > 400


@pytest.mark.parametrize("rules", [{"#N/A": "z"}, {"#1": "z", "z": '"#1"'}, {"a": "b", "targets": "factors"}])
def test_names_that_look_like_something_else_are_read_back(rules):
    assert parse_model(Model(rules).to_bnet()) == Model(rules)


def test_writing_refuses_each_character_that_reading_changes():
    for letter in map(chr, range(sys.maxunicode // 16)):
        if normalize(name := f"_{letter}_") != name:
            with pytest.raises(ValueError, match="would not be read back"):
                Model({name: "z"}).to_bnet()


def test_an_empty_model_is_not_written():
    with pytest.raises(ValueError, match="at least one rule"):
        Model({}).to_bnet()
