"""Tell which models repeat an earlier one: the same functions for the same targets, however written."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress

from .._canalization.peeled import Peeled
from .._columns.rules import Row
from .._engines.sat.equivalence import are_equal
from .._engines.schedule import Goal, Method, Schedule
from .._errors import LimitError
from .._formula import Formula, formula_of, written_of
from .._function import BooleanFunction, as_function
from .._multistate.conditions import Cases
from .._rules import Function
from .._syntax.operation import Written
from .rows import RuleRow, function_behind, known_of


class Copies:
    """``of`` lists the copies by the name of the first model that had their rules."""

    def __init__(self) -> None:
        self.of: dict[str, list[str]] = {}
        self._lone: dict[Hashable, Sequence[Row] | None] = {}  # by outline: a model not compared with any yet
        self._by_sample: dict[Hashable, list[Sequence[Row]]] = {}

    def is_copy(self, rows: Sequence[Row]) -> bool:
        """Take note of a model, and tell whether an earlier one has the same rules.

        Functions are slow to sample. So models are first told apart by their *outline*, which is their
        targets with the sizes of their layers. We look at the functions only once two models share one.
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
        alike = self._by_sample.setdefault(frozenset((row["target"], _sample(row)) for row in rows), [])
        for earlier in alike:
            with suppress(LimitError):  # then they count as different
                if _have_same_functions(earlier, rows):
                    return str(earlier[0]["model"])
        alike.append(rows)
        return None


def _sample(row: Row) -> Hashable:
    """Return something that equal functions share, whether they have a diagram or not."""
    known = known_of(row)
    if not isinstance(known, Peeled):
        return known
    return frozenset(known.steps), None if known.recessive == () else known.sample_core()


def _have_same_functions(first: Sequence[Row], second: Sequence[Row]) -> bool:
    """Compare two models of the same targets: by their diagrams, and by the solver where one is missing."""
    twins = {row["target"]: row for row in second}
    unbuilt = []
    for pair in ((row, twins[row["target"]]) for row in first):
        functions = list(map(function_behind, pair))
        if any(isinstance(function, Formula) for function in functions):
            unbuilt.append(pair)
        elif functions[0] != functions[1]:
            return False
    if not unbuilt:
        return True
    pairs, answers = [(_written(one), _written(other)) for one, other in unbuilt], []
    if Schedule().reach(
        Goal.EQUALITY, 0, {Method.SOLVER: lambda turn: answers.append(are_equal(pairs, turn))}
    ):
        return answers[0]
    return all(_function(one) == _function(other) for one, other in unbuilt)


def _written(row: Row) -> Written:
    """Return a Boolean rule as it was read, which suits the solver far better than its diagram does."""
    rule = row.rule if isinstance(row, RuleRow) else None
    return written_of(formula_of(_function(row))) if isinstance(rule, Function | Cases | None) else rule


def _function(row: Row) -> BooleanFunction:
    function = function_behind(row)
    assert isinstance(function, BooleanFunction | Formula)
    return as_function(function)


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
