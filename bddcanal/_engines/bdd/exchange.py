"""Copy diagrams from and to a manager of the user's own."""

from ..._diagram.diagram import Diagram
from ..._limits import Deadline, check_variables, too_many_nodes
from ..threads import run_in_thread
from .backend import Manager, Ref, is_manager
from .portable import Portable, TooLarge


def from_node(node: Ref) -> Diagram:
    manager = node.bdd
    try:
        graph, levels = run_in_thread(
            lambda deadline: Portable(manager, deadline).export(node), levels=len(manager.vars)
        )
    except TooLarge:
        raise too_many_nodes() from None
    check_variables(len(levels))
    return Diagram(tuple(str(manager.var_at_level(level)) for level in levels), graph)


def to_node(diagram: Diagram, manager: Manager) -> Ref:
    """Declare the variables that the manager lacks, and return the diagram's node."""
    if not is_manager(manager):
        kind = type(manager)
        raise TypeError(f"expected a dd.cudd.BDD or dd.autoref.BDD, not a {kind.__module__}.{kind.__name__}")
    manager.declare(*diagram.order)

    def load(deadline: Deadline) -> Ref:
        return Portable(manager, deadline).load(diagram.graph, list(map(manager.var, diagram.order)))

    return run_in_thread(load, levels=len(manager.vars))
