"""Checks on the plain values that users pass in."""

import operator
from collections import Counter
from collections.abc import Iterable, Mapping
from random import Random
from typing import Any

_BITS: dict[object, int] = {0: 0, 1: 1, "0": 0, "1": 1, "false": 0, "true": 1, "off": 0, "on": 1}


def as_bit(value: object) -> int | None:
    """Read 0/1, a bool, or the text 0/1, true/false, on/off. Return ``None`` for anything else."""
    try:
        return _BITS.get(value.strip().lower() if isinstance(value, str) else value)
    except TypeError:  # unhashable, or a missing value that refuses comparison
        return None


def as_count(value: Any, what: str, least: int = 0) -> int:
    """Check that a value is a whole number of at least ``least``."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{what} must be a whole number, not {value!r}") from None
    if number < least:
        raise ValueError(f"{what} must be at least {least}, not {number}")
    return number


def as_names(names: Iterable[str], what: str = "variables") -> tuple[str, ...]:
    """Check that names are distinct, non-empty strings."""
    if isinstance(names, str):
        raise TypeError(f"{what} must be a sequence of names, not the one string {names!r}")
    listed = list(names)
    for name in listed:
        if not isinstance(name, str):
            raise TypeError(f"{what} must hold names as strings, not {name!r}")
        if not name:
            raise ValueError(f"{what} holds an empty name")
    if len(set(listed)) < len(listed):
        raise ValueError(f"{what} names {str(Counter(listed).most_common(1)[0][0])!r} more than once")
    return tuple(map(str, listed))


def check_known(variables: Iterable[str], names: Iterable[str], what: str) -> None:
    known = set(variables)
    for name in names:
        if name not in known:
            raise ValueError(f"{what} names {name!r}, which is not a variable of the function")


def as_generator(seed: Any) -> Random:
    if isinstance(seed, Random):
        return seed
    if hasattr(seed, "bytes"):  # NumPy
        return Random(int.from_bytes(seed.bytes(32)))
    try:
        return Random(None if seed is None else operator.index(seed))
    except TypeError:
        raise TypeError(f"seed must be an int, a random.Random or a NumPy generator, not {seed!r}") from None


def distinct_names(wanted: Mapping[int, str]) -> dict[int, str]:
    """Name some numbered nodes. A name that an earlier one has taken gets the node's number, as in wg_17."""
    reserved = set(wanted.values())
    names: dict[int, str] = {}
    taken = set()
    for number, name in wanted.items():
        while name in taken or (name != wanted[number] and name in reserved):
            name += f"_{number}"
        names[number] = name
        taken.add(name)
    return names


def default_names(n: int) -> tuple[str, ...]:
    """Return ``x1`` to ``xn``."""
    return tuple(f"x{i}" for i in range(1, n + 1))
