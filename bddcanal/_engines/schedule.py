"""Which methods are tried on a wide rule, in which order, and for how long.

No method wins everywhere. A multiplier has no small diagram, and a solver is hopeless on an arbiter's deep
outputs, whose diagrams are tiny. So they take turns, each with more of the time limit than the last.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from time import process_time
from typing import TypeVar

from .._errors import LimitError
from .._limits import active_limits, limits
from .._syntax.term import Term
from .cudd.workspace import ALL_TRIALS

T = TypeVar("T")

_SECONDS_PER_BYTE = 2e-7  # of a term's code, that any method needs before it can begin
_LIKE_WIDTH = 1.25  # a rule's last chance is not cut short by failures on rules that are wider than this


@dataclass(frozen=True, eq=False)
class Method:
    """Its shares are those of the limit on seconds."""

    share: float  # for one rule, and for all its failures in one file
    least: float = 0  # what a rule still gets when others have used that up
    trials: int = 0  # for a diagram: how many of the workspace's ever larger rooms to try


SMALL_DIAGRAM = Method(0.04, 0.004, trials=1)
MEDIUM_DIAGRAM = Method(0.08, trials=2)
LARGE_DIAGRAM = Method(0.3, trials=ALL_TRIALS)  # the last hope for the essential inputs
ANY_DIAGRAM = Method(1, 0.01, ALL_TRIALS)  # for what has no other way: the layers at last, and the measures
BRIEF_LAYERS, LONG_LAYERS = Method(0.04, 0.01), Method(0.25)
FLIPS = Method(0.2)
BRIEF_SUPPORT, LONG_SUPPORT = Method(0.04, 0.002), Method(0.12)


class Schedule:
    """The time that the rules of one file have spent in vain. They are often hard for the same cause."""

    def __init__(self) -> None:
        self._failures: defaultdict[Method, list[tuple[int, float]]] = defaultdict(list)  # variables, seconds

    def is_spent(self, method: Method) -> bool:
        return sum(seconds for _, seconds in self._failures[method]) >= method.share * active_limits().seconds

    def attempt(self, method: Method, term: Term, work: Callable[[], T]) -> T | None:
        """Return the result of some work, or ``None`` if it passes a limit."""
        whole = active_limits().seconds
        failures = self._failures[ANY_DIAGRAM if method is LARGE_DIAGRAM else method]  # of the same rooms
        widest = len(term.names) * _LIKE_WIDTH if method is ANY_DIAGRAM else inf
        wasted = sum(seconds for variables, seconds in failures if variables <= widest)
        seconds = max(method.share * whole - wasted, method.least * whole)
        if wasted and seconds <= _SECONDS_PER_BYTE * len(term.code):
            return None
        began = process_time()
        try:
            with limits(seconds=seconds):
                return work()
        except LimitError:
            failures.append((len(term.names), process_time() - began))
            return None
