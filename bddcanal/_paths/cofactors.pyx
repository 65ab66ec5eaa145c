# distutils: extra_compile_args = -ffp-contract=off
"""The cofactors that the search meets, shared in one store, and what is known of each.

A variable is a level of the graph, and has a cost and a chance of each value. No kernel of the search may fuse
a product with a sum: rounding, and so the course of the search, would then depend on the processor.
"""

cimport cython
from libc.math cimport fabs, ldexp
from libc.stdlib cimport free
from libc.string cimport memset

from .._diagram.graph cimport Graph, Node
from .._diagram.memo cimport Entry, pair_key
from .bits cimport bit, count_bits

cdef enum:
    SPLIT_STEPS = 4  # charged for a new pair of cofactors, which takes two look-ups in the store
    STORE_BYTES = 60  # per node at most: 20, twice that just after the store doubles, and thrice while it does

cdef uint64_t ALL = ~<uint64_t>0


@cython.final
cdef class Cofactors:
    def __init__(self, Graph graph not None, blocks, Budget budget not None):
        cdef int u
        self.budget, self.store, self.pairs = budget, Store(), Memo()
        self.n, self.root = graph.levels, graph.root
        for level, block in enumerate(blocks):
            self.cost[level] = block.cost
            self.chance[level][0], self.chance[level][1] = block.rounded_chances()
        self.least_ratio = min([self.cost[u] / max(self.chance[u][0], self.chance[u][1]) for u in range(self.n)])
        self.facts = <Facts*>budget.reserve(NULL, &self.facts_capacity, 2, sizeof(Facts))
        self.facts[0], self.facts[1] = Facts(0, 0, 0, 0, True, 0, 0, 0), Facts(0, 0, 1, 0, True, 0, 0, 0)
        self.n_facts, self.n_halves, self.n_literals = 2, 1, 1
        for u in range(2, graph.size):
            self.add(graph.node[u].level, graph.node[u].low, graph.node[u].high)

    def __dealloc__(self):
        free(self.facts)
        free(self.halves)
        free(self.literals)

    cdef int add(self, int level, int low, int high) except -1:
        self.budget.take(STORE_BYTES)
        cdef int u = self.store.add(level, low, high)
        if <size_t>u < self.n_facts:
            self.budget.give_back(STORE_BYTES)
            return u
        self.facts = <Facts*>self.budget.reserve(self.facts, &self.facts_capacity, u + 1, sizeof(Facts))
        cdef uint64_t support = bit(level) | self.facts[low].support | self.facts[high].support
        cdef double ones = self.chance[level][0] * self.facts[low].ones + self.chance[level][1] * self.facts[high].ones
        # No function of so many variables is cheaper than a nested canalizing one at the least ratio.
        cdef double nested = self.least_ratio * (1 - ldexp(1, -count_bits(support)))
        self.facts[u] = Facts(support, 0, ones, max(nested, self.inherited(level, Halves(low, high))), False, 0, 0, 0)
        self.n_facts += 1
        return u

    cdef double inherited(self, int variable, Halves halves) noexcept:
        """Return a lower bound for a function, from the bounds of its two cofactors for any one variable.

        In any order, the function tests all that its cofactor does, and it tests the variable where the two differ.
        """
        cdef Facts* low = &self.facts[halves.low]
        cdef Facts* high = &self.facts[halves.high]
        cdef double mean = self.chance[variable][0] * low.bound + self.chance[variable][1] * high.bound
        return mean + self.cost[variable] * fabs(high.ones - low.ones)

    cdef Halves split(self, int u, int variable) except *:
        """Return the cofactors of a node for a variable."""
        cdef uint64_t support = self.facts[u].support
        if not support & bit(variable):
            return Halves(u, u)
        cdef Node node = self.store.node[u]
        if node.level == variable:
            return Halves(node.low, node.high)
        cdef int count
        if not self.facts[u].halves:
            count = count_bits(support)
            self.halves = <Halves*>self.budget.reserve(
                self.halves, &self.halves_capacity, self.n_halves + count, sizeof(Halves)
            )
            memset(self.halves + self.n_halves, 0, count * sizeof(Halves))
            self.facts[u].halves = self.n_halves
            self.n_halves += count
        cdef int item = self.facts[u].halves + count_bits(support & (bit(variable) - 1))
        cdef Halves halves = self.halves[item]
        if halves.low != halves.high:
            return halves
        self.budget.spend(SPLIT_STEPS)
        cdef Halves low = self.split(node.low, variable), high = self.split(node.high, variable)
        halves.low = self.add(node.level, low.low, high.low)
        halves.high = self.add(node.level, low.high, high.high)
        self.halves[item] = halves
        return halves

    cdef int new_literals(self, int count) except -1:
        """Add a row of sets of literals, and return its start. Each is full, which here means "not computed yet"."""
        self.literals = <Literals*>self.budget.reserve(
            self.literals, &self.literals_capacity, self.n_literals + count, sizeof(Literals)
        )
        memset(self.literals + self.n_literals, 0xFF, count * sizeof(Literals))
        self.n_literals += count
        return self.n_literals - count

    cdef Literals maskers(self, int u, int variable) except *:
        """Return the literals that mask a variable in a node, which is to make it irrelevant. No cofactor is built."""
        cdef uint64_t support = self.facts[u].support
        if not support & bit(variable):
            return Literals(ALL, ALL)
        if not self.facts[u].maskers:
            self.facts[u].maskers = self.new_literals(count_bits(support))
        cdef int item = self.facts[u].maskers + count_bits(support & (bit(variable) - 1))
        cdef Literals found = self.literals[item]
        if found.zero != ALL:
            return found
        self.budget.spend(1)
        cdef Node node = self.store.node[u]
        if node.level == variable:
            found = self.equalizers(node.low, node.high)
        else:
            found = self.maskers(node.low, variable)
            if found.zero | found.one:
                found = common(found, self.maskers(node.high, variable))
            if not self.facts[node.low].support & bit(variable):
                found.zero |= bit(node.level)
            if not self.facts[node.high].support & bit(variable):
                found.one |= bit(node.level)
        self.literals[item] = found
        return found

    cdef Literals equalizers(self, int u, int v) except *:
        """Return the literals that make two nodes equal."""
        if u == v:
            return Literals(ALL, ALL)
        if u <= 1 and v <= 1:
            return Literals(0, 0)
        cdef Entry* entry = self.pairs.find(pair_key(u, v))
        if entry != NULL:
            return self.literals[entry.first]
        self.budget.spend(2)
        cdef int top = min(self.store.node[u].level, self.store.node[v].level)
        cdef Halves first = self.split(u, top), second = self.split(v, top)
        cdef Literals found = self.equalizers(first.low, second.low)
        if found.zero | found.one:
            found = common(found, self.equalizers(first.high, second.high))
        if first.low == second.low:
            found.zero |= bit(top)
        if first.high == second.high:
            found.one |= bit(top)
        cdef int item = self.new_literals(1)
        self.literals[item] = found
        self.budget.enter(self.pairs, pair_key(u, v), item)
        return found
