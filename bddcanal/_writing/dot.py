"""Write a diagram in Graphviz's DOT language, as textbooks draw it."""

from collections.abc import Sequence
from contextlib import suppress

from .._diagram.diagram import Diagram, split, stack
from .._diagram.operations import reorder
from .._errors import LimitError
from .._limits import limits

_LAYER_COLOURS = ("#9fd3f2", "#f7cf80", "#8fdcc5", "#eab9d4", "#f5efa0", "#f2b08c")
_MAX_WRITTEN_NODES = 200  # a core that is larger as written is drawn in its internal order


def write_dot(diagram: Diagram, variables: Sequence[str]) -> str:
    layers, core = split(diagram, variables)
    with suppress(LimitError), limits(nodes=max(_MAX_WRITTEN_NODES, 2 * core.graph.size)):
        core = reorder(core, variables)
    order, graph = stack([step for layer in layers for step in layer], core)
    nodes = graph.nodes()
    by_level: list[list[int]] = [[] for _ in range(graph.levels + 1)]
    for u, (level, _, _) in enumerate(nodes):
        by_level[level].append(u)

    def rank(level: int, colour: str) -> str:
        label = f'[label={_string(order[level])}, fillcolor="{colour}"]'
        return "    { rank=same; " + " ".join(f"n{u} {label};" for u in by_level[level]) + " }"

    lines = [
        "digraph bdd {",
        '  graph [fontname="Helvetica", fontsize=11, newrank=true, ranksep=0.35, labeljust=l];',
        '  node [fontname="Helvetica", style=filled, height=0.4, width=0.5];',
        "  edge [arrowsize=0.6];",
    ]
    level = 0
    for i, layer in enumerate(layers):
        lines.append(
            f'  subgraph cluster_layer{i + 1} {{ label="layer {i + 1} → {layer[0][2]}"; color="#cccccc";'
        )
        lines += [rank(level + j, _LAYER_COLOURS[i % len(_LAYER_COLOURS)]) for j in range(len(layer))]
        lines.append("  }")
        level += len(layer)
    if core.order:
        lines.append('  subgraph cluster_core { label="core"; style="rounded,filled"; color="#ececec";')
        lines += [rank(j, "white") for j in range(level, graph.levels)]
        lines.append("  }")
    terminals = (0, 1) if order else (graph.root,)
    boxes = " ".join(f'n{u} [label="{u}", shape=box, width=0.4, fillcolor=white];' for u in terminals)
    lines.append(f"  {{ rank=same; {boxes} }}")
    for u in range(graph.size - 1, 1, -1):
        level, low, high = nodes[u]
        for child, style in ((low, "dashed"), (high, "solid")):
            lines.append(f"  n{u} -> n{child} [style={style}, minlen={nodes[child][0] - level}];")
    return "\n".join([*lines, "}", ""])


def _string(text: str) -> str:
    """Quote a label. Graphviz reads backslash escapes and HTML entities even in plain strings."""
    text = "".join(c if c.isprintable() else " " for c in text)
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'
