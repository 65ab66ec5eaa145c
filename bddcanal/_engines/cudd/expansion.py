"""Expand a function by a recurrence over cofactors, with dd doing the Boolean operations."""

import operator
from collections.abc import Callable
from typing import NamedTuple

from ..._diagram.graph import Graph
from ..._limits import active_limits, too_many_nodes
from .backend import Ref
from .workspace import Workspace, in_order


class Expansion(NamedTuple):
    """Functions numbered children first, with the constants as 0 and 1. A row is (level, children)."""

    rows: list[tuple[int, tuple[int, ...]]]
    roots: list[int]


def monomials(graph: Graph) -> Expansion:
    """Expand f as f0 + x * (f0 + f1) over GF(2). The children are f0 and f0 + f1."""
    return _expand(graph, lambda space, low, high: (low, space.xor(low, high)), negation=False)


def implicants(graph: Graph) -> Expansion:
    """Expand f and its negation by what must hold if x is 0, 1 or left open: f0, f1 and f0 & f1."""
    return _expand(graph, lambda space, low, high: (low, high, space.apply(operator.and_, low, high)), True)


def _expand(
    graph: Graph, children: Callable[[Workspace, Ref, Ref], tuple[Ref, ...]], negation: bool
) -> Expansion:
    def job(space: Workspace) -> Expansion:
        most = active_limits().nodes
        function = space.load(graph, range(graph.levels))
        roots = [function, ~function] if negation else [function]
        number = {space.constants[0]: 0, space.constants[1]: 1}
        rows: list[tuple[int, tuple[int, ...]]] = [(graph.levels, ())] * 2
        stack: list[tuple[Ref, tuple[Ref, ...]]] = [(root, ()) for root in roots]
        while stack:
            node, below = stack.pop()
            if below:
                number[node] = len(rows)
                rows.append((node.level, tuple([number[child] for child in below])))
                if len(rows) > most:
                    raise too_many_nodes("the expansion of the decision diagram")
            elif node not in number:
                below = children(space, *((~node.low, ~node.high) if node.negated else (node.low, node.high)))
                stack.append((node, below))
                stack += [(child, ()) for child in below if child not in number]
        return Expansion(rows, [number[root] for root in roots])

    return in_order(range(graph.levels), graph.size, job)
