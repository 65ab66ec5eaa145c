import io
import xml.etree.ElementTree as ET

import pytest

from bddcanal import BddcanalError, Model, MultistateFunction, analyze
from strategies import chain

RULES = {"x": "a & (b | c)", "y": "a ^ b ^ c", "z": "a | b ^ c", "v": "(b | c) & a", "w": "1"}


def bars(axes):
    """Return the heights of each class, from left to right."""
    found = {}
    for each in axes.containers:
        found.setdefault(each.get_label(), []).extend(bar.get_height() for bar in each)
    return found


def test_observed_stands_beside_the_nulls():
    observed, expected, nested = analyze(Model(RULES)).plot().axes
    assert bars(observed) == {"nested": [0.5], "partial, depth 1": [0.25], "non-canalizing": [0.25]}
    # Of the 56 functions with three true rows, 24 are nested; parity and z have weights that none has.
    # With their signs too, each rule can only be of its own class.
    assert bars(expected)["nested"] == pytest.approx([2 * 24 / 56 / 4, 0.5, 0.5])
    assert [line.get_ydata()[0] for line in nested.lines] == pytest.approx([0.5, 12 / 56, 0.5, 0.5, 64 / 218])
    # Two rules are nested, each with the chance 24/56 at its bias, and surely with its signs too.
    assert [text.get_text() for text in nested.texts[:4]] == [
        f"{(24 / 56) ** 2:.2f}",
        "p, same bias",
        "1",
        "p, same bias and signs",
    ]
    assert [list(lines.get_segments()[0][:, 1]) for lines in nested.collections] == [
        [0, 0.5],
        *[[0.5, 0.5]] * 2,
    ]


def test_a_null_that_is_not_computed_says_so():
    expected = analyze(Model({f"x{n}": chain(n, "right") for n in (6, 7, 19)})).plot().axes[1]
    places = sorted(text.get_position()[0] for text in expected.texts if text.get_text() == "not computed")
    assert places == pytest.approx([1, 1.72, 2], abs=0.01)  # the signs at 7 inputs, and two nulls at 19


def test_nested_has_one_colour():
    least = MultistateFunction.from_table([[0, 0], [0, 0], [0, 1]])
    colours = [
        tuple(bar.get_facecolor())
        for rules in (RULES, {"a": "a", "b": chain(30, "right"), "c": least})
        for axes in analyze(Model(rules)).plot().axes
        for each in axes.containers
        if each.get_label() == "nested"
        for bar in each
    ]
    assert (len(colours), len(set(colours))) == (13, 1)


def test_path_lengths_lie_over_their_bounds():
    axes = analyze(Model(RULES), path_length=True).plot().axes[-1]
    dots = {line.get_label(): list(line.get_ydata()) for line in axes.lines}
    assert dots == {"in the order as written": [3, 2, 2], "in the best order": [3, 2, 1.75]}  # medians
    assert [text.get_text() for text in sorted(axes.texts[:3], key=lambda text: text.xy)] == ["1", "1", "2"]
    bounds = {
        round(bar.get_center()[0]): (bar.get_y(), bar.get_y() + bar.get_height()) for bar in axes.patches
    }
    assert bounds == {0: (2, 3), 1: (2, 2), 3: (1.75, 1.75)}


def test_no_tick_label_breaks():
    figure = analyze(Model({"x": chain(12, "right"), "y": chain(30, "right")})).plot()
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == ["10–18", "19+"]


def test_text_stays_text(command, write, tmp_path):
    assert command("analyze", write("m.bnet", "x, a & b"), "--plot", tmp_path / "a.svg").status == 0
    texts = {text.text for text in ET.parse(tmp_path / "a.svg").iterfind(".//{*}text")}
    assert texts >= {"A", "B", "C", "nested canalizing", "Expected by chance"}
    stream = io.BytesIO()
    analyze(Model({"x": chain(30, "right")})).plot().savefig(stream, format="pdf")
    assert (b"/FontFile2" in stream.getvalue(), b"/Type3" in stream.getvalue()) == (True, False)


def test_nothing_to_plot():
    with pytest.raises(BddcanalError, match="nothing to plot"):
        analyze(Model({"x": "1"})).plot()


def test_without_an_extra(command, write, tmp_path, monkeypatch):
    monkeypatch.setattr("bddcanal._reports.extras.find_spec", lambda name: None)
    outcome = command("analyze", write("m.bnet", "x, a"), "--plot", tmp_path / "c.png")
    assert (outcome.status, outcome.out, "extra 'plot'" in outcome.err) == (1, "", True)
    with pytest.raises(BddcanalError, match="extra 'pandas'"):
        analyze([]).to_frame()
