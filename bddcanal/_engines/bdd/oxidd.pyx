"""The engine OxiDD, which has wheels for every system.

Nothing stops an operation of OxiDD but a full table, so one that makes few nodes could run for ever. We
therefore never combine two entangled functions directly. Below each level stands a *marker* variable z. We
first build "if z then f else g", which has a node for each pair of cofactors that the operation must visit,
and then take z out by the quantifier for AND, OR or XOR. The first step fills the table as it works, and the
second is linear in the first's result, so the size of the table bounds the time of both.

OxiDD can neither enlarge its table nor sift. For both, we copy the live functions into a new manager.

We use its diagrams without complement edges. With them, its cache puts the results for g and for not g in
the same slot, so that even a literal AND a parity takes exponential time.
"""

cimport cython

from weakref import ref

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from ..._diagram.graph cimport Node, Store
from .manager cimport AND, ITE, OR, Manager, Operator, copy, limited_store

from ..._diagram.sifting import sift_for_size
from .manager import cost_of_sifting

cdef enum:
    FIRST_SPACE = 20_000  # live nodes; a manager for so many takes under a millisecond to set up
    GROWTH = 4
    MOST_SPACE = 1 << 28  # OxiDD numbers its nodes with 32 bits
    TABLE = 3  # slots per live node, which leaves space for garbage and for pairs
    CACHE = 2  # slots per live node; with much fewer than the pairs, an operation repeats its work
    CACHED_NODES = 300_000  # in a larger table, a node takes three times as long
    WORK_PER_CALL = 6

cdef tuple DIRECT = (BDDFunction.__and__, BDDFunction.__or__, BDDFunction.__xor__)  # by Operator
cdef tuple QUANTIFIERS = (BDDFunction.forall, BDDFunction.exists, BDDFunction.unique)


@cython.final
@cython.no_gc
cdef class Handle:
    """The one handle of a function. It stays the same when the function moves to a new manager."""

    cdef object function, __weakref__
    cdef dict handles  # its manager's
    cdef int top, bottom  # the function reads no level outside these

    def __dealloc__(self):
        self.handles.pop(self.function, None)


@cython.final
cdef class Negation:
    """A handle for the negation of a function, which is built only when an operation needs it."""

    cdef Handle positive

    def __init__(self, Handle positive):
        self.positive = positive


cdef inline Handle positive(handle):
    return (<Negation>handle).positive if type(handle) is Negation else handle


cdef inline object function_of(handle):
    return ~positive(handle).function if type(handle) is Negation else (<Handle>handle).function


