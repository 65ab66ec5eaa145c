"""Which method works on a wide rule next, and for how long.

No method wins everywhere. A multiplier has no small diagram, and a solver is hopeless on an arbiter's deep
outputs, whose diagrams are tiny. So the methods take turns, and each turn is twice as long as the one
before. Whichever is the better for a rule then finishes within a small multiple of the work that it needs
alone.

The better method for each rule need not be the better for the file, since one costly diagram can bring those
of all its siblings. So whatever the solver spends on a file, won or lost, earns the diagram as much credit
for long turns. These double over the file, as the others do over a rule, until one has had a whole allowance.
The solver's first turn at a rule earns nothing, since no costly diagram would beat that.

The rules of one file are often hard for the same cause, so they share an allowance for work that is done in
vain. Once a method has used that up, it gets only a short try at each rule.

All of this is counted in work (see `turn`), so one engine gives a file the same answers on a slow machine as
on a fast one. The clock is a backstop, for a machine that is far slower than we assume and for the rare
operation that is slow without cost.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from time import thread_time

from .._errors import LimitError
from .._limits import Deadline, active_limits, limits
from .bdd.backend import is_slow
from .bdd.workspace import run_job
from .threads import run_in_thread
from .turn import Turn, TurnOver

_FIRST_TURN = 100_000  # work, about 30 ms, in which nearly every output of the published circuits is done
_WORK_PER_SECOND = 500_000  # of the limit: the allowance of one method for one goal
# The diagram itself gets so many times that, since no other method can stand in for it.
_WITHOUT_RIVAL = 3
_SHARE_AFTER_FAILURES = 1 / 32  # of the allowance, so that a hundred hopeless rules take as long as five
_BRIEF = 1 / 8  # of the allowance, for what is merely nice to have
# A narrower rule is likely to be easier. So a failure counts only in part against the rules that are a little
# narrower, and not at all against the others.
_LIKE_WIDTH, _WEIGHT_OF_WIDER = 1.25, 1 / 4


class Method(Enum):
    DIAGRAM = "a decision diagram"
    SOLVER = "simulation and the SAT solver"


class Goal(Enum):
    """What is wanted of a rule. Each goal has its own allowance, so a hopeless one starves no other."""

    LAYERS = "the layers"
    ESSENTIAL_INPUTS = "which inputs matter"
    DIAGRAM = "the diagram"
    EQUALITY = "whether it equals another rule"


@dataclass
class _Effort:
    """One method at one rule."""

    goal: Goal
    method: Method
    attempt: Callable[[Turn], object]
    allowed_work: float
    allowed_seconds: float
    next_turn: int = _FIRST_TURN  # 0 once the method has dropped out
    work: int = 0
    seconds: float = 0


class Schedule:
    """The schedule for the rules of one file.

    It uses the given ``methods``, and lets the solver ``simulate`` first. Tests leave out some of that, to
    see that each part alone gives the same answers. ``spent`` is all the work of each method so far, and
    ``timed_out`` tells whether the clock has stopped a turn.
    """

    def __init__(self, *methods: Method, simulate: bool = True) -> None:
        self._methods, self.simulate = methods, simulate
        self.timed_out = False
        self.spent = dict.fromkeys(Method, 0)
        self._credit, self._last_lost_long_turn = 0, _FIRST_TURN  # of the diagram
        # The seconds that lost turns have taken beyond those that their work stands for.
        self._overtime: dict[tuple[Goal, Method], float] = defaultdict(float)
        self._wasted: dict[tuple[Goal, Method, int], int] = {}  # by the width of the rules, too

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
        whole = _allowance() * (_BRIEF if briefly else _WITHOUT_RIVAL if goal is Goal.DIAGRAM else 1)
        # dd.autoref is too slow to go first.
        methods = self._methods or tuple(reversed(Method) if is_slow() else Method)
        wasted = {method: self._wasted_on(goal, method, width) for method in methods if method in attempts}
        efforts = [
            _Effort(
                goal,
                method,
                attempts[method],
                max(0 if unpromising else whole - wasted[method], _SHARE_AFTER_FAILURES * whole),
                self._allowed_seconds(goal, method),
            )
            for method in sorted(wasted, key=wasted.__getitem__)  # the one that has wasted less goes first
        ]
        winner = self._alternate(efforts, width)
        for effort in efforts:
            if effort is not winner:
                key = goal, effort.method, width
                self._wasted[key] = self._wasted.get(key, 0) + effort.work
        return winner is not None

    def _alternate(self, efforts: list[_Effort], width: int) -> _Effort | None:
        """Give the next turn to the method whose turn is the shorter, until one wins or all drop out."""
        is_first = True  # an easy rule waits for no long turn
        while waiting := [effort for effort in efforts if effort.next_turn]:
            effort = min(waiting, key=lambda each: each.next_turn)
            work, long_turn = effort.next_turn, 0
            if len(waiting) == 1:  # a method without a rival need not be interrupted
                work = max(work, int(effort.allowed_work - effort.work))
            elif effort.method is Method.DIAGRAM and not is_first and self._long_turn() > work:
                work = long_turn = self._long_turn()
            effort.next_turn = 2 * work if len(waiting) > 1 and 2 * work < effort.allowed_work else 0
            is_won, spent = self._take_turn(effort, work, width)
            if long_turn:
                self._credit -= spent
                if not is_won:
                    self._last_lost_long_turn = long_turn
            if effort.method is Method.SOLVER and work > _FIRST_TURN:
                self._credit += spent
            if is_won:
                return effort
            is_first = False
        return None

    def _long_turn(self) -> int:
        """Return the work of the long turn that is due to the diagram, or 0."""
        work, lost = int(min(self._credit, _allowance())), self._last_lost_long_turn
        return work if self._credit >= 2 * lost and work > lost else 0

    def _take_turn(self, effort: _Effort, work: int, width: int) -> tuple[bool, int]:
        """Return whether the method has reached the goal, and the work that it has done."""
        seconds_left = effort.allowed_seconds - effort.seconds
        spent, seconds, is_won = 0, 0.0, False

        def run(deadline: Deadline) -> None:
            nonlocal spent, seconds
            turn, began = Turn(deadline, work), thread_time()
            deadline.restart()  # after `began`, so that a turn which the clock stops has had all its seconds
            try:
                effort.attempt(turn)
            finally:
                spent, seconds = turn.spent, thread_time() - began

        try:
            with limits(seconds=seconds_left):
                if effort.method is Method.DIAGRAM:
                    run_job(width, run)
                else:
                    run_in_thread(run)
            is_won = True
        except TurnOver:
            pass
        except LimitError:
            effort.next_turn = 0
        effort.seconds += seconds
        if seconds >= seconds_left:
            self.timed_out, effort.next_turn = True, 0
        effort.work += spent
        self.spent[effort.method] += spent
        if not is_won:
            self._overtime[effort.goal, effort.method] += max(seconds - spent / _WORK_PER_SECOND, 0)
        return is_won, spent

    def _wasted_on(self, goal: Goal, method: Method, width: int) -> float:
        return sum(
            work * (1 if other_width <= width else _WEIGHT_OF_WIDER)
            for (other_goal, other_method, other_width), work in list(self._wasted.items())
            if (other_goal, other_method) == (goal, method) and other_width <= _LIKE_WIDTH * width
        )

    def _allowed_seconds(self, goal: Goal, method: Method) -> float:
        """Give each rule the whole limit, unless the work has proved to be no bound on the time."""
        seconds = active_limits().seconds
        return max(seconds - self._overtime[goal, method], 2 * _SHARE_AFTER_FAILURES * seconds)


def _allowance() -> float:
    return active_limits().seconds * _WORK_PER_SECOND
