"""A network's wiring, drawn by Graphviz: nodes by class or value, and edges by sign and layer or measure."""

import json
import re
from collections import Counter
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..._errors import listed, printable, shorten
from ..._files.saving import write_whole
from ..._files.suffixes import extension
from ..._studies.network import Network
from ..._writing.dot import escape_label
from ..._writing.graphviz import render
from ..._writing.html import escape
from ..tables import Row
from ..text.knockout import state_word
from .edge_ends import END_WIDTH, Box, Curve, spread_ends
from .graphviz import MAX_SECONDS, PICTURES


class _Sign(NamedTuple):
    colour: str
    head: str  # Graphviz's name for it
    sample: str  # a character like that head, for the key
    words: str


class _Line(NamedTuple):
    width: float
    style: str
    words: str


# Light versions of the colours of the analysis figure, under black text. Only OFF has white text.
_FILLS = {
    "nested": "#9fd3f2",
    "weakly nested": "#d9eefa",
    "partial": "#f7cf80",
    "non-canalizing": "#bdbdbd",
    "ON": "#b5e3cf",
    "OFF": "#404040",
    "unknown": "#f2c9e0",
    "input": "white",
}
_INK = "#303030"
_FIXED_COLOUR = "#cc3311"
_FIXED_STYLE = f', style="filled", color="{_FIXED_COLOUR}", penwidth=3'
_SIGNS = {
    "activating": _Sign(_INK, "normal", "►", "activates"),
    "inhibiting": _Sign("#d55e00", "tee", "", "inhibits"),
    "both": _Sign("#0072b2", "diamond", "◆", "does both"),
    "none": _Sign("#909090", "odot", "○", "has no effect"),
    None: _Sign("#909090", "empty", "▷", "sign unknown"),
}
# By how soon the regulator decides.
_LINES = {
    1: _Line(2.2, "solid", "layer 1"),
    2: _Line(1.2, "solid", "layer 2"),
    3: _Line(0.5, "solid", "deeper layers"),
    "core": _Line(0.8, "dashed", "core"),
    "other": _Line(0.8, "dotted", "no layer or core"),
}
# The measures that can set a line's width instead, in order of preference, each with its column for an edge.
WIDTHS = {"edge_effectiveness": "effectiveness", "activities": "activity"}
_THINNEST, _THICKEST = 0.3, 4.0  # points, at 0 and at 1
_MEASURED_SAMPLES = (1, 0.75, 0.5, 0.25)  # in the key
_DASHES = {"solid": (24,), "dashed": (6, 3, 6, 3, 6), "dotted": (1, 4, 1, 4, 1, 4, 1, 4, 1)}  # ink, gap, ink
_PALE = 0.28  # the share of its colour that an edge keeps if it only joins neighbours of a centre

_MAX_RANKED = 30  # nodes that are drawn in rows; more would make a picture far wider than high
_MAX_NEATO = 500  # nodes; sfdp lays out more, as it is ten times as fast at 1,900
_MAX_ROUTED = 400  # edges that go around the nodes; routing more would take Graphviz minutes
_MAX_ENDS = 30  # edges for which a node grows
_MAX_LABEL = 80  # characters
_MAX_SETTINGS = 8  # in the key
# A long name is broken only after a space or an underscore, and never so as to leave a stub on a line.
_LABEL_LINE = r"(?s).{1,20}\Z|.{6,19}[_ ](?=.{3})|.{6,}?[_ ](?=.{3})|.+"
_INCH = 72  # points


def draw_wiring(network: Network, shown: Container[str], centres: Collection[str], path: str) -> None:
    """Draw some nodes and the edges among them. If there are ``centres``, they and their edges stand out.

    A picture takes two runs of Graphviz: one lays it out, and one draws it with the ends of the edges spread.
    """
    classes = {name: kind for name, kind in network.classes.items() if name in shown}
    edges = [edge for edge in network.edges if edge["regulator"] in shown and edge["target"] in shown]
    drawing = _Drawing(network, classes, edges, centres)
    if (kind := extension(path)) not in PICTURES:
        write_whole(path, drawing.dot().encode())
        return
    boxes, curves = _read_layout(render(drawing.dot(), "json0", MAX_SECONDS))
    placed = drawing.placed_dot(boxes, spread_ends(boxes, curves))
    write_whole(path, render(placed, kind, MAX_SECONDS))


