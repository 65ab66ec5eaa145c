"""The order of least average path length. Canalizing variables need not come first, so all are searched."""

import heapq
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, pairwise

from .._errors import LimitError
from .._limits import active_limits, limits
from .function import MultistateFunction, mdd_of
from .mdd import Mdd
from .order_costs import OrderCosts, OutOfWork
from .path_length import layers_first, mean_tests
from .thresholds import reorder_mdd

# The budget and the limit on memory are shared with the compiled Boolean search. Here work is counted in
# *items*, which are entries of Python's dicts, so these say roughly what one costs in that search's steps,
# and in bytes.
_STEPS_PER_ITEM = 8
_BYTES_PER_ITEM = 250
_MAX_TRIAL_NODES = 20_000  # for an order that is only a guess, and so not worth a large diagram


def best_multistate_order(
    function: MultistateFunction, budget: int
) -> tuple[Fraction, tuple[str, ...], Fraction]:
    """Return the least path length found, its order of all variables, and a lower bound for any order."""
    mdd = _best_start(function)
    if len(mdd.order) < 2:
        length, order, bound = mean_tests(mdd), list(mdd.order), mean_tests(mdd)
    else:
        optimizer = _OrderOptimizer(mdd)
        optimizer.run(min(budget // _STEPS_PER_ITEM, active_limits().memory * 2**20 // _BYTES_PER_ITEM))
        length = Fraction(optimizer.length, optimizer.costs.states)
        bound = Fraction(optimizer.bound, optimizer.costs.states)
        order = [mdd.order[x] for x in optimizer.order]
    return length, tuple(dict.fromkeys([*order, *function.variables])), bound


def _best_start(function: MultistateFunction) -> Mdd:
    """Return the best of three diagrams: with the layers first, in the written order, and as it is held."""
    held = mdd_of(function)
    most_nodes = min(max(_MAX_TRIAL_NODES, 4 * len(held.nodes)), active_limits().nodes)
    starts = []
    with suppress(LimitError), limits(nodes=most_nodes):
        starts.append(reorder_mdd(held, layers_first(function)))
    with suppress(LimitError), limits(nodes=most_nodes):
        starts.append(reorder_mdd(held, function.variables))
    return min([*starts, held], key=mean_tests)


class _OrderOptimizer:
    """Improves an order and a lower bound in stages, of which the last is exact.

    ``order``, ``length`` and ``bound`` are valid at all times, so the work may run out at any point. Lengths
    are counted in tests over all states. A variable is *pivotal* in a state if changing it alone can change
    the output.
    """

    def __init__(self, mdd: Mdd) -> None:
        self.costs = OrderCosts(mdd)
        self.order = list(range(len(mdd.order)))
        self.length = int(mean_tests(mdd) * self.costs.states)
        self.bound = self.costs.states  # every path tests the root
        self._pivotal = [0] * len(mdd.order)
        self._follows = [0] * len(mdd.order)  # by variable: the set of those that may as well come before it

    def run(self, work: int) -> None:
        """Give each stage a part of the work that is left, and the exact search all the rest.

        A stage passes on what it does not use. So the parts matter only where the work runs out, and there
        they keep any one stage from starving those after it.
        """
        stages = (
            (self._count_pivotal, 4),
            (self._find_interchangeable, 4),
            (self._try_pivotal_first, 8),
            (self._sift, 3),
            (self._find_interchangeable, 8),
            (self._run_a_star, 1),
        )
        for stage, parts in stages:
            if self.bound == self.length:
                return
            granted = self.costs.work = work // parts
            with suppress(OutOfWork):
                stage()
            work -= granted - self.costs.work

    def _count_pivotal(self) -> None:
        self._pivotal = self.costs.pivotal()
        self.bound = max(self.bound, sum(self._pivotal))

    def _find_interchangeable(self) -> None:
        """Of neighbours in the order that can be swapped, only one sequence needs to be searched."""
        follows = [0] * len(self.order)
        for (tested, x), (_, y) in pairwise(self.costs.steps(self.order)):
            if self._pivotal[x] == self._pivotal[y] and self.costs.interchangeable(tested, x, y):
                follows[y] = 1 << x
        self._follows = follows
        if follows.count(0) == 1:
            self.bound = self.length

    def _try_pivotal_first(self) -> None:
        order = sorted(self.order, key=lambda x: -self._pivotal[x])
        if (length := self.costs.length(order)) < self.length:
            self.order, self.length = order, length

    def _sift(self) -> None:
        """Move each variable in turn to its best place, until none gains."""
        before = None
        while before != self.length:
            before = self.length
            for x in self.order:
                self._move(x)

    def _move(self, x: int) -> None:
        costs = self.costs
        others = [y for y in self.order if y != x]
        sets = list(accumulate(others, costs.advance, initial=0))
        above = [costs.cost(tested, y) for tested, y in zip(sets, others, strict=False)]
        below = [costs.cost(costs.advance(tested, x), y) for tested, y in zip(sets, others, strict=False)]
        rest = sum(below)  # what the others cost, with x at the present place
        for place, tested in enumerate(sets):
            if (length := rest + costs.cost(tested, x)) < self.length:
                self.order, self.length = [*others[:place], x, *others[place:]], length
            if place < len(others):
                rest += above[place] - below[place]

    def _run_a_star(self) -> None:
        """Run A* over the sets of tested variables.

        Every order tests a variable in the states where it is pivotal, so their number bounds the cost still
        to come.
        """
        costs, pivotal = self.costs, self._pivotal
        everything = (1 << len(self.order)) - 1
        best = {0: sum(pivotal)}  # by set: the least estimate of a whole order that begins with it
        last: dict[int, int] = {}  # by set: the last variable of that beginning
        queue = [(best[0], 0)]
        while queue:
            estimate, tested = heapq.heappop(queue)
            if estimate > best[tested]:
                continue
            if tested == everything:
                self.order, self.length = _unwind(last, tested), estimate
                break
            self.bound = max(self.bound, estimate)
            if tested:
                costs.advance(tested ^ 1 << last[tested], last[tested])
            costs.spend(len(self.order) // 16)
            for x, earlier in enumerate(self._follows):
                if not tested >> x & 1 and tested & earlier == earlier:
                    after, total = tested | 1 << x, estimate + costs.cost(tested, x) - pivotal[x]
                    if total < best.get(after, self.length):
                        best[after], last[after] = total, x
                        heapq.heappush(queue, (total, after))
        self.bound = self.length


def _unwind(last: dict[int, int], tested: int) -> list[int]:
    order = []
    while tested:
        order.append(last[tested])
        tested ^= 1 << last[tested]
    return order[::-1]
