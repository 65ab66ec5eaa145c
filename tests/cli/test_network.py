import json
import re
import shutil
import xml.etree.ElementTree as ET

import pytest

from bddcanal import bias, derrida_curve, input_signs, read_model

MODEL = "x, a & (!y | z & b)\ny, a ^ x\nz, x | x & b\nw, maj(x, y, !z)\non, 1\n"


@pytest.fixture
def path(write):
    return write("m.bnet", MODEL)


def test_the_summary_and_the_odd_rules(command, path):
    status, out, err = command("network", path)
    assert (status, err) == (0, "")
    assert "7 nodes: 5 with a rule, and 2 inputs." in out
    assert "11 edges: 6 activating, 2 inhibiting, 2 of both signs, 1 with no effect." in out
    assert [tuple(row.values()) for row in command("network", path, "--format", "csv").rows] == [
        ("y", "inputs of both signs", "a x"),
        ("y", "no canalizing input", ""),
        ("z", "fictitious inputs", "b"),
        ("w", "no canalizing input", ""),
    ]
    data = json.loads(command("network", path, "--format", "json").out)
    assert data["derrida"] == float(derrida_curve(read_model(path))[1])
    assert data["classes"] == {"nested": 2, "non-canalizing": 2, "constant": 1}


def test_the_wiring(command, path, tmp_path):
    assert command("network", path, "--draw", tmp_path / "w.dot").status == 0
    dot = (tmp_path / "w.dot").read_text()
    names = dict(re.findall(r'(n\d+) \[label="(\w+)"', dot))
    edges = {names[u] + names[v]: style for u, v, style in re.findall(r"(n\d+) -> (n\d+) \[(.*)\]", dot)}
    assert len(edges) == 11
    assert [re.search(r"arrowhead=(\w+)", edges[key])[1] for key in ("ax", "yx", "ay", "bz")] == [
        *("normal", "tee", "diamond", "odot")
    ]
    widths = [float(re.search(r"penwidth=([\d.]+)", edges[key])[1]) for key in ("ax", "yx", "bx")]
    assert (widths[0] > widths[1] > widths[2], "dashed" in edges["xw"]) == (True, True)


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
@pytest.mark.parametrize("others", [0, 40])
def test_names_stay_text_in_the_picture(command, write, tmp_path, others):
    name = '<b>&amp;\\N"}'
    text = '"<b>&amp;\\N""}", a\n' + "".join(f"g{i}, !g{i + 1}\n" for i in range(others))
    assert command("network", write("m.bnet", text), "--draw", tmp_path / "w.svg").status == 0
    assert name in {each.text for each in ET.parse(tmp_path / "w.svg").iterfind(".//{*}text")}


def test_the_null_models_are_written(command, path, tmp_path):
    call = "network", "--count", 12, "--output", tmp_path / "a" / "b", "--keep", "bias", "signs", path
    status, _, err = command(*call, "--plot", tmp_path / "d.svg")
    files = sorted((tmp_path / "a" / "b").iterdir())
    assert (status, files[0].name, len(files)) == (0, "null-01.bnet", 12)
    model, nulls = read_model(path), list(map(read_model, files))
    for null in nulls:
        assert [bias(f) for f in null.values()] == [bias(f) for f in model.values()]
        assert all(input_signs(null[target]) == input_signs(model[target]) for target in "xyw")
    assert len({null["x"] for null in nulls}) > 1
    assert "12 null models with the same bias and signs" in err
    assert "with the same bias and signs" in (tmp_path / "d.svg").read_text()
    assert command(*call).status == 0
    assert list(map(read_model, files)) == nulls
    status, _, err = command(*call, "--count", 10)
    assert (status, "another run" in err) == (2, True)


def test_all_nulls_by_default(command, path, tmp_path):
    out = command("network", path).out
    assert re.findall(r"^(same .*?)  +(\d) of 5", out, re.MULTILINE) == [
        ("same bias", "4"),
        ("same bias and signs", "2"),
    ]
    data = json.loads(command("network", path, "--format", "json", "--plot", tmp_path / "d.svg").out)
    assert [null["keep"] for null in data["nulls"]] == [["bias"], ["bias", "signs"], ["read_once"]]
    for null in data["nulls"]:
        assert null["low"] <= null["mean"] <= null["high"]
        assert null["curves"]["model"] == pytest.approx(list(map(float, derrida_curve(read_model(path)))))
        assert null["curves"]["mean"][1] == pytest.approx(null["mean"])
    picture = (tmp_path / "d.svg").read_text()
    assert all(words in picture for words in ("same bias:", "same bias and signs:", "D(1) = 1<", "minus"))


def test_keep_chooses_one_null_and_is_never_ignored_in_silence(command, path):
    (null,) = json.loads(command("network", path, "--format", "json", "--keep", "none").out)["nulls"]
    assert (null["keep"], "curves" in null) == ([], False)
    assert "--keep has no effect" in command("network", path, "--format", "csv", "--keep", "signs").err
    assert "the comparison is exact" in command("network", path, "--count", 5).err


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("a & !b", "no test, since every null model is the model itself"),
        ("a & (b | c)", "no test, since 1 rule can change but D(1) cannot"),
        ("a & (b | c & d)", "too weak"),
        ("a & b | c & d | e & f & g", "copy 1 rule too wide to draw"),
    ],
)
def test_what_was_not_tested_is_said(command, write, tmp_path, rule, words):
    call = "network", write("m.bnet", f"y, {rule}"), "--keep", "bias", "signs", "--plot", tmp_path / "d.svg"
    status, out, err = command(*call)
    assert (status, err, words in " ".join(out.split())) == (0, "", True)


def test_a_plot_that_cannot_be_made_costs_nothing_else(command, write, tmp_path):
    call = (
        "network",
        write("m.bnet", "x, a[-2]\ny, x & a\n"),
        "--format",
        "json",
        "--plot",
        tmp_path / "d.png",
    )
    status, out, err = command(*call)
    assert (status, json.loads(out)["nulls"], "needs every rule" in err) == (1, [], True)


def test_names_that_other_tools_do_not_read(command, write, tmp_path):
    call = "network", write("m.bnet", "NF-kB, a & b"), "--count", 1, "--output", tmp_path / "n"
    assert "rename 'NF-kB'" in command(*call).err
    assert "warning" not in command(*call, "--rename").err
    assert list(read_model(tmp_path / "n" / "null-1.bnet")) == ["NF_kB"]


def test_a_skipped_rule_costs_only_what_needs_it(command, write, tmp_path):
    outputs = "--draw", tmp_path / "w.dot", "--output", tmp_path / "n"
    status, out, err = command("network", write("m.bnet", "x, a[-2]\ny, x & a\n"), *outputs)
    assert (status, "1 nested, 1 unknown" in out, "D(1) is not given" in out) == (1, True, True)
    assert "No odd rule was found, but 1 rule could not be checked." in out
    assert "that of x was skipped" in err
    assert "Model.skipped" not in err
    assert sorted(each.name for each in tmp_path.iterdir()) == ["m.bnet", "w.dot"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [("--keep sign", "not 'sign'"), ("--keep none bias", "not 'none'"), ("--output {}", "takes a folder")],
)
def test_wrong_calls(command, path, arguments, words):
    status, out, err = command("network", path, *arguments.format(path).split())
    assert (status, out, words in err) == (2, "", True)
