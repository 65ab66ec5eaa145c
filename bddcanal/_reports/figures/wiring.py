"""A network's wiring in Graphviz's DOT language: nodes by class, and edges by sign and layer."""

import re
from collections.abc import Container, Iterable

from ..._errors import shorten
from ..._studies.network import Network
from ..._writing.dot import escape_label
from ..tables import Row

# Light versions of the colours of the analysis figure, under black text.
_FILLS = {
    "nested": "#9fd3f2",
    "weakly nested": "#d9eefa",
    "partial": "#f7cf80",
    "non-canalizing": "#bdbdbd",
    "constant": "#b5e3cf",
    "unknown": "#f2c9e0",
    "input": "white",
}
# By sign: the colour, the arrowhead, and the words of the key.
_SIGNS = {
    "activating": ("#303030", "normal", "arrow: activates"),
    "inhibiting": ("#d55e00", "tee", "bar: inhibits"),
    "both": ("#0072b2", "diamond", "diamond: both"),
    "none": ("#909090", "odot", "ring: no effect"),
    None: ("#909090", "empty", "hollow: sign unknown"),
}
# By how soon the regulator decides: the line, and the words of the key.
_LINES = {
    1: ("penwidth=2.2", "thick: layer 1"),
    2: ("penwidth=1.2", "medium: layer 2"),
    3: ("penwidth=0.5", "thin: deeper layers"),
    "core": ('penwidth=0.8, style="dashed"', "dashed: core"),
    "other": ('penwidth=0.8, style="dotted"', "dotted: no layer or core"),
}
_MAX_RANKED = 30  # nodes that are drawn in rows; more would make a picture far wider than high
_MAX_ROUTED = 400  # edges that go around the nodes; routing more would take Graphviz minutes
_MAX_LABEL = 80  # characters
_LABEL_LINE = r"(?s).{1,18}\Z|.{6,17}[-_ ]|.{18}"  # a long name is broken, after a separator if there is one


def wiring_dot(network: Network, shown: Container[str], centres: Container[str]) -> str:
    network = network._replace(
        classes={name: kind for name, kind in network.classes.items() if name in shown},
        edges=[edge for edge in network.edges if edge["regulator"] in shown and edge["target"] in shown],
    )
    numbers = {name: f"n{i}" for i, name in enumerate(network.classes)}
    if len(numbers) <= _MAX_RANKED:
        layout = "ranksep=0.35, nodesep=0.2"
    else:
        splines = "true" if len(network.edges) <= _MAX_ROUTED else "line"
        layout = f'layout=neato, overlap=false, sep="+11", splines={splines}'
    size = max(round(1.5 * len(numbers) ** 0.5), 10)  # the key grows with the picture
    lines = [
        f'graph [{layout}, fontname="Helvetica", fontsize={size}, pad=0.1, outputorder=edgesfirst];',
        f"label=<{_key(network)}>;",
        'node [fontname="Helvetica", fontsize=11, shape=box, style="filled,rounded", penwidth=0.6];',
        'node [width=0.3, height=0.25, margin="0.06,0.03"];',
        "edge [arrowsize=0.6];",
    ]
    for name, kind in network.classes.items():
        border = ", penwidth=2" * (name in centres)
        label = "\\n".join(map(escape_label, re.findall(_LABEL_LINE, shorten(name, _MAX_LABEL))))
        lines.append(f'{numbers[name]} [label="{label}", fillcolor="{_FILLS[kind]}"{border}];')
    for edge in network.edges:
        colour, head, _ = _SIGNS[edge["sign"]]
        lines.append(
            f"{numbers[edge['regulator']]} -> {numbers[edge['target']]} "
            f'[color="{colour}", arrowhead={head}, {_LINES[_line_style(edge)][0]}];'
        )
    return "digraph {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _line_style(edge: Row) -> int | str:
    if edge["layer"]:
        return min(int(edge["layer"]), 3)
    return "core" if edge["role"] == "core" else "other"


def _key(network: Network) -> str:
    """Explain what the picture uses, in a table of Graphviz's own."""

    def row(cells: Iterable[str]) -> str:
        line = "".join(cells)
        return line and f'<tr><td><table border="0" cellspacing="6"><tr>{line}</tr></table></td></tr>'

    classes = set(network.classes.values())
    signs, lines = {edge["sign"] for edge in network.edges}, set(map(_line_style, network.edges))
    rows = (
        row(
            f'<td border="1" bgcolor="{fill}">{kind}</td>' for kind, fill in _FILLS.items() if kind in classes
        ),
        row(
            f'<td><font color="{colour}">{words}</font></td>'
            for sign, (colour, _, words) in _SIGNS.items()
            if sign in signs
        ),
        row(f"<td> {words} </td>" for line, (_, words) in _LINES.items() if line in lines),
    )
    return f'<table border="0" cellspacing="0" cellpadding="0">{"".join(rows)}</table>'
