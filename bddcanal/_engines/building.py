"""Build the diagram of a rule: without a manager if it is small, and else in dd, in an order that fits."""

from collections.abc import Iterator
from contextlib import suppress

from .._diagram.diagram import Diagram, Shape, named
from .._errors import LimitError
from .._limits import Deadline, active_limits
from .._syntax.operation import Written
from .bdd.evaluation import Evaluation
from .bdd.order_search import OrderSearch
from .bdd.workspace import Crowded, Workspace, run_job
from .gate_rule import GateRule, SharedWork, as_inputs
from .gates import GateGraph
from .ordering import proposed_orders
from .schedule import Schedule
from .turn import Turn, TurnOver

# The work, some 10 ms, past which building one output takes far longer than setting up a manager for several.
_COSTLY = 40_000


def build(rule: Written) -> Diagram:
    """Build a rule's diagram, with all that the limits allow."""
    gate_rule = GateRule(rule)
    return gate_rule.small_diagram() or build_in_dd(gate_rule)


def build_in_dd(rule: GateRule) -> Diagram:
    return run_job(len(rule.names), lambda deadline: DiagramSearch(rule).take_turn(Turn(deadline)))


class DiagramSearch:
    """The search for one rule's diagram in dd, a turn at a time. The outputs of a netlist help each other."""

    def __init__(self, rule: GateRule) -> None:
        self._rule = rule
        self._search = OrderSearch(_orders(rule))
        self._turns = 0

    def take_turn(self, turn: Turn) -> Diagram:
        """Return the diagram, or raise as `OrderSearch.take_turn` does."""
        shared = self._rule.shared
        if shared is None:
            return self._race(self._search, turn)
        literal, signals = self._rule.literal, tuple(self._rule.signals)
        shared.unbuilt.pop(literal, None)
        ready = shared.built.pop(literal, None)
        if ready and ready.graph.size <= active_limits().nodes:
            return ready
        # The solver may settle each output before its race of orders is over. So after a first turn of its
        # own, an output takes up the race that an earlier one with the same inputs has left unfinished.
        self._turns += 1
        search = shared.races.pop(signals, self._search) if self._turns > 1 else self._search
        try:
            diagram = self._race(search, turn)
        except TurnOver:
            if self._turns > 1:
                shared.races[signals] = search
            raise
        self._share(shared, search, turn.deadline)
        return diagram

    def give_up(self, schedule: Schedule) -> None:
        """Tell the other outputs how far this search has got."""
        if shared := self._rule.shared:
            dead_end = self._search.furthest, self._rule.literal
            shared.dead_ends[schedule] = max(dead_end, shared.dead_ends.get(schedule, dead_end))

    def is_unpromising(self, schedule: Schedule) -> bool:
        """Tell whether this output is mostly a part of one that was given up, and more of it than was built.

        The bits of a square root are like that: each is computed from all the gates of the one before.
        """
        shared = self._rule.shared
        if shared is None or schedule not in shared.dead_ends:
            return False
        built, given_up = shared.dead_ends[schedule]
        return built < self._rule.size and bool(shared.graph.sharing(given_up, [self._rule.literal]))

    def _race(self, search: OrderSearch, turn: Turn) -> Diagram:
        turn.spend(self._rule.size)  # so that a huge circuit is not even copied for a short turn
        graph, root = self._rule.gates

        def job(space: Workspace) -> Shape:
            return space.export(Evaluation(graph, [root], space).build_root(root))

        return named(self._rule.names, *search.take_turn(graph.operand_count, job, turn))

    def _share(self, shared: SharedWork, search: OrderSearch, deadline: Deadline) -> None:
        """Let the other outputs gain from the order that has served this one."""
        order = [self._rule.signals[variable] for variable in search.order or ()]
        if search.failures:
            shared.orders.append(order)
        if search.work > _COSTLY:
            shared.costly_outputs += 1
            if shared.costly_outputs > 1:  # a caller who wants only one output never pays for the others
                with suppress(Crowded, LimitError):
                    self._build_siblings(shared, order, search, deadline)

    def _build_siblings(
        self, shared: SharedWork, order: list[int], search: OrderSearch, deadline: Deadline
    ) -> None:
        """Build the outputs that share most of their gates with this one in one manager, and in its order.

        The shared gates are then built once. We stop at the first output that adds twice the work that this
        one took alone, since that one would be better off with an order of its own.
        """
        siblings = shared.graph.sharing(self._rule.literal, list(shared.unbuilt))
        if len(siblings) < 2:
            return
        signals = list(dict.fromkeys([*order, *(i for each in siblings for i in shared.graph.support(each))]))
        if len(signals) > 2 * len(order):  # the order would say too little, and the thread's stack is for it
            return
        graph = GateGraph(len(signals))
        roots = graph.add_copy(shared.graph, siblings, as_inputs(signals))
        names = [shared.names[signal] for signal in signals]
        space = Workspace(range(len(signals)), graph.operand_count, 4 * search.room, deadline)
        evaluation = Evaluation(graph, roots, space)
        for sibling in siblings:  # so that none is tried along with another a second time
            shared.unbuilt.pop(sibling, None)
        for sibling, root in zip(siblings, roots, strict=True):
            space.most_work = space.calls.work + 2 * search.work
            shared.built[sibling] = named(names, *space.export(evaluation.build_root(root)))


def _orders(rule: GateRule) -> Iterator[list[int]]:
    """Propose orders. One that was hard to find for another output goes first, if it has most inputs."""
    if rule.shared and rule.shared.orders:
        variable = {signal: i for i, signal in enumerate(rule.signals)}
        known = (
            [variable[each] for each in order if each in variable] for order in reversed(rule.shared.orders)
        )
        if 4 * len(best := max(known, key=len)) >= 3 * len(variable):
            yield list(dict.fromkeys([*best, *variable.values()]))
    yield from proposed_orders(*rule.gates, rule.names, rule.shared is not None)
