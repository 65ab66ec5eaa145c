"""The work that a method may do in one turn, counted so that it stops at the same point in every run.

One unit of work is what CUDD does to add a node, about a third of a microsecond. The other engines, the
solver and the simulator convert their nodes, conflicts and gates at fixed rates.
"""

from math import inf

from .._limits import Deadline


class TurnOver(Exception):
    """The turn is over. What it has found so far stays valid."""


class Turn:
    def __init__(self, deadline: Deadline, work: float = inf) -> None:
        self.deadline, self.work = deadline, work
        self.spent = 0

    def spend(self, work: int) -> None:
        """Pay for the next step, or else end the turn before it is taken."""
        self.deadline.check()
        if self.spent + work > self.work:
            raise TurnOver
        self.spent += work