class _Drawing:
    """The attributes of the nodes and edges, in the DOT language. The nodes are called n0, n1, ..."""

    def __init__(
        self, network: Network, classes: dict[str, str], edges: Sequence[Row], centres: Collection[str]
    ) -> None:
        ids = {name: f"n{i}" for i, name in enumerate(classes)}
        ends = Counter(edge[end] for edge in edges for end in ("regulator", "target"))
        kinds = classes | {name: "ON" if level else "OFF" for name, level in network.constants.items()}
        self._nodes = {
            ids[name]: _node_style(_label(name, network), kinds[name], ends[name], name in centres)
            + _FIXED_STYLE * (name in network.fixed)
            for name in classes
        }
        measure = next((WIDTHS[name] for name in WIDTHS if name in network.findings.columns), None)
        self._edges: dict[tuple[str, str], str] = {}
        has_pale = False
        for edge in edges:
            is_pale = bool(centres) and edge["regulator"] not in centres and edge["target"] not in centres
            self._edges[ids[edge["regulator"]], ids[edge["target"]]] = _edge_style(edge, measure, is_pale)
            has_pale |= is_pale
        self._key = _key({kinds[name] for name in classes}, edges, measure, has_pale, network.fixed)

    def dot(self) -> str:
        if len(self._nodes) <= _MAX_RANKED:
            layout = "ranksep=0.5, nodesep=0.25"
        else:
            splines = "true" if len(self._edges) <= _MAX_ROUTED else "line"
            engine = "neato" if len(self._nodes) <= _MAX_NEATO else "sfdp"
            layout = f'layout={engine}, overlap=false, sep="+16", esep="+8", splines={splines}'
        return self._text(layout, self._nodes, self._edges)

    def placed_dot(self, boxes: dict[str, Box], curves: Iterable[Curve]) -> str:
        """Return text with a position for everything, which the layout "nop2" takes as it is."""
        nodes = {node: f'{style}, pos="{_point(boxes[node].middle)}"' for node, style in self._nodes.items()}
        edges = dict(self._edges)
        for tail, head, points, tip in curves:
            edges[tail, head] += f', pos="e,{" ".join(map(_point, [tip, *points]))}"'
        return self._text("layout=nop2", nodes, edges)

    def _text(self, layout: str, nodes: dict[str, str], edges: dict[tuple[str, str], str]) -> str:
        size = max(round(1.5 * len(nodes) ** 0.5), 10)  # the key grows with the picture
        lines = [
            f'graph [{layout}, fontname="Helvetica", fontsize={size}, pad=0.1, outputorder=edgesfirst];',
            f"label=<{self._key}>;",
            'node [fontname="Helvetica", fontsize=11, shape=box, style="filled,rounded", penwidth=0.6];',
            'node [margin="0.06,0.03"];',
            "edge [arrowsize=0.6];",
            *(f"{node} [{style}];" for node, style in nodes.items()),
            *(f"{tail} -> {head} [{style}];" for (tail, head), style in edges.items()),
        ]
        return "digraph {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _label(name: str, network: Network) -> str:
    """A constant has its value below its name, so that no colour is needed to tell."""
    lines = re.findall(_LABEL_LINE, shorten(name, _MAX_LABEL))
    if name in network.constants:
        lines.append("fixed " * (name in network.fixed) + state_word(network.constants[name]))
    return "\\n".join(map(escape_label, lines))


def _node_style(label: str, kind: str, ends: int, is_centre: bool) -> str:
    """A node with many edges is larger, so that there is room for their ends."""
    outline = 1.4 * END_WIDTH * min(ends, _MAX_ENDS) / _INCH
    size = f"width={max(outline / 3, 0.4):.2f}, height={max(outline / 6, 0.25):.2f}"
    colours = f'fillcolor="{_FILLS[kind]}"' + ', fontcolor="white"' * (kind == "OFF")
    return f'label="{label}", {colours}, {size}' + ", penwidth=1.8" * is_centre


def _edge_style(edge: Row, measure: str | None, is_pale: bool) -> str:
    sign, line = _SIGNS[edge["sign"]], _measured_line(edge[measure]) if measure else _LINES[_line_kind(edge)]
    colour = _lighter(sign.colour, _PALE) if is_pale else sign.colour
    style = f'color="{colour}", arrowhead={sign.head}, penwidth={line.width}'
    return style if line.style == "solid" else f'{style}, style="{line.style}"'


def _measured_line(value: Fraction | float | None) -> _Line:
    if value is None:
        return _Line(0.8, "dotted", "not computed")
    width = round(_THINNEST + (_THICKEST - _THINNEST) * float(value), 2)
    return _Line(width, "solid", f"{float(value):g}") if value else _Line(0.8, "dashed", "0")


def _lighter(colour: str, share: float) -> str:
    return "#" + bytes(round(255 - share * (255 - part)) for part in bytes.fromhex(colour[1:])).hex()


def _line_kind(edge: Row) -> int | str:
    if edge["layer"]:
        return min(int(edge["layer"]), 3)
    return "core" if edge["role"] == "core" else "other"


