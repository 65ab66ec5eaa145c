# distutils: extra_compile_args = -ffp-contract=off
"""Shorten the average path by sifting (Rudell).

Each variable in turn moves through the order by swaps of adjacent levels, and stays where the path is
shortest. Floating point only steers here: the caller measures the result exactly.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free

from .._diagram.graph cimport Graph, Store
from .._diagram.memo cimport Entry, Memo, pair_key, resized

cdef double TOLERANCE = 1e-12  # a smaller gain may be rounding, and following it could go round in circles


cdef struct MutableNode:
    int variable, low, high
    int parents
    int next  # in its variable's list, or in the list of free nodes; 0 ends a list
    double mass  # the probability that a path comes through


cdef struct Variable:
    double cost
    double[2] chance


cdef class Sifter:
    cdef MutableNode* node
    cdef Variable* variable
    cdef int* first  # by variable
    cdef int* order  # by level
    cdef int levels, root, used, capacity, unused, live, most_live
    cdef long long work
    cdef double length

    def __init__(self, Graph graph, blocks, long long work):
        cdef int u, side, child
        cdef Variable* tested
        self.levels, self.root, self.work = graph.levels, graph.root, work
        self.used = self.capacity = self.live = graph.size
        self.most_live = 4 * graph.size + 20_000  # a variable turns back where the diagram has grown this large
        self.node = <MutableNode*>resized(NULL, graph.size * sizeof(MutableNode))
        self.first = <int*>resized(NULL, graph.levels * sizeof(int))
        self.order = <int*>resized(NULL, graph.levels * sizeof(int))
        self.variable = <Variable*>resized(NULL, graph.levels * sizeof(Variable))
        for u in range(graph.levels):
            self.first[u], self.order[u] = 0, u
            self.variable[u].cost = blocks[u].cost
            self.variable[u].chance[0], self.variable[u].chance[1] = blocks[u].rounded_chances()
        for u in range(graph.size):
            self.node[u] = MutableNode(graph.node[u].level, graph.node[u].low, graph.node[u].high, 0, 0, 0)
        self.node[self.root].mass, self.node[self.root].parents = 1, 1
        for u in range(graph.size - 1, 1, -1):
            self.link(u)
            tested = &self.variable[self.node[u].variable]
            self.length += self.node[u].mass * tested.cost
            for side in range(2):
                child = self.node[u].high if side else self.node[u].low
                self.node[child].parents += 1
                self.node[child].mass += self.node[u].mass * tested.chance[side]

    def __dealloc__(self):
        free(self.node)
        free(self.variable)
        free(self.first)
        free(self.order)

    cdef inline void link(self, int u) noexcept:
        self.node[u].next = self.first[self.node[u].variable]
        self.first[self.node[u].variable] = u

    cdef int lowered(self, Memo unique, int x, int low, int high, double mass) except -1:
        """Return the node of x with these children, after adding a parent that sends it a mass."""
        cdef Entry* entry
        cdef int u = low
        if low != high:
            entry = unique.find(pair_key(low, high))
            if entry != NULL:
                u = entry.first
            else:
                if self.unused:
                    u, self.unused = self.unused, self.node[self.unused].next
                else:
                    if self.used == self.capacity:
                        self.node = <MutableNode*>resized(self.node, 2 * <size_t>self.capacity * sizeof(MutableNode))
                        self.capacity *= 2
                    u = self.used
                    self.used += 1
                self.node[u] = MutableNode(x, low, high, 0, 0, 0)
                self.node[low].parents += 1
                self.node[high].parents += 1
                self.live += 1
                self.link(u)
                unique.add(pair_key(low, high), u, 0)
            self.node[u].mass += mass
            self.length += mass * self.variable[x].cost
        self.node[u].parents += 1
        return u

    cdef int swap(self, int level) except -1:
        """Exchange x at this level with y below it. No other level changes, nor does its mass."""
        cdef int x = self.order[level], y = self.order[level + 1]
        cdef int u, following, side, child, moving = 0, ys = self.first[y]
        cdef int[2][2] grand
        cdef double mass
        cdef Memo unique = Memo()
        PyErr_CheckSignals()
        self.order[level], self.order[level + 1] = y, x
        u, self.first[x], self.first[y] = self.first[x], 0, 0
        self.work -= 4
        while u:
            following = self.node[u].next
            if self.node[self.node[u].low].variable == y or self.node[self.node[u].high].variable == y:
                self.node[u].next, moving = moving, u
            else:
                self.link(u)
                unique.add(pair_key(self.node[u].low, self.node[u].high), u, 0)
            u = following
            self.work -= 1
        while moving:  # these nodes keep their functions, but now test y first
            u, moving = moving, self.node[moving].next
            mass = self.node[u].mass
            self.length += mass * (self.variable[y].cost - self.variable[x].cost)
            for side in range(2):
                child = self.node[u].high if side else self.node[u].low
                self.node[child].parents -= 1
                grand[side][0] = grand[side][1] = child
                if self.node[child].variable == y:
                    grand[side][0], grand[side][1] = self.node[child].low, self.node[child].high
                    self.node[child].mass -= mass * self.variable[x].chance[side]
                    self.length -= mass * self.variable[x].chance[side] * self.variable[y].cost
            child = self.lowered(unique, x, grand[0][0], grand[1][0], mass * self.variable[y].chance[0])
            self.node[u].low = child
            child = self.lowered(unique, x, grand[0][1], grand[1][1], mass * self.variable[y].chance[1])
            self.node[u].high, self.node[u].variable = child, y
            self.link(u)
        while ys:
            u, ys = ys, self.node[ys].next
            if self.node[u].parents:
                self.link(u)
            else:
                self.node[self.node[u].low].parents -= 1
                self.node[self.node[u].high].parents -= 1
                self.node[u].next, self.unused = self.unused, u
                self.live -= 1
            self.work -= 1
        return 0

    cdef bint place(self, int variable) except -1:
        """Move a variable to its best level, and tell whether that is a new one."""
        cdef int level = 0, start, best, step
        cdef double shortest = self.length
        while self.order[level] != variable:
            level += 1
        start = best = level
        for step in (-1, 1):
            while 0 <= level + step < self.levels and self.work > 0 and self.live <= self.most_live:
                self.swap(min(level, level + step))
                level += step
                if self.length < shortest - TOLERANCE:
                    best, shortest = level, self.length
            level = self.move(level, start if step < 0 else best)
        return best != start

    cdef int move(self, int level, int goal) except -1:
        while level < goal:
            self.swap(level)
            level += 1
        while level > goal:
            level -= 1
            self.swap(level)
        return goal

    cdef tuple result(self):
        cdef Store store = Store()
        cdef dict copy = {0: 0, 1: 1}
        cdef int level, u
        for level in range(self.levels - 1, -1, -1):
            u = self.first[self.order[level]]
            while u:
                copy[u] = store.add(level, copy[self.node[u].low], copy[self.node[u].high])
                u = self.node[u].next
        return store.graph(copy[self.root])[0], tuple([self.order[level] for level in range(self.levels)])


def sift(Graph graph not None, blocks, variables, work):
    """Sift the given levels in turn until none moves or the work is spent. ``blocks`` has the block at each level.

    Return the new graph, the old level of each of its levels, its path length, and the work that is left.
    """
    cdef Sifter sifter = Sifter(graph, blocks, work)
    while any([sifter.place(variable) for variable in variables if sifter.work > 0]):
        pass
    return (*sifter.result(), sifter.length, max(sifter.work, 0))
