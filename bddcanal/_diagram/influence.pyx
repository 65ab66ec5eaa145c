"""How a function responds to each variable, in two senses.

`switches` counts the assignments at which a variable turns the output on and off, which gives activities and signs.
`gradient` differentiates the function's multilinear polynomial, which gives fingerprints for modules and symmetries.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint64_t

from .._limits import active_limits, too_many_nodes
from .graph cimport Graph, Node
from .probability import reach
from .memo cimport Entry, Memo, Scratch, pair_key
from .modular cimport minus, prime, reciprocal, reduced, times

cdef enum:
    PAIRS_PER_NODE = 32  # of the limit; a pair takes 24 to 48 bytes in the table, and 40 for its count

MODULUS = prime()


cdef class Excess:
    """Counts the assignments on which one node is true and another false, without building u & !v."""

    cdef Graph graph
    cdef Memo pairs  # pair -> position in counts
    cdef list ones  # by node: the assignments of all levels on which it is true
    cdef list counts
    cdef Py_ssize_t most

    def __init__(self, Graph graph, most_pairs):
        cdef int u
        self.graph, self.pairs, self.counts = graph, Memo(), []
        self.ones = [0, (<object>1) << graph.levels]
        for u in range(2, graph.size):
            self.ones.append((self.ones[graph.node[u].low] + self.ones[graph.node[u].high]) >> 1)
        # The counts are integers of one bit per level, so wide functions get fewer of them.
        self.most = min(PAIRS_PER_NODE * active_limits().nodes // (1 + graph.levels // 1024), most_pairs)

    cdef object known(self, int u, int v):
        """Return the count for a pair if it is trivial or computed, and else None."""
        if u == v or u == 0 or v == 1:
            return 0
        if v == 0:
            return self.ones[u]
        if u == 1:
            return self.ones[1] - self.ones[v]
        cdef Entry* entry = self.pairs.find(pair_key(u, v))
        return None if entry == NULL else self.counts[entry.first]

    cdef object count(self, int first, int second):
        cdef list stack = [(first, second)]
        cdef int u, v
        cdef Node a, b
        while stack:
            PyErr_CheckSignals()
            u, v = stack[len(stack) - 1]
            if self.known(u, v) is not None:
                stack.pop()
                continue
            a, b = self.graph.node[u], self.graph.node[v]
            if a.level < b.level:
                b.low = b.high = v
            elif b.level < a.level:
                a.low = a.high = u
            if (low := self.known(a.low, b.low)) is None:
                stack.append((a.low, b.low))
            elif (high := self.known(a.high, b.high)) is None:
                stack.append((a.high, b.high))
            else:
                if len(self.counts) >= self.most:
                    raise too_many_nodes("the comparison of cofactors")
                self.pairs.add(pair_key(u, v), len(self.counts), 0)
                self.counts.append((low + high) >> 1)
        return self.known(first, second)


def switches(Graph graph not None, most_pairs=2**30):
    """Count, for each level, the assignments at which going from 0 to 1 raises the output, and lowers it.

    Comparing more than ``most_pairs`` pairs of nodes, or more than the limit on nodes allows, is a LimitError.
    """
    cdef Excess excess = Excess(graph, most_pairs)
    cdef list arrivals = reach(graph), rises = [0] * graph.levels, falls = [0] * graph.levels
    cdef Node node
    cdef int u
    for u in range(2, graph.size):
        node = graph.node[u]
        fall = excess.count(node.low, node.high)
        rise = fall + excess.ones[node.high] - excess.ones[node.low]
        # The part of the path above the node and the part below it share no variable.
        falls[node.level] += fall * arrivals[u] >> graph.levels
        rises[node.level] += rise * arrivals[u] >> graph.levels
    return list(zip(rises, falls))


def gradient(Graph graph not None, list point):
    """Return the function's multilinear polynomial at a point, and its derivative by each level, modulo MODULUS."""
    cdef Scratch scratch = Scratch()
    cdef uint64_t* value = <uint64_t*>scratch.zeros(2 * <size_t>(graph.size + graph.levels) * sizeof(uint64_t))
    cdef uint64_t* weight = value + graph.size  # the derivative of the root by each node
    cdef uint64_t* x = weight + graph.size
    cdef uint64_t* slope = x + graph.levels
    cdef uint64_t upper
    cdef Node node
    cdef int u
    for u in range(graph.levels):
        x[u] = point[u]
    value[1] = weight[graph.root] = 1
    # This is reverse-mode differentiation: one pass up for the values, and one down for the derivatives.
    for u in range(2, graph.size):
        node = graph.node[u]
        value[u] = reduced(value[node.low] + times(x[node.level], minus(value[node.high], value[node.low])))
    for u in range(graph.size - 1, 1, -1):
        node = graph.node[u]
        upper = times(weight[u], x[node.level])
        weight[node.high] = reduced(weight[node.high] + upper)
        weight[node.low] = reduced(weight[node.low] + minus(weight[u], upper))
        slope[node.level] = reduced(slope[node.level] + times(weight[u], minus(value[node.high], value[node.low])))
    return value[graph.root], [slope[u] for u in range(graph.levels)]


def inverse(uint64_t value):
    """Return 1 / value modulo MODULUS, or 0 if there is none. Python's pow takes several times as long."""
    return reciprocal(value)
