"""Truth tables, networks and types of other packages. Loading this module imports none of those packages."""

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from ._checks import as_bit, distinct_names
from ._errors import shorten
from ._syntax.dialect import AEON
from ._syntax.parser import parse
from ._syntax.term import AND, FALSE, NOT, OR, TRUE, Term, make_term

# By the names of the classes of boolean.py, in which minibn holds its rules.
_MINIBN_OPERATORS = {"AND": AND, "OR": OR, "NOT": NOT, "_TRUE": TRUE, "_FALSE": FALSE}


class _LazyModule:
    """Stands for a module in quoted annotations, so that only ``typing.get_type_hints`` pays for its import.

    The types of a package that is not installed are ``Any``.
    """

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # a tool such as doctest is only probing
            raise AttributeError(name)
        try:
            return getattr(import_module(self._module), name)
        except ImportError:
            return Any


if TYPE_CHECKING:
    from concurrent import futures as futures

    import networkx as networkx
    import pandas as pandas  # type: ignore[import-untyped]
    from matplotlib import figure as figure
else:
    futures, figure = _LazyModule("concurrent.futures"), _LazyModule("matplotlib.figure")
    networkx, pandas = _LazyModule("networkx"), _LazyModule("pandas")


class PeerTable(NamedTuple):
    outputs: Any
    names: list[str] | None


class PeerNetwork(NamedTuple):
    nodes: list[str]
    rules: dict[str, Term | PeerTable]
    skipped: dict[str, str]


def comes_from(value: object, package: str, name: str) -> bool:
    """Tell whether a value is an instance of a package's class of that name."""
    return any(
        kind.__name__ == name and kind.__module__.partition(".")[0] == package for kind in type(value).__mro__
    )


def table_bits(values: Any) -> list[int]:
    """Read the outputs of a truth table from a sequence, an array, or a frame of one column."""
    if isinstance(values, Mapping | set | frozenset):
        raise TypeError(f"a truth table must be a sequence of outputs, not a {type(values).__name__}")
    if hasattr(values, "columns") and hasattr(values, "to_numpy"):
        values = _only_column(values)
    bits = []
    for row, value in enumerate(values.tolist() if hasattr(values, "tolist") else values):
        if (bit := as_bit(value)) is None:
            raise ValueError(f"row {row} of the truth table is {shorten(repr(value))}, not 0 or 1")
        bits.append(bit)
    if len(bits).bit_count() != 1:
        raise ValueError(f"the length of a truth table must be a power of two, not {len(bits)}")
    return bits


def peer_table(value: Any) -> PeerTable | None:
    """Return the outputs and the names of a BoolForge function or a CANA node, or ``None`` for all else."""
    if comes_from(value, "boolforge", "BooleanFunction"):
        return PeerTable(value.f, list(map(str, value.variables)))
    if not comes_from(value, "cana", "BooleanNode"):
        return None
    if value.k == 0:
        if len(set(value.outputs)) != 1:
            raise ValueError(f"the CANA node {value.name} is an input of its network, and has no rule")
        return PeerTable(value.outputs[:1], None)
    if value.network is None or len(value.inputs) != value.k:
        return PeerTable(value.outputs, None)
    names = _cana_names(value.network)
    return PeerTable(value.outputs, [names[i] for i in _cana_inputs(value)])


def is_network(value: object) -> bool:
    """Tell whether a value is a network of one of the packages that `peer_network` knows."""
    return comes_from(value, "colomoto", "MultiValuedNetwork") or any(
        comes_from(value, package, "BooleanNetwork") for package in _NETWORK_READERS
    )


def peer_network(value: Any) -> PeerNetwork | None:
    """Read a network of BoolForge, CANA, AEON or minibn, and return ``None`` for all else."""
    if comes_from(value, "colomoto", "MultiValuedNetwork"):
        raise TypeError("a multi-valued network of minibn is not read; save it as SBML-qual for read_model")
    for package, read in _NETWORK_READERS.items():
        if comes_from(value, package, "BooleanNetwork"):
            return read(value)
    return None


