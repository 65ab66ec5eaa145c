"""A table with an axis per variable, as nested lists, to a diagram and back."""

from collections.abc import Sequence
from typing import Any

from .._errors import shorten
from .._limits import check_variables
from .mdd import Forest, Mdd


def read_nested(values: Any) -> tuple[list[int], Forest, int]:
    """Return the length of each axis, and the table's nodes and root. A list that recurs is read once."""
    values = _plain(values)
    shape = _shape(values)
    tier = [(values, "values")]  # the distinct objects at one depth, each with its first place
    links: list[list[list[int]]] = []  # for each depth and object: where its items are in the next tier
    for size in shape:
        below: list[tuple[Any, str]] = []
        positions: dict[int, int] = {}
        rows = []
        for row, place in tier:
            if not isinstance(row, list | tuple) or len(row) != size:
                first = "values" + "[0]" * len(links)
                raise ValueError(
                    f"the table is ragged: {place} is {_describe(row)}, but {first} has length {size}"
                )
            for i, item in enumerate(row):
                if positions.setdefault(id(item), len(below)) == len(below):
                    below.append((_plain(item), f"{place}[{i}]"))
            rows.append([positions[id(item)] for item in row])
        links.append(rows)
        tier = below

    forest = Forest()
    nodes = [~_output(value, place, len(shape)) for value, place in tier]
    for rank, rows in reversed(list(enumerate(links))):
        nodes = [forest.add(rank, tuple([nodes[position] for position in row])) for row in rows]
    return shape, forest, nodes[0]


def write_nested(mdd: Mdd, names: Sequence[str], shape: Sequence[int]) -> Any:
    """List the outputs of a diagram whose order is a subsequence of ``names``."""
    ranks = {name: rank for rank, name in enumerate(mdd.order)}
    row = [mdd.root]
    for name, size in zip(names, shape, strict=True):
        tested = {u: children for u, (rank, children) in enumerate(mdd.nodes) if rank == ranks.get(name)}
        row = [child for u in row for child in tested.get(u) or (u,) * size]
    items: list[Any] = [~end for end in row]
    for size in reversed(shape):
        items = [items[start : start + size] for start in range(0, len(items), size)]
    return items[0]


def as_level(value: Any) -> int | None:
    """Read a whole number from 0 up, which may be a float or NumPy's. Return ``None`` for anything else."""
    value = _plain(value)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return int(value) if isinstance(value, int) and value >= 0 else None


def _plain(value: Any) -> Any:
    """Turn a range, an array, a data frame or an array's scalar into Python's lists and numbers."""
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, range) else value


def _shape(values: Any) -> list[int]:
    if not isinstance(values, list | tuple | int | float):
        raise TypeError(f"a table must be a nested list or an array, not a {type(values).__name__}")
    shape: list[int] = []
    while isinstance(values, list | tuple):
        if not values:
            raise ValueError(f"values{'[0]' * len(shape)} is empty, but a variable has at least one level")
        shape.append(len(values))
        check_variables(len(shape))
        values = _plain(values[0])
    return shape


def _describe(item: object) -> str:
    return f"a list of length {len(item)}" if isinstance(item, list | tuple) else shorten(repr(item))


def _output(value: object, place: str, depth: int) -> int:
    if isinstance(value, list | tuple):
        raise ValueError(f"the table is ragged: {place} is a list, but values{'[0]' * depth} is a number")
    if (level := as_level(value)) is None:
        raise ValueError(f"{place} is {shorten(repr(value))}, but a level is a whole number from 0 up")
    return level
