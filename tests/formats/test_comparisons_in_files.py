"""Comparisons in each format that holds rules as text."""

import pytest

from bddcanal import BooleanFunction, LimitError, Model, ParseError, analyze, parse_model, read_model

MEANINGS = {"a": "a & (b | !c)", "b": "a & c", "c": "!b | a"}
SPACED = {"a": "2*a + b - c > 1", "b": "0.1*a + 0.2*c >= 0.3", "c": "b <= a"}
TIGHT = {"a": "2*a+b-1*c>=2", "b": "a+c==2", "c": "b<=a"}
SPELLED_OUT = {"a": "2 * a + 1 * b + -1 * c > 1", "b": "-1e-05*a - 1e-05*c < -1e-05", "c": "- b + a >= 0"}
# The suffix, what stands above the rules, and the form of a line.
FORMATS = {
    "bnet": (".bnet", "targets, factors\n", "{}, {}"),
    "bnet without a header": (".bnet", "", "{},{}"),
    "sheet": (".csv", "target,rule\n", '{},"{}"'),
    "tabs": (".tsv", "", "{}\t{}"),
    "semicolons": (".csv", "target;rule\n", "{};{}"),
    "equations": (".txt", "", "{} = {}"),
    "tight equations": (".txt", "", "{}={}"),
    "booleannet": (".txt", "a = b = True\n", "{}* = {}"),
    "tight booleannet": (".txt", "", "1: {}*={}"),
    "gitsbe": (".gitsbe", "modelname: m\n", "equation: {} *= {}"),
    "colons": (".txt", "", "{}: {}"),
    "tight colons": (".txt", "", "{}:{}"),
    "arrows": (".txt", "", "{} <- {}"),
    "tight arrows": (".txt", "", "{}<-{}"),
    "aeon": (".aeon", "a -> a\nb -> a\nc -| a\na -> b\nc -> b\na -> c\nb -| c\n", "${}: {}"),
    "maboss": (".bnd", "", "node {} {{ logic = {}; }}"),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rules", [SPACED, TIGHT, SPELLED_OUT])
@pytest.mark.parametrize("name", FORMATS)
def test_each_format_is_recognized_and_read(tmp_path, name, rules):
    suffix, top, line = FORMATS[name]
    text = top + "".join(line.format(*rule) + "\n" for rule in rules.items())
    (tmp_path / f"model{suffix}").write_text(text)
    expected = {target: BooleanFunction(meaning) for target, meaning in MEANINGS.items()}
    assert dict(parse_model(text)) == expected
    assert dict(read_model(tmp_path / f"model{suffix}")) == expected
    assert [row["target"] for row in analyze(tmp_path).rows] == list(rules)


@pytest.mark.filterwarnings("ignore:.*taken to go on")
@pytest.mark.parametrize("sign", [",", " =", "* =", ":"])
@pytest.mark.parametrize(
    "rule",
    [
        "2*a + b -\n c > 1",
        "2*a + b\n  - c\n  > 1",
        "2*a\n+ b\n- 1*c >= 2",
        "1 <\n2*a + b - c",
        "2*a - c +\nb>=2",
        "(2*a + b\n - c\n >= 2)",
    ],
)
def test_a_sum_may_go_on_over_lines(sign, rule):
    model = parse_model(f"y{sign} {rule}\na{sign} !y & b\n")
    assert dict(model) == {"y": BooleanFunction("a & (b | !c)"), "a": BooleanFunction("!y & b")}


@pytest.mark.filterwarnings("ignore:.*has no rule")
@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("y = x[1]+2*x[2]-x[3]>2", ("x[1]", "x[2]", "x[3]")),
        ("y = [Ca2+]c + Na+/K+ >= 1", ("[Ca2+]c", "Na+/K+")),
        ("y = a+b>=2", ("a", "b")),
        ("y = 2*p+q + b > 2\np+q = y", ("p+q", "b")),
        ("y = 2*Cyclin B + p53 > 2\nCyclin B = y AND p53", ("Cyclin B", "p53")),
    ],
)
def test_unusual_names_in_a_sum(text, names):
    assert parse_model(text, "text")["y"].variables == names


def test_doubts_name_their_line_and_target():
    with pytest.warns(UserWarning, match="line"):
        model = parse_model(
            "targets, factors\nRb, !(CycE >= 2)\nCycE, Rb-p27 > 0\np27, sumgt(Rb, Rb, p27, 1)\n"
        )
    assert [warning.partition(";")[0] for warning in model.warnings] == [
        "line 2, target Rb: the comparison CycE >= 2 is always false, since each name stands for 0 or 1",
        "line 3, target CycE: Rb-p27 is read as one name",
        "line 4, target p27: sumgt counts a repeated argument once, as BoolNet does",
    ]


def test_a_number_that_is_also_a_node_is_refused():
    with pytest.raises(ParseError, match="both a number and a node"):
        parse_model("targets, factors\n2, a & b\ny, a + 2 > 1\n")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("requirements.txt", "numpy>=1.2\nscipy>=1.0\npandas==2.1\ndd<=0.6\n"),
        ("hits.csv", "gene,significance\nTP53,p<0.05\nMYC,p<0.01\nKRAS,p>0.5\n"),
        ("settings.txt", "cutoff = p < 0.05\nsize = n > 30\nfold = x >= 2\nkeep = q < 0.1\n"),
        ("notes.txt", "cutoff: p < 0.05\nsize: n > 30\nfold: x >= 2\n"),
    ],
)
def test_other_files_with_relations_are_no_models(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    (tmp_path / "model.bnet").write_text("y, a & b\n")
    assert [row["target"] for row in analyze(tmp_path).rows] == ["y"]


def test_maboss_reads_a_sum_with_too_many_values_to_list():
    total = "+".join(f"{2**i}*x{i}" for i in range(12))
    assert parse_model(f"node y {{ logic = {total}-x11>=4094; }}")["y"] == BooleanFunction(
        " & ".join(f"x{i}" for i in range(12))
    )


def test_a_bnet_has_a_short_threshold_in_plain_operators():
    assert Model({"y": "2*a + b - c > 1"}).to_bnet().endswith("y, a & (b | !c)\n")


@pytest.mark.parametrize(("largest", "cause"), [(60, "characters"), (10**9, "nodes")])
def test_a_bnet_says_that_it_cannot_hold_a_wide_threshold(largest, cause):
    weights = [7**i % largest + i for i in range(60)]
    total = " + ".join(f"{weight}*x{i}" for i, weight in enumerate(weights))
    with pytest.raises(LimitError, match=rf"target y: the rule cannot be written in !, & and \|: .* {cause}"):
        Model({"y": f"a & {total} > {sum(weights) // 2}"}).to_bnet()
