"""How the outputs of one netlist help each other: by their gates, simulation, orders and failures."""

from contextlib import suppress
from functools import cached_property
from weakref import WeakKeyDictionary

from .._diagram.diagram import Diagram, named
from .._errors import LimitError
from .._limits import active_limits
from .._syntax.netlist import Cone, Netlist
from .bdd.evaluation import Evaluation
from .bdd.order_search import OrderSearch
from .bdd.workspace import Crowded, Workspace
from .gates import GateGraph
from .sat.witnesses import Witnesses
from .schedule import Schedule
from .turn import Turn

_NEARLY_ALL = 0.9  # of a netlist's gates; a copy of such a cone would double the memory to no purpose
# The work, some 10 ms, past which building one output takes far longer than setting up a manager for several.
_COSTLY = 40_000


class SharedWork:
    """The gate graph of a whole netlist, and what the work on some of its outputs has left for the others.

    Inputs are given by their numbers in the netlist, and outputs by their literals in the graph.
    """

    def __init__(self, netlist: Netlist) -> None:
        self.names = netlist.inputs
        self.graph = GateGraph(len(netlist.inputs))
        self.literals = self.graph.add_netlist(netlist)  # by signal
        self.outputs = dict.fromkeys(self.literals[signal] for signal in netlist.outputs)
        self.untried = dict(self.outputs)  # those for which no manager has been set up yet
        self.built: dict[int, Diagram] = {}  # along with a sibling, and not yet asked for
        self.orders: list[list[int]] = []  # that served an output where the first proposal had failed
        # Of the outputs that a schedule has given up, the one that got furthest: the gates built, and itself.
        self.dead_ends: WeakKeyDictionary[Schedule, tuple[int, int]] = WeakKeyDictionary()

    @cached_property
    def witnesses(self) -> Witnesses:
        return Witnesses(self.graph, self.outputs)


def shared_work(netlist: Netlist) -> SharedWork:
    shared: SharedWork = netlist.shared or SharedWork(netlist)
    netlist.shared = shared
    return shared


class Output:
    """One signal of a netlist. It is ``literal`` in the ``shared`` graph, and has about ``size`` gates.

    Its variable i is the netlist's input ``signals[i]``.
    """

    def __init__(self, cone: Cone) -> None:
        self.shared = shared_work(cone.netlist)
        self.literal = self.shared.literals[cone.signal]
        self.signals, self.size = cone.extent()

    def gates(self) -> tuple[GateGraph, int]:
        """Return a graph whose inputs are this output's variables, and its literal there."""
        whole = self.shared.graph
        if len(self.signals) == whole.inputs and self.size >= _NEARLY_ALL * whole.size:
            return whole, self.literal
        graph, (root,) = _copy(whole, [self.literal], self.signals)
        return graph, root

    def take_built(self) -> Diagram | None:
        """Hand over the diagram, if it was built along with a sibling."""
        diagram = self.shared.built.pop(self.literal, None)
        return diagram if diagram and diagram.graph.size <= active_limits().nodes else None

    def order_of_another(self) -> list[int] | None:
        """Return an order that was hard to find for another output, if it has most inputs of this one."""
        if not self.shared.orders:
            return None
        variable = {signal: i for i, signal in enumerate(self.signals)}
        known = ([variable[i] for i in order if i in variable] for order in reversed(self.shared.orders))
        best = max(known, key=len)
        return (
            list(dict.fromkeys([*best, *variable.values()])) if 4 * len(best) >= 3 * len(variable) else None
        )

    def note_attempt(self) -> None:
        self.shared.untried.pop(self.literal, None)

    def note_failure(self, search: OrderSearch, schedule: Schedule) -> None:
        """Tell the other outputs how far the search had got when it was given up."""
        dead_end = search.furthest, self.literal
        self.shared.dead_ends[schedule] = max(dead_end, self.shared.dead_ends.get(schedule, dead_end))

    def is_unpromising(self, schedule: Schedule) -> bool:
        """Tell whether this output is mostly a part of one that was given up, and more of it than was built.

        The bits of a square root are like that: each is computed from all the gates of the one before.
        """
        if schedule not in self.shared.dead_ends:
            return False
        built, given_up = self.shared.dead_ends[schedule]
        return built < self.size and bool(self.shared.graph.sharing(given_up, [self.literal]))

    def help_others(self, search: OrderSearch, turn: Turn) -> None:
        """Let the other outputs gain from the order that has served this one."""
        order = [self.signals[variable] for variable in search.order or ()]
        if search.failures:
            self.shared.orders.append(order)
        # A caller who wants only one output never pays for the others.
        if search.work > _COSTLY and len(self.shared.untried) < len(self.shared.outputs) - 1:
            with suppress(Crowded, LimitError):
                self._build_siblings(order, search, turn)

    def _build_siblings(self, order: list[int], search: OrderSearch, turn: Turn) -> None:
        """Build the outputs that share most of their gates with this one in one manager, and in its order.

        The shared gates are then built once. We stop at the first output that adds twice the work that this
        one took alone, since that one would be better off with an order of its own.
        """
        shared = self.shared
        siblings = shared.graph.sharing(self.literal, list(shared.untried))
        if len(siblings) < 2:
            return
        signals = list(dict.fromkeys([*order, *(i for each in siblings for i in shared.graph.support(each))]))
        if len(signals) > 2 * len(order):  # the order would say too little, and the thread's stack is for it
            return
        graph, roots = _copy(shared.graph, siblings, signals)
        names = [shared.names[signal] for signal in signals]
        space = Workspace(range(len(signals)), graph.operand_count, 4 * search.room, turn.deadline)
        evaluation = Evaluation(graph, roots, space)
        for sibling in siblings:  # so that none is tried along with another a second time
            shared.untried.pop(sibling, None)
        try:
            for sibling, root in zip(siblings, roots, strict=True):
                space.most_work = space.manager.work + 2 * search.work
                shared.built[sibling] = named(names, *space.export(evaluation.build_root(root)))
        finally:
            turn.spent += space.manager.work


def _copy(whole: GateGraph, roots: list[int], signals: list[int]) -> tuple[GateGraph, list[int]]:
    """Copy some literals into a graph of their own, whose inputs stand for the ``signals``."""
    graph = GateGraph(len(signals))
    return graph, graph.add_copy(whole, roots, {signal: 2 * i + 2 for i, signal in enumerate(signals)})
