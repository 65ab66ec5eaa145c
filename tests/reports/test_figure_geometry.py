"""What a referee checks first: every text can be read, and a colour means one thing."""

from collections import defaultdict
from itertools import combinations
from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from bddcanal import Model, MultistateFunction, analyze
from strategies import chain, pairs

EXAMPLES = Path(__file__).parents[2] / "examples"
WOUND = EXAMPLES / "study" / "wound.bnet"
GAP = 2  # points between two texts; with less, they read as one

# Every place on the axis is taken, with the longest p-values, and the lines pass through every corner.
CROWDED = {f"n{n}_{i}": chain(n, "right") for n in (*range(1, 11), 20) for i in range(8)}
ZIGZAG = {f"n{n}": (" & " if n % 2 else " ^ ").join(f"x{i}" for i in range(n)) for n in range(1, 11)}
MIXED = {**ZIGZAG, "m": MultistateFunction.from_table([[0, 0], [0, 0], [0, 1]]), "wide": pairs(10)}
LONG = {"a": "a", "parity": " ^ ".join(f"x{i}" for i in range(600))}


def shown_texts(figure):
    """Draw the figure, and return each text that was drawn with its box."""
    drawn, draw = {}, Text.draw

    def record(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text().strip():
            drawn[text] = Bbox(Text.get_window_extent(text, renderer).get_points())

    figure.set_dpi(288)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", record)
        FigureCanvasAgg(figure).draw()
    return drawn


def marks(axes):
    """Yield the outline of each line, interval, band and bar, with the box that clips it."""
    for artist in (*axes.lines, *axes.patches, *axes.collections):
        paths = artist.get_paths() if artist in axes.collections else [artist.get_path()]
        for path in paths:
            clip = axes.bbox if artist.get_clip_on() else axes.figure.bbox
            yield artist.get_transform().transform_path(path), clip, artist in axes.patches


def faults(figure):
    texts = shown_texts(figure)
    margin = GAP / 2 * figure.dpi / 72
    found = [
        f"{a.get_text()!r} touches {b.get_text()!r}"
        for a, b in combinations(texts, 2)
        if texts[a].padded(margin).overlaps(texts[b].padded(margin))
    ]
    boxes = [(repr(text.get_text()), box) for text, box in texts.items()]
    legends = filter(None, [*figure.legends, *(axes.get_legend() for axes in figure.axes)])
    boxes += [("a legend", legend.get_window_extent()) for legend in legends]
    drawn = [mark for axes in figure.axes for mark in marks(axes)]
    for name, box in boxes:
        if not all(figure.bbox.contains(*corner) for corner in box.corners()):
            found.append(f"{name} is cut off")
        for path, clip, filled in drawn:
            visible = Bbox.intersection(box, clip)
            if visible is not None and path.intersects_bbox(visible, filled):
                found.append(f"a mark crosses {name}")
    return found


@pytest.fixture
def plotted(command, tmp_path, monkeypatch):
    """Return the figure that a call of the command would save."""

    def run(*call):
        figures = []
        monkeypatch.setattr(
            "bddcanal._reports.figures.paper.save_figure", lambda figure, *_: figures.append(figure)
        )
        assert command(*call, "--plot", tmp_path / "figure.png").status == 0
        return figures[0]

    return run


@pytest.mark.parametrize("path_length", [False, True])
@pytest.mark.parametrize(
    "rules", [CROWDED, ZIGZAG, MIXED, LONG, {"x": "a"}], ids=["crowded", "zigzag", "mixed", "long", "one"]
)
def test_an_analysis_can_be_read(rules, path_length):
    assert faults(analyze(Model(rules), path_length=path_length).plot()) == []


def test_the_published_models_can_be_read(corpus):
    with pytest.warns(UserWarning, match="warning"):
        analysis = analyze(corpus / "bnet")
    assert faults(analysis.plot()) == []


@pytest.mark.parametrize("keep", [(), ("--keep", "none"), ("--keep", "bias", "depth", "signs")])
def test_a_derrida_curve_can_be_read(plotted, keep):
    assert faults(plotted("network", WOUND, "--count", 50, *keep)) == []


def test_the_labels_at_the_origin_keep_apart(plotted, corpus):
    assert faults(plotted("network", corpus / "bnet" / "085.bnet", "--count", 100)) == []


@pytest.mark.parametrize(
    "call",
    [
        (3,),
        (8, "--count", 2),
        (30, "--count", 2),
        (300,),
        (300, "--depth", 0, 1, 2, 3),
        (9, "--depth", 1, "--count", 2, "--budget", 0),
    ],
    ids=str,
)
def test_a_comparison_can_be_read(plotted, call):
    assert faults(plotted("compare", *call)) == []


def meanings(figure):
    """Return what each colour but black stands for in the figure's bars and lines."""
    found = defaultdict(set)
    for axes in figure.axes:
        for bars in axes.containers:
            if bars[0].get_facecolor()[3]:
                found[to_hex(bars[0].get_facecolor())].add(bars.get_label())
        for line in axes.lines:
            found[to_hex(line.get_color())].add(line.get_label())
    return {colour: labels for colour, labels in found.items() if colour != "#000000"}


def test_a_colour_means_one_thing():
    found = meanings(analyze(EXAMPLES / "study", path_length=True).plot())
    assert sorted(map(sorted, found.values())) == [
        ["nested"],
        ["non-canalizing"],
        ["partial, depth 1"],
        ["partial, depth 2+"],
        ["read-once"],
        ["same bias"],
        ["same bias and signs"],
    ]


@pytest.mark.parametrize("keep", [("bias",), ("bias", "signs")])
def test_a_null_has_its_colour_in_both_figures(plotted, keep):
    _, _, null = plotted("network", WOUND, "--keep", *keep).axes[0].lines
    assert meanings(analyze(WOUND).plot())[to_hex(null.get_color())] == {f"same {' and '.join(keep)}"}
