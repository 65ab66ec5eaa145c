"""The interface that every engine offers, and the copying of diagrams into and out of it."""

from ..._diagram.graph cimport Graph, Node
from ..._diagram.memo cimport Scratch

from ..._limits import active_limits

cdef enum:
    CHECK_EVERY = 1024  # nodes

Handle = object  # each engine has a type of its own


class TooLarge(Exception):
    """A diagram has more nodes than the limit."""


cdef class Manager:
    """The diagrams of one job. Each engine has a subclass, which `backend` makes for an ``order``.

    Variables are numbered from 0, and the order lists them from the top. A manager never reorders them by
    itself. A *handle* stands for a function, and keeps its nodes alive for as long as it lives itself.
    Handles can be the keys of a dict. Those of one function are equal, unless `negate` helped to make them.

    ``operations`` counts those that a job has asked for, and ``work`` is their cost for a `Turn`.
    """

    work_per_node = 1

    def __init__(self, deadline):
        self.deadline = deadline

    cpdef int check(self) except -1:
        """Call this between operations. It raises the deadline's error."""
        self.deadline.check()
        return 0

    cpdef object constant(self, bint value):
        raise NotImplementedError

    cpdef object variable(self, int variable):
        raise NotImplementedError

    cpdef object apply(self, Operator operator, first, second, third):
        """Return the handle of the result, or None if the room or the deadline has stopped the operation.

        Only ITE, "if first then second else third", reads ``third``.
        """
        raise NotImplementedError

    cpdef object negate(self, handle):
        raise NotImplementedError

    cpdef int size(self, handle) except -1:
        """Count the nodes of a function."""
        raise NotImplementedError

    cpdef int level(self, handle) except -1:
        """Return the level of a function's root. The constants lie below all variables."""
        raise NotImplementedError

    cpdef tuple branches(self, handle):
        """Return the level of a function's root, and its cofactors for the values 0 and 1 there."""
        raise NotImplementedError

    def order(self):
        """List the variables from the top."""
        raise NotImplementedError

    def live_nodes(self):
        raise NotImplementedError

    def set_room(self, nodes):
        """Stop operations once the manager holds about this many live nodes."""
        raise NotImplementedError

    def sift(self, effort):
        """Improve the order, unless that would cost more than ``effort``. Call `set_room` afterwards."""
        raise NotImplementedError

    def export(self, root):
        """Return the graph of a function, and the manager's level for each of its levels. Raise TooLarge."""
        cdef Store store = limited_store()
        copies = {self.constant(False): 0, self.constant(True): 1}
        return store.graph(copy(root, self.branches, store, copies, self.deadline))

    def load(self, Graph graph not None, list variables):
        """Rebuild a graph here, given the handle of a variable for each level. Return as `apply` does."""
        cdef Scratch scratch = Scratch()
        cdef int* last_parent = scratch.ints(graph.size)
        cdef list built = [self.constant(False), self.constant(True)]
        cdef Node node
        cdef int u
        for u in range(2, graph.size):
            last_parent[graph.node[u].low] = last_parent[graph.node[u].high] = u
        for u in range(2, graph.size):
            self.check()
            node = graph.node[u]
            built.append(self.apply(ITE, variables[node.level], built[node.high], built[node.low]))
            if built[u] is None:
                return None
            # In another order each part of a graph can be as large as the whole, so it goes once it has served.
            if last_parent[node.low] == u:
                built[node.low] = None
            if last_parent[node.high] == u:
                built[node.high] = None
        return built[graph.root]


def cost_of_sifting(nodes, variables):
    """Each variable passes every node, and also the table of every level, however empty that is."""
    return (nodes + 50 * variables) * variables


cdef Store limited_store():
    cdef Store store = Store(active_limits().nodes)
    if store.size > store.most:  # the two terminals
        raise TooLarge
    return store


cdef int copy(node, branches, Store store, dict copies, deadline) except -1:
    """Return the copy of a node in a store. Like the engines themselves, this recurses once per level."""
    if (known := copies.get(node)) is not None:
        return known
    level, low, high = branches(node)
    cdef int if_false = copy(low, branches, store, copies, deadline)
    cdef int u = add_copy(store, level, if_false, copy(high, branches, store, copies, deadline), deadline)
    copies[node] = u
    return u


cdef int add_copy(Store store, int level, int low, int high, deadline) except -1:
    cdef int u = store.add(level, low, high)
    if store.size > store.most:
        raise TooLarge
    if u % CHECK_EVERY == 0:
        deadline.check()
    return u
