"""A written rule as the engines see it: one literal of a gate graph."""

from functools import cached_property

from .._diagram.diagram import Diagram
from .._limits import check_variables
from .._syntax.netlist import Cone
from .._syntax.operation import Written
from .gates import GateGraph
from .outputs import Output
from .small import build_gates, build_term
from .tabulation import MOST_VARIABLES


class GateRule:
    """``gates`` is a graph of the rule, with an input for each of its ``names``, and its literal.

    ``size`` is roughly the number of gates, which is known before the graph is made. A rule that belongs to a
    netlist also has its ``output``.
    """

    def __init__(self, rule: Written) -> None:
        self.output: Output | None = None
        if isinstance(rule, Cone):
            self.output = Output(rule)
            self.names = tuple([rule.netlist.inputs[signal] for signal in self.output.signals])
            self.size = self.output.size
        else:
            self._term = rule.term()
            self.names, self.size = self._term.names, len(self._term.code) // 16  # an operator per four items
        check_variables(len(self.names))

    @cached_property
    def gates(self) -> tuple[GateGraph, int]:
        if self.output:
            return self.output.gates()
        graph = GateGraph(len(self.names))
        return graph, graph.add_program(self._term.code)

    def ready_diagram(self) -> Diagram | None:
        """Return the rule's diagram if that needs no manager, being small or built already."""
        if self.output is None:
            return build_term(self._term)
        if len(self.names) <= MOST_VARIABLES:
            return build_gates(self.names, *self.gates)
        return self.output.take_built()
