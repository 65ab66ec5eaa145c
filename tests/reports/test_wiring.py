"""The wiring as a picture and as a graph file."""

import re
import shutil
from fractions import Fraction
from itertools import combinations

import networkx
import pytest

from bddcanal import Model, MultistateFunction, read_model
from bddcanal._reports.figures.edge_ends import END_WIDTH, Box, Curve, spread_ends

RULES = {"y": 'a & (!b | "c <&> ü")', "x": 'y ^ a | "c <&> ü" & 0', "z": "x", "w": "z & !a", "on": "1"}
TEXT = "targets, factors\n" + "".join(f"{target}, {rule}\n" for target, rule in RULES.items())
needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


@pytest.mark.parametrize("format", ["graphml", "gexf", "gml"])
def test_the_flat_graph_is_read_back_whole(format, tmp_path):
    wiring = Model(RULES | {"m": MultistateFunction.from_table([0, 2, 1], ["k"])}).to_networkx(flat=True)
    getattr(networkx, f"write_{format}")(wiring, tmp_path / "w")
    back = getattr(networkx, f"read_{format}")(tmp_path / "w")
    assert (set(back.nodes), set(back.edges)) == (set(wiring.nodes), set(wiring.edges))
    assert all(cells.items() <= back.nodes[name].items() for name, cells in wiring.nodes.items())
    assert all(cells.items() <= back.edges[edge].items() for edge, cells in wiring.edges.items())
    assert (back.nodes["y"]["layers"], back.nodes["x"]["fictitious"]) == ("1 2", '"c <&> ü"')
    assert (back.nodes["on"]["depth"], back.edges["b", "y"]["canalizing_input"]) == (0, 0)
    assert "layer" not in back.edges["y", "x"]


@pytest.mark.parametrize("measures", [(), ("all",)])
def test_the_command_writes_the_same_graph_with_names_for_other_programs(command, write, tmp_path, measures):
    path, options = write("m.bnet", TEXT), measures and ("--measures", *measures)
    assert command("network", *options, path, "--draw", tmp_path / "w.graphml").status == 0
    back = networkx.read_graphml(tmp_path / "w.graphml")
    for name, cells in back.nodes.items():
        assert cells.pop("name") == cells.pop("label") == name
    for (regulator, target), cells in back.edges.items():
        assert cells.pop("name") == f"{regulator} ({cells['sign']}) {target}"
        assert cells.pop("interaction") == cells["sign"]
    wiring = read_model(path).to_networkx(flat=True, measures=measures)
    assert (dict(back.nodes), dict(back.edges)) == (dict(wiring.nodes), dict(wiring.edges))


def test_the_graph_carries_the_measures():
    model = Model({"y": "a | b & c"})
    wiring = model.to_networkx(measures=["edge_effectiveness", "activities", "bias"])
    assert wiring.nodes["y"]["bias"] == Fraction(5, 8)
    assert (wiring.edges["a", "y"]["activity"], wiring.edges["b", "y"]["effectiveness"]) == (0.75, 0.375)
    flat = model.to_networkx(flat=True, measures=["symmetry", "activities"]).nodes["y"]
    assert (flat["symmetry"], flat["activities"]) == ("a | b c", "a=0.75 b=0.25 c=0.25")
    with pytest.raises(ValueError, match="unknown measure"):
        model.to_networkx(measures=["effectivity"])


@pytest.mark.parametrize(
    ("measure", "values"), [("activities", (3 / 4, 1 / 4, 1)), ("edge_effectiveness", (13 / 16, 3 / 8, 1))]
)
def test_the_width_of_a_line_grows_evenly_with_its_measure(command, write, tmp_path, measure, values):
    call = "network", write("m.bnet", "y, a | b & c\nz, y\n"), "--measures"
    command(*call, measure, "--draw", tmp_path / "w.dot")
    a, b, _, y = map(float, re.findall(r"->.*penwidth=([\d.]+)", (tmp_path / "w.dot").read_text("utf-8")))
    assert y > a > b
    assert (a - b) / (y - b) == pytest.approx((values[0] - values[1]) / (values[2] - values[1]), abs=0.01)
    assert "--measures goes with --draw" in command(*call, measure).err
    assert "has no effect" in command(*call, "bias", "--draw", tmp_path / "w.dot").err


