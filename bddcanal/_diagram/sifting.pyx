# distutils: extra_compile_args = -ffp-contract=off
"""Change an order by swaps, and improve it by sifting (Rudell), for a short average path or for few nodes.

Each variable in turn moves through the order by swaps of adjacent levels, and stays where the diagram is
best. Floating point only steers here: the caller measures a path length exactly.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.limits cimport INT_MAX, LLONG_MAX
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from .graph cimport Graph, Node, Store
from .memo cimport pair_key, resized, scramble

cdef double TOLERANCE = 1e-12  # a smaller gain may be rounding, and following it could go round in circles

# The settings of `local_search`, chosen on eleven random DNFs of 29 to 51 variables. Shares are of the path length.
cdef double SLACK = 0.003  # the share that a sifted variable may lose before it turns back
cdef double PROGRESS = 0.002  # a round that gains a smaller share counts as idle
cdef enum:
    LONGEST_RUN = 8
    SHORTEST_JUMP = 4  # without jumps, one formula stayed 4% too long
    MOST_VAIN_JUMPS = 200  # in a row, so that even a boundless budget ends; the default one allows about 50 jumps
    SPARE_NODES = 1000  # a round may grow the diagram by half, and by so many nodes
    NODES_PER_STEP = 16  # that are copied in the time in which a swap treats one


cdef struct MutableNode:
    int variable, low, high
    int parents
    int next  # in its variable's list, or in the list of free nodes; 0 ends a list
    double mass  # the probability that a path comes through


cdef struct Variable:
    double cost
    double[2] chance
    int level
    int first, width  # of its list of nodes


@cython.final
cdef class Sifter:
    """Some functions with their nodes, which keep their numbers and their functions as levels are swapped."""

    cdef MutableNode* node
    cdef Variable* variable
    cdef int* order  # by level
    cdef int* slots  # during a swap, a hash table of the nodes of the variable that goes down
    cdef size_t mask, most_slots
    cdef int levels, used, capacity, unused, live, most_live
    cdef list roots
    cdef long long work
    cdef bint by_size
    cdef double length
    cdef double slack  # a variable turns back where the score is this much above its best

    cdef int load(self, const Node* nodes, int size, list roots, int levels, blocks) except -1:
        """Take nodes that the roots all reach, children first. Without ``blocks``, only the size counts."""
        cdef int u, side, child
        cdef Variable* tested
        self.levels, self.roots, self.by_size = levels, roots, blocks is None
        self.slack = INFINITY
        self.used = self.capacity = self.live = size
        self.node = <MutableNode*>resized(NULL, size * sizeof(MutableNode))
        self.order = <int*>resized(NULL, levels * sizeof(int))
        self.variable = <Variable*>resized(NULL, levels * sizeof(Variable))
        for u in range(levels):
            self.order[u] = self.variable[u].level = u
            self.variable[u].first = self.variable[u].width = 0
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
        free(self.slots)
        free(self.order)

    cdef inline void link(self, int u) noexcept:
        cdef Variable* tested = &self.variable[self.node[u].variable]
        self.node[u].next, tested.first = tested.first, u
        tested.width += 1

    cdef inline int unlink_all(self, int variable) noexcept:
        """Empty a variable's list, and return the node that was first in it."""
        cdef int first = self.variable[variable].first
        self.variable[variable].first = self.variable[variable].width = 0
        return first

    cdef inline int* slot(self, int low, int high) noexcept:
        cdef size_t i = scramble(pair_key(low, high)) & self.mask
        while self.slots[i] and (self.node[self.slots[i]].low != low or self.node[self.slots[i]].high != high):
            i = (i + 1) & self.mask
        return &self.slots[i]

    cdef int fill_slots(self, int variable, size_t most) except -1:
        """Enter a variable's nodes in an empty table that has room for so many."""
        cdef int u = self.variable[variable].first
        self.mask = 15
        while self.mask < 2 * most:
            self.mask = 2 * self.mask + 1
        if self.mask >= self.most_slots:
            self.slots, self.most_slots = <int*>resized(self.slots, (self.mask + 1) * sizeof(int)), self.mask + 1
        memset(self.slots, 0, (self.mask + 1) * sizeof(int))
        while u:
            self.slot(self.node[u].low, self.node[u].high)[0] = u
            u = self.node[u].next
        return 0

    cdef inline int lowered(self, int x, int low, int high, double mass) except -1:
        """Return the node of x with these children, after adding a parent that sends it a mass."""
        cdef int* slot
        cdef int u = low
        if low != high:
            slot = self.slot(low, high)
            if slot[0]:
                u = slot[0]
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
                slot[0] = u
            self.node[u].mass += mass
            self.length += mass * self.variable[x].cost
        self.node[u].parents += 1
        return u

    cdef int swap(self, int level) except -1:
        """Exchange x at this level with y below it. No other level changes, nor does its mass."""
        cdef int x = self.order[level], y = self.order[level + 1]
        cdef int u, following, side, child, moving = 0, width = self.variable[x].width
        cdef int[2][2] grand
        cdef double mass
        cdef int ys = self.unlink_all(y)
        PyErr_CheckSignals()
        self.order[level], self.order[level + 1] = y, x
        self.variable[y].level, self.variable[x].level = level, level + 1
        u = self.unlink_all(x)
        self.work -= 4
        while u:
            following = self.node[u].next
            if self.node[self.node[u].low].variable == y or self.node[self.node[u].high].variable == y:
                self.node[u].next, moving = moving, u
            else:
                self.link(u)
            u = following
            self.work -= 1
        if moving:  # each of them makes two nodes at most
            self.fill_slots(x, 2 * <size_t>width - self.variable[x].width)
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
            child = self.lowered(x, grand[0][0], grand[1][0], mass * self.variable[y].chance[0])
            self.node[u].low = child
            child = self.lowered(x, grand[0][1], grand[1][1], mass * self.variable[y].chance[1])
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

        It turns back where the diagram has grown past ``most_live``, or the score by more than the slack.
        """
        cdef int level = self.variable[variable].level, start = level, best = level, step
        cdef double least = self.score()
        for step in (-1, 1):
            while 0 <= level + step < self.levels and self.work > 0 and self.live <= self.most_live:
                self.swap(min(level, level + step))
                level += step
                if self.score() < least - TOLERANCE:
                    best, least = level, self.score()
                elif self.score() > least + self.slack:
                    break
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

    cdef bint try_move(self, int level, int goal) except -1:
        """Move a variable, unless the work runs out on the way or the diagram grows past ``most_live``."""
        while level != goal:
            if self.work <= 0 or self.live > self.most_live:
                return False
            level = self.move(level, level + 1 if level < goal else level - 1)
        return True

    cdef bint shift_run(self, int start, int length, int goal) except -1:
        """Try to move a run of levels so that it starts at ``goal``, and sift where that has made new neighbours."""
        cdef int i, old, new, variable
        for i in range(length) if goal < start else reversed(range(length)):
            if not self.try_move(start + i, goal + i):
                return False
        gap = start + length if goal < start else start  # where the run has left
        cdef list waiting = []
        self.enqueue(waiting, goal - 1, goal + length)
        self.enqueue(waiting, gap - 1, gap)
        while waiting:
            variable = waiting[0]
            old = self.variable[variable].level
            if self.place(variable):
                new = self.variable[variable].level
                self.enqueue(waiting, old - 1, old + 1)
                self.enqueue(waiting, new - 1, new + 1)
            del waiting[0]
        return True

    cdef int enqueue(self, list waiting, int first, int last) except -1:
        """Add the variables of some levels, unless they are waiting already."""
        cdef int level
        for level in range(max(first, 0), min(last + 1, self.levels)):
            if self.order[level] not in waiting:
                waiting.append(self.order[level])
        return 0

    cdef int copy(self, Sifter other) except -1:
        """Take the nodes and the order of a sifter that was loaded with the same graph."""
        if self.capacity < other.used:
            self.node = <MutableNode*>resized(self.node, other.capacity * sizeof(MutableNode))
            self.capacity = other.capacity
        memcpy(self.node, other.node, other.used * sizeof(MutableNode))
        memcpy(self.variable, other.variable, self.levels * sizeof(Variable))
        memcpy(self.order, other.order, self.levels * sizeof(int))
        self.used, self.unused, self.live, self.length = other.used, other.unused, other.live, other.length
        return 0

    cdef tuple result(self):
        """Return a store, the roots in it, and the old level of each level."""
        cdef Store store = Store()
        cdef dict copy = {0: 0, 1: 1}
        cdef int level, u
        for level in range(self.levels - 1, -1, -1):
            u = self.variable[self.order[level]].first
            while u:
                copy[u] = store.add(level, copy[self.node[u].low], copy[self.node[u].high])
                u = self.node[u].next
        return store, [copy[u] for u in self.roots], tuple([self.order[level] for level in range(self.levels)])


cdef Sifter sifter_of(Graph graph, blocks, work):
    cdef Sifter sifter = Sifter()
    sifter.load(graph.node, graph.size, [graph.root], graph.levels, blocks)
    sifter.work, sifter.most_live = work, 4 * graph.size + 20_000
    return sifter


cdef tuple shape_of(Sifter sifter):
    """Return the graph of a sifter's one function, and the old level of each of its levels."""
    store, (root,), old_levels = sifter.result()
    return store.graph(root)[0], old_levels


