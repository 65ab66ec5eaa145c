"""Peel the canalizing variables off a graph. A step is (level, canalizing input, output)."""

from libc.string cimport memcpy, memset

from .graph cimport Graph, Node, Store, extract
from .memo cimport Scratch

cdef tuple CONSTANTS = (Store().graph(0)[0], Store().graph(1)[0])


cdef struct Level:
    bint has_nodes
    bint[2] escapes  # by input: whether it leads anywhere but to the output
    int jumps  # the edges that start jumping over levels here, less those that land here
    int forced  # once the level is peeled: its canalizing input, plus one


cdef int read_chain(const Node* node, int root, list steps) except -1:
    """Add a step for each node from the root down that has a terminal child, and return the node below them.

    That takes constant time for each, so a diagram with its layers on top peels in linear time. A last lone
    literal forces either output, and gets that of the step before it, or else 0.
    """
    cdef int value, output = 0
    while root > 1 and min(node[root].low, node[root].high) <= 1:
        if max(node[root].low, node[root].high) > 1:
            output = min(node[root].low, node[root].high)
        value = node[root].high == output
        steps.append((node[root].level, value, output))
        root = node[root].low if value else node[root].high
    return root


cdef bint find_forcing(const Node* node, int root, Level* levels, char* is_reached, list steps) except -1:
    """Add a step for every level at which one input forces an output, and tell whether there is any.

    Each inner node of a reduced diagram reaches both terminals. So an input forces the output exactly when
    it leads there from every node of its level, and no edge to anywhere else jumps over that level.
    """
    cdef int output, u, value, child, level, jumping, count = node[0].level, before = len(steps)
    for output in range(2):
        memset(levels, 0, (count + 1) * sizeof(Level))
        memset(is_reached, 0, root)
        is_reached[root], jumping = True, 0
        for u in range(root, 1, -1):
            for value in range(2 if is_reached[u] else 0):
                child, level = node[u].high if value else node[u].low, node[u].level
                is_reached[child] = levels[level].has_nodes = True
                if child != output:
                    levels[level].escapes[value] = True
                    levels[level + 1].jumps += 1
                    levels[node[child].level].jumps -= 1
        for level in range(count):
            jumping += levels[level].jumps
            for value in range(2 if levels[level].has_nodes and not jumping else 0):
                if not levels[level].escapes[value]:
                    levels[level].forced = value + 1
                    steps.append((level, value, output))
        if len(steps) > before:
            return True
    return False


cdef inline int bypass(const Node* node, const Level* levels, int u) noexcept:
    """Return the node itself, or its child for the other input if its level has just been peeled."""
    cdef int forced = levels[node[u].level].forced
    return u if not forced else node[u].high if forced == 1 else node[u].low


def forcing_steps(Graph graph not None):
    """Return steps each of which holds if those before it do not decide."""
    cdef list steps = []
    cdef Scratch scratch = Scratch()
    if read_chain(graph.node, graph.root, steps) == graph.root > 1:
        find_forcing(
            graph.node, graph.root, <Level*>scratch.zeros((graph.levels + 1) * sizeof(Level)),
            <char*>scratch.zeros(graph.size), steps,
        )
    return steps


def peel(Graph graph not None):
    """Return the steps, outermost first, the core and the core's levels.

    This is the loop of ``_canalization/peeling.py``, compiled and remembered. It takes cofactors in place, by
    leading the edges past the peeled levels. That leaves the diagram reduced, since x & g and x & h are equal
    only if g and h are.

    A run of steps with one output is a layer. A last lone literal joins the layer before it, or has output 0
    if there is none: the two exceptional cases of He and Macauley's Theorem 4.5.
    """
    if graph.peeled is not None:
        return graph.peeled
    cdef list steps = []
    cdef int u, root = read_chain(graph.node, graph.root, steps)
    cdef Scratch scratch = Scratch()
    cdef Node* node = <Node*>scratch.zeros((root + 2) * sizeof(Node))
    cdef Level* levels = <Level*>scratch.zeros((graph.levels + 1) * sizeof(Level))
    cdef char* is_reached = <char*>scratch.zeros(root + 1)
    memcpy(node, graph.node, max(root + 1, 2) * sizeof(Node))
    while root > 1 and find_forcing(node, root, levels, is_reached, steps):
        for u in range(2, root + 1):  # children first, so that one bypass passes a whole run of peeled levels
            node[u].low, node[u].high = bypass(node, levels, node[u].low), bypass(node, levels, node[u].high)
        root = read_chain(node, bypass(node, levels, root), steps)
    if not steps:  # this is not remembered, as the graph would refer to itself
        return (), graph, tuple(range(graph.levels))
    core, kept = extract(node, root + 1, root) if root > 1 else (CONSTANTS[root], ())
    graph.peeled = tuple(steps), core, kept
    return graph.peeled
