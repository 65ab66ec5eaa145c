"""The engine CUDD, through the calls that dd links but does not wrap.

Through dd, an operation cannot be stopped, and its cache grows only with the nodes that it makes. One that
makes few nodes can then forget what it has done and take exponential time. CUDD has a callback, which it
calls every 2,048 misses of its cache. Here that checks the deadline, and keeps the cache as large as the work
of the operation, so that the work stays bounded by the pairs of the operands' nodes.
"""

cimport cython
from libc.stdint cimport int64_t, uintptr_t

from ..._diagram.graph cimport Store
from ..._diagram.memo cimport Entry, Memo
from .manager cimport AND, ITE, OR, Manager, Operator, add_copy, limited_store

from ..._limits import active_limits
from .through_dd import DEFAULT_SLOTS, PlainCudd

cdef enum:
    CACHED_NODES = 100_000  # a larger table misses the processor's cache, and a node takes three times as long
    MANY_NODES = 400_000  # and in one that is larger than this, four times
    SLOTS_PER_NODE = 16  # of the limit: how far the cache of one operation may grow

ctypedef int (*Callback)(const void*) noexcept

cdef struct Calls:  # in the order of NAMES
    void (*register_callback)(void*, Callback, void*) noexcept
    void (*set_max_live)(void*, unsigned int) noexcept
    void (*double_cache)(void*) noexcept
    unsigned int (*cache_slots)(void*) noexcept
    double (*cache_lookups)(void*) noexcept
    double (*cache_hits)(void*) noexcept
    void* (*one)(void*) noexcept
    void* (*ite)(void*, void*, void*, void*) noexcept
    void (*hold)(void*) noexcept
    void (*release)(void*, void*) noexcept
    int64_t (*high)(int64_t) noexcept
    int64_t (*low)(int64_t) noexcept
    unsigned int (*index)(int64_t) noexcept
    int (*level)(void*, int) noexcept
    void* (*conjoin)(void*, void*, void*) noexcept
    void* (*disjoin)(void*, void*, void*) noexcept
    void* (*differ)(void*, void*, void*) noexcept
    int (*size)(void*) noexcept
    unsigned int (*nodes)(void*) noexcept
    unsigned int (*dead_nodes)(void*) noexcept
    void* (*variable)(void*, int) noexcept

NAMES = (
    "Cudd_RegisterTerminationCallback", "Cudd_SetMaxLive", "cuddCacheResize", "Cudd_ReadCacheSlots",
    "Cudd_ReadCacheLookUps", "Cudd_ReadCacheHits", "Cudd_ReadOne", "Cudd_bddIte", "Cudd_Ref",
    "Cudd_IterDerefBdd", "Cudd_T", "Cudd_E", "Cudd_NodeReadIndex", "Cudd_ReadPerm", "Cudd_bddAnd",
    "Cudd_bddOr", "Cudd_bddXor", "Cudd_DagSize", "Cudd_ReadKeys", "Cudd_ReadDead", "Cudd_bddIthVar",
)

cdef Calls cudd
cdef Py_ssize_t manager_word = 0  # where a dd.cudd.BDD keeps CUDD's manager; 0 until `connect` has found it


def connect(module):
    """Look for the calls in ``dd.cudd``. Tell whether they are found, so that `Cudd` can be used."""
    global manager_word
    import ctypes

    if module.__version__ != "3.0.0" or sizeof(void*) != sizeof(int64_t):
        return False
    try:
        library = ctypes.CDLL(module.__file__)
        for i, name in enumerate(NAMES):
            (<uintptr_t*>&cudd)[i] = ctypes.cast(getattr(library, name), ctypes.c_void_p).value
    except (OSError, AttributeError):
        return False
    # CUDD's manager is the one address that dd keeps both in its manager and in a node. Nothing is followed.
    manager = module.BDD(memory_estimate=2**22, initial_cache_size=256)
    in_node = set(read_fields(manager.true).values())
    shared = [i for i, word in read_fields(manager).items() if word and word in in_node]
    if len(shared) == 1:
        manager_word = shared[0]
    return manager_word > 0


cdef dict read_fields(instance):
    """Return the fields of a compiled object by position."""
    cdef Py_ssize_t i, first = object.__basicsize__ // sizeof(void*), end = type(instance).__basicsize__ // sizeof(void*)
    return {i: (<uintptr_t*><void*>instance)[i] for i in range(first, end)}


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Handle:
    """One reference to a node of CUDD. It keeps the manager alive too, so that the node goes first."""

    cdef Cudd owner
    cdef void* node

    def __dealloc__(self):
        if self.node != NULL:
            cudd.release(self.owner.pointer, self.node)

    def __eq__(self, other):
        return isinstance(other, Handle) and self.node == (<Handle>other).node

    def __hash__(self):
        return <uintptr_t>self.node >> 3


