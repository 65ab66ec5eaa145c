"""Peel the layers off a multi-valued diagram, and put them back."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from .._limits import Deadline
from .mdd import Forest, Mdd, fold

Forced: TypeAlias = Mapping[str, Mapping[int, int]]  # a layer: variable -> level -> the output that it forces

# Each layer leaves dead nodes behind. They are collected once they far outnumber the live ones, so that the
# copying costs no more than making them did. Fewer than this many take only a few megabytes, and are left
# alone.
_SPARE_NODES = 10_000


class PeeledLevels(NamedTuple):
    layers: list[Forced]
    box: dict[str, list[int]]  # the levels that remain of each essential variable
    rest: Mdd  # the function on that box, where a removed level acts as the nearest remaining one


def peel_levels(mdd: Mdd) -> PeeledLevels:
    """Remove all levels that force an output, again and again.

    A removed level is not cut out of the diagram, but made a copy of a remaining one. So the diagram stays
    reduced, and its support is what the function depends on within the box.
    """
    sizes = dict(zip(mdd.order, mdd.sizes(), strict=True))
    box = {name: list(range(size)) for name, size in sizes.items()}
    layers: list[Forced] = []
    forest, root, deadline = Forest(mdd.nodes), mdd.root, Deadline()
    while forcing := _forcing_levels(forest, root):
        deadline.check()
        layer, stand_ins = {}, {}
        for rank, outputs in forcing.items():
            name = mdd.order[rank]
            forced = {level: outputs[level] for level in box[name] if level in outputs}
            if len(forced) == len(box[name]):
                highest = max(forced.values())
                forced = {level: output for level, output in forced.items() if output != highest}
            layer[name] = forced
            box[name] = [level for level in box[name] if level not in forced]
            stand_ins[rank] = _nearest(box[name], sizes[name])
        layers.append(layer)
        root = forest.substitute(root, stand_ins)
        if len(forest.nodes) > 4 * len(mdd.nodes) + _SPARE_NODES:
            mdd = forest.mdd(root, mdd.order)
            forest, root = Forest(mdd.nodes), mdd.root
    return PeeledLevels(layers, box, forest.mdd(root, mdd.order) if layers else mdd)


def _forcing_levels(forest: Forest, root: int) -> dict[int, dict[int, int]]:
    """Return, by rank, each level that forces an output, with that output.

    Every inner node reaches two outputs. So a level forces b exactly when it leads to b from every node of
    its variable, and every edge that jumps over the variable ends in b too. Once edges have ended in two
    outputs, nothing further down can force, which makes peeling in a good order linear.
    """
    found = {}
    waiting = {forest.rank(root): {root}} if root >= 0 else {}  # the inner nodes that edges reach, by rank
    ended: set[int] = set()
    while waiting and len(ended) < 2:
        rank = min(waiting)
        rows = [forest.children(u) for u in waiting.pop(rank)]
        if not waiting:
            outputs = {}
            for level, column in enumerate(zip(*rows, strict=True)):
                if column[0] < 0 and len(ended.union(column)) == 1:
                    outputs[level] = ~column[0]
            if outputs:
                found[rank] = outputs
        for child in set[int]().union(*rows):
            if child < 0:
                ended.add(child)
            else:
                waiting.setdefault(forest.rank(child), set()).add(child)
    return found


def _nearest(kept: Sequence[int], size: int) -> list[int]:
    """Return the nearest kept level for each level, the lower one in a tie."""
    nearest, i = [], 0
    for level in range(size):
        while i + 1 < len(kept) and kept[i + 1] - level < level - kept[i]:
            i += 1
        nearest.append(kept[i])
    return nearest


def stack_levels(layers: Sequence[Forced], rest: Mdd, order: Sequence[str], levels: Mapping[str, int]) -> Mdd:
    """Undo `peel_levels`, in an order of which that of the rest is a subsequence."""
    ranks = {name: rank for rank, name in enumerate(order)}
    forest = Forest((ranks[rest.order[rank]], children) for rank, children in rest.nodes)
    root, deadline = rest.root, Deadline()
    for layer in reversed(layers):
        deadline.check()
        root = _override(forest, root, sorted((ranks[name], levels[name], layer[name]) for name in layer))
    return forest.mdd(root, order)


def _override(forest: Forest, root: int, layer: Sequence[tuple[int, int, Mapping[int, int]]]) -> int:
    """Put a layer over a function. It lists each variable's rank, number of levels and forced outputs."""

    def split(key: tuple[int, int]) -> list[tuple[int, int]]:
        u, done = key  # a node, and how many of the layer's variables are above it
        if done == len(layer):
            return []
        rank, size, forced = layer[done]
        if forest.rank(u) < rank:
            return [(child, done) for child in forest.children(u)]
        children = forest.children(u) if forest.rank(u) == rank else (u,) * size
        return [(~forced[a], len(layer)) if a in forced else (children[a], done + 1) for a in range(size)]

    def join(key: tuple[int, int], parts: list[int]) -> int:
        u, done = key
        return forest.add(min(forest.rank(u), layer[done][0]), tuple(parts)) if parts else u

    return fold((root, 0), split, join, {})
