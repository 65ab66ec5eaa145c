import pickle

import pytest

from bddcanal import BooleanFunction, LimitError, ParseError, decompose, limits, parse_model, read_model

EXPECTED = {"Zor": BooleanFunction("Kel & !Vamé"), "Kel": BooleanFunction("maj(Zor, Kel, Vamé)")}
MAJORITY = "Zor AND Kel OR Zor AND Vamé OR Kel AND Vamé"
SAMPLES = {
    "bnet": "targets, factors\nZor, Kel &! Vamé\nKel, maj(Zor, Kel, Vamé)\n",
    "booleannet": f"Zor = Kel = True\nVamé = Random\n1: Zor* = Kel and not(Vamé)\n2: Kel *= {MAJORITY}\n",
    "text": f"Zor = Kel AND NOT Vamé\nKel = {MAJORITY}\n",
    "aeon": "Kel -> Zor\nVamé -|? Zor\n$Zor: Kel & !Vamé\nZor -? Kel\n$Kel: Zor&(Kel|Vamé) | Kel&Vamé\n",
}
SAVINGS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "mixed encodings": lambda text: text.encode().replace("é".encode(), b"\xe9", 1),
    "decomposed": lambda text: text.replace("é", "e\u0301", 1).encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "comments": lambda text: ("# a, b = c\n\n" + text.replace("\n", "  # note\n\n")).encode(),
    "title": lambda text: ("My model of 2020\n" + text).encode(),
    "trailing commas": lambda text: text.replace("\n", ",,\n").encode(),
    "one cell a line": lambda text: "".join(f'"{line}"\n' for line in text.splitlines()).encode(),
}
TABLE = "a, é, y\n1, 0, 1\n0, 0, 0\n1, 1, 0\n0, 1, 0\n"

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("format", SAMPLES)
def test_files_as_they_are_saved(write, format, saving):
    path = write("model.txt", SAVINGS[saving](SAMPLES[format]))
    for model in (read_model(path), read_model(path, format)):
        assert list(model.items()) == list(EXPECTED.items())
        assert (model.inputs, model.skipped) == (("Vamé",), {})


@pytest.mark.parametrize("saving", SAVINGS)
def test_tables_as_they_are_saved(write, saving):
    assert read_model(write("table.csv", SAVINGS[saving](TABLE))) == {"y": BooleanFunction("a & !é")}


@pytest.mark.parametrize(
    "text",
    [
        "a\té\ty\nOFF\toff\tfalse\nOn\t0\tTRUE\n0\t1\t0\n1\t1\t0",
        'sep=;\n"a";"é";"y"\n0;0;0\n1,0;0;1\n;;\n0;1;0\n1;1;0\n1;1;0',
        ",a,é,y\n0,0,0,0\n1,0,1,0\n2,1,0,1\n3,1,1,0",
        "a é y\n0 0 0\n0 1 0\n1 0 1\n1 1 0",
    ],
)
def test_other_tables(text):
    assert parse_model(text) == {"y": BooleanFunction("a & !é")}


@pytest.mark.parametrize(
    "text",
    [
        "Zor, Kel &! Vamé\nKel, maj(Zor, Kel, Vamé)",
        "A title, with a comma\nTargets,Functions,\nZor,Kel&!Vamé\nKel,MAJ(Zor,Kel,Vamé)",
        "targets, factors, probabilities\nZor, Kel[-1] &! Vamé, 1\nKel, maj(Zor, Kel, Vamé), 1.0",
        '"targets","factors"\n"Zor","Kel &! Vamé"\n"Kel","maj(Zor, Kel, Vamé)"',
        'targets,factors,,\n"Zor"," Kel &! Vamé","",""\n"Kel"," maj(Zor"," Kel"," Vamé)"',
        'Zor, "Kel &! Vamé"\nKel, maj(Zor, "Kel", Vamé)',
        "targets;factors;;\nZor;Kel &! Vamé;;\nKel; maj(Zor; Kel; Vamé)",
        "targets,factors,Remarks\nZor,Kel &! Vamé,see p. 3 (really)\nKel,maj(Zor,Kel,Vamé),0.5",
        "Zor;Kel &! Vamé\nKel;maj(Zor,Kel,Vamé)",
        "targets\tfactors\nZor\tKel &! Vamé\nKel\tmaj(Zor, Kel, Vamé)",
        "targets\tfactors\nZor\tKel &! Vamé\nKel\t maj(Zor\t Kel\t Vamé)",
    ],
)
def test_bnet_dialects_and_spreadsheets(text):
    assert parse_model(text) == EXPECTED


