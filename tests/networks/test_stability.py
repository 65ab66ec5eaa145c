import json
import pickle
import shutil
from itertools import product
from pathlib import Path
from random import Random

import pytest

from bddcanal import Model, compare_stability, read_model
from bddcanal._networks.comparison import VERDICTS, compare_with_null, gather_rules
from bddcanal._networks.nulls import CAVEAT, NULLS, with_text
from bddcanal._reports.text.nulls import conclusion, nulls_text

STUDY = Path(__file__).parents[2] / "examples" / "study"
WOUND = STUDY / "wound.bnet"
MODELS = [STUDY / "spores.booleannet", STUDY / "stomata.txt", WOUND]


def data(command, *words):
    return json.loads(command("network", *words, "--format", "json").out)


def test_the_function_gives_what_the_command_does(command):
    rows = compare_stability(read_model(WOUND), count=300, seed=4)
    assert json.loads(json.dumps(rows)) == data(command, WOUND, "--count", 300, "--seed", 4)["nulls"]
    assert [row["keep"] for row in rows] == [("bias",), ("bias", "signs"), ("read_once",)]
    assert pickle.loads(pickle.dumps(rows)) == rows
    assert compare_stability(read_model(WOUND), keep=["signs", "bias"], count=300) == rows[1:2]
    assert compare_stability(Model({"y": "a & b"}), keep=())[0]["keep"] == ()
    with pytest.raises(TypeError, match="read-only"):
        rows[0]["verdict"] = "higher"
    with pytest.raises(ValueError, match="count"):
        compare_stability(Model({"y": "a"}), count=0)


def test_each_model_of_a_collection_gets_its_own_figures(command, tmp_path):
    expected = [
        {"model": str(path), "derrida": report["derrida"], **null}
        for path in MODELS
        for report in [data(command, path)]
        for null in report["nulls"]
    ]
    assert data(command, STUDY) == data(command, *MODELS, "--jobs", 2) == expected
    assert data(command, "--keep", "read_once", *MODELS) == expected[2::3]
    assert data(command, STUDY / "s*") == expected[:6]
    archive = shutil.make_archive(tmp_path / "all", "zip", STUDY)
    assert sorted(row["mean"] for row in data(command, archive)) == sorted(row["mean"] for row in expected)
    rows = command("network", STUDY, "--format", "csv").rows
    assert (list(rows[1]), rows[1]["keep"]) == (list(expected[0]), "bias signs")


def test_a_model_without_a_value_is_named_and_the_rest_go_on(command, write):
    paths = [write(f"late{i}.bnet", "x, a[-2]\ny, x & a\n") for i in range(12)]
    paths += [write("broken.bnet", "x, a &\n"), "absent.bnet"]
    status, out, err = command("network", *paths, WOUND)
    assert (status, "Verdicts on 1 model, without 14" in out) == (1, True)
    assert all(str(path) in err for path in paths)


def test_a_folder_with_one_model_is_that_model(command, write, tmp_path):
    path = write("m.bnet", "y, a ^ b\n")
    assert command("network", tmp_path, "--format", "csv") == command("network", path, "--format", "csv")


def test_nodes_are_fixed_in_each_model_that_has_them(command):
    rows = data(command, STUDY, "--fix", "Oxygen=0", "--keep", "read_once")
    assert rows[-1]["derrida"] == data(command, WOUND, "--fix", "Oxygen=0")["derrida"]
    assert (rows[0]["fixed"], rows[-1]["fixed"]) == ("", "Oxygen=0")
    assert rows[-1]["derrida"] != data(command, WOUND)["derrida"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--plot p.png", "--plot takes one model"),
        ("--draw p.dot", "--draw takes one model"),
        ("--output nulls", "--output takes one model"),
        ("--fix Nobody=0", "Nobody"),
        ("--keep read_once bias", "no other word"),
    ],
)
def test_wrong_calls(command, words, cause):
    status, out, err = command("network", STUDY, *words.split())
    assert (status, out, cause in err) == (2, "", True)


def with_verdict(keep, verdict, copied):
    base = compare_with_null(gather_rules(Model({"y": "a"})), (), 1, Random(0))
    chances = {"no test": [(1, 1)], "weak test": [(1, 0.5), (2, 0.5)]}.get(verdict, [(0, 0.01), (1, 0.99)])
    tails = {"as_low": 0.5 * (verdict != "lower"), "as_high": 0.5 * (verdict != "higher")}
    comparison = base._replace(keep=keep, chances=chances, too_wide=copied, copied=copied, **tails)
    assert comparison.verdict == verdict
    return comparison


@pytest.mark.parametrize("nulls", [NULLS, NULLS[:1], NULLS[2:]], ids=["all", "first", "last"])
def test_every_combination_of_verdicts(nulls):
    for cases in product(product(VERDICTS, (0, 6)), repeat=len(nulls)):
        comparisons = [with_verdict(null.keep, *case) for null, case in zip(nulls, cases, strict=True)]
        verdicts, text = [verdict for verdict, _ in cases], conclusion(comparisons)
        assert text.count(". ") <= 1
        for verdict, words in ("lower", "lower than"), ("higher", "higher than"), ("within range", "within"):
            assert (words in text) == (verdict in verdicts)
        accounting = [
            null
            for i, null in enumerate(nulls)
            if cases[i] == ("within range", 0) and "lower" in verdicts[:i] and "lower" not in verdicts[i:]
            if "higher" not in verdicts
        ]
        assert ("account" in text) == bool(accounting)
        if accounting:
            assert f"{with_text(accounting[0].keep)} are enough" in text
        else:
            assert (CAVEAT in text) == ("lower" in verdicts)
        whole = " ".join(nulls_text(comparisons, 1000).split())
        assert ("copy 6 rules" in whole) == any(copied for _, copied in cases)
        assert ("there is no test" in whole) == ("no test" in verdicts)
        assert ("too weak" in whole) == ("weak test" in verdicts)


def random_formula(names, generator):
    if len(names) == 1:
        return names[0]
    cut, operator = generator.randrange(1, len(names)), generator.choice("&|")
    return f"({random_formula(names[:cut], generator)} {operator} {random_formula(names[cut:], generator)})"


def test_random_formulas_beat_every_null_and_every_output_says_so(command, write, tmp_path):
    generator = Random(0)
    path = write("m.bnet", "".join(f"y{i}, {random_formula('abcde', generator)}\n" for i in range(400)))
    assert {row["verdict"] for row in compare_stability(read_model(path))} == {"lower"}
    for words in ("network", path), ("network", path, WOUND), ("analyze", path, "--per", "inputs"):
        assert CAVEAT in " ".join(command(*words).out.split())
    for subcommand in "network", "analyze":
        command(subcommand, path, "--plot", tmp_path / "figure.svg")
        assert CAVEAT in (tmp_path / "figure.svg").read_text("utf-8")


def test_the_figure_says_how_many_rules_were_copied(command, write, tmp_path):
    path = write("m.bnet", "x, a & b | c & d | e & f & g\ny, a & (b | c)\nz, maj(a, b, c)\n")
    assert command("network", path, "--plot", tmp_path / "figure.svg").status == 0
    picture = (tmp_path / "figure.svg").read_text("utf-8")
    assert "1 of 3 rules copied" in picture
    assert "not read-once" in picture