cdef class Oxidd(Manager):
    """Our level l is OxiDD's variable 2l, and its marker is 2l + 1.

    The present manager of OxiDD has ``space`` for so many live nodes, and we enlarge that up to the ``room``.
    """

    cdef object bdd
    cdef dict handles  # weak references, by function
    cdef list variables, levels  # by level, and by variable
    cdef long long room, space, collections
    cdef bint is_full

    work_per_node = TABLE  # for each live node, we make pairs and negations too

    def __init__(self, order, expected_nodes, deadline):
        super().__init__(deadline)
        self.handles, self.room = {}, min(FIRST_SPACE + 4 * expected_nodes, MOST_SPACE)
        self.open(self.room, list(order))

    cpdef object constant(self, bint value):
        return self.hold(self.bdd.true() if value else self.bdd.false(), -1)

    cpdef object variable(self, int variable):
        return self.hold(self.bdd.var(2 * self.levels[variable]), self.levels[variable])

    cpdef object apply(self, Operator operator, first, second, third):
        if operator == AND and type(first) is Negation and type(second) is Negation:
            either = self.apply(OR, positive(first), positive(second), None)
            return None if either is None else Negation(either)
        if operator == ITE and positive(first).top < positive(first).bottom:
            if (if_true := self.apply(AND, first, second, None)) is None:
                return None
            if (if_false := self.apply(AND, self.negate(first), third, None)) is None:
                return None
            return self.apply(OR, if_true, if_false, None)
        while not self.is_full or self.enlarge():
            if (result := self.attempt(operator, first, second, third)) is not None:
                return result
            self.is_full = True
        return None

    cdef Handle attempt(self, Operator operator, f, g, h):
        """Carry out an operation in the present manager, or return None if that is too small."""
        cdef long long table = self.table(), before = self.bdd.approx_num_inner_nodes(), after
        if 2 * before > table and (before := self.live_nodes()) > table // TABLE:
            return None
        try:
            function = self.combine(operator, f, g, h)
            after = self.bdd.approx_num_inner_nodes()
        except DDMemoryError:
            after = table
        # In a table that is 95% full, OxiDD collects garbage in a thread of its own. Whether that is in time
        # is a matter of luck, so we count such an operation as stopped in any case.
        if 10 * after > 9 * table or self.bdd.gc_count() != self.collections:
            function, after = None, table
        self.work += WORK_PER_CALL + (after - before) * (3 if before > CACHED_NODES else 1)
        if function is None:
            return None
        return self.hold(function, max(positive(f).bottom, positive(g).bottom, -1 if h is None else positive(h).bottom))

    cdef object combine(self, Operator operator, f, g, h):
        if operator == ITE:  # on a variable, which tells the pairs apart as a marker would
            return function_of(f).ite(function_of(g), function_of(h))
        cdef int last_shared = min(positive(f).bottom, positive(g).bottom)
        if last_shared <= max(positive(f).top, positive(g).top):  # one level at most, so the work is linear
            return DIRECT[<int>operator](function_of(f), function_of(g))
        marker = self.bdd.var(2 * last_shared + 1)
        return QUANTIFIERS[<int>operator](marker.ite(function_of(f), function_of(g)), marker)

    cpdef object negate(self, handle):
        return positive(handle) if type(handle) is Negation else Negation(handle)

    cpdef int size(self, handle) except -1:
        return positive(handle).function.node_count()

    cpdef int level(self, handle) except -1:
        return positive(handle).top

    cpdef tuple branches(self, handle):
        cdef Handle f = positive(handle)
        level, low, high = read_branches(f.function)
        low, high = self.hold(low, f.bottom), self.hold(high, f.bottom)
        return (level, low, high) if f is handle else (level, Negation(low), Negation(high))

    def order(self):
        return self.variables

    def live_nodes(self):
        self.bdd.add_vars(0)  # this waits for OxiDD's own collector, during which `gc` would do nothing
        self.bdd.gc()
        self.collections = self.bdd.gc_count()
        return self.bdd.num_inner_nodes()

    def set_room(self, nodes):
        self.room = min(nodes, MOST_SPACE)
        if self.space > self.room:
            self.move(self.room, False)

    def sift(self, effort):
        if (cost := cost_of_sifting(self.live_nodes(), len(self.variables))) <= effort:
            self.work += cost // 2
            self.move(self.space, True)

    def export(self, root):
        cdef Store store = limited_store()
        copies = {self.bdd.false(): type(root) is Negation, self.bdd.true(): type(root) is not Negation}
        return store.graph(copy(positive(root).function, read_branches, store, copies, self.deadline))

    cdef long long table(self):
        return TABLE * (self.space + len(self.variables))

    cdef Handle hold(self, function, int bottom):
        if (known := self.handles.get(function)) is not None:
            return known()
        cdef Handle handle = Handle.__new__(Handle)
        self.register(handle, function, bottom)
        return handle

    cdef int register(self, Handle handle, function, int bottom) except -1:
        top = function.node_level()
        handle.handles, handle.function = self.handles, function
        handle.top, handle.bottom = (len(self.variables), -1) if top is None else (top // 2, bottom)
        self.handles[function] = ref(handle)
        return 0

    cdef bint enlarge(self) except -1:
        if self.space >= self.room:
            return False
        self.check()
        # Moving costs more than building, so the last step is a long one rather than a short one.
        self.move(GROWTH * self.space if 2 * GROWTH * self.space < self.room else self.room, False)
        return True

    cdef int open(self, long long space, list order) except -1:
        self.space, self.variables, self.is_full = space, order, False
        self.levels = sorted(range(len(order)), key=order.__getitem__)
        self.bdd, self.collections = BDDManager(self.table(), CACHE * space, 1), 0
        self.bdd.add_vars(2 * len(order))
        return 0

    cdef int move(self, long long space, bint sifting) except -1:
        """Copy the functions of all handles into a new manager, perhaps in a better order."""
        cdef Store store = Store()
        cdef Node node
        cdef int u
        handles, order = [known() for known in list(self.handles.values())], self.variables
        copies = {self.bdd.false(): 0, self.bdd.true(): 1}
        roots = [copy(positive(each).function, read_branches, store, copies, self.deadline) for each in handles]
        if sifting:
            store, roots, old_levels = sift_for_size(store, roots, len(order), self.deadline)
            order = [order[level] for level in old_levels]
        self.open(max(space, store.size), order)
        tests = [self.bdd.var(2 * level) for level in range(len(order))]
        built, bottoms = [self.bdd.false(), self.bdd.true()], [-1, -1]
        for u in range(2, store.size):
            node = store.node[u]
            built.append(tests[node.level].ite(built[node.high], built[node.low]))
            bottoms.append(max(node.level, <int>bottoms[node.low], <int>bottoms[node.high]))
        self.work += WORK_PER_CALL * (store.size - 2)
        self.handles.clear()
        for handle, u in zip(handles, roots):
            self.register(handle, built[u], bottoms[u])
        return 0


def read_branches(function):
    high, low = function.cofactors()
    return function.node_level() // 2, low, high
