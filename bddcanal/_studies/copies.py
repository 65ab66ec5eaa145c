"""Tell which models repeat an earlier one: the same functions for the same targets, however written."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress

from .._columns.rules import Row
from .._errors import LimitError
from .._function import BooleanFunction
from .rows import function_behind


class Copies:
    """``of`` lists the copies by the name of the first model that had their rules."""

    def __init__(self) -> None:
        self.of: dict[str, list[str]] = {}
        self._lone: dict[Hashable, Sequence[Row] | None] = {}  # by outline: a model not compared with any yet
        self._by_rules: dict[Hashable, str] = {}

    def is_copy(self, rows: Sequence[Row]) -> bool:
        """Take note of a model, and tell whether an earlier one has the same rules.

        Functions are slow to hash. So models are first told apart by their *outline*, which is their targets
        with the sizes of their layers, and their functions are compared only once two of them share an
        outline.
        """
        own = [row for row in rows if not _is_input(row)] or rows
        outline = frozenset([(row["target"], row["layers"]) for row in own])
        if outline not in self._lone:
            self._lone[outline] = own
            return False
        if first := self._lone[outline]:
            self._lone[outline] = None
            self._original(first)
        if (original := self._original(own)) is not None:
            self.of.setdefault(original, []).append(rows[0]["model"])
        return original is not None

    def _original(self, rows: Sequence[Row]) -> str | None:
        """Return the earlier model with these rules, or else remember them."""
        with suppress(LimitError):  # two diagrams in different orders may be too large to compare
            rules = frozenset((row["target"], function_behind(row)) for row in rows)
            if rules in self._by_rules:
                return self._by_rules[rules]
            self._by_rules[rules] = rows[0]["model"]
        return None


def describe_copies(copies: Mapping[str, Sequence[str]], unique: bool) -> list[str]:
    """Return a sentence for each model that others repeat."""
    return [
        f"{', '.join(others)} {'repeats' if len(others) == 1 else 'repeat'} the rules of {first}"
        + _fate(len(others), unique)
        for first, others in copies.items()
    ]


def count_copies(copies: Mapping[str, Sequence[str]], unique: bool) -> str:
    """Return one sentence for several copies, however many."""
    count = sum(map(len, copies.values()))
    first, others = next(iter(copies.items()))
    example = f"as {others[0]} does those of {first}"
    return f"{count:,} models repeat the rules of an earlier one, {example}{_fate(count, unique)}"


def _fate(count: int, unique: bool) -> str:
    if unique:
        return f", so {'it is' if count == 1 else 'they are'} left out"
    return "; --unique, or unique=True, counts each model once"


def _is_input(row: Row) -> bool:
    """Some formats write an input as a rule that copies itself, and others give it none."""
    if row["essential"] != 1 or not isinstance(function := function_behind(row), BooleanFunction):
        return False
    return function.essential_variables == (row["target"],) and function({row["target"]: 1}) == 1
