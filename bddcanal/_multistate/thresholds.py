"""Between multi-valued diagrams and Boolean ones, whose variables are *atoms* such as "x is at least 2".

Conditions are built, and diagrams reordered, on the Boolean side. Some assignments of the atoms stand for no
level ("at least 2, but not at least 1"). They never count, since `merge` follows only the levels.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from .._diagram.diagram import Diagram, named
from .._diagram.graph import Store
from .._engines import operations
from .._errors import LimitError
from .._limits import Deadline, active_limits, limits, too_many_nodes
from .mdd import BOTTOM, Forest, Mdd, fold

# Merging visits tuples of Boolean nodes, and many tuples reduce to one node of the result. So it may visit
# more of them than the limit allows nodes.
_TUPLES_PER_NODE = 3
# The conditions of one rule may have been built in different orders, and a merge needs a single one. The
# largest diagrams have most to lose, so their orders are tried first, each with a small limit that a bad
# order soon meets. If all meet it, the first order gets the whole limit, so these two numbers only bound the
# work that is wasted.
_TRIED_DIAGRAMS = 3
_MAX_TRIAL_NODES = 10_000


def atom(name: str, threshold: int) -> str:
    """Name the Boolean variable "``name`` is at least ``threshold``"."""
    return f"{threshold} {name}"


def read_atom(text: str) -> tuple[str, int]:
    threshold, _, name = text.partition(" ")
    return name, int(threshold)


def merge(
    diagrams: Sequence[Diagram], levels: Mapping[str, int], output: Callable[[Sequence[int]], int]
) -> Mdd:
    """Return the function that gives, in each state, ``output`` of the values of some diagrams of atoms."""
    orders: dict[tuple[str, ...], None] = {}
    by_size = sorted(diagrams, key=lambda diagram: -diagram.graph.size)
    names = [[read_atom(text)[0] for text in diagram.order] for diagram in by_size]
    everything = [name for each in names for name in each]
    for leading in names[:_TRIED_DIAGRAMS]:
        by_last_atom = list(dict.fromkeys(reversed(leading)))[::-1]
        orders[tuple(dict.fromkeys(leading + everything))] = None
        orders[tuple(dict.fromkeys(by_last_atom + everything))] = None
    if len(orders) > 1:
        most_nodes = min(
            _MAX_TRIAL_NODES + 10 * sum(diagram.graph.size for diagram in diagrams), active_limits().nodes
        )
        for order in orders:
            with suppress(LimitError), limits(nodes=most_nodes):
                return _merge_in_order(diagrams, order, levels, output)
    return _merge_in_order(diagrams, next(iter(orders), ()), levels, output)


def _merge_in_order(
    diagrams: Sequence[Diagram],
    order: Sequence[str],
    levels: Mapping[str, int],
    output: Callable[[Sequence[int]], int],
) -> Mdd:
    ranks = {name: rank for rank, name in enumerate(order)}

    def place(text: str) -> tuple[int, int]:
        name, threshold = read_atom(text)
        return ranks[name], threshold

    tables = []  # for each diagram and node: rank, threshold, low, high
    roots = []
    for diagram in diagrams:
        atoms, graph = operations.reorder(diagram, sorted(diagram.order, key=place))
        places = [*map(place, atoms), (BOTTOM, 0)]
        tables.append([(*places[level], low, high) for level, low, high in graph.nodes()])
        roots.append(graph.root)

    forest, deadline = Forest(), Deadline()
    memo: dict[tuple[int, ...], int] = {}
    most_tuples = _TUPLES_PER_NODE * active_limits().nodes

    def top(nodes: tuple[int, ...]) -> int:
        return min([table[u][0] for table, u in zip(tables, nodes, strict=True)], default=BOTTOM)

    def split(nodes: tuple[int, ...]) -> list[tuple[int, ...]]:
        if (rank := top(nodes)) == BOTTOM:
            return []
        deadline.check()
        if len(memo) > most_tuples:
            raise too_many_nodes()
        size = levels[order[rank]]
        columns = [_follow(table, u, rank, size) for table, u in zip(tables, nodes, strict=True)]
        return list(zip(*columns, strict=True))

    def join(nodes: tuple[int, ...], parts: list[int]) -> int:
        return forest.add(top(nodes), tuple(parts)) if parts else ~output(nodes)

    return forest.mdd(fold(tuple(roots), split, join, memo), order)


def _follow(table: Sequence[tuple[int, int, int, int]], u: int, rank: int, size: int) -> list[int]:
    """Return where each level of a variable leads from a Boolean node."""
    ends = []
    for level in range(size):
        # Thresholds rise along a path, so those that this level reaches are behind all higher levels too.
        while table[u][0] == rank and table[u][1] <= level:
            u = table[u][3]
        end = u
        while table[end][0] == rank:
            end = table[end][2]
        ends.append(end)
    return ends


def reorder_mdd(mdd: Mdd, names: Sequence[str]) -> Mdd:
    """Rebuild a diagram in the order of ``names``, which hold its variables and perhaps more."""
    levels = dict(zip(mdd.order, mdd.sizes(), strict=True))
    order = tuple(name for name in names if name in levels)
    if order == mdd.order:
        return mdd
    outputs = mdd.outputs()
    planes = [
        diagram_where(mdd, {output for i, output in enumerate(outputs) if i >> bit & 1})
        for bit in range((len(outputs) - 1).bit_length())
    ]
    return _merge_in_order(
        planes, order, levels, lambda bits: outputs[sum(value << bit for bit, value in enumerate(bits))]
    )


def diagram_where(mdd: Mdd, outputs: set[int]) -> Diagram:
    """Return the diagram of atoms that is true where the function has one of some outputs."""
    atoms: list[str] = []
    first_atom = []  # by rank
    for name, size in zip(mdd.order, mdd.sizes(), strict=True):
        first_atom.append(len(atoms))
        atoms += [atom(name, threshold) for threshold in range(1, size)]
    store = Store()
    images: list[int] = []

    def image(u: int) -> int:
        return int(~u in outputs) if u < 0 else images[u]

    for rank, children in mdd.nodes:
        rest = image(children[-1])
        for level in reversed(range(len(children) - 1)):
            rest = store.add(first_atom[rank] + level, image(children[level]), rest)
        images.append(rest)
    return named(atoms, *store.graph(image(mdd.root)))
