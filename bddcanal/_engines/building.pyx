"""Build the diagram of a term: a small one by tabulation, a wider one from small parts, or else in dd."""

from .._limits import active_limits, check_variables, too_many_nodes
from .circuit import Circuit
from .._diagram.diagram import Diagram, named, within_limit
from .cudd.evaluation import evaluate
from .._diagram.graph cimport Graph
from .ordering import interleaved_order, proposed_orders
from .parts import build_from_parts
from .tabulation import build_small, is_small, placement_of
from .cudd.workspace import ALL_TRIALS, in_good_order

cdef enum:
    ANY_ORDER = 8  # variables, up to which no order is bad enough to pay for choosing another
    MAX_SHAPES = 4096
    MAX_SHAPE_SIZE = 1024  # bytes of code, and nodes

# Most published rules repeat the shape of another under different names, so short ones are remembered.
# The key is the code and the number of names, which may include unused ones.
_shapes = {}
cdef object new_tuple = tuple.__new__


def build(term, trials=ALL_TRIALS):
    """Build the diagram of a term in an order that keeps it small.

    Fewer ``trials`` give a wide one less room, and none give it no manager at all.
    """
    cdef tuple names = term[0], positions
    cdef bytes code = term[1]
    cdef Py_ssize_t count = len(names)
    cdef Graph graph
    most = active_limits()
    if count > most.variables:
        check_variables(count)
    graph, positions = <tuple>((<dict>_shapes).get((code, count)) or build_shape(code, count, trials))
    if graph.size > most.nodes:
        if not is_small(count, len(code) // sizeof(int)):
            raise too_many_nodes()
        return within_limit(named(names, *tabulate_in_good_order(code, count)))
    order = names if positions is None else tuple([names[<Py_ssize_t>position] for position in positions])
    return new_tuple(Diagram, (order, graph))  # Diagram(...) runs Python code


cdef tuple build_shape(bytes code, Py_ssize_t count, trials):
    """Return a graph and the variable at each level, or ``None`` if that is all of them as they are written."""
    cdef Graph graph
    shape = build_from_parts(code, count, build_part) if count > ANY_ORDER else None
    if shape is None and not is_small(count, len(code) // sizeof(int)):
        if not trials:
            raise too_many_nodes()
        return build_wide(code, count, trials)
    graph, positions = shape or tabulate(code, count)
    if len(code) <= MAX_SHAPE_SIZE and graph.size <= MAX_SHAPE_SIZE:
        if len(_shapes) >= MAX_SHAPES:
            _shapes.clear()
        _shapes[code, count] = graph, positions
    return graph, positions


def build_part(bytes code, Py_ssize_t count):
    if is_small(count, len(code) // sizeof(int)):
        return (<dict>_shapes).get((code, count)) or build_shape(code, count, 0)


cdef tuple tabulate(bytes code, Py_ssize_t count):
    cdef Graph graph, other
    graph, positions = build_small(code, [variable for variable in range(count)])
    if count > ANY_ORDER and graph.size > 2 * graph.levels:  # a narrower one has little to gain
        other, other_positions = tabulate_in_good_order(code, count)
        if other.size <= graph.size:
            return other, other_positions
    return graph, None if graph.levels == count else positions


cdef tuple tabulate_in_good_order(bytes code, Py_ssize_t count):
    order = interleaved_order(Circuit(code, count), heavy_first=False)
    graph, levels = build_small(code, placement_of(order))
    return graph, tuple([order[level] for level in levels])


def build_wide(bytes code, Py_ssize_t count, trials=ALL_TRIALS):
    """Return the graph that dd builds, and the variable at each level."""
    circuit = Circuit(code, count)

    def job(space):
        return space.export(evaluate(circuit, space))

    return in_good_order(count, proposed_orders(circuit), len(code) // sizeof(int), job, trials)
