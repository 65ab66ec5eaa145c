"""Copy diagrams from and to a user's own manager of dd."""

from typing import Any

from ..._diagram.diagram import Diagram
from ..._limits import Deadline, check_variables, too_many_nodes
from ..threads import run_in_thread
from .manager import TooLarge
from .through_dd import ThroughDd

_MODULES = ("dd.cudd", "dd.autoref")


def is_node(value: object) -> bool:
    """Tell whether a value is a node of a BDD manager of dd."""
    return type(value).__name__ == "Function" and type(value).__module__ in _MODULES


def _is_manager(value: object) -> bool:
    """Tell whether a value is a BDD manager of dd. A ZDD manager reads the same nodes as other functions."""
    return any(kind.__name__ == "BDD" and kind.__module__ in _MODULES for kind in type(value).__mro__)


def from_node(node: Any) -> Diagram:
    manager = node.bdd
    try:
        graph, levels = run_in_thread(
            lambda deadline: ThroughDd(manager, deadline).export(node), levels=len(manager.vars)
        )
    except TooLarge:
        raise too_many_nodes() from None
    check_variables(len(levels))
    return Diagram(tuple(str(manager.var_at_level(level)) for level in levels), graph)


def to_node(diagram: Diagram, manager: Any) -> Any:
    """Declare the variables that the manager lacks, and return the diagram's node."""
    if not _is_manager(manager):
        kind = type(manager)
        raise TypeError(f"expected a dd.cudd.BDD or dd.autoref.BDD, not a {kind.__module__}.{kind.__name__}")
    manager.declare(*diagram.order)

    def load(deadline: Deadline) -> Any:
        return ThroughDd(manager, deadline).load(diagram.graph, list(map(manager.var, diagram.order)))

    if (node := run_in_thread(load, levels=len(manager.vars))) is None:
        raise MemoryError("the manager of dd has no room for the function")
    return node
