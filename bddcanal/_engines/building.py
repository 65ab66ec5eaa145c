"""Build the diagram of a rule: without a manager if it is small, and else in one, in an order that fits."""

from collections.abc import Iterator

from .._diagram.diagram import Diagram, Shape, named
from .._syntax.operation import Written
from .bdd.evaluation import Evaluation
from .bdd.order_search import OrderSearch
from .bdd.workspace import Workspace, run_job
from .gate_rule import GateRule
from .lone_threshold import check_thresholds, threshold_diagram
from .ordering import proposed_orders
from .turn import Turn


def build(rule: Written) -> Diagram:
    """Build a rule's diagram, with all that the limits allow."""
    gate_rule = GateRule(rule)
    return gate_rule.ready_diagram() or build_in_manager(gate_rule)


def build_in_manager(rule: GateRule) -> Diagram:
    return run_job(len(rule.names), lambda deadline: build_in_turn(rule, order_search(rule), Turn(deadline)))


def order_search(rule: GateRule) -> OrderSearch:
    """Start the search for a rule's order. No order is worked out before its attempt."""

    def orders() -> Iterator[list[int]]:
        if rule.output and (order := rule.output.order_of_another()):
            yield order
        yield from proposed_orders(*rule.gates, rule.names, rule.output is not None)

    return OrderSearch(orders())


def build_in_turn(rule: GateRule, search: OrderSearch, turn: Turn) -> Diagram:
    """Go on with a search, and return the diagram or raise as `OrderSearch.run` does."""
    if rule.output:
        rule.output.note_attempt()
    turn.spend(rule.size)  # so that a huge circuit is not even copied for a short turn
    graph, root = rule.gates
    if graph.has_thresholds:
        if diagram := threshold_diagram(rule.names, graph, root, turn):
            return diagram
        check_thresholds(graph, root, turn)

    def job(space: Workspace) -> Shape:
        return space.export(Evaluation(graph, [root], space).build_root(root))

    diagram = named(rule.names, *search.run(graph.operand_count, job, turn))
    if rule.output:
        rule.output.help_others(search, turn)
    return diagram
