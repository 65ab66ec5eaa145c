"""A row that remembers the rule that it describes, and the ways to get at that rule."""

from typing import Any, NamedTuple

from .._canalization.peeled import Peeled
from .._columns.rules import Row
from .._formula import Formula, formula_of, shown_rule
from .._multistate.conditions import Cases
from .._multistate.function import MultistateFunction
from .._rules import Function, Known, Rule
from .._values import FrozenDict


class ModelSize(NamedTuple):
    rules: int
    nodes: int  # the targets and the inputs


class RuleRow(FrozenDict[str, Any]):
    """A row that remembers its rule, so that other tables can be worked out when they are asked for.

    It compares, prints and pickles as its cells alone.
    """

    __slots__ = ("known", "rule", "size")
    known: Known
    rule: Rule | None  # as it was read
    size: ModelSize | None


def rule_row(cells: Row, known: Known, size: ModelSize | None, rule: Rule | None = None) -> RuleRow:
    row = RuleRow(cells)
    row.known, row.size, row.rule = known, size, rule
    return row


def known_of(row: Row) -> Known | None:
    """Return a row's function, or its layers if it has no diagram. A row from elsewhere has neither."""
    return row.known if isinstance(row, RuleRow) else None


def function_behind(row: Row) -> Function | Formula | None:
    """Return a row's rule, as a Formula if it has no diagram, or ``None`` if the row is from elsewhere."""
    known = row.known if isinstance(row, RuleRow) else None
    if not isinstance(known, Peeled):
        return known
    return known.function if known.rule is None else formula_of(known.rule)


def size_behind(row: Row) -> ModelSize | None:
    """Return the size of a row's model, or ``None`` if that is unknown or some of its rules were not read."""
    return row.size if isinstance(row, RuleRow) else None


def written_rule(row: Row, most: int) -> str | None:
    """Return a Boolean rule as its file has it, in at most so many characters."""
    rule = row.rule if isinstance(row, RuleRow) else None
    return None if rule is None or isinstance(rule, Cases | MultistateFunction) else shown_rule(rule, most)


def is_multivalued(row: Row) -> bool:
    """Tell whether the target or one of its inputs has more than two levels."""
    return isinstance(function_behind(row), MultistateFunction)
