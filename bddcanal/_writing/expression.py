"""Write a diagram as a rule, recovering the structure that keeps the text short."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from .._diagram.diagram import Diagram, Step, named, negate, split
from .._engines.operations import reorder
from .._errors import LimitError
from .._syntax.dialect import quote

_OR, _XOR, _AND, _ATOM = range(4)  # how tightly a piece of text holds together
_FEW = 8  # a core this small is tried with each variable first, whatever the diagram's order

# Text, or a function to be written where something at least this tight must stand.
_Item: TypeAlias = str | tuple[Diagram, int]
_Nodes: TypeAlias = list[tuple[int, int, int]]


class _Piece(NamedTuple):
    tightness: int
    length: int
    parts: "list[str | _Piece]"


def write_expression(diagram: Diagram, variables: Sequence[str], limit: int, *, basic: bool = False) -> str:
    """Return a rule of at most ``limit`` characters. A ``basic`` one uses only ``!``, ``&`` and ``|``."""
    layers, core = split(diagram, variables)
    if len(core.order) <= _FEW:
        names = [name for name in variables if name in core.order]
        orders = (dict.fromkeys([first, *names]) for first in names)
        core = min((reorder(core, list(order)) for order in orders), key=lambda d: d.graph.size, default=core)
    position = {name: i for i, name in enumerate(variables)}

    # Pieces share their parts, so the length is known before any long text is made.
    pieces: dict[Diagram, _Piece] = {}
    plans = {diagram: _plan_layers(layers, core) if layers else _plan(core, position, basic)}
    stack = [diagram]
    while stack:
        if stack[-1] in pieces:
            stack.pop()
            continue
        if stack[-1] not in plans:
            plans[stack[-1]] = _plan(stack[-1], position, basic)
        tightness, items = plans[stack[-1]]
        if waiting := [item[0] for item in items if not isinstance(item, str) and item[0] not in pieces]:
            stack += waiting
            continue
        parts: list[str | _Piece] = []
        for item in items:
            if isinstance(item, str):
                parts.append(item)
            else:
                piece = pieces[item[0]]
                parts += ["(", piece, ")"] if piece.tightness < item[1] else [piece]
        length = sum(len(part) if isinstance(part, str) else part.length for part in parts)
        if length > limit:
            raise LimitError(f"the written rule would be longer than the limit of {limit:,} characters")
        pieces[stack.pop()] = _Piece(tightness, length, parts)
    return _join(pieces[diagram])


def _join(piece: _Piece) -> str:
    text: list[str] = []
    stack: list[str | _Piece] = [piece]
    while stack:
        part = stack.pop()
        if isinstance(part, str):
            text.append(part)
        else:
            stack += reversed(part.parts)
    return "".join(text)


def _plan(diagram: Diagram, position: dict[str, int], basic: bool) -> tuple[int, list[_Item]]:
    """Express a function in terms of smaller ones."""
    if not diagram.order:
        return _ATOM, [str(diagram.graph.root)]
    names = sorted(diagram.order, key=position.__getitem__)
    layers, core = split(diagram, names)
    if layers:
        return _plan_layers(layers, core)
    nodes = diagram.graph.nodes()
    if not basic and len(names) > 2 and (call := _threshold_call(nodes, names)):
        return _ATOM, [call]

    # The variables above the cut matter only by choosing one of two nodes, so f = (top ? high : low).
    low, high, opposite = _best_cut(nodes)
    top = named(diagram.order, *diagram.graph.redirect({low: 0, high: 1}))
    otherwise, then = (named(diagram.order, *diagram.graph.below(u)) for u in (low, high))
    if low == 0:
        return _AND, [(top, _AND), " & ", (then, _AND)]
    if low == 1:
        return _OR, [(negate(top), _OR), " | ", (then, _OR)]
    if opposite and not basic:
        return _XOR, [(top, _XOR), " ^ ", (otherwise, _XOR)]
    if _implies(nodes, low, high):
        return _OR, [(top, _AND), " & ", (then, _AND), " | ", (otherwise, _OR)]
    if _implies(nodes, high, low):
        return _OR, [(negate(top), _AND), " & ", (otherwise, _AND), " | ", (then, _OR)]
    return _OR, [(top, _AND), " & ", (then, _AND), " | ", (negate(top), _AND), " & ", (otherwise, _AND)]


def _plan_layers(layers: list[list[Step]], core: Diagram) -> tuple[int, list[_Item]]:
    items: list[_Item] = []
    brackets = 0
    for layer in layers:
        output = layer[0][2]
        if output and items:
            items.append("(")
            brackets += 1
        for name, value, _ in layer:
            items += [("!" if value != output else "") + quote(name), " | " if output else " & "]
    if core.order:
        items.append((core, _OR if output else _AND))
    else:
        items.pop()
    return _OR if layers[0][0][2] else _AND, [*items, ")" * brackets]


def _best_cut(nodes: _Nodes) -> tuple[int, int, bool]:
    """Find a level that all paths cross at just two nodes, and say whether one negates the other.

    The root's children always qualify. A cut that writes nothing twice is best, then one near the middle.
    """
    levels = nodes[0][0]
    number = {node: u for u, node in enumerate(nodes)}
    negation = [1, 0]
    for level, low, high in nodes[2:]:
        negation.append(number.get((level, negation[low], negation[high]), -1))
    by_level: list[list[int]] = [[] for _ in range(levels + 1)]
    for u, node in enumerate(nodes):
        by_level[node[0]].append(u)
    crossing: set[int] = set()
    cuts = []
    for level in range(levels - 1):
        crossing.difference_update(by_level[level])
        crossing.update(child for u in by_level[level] for child in nodes[u][1:])
        if len(crossing) == 2:
            low, high = sorted(crossing)
            opposite = negation[low] == high
            cuts.append((low > 1 and not opposite, abs(2 * level + 2 - levels), low, high, opposite))
    return min(cuts)[2:]


def _implies(nodes: _Nodes, first: int, second: int) -> bool:
    seen, stack = set(), [(first, second)]
    while stack:
        u, v = pair = stack.pop()
        if u in (0, v) or v == 1 or pair in seen:
            continue
        if u == 1 or v == 0:
            return False
        seen.add(pair)
        level = min(nodes[u][0], nodes[v][0])
        us, vs = (nodes[w][1:] if nodes[w][0] == level else (w, w) for w in pair)
        stack += zip(us, vs, strict=True)
    return True


def _threshold_call(nodes: _Nodes, names: list[str]) -> str | None:
    """Write a function as maj, sumgt, sumlt or sumis, if it is one."""
    row = [len(nodes) - 1]  # the node reached after each number of ones
    for level in range(len(names)):
        pairs = [nodes[u][1:] if nodes[u][0] == level else (u, u) for u in row]
        row = [low for low, _ in pairs] + [pairs[-1][1]]
        if row[1:] != [high for _, high in pairs]:
            return None
    inputs = ", ".join(map(quote, names))
    if row == sorted(row):
        most = row.count(0) - 1
        return f"maj({inputs})" if most == len(names) // 2 else f"sumgt({inputs}, {most})"
    if row == sorted(row, reverse=True):
        return f"sumlt({inputs}, {row.count(1)})"
    if row.count(1) == 1:
        return f"sumis({inputs}, {row.index(1)})"
    return f"!sumis({inputs}, {row.index(0)})" if row.count(0) == 1 else None
