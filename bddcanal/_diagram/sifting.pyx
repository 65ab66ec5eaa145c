# distutils: extra_compile_args = -ffp-contract=off
"""Improve an order by sifting (Rudell), for a short average path or for few nodes.

Each variable in turn moves through the order by swaps of adjacent levels, and stays where the diagram is
best. Floating point only steers here: the caller measures a path length exactly.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.limits cimport LLONG_MAX
from libc.stdlib cimport free

from .graph cimport Graph, Node, Store
from .memo cimport Entry, Memo, pair_key, resized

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
    """Some functions with their nodes, which keep their numbers and their functions as levels are swapped."""

    cdef MutableNode* node
    cdef Variable* variable
    cdef int* first  # by variable
    cdef int* order  # by level
    cdef int levels, used, capacity, unused, live, most_live
    cdef list roots
    cdef long long work
    cdef bint by_size
    cdef double length

    cdef int load(self, const Node* nodes, int size, list roots, int levels, blocks) except -1:
        """Take nodes that the roots all reach, children first. Without ``blocks``, only the size counts."""
        cdef int u, side, child
        cdef Variable* tested
        self.levels, self.roots, self.by_size = levels, roots, blocks is None
        self.used = self.capacity = self.live = size
        self.node = <MutableNode*>resized(NULL, size * sizeof(MutableNode))
        self.first = <int*>resized(NULL, levels * sizeof(int))
        self.order = <int*>resized(NULL, levels * sizeof(int))
        self.variable = <Variable*>resized(NULL, levels * sizeof(Variable))
        for u in range(levels):
            self.first[u], self.order[u] = 0, u
            self.variable[u].cost = blocks[u].cost if blocks else 0
            self.variable[u].chance[0], self.variable[u].chance[1] = blocks[u].rounded_chances() if blocks else (0, 0)
        for u in range(size):
            self.node[u] = MutableNode(nodes[u].level, nodes[u].low, nodes[u].high, 0, 0, 0)
        for u in roots:
            self.node[u].mass, self.node[u].parents = 1, 1
        for u in range(size - 1, 1, -1):
            self.link(u)
            tested = &self.variable[self.node[u].variable]
            self.length += self.node[u].mass * tested.cost
            for side in range(2):
                child = self.node[u].high if side else self.node[u].low
                self.node[child].parents += 1
                self.node[child].mass += self.node[u].mass * tested.chance[side]
        return 0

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

    cdef inline double score(self) noexcept:
        return self.live if self.by_size else self.length

    cdef bint place(self, int variable) except -1:
        """Move a variable to its best level, and tell whether that is a new one.

        It turns back where the diagram has grown past ``most_live``.
        """
        cdef int level = 0, start, best, step
        cdef double least = self.score()
        while self.order[level] != variable:
            level += 1
        start = best = level
        for step in (-1, 1):
            while 0 <= level + step < self.levels and self.work > 0 and self.live <= self.most_live:
                self.swap(min(level, level + step))
                level += step
                if self.score() < least - TOLERANCE:
                    best, least = level, self.score()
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
        """Return a store, the roots in it, and the old level of each level."""
        cdef Store store = Store()
        cdef dict copy = {0: 0, 1: 1}
        cdef int level, u
        for level in range(self.levels - 1, -1, -1):
            u = self.first[self.order[level]]
            while u:
                copy[u] = store.add(level, copy[self.node[u].low], copy[self.node[u].high])
                u = self.node[u].next
        return store, [copy[u] for u in self.roots], tuple([self.order[level] for level in range(self.levels)])


def sift(Graph graph not None, blocks, variables, work):
    """Sift the given levels in turn until none moves or the work is spent. ``blocks`` has the block at each level.

    Return the new graph, the old level of each of its levels, its path length, and the work that is left.
    """
    cdef Sifter sifter = Sifter()
    sifter.load(graph.node, graph.size, [graph.root], graph.levels, blocks)
    sifter.work, sifter.most_live = work, 4 * graph.size + 20_000
    while any([sifter.place(variable) for variable in variables if sifter.work > 0]):
        pass
    store, (root,), old_levels = sifter.result()
    return store.graph(root)[0], old_levels, sifter.length, max(sifter.work, 0)


def sift_for_size(Store store not None, list roots, int levels, deadline):
    """Sift each level once, the widest first, for few nodes in all. The roots must reach the whole store.

    Return a new store, the roots in it, and the old level of each level.
    """
    cdef Sifter sifter = Sifter()
    cdef list widths = [0] * levels
    cdef int u
    sifter.load(store.node, store.size, roots, levels, None)
    sifter.work = LLONG_MAX
    for u in range(2, store.size):
        widths[store.node[u].level] += 1
    for variable in sorted(range(levels), key=widths.__getitem__, reverse=True):
        deadline.check()
        sifter.most_live = sifter.live + sifter.live // 5  # as in CUDD
        sifter.place(variable)
    return sifter.result()
