"""Expand a function into its monomials by a recurrence over cofactors, with dd doing the additions."""

from typing import NamedTuple

from ..._diagram.graph import Graph
from ..._limits import active_limits, too_many_nodes
from .backend import Ref
from .workspace import Workspace, in_order


class Expansion(NamedTuple):
    """Functions numbered children first, with the constants as 0 and 1. A row is (level, children)."""

    rows: list[tuple[int, tuple[int, ...]]]
    root: int


def monomials(graph: Graph) -> Expansion:
    """Expand f as f0 + x * (f0 + f1) over GF(2). The children are f0 and f0 + f1."""

    def job(space: Workspace) -> Expansion:
        most = active_limits().nodes
        function = space.load(graph, range(graph.levels))
        number = {space.constants[0]: 0, space.constants[1]: 1}
        rows: list[tuple[int, tuple[int, ...]]] = [(graph.levels, ())] * 2
        stack: list[tuple[Ref, tuple[Ref, ...]]] = [(function, ())]
        while stack:
            node, children = stack.pop()
            if children:
                number[node] = len(rows)
                rows.append((node.level, tuple([number[child] for child in children])))
                if len(rows) > most:
                    raise too_many_nodes("the expansion of the decision diagram")
            elif node not in number:
                low, high = (~node.low, ~node.high) if node.negated else (node.low, node.high)
                children = low, space.xor(low, high)
                stack.append((node, children))
                stack += [(child, ()) for child in children if child not in number]
        return Expansion(rows, number[function])

    return in_order(range(graph.levels), graph.size, job)
