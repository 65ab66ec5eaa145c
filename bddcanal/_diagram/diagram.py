"""A graph with a name for each level, and the operations that need no manager."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from .._limits import active_limits, too_many_nodes
from .graph import Graph, Store
from .influence import MODULUS, gradient
from .peeling import forcing_steps, peel

Step: TypeAlias = tuple[str, int, int]  # a variable, its canalizing input, and the output that this forces
Shape: TypeAlias = tuple[Graph, tuple[int, ...]]  # a graph, and the number of the variable at each level


class Diagram(NamedTuple):
    order: tuple[str, ...]  # the essential variables, from the root down
    graph: Graph

    def forcing_literals(self) -> list[Step]:
        """Return literals each of which forces its output if those before it do not decide."""
        return [(self.order[level], value, output) for level, value, output in forcing_steps(self.graph)]

    def cofactor(self, values: Mapping[str, int]) -> "Diagram":
        fixed = {level: values[name] for level, name in enumerate(self.order) if name in values}
        return named(self.order, *self.graph.restrict(fixed))


def named(names: Sequence[str], graph: Graph, positions: Iterable[int]) -> Diagram:
    """Name each level of a graph, given its position in ``names``."""
    return Diagram(tuple([names[position] for position in positions]), graph)


def within_limit(diagram: Diagram) -> Diagram:
    if diagram.graph.size > active_limits().nodes:
        raise too_many_nodes()
    return diagram


def constant(value: int) -> Diagram:
    return named((), *Store().graph(value))


def negate(diagram: Diagram) -> Diagram:
    return Diagram(diagram.order, diagram.graph.negate())


def split(diagram: Diagram, variables: Sequence[str]) -> tuple[list[list[Step]], Diagram]:
    """Return the layers, each in the order of ``variables``, and what is left when none of them decides."""
    steps, core, levels = peel(diagram.graph)
    found = [(diagram.order[level], value, output) for level, value, output in steps]
    return into_layers(found, variables), named(diagram.order, core, levels)


def into_layers(steps: Iterable[Step], variables: Sequence[str]) -> list[list[Step]]:
    """Cut the steps where their output changes, and put each layer in the order of ``variables``."""
    position = {name: i for i, name in enumerate(variables)}
    layers = groupby(steps, key=lambda step: step[2])
    return [sorted(layer, key=lambda step: position[step[0]]) for _, layer in layers]


def stack(steps: Sequence[Step], core: Diagram) -> Diagram:
    """Undo `split`: test the variables of the steps one after the other, and then the core."""
    store = Store()
    for level, low, high in core.graph.nodes()[2:]:
        store.add(len(steps) + level, low, high)
    root = core.graph.root
    for level, (_, value, output) in reversed(list(enumerate(steps))):
        root = store.add(level, root, output) if value else store.add(level, output, root)
    return named([name for name, _, _ in steps] + list(core.order), *store.graph(root))


def from_table(names: Sequence[str], values: Sequence[int]) -> Diagram:
    """Reduce a truth table in which the first name is the most significant bit."""
    store = Store()
    for level in reversed(range(len(names))):
        values = [store.add(level, low, high) for low, high in zip(values[::2], values[1::2], strict=True)]
    return named(names, *store.graph(values[0]))


def to_table(graph: Graph, names: Sequence[str], order: Sequence[str]) -> tuple[int, ...]:
    """List the truth table over ``names`` of a graph whose ``order`` is a subsequence of them."""
    nodes = graph.nodes()
    levels = {name: level for level, name in enumerate(order)}
    row = [graph.root]
    for name in names:
        level = levels.get(name)
        children = [node[1:] if node[0] == level else (u, u) for u, node in enumerate(nodes)]
        row = [child for u in row for child in children[u]]
    return tuple(row)


def fingerprint(diagram: Diagram) -> int:
    """Evaluate the function's multilinear polynomial at a point set by the names. No order changes it."""
    return gradient(diagram.graph, [hash(name) % MODULUS for name in diagram.order])[0]
