"""Spread constants through a network of diagrams, again and again, without building any cofactor."""

from cpython cimport array
from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport qsort
from libc.string cimport memcpy

from .graph cimport Graph, Node

cdef enum:
    FREE = -1  # the level of a node that is not known to be constant
    END = -1  # of a list of due rules
    IDLE = -2  # a rule that is in no such list
    RANKS = 32

cdef array.array INTS = array.array("i")


cdef class Percolation:
    """The ``baseline`` has the nodes that are constant once those of a background are fixed.

    A rule is its regulators and a test. The test is a graph with a level for each regulator, or else a function
    that gets the constant regulators with their levels, and returns the rule's only output or None.

    The rules that are due wait in a list for each rank, which is the logarithm of their width. The narrowest go
    first, so that a hub is not tested at each step of a cascade.
    """

    cdef readonly dict baseline
    cdef list names, tests, memory
    cdef dict numbers, background
    cdef int count, found_count
    cdef int* first_input  # by node, with one more at the end: where its part of `inputs` starts
    cdef int* inputs
    cdef int* first_reader  # and likewise for `readers`
    cdef int* readers
    cdef int* rank
    cdef int* level
    cdef int* base  # the levels of the baseline, which `level` has too between two calls
    cdef int* found  # the nodes whose level has been set since then
    cdef int* next_due
    cdef int[RANKS] first_due
    cdef int* seen  # by node of a graph; all 0 between two tests
    cdef int* trail
    cdef int* stack

    def __init__(self, nodes, rules, dict background not None):
        cdef int node, i, edges = 0, largest = 2
        self.names, self.background, self.memory = list(nodes), background, []
        self.count = len(self.names)
        self.numbers = {name: node for node, name in enumerate(self.names)}
        self.tests = [None] * self.count
        for regulators, test in rules.values():
            edges += len(regulators)
            if isinstance(test, Graph):
                largest = max(largest, (<Graph>test).size)
        self.first_input, self.inputs = self.ints(self.count + 1), self.ints(edges)
        self.first_reader, self.readers = self.ints(self.count + 1), self.ints(edges)
        self.rank, self.level, self.base = self.ints(self.count), self.ints(self.count), self.ints(self.count)
        self.found, self.next_due = self.ints(self.count), self.ints(self.count)
        self.seen, self.trail, self.stack = self.ints(largest), self.ints(largest), self.ints(largest + 1)
        edges = 0
        for node in range(self.count):
            if (rule := rules.get(self.names[node])) is not None:
                regulators, self.tests[node] = rule
                self.rank[node] = len(regulators).bit_length()
                for name in regulators:
                    self.inputs[edges] = self.numbers[name]
                    edges += 1
            self.first_input[node + 1], self.next_due[node] = edges, IDLE
        for i in range(RANKS):
            self.first_due[i] = END
        self.list_readers()
        self.from_scratch({})
        memcpy(self.base, self.level, self.count * sizeof(int))
        self.baseline = {self.names[node]: self.base[node] for node in range(self.count) if self.base[node] != FREE}

    def follow(self, dict fixed not None):
        """Return the other nodes that are constant once these are fixed too, unless the baseline says so."""
        cdef int node, i
        cdef dict decided = {}
        cdef bint contradicts = False
        for name, value in fixed.items():
            contradicts |= self.baseline.get(name, value) != value
        if contradicts:  # what the baseline has derived may no longer hold
            self.from_scratch(fixed)
        else:
            self.found_count = 0
            self.hold_all(fixed)
            self.spread()
        qsort(self.found, self.found_count, sizeof(int), ascending)
        for i in range(self.found_count):
            node = self.found[i]
            if self.level[node] != self.base[node] and self.names[node] not in fixed:
                decided[self.names[node]] = self.level[node]
            self.level[node] = self.base[node]
        if contradicts:
            memcpy(self.level, self.base, self.count * sizeof(int))
        return decided

    cdef int* ints(self, int count) except NULL:
        """Return zeros that live as long as this object."""
        cdef array.array block = array.clone(INTS, count + 1, True)
        self.memory.append(block)
        return block.data.as_ints

    cdef void list_readers(self) noexcept:
        """Sort the edges by their regulators, by counting."""
        cdef int node, i
        for i in range(self.first_input[self.count]):
            self.first_reader[self.inputs[i]] += 1
        for node in range(self.count):
            self.first_reader[node + 1] += self.first_reader[node]
        for node in range(self.count):
            for i in range(self.first_input[node], self.first_input[node + 1]):
                self.first_reader[self.inputs[i]] -= 1
                self.readers[self.first_reader[self.inputs[i]]] = node

    cdef int from_scratch(self, dict fixed) except -1:
        cdef int node
        self.found_count = 0
        for node in range(self.count):
            self.level[node] = FREE
            if self.tests[node] is not None:
                self.make_due(node)
        self.hold_all(fixed)
        self.hold_all(self.background)
        return self.spread()

    cdef int hold_all(self, dict fixed) except -1:
        cdef int node
        for name, value in fixed.items():
            node = self.numbers[name]
            if self.level[node] == FREE:
                self.hold(node, value)
        return 0

    cdef void hold(self, int node, int level) noexcept:
        cdef int i
        self.level[node], self.found[self.found_count] = level, node
        self.found_count += 1
        for i in range(self.first_reader[node], self.first_reader[node + 1]):
            self.make_due(self.readers[i])

    cdef void make_due(self, int node) noexcept:
        if self.next_due[node] == IDLE and self.level[node] == FREE:
            self.next_due[node] = self.first_due[self.rank[node]]
            self.first_due[self.rank[node]] = node

    cdef int spread(self) except -1:
        cdef int node, level, rank = 0
        while rank < RANKS:
            node = self.first_due[rank]
            if node == END:
                rank += 1
                continue
            self.first_due[rank], self.next_due[node] = self.next_due[node], IDLE
            if self.level[node] == FREE:
                level = self.test(node)
                if level != FREE:
                    self.hold(node, level)
                    rank = 0
        return PyErr_CheckSignals()

    cdef int test(self, int node) except -2:
        cdef int i
        cdef dict given
        test = self.tests[node]
        if isinstance(test, Graph):
            return self.only_output(<Graph>test, self.inputs + self.first_input[node])
        given = {}
        for i in range(self.first_input[node], self.first_input[node + 1]):
            if self.level[self.inputs[i]] != FREE:
                given[self.names[self.inputs[i]]] = self.level[self.inputs[i]]
        level = test(given)
        return FREE if level is None else level

    cdef int only_output(self, Graph graph, const int* inputs) noexcept:
        """Walk the paths that the constants leave open, until both terminals have been reached."""
        cdef int u, level, height = 1, visited = 0
        cdef Node node
        self.stack[0] = graph.root
        while height and not (self.seen[0] and self.seen[1]):
            height -= 1
            u = self.stack[height]
            if self.seen[u]:
                continue
            self.seen[u], self.trail[visited] = True, u
            visited += 1
            if u > 1:
                node = graph.node[u]
                level = self.level[inputs[node.level]]
                if level == FREE:  # the child with the lower number is nearer to a terminal, and goes first
                    self.stack[height], self.stack[height + 1] = max(node.low, node.high), min(node.low, node.high)
                    height += 2
                else:
                    self.stack[height] = node.high if level else node.low
                    height += 1
        level = FREE if self.seen[0] and self.seen[1] else self.seen[1]
        for u in range(visited):
            self.seen[self.trail[u]] = False
        return level


cdef int ascending(const void* left, const void* right) noexcept nogil:
    return (<const int*>left)[0] - (<const int*>right)[0]
