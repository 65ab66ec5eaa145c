"""Combine and reorder diagrams: small ones by tabulation, and all wider ones in a manager."""

from collections.abc import Iterator, Sequence
from typing import Literal, TypeAlias

from .._diagram.diagram import Diagram, Shape, named, within_limit
from .._diagram.graph import BELOW, NOT_BELOW
from .._limits import check_variables
from .bdd.manager import Operator
from .bdd.order_search import in_good_order
from .bdd.workspace import Workspace, in_order
from .tabulation import combine_small, invert_order, is_small, reorder_small

Operation: TypeAlias = Literal["and", "or", "xor"]

# A bad order can creep up over many operators without ever crowding one, so a result is sifted at
# this size, and again when it has doubled. Where sifting gained little, it may grow fourfold.
_SUSPECT_SIZE = 2048
_SUSPECT_WIDTH = 16  # nodes per variable

_GIVEN_ONE_OPERAND = {"and": (0, BELOW), "or": (BELOW, 1), "xor": (BELOW, NOT_BELOW)}  # if it is 0, and 1


def combine(operation: Operation, left: Diagram, right: Diagram, *, tables: bool = True) -> Diagram:
    """Apply a commutative operator, keeping the order of the larger operand where that works.

    Without ``tables``, small operands go to a manager too, as they do in `reorder`.
    """
    if left.graph.size < right.graph.size:
        left, right = right, left
    shared = set(right.order).intersection(left.order)
    check_variables(len(left.order) + len(right.order) - len(shared))
    if not shared:
        both = right.order + left.order
        graph, levels = right.graph.graft(*_GIVEN_ONE_OPERAND[operation], left.graph)
        return within_limit(Diagram(both, graph) if len(levels) == len(both) else named(both, graph, levels))

    is_within = len(shared) == len(right.order)
    return _combine_in(
        left.order if is_within else _interleave(left.order, right.order), operation, left, right, tables
    )


def _combine_in(
    names: Sequence[str], operation: Operation, left: Diagram, right: Diagram, tables: bool
) -> Diagram:
    number = {name: i for i, name in enumerate(names)}
    left_levels, right_levels = ([number[name] for name in side.order] for side in (left, right))
    if tables and is_small(len(names), 4 * left.graph.size):
        shape = combine_small(operation, left.graph, left_levels, right.graph, right_levels, len(names))
        return within_limit(named(names, *shape))

    def orders() -> Iterator[list[int]]:
        yield list(range(len(names)))
        yield [number[name] for name in _interleave(right.order, left.order)]

    def job(space: Workspace) -> Shape:
        operands = [space.load(left.graph, left_levels), space.load(right.graph, right_levels)]
        result = space.apply(Operator[operation.upper()], *operands)
        operands.clear()
        graph, variables = space.export(result)
        sift_at = max(left.graph.sift_at, right.graph.sift_at, _SUSPECT_SIZE, _SUSPECT_WIDTH * len(names))
        if graph.size >= sift_at and graph.size > left.graph.size:
            before = graph.size
            space.sift()
            graph, variables = space.export(result)
            sift_at = min(graph.size * (2 if 2 * graph.size < before else 4), 2**30)
        graph.sift_at = sift_at
        return graph, variables

    return named(names, *in_good_order(len(names), orders(), 2 * left.graph.size, job))


def _interleave(kept: Sequence[str], other: Sequence[str]) -> list[str]:
    """Merge two orders that share a name: each new one goes below the shared name before it in ``other``.

    Those with none before them go below all shared names. In a multiplexer that puts data below its address.
    """
    beside = {name: [name] for name in kept}
    leading: list[str] = []
    group = leading
    for name in other:
        if name in beside:
            group = beside[name]
        else:
            group.append(name)
    if leading:
        beside[next(filter(set(other).__contains__, reversed(kept)))] += leading
    return [name for group in beside.values() for name in group]


def reorder(diagram: Diagram, names: Sequence[str], *, tables: bool = True) -> Diagram:
    """Rebuild a diagram in the order of ``names``, which hold its variables and perhaps more."""
    level = {name: i for i, name in enumerate(diagram.order)}
    order = [level[name] for name in names if name in level]
    if order == list(range(len(order))):
        return diagram
    graph = diagram.graph
    if tables and is_small(len(order), 2 * graph.size):
        check_variables(len(order))
        return within_limit(named(diagram.order, reorder_small(graph, invert_order(order)), order))
    return named(
        diagram.order,
        *in_order(order, graph.size, lambda space: space.export(space.load(graph, range(graph.levels)))),
    )


def sifted(diagram: Diagram) -> Diagram:
    """Return the same function in the order that sifting finds, where sifting is affordable."""
    graph = diagram.graph

    def job(space: Workspace) -> Shape:
        root = space.load(graph, range(graph.levels))
        space.sift()
        return space.export(root)

    return named(diagram.order, *in_order(range(graph.levels), graph.size, job))
