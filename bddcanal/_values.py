"""What all results share: they are immutable, and their pickles carry a version.

Stored pickles name ``bddcanal._values.restore``, so that function stays where it is for good.
"""

import dataclasses
import importlib
from typing import Any, NoReturn, Self, TypeVar

from ._errors import BddcanalError

PICKLE_VERSION = 5

K = TypeVar("K")
V = TypeVar("V")


class Stored:
    """A public class that pickles as its public name, the version, and its state as plain data."""

    __slots__ = ()

    def _state(self) -> Any:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}  # type: ignore[arg-type]

    @classmethod
    def _from_state(cls, state: Any) -> Self:
        return cls(**state)

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (PICKLE_VERSION, type(self).__name__, self._state())


class View(Stored):
    """A result worked out from one value, its state. It pickles, compares and hashes as that value."""

    __slots__ = ()

    @classmethod
    def _from_state(cls, state: Any) -> Self:
        return cls(state)  # type: ignore[call-arg]

    def __eq__(self, other: object) -> bool:
        return bool(self._state() == other._state()) if isinstance(other, type(self)) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._state())


class Multistate:
    """The mark by which code below `MultistateFunction` knows one, to refuse it by name."""

    __slots__ = ()


class FrozenDict(dict[K, V]):
    """A dict that cannot change. Being a dict, it prints, compares and converts like one."""

    __slots__ = ()

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("this mapping is read-only; copy it with dict(...)")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (PICKLE_VERSION, "mapping", dict(self))


def restore(version: int, kind: str, state: Any) -> object:
    """Rebuild a pickled result. A migration from an older version belongs here."""
    if version > PICKLE_VERSION:
        raise BddcanalError(
            f"this {kind} was pickled in format {version}, and this bddcanal reads formats "
            f"up to {PICKLE_VERSION}: upgrade bddcanal"
        )
    if kind == "mapping":
        return FrozenDict(state)
    return getattr(importlib.import_module("bddcanal"), kind)._from_state(state)
