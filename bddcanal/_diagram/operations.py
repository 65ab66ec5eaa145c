"""The operations on diagrams that run in dd."""

import operator
from collections.abc import Iterator, Sequence
from typing import Literal

from .._limits import Limits, active_limits, check_variables
from .._syntax.term import Term
from . import engine
from .circuit import Circuit
from .diagram import Diagram, named, stack
from .engine import Manager, Ref
from .evaluation import evaluate
from .graph import Graph
from .transfer import export, load
from .workspace import Workspace, in_good_order, in_order

# Most published rules repeat the shape of another under different names. Only small ones are remembered.
_MAX_SHAPES = 4096
_MAX_SHAPE_SIZE = 1024  # bytes of code, and nodes
_shapes: dict[tuple[bytes, Limits], tuple[Graph, tuple[int, ...]]] = {}

# A bad order can creep up over many operators without ever crowding one, so a result is sifted at this size.
_SUSPECT_SIZE = 2048


def build(term: Term) -> Diagram:
    """Build the diagram of a term in an order that keeps it small."""
    key = term.code, active_limits()
    if len(term.code) > _MAX_SHAPE_SIZE or (shape := _shapes.get(key)) is None:
        shape = _build_shape(term.code, len(term.names))
        if max(len(term.code), shape[0].size) <= _MAX_SHAPE_SIZE:
            if len(_shapes) >= _MAX_SHAPES:
                _shapes.clear()
            _shapes[key] = shape
    return named(term.names, *shape)


def _build_shape(code: bytes, count: int) -> tuple[Graph, tuple[int, ...]]:
    circuit = Circuit(code, count)

    def orders() -> Iterator[list[int]]:
        yield circuit.interleaved_order(heavy_first=False)
        yield circuit.interleaved_order(heavy_first=True)
        yield list(range(count))

    return in_good_order(
        count, orders(), len(code) // 4, lambda space: space.export(evaluate(circuit, space))
    )


def combine(operation: Literal["and", "or", "xor"], left: Diagram, right: Diagram) -> Diagram:
    """Apply a commutative operator, keeping the order of the larger operand where that works."""
    if left.graph.size < right.graph.size:
        left, right = right, left
    new_literal = len(right.order) == 1 and right.order[0] not in left.order
    if new_literal and operation != "xor" and left.graph.size < active_limits().nodes:
        # A new literal is one more node on top. Folding literals is common, and needs no manager.
        check_variables(len(left.order) + 1)
        output = int(operation == "or")
        return stack([(right.order[0], int(right.graph.evaluate([1]) == output), output)], left)
    names = _interleave(left.order, right.order)
    number = {name: i for i, name in enumerate(names)}

    def orders() -> Iterator[list[int]]:
        yield list(range(len(names)))
        yield [number[name] for name in _interleave(right.order, left.order)]

    def job(space: Workspace) -> tuple[Graph, tuple[int, ...]]:
        operands = [space.load(side.graph, map(number.__getitem__, side.order)) for side in (left, right)]
        combined = {"and": operator.and_, "or": operator.or_, "xor": space.xor}[operation]
        result = space.apply(combined, *operands)
        operands.clear()
        exported = space.export(result)
        if left.graph.size < _SUSPECT_SIZE <= exported[0].size:
            space.sift()
            return space.export(result)
        return exported

    return named(names, *in_good_order(len(names), orders(), 2 * left.graph.size, job))


def _interleave(kept: Sequence[str], other: Sequence[str]) -> list[str]:
    """Merge two orders: each new name goes next to its neighbour in ``other``, or on top if it has none."""
    beside: dict[str, list[str]] = {name: [name] for name in kept}
    waiting: list[str] = []
    group = waiting
    for name in other:
        if name in beside:
            group = beside[name]
            group[:0], waiting = waiting, []
        else:
            group.append(name)
    return waiting + [name for group in beside.values() for name in group]


def reorder(diagram: Diagram, names: Sequence[str]) -> Diagram:
    """Rebuild a diagram in the order of ``names``, which hold its variables and perhaps more."""
    level = {name: i for i, name in enumerate(diagram.order)}
    order = [level[name] for name in names if name in level]
    if order == list(range(len(order))):
        return diagram
    graph = diagram.graph
    return named(
        diagram.order,
        *in_order(order, graph.size, lambda space: space.export(space.load(graph, range(graph.levels)))),
    )


def from_node(node: Ref) -> Diagram:
    """Copy a node of a user's manager."""
    graph, levels = export(node, active_limits().nodes)
    check_variables(len(levels))
    return Diagram(tuple(str(node.bdd.var_at_level(level)) for level in levels), graph)


def to_node(diagram: Diagram, manager: Manager) -> Ref:
    """Copy a diagram into a user's manager, declaring the variables that it lacks."""
    manager.declare(*diagram.order)
    variables = [manager.var(name) for name in diagram.order]
    return engine.run_safely(
        len(manager.vars), lambda: load(diagram.graph, variables, (manager.false, manager.true), manager.ite)
    )