@needs_graphviz
def test_a_fixed_name_stays_text_in_the_key(command, write, tmp_path):
    call = "network", write("m.bnet", TEXT), "--fix", "c <&> ü=1", "--draw", tmp_path / "w.svg"
    assert command(*call).status == 0
    assert "fixed: c &lt;&amp;&gt; ü=1" in (tmp_path / "w.svg").read_text("utf-8")


def test_around_keeps_a_node_with_its_regulators_and_targets(command, write, tmp_path):
    call = "network", write("m.bnet", TEXT), "--around", "z", "--draw"
    command(*call, tmp_path / "w.graphml"), command(*call, tmp_path / "w.dot")
    assert set(networkx.read_graphml(tmp_path / "w.graphml").edges) == {("x", "z"), ("z", "w")}
    assert re.findall(r'\[label="(\w+)"', (tmp_path / "w.dot").read_text()) == ["x", "z", "w"]
    unknown = command(*call, tmp_path / "w.dot", "--around", "Z")
    assert (unknown.status, unknown.out, "did you mean z" in unknown.err) == (2, "", True)
    assert "--around goes with --draw" in command(*call[:-1]).err


@needs_graphviz
def test_a_huge_picture_is_refused_before_the_analysis(command, write, tmp_path):
    path = write("m.bnet", "".join(f"n{i + 1}, n{i}\n" for i in range(2000)))
    outcome = command("network", path, "--draw", tmp_path / "w.png")
    assert (outcome.status, outcome.out) == (1, "")
    assert "2,001 nodes" in outcome.err and "--around NODE" in outcome.err
    assert command("network", path, "--draw", tmp_path / "w.dot").status == 0


@pytest.mark.parametrize(
    "lines",
    [
        ["Phosphatidylinositol3kinase"],
        ["v_Phosphatidylinositol_", "kinase_1"],
        ["Cyclin_dependent_", "kinase_inhibitor"],
        ["nuclear factor ", "NF-kappaB-p65-RelA"],
    ],
)
def test_a_name_is_broken_only_between_words(command, write, tmp_path, lines):
    command("network", write("m.bnet", f'y, !"{"".join(lines)}"\n'), "--draw", tmp_path / "w.dot")
    assert 'label="' + "\\n".join(lines) + '"' in (tmp_path / "w.dot").read_text()


@pytest.mark.parametrize(
    "starts", [[100j] * 5, [100 + k * 1j for k in range(-4, 5)], [100, 100j, -100, -100j] * 3]
)
def test_edges_from_one_direction_end_apart(starts):
    boxes = {"to": Box(0j, 50, 24)} | {str(i): Box(complex(start), 30, 18) for i, start in enumerate(starts)}
    curves = [
        Curve(str(i), "to", [share * start for share in (0.9, 0.7, 0.5, 0.3)], 0.24 * start)
        for i, start in enumerate(starts)
    ]
    tips = [curve.tip for curve in spread_ends(boxes, curves)]
    assert min(abs(u - v) for u, v in combinations(tips, 2)) > END_WIDTH - 1.5
    assert all(abs(tip.real) < 28 and abs(tip.imag) < 15 for tip in tips)


@needs_graphviz
@pytest.mark.parametrize("count", [0, 8, 40])
def test_the_picture_has_every_edge_and_no_heads_on_one_spot(command, write, tmp_path, count):
    rule = " & ".join(["1", *("!" * (i % 2) + f"x{i}" for i in range(count))])
    assert command("network", write("m.bnet", f"y, {rule}\n"), "--draw", tmp_path / "w.svg").status == 0
    heads = re.findall(r'(?s)class="edge".*?<polygon[^>]* points="([^"]*)"', (tmp_path / "w.svg").read_text())
    corners = [{complex(*map(float, pair.split(","))) for pair in head.split()} for head in heads]
    middles = [sum(points) / len(points) for points in corners]
    assert len(middles) == count
    assert all(abs(u - v) > 6 for u, v in combinations(middles, 2))
