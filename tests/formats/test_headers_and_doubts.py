"""Lines that could be a header or a rule, and files that could be a model or not."""

import zipfile

import openpyxl
import pytest

from bddcanal import Model, ParseError, analyze, parse_model, read_model

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
RULES = Model({"A": "B & !C", "B": "A | C"})


@pytest.mark.parametrize("remarks", ["Rule source", "Rule type", "Boolean expression details"])
def test_the_rules_are_in_the_column_that_holds_logic(remarks):
    assert parse_model(f"Node,Function,{remarks}\nA,B & !C,PMID1\nB,A | C,PMID2") == RULES


@pytest.mark.parametrize("header", ["Target,Inputs", "Gene\tNext", "node,f", "lhs,rhs", "gene,activation"])
def test_a_header_is_known_by_its_first_cell(header):
    delimiter = "," if "," in header else "\t"
    assert parse_model(f"{header}\nA{delimiter}B & !C\nB{delimiter}A | C") == RULES


@pytest.mark.parametrize(
    "text",
    [
        "Cell_cycle_genes = Growth_factor\nA = B AND C",
        "Lac_protein *= Lac_expression\nA *= B and C",
        "Immune_genes, Growth_factor\nA, B & C",
        "Gene = Signal\nA = B AND C",
    ],
)
def test_a_first_rule_may_have_words_of_a_header(text):
    assert len(parse_model(text)) == 2


def test_a_bnet_keeps_a_doubtful_first_rule(write):
    model = read_model(write("m.bnet", "Apoptosis, Casp\nA, B & C\nB, !A\nC, A\n"))
    assert (len(model), "if it is a header" in model.warnings[0]) == (4, True)


@pytest.mark.parametrize(
    ("name", "text", "rows"),
    [
        ("words.txt", "rain = clouds and not wind\nclouds = rain or sun\nwind = not rain", 3),
        ("genes.txt", "Raf = Ras and not Akt\nMek = Raf", 2),
        ("sheet.csv", "Gene,Rule\ngrowth,food and water", 1),
        ("notes.txt", "Notes\nrecall = high and stable\nscore = precision and recall", 0),
        ("notes.txt", "Status = not done\nOwner = Alice or Robert (maybe)\nPlan = Status and budget", 0),
        ("notes.txt", "fruit, apples and pears\nlunch, fruit or bread", 0),
        ("notes.txt", "final score = speed and accuracy\nspeed = not measured", 0),
        ("model.in", "targets, factors\nA, B & C", 1),
        ("copies.txt", "A = X OR Y\nB = Y\nC = Z", 0),
        ("edges.csv", "source,target\nA,B\nB,C\nC,A", 0),
        ("pairs.csv", "A,B\nB,C\nC,A", 0),
        ("people.txt", "Smith, John and Mary\nJones, Ann and Bob", 0),
        ("gates.txt", "assign n = a & b\nassign y = n | c", 0),
    ],
)
def test_a_file_in_a_folder(write, name, text, rows):
    analysis = analyze(write(name, text).parent)
    assert (len(analysis.rows), analysis.warnings) == (rows, ())


def test_named_equations_may_all_be_copies(write):
    assert len(read_model(write("copies.txt", "A = X\nB = Y\nC = Z"))) == 3


def test_a_rule_may_begin_on_the_line_after_its_target():
    assert parse_model("targets, factors\nA,\n  B & !C\nB, A | C") == RULES
    with pytest.raises(ParseError, match="target A: the target has no rule"):
        parse_model("targets, factors\nA,\nB, A | C")


def test_a_rule_that_may_have_been_cut_gives_no_row(write):
    analysis = analyze(write("cut.txt", "Z = A AND B\n  C AND\n D\nA = Z OR B"))
    assert [row["target"] for row in analysis.rows] == ["A"]


@pytest.mark.parametrize(
    "text",
    [
        ".I 2\n.O 1\n.OB y\n.TYPE R\n11 0\n.E",
        ".MODEL m\n.INPUTS x1 x2\n.OUTPUTS y\n.NAMES x1 x2 y\n11 0\n.END",
        ".V 3\n.L 3 y\n.N 3 2 1 2\n0- 1\n-0 1\n.E",
    ],
)
def test_keywords_in_upper_case(text):
    assert parse_model(text) == Model({"y": "!(x1 & x2)"})


def test_boolsim_without_spaces(write):
    assert "boolSim" in analyze(write("m.net", "A&B->C\nC-|A\n")).errors[0]


def test_a_damaged_sheet_beside_a_table_is_an_error(tmp_path):
    book = openpyxl.Workbook()
    for sheet, target, last in ((book.active, "Y", 1), (book.create_sheet(), "Z", "l")):
        for row in (["A", "B", target], [0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 1, last]):
            sheet.append(row)
    book.save(tmp_path / "m.xlsx")
    analysis = analyze(tmp_path / "m.xlsx")
    assert (len(analysis.rows), ["'l'" in error for error in analysis.errors]) == (1, [True])