def _boolforge_network(network: Any) -> PeerNetwork:
    """A function's own names are out of date once BoolForge has taken out a constant, so use the wiring."""
    names = list(map(str, network.variables))
    tables = zip(names, network.F, network.I, strict=True)
    return PeerNetwork(
        names, {name: PeerTable(f.f, [names[i] for i in wired]) for name, f, wired in tables}, {}
    )


def _cana_names(network: Any) -> list[str]:
    """Number repeated names as the reader of a .cnet does, where the nodes count from 1."""
    return list(distinct_names({i: str(node.name) for i, node in enumerate(network.nodes, 1)}).values())


def _cana_inputs(node: Any) -> list[int]:
    """CANA wires a node by names, and so to the last node of each name. Its ``logic`` has the true wiring."""
    logic, nodes = node.network.logic, node.network.nodes
    stated = list(logic[node.id]["in"]) if node.id in logic else []
    is_by_name = [nodes[i].name for i in stated] == [nodes[i].name for i in node.inputs]
    return stated if is_by_name else list(node.inputs)  # they differ if the user has rewired the node


def _cana_network(network: Any) -> PeerNetwork:
    names = _cana_names(network)
    rules: dict[str, Term | PeerTable] = {}
    for name, node in zip(names, network.nodes, strict=True):
        if node.constant:  # which may override its table
            rules[name] = PeerTable([node.state] * 2**node.k, [names[i] for i in _cana_inputs(node)])
        elif node.k:
            rules[name] = PeerTable(node.outputs, [names[i] for i in _cana_inputs(node)])
    return PeerNetwork(names, rules, {})


def _aeon_network(network: Any) -> PeerNetwork:
    found = PeerNetwork(network.variable_names(), {}, {})
    for name in found.nodes:
        update = network.get_update_function(name)
        if update is None:
            if network.predecessors(name):
                found.skipped[name] = "its rule is unknown: it has regulators but no update function"
        elif parameters := sorted(map(network.get_explicit_parameter_name, update.support_parameters())):
            found.skipped[name] = f"the rule calls the unknown function {parameters[0]}"
        else:
            regulators = set(map(network.get_variable_name, update.support_variables()))
            found.rules[name] = term = parse(str(update), AEON, regulators)
            if misread := regulators.difference(term.names):
                raise ValueError(f"target {name}: the regulator {min(misread)} is named like a constant")
    return found


def _minibn_network(network: Any) -> PeerNetwork:
    return PeerNetwork(
        list(map(str, network)), {str(name): _minibn_term(name, rule) for name, rule in network.items()}, {}
    )


def _minibn_term(target: str, expression: Any) -> Term:
    program: list[str | int] = []
    stack = [expression]  # expressions to expand, and operators to emit after them
    while stack:
        item = stack.pop()
        operator = _MINIBN_OPERATORS.get(type(item).__name__)
        if type(item) is int:
            program.append(item)
        elif comes_from(item, "boolean", "Symbol"):
            program.append(str(item.obj))
        elif operator is None:
            raise TypeError(f"target {target}: expected an expression of minibn, not {type(item).__name__}")
        else:
            stack += [operator] * (len(item.args) - 1 if operator in (AND, OR) else 1)
            stack += reversed(item.args)
    return make_term(program)


_NETWORK_READERS = {
    "boolforge": _boolforge_network,
    "cana": _cana_network,
    "biodivine_aeon": _aeon_network,
    "colomoto": _minibn_network,
}


def _only_column(frame: Any) -> Any:
    if len(frame.columns) != 1:
        raise ValueError(
            f"a truth table is one column of outputs, and this frame has {len(frame.columns)}; pick that "
            "column, or give inputs and outputs to fit"
        )
    if not getattr(getattr(frame, "index", None), "is_monotonic_increasing", True):
        raise ValueError("the frame's index is out of order, so its rows may be too; sort it, or reset it")
    return frame.to_numpy()[:, 0]
