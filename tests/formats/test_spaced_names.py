import pytest

from bddcanal import BooleanFunction, Model, ParseError, analyze, parse_model, read_model

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("sign", [" =", "* =", ",", "\t", ":", " <-"])
def test_targets_settle_the_names_in_each_notation(sign):
    rules = {
        "Active Ras": "Ras & !Active Ras GAP",
        "Ras": "Active Ras | EGF",
        "Active Ras GAP": "!Ras",
        "Cell death": "!Active Ras",
    }
    model = parse_model("".join(f"{target}{sign} {rule}\n" for target, rule in rules.items()))
    assert {target: f.variables for target, f in model.items()} == {
        "Active Ras": ("Ras", "Active Ras GAP"),
        "Ras": ("Active Ras", "EGF"),
        "Active Ras GAP": ("Ras",),
        "Cell death": ("Active Ras",),
    }
    assert str(model.formula("Ras")) == '"Active Ras" | EGF'


def test_the_list_settles_a_name_with_an_operator_in_it(write):
    write("external_components.ALL.txt", "Salt and sugar\r\nIL-2 receptor \r\n")
    path = write("expressions.ALL.txt", "Cell growth = ( Salt and sugar ) AND NOT ( IL-2 receptor )")
    assert read_model(path) == Model({"Cell growth": '"Salt and sugar" & !"IL-2 receptor"'})
    assert len(analyze(path.parent).rows) == 1


@pytest.mark.parametrize(
    "line",
    ["Number of nodes = 1", "1. Pix = Qua", "Kel and Vam = Zor", "Qua AND Pix = Zor", "Pix level = Qua"],
)
def test_what_is_not_settled_is_an_error_that_names_the_space(write, line):
    analysis = analyze(write("m.txt", f"Zor = Kel and Vam\nKel = Zor\n{line}"))
    assert [(row["target"], row["inputs"]) for row in analysis.rows] == [("Zor", 2), ("Kel", 1)]
    assert ["with a space in it, put that in double quotes" in error for error in analysis.errors] == [True]


def test_a_quoted_target_settles_its_name():
    model = parse_model("Node,Note,Rule\nCell shape,x,Kel & Vam\nKel,y,!Cell shape")
    assert model["Kel"] == BooleanFunction('!"Cell shape"')


def test_a_complex_and_a_rank():
    model = parse_model("1: Cyclin B:Cdk1* = not Kel\n2: Kel* = Cyclin B:Cdk1")
    assert model == Model({"Cyclin B:Cdk1": "!Kel", "Kel": '"Cyclin B:Cdk1"'})


def test_a_longer_word_is_not_the_name():
    with pytest.raises(ParseError, match="'Cell' and 'shapes'"):
        parse_model("Cell shape = !Kel\nKel = NOT Cell shapes")


@pytest.mark.parametrize(
    "line",
    ["not Zor = Kel AND Vam", "where Zor = Kel AND Vam", "3. Zor = Kel AND Vam", "Initial state = Kel"],
)
def test_words_before_a_target_make_no_name(write, line):
    path = write("m.txt", f"Kel = Vam AND Zor\nVam = not Zor OR Kel\n{line}\n")
    with pytest.warns(UserWarning, match="1 error"):
        regulators = analyze(path).to_frame("regulator")["regulator"]
    assert list(regulators) == ["Vam", "Zor", "Zor", "Kel"]
