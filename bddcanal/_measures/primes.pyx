"""The prime implicants of a function and of its negation, as a zero-suppressed diagram (ZDD).

The recurrence is that of Coudert and Madre. An implicant of f either sets x to 0 and implies f0, or sets it to 1
and implies f1, or leaves it open and implies f0 & f1. `expand_implicants` finds all the functions that this leads to.

A node of the ZDD is a family of sets of literals: node 0 has no set, and node 1 only the empty one. The literal
2 * level + value says that a level has that value. A node's ``low`` is the sets without its literal, and its
``high`` is minus the node of those with it. The sign keeps the store from dropping a node with equal children.
"""

from cpython.exc cimport PyErr_CheckSignals

from .._diagram.graph cimport Graph, Node, Store
from .._diagram.memo cimport Entry, Memo, pair_key
from .._limits import Deadline, active_limits, too_many_nodes

cdef enum:
    PAIRS_PER_NODE = 16  # of the limit; a pair takes 24 to 48 bytes, so that is about 130 MB by default
    NODES_PER_CHECK = 64  # of the deadline


def expand_implicants(Graph graph not None):
    """Return a row (level, (f0, f1, f0 & f1)) for each function of the recurrence, and the rows of f and not f.

    Rows 0 and 1 are the constants, and every other row comes after the three that it names.
    """
    cdef Store store = Store()
    cdef Conjunctions conjunctions = Conjunctions(store)
    cdef Py_ssize_t most = min(active_limits().nodes, 2**28)
    cdef int u = 2
    cdef list both = [0, 1]
    deadline = Deadline()
    roots = [copy_graph(store, graph, 0), copy_graph(store, graph, 1)]
    while u < store.size:  # a conjunction can add nodes, which get their turn too
        if u % NODES_PER_CHECK == 0:
            deadline.check()
        both.append(conjunctions.conjoin(store.node[u].low, store.node[u].high))
        if store.size > most:
            raise too_many_nodes("the expansion of the decision diagram")
        u += 1
    levels = [store.node[u].level for u in range(store.size)]
    cdef list upwards = sorted(range(2, store.size), key=levels.__getitem__, reverse=True)
    cdef dict row = {0: 0, 1: 1}
    cdef list rows = [(graph.levels, ())] * 2
    for u in upwards:
        row[u] = len(rows)
        rows.append((levels[u], (row[store.node[u].low], row[store.node[u].high], row[both[u]])))
    return rows, [row[root] for root in roots]


cdef int copy_graph(Store store, Graph graph, int negated) except -1:
    cdef list image = [negated, 1 - negated]
    cdef int u
    for u in range(2, graph.size):
        image.append(store.add(graph.node[u].level, image[graph.node[u].low], image[graph.node[u].high]))
    return image[graph.root]


cdef class Conjunctions:
    """The AND of nodes of a store, with a computed table. Most rules are done before a manager would have started."""

    cdef Store store
    cdef Memo computed
    cdef Py_ssize_t most

    def __init__(self, Store store):
        self.store, self.computed = store, Memo()
        self.most = min(PAIRS_PER_NODE * active_limits().nodes, 2**28)

    cdef int known(self, int u, int v) noexcept:
        """Return the conjunction if it is trivial or computed, and else -1."""
        if u == 0 or v == 1 or u == v:
            return u
        if v == 0 or u == 1:
            return v
        cdef Entry* entry = self.computed.find(pair_key(min(u, v), max(u, v)))
        return -1 if entry == NULL else entry.first

    cdef int conjoin(self, int left, int right) except -1:
        cdef list stack = [(left, right)]
        cdef int u, v, low, high
        cdef Node a, b
        if 2 * <Py_ssize_t>self.computed.count > self.most:  # forget the others, so that this one can finish
            self.computed = Memo()
        while stack:
            PyErr_CheckSignals()
            u, v = stack[len(stack) - 1]
            if self.known(u, v) >= 0:
                stack.pop()
                continue
            a, b = self.store.node[u], self.store.node[v]
            if a.level < b.level:
                b = Node(a.level, v, v)
            elif b.level < a.level:
                a = Node(b.level, u, u)
            if (low := self.known(a.low, b.low)) < 0:
                stack.append((a.low, b.low))
            elif (high := self.known(a.high, b.high)) < 0:
                stack.append((a.high, b.high))
            else:
                if <Py_ssize_t>self.computed.count >= self.most:
                    raise too_many_nodes("the expansion of the decision diagram")
                self.computed.add(pair_key(min(u, v), max(u, v)), self.store.add(a.level, low, high), 0)
        return self.known(left, right)


cdef class Primes:
    """``roots`` holds the family of the function's primes, and that of its negation's."""

    def __init__(self, Graph graph not None):
        self.store, self.differences, self.levels = Store(), Memo(), graph.levels
        self.most = min(PAIRS_PER_NODE * active_limits().nodes, 2**28)
        rows, roots = expand_implicants(graph)
        families = [0, 1]
        for level, (low, high, both) in rows[2:]:
            PyErr_CheckSignals()
            # A prime of a cofactor needs the literal, unless it is a prime of both cofactors' conjunction.
            family = self.join(2 * level + 1, families[both], self.difference(families[high], families[both]))
            families.append(self.join(2 * level, family, self.difference(families[low], families[both])))
        self.roots = [families[root] for root in roots]
        self.differences = None

    cdef int join(self, int literal, int without, int having) except -1:
        return self.store.add(literal, without, -having) if having else without

    cdef int known_difference(self, int left, int right) noexcept:
        if left == right:
            return 0
        if left == 0 or right == 0:
            return left
        cdef Entry* entry = self.differences.find(pair_key(left, right))
        return -1 if entry == NULL else entry.first

    cdef int difference(self, int left, int right) except -1:
        """Return the sets of one family that another lacks."""
        cdef list stack = [(left, right)]
        cdef int u, v, without, having
        cdef Node a, b
        while stack:
            u, v = stack[len(stack) - 1]
            if self.known_difference(u, v) >= 0:
                stack.pop()
                continue
            a, b = self.store.node[u], self.store.node[v]
            if a.level < b.level:
                b = Node(a.level, v, 0)
            elif b.level < a.level:
                a = Node(b.level, u, 0)
            if (without := self.known_difference(a.low, b.low)) < 0:
                stack.append((a.low, b.low))
            elif (having := self.known_difference(-a.high, -b.high)) < 0:
                stack.append((-a.high, -b.high))
            else:
                if <Py_ssize_t>self.differences.count >= self.most:
                    raise too_many_nodes("the diagram of the prime implicants")
                self.differences.add(pair_key(u, v), self.join(a.level, without, having), 0)
        return self.known_difference(left, right)


def list_primes(Graph graph not None, Py_ssize_t most):
    """Return each prime implicant of a function as the values of some levels, or None if there are too many."""
    cdef Primes primes = Primes(graph)
    cdef list found = [], stack = [(primes.roots[0], {})]
    cdef Node node
    while stack and len(found) <= most:
        family, values = stack.pop()
        if family == 1:
            found.append(values)
        elif family:
            node = primes.store.node[<int>family]
            stack += (node.low, values), (-node.high, {**values, node.level >> 1: node.level & 1})
    return found if len(found) <= most else None
