"""Conditions on levels as readers put them together, and the rule that a list of them makes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from .._engines.building import build
from .._errors import LimitError
from .._limits import check_variables
from .._syntax.term import AND, FALSE, NOT, OR, TRUE, Term, make_term
from .function import MultistateFunction, wrap_mdd
from .mdd import Mdd
from .thresholds import atom, merge, read_atom

# A postfix program of atoms and operators. Its parts nest as tuples, so that joining them copies nothing.
Condition: TypeAlias = "str | int | tuple[Condition, ...]"

_MAX_LEVELS = 1000  # of a variable: each node that tests it has that many children
_MAX_PROGRAM = 2**24  # items; a part that is used twice counts twice


@dataclass(frozen=True)
class Cases:
    """A multistate rule whose diagram is not built yet. The first case that holds gives the output."""

    levels: dict[str, int]  # of the variables, in order of first appearance
    cases: tuple[tuple[int, Term], ...]  # an output, and its condition on atoms
    default: int
    output_levels: int

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.levels)

    def function(self) -> MultistateFunction:
        check_variables(len(self.levels))
        outputs = [output for output, _ in self.cases]
        mdd = _merge_terms(
            [term for _, term in self.cases],
            self.levels,
            lambda holds: outputs[holds.index(1)] if 1 in holds else self.default,
        )
        return wrap_mdd(mdd, self.levels, self.output_levels)


def between(name: str, low: int, high: int, size: int) -> Condition:
    """Say that a variable with ``size`` levels is from ``low`` to ``high``.

    The variable is named in the result even if that always holds, or never, so that it counts as an input.
    """
    if max(low, 0) > min(high, size - 1):
        return atom(name, 1), FALSE, AND
    if high >= size - 1:
        return atom(name, low) if low > 0 else (atom(name, 1), TRUE, OR)
    below = atom(name, high + 1), NOT
    return (atom(name, low), below, AND) if low > 0 else below


def joined(operator: int, parts: Sequence[Condition]) -> Condition:
    """Apply AND, OR or XOR to any number of conditions."""
    if not parts:
        return TRUE if operator == AND else FALSE
    return *parts, *[operator] * (len(parts) - 1)


def flatten_condition(condition: Condition) -> Term:
    program: list[str | int] = []
    stack = [condition]
    while stack:
        item = stack.pop()
        if not isinstance(item, tuple):
            program.append(item)
        elif len(program) > _MAX_PROGRAM:
            raise LimitError(
                f"the condition, written out, is longer than the limit of {_MAX_PROGRAM:,} items"
            )
        else:
            stack += reversed(item)
    return make_term(program)


def names_in(terms: Iterable[Term]) -> list[str]:
    """Return the variables of some conditions, in order of first appearance."""
    return list(dict.fromkeys(read_atom(text)[0] for term in terms for text in term.names))


def find_state(condition: Condition, levels: Mapping[str, int]) -> dict[str, int] | None:
    """Return levels of some variables that make a condition hold, or ``None`` if it never does."""
    state, holds = _find_path(_merge_terms([flatten_condition(condition)], levels, lambda holds: holds[0]))
    return state if holds else None


def find_overlap(
    conditions: Mapping[int, Condition], levels: Mapping[str, int], within: Condition = TRUE
) -> tuple[int, int, dict[str, int]] | None:
    """Return two outputs whose conditions hold at once, with levels of some variables that make them."""
    if len(conditions) < 2:
        return None
    pairs: dict[tuple[int, int], int] = {}  # numbered from 1

    def number(holds: Sequence[int]) -> int:
        outputs = sorted(output for output, on in zip(conditions, holds[1:], strict=True) if on)
        if not holds[0] or len(outputs) < 2:
            return 0
        return pairs.setdefault((outputs[0], outputs[1]), len(pairs) + 1)

    terms = [flatten_condition(condition) for condition in (within, *conditions.values())]
    state, found = _find_path(_merge_terms(terms, levels, number))
    return (*list(pairs)[found - 1], state) if found else None


def _find_path(mdd: Mdd) -> tuple[dict[str, int], int]:
    """Follow a path to an output above 0, if there is one. Return the levels on the way, and the output."""
    state, u = {}, mdd.root
    while u >= 0:
        rank, children = mdd.nodes[u]
        state[mdd.order[rank]], u = next((a, child) for a, child in enumerate(children) if child != ~0)
    return state, ~u


def _merge_terms(
    terms: Sequence[Term], levels: Mapping[str, int], output: Callable[[Sequence[int]], int]
) -> Mdd:
    for name in names_in(terms):
        if levels[name] > _MAX_LEVELS:
            raise LimitError(f"{name} has {levels[name]:,} levels, more than the limit of {_MAX_LEVELS:,}")
    return merge([build(term) for term in terms], levels, output)