def test_a_readme_does_not_split_a_set_of_tables(tmp_path):
    with zipfile.ZipFile(tmp_path / "m.zip", "w") as archive:
        for name, text in (("Y.csv", "A,Y\n0,0\n1,1"), ("Z.csv", "A,Z\n0,1\n1,0"), ("README.md", "Tables")):
            archive.writestr(name, text)
    assert read_model(tmp_path / "m.zip") == Model({"Y": "A", "Z": "!A"})


@pytest.mark.parametrize("name", ["edges.tsv", "edges.csv", "edges.txt", "net.edges", "edges"])
@pytest.mark.parametrize("title", ["", "Genes and weights\n", "Gene1{0}Gene2{0}Weight\n"])
@pytest.mark.parametrize(("delimiter", "weight"), [("\t", "1"), (",", "1.0"), (";", "0,5"), (", ", "-1")])
def test_weighted_edges_are_no_rules(write, name, title, delimiter, weight):
    text = (title + "Kel{0}Vam{0}1\nVam{0}Zor{0}{1}\nZor{0}Kel{0}1\n").format(delimiter, weight)
    path = write(name, text)
    assert analyze(path).rows == analyze(path.parent).rows == ()


@pytest.mark.parametrize("rule", ["maj(a, b, c)", "all (a, b)", "Or(a, b)", "a\t& b", "any(a,\n b)", "a"])
def test_a_first_rule_is_no_header(rule):
    model = parse_model(f"Gene_1, {rule}\nGene_2, d & e")
    assert (list(model), model.warnings) == (["Gene_1", "Gene_2"], ())


@pytest.mark.parametrize(
    ("header", "row"), [("Gene,Rule", "{},{}"), ("Node = Logic", "{} = {}"), ("ID,Node,Rule", "1,{},{}")]
)
def test_a_second_header(header, row):
    first = f"{header}\n{row.format('A', 'B & !C')}\n{header}\n"
    assert parse_model(first + row.format("B", "A | C")) == RULES
    with pytest.raises(ParseError, match="line 3: this second header begins another network, which has A"):
        parse_model(first + row.format("A", "B | C"))


@pytest.mark.parametrize(
    "form", ["{} <= {}", "{}<={}", "{}(t+1) = {}", "{}' = {}", "{} = {}", "next {} = {}"]
)
def test_initial_values_are_no_constants(write, form):
    text = "Kel = False\nVam = 1\nZor = True\n" + "\n".join(
        form.format(*rule) for rule in (("Kel", "Vam and not Zor"), ("Vam", "Kel or Zor"))
    )
    path = write("m.txt", text)
    for analysis in (analyze(path), analyze(path, format="text"), analyze(path.parent)):
        assert all(row["inputs"] for row in analysis.rows) and analysis.errors


def test_a_constant_beside_a_fault_is_a_rule(write):
    analysis = analyze(write("m.txt", "Kel = 1\nVam = Kel AND Zor\nZor = Kel Vam"))
    assert [row["target"] for row in analysis.rows] == ["Kel", "Vam"]


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("Gene,Rule\nA,B & C\nB,#REF!\nC,A", "B3"),
        ("ID,Node,Rule\n1,A,B & C\n2,#NAME?,A\n3,C,A", "B3"),
        ("A = B AND C\n#VALUE!\nC = A", "A2"),
        ("#DIV/0!,b,y\n0,0,0\n0,1,0\n1,0,0\n1,1,1", "A1"),
    ],
)
def test_an_error_in_place_of_a_name(text, cell):
    with pytest.raises(ParseError, match=f"cell {cell} holds the spreadsheet error #"):
        parse_model(text)


def test_an_error_among_the_remarks_is_harmless():
    assert parse_model("Gene,Rule,Note\nA,B & !C,#N/A\nB,A | C,#REF!") == RULES


@pytest.mark.parametrize(("name", "is_date"), [("2-Sep", True), ("01/03/2024", True), ("Oct-4", False)])
def test_a_date_in_a_text_file(name, is_date):
    warnings = parse_model(f"Gene,Rule\n{name},A & B").warnings
    assert ["is a date" in warning for warning in warnings] == [True] * is_date


@pytest.mark.parametrize("marked", ["Kel′", "Kel’", "-Kel", "Kel*", "Kel?", "Kel''"])
def test_a_mark_on_a_name(marked):
    (warning,) = parse_model(f"Zor = Vam OR {marked}\nKel = Zor").warnings
    assert f"{marked} has no rule, and is Kel with a mark" in warning


def test_a_mark_is_no_slip_where_the_name_has_a_rule():
    assert parse_model("NAD+ = NAD AND Kel\nKel' = NAD+ OR Ca2+").warnings == ()