@cython.no_gc_clear
cdef class Cudd(Manager):
    """A manager of dd.cudd, in which we work without dd's object for each node."""

    cdef object plain  # the same manager through dd
    cdef void* pointer
    cdef list indices  # CUDD's, by variable
    cdef double most_slots, misses_before
    cdef size_t checks
    cdef object error  # what stopped an operation

    def __init__(self, dd, order, expected_nodes, deadline):
        if not manager_word:
            raise RuntimeError("CUDD's calls are not connected")
        super().__init__(deadline)
        self.plain = PlainCudd(dd, order, expected_nodes, deadline, min(max(expected_nodes, 256), DEFAULT_SLOTS))
        bdd = self.plain.bdd
        self.pointer = (<void**><void*>bdd)[manager_word]
        self.indices = sorted(range(len(order)), key=order.__getitem__)
        self.most_slots = min(SLOTS_PER_NODE * active_limits().nodes, 2**28)
        cudd.register_callback(self.pointer, must_stop, <void*>self)

    def __dealloc__(self):
        if self.pointer != NULL:
            cudd.register_callback(self.pointer, NULL, NULL)

    cpdef int check(self) except -1:
        """Call this between operations. It raises what stopped the last one, or the deadline's error."""
        if self.error is not None:
            error, self.error = self.error, None
            raise error
        self.misses_before = self.misses()
        self.checks += 1
        if self.checks % 16 == 1:  # a long operation checks for itself
            self.deadline.check()
        return 0

    cdef Handle hold(self, void* node):
        cdef Handle handle = Handle.__new__(Handle)
        cudd.hold(node)
        handle.owner, handle.node = self, node
        return handle

    cpdef object constant(self, bint value):
        return self.hold(<void*>(<int64_t>cudd.one(self.pointer) ^ (not value)))

    cpdef object variable(self, int variable):
        return self.hold(cudd.variable(self.pointer, self.indices[variable]))

    cpdef object apply(self, Operator operator, first, second, third):
        cdef void* f = (<Handle>first).node
        cdef void* g = (<Handle>second).node
        cdef void* result
        cdef long long before = cudd.nodes(self.pointer), live_before = before - cudd.dead_nodes(self.pointer), after
        if operator == ITE:
            result = cudd.ite(self.pointer, f, g, (<Handle>third).node)
        elif operator == AND:
            result = cudd.conjoin(self.pointer, f, g)
        elif operator == OR:
            result = cudd.disjoin(self.pointer, f, g)
        else:
            result = cudd.differ(self.pointer, f, g)
        # The nodes that an operation adds are the same in every run. Its steps are not: the cache hashes
        # addresses. The live nodes show those that it has revived, or added while garbage was collected; and
        # all nodes show what it has left behind if it was stopped.
        after = cudd.nodes(self.pointer)
        cdef long long added = max(after - cudd.dead_nodes(self.pointer) - live_before, after - before, 0)
        self.work += 1 + added * (4 if before > MANY_NODES else 3 if before > CACHED_NODES else 1)
        return None if result == NULL else self.hold(result)

    cpdef object negate(self, handle):
        return self.hold(<void*>(<int64_t>(<Handle>handle).node ^ 1))

    cpdef int size(self, handle) except -1:
        return cudd.size((<Handle>handle).node)

    cpdef int level(self, handle) except -1:
        cdef int64_t node = <int64_t>(<Handle>handle).node
        if node & ~1 == <int64_t>cudd.one(self.pointer):
            return len(self.indices)
        return cudd.level(self.pointer, cudd.index(node))

    cpdef tuple branches(self, handle):
        cdef int64_t node = <int64_t>(<Handle>handle).node
        cdef int64_t low = cudd.low(node) ^ (node & 1), high = cudd.high(node) ^ (node & 1)
        return self.level(handle), self.hold(<void*>low), self.hold(<void*>high)

    def order(self):
        return self.plain.order()

    def live_nodes(self):
        return self.plain.live_nodes()

    def set_room(self, nodes):
        self.plain.bdd.configure(max_cache_hard=min(nodes // 2, 2**26))
        cudd.set_max_live(self.pointer, min(nodes + len(self.indices), 2**32 - 1))

    def sift(self, effort):
        self.plain.work = self.work
        self.plain.sift(effort)
        self.work = self.plain.work

    def export(self, root):
        cdef Store store = limited_store()
        cdef Memo copies = Memo()
        copies.add(<int64_t>cudd.one(self.pointer) ^ 1, 0, 0)
        copies.add(<int64_t>cudd.one(self.pointer), 1, 0)
        return store.graph(self.copy(<int64_t>(<Handle>root).node, store, copies))

    cdef int copy(self, int64_t node, Store store, Memo copies) except -1:
        """Do what `manager.copy` does, without a handle for each node."""
        cdef Entry* entry = copies.find(node)
        if entry != NULL:
            return entry.first
        cdef int low = self.copy(cudd.low(node) ^ (node & 1), store, copies)
        cdef int high = self.copy(cudd.high(node) ^ (node & 1), store, copies)
        cdef int u = add_copy(store, cudd.level(self.pointer, cudd.index(node)), low, high, self.deadline)
        copies.add(node, u, 0)
        return u

    cdef double misses(self) noexcept:
        return cudd.cache_lookups(self.pointer) - cudd.cache_hits(self.pointer)

    cdef void fit_cache(self) noexcept:
        cdef double wanted = min((self.misses() - self.misses_before) / 2, self.most_slots)
        cdef unsigned int slots = 0
        while slots < cudd.cache_slots(self.pointer) < wanted:  # without memory, CUDD says so and goes on
            slots = cudd.cache_slots(self.pointer)
            cudd.double_cache(self.pointer)


cdef int must_stop(const void* watch) noexcept:
    cdef Cudd manager = <Cudd>watch
    if manager.error is None:
        manager.fit_cache()
        try:
            manager.deadline.check()  # being Python, it also lets Ctrl-C and other threads in
        except BaseException as error:
            manager.error = error
    return manager.error is not None
