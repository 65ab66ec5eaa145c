"""Our calls on a manager, made through dd's public interface. They work on dd.cudd and dd.autoref alike.

`native.pyx` has the same calls, made directly on CUDD.
"""

from ..._limits import active_limits
from ..._diagram.graph cimport Node
from ..._diagram.memo cimport Entry

cdef enum:
    CHECK_EVERY = 1024  # nodes
    WORK_PER_CALL = 10  # an operation through dd takes about 2 microseconds, however little it has to do


class TooLarge(Exception):
    """A diagram has more nodes than the limit."""


def is_out_of_room(error):
    """Tell whether dd raised this error because an operation was stopped."""
    return any([sign in str(error) for sign in ("`NULL` pointer", "out of memory")])


cdef class Portable:
    """``operations`` counts those that were asked for, and ``work`` is their cost for a `Turn`.

    A handle keeps a node alive for as long as it lives itself. Here that is simply dd's own object for the
    node.
    """

    def __init__(self, manager, deadline):
        self.manager, self.deadline, self.unread = manager, deadline, {}

    cpdef int check(self) except -1:
        """Call this between operations. It raises the deadline's error."""
        self.deadline.check()
        return 0

    cdef object handle_for(self, node):
        return node

    cdef object node_for(self, handle):
        return handle

    cdef object apply(self, Operator operator, first, second, third):
        """Return the handle of the result, or None if the operation was stopped. Only ITE reads ``third``."""
        self.work += WORK_PER_CALL
        try:
            if operator == ITE:
                return self.manager.ite(first, second, third)
            if operator == XOR:
                return self.manager.apply("xor", first, second)
            return first & second if operator == AND else first | second
        except (ValueError, RuntimeError) as error:
            if not is_out_of_room(error):
                raise
        return None

    cdef object negate(self, handle):
        return ~handle

    cdef int size(self, handle) except -1:
        return len(handle)

    cdef int level(self, handle) except -1:
        return min(handle.level, len(self.manager.vars))

    cdef int64_t identify(self, node) except? 0:
        """Return a number for a node that is not 0, and differs from that of its negation."""
        self.unread[int(node)] = node
        return int(node)

    cdef Branch read(self, int64_t identity) except *:
        node = self.unread.pop(identity)
        low, high = (~node.low, ~node.high) if node.negated else (node.low, node.high)
        return Branch(node.level, self.identify(low), self.identify(high))

    cdef int copy(self, int64_t identity, Store store, Memo copies, int most) except -1:
        """Return the copy of a node. Like dd itself, this recurses once per level."""
        cdef Entry* entry = copies.find(identity)
        if entry != NULL:
            return entry.first
        cdef Branch branch = self.read(identity)
        cdef int low = self.copy(branch.low, store, copies, most)
        cdef int u = store.add(branch.level, low, self.copy(branch.high, store, copies, most))
        if store.size > most:
            raise TooLarge
        if u % CHECK_EVERY == 0:
            self.deadline.check()
        copies.add(identity, u, 0)
        return u

    def export(self, root):
        """Return the graph of a node, and the manager's level for each of its levels."""
        cdef Store store = Store()
        cdef Memo copies = Memo()
        if store.size > active_limits().nodes:  # the two terminals
            raise TooLarge
        try:
            copies.add(self.identify(self.manager.false), 0, 0)
            copies.add(self.identify(self.manager.true), 1, 0)
            return store.graph(self.copy(self.identify(root), store, copies, min(active_limits().nodes, 2**30)))
        finally:
            self.unread.clear()

    def load(self, Graph graph not None, list variables):
        """Rebuild a graph in the manager, given the variable's node for each level."""
        cdef Scratch scratch = Scratch()
        cdef int* last_parent = last_parents(graph, scratch)
        cdef list built = [self.manager.false, self.manager.true]
        cdef Node node
        cdef int u
        for u in range(2, graph.size):
            if u % CHECK_EVERY == 0:
                self.deadline.check()
            node = graph.node[u]
            built.append(self.manager.ite(variables[node.level], built[node.high], built[node.low]))
            if last_parent[node.low] == u:
                built[node.low] = None
            if last_parent[node.high] == u:
                built[node.high] = None
        return built[graph.root]


cdef int* last_parents(Graph graph, Scratch scratch) except NULL:
    """In another order each part of a graph can be as large as the whole, so it goes once it has served."""
    cdef int* last_parent = scratch.ints(graph.size)
    cdef int u
    for u in range(2, graph.size):
        last_parent[graph.node[u].low] = last_parent[graph.node[u].high] = u
    return last_parent
