"""Which method works on a wide rule next, and for how long.

No method wins everywhere. A multiplier has no small diagram, and a solver is hopeless on an arbiter's deep
outputs, whose diagrams are tiny. So the methods take turns, and each turn is twice as long as the one
before. Whichever is the better for a rule then finishes within a small multiple of the work that it needs
alone.

The rules of one file are often hard for the same cause, so they share an allowance for work that is done in
vain. Once a method has used that up, it gets only a short try at each rule.

All of this is counted in work (see `turn`), so a file gets the same answers on every machine. The clock is
a backstop, for a machine that is far slower than we assume and for the rare operation that is slow without
cost.
"""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from math import inf
from time import thread_time

from .._errors import LimitError
from .._limits import Deadline, active_limits, limits
from .bdd.backend import is_slow
from .bdd.workspace import run_job
from .threads import run_in_thread
from .turn import Turn, TurnOver

_FIRST_TURN = 100_000  # work, about 30 ms, in which nearly every output of the published circuits is done
# The allowance of one method for one goal, per second of the limit. A core does two to ten million in a
# second, so the clock is far from stopping it.
_WORK_PER_SECOND = 500_000
# The diagram itself gets so many times that, since no other method can stand in for it.
_WITHOUT_RIVAL = 3
_SHARE_AFTER_FAILURES = 1 / 32  # of the allowance, so that a hundred hopeless rules take as long as five
_BRIEF = 1 / 8  # of the allowance, for what is merely nice to have
# A narrower rule is likely to be easier. So a failure counts only in part against the rules that are a little
# narrower, and not at all against the others.
_LIKE_WIDTH, _WEIGHT_OF_WIDER = 1.25, 1 / 4


class Method(Enum):
    DIAGRAM = "a decision diagram in dd"
    SOLVER = "simulation and the SAT solver"


class Goal(Enum):
    """What is wanted of a rule. Each goal has its own allowance, so a hopeless one starves no other."""

    LAYERS = "the layers"
    ESSENTIAL_INPUTS = "which inputs matter"
    DIAGRAM = "the diagram"
    EQUALITY = "whether it equals another rule"


@dataclass
class _Cost:
    work: float = 0
    seconds: float = 0

    def add(self, other: "_Cost", weight: float = 1) -> None:
        self.work += weight * other.work
        self.seconds += weight * other.seconds


_ALL = _Cost(inf, inf)


class Schedule:
    """The schedule for the rules of one file.

    It uses the given ``methods``, and lets the solver ``simulate`` first. Tests leave out some of that, to
    see that each part alone gives the same answers.
    """

    def __init__(self, *methods: Method, simulate: bool = True) -> None:
        self._methods, self.simulate = methods, simulate
        self._wasted: dict[tuple[Goal, Method, int], _Cost] = {}  # by the width of the rules, too

    def reach(
        self,
        goal: Goal,
        width: int,
        attempts: Mapping[Method, Callable[[Turn], object]],
        *,
        briefly: bool = False,
        unpromising: bool = False,
    ) -> bool:
        """Let methods take turns at a rule of ``width`` inputs, and tell whether one has reached the goal.

        An attempt returns if it has, and raises TurnOver if a longer turn might do. An ``unpromising`` rule
        gets the short try at once.
        """
        share = _BRIEF if briefly else _WITHOUT_RIVAL if goal is Goal.DIAGRAM else 1
        # dd.autoref is too slow to go first.
        methods = self._methods or tuple(reversed(Method) if is_slow() else Method)
        wasted = {method: self._wasted_on(goal, method, width) for method in methods if method in attempts}
        allowed = {method: _allowance(share, _ALL if unpromising else wasted[method]) for method in wasted}
        used = {method: _Cost() for method in wasted}
        # Each method waits with the work of its next turn. The one that has wasted less goes first.
        queue = deque((method, _FIRST_TURN) for method in sorted(wasted, key=lambda each: wasted[each].work))
        winner = None
        while queue and winner is None:
            method, work = queue.popleft()
            is_last = not queue or 2 * work >= allowed[method].work
            if not queue:  # a method without a rival need not be interrupted
                work = max(work, int(allowed[method].work - used[method].work))
            try:
                with limits(seconds=allowed[method].seconds - used[method].seconds):
                    _take_turn(method, attempts[method], work, width, used[method])
                winner = method
            except TurnOver:
                if not is_last and used[method].seconds < allowed[method].seconds:
                    queue.append((method, 2 * work))
            except LimitError:
                pass
        for method in used.keys() - {winner}:
            self._wasted.setdefault((goal, method, width), _Cost()).add(used[method])
        return winner is not None

    def _wasted_on(self, goal: Goal, method: Method, width: int) -> _Cost:
        total = _Cost()
        for (other_goal, other_method, other_width), cost in list(self._wasted.items()):
            if (other_goal, other_method) == (goal, method) and other_width <= _LIKE_WIDTH * width:
                total.add(cost, 1 if other_width <= width else _WEIGHT_OF_WIDER)
        return total


def _allowance(share: float, wasted: _Cost) -> _Cost:
    """Return what a method may use on the next rule, if it has so many times the usual allowance."""
    seconds = active_limits().seconds
    work = share * seconds * _WORK_PER_SECOND
    return _Cost(
        max(work - wasted.work, _SHARE_AFTER_FAILURES * work),
        max(seconds - wasted.seconds, 2 * _SHARE_AFTER_FAILURES * seconds),
    )


def _take_turn(method: Method, attempt: Callable[[Turn], object], work: int, width: int, used: _Cost) -> None:
    def run(deadline: Deadline) -> None:
        turn, began = Turn(deadline, work), thread_time()
        try:
            attempt(turn)
        finally:
            used.add(_Cost(turn.spent, thread_time() - began))

    if method is Method.DIAGRAM:
        run_job(width, run)
    else:
        run_in_thread(run)
