"""Write a random function node by node (Shannon's expansion). A search for its structure would find none."""

from collections.abc import Sequence

from .._diagram.diagram import Diagram, split
from .._diagram.graph import Graph
from .._diagram.peeling import peel
from .._errors import LimitError
from .._limits import MAX_OUTPUT
from .._syntax.dialect import quote


def looks_random(graph: Graph) -> bool:
    """Tell whether the core's diagram is nearly as large as that of a random function.

    A random function of m variables has about 2 * 2^m / m nodes, and we ask for three quarters of that. For
    small m even a simple function has as many, so we also ask for more than three nodes per variable.
    """
    core = peel(graph)[1]
    m = core.levels
    return core.size > 3 * m > 0 and 2 * m * core.size > 3 << m


def write_shannon(diagram: Diagram, variables: Sequence[str]) -> str:
    """Return a rule in ``!``, ``&`` and ``|`` for a function that `looks_random`."""
    layers, core = split(diagram, variables)
    parts, brackets, output = [], 0, 1
    for layer in layers:
        if layer[0][2] > output:
            parts.append("(")
            brackets += 1
        output = layer[0][2]
        parts += [f"{'!' * (value != output)}{quote(name)} {'&|'[output]} " for name, value, _ in layer]
    text, as_factor = _core_text(core)
    return "".join([*parts, text if output else as_factor, ")" * brackets])


def _core_text(core: Diagram) -> tuple[str, str]:
    """Return the core's text, and the same with the brackets that it needs beside an ``&``."""
    names = list(map(quote, core.order))
    nodes = core.graph.nodes()
    # The truth table of each node, over the levels from its own down, and so of rows[level] bits.
    rows = [1 << len(names) - level for level in range(len(names) + 1)]
    tables, texts, factors = [0, 1], ["0", "1"], ["0", "1"]

    def table_at(level: int, u: int) -> int:
        table = tables[u]
        for skipped in range(nodes[u][0], level, -1):
            table |= table << rows[skipped]
        return table

    for level, low, high in nodes[2:]:
        below = level + 1
        if_false = tables[low] if nodes[low][0] == below else table_at(below, low)
        if_true = tables[high] if nodes[high][0] == below else table_at(below, high)
        tables.append(if_false | if_true << rows[below])
        x, both = names[level], if_false & if_true
        if both == if_true:  # the input inhibits
            x, low, high = f"!{x}", high, low
        text = x if high == 1 else f"{x} & {factors[high]}"
        if low:
            is_unate = both in (if_false, if_true)
            text = f"{text} | {texts[low]}" if is_unate else f"{text} | !{x} & {factors[low]}"
        if len(text) > MAX_OUTPUT:
            raise LimitError(f"the written rule would be longer than the limit of {MAX_OUTPUT:,} characters")
        texts.append(text)
        factors.append(f"({text})" if low else text)
    return texts[-1], factors[-1]