def rearrange(Graph graph not None, levels, work, most_nodes):
    """Return the graph with its levels in a new order, or None if that takes too much work or too many nodes."""
    if list(levels) == list(range(graph.levels)):
        return graph
    cdef Sifter sifter = sifter_of(graph, None, work)
    sifter.most_live = min(most_nodes, INT_MAX)
    for goal, variable in enumerate(levels):
        if not sifter.try_move(sifter.variable[<int>variable].level, goal):
            return None
    return shape_of(sifter)[0]


def sift(Graph graph not None, blocks, variables, work):
    """Sift the given levels in turn until none moves or the work is spent. ``blocks`` has the block at each level.

    Return the new graph, the old level of each of its levels, its path length, and the work that is left.
    """
    cdef Sifter sifter = sifter_of(graph, blocks, work)
    while any([sifter.place(variable) for variable in variables if sifter.work > 0]):
        pass
    return *shape_of(sifter), sifter.length, max(sifter.work, 0)


def local_search(Graph graph not None, blocks, work):
    """Spend up to so much work on a shorter path. Return the best graph that was met, and the old level of each of its levels.

    Each round moves a short run of neighbours elsewhere, sifts, and is undone if the path has become longer. After an
    idle round for each level, we jump: the top of the order goes down, and that round is kept whatever it costs.
    """
    cdef Sifter trial = sifter_of(graph, blocks, work)
    cdef Sifter kept = sifter_of(graph, blocks, 0), best = sifter_of(graph, blocks, 0)
    cdef int n = graph.levels, most_live = trial.most_live, idle = 0, vain_jumps = 0, start, length, goal
    cdef uint64_t state = 1
    cdef bint jumps
    trial.slack = SLACK * trial.length
    while trial.work > 0 and n >= 4 and vain_jumps < MOST_VAIN_JUMPS:
        idle += 1
        jumps = idle > n and idle % 2  # a jump may fail, so the other rounds go on
        if jumps:
            vain_jumps += 1
            start, length = 0, min(SHORTEST_JUMP + draw(&state, n // 3), n - 1)
            goal = 1 + draw(&state, n - length)
        else:
            length = 2 + draw(&state, min(<int>LONGEST_RUN, n - 1) - 1)
            start = draw(&state, n - length + 1)
            goal = draw(&state, n - length)
            goal += goal >= start
        trial.most_live = min(kept.live + kept.live // 2 + SPARE_NODES, most_live)
        if trial.shift_run(start, length, goal) and (jumps or trial.length <= kept.length + TOLERANCE):
            if jumps or trial.length < kept.length * (1 - PROGRESS):
                idle = 0
            kept.copy(trial)
            if trial.length < best.length - TOLERANCE:
                best.copy(trial)
                vain_jumps = 0
        else:
            trial.copy(kept)
        trial.work -= 1 + trial.used // NODES_PER_STEP
    return shape_of(best)


cdef inline int draw(uint64_t* state, int count) noexcept:
    """Return a number below ``count``, from a linear congruential generator with Knuth's constants."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return (state[0] >> 32) * <uint64_t>count >> 32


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