@pytest.mark.parametrize(
    ("text", "target", "inputs", "depth", "core"),
    [
        ("Zor-1* = not(Kel+ or Vam)", "Zor-1", 2, 2, 0),
        ("Zor, (Kel & TRUE) | false", "Zor", 1, 1, 0),
        ("Zor, maj(a, b, c) & !d", "Zor", 4, 1, 3),
        (f"Zor, sumgt({', '.join(f'x{i}' for i in range(1, 61))}, 29)", "Zor", 60, 0, 60),
        ("a -> z\nb -? z\nc -? z\n$z: a & b ^ c", "z", 3, 1, 2),
        ("Zor, Kel | (Kel & Vam)", "Zor", 2, 1, 0),
        ("Zor, 1", "Zor", 0, 0, 0),
        ("any[1], a", "any[1]", 1, 1, 0),
        ("Not, a\nZor, Not & !a", "Zor", 2, 2, 0),
        ("Zor = [[Ca2+]c OR x[1]] AND NOT WG_{i-1}", "Zor", 3, 3, 0),
        ("4EBP1 = CYCB1;1 AND NOT IL−2/κ OR Ca2+c", "4EBP1", 3, 3, 0),
    ],
)
def test_small_cases(text, target, inputs, depth, core):
    f = parse_model(text)[target]
    assert (len(f.variables), decompose(f).depth, len(decompose(f).recessive_variables)) == (
        inputs,
        depth,
        core,
    )


def test_an_error_has_file_line_column_and_target(write):
    path = write("bad.bnet", "targets, factors\n\nZor, ( ) & (Kel | Vam)\n")
    with pytest.raises(ParseError) as caught:
        read_model(path)
    error = caught.value
    assert (error.file, error.line, error.column, error.target) == (str(path), 3, 8, "Zor")
    assert f"{path}, line 3, column 8, target Zor" in str(error)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ok, a\nz, a[-2] & b", "temporal"),
        ("ok, a\nz, all[t=1..3](a[-t])", "temporal"),
        ("ok, a\nz, timeis(3) | a", "temporal"),
        ("targets, factors, probabilities\nz, a, 0.4\nok, a, 1\nz, !a, 0.6", "probabilistic"),
        ("targets,factors,probabilities,note\nz,a,0.4,checked\nok,a,,checked", "probabilistic"),
        ("ok* = a\nz* = a and Random", "Random"),
        ("a -> z\n$ok: a\n$z: f(a)", "unknown function f"),
        ("a -> z\n$ok: a\n$z: a & p", "unknown constant"),
        ("a -> z\n$ok: a", "rule is unknown"),
    ],
)
def test_what_is_no_function_is_skipped_visibly(text, cause):
    with pytest.warns(UserWarning, match="skipped z"):
        model = parse_model(text)
    assert (list(model), model.inputs) == (["ok"], ("a",))
    assert cause in model.skipped["z"]
    with pytest.raises(KeyError, match=cause):
        model["z"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("z, a\ny, b\nz, !a", "line 1 and on line 3"),
        ("z* = a\nz* = b", "defined twice"),
        ("targets, factors\nz,\n", "no rule"),
        ("targets, factors\n", "no rules"),
        ("z, a+b", "arithmetic"),
        ("z, a & b, c", "comma"),
        ("targets,factors,probabilities,note\nz,a,50%,checked", "line 2, column 4, target z"),
        ("factors, targets\na, z", "swapped"),
        ("a,b,y\n0,0,0\n#N/A,1,0\n1,0,1\n1,1,1", "row 2, column a is '#N/A'"),
        ("z = a\nb AND c", "line 2: expected 'target = rule'"),
        ("z = a=1", "neither"),
        ("a,b,y\n0,0,0\n0,1,0\n1,1,1", "a = 1, b = 0; bddcanal fit"),
        ("a,y\n0,0\n1,0\n0,1", "line 2 and line 4"),
        ("a,b,y\n0,0,0\n0,2,0\n1,0,1\n1,1,1", "row 2, column b is '2'"),
        ("a,a,y\n0,0,0", "two columns"),
        ("# bddcanal rules, format 2\nz, a", "format 2"),
        ("", "empty"),
        ("Dear colleague\nHere is my model.", "in no format that bddcanal reads"),
        (pickle.dumps({"z": "a"}), "pickle"),
        (bytes(range(256)), "binary"),
        ("z, a".encode("utf-16") + b"x", "UTF-16"),
    ],
)
def test_faults_name_their_cause(write, content, words):
    with pytest.raises(ParseError, match=words):
        read_model(write("model.txt", content))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("p53 = NOTCH1\nz = NOTp53", "slip for 'NOT p53'"),
        ("p53, a\nz, P53", "only in case from p53"),
        ("z = a+b", "arithmetic"),
        ("z* = a\ny = a and b", "no star"),
    ],
)
def test_slips_are_reported_and_not_repaired(text, words):
    with pytest.warns(UserWarning, match=words):
        model = parse_model(text)
    assert len(model.warnings) == 1
    assert model["z"].variables[0] in model.inputs


def test_a_hard_rule_leaves_the_others_usable():
    model = parse_model("hard, a ^ b ^ c ^ d ^ e ^ f\neasy, a")
    with limits(nodes=5):
        with pytest.raises(LimitError, match="target hard"):
            model["hard"]
        assert "hard" in model
        assert model["easy"] == BooleanFunction("a")
    assert len(model["hard"].variables) == 6


def test_a_huge_file_is_refused_unread(write):
    path = write("huge.bnet", "z, a\n")
    with path.open("r+b") as stream:
        stream.truncate(2**28 + 1)
    with pytest.raises(LimitError, match="256 MB"):
        read_model(path)


def test_an_unknown_format():
    with pytest.raises(ValueError, match="the formats are"):
        parse_model("z, a", "prose")
