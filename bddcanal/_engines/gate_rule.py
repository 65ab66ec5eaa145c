"""A written rule as the engines see it: one literal of a gate graph."""

from functools import cached_property
from weakref import WeakKeyDictionary

from .._diagram.diagram import Diagram
from .._limits import check_variables
from .._syntax.netlist import Cone, Netlist
from .._syntax.operation import Written
from .bdd.order_search import OrderSearch
from .gates import GateGraph
from .sat.witnesses import Witnesses
from .schedule import Schedule
from .small import build_gates, build_term
from .tabulation import MOST_VARIABLES

_NEARLY_ALL = 0.9  # of a netlist's gates; a copy of such a cone would double the memory to no purpose


class SharedWork:
    """The gate graph of a whole netlist, and what the work on some of its outputs has left for the others.

    Inputs are given by their numbers in the netlist, and outputs by their literals in the graph.
    """

    def __init__(self, netlist: Netlist) -> None:
        self.names = netlist.inputs
        self.graph = GateGraph(len(netlist.inputs))
        self.literals = self.graph.add_netlist(netlist)  # by signal
        self.outputs = dict.fromkeys(self.literals[signal] for signal in netlist.outputs)
        self.unbuilt = dict(self.outputs)  # those for which no diagram has been tried yet
        self.built: dict[int, Diagram] = {}  # along with another output, and not yet asked for
        self.orders: list[list[int]] = []  # that served an output where the first proposal had failed
        self.races: dict[tuple[int, ...], OrderSearch] = {}  # unfinished ones, by the inputs to be ordered
        self.costly_outputs = 0
        # Of the outputs that a schedule has given up, the one that got furthest: the gates built, and itself.
        self.dead_ends: WeakKeyDictionary[Schedule, tuple[int, int]] = WeakKeyDictionary()

    @cached_property
    def witnesses(self) -> Witnesses:
        return Witnesses(self.graph, self.outputs)


class GateRule:
    """``gates`` is a graph of the rule, with an input for each of its ``names``, and its literal.

    The output of a netlist also has ``shared``, in whose graph it is ``literal`` and reads ``signals``.
    ``size`` is roughly the number of gates, which is known before the graph is made.
    """

    def __init__(self, rule: Written) -> None:
        self.shared: SharedWork | None = None
        if isinstance(rule, Cone):
            self.shared = rule.netlist.shared = rule.netlist.shared or SharedWork(rule.netlist)
            self.literal = self.shared.literals[rule.signal]
            self.signals, self.size = rule.extent()
            self.names = tuple([rule.netlist.inputs[signal] for signal in self.signals])
        else:
            self._term = rule.term()
            self.names, self.size = self._term.names, len(self._term.code) // 16  # an operator per four items
        check_variables(len(self.names))

    @cached_property
    def gates(self) -> tuple[GateGraph, int]:
        graph = GateGraph(len(self.names))
        if self.shared is None:
            return graph, graph.add_program(self._term.code)
        if graph.inputs == self.shared.graph.inputs and self.size >= _NEARLY_ALL * self.shared.graph.size:
            return self.shared.graph, self.literal
        (root,) = graph.add_copy(self.shared.graph, [self.literal], as_inputs(self.signals))
        return graph, root

    def small_diagram(self) -> Diagram | None:
        """Return the rule's diagram if that needs no manager."""
        if self.shared is None:
            return build_term(self._term)
        return build_gates(self.names, *self.gates) if len(self.names) <= MOST_VARIABLES else None


def as_inputs(signals: list[int]) -> dict[int, int]:
    """Map inputs of a netlist to the literals of the first inputs of another graph, for `add_copy`."""
    return {signal: 2 * position + 2 for position, signal in enumerate(signals)}
