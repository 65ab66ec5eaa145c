"""Peel the canalizing variables off a graph."""

from cpython cimport array

import array

from .graph cimport Graph, Node, Store

cdef array.array INTS = array.array("i")
cdef tuple CONSTANTS = (Store().graph(0)[0], Store().graph(1)[0])


cdef dict forced_literals(Graph graph, int output):
    """Return every level at which one input forces an output, with its other input. This takes one pass.

    Each inner node of a reduced diagram reaches both terminals. So an input forces the output exactly when
    it leads there from every node of its level, and no edge to anywhere else jumps over that level.
    """
    cdef array.array scratch = array.clone(INTS, 3 * (graph.levels + 1), True)
    cdef int* jumps = scratch.data.as_ints  # edges that start jumping at a level, less those that land
    cdef int* escapes = jumps + graph.levels + 1  # by level and input
    cdef int u, value, child, level, jumping = 0
    cdef Node node
    for u in range(2, graph.size):
        node = graph.node[u]
        for value in range(2):
            child = node.high if value else node.low
            if child != output:
                escapes[2 * node.level + value] = True
                jumps[node.level + 1] += 1
                jumps[graph.node[child].level] -= 1
    cdef dict literals = {}
    for level in range(graph.levels):
        jumping += jumps[level]
        for value in range(2):
            if not jumping and not escapes[2 * level + value]:
                literals[level] = 1 - value
    return literals


cdef int read_chain(Graph graph, list steps) except -1:
    """Add a step for each node from the root down that has a terminal child, and return the node below them.

    That takes constant time for each, so a diagram with its layers on top peels in linear time. A last lone
    literal forces either output, and gets that of the step before it, or else 0.
    """
    cdef int root = graph.root, value, output = 0
    cdef Node node
    while root > 1 and min(graph.node[root].low, graph.node[root].high) <= 1:
        node = graph.node[root]
        if max(node.low, node.high) > 1:
            output = min(node.low, node.high)
        value = node.high == output
        steps.append((node.level, value, output))
        root = node.low if value else node.high
    return root


cpdef list forcing_steps(Graph graph):
    """Return steps (level, canalizing input, output), each of which holds if those before it do not decide."""
    cdef list steps = []
    cdef int output
    if read_chain(graph, steps) == graph.root > 1:
        for output in range(2):
            if literals := forced_literals(graph, output):
                return [(level, 1 - value, output) for level, value in literals.items()]
    return steps


def peel(Graph graph not None):
    """Return the steps (level, canalizing input, output), outermost first, the core and the core's levels.

    This is the loop of ``_canalization/peeling.py``, compiled and remembered. A run of steps with one output
    is a layer. A last lone literal joins the layer before it, or has output 0 if there is none: the two
    exceptional cases of He and Macauley's Theorem 4.5.
    """
    if graph.peeled is not None:
        return graph.peeled
    cdef list steps = [], found = forcing_steps(graph)
    cdef Graph rest = graph
    cdef tuple levels = None, kept  # the level of the graph for each of the rest, once they differ
    cdef tuple step
    while found:
        steps += found if levels is None else [(levels[step[0]], step[1], step[2]) for step in found]
        if len(found) == rest.levels:  # nothing is left to restrict
            rest, levels = CONSTANTS[1 - <int>(<tuple>found[len(found) - 1])[2]], ()
            break
        rest, kept = rest.restrict({step[0]: 1 - <int>step[1] for step in found})
        levels = kept if levels is None else tuple([levels[level] for level in kept])
        found = forcing_steps(rest)
    peeled = tuple(steps), rest, tuple(range(graph.levels)) if levels is None else levels
    if rest is not graph:  # or it would refer to itself
        graph.peeled = peeled
    return peeled
