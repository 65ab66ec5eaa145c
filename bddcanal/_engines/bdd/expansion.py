"""Expand a function into its monomials by a recurrence over cofactors, with its additions in a manager."""

from typing import NamedTuple

from ..._diagram.graph import Graph
from ..._limits import active_limits, too_many_nodes
from .manager import Handle, Operator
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
        number = {space.manager.constant(False): 0, space.manager.constant(True): 1}
        rows: list[tuple[int, tuple[int, ...]]] = [(graph.levels, ())] * 2
        stack: list[tuple[Handle, tuple[Handle, ...]]] = [(function, ())]
        while stack:
            node, children = stack.pop()
            if children:
                number[node] = len(rows)
                rows.append((space.manager.level(node), tuple([number[child] for child in children])))
                if len(rows) > most:
                    raise too_many_nodes("the expansion of the decision diagram")
            elif node not in number:
                _, low, high = space.manager.branches(node)
                children = low, space.apply(Operator.XOR, low, high)
                stack.append((node, children))
                stack += [(child, ()) for child in children if child not in number]
        return Expansion(rows, number[function])

    return in_order(range(graph.levels), graph.size, job)
