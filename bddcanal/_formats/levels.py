"""Make a rule of the cases that an SBML-qual or GINsim file gives a target, Boolean or multi-valued."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import TypeAlias

from .._errors import LimitError, as_message, shorten
from .._multistate.conditions import Cases, Condition, flatten_condition, names_in
from .._multistate.thresholds import read_atom
from .._syntax.term import AND, FALSE, NOT, OR, TRUE, Term
from .source import Source

Case: TypeAlias = tuple[int, Condition]  # a level, and when the target takes it

OPTION_ADVICE = "read it with --multistate or multistate=True"


class Unreadable(Exception):
    """A rule is damaged, or uses what has no logical meaning. Its target is skipped.

    The cause and the particulars are those of a `Message`.
    """

    def __init__(self, cause: str, line: int, **particulars: object) -> None:
        super().__init__(cause)
        self.cause, self.line, self.particulars = cause, line, particulars

    def __str__(self) -> str:
        return self.cause.format_map(self.particulars)


class Invalid(Unreadable):
    """A rule contradicts itself or the levels of its target. That is an error."""


def skip_unreadable(source: Source, target: str, error: Unreadable | LimitError) -> None:
    if isinstance(error, Unreadable):
        source.skip(target, error.cause + " (line {line})", line=error.line, **error.particulars)
    else:
        message = as_message(error)
        source.skip(target, message.cause, **message.particulars or {})


def skip_if_multivalued(source: Source, target: str, size: int) -> bool:
    """Skip a target with more than two levels, unless those are asked for. Tell whether it was skipped."""
    if size == 2 or source.multistate:
        return False
    source.skip(target, f"the species is multi-valued; {OPTION_ADVICE}")
    return True


def declare_input(source: Source, name: str, size: int, line: int) -> None:
    """Note a species that has no rule."""
    if size > 2 and not source.multistate and source.define(name, line):
        source.skip(name, f"the species is a multi-valued input; {OPTION_ADVICE}")


def set_rule(
    source: Source, target: str, cases: Sequence[Case], default: int, levels: Mapping[str, int]
) -> None:
    """Give a target the level of the first case that holds, or else the default.

    The rule is Boolean if the target and all that the cases read have two levels.
    """
    if levels[target] == 2:
        term = flatten_condition(_where_on(cases, default))
        wide = [name for name in names_in([term]) if levels[name] > 2]
        if not wide:
            source.rules[target] = Term(tuple(read_atom(text)[0] for text in term.names), term.code)
            return
        if not source.multistate:
            cause = "the rule reads the multi-valued species {name}; " + OPTION_ADVICE
            source.skip(target, cause, name=wide[0])
            return
    terms = tuple((level, flatten_condition(condition)) for level, condition in cases)
    read = {name: levels[name] for name in names_in(term for _, term in terms)}
    source.rules[target] = Cases(read, terms, default, levels[target])


def _where_on(cases: Sequence[Case], default: int) -> Condition:
    rest: Condition = TRUE if default else FALSE
    for level, condition in reversed(cases):
        if rest == (FALSE if level else TRUE):
            rest = condition if level else (condition, NOT)
        else:
            rest = (condition, rest, OR) if level else (condition, NOT, rest, AND)
    return rest


def warn_of_unused(source: Source, target: str, regulators: Iterable[str], used: Container[str]) -> None:
    unused = [name for name in dict.fromkeys(regulators) if name not in used]
    if not unused or target not in source.rules:
        return
    declared, them = (
        ("is declared as a regulator", "it") if len(unused) == 1 else ("are declared as regulators", "them")
    )
    names = unused[0] if len(unused) == 1 else shorten(", ".join(unused), 200)
    cause = "{names} {declared}, but the rule does not use {them}"
    source.warn(cause, source.lines[target], target, names=names, declared=declared, them=them)


def describe_state(state: Mapping[str, int]) -> str:
    if not state:
        return "in every state"
    return "where " + shorten(", ".join(f"{name} = {level}" for name, level in state.items()), 200)