def _read_layout(text: bytes) -> tuple[dict[str, Box], list[Curve]]:
    """Read Graphviz's JSON. An edge's position is its tip, as ``e,x,y``, and then the points of its curve."""

    def point(pair: str) -> complex:
        return complex(*map(float, pair.split(",")[-2:]))

    layout = json.loads(text, strict=False)
    nodes = layout.get("objects", [])
    boxes = {
        node["name"]: Box(point(node["pos"]), _INCH * float(node["width"]), _INCH * float(node["height"]))
        for node in nodes
    }
    curves = []
    for edge in layout.get("edges", []):
        if edge.get("pos", "").startswith("e,"):  # one that Graphviz could not route is left to it
            tip, *points = map(point, edge["pos"].split())
            curves.append(Curve(nodes[edge["tail"]]["name"], nodes[edge["head"]]["name"], points, tip))
    return boxes, curves


def _point(point: complex) -> str:
    return f"{point.real:.2f},{point.imag:.2f}"


def _key(
    classes: set[str], edges: Sequence[Row], measure: str | None, has_pale: bool, fixed: Mapping[str, int]
) -> str:
    """Explain what the picture uses, in a table of Graphviz's own."""
    signs, lines = {edge["sign"] for edge in edges}, _line_entries(edges, measure)
    fills = [
        _entry(_block(24, 12, fill, border=1), f"constant, {kind}" if kind in ("ON", "OFF") else kind)
        for kind, fill in _FILLS.items()
        if kind in classes
    ]
    settings = listed([shorten(f"{name}={level}") for name, level in fixed.items()], _MAX_SETTINGS)
    frame = f'<td fixedsize="true" width="24" height="12" border="2" color="{_FIXED_COLOUR}"></td>'
    if has_pale:
        lines.append(_entry(_stroke(_LINES[1], _lighter(_INK, _PALE)), "between neighbours"))
    rows = (
        [_entry(frame, _as_html(f"fixed: {settings}"))] if fixed else [],
        fills,
        [
            _entry(_stroke(_LINES[2], sign.colour) + _head(sign), sign.words)
            for name, sign in _SIGNS.items()
            if name in signs
        ],
        lines,
    )
    tables = (f'<table border="0" cellspacing="4"><tr>{"".join(row)}</tr></table>' for row in rows if row)
    return _table(
        '<tr><td height="12"></td></tr>' + "".join(f"<tr><td>{table}</td></tr>" for table in tables)
    )


def _line_entries(edges: Sequence[Row], measure: str | None) -> list[str]:
    if measure is None or not edges:
        kinds = set(map(_line_kind, edges))
        return [_entry(_stroke(line, _INK), line.words) for kind, line in _LINES.items() if kind in kinds]
    values = {edge[measure] for edge in edges}
    lines = map(_measured_line, [*_MEASURED_SAMPLES, *(value for value in (0, None) if value in values)])
    return [f"<td>{measure}:</td>", *(_entry(_stroke(line, _INK), line.words) for line in lines)]


def _as_html(text: str) -> str:
    """Keep users' text as text in the key, where Graphviz reads backslash escapes as well as markup."""
    return escape(printable(text)).replace("\\", "\\\\")


def _entry(sample: str, words: str) -> str:
    """Put cells beside their meaning. Their table has a fixed size, as Graphviz would pull them apart."""
    sample = '<td width="1" height="12"></td>' + sample  # which centres a thin line in that table
    width = sum(map(int, re.findall(r'width="(\d+)"', sample)))
    table = _table(f"<tr>{sample}</tr>", f'fixedsize="true" width="{width}" height="12" align="right"')
    return f'<td>{table}</td><td align="left">{words}   </td>'


def _stroke(line: _Line, colour: str) -> str:
    """Draw a line with filled cells. Their sizes are whole points, so the thinnest is made pale instead."""
    height, ink = max(round(line.width), 1), _lighter(colour, min(line.width, 1))
    return "".join(
        _block(width, height, "white" if i % 2 else ink) for i, width in enumerate(_DASHES[line.style])
    )


def _head(sign: _Sign) -> str:
    if not sign.sample:
        return _block(2, 8, sign.colour)
    character = f'<font color="{sign.colour}" point-size="9">{sign.sample}</font>'
    return f'<td width="9" align="left">{character}</td>'


def _block(width: int, height: int, colour: str, border: int = 0) -> str:
    size = f'fixedsize="true" width="{width}" height="{height}"'
    return f'<td {size} border="{border}" bgcolor="{colour}"></td>'


def _table(rows: str, size: str = "") -> str:
    return f'<table border="0" cellspacing="0" cellpadding="0" {size}>{rows}</table>'
