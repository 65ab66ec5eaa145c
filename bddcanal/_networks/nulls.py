"""The nulls with which rules and models are compared. Tables, figures and columns all follow `NULLS`."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._ensembles.monotone import MAX_MONOTONE
from .._errors import shorten

PROPERTIES = ("bias", "depth", "signs")  # which a null can keep in any combination
READ_ONCE = "read_once"  # which stands alone

# The most essential inputs for which the depths of all functions of a weight are counted. That takes 0.05 s
# there for the hardest weight, and more than twice as long for each further input.
MAX_NULL_INPUTS = 18


class Null(NamedTuple):
    name: str  # with which its columns end
    keep: tuple[str, ...]  # as `null_model` takes it
    most: int | None  # inputs, up to which its depths are counted
    replacement: str  # what a rule is replaced by, in words that follow those of the row above

    @property
    def title(self) -> str:
        """Its name in the head of a table."""
        return "read-once" if self.name == READ_ONCE else self.name.replace("_", " ")


UNIFORM = Null("uniform", (), MAX_NULL_INPUTS, "any function of its inputs")
# From the least strict on: each draws from a part of what the one before it draws from.
NULLS = (
    Null("same_bias", ("bias",), MAX_NULL_INPUTS, "one that is true as often"),
    Null("same_signs", ("bias", "signs"), MAX_MONOTONE, "one whose inputs also keep their signs"),
    Null(READ_ONCE, (READ_ONCE,), None, "one that also uses each input once, if the rule does"),
)

# No null stands for every way of writing formulas, so each report that compares with them says this.
CAVEAT = "formulas written with random brackets and operators can beat all these nulls"


def check_keep(keep: Iterable[str]) -> tuple[str, ...]:
    """Return what a null keeps, in the usual order."""
    names = [keep] if isinstance(keep, str) else list(keep)
    for name in names:
        if name not in (*PROPERTIES, READ_ONCE):
            raise ValueError(
                f"keep takes any of {', '.join(PROPERTIES)}, or {READ_ONCE} alone, not {shorten(repr(name))}"
            )
    if READ_ONCE in names and len(set(names)) > 1:
        raise ValueError(f"{READ_ONCE} goes with no other word to keep; it keeps the bias and signs already")
    return tuple([name for name in (*PROPERTIES, READ_ONCE) if name in names])


def kept_text(keep: Sequence[str]) -> str:
    """Name any null in full."""
    if READ_ONCE in keep:
        return "read-once"
    *others, last = keep or ["wiring"]
    return f"same {', '.join(others)} and {last}" if others else f"same {last}"


def with_text(keep: Sequence[str]) -> str:
    """Name any null in words that can follow "null models"."""
    return "with read-once rules" if READ_ONCE in keep else f"with the {kept_text(keep)}"
