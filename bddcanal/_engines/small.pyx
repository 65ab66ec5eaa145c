"""Build the diagrams that need no manager: of small rules, and of rules made of small independent parts.

Each function returns None for any other rule, and for one whose diagram would pass the limit on nodes.
"""

from .._diagram.diagram import Diagram
from .._diagram.graph cimport Graph
from .._limits import active_limits, check_variables
from .gates cimport GateGraph
from .ordering import interleaved_order
from .parts import build_from_parts
from .tabulation import build_small, is_small, invert_order

cdef enum:
    ANY_ORDER = 8  # variables, up to which no order is bad enough to pay for choosing another
    # Together these keep the remembered shapes within a few megabytes.
    MAX_SHAPES = 4096
    MAX_SHAPE_SIZE = 1024  # bytes of code, and nodes

# Most published rules repeat the shape of another under different names, so short ones are remembered. A
# shape is a graph and the variable at each level, or None for all of them as they are written. The key is the
# code and the number of names, which may include unused ones.
cdef dict shapes = {}


def build_term(term):
    cdef tuple names = (<tuple>term)[0], shape
    cdef bytes code = (<tuple>term)[1]
    cdef Py_ssize_t count = len(names)
    cdef GateGraph gates
    most = active_limits()
    if count > most.variables:
        check_variables(count)
    shape = shapes.get((code, count)) or build_shape(code, count)
    if shape is None:
        return None
    if (<Graph>shape[0]).size <= most.nodes:
        return name_levels(names, shape)
    gates = GateGraph(count)
    return build_gates(names, gates, gates.add_program(code))


def build_gates(tuple names not None, GateGraph gates not None, int root):
    if not is_small(gates.inputs, 2 * gates.operand_count):
        return None
    cdef tuple shape = tabulate(gates, root)
    if (<Graph>shape[0]).size > active_limits().nodes:
        shape = tabulate_in_good_order(gates, root)
    return name_levels(names, shape) if (<Graph>shape[0]).size <= active_limits().nodes else None


cdef object name_levels(tuple names, tuple shape):
    cdef tuple positions = shape[1]
    order = names if positions is None else tuple([names[<Py_ssize_t>position] for position in positions])
    return Diagram(order, shape[0])


cdef tuple build_shape(bytes code, Py_ssize_t count):
    cdef GateGraph gates
    cdef tuple shape = build_from_parts(code, count, build_part) if count > ANY_ORDER else None
    if shape is None:
        if not is_small(count, len(code) // sizeof(int)):
            return None
        gates = GateGraph(count)
        shape = tabulate(gates, gates.run(<const int*><const char*>code, len(code) // sizeof(int), NULL))
    if len(code) <= MAX_SHAPE_SIZE and (<Graph>shape[0]).size <= MAX_SHAPE_SIZE:
        if len(shapes) >= MAX_SHAPES:
            shapes.clear()
        shapes[code, count] = shape
    return shape


def build_part(bytes code, Py_ssize_t count):
    if is_small(count, len(code) // sizeof(int)):
        return shapes.get((code, count)) or build_shape(code, count)


cdef tuple tabulate(GateGraph gates, int root):
    cdef Graph graph, other
    graph, positions = build_small(gates, root, range(gates.inputs))
    if gates.inputs > ANY_ORDER and graph.size > 2 * graph.levels:  # a narrower one has little to gain
        other, other_positions = tabulate_in_good_order(gates, root)
        if other.size <= graph.size:
            return other, other_positions
    return graph, None if graph.levels == gates.inputs else positions


cdef tuple tabulate_in_good_order(GateGraph gates, int root):
    order = interleaved_order(gates, root, False)
    graph, levels = build_small(gates, root, invert_order(order))
    return graph, tuple([order[level] for level in levels])
