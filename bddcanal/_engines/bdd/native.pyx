"""The calls of CUDD that dd links but does not wrap.

Through dd, an operation cannot be stopped, and its cache grows only with the nodes that it makes. One that
makes few nodes can then forget what it has done and take exponential time. CUDD has a callback, which it
calls every 2,048 misses of its cache. Here that checks the deadline, and keeps the cache as large as the work
of the operation, so that the work stays bounded by the pairs of the operands' nodes.
"""

cimport cython
from libc.stdint cimport int64_t, uintptr_t

from ..._diagram.graph cimport Graph, Node
from ..._diagram.memo cimport Scratch
from .portable cimport AND, ITE, OR, Branch, Operator, Portable, last_parents

cdef enum:
    CACHED_NODES = 100_000  # a larger table misses the processor's cache, and a node takes three times as long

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

NAMES = (
    "Cudd_RegisterTerminationCallback", "Cudd_SetMaxLive", "cuddCacheResize", "Cudd_ReadCacheSlots",
    "Cudd_ReadCacheLookUps", "Cudd_ReadCacheHits", "Cudd_ReadOne", "Cudd_bddIte", "Cudd_Ref",
    "Cudd_IterDerefBdd", "Cudd_T", "Cudd_E", "Cudd_NodeReadIndex", "Cudd_ReadPerm", "Cudd_bddAnd",
    "Cudd_bddOr", "Cudd_bddXor", "Cudd_DagSize", "Cudd_ReadKeys",
)

cdef Calls cudd
cdef Py_ssize_t manager_word = 0  # where a dd.cudd.BDD keeps CUDD's manager; 0 until `connect` has found it


def connect(module):
    """Look for the calls in ``dd.cudd``. If they are found, `is_connected` says so, and `Native` can be used."""
    global manager_word
    import ctypes

    if module.__version__ != "3.0.0" or sizeof(void*) != sizeof(int64_t):
        return
    try:
        library = ctypes.CDLL(module.__file__)
        for i, name in enumerate(NAMES):
            (<uintptr_t*>&cudd)[i] = ctypes.cast(getattr(library, name), ctypes.c_void_p).value
    except (OSError, AttributeError):
        return
    # CUDD's manager is the one address that dd keeps both in its manager and in a node. Nothing is followed.
    manager = module.BDD(memory_estimate=2**22, initial_cache_size=256)
    in_node = set(read_fields(manager.true).values())
    shared = [i for i, word in read_fields(manager).items() if word and word in in_node]
    if len(shared) == 1:
        manager_word = shared[0]


def is_connected():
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

    cdef Native owner
    cdef void* node

    def __dealloc__(self):
        if self.node != NULL:
            cudd.release(self.owner.pointer, self.node)


@cython.final
@cython.no_gc_clear
cdef class Native(Portable):
    """The calls of `Portable` on one manager of dd.cudd, without dd's object for each node."""

    cdef void* pointer
    cdef int64_t offset  # from a node's address to dd's number for it
    cdef double most_slots, misses_before
    cdef size_t checks
    cdef object error  # what stopped an operation

    def __init__(self, manager, deadline, most_slots):
        if not manager_word:
            raise RuntimeError("CUDD's calls are not connected")
        super().__init__(manager, deadline)
        self.pointer, self.most_slots = (<void**><void*>manager)[manager_word], most_slots
        self.offset = int(manager.true) - <int64_t>cudd.one(self.pointer)
        cudd.register_callback(self.pointer, must_stop, <void*>self)

    def __dealloc__(self):
        if self.pointer != NULL:
            cudd.register_callback(self.pointer, NULL, NULL)

    def set_room(self, nodes):
        cudd.set_max_live(self.pointer, min(nodes, 2**32 - 1))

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

    cdef object handle_for(self, node):
        return self.hold(<void*>self.identify(node))

    cdef object node_for(self, handle):
        return self.manager._add_int(<int64_t>(<Handle>handle).node + self.offset)

    cdef object apply(self, Operator operator, first, second, third):
        cdef void* f = (<Handle>first).node
        cdef void* g = (<Handle>second).node
        cdef void* result
        cdef long long before = cudd.nodes(self.pointer)
        if operator == ITE:
            result = cudd.ite(self.pointer, f, g, (<Handle>third).node)
        elif operator == AND:
            result = cudd.conjoin(self.pointer, f, g)
        elif operator == OR:
            result = cudd.disjoin(self.pointer, f, g)
        else:
            result = cudd.differ(self.pointer, f, g)
        # The nodes that an operation adds are the same in every run. Its steps are not: the cache hashes
        # addresses.
        self.work += 1 + max(cudd.nodes(self.pointer) - before, 0) * (3 if before > CACHED_NODES else 1)
        return None if result == NULL else self.hold(result)

    cdef object negate(self, handle):
        return self.hold(<void*>(<int64_t>(<Handle>handle).node ^ 1))

    cdef int size(self, handle) except -1:
        return cudd.size((<Handle>handle).node)

    cdef int level(self, handle) except -1:
        cdef int64_t identity = <int64_t>(<Handle>handle).node
        if identity & ~1 == <int64_t>cudd.one(self.pointer):
            return len(self.manager.vars)
        return cudd.level(self.pointer, cudd.index(identity))

    cdef double misses(self) noexcept:
        return cudd.cache_lookups(self.pointer) - cudd.cache_hits(self.pointer)

    cdef void fit_cache(self) noexcept:
        cdef double wanted = min((self.misses() - self.misses_before) / 2, self.most_slots)
        cdef unsigned int slots = 0
        while slots < cudd.cache_slots(self.pointer) < wanted:  # doubling fails quietly without memory
            slots = cudd.cache_slots(self.pointer)
            cudd.double_cache(self.pointer)

    cdef int64_t identify(self, node) except? 0:
        return int(node) - self.offset

    cdef Branch read(self, int64_t identity) except *:
        cdef int64_t negated = identity & 1
        cdef int level = cudd.level(self.pointer, cudd.index(identity))
        return Branch(level, cudd.low(identity) ^ negated, cudd.high(identity) ^ negated)

    def load(self, Graph graph not None, list variables):
        cdef Scratch scratch = Scratch()
        cdef int* last_parent = last_parents(graph, scratch)
        cdef void** built = <void**>scratch.zeros((graph.size + graph.levels) * sizeof(void*))  # NULL unless it is held
        cdef void** tests = built + graph.size
        cdef Node node
        cdef int u, child
        try:
            for u in range(graph.levels):
                tests[u] = <void*>self.identify(variables[u])
            built[1] = cudd.one(self.pointer)
            built[0] = <void*>(<int64_t>built[1] ^ 1)
            for u in range(2, graph.size):
                node = graph.node[u]
                built[u] = cudd.ite(self.pointer, tests[node.level], built[node.high], built[node.low])
                if built[u] == NULL:
                    raise RuntimeError("out of memory")
                cudd.hold(built[u])
                for child in (node.low, node.high):
                    if child > 1 and last_parent[child] == u:
                        cudd.release(self.pointer, built[child])
                        built[child] = NULL
            return self.manager._add_int(<int64_t>built[graph.root] + self.offset)
        finally:
            for u in range(2, graph.size):
                if built[u] != NULL:
                    cudd.release(self.pointer, built[u])


cdef int must_stop(const void* watch) noexcept:
    cdef Native native = <Native>watch
    if native.error is None:
        native.fit_cache()
        try:
            native.deadline.check()  # being Python, it also lets Ctrl-C and other threads in
        except BaseException as error:
            native.error = error
    return native.error is not None
