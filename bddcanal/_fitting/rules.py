"""Short rules over the columns of a table, and what the searches for them share.

Rules are compared by the length of a description: first of the rule, and then of its misfits. A length is
minus the natural logarithm of a probability, so the shortest description is the most probable one.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import lgamma, log
from typing import NamedTuple

from .._checks import default_names
from .._diagram.diagram import from_table
from .._diagram.graph import Graph
from .._limits import Deadline
from .data import Pair, log_binomial

MAX_INPUTS = 12  # a rule is reduced from its truth table, and data seldom show more

# Any rule but a constant pays this length on top of its own. Without it, 8 tables of noise get a rule, not 2.
_ANY_INPUT = 2.0
# It also pays this for each input, which trades true inputs for false ones. At twice the value, 70 rules are
# exact and one input is false. At 0, 78 are exact, and the false inputs are no more than now.
_EACH_INPUT = 0.7
# In a time series, an input pays this much more, since the steps of a run are not independent. In the
# recovery benchmark, that trades a few true edges for fewer false ones.
_EACH_IN_SERIES = 0.2
# A table with fewer cells pays only its share of each. All its outputs together are worth so little length
# that the full penalty would leave nothing but constants.
_FEW_CELLS = 200


class ColumnRule(NamedTuple):
    inputs: tuple[int, ...]  # the essential columns in rising order, one for each level
    graph: Graph


def table_rule(columns: Sequence[int], table: int) -> ColumnRule:
    """``table`` has a bit for each row of a truth table, in which the first column changes most slowly."""
    graph, essential = _reduce(len(columns), table)
    return ColumnRule(tuple([columns[i] for i in essential]), graph)


@lru_cache(maxsize=4096)
def _reduce(n: int, table: int) -> tuple[Graph, list[int]]:
    names = default_names(n)
    order, graph = from_table(names, [table >> row & 1 for row in range(1 << n)])
    return graph, [names.index(name) for name in order]


class Sample:
    """The rows of one target as bit sets, with a bit for each repeat, and the bounds on a search of them.

    In a time series, ``own`` is the column that has the target's value one step before.
    """

    def __init__(self, having: Sequence[Pair], giving: Pair, max_inputs: int, own: int | None = None) -> None:
        self.having, self.giving, self.max_inputs, self.own = having, giving, max_inputs, own
        self.rows = giving[0] | giving[1]
        self.totals = giving[0].bit_count(), giving[1].bit_count()
        self.count = sum(self.totals)
        self.deadline = Deadline()
        self._factorials = _log_factorials(self.count + 1)

    def ones(self, rule: ColumnRule, negated: int | None = None) -> int:
        """Return the rows in which a rule is 1, if need be with one input negated."""
        sets = [0, self.rows]
        for level, low, high in rule.graph.nodes()[2:]:
            off, on = self.having[rule.inputs[level]]
            if rule.inputs[level] == negated:
                off, on = on, off
            sets.append(off & sets[low] | on & sets[high])
        return sets[rule.graph.root]

    def misfits(self, rule: ColumnRule, negated: int | None = None) -> int:
        return self.ones(rule, negated) ^ self.giving[1]

    def chances_to_misfit(self, rule: ColumnRule) -> int:
        """Count the outputs, and the cells of inputs that would change the rule's output if flipped."""
        ones = self.ones(rule)
        return self.count + sum((ones ^ self.ones(rule, column)).bit_count() for column in rule.inputs)

    def penalty(self, inputs: int) -> float:
        """Return the length that is added to that of any rule with so many inputs, but not to a constant."""
        each = _EACH_INPUT if self.own is None else _EACH_INPUT + _EACH_IN_SERIES
        return min(self.count * len(self.having) / _FEW_CELLS, 1) * (_ANY_INPUT + inputs * each)

    def switches(self) -> int:
        """Count the steps of a time series in which the target changes its value."""
        return 0 if self.own is None else (self.having[self.own][1] & self.rows ^ self.giving[1]).bit_count()

    def persistence_length(self) -> float:
        """Return the length of saying that the target keeps its value, apart from that of its switches.

        It is negative, since we give one switch for free. Among many genes, some other has nearly always
        switched just before, so explaining a single switch is no evidence.
        """
        switches = self.switches()
        return self.misfits_length(max(switches - 1, 0)) - self.misfits_length(switches)

    def misfits_length(self, misfits: float) -> float:
        """Give their number, of which a small one is likelier, and then say which rows they are."""
        return log((misfits + 1) * (misfits + 2)) + log_binomial(self.count, misfits)

    def mixture_length(self, zeros: int, ones: int) -> float:
        """Return the length of a group of outputs, if any share of ones is as likely as any other.

        Summed over the groups into which a candidate splits the rows, this is what the searches follow. The
        first inputs of a rule that is seldom 1 shorten it, though they remove no misfit.
        """
        factorials = self._factorials
        return factorials[zeros + ones + 1] - factorials[zeros] - factorials[ones]


@lru_cache(maxsize=1)
def _log_factorials(most: int) -> list[float]:
    return [lgamma(i + 1) for i in range(most + 1)]
