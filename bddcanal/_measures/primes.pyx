"""The prime implicants of a function and of its negation, as a zero-suppressed diagram.

The recurrence is that of Coudert and Madre.

A node is a family of sets of literals: node 0 has no set, and node 1 only the empty one. The literal
2 * level + value says that a level has that value. A node's ``low`` is the sets without its literal, and its
``high`` is minus the node of those with it. The sign keeps the store from dropping a node with equal children.
"""

from cpython.exc cimport PyErr_CheckSignals

from .._engines.cudd.expansion import implicants
from .._diagram.graph cimport Graph, Node, Store
from .._diagram.memo cimport Entry, Memo, pair_key
from .._limits import active_limits, too_many_nodes

cdef enum:
    PAIRS_PER_NODE = 16  # a pair takes far less memory than a node of dd


cdef class Primes:
    """``roots`` holds the family of the function's primes, and that of its negation's."""

    def __init__(self, Graph graph not None):
        self.store, self.differences, self.levels = Store(), Memo(), graph.levels
        self.most = min(PAIRS_PER_NODE * active_limits().nodes, 2**28)
        rows, roots = implicants(graph)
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
