"""For each level, the mean share of the primes covering an input that fix it. docs/theory.md has the method.

Read an input from the top. The primes that still match are a multiset of families, which is a state. Inputs
with proportional multisets have the same shares from there on, so they meet in one state. A pass down finds
the states, and a pass up finds what one more copy of each family would add to the shares.
"""

cimport cython
from cpython cimport array
from libc.stdint cimport uint64_t

import array
from fractions import Fraction
from math import gcd, lcm

from .._diagram.graph cimport Graph
from .._diagram.memo cimport Entry, Memo, scramble
from .._limits import Deadline, active_limits, too_many_nodes
from .primes cimport Branches, Primes, split_family

cdef enum:
    WORDS_PER_NODE = 160  # the 8-byte words that the states may take, per node of the limit
    WORDS_PER_STATE = 32
    WORDS_PER_FAMILY = 3  # in a state, beside the digits of its copies
    WORK_PER_WORD = 8  # the pass up keeps only two levels, so it may handle this many times more
    BITS_PER_WORD = 60  # in Python's integers
    STATES_PER_CHECK = 32  # of the deadline, which takes about as long as a small state

cdef array.array INTS = array.array("i")


def effectiveness(Graph graph not None):
    """Return the effectiveness of each level."""
    deadline = Deadline()
    primes = Primes(graph)
    true, false = [Covering(primes, root, deadline).shares() for root in primes.roots]
    return [a + b for a, b in zip(true, false)]


@cython.final
cdef class Level:
    """The states of one level, side by side. An object for each would cost more than the arithmetic does."""

    cdef array.array starts  # by state: where its entries start, and at the end where they stop
    cdef array.array families  # by entry
    cdef list copies  # by entry; those of a state have no common factor
    cdef list arrivals  # by state: the number of starts of inputs that lead here
    cdef list scales  # by state: a multiple of every factor that was taken out on a way here
    cdef array.array successors  # by state and value: a state of the next level, or -1 if no prime is left
    cdef list factors  # by state and value: what was taken out of the next state's copies

    def __cinit__(self):
        self.starts, self.families, self.successors = array.clone(INTS, 1, True), INTS[:], INTS[:]
        self.copies, self.arrivals, self.scales, self.factors = [], [], [], []

    cdef inline int start(self, int state) noexcept:
        return self.starts.data.as_ints[state]

    cdef inline int family(self, int entry) noexcept:
        return self.families.data.as_ints[entry]

    cdef int add(self, int* families, int size, list by_family) except -1:
        cdef int i
        array.extend_buffer(self.families, <char*>families, size)
        for i in range(size):
            self.copies.append(by_family[families[i]])
        append(self.starts, len(self.copies))
        self.arrivals.append(0)
        self.scales.append(1)
        return len(self.scales) - 1

    cdef bint holds(self, int state, int size, list by_family) except -1:
        cdef int i
        for i in range(self.start(state), self.start(state + 1)):
            if self.copies[i] != by_family[self.family(i)]:
                return False
        return self.start(state + 1) - self.start(state) == size


@cython.final
cdef class Covering:
    """The states of one family of primes."""

    cdef Primes primes
    cdef object deadline
    cdef Py_ssize_t words, most
    cdef list by_family  # scratch, all None between uses
    cdef array.array touched  # scratch, the places of by_family that are in use
    cdef list levels

    def __init__(self, Primes primes, int root, deadline):
        self.primes, self.deadline = primes, deadline
        self.words, self.most = 0, min(WORDS_PER_NODE * active_limits().nodes, 2**31)
        self.by_family = [None] * primes.store.size
        self.touched = array.clone(INTS, primes.store.size, False)
        cdef Level here, after = Level()
        cdef Memo found
        cdef int level, state
        after.add(&root, 1, [1] * (root + 1))
        after.arrivals[0] = 1
        self.levels = [after]
        for level in range(primes.levels):
            here, after, found = after, Level(), Memo()
            self.levels.append(after)
            for state in range(len(here.scales)):
                if state % STATES_PER_CHECK == 0:
                    deadline.check()
                self.follow(here, state, after, found, self.advance(here, state, level, 0))
                self.follow(here, state, after, found, self.advance(here, state, level, 1))
                self.spend(long_words(here.scales[state], level))

    cdef int spend(self, Py_ssize_t words) except -1:
        self.words += words
        if self.words > self.most:
            raise too_many_nodes("the count of the prime implicants that cover each input")
        return 0

    cdef int advance(self, Level here, int state, int level, bint value) except -1:
        """Put into the scratch what a value leaves of a state, and return the number of its families."""
        cdef int i, fixes, family, size = 0
        cdef Branches branches
        for i in range(here.start(state), here.start(state + 1)):
            branches = split_family(self.primes.store.node, here.family(i), level)
            for fixes in range(2):
                family = (branches.one if value else branches.zero) if fixes else branches.open
                if family and self.by_family[family] is None:
                    self.by_family[family], self.touched.data.as_ints[size] = here.copies[i], family
                    size += 1
                elif family:
                    self.by_family[family] += here.copies[i]
        return size

    cdef int follow(self, Level here, int state, Level after, Memo found, int size) except -1:
        """Link a state to the one that the scratch holds, and clear that. ``found`` has the next states by hash."""
        cdef int* touched = self.touched.data.as_ints
        cdef int i, successor = -1
        factor = self.divide_out(size)
        if size:
            successor = self.find(after, found, size)
            after.arrivals[successor] += here.arrivals[state]
            if (scale := here.scales[state] * factor) != 1:
                after.scales[successor] = lcm(after.scales[successor], scale)
        append(here.successors, successor)
        here.factors.append(factor)
        for i in range(size):
            self.by_family[touched[i]] = None
        return 0

    cdef object divide_out(self, int size):
        """Take the common factor out of the copies in the scratch, and return it."""
        cdef int* touched = self.touched.data.as_ints
        cdef int i
        factor = 0
        for i in range(size):
            if (factor := gcd(factor, self.by_family[touched[i]]) if i else self.by_family[touched[i]]) == 1:
                return factor
        for i in range(size):
            self.by_family[touched[i]] //= factor
        return factor

    cdef int find(self, Level after, Memo found, int size) except -1:
        """Return the state that the scratch holds, which is added if it is new."""
        cdef int* touched = self.touched.data.as_ints
        cdef uint64_t key = 0
        cdef Entry* entry
        cdef int i, state
        for i in range(size):  # a sum, since the families come in any order
            key += scramble(scramble(touched[i]) + <uint64_t>hash(self.by_family[touched[i]]))
        key |= 1
        while (entry := found.find(key)) != NULL:
            if after.holds(entry.first, size, self.by_family):
                return entry.first
            key += 2
        state = after.add(touched, size, self.by_family)
        found.add(key, state, 0)
        cdef Py_ssize_t digits = 0
        for i in range(size):
            digits = max(digits, long_words(self.by_family[touched[i]], 0))
        self.spend(WORDS_PER_STATE + (WORDS_PER_FAMILY + digits) * size)
        return state

    def shares(self):
        """Return what the inputs that this family covers add to the effectiveness of each level."""
        sizes = [len((<Level>each).copies) for each in self.levels]
        cdef Level here, after = self.levels.pop()
        cdef int level, state
        # An entry's worth is the sum, over all ends of inputs, of its covering sets / all covering sets.
        # Every number of covering primes divides the last scale, so in that unit each worth is whole.
        cdef list worth, later = after.scales
        unit = after.scales[0]
        self.words = 0
        digits = long_words(unit, self.primes.levels)
        self.spend(digits * max(2 * max(sizes), sum(sizes) // WORK_PER_WORD))
        shares = []
        for level in reversed(range(self.primes.levels)):
            here, total = self.levels.pop(), 0
            worth = [None] * len(here.copies)
            for state in range(len(here.scales)):
                if state % STATES_PER_CHECK == 0:
                    self.deadline.check()
                fixing = self.gather(here, state, level, 0, worth, after, later)
                fixing = plus(fixing, self.gather(here, state, level, 1, worth, after, later))
                if fixing is not None:
                    total += fixing if here.arrivals[state] == 1 else here.arrivals[state] * fixing
            shares.append(Fraction(total, unit << self.primes.levels))
            after, later = here, worth
        return shares[::-1]

    cdef object gather(self, Level here, int state, int level, bint value, list worth, Level after, list later):
        """Add one value's part to the worth of a state's entries. Return that of the primes that fix the value."""
        cdef int i, successor = here.successors.data.as_ints[2 * state + value]
        cdef Branches branches
        if successor < 0:
            return None
        factor, fixing = here.factors[2 * state + value], None
        cdef bint is_divided = factor != 1
        for i in range(after.start(successor), after.start(successor + 1)):
            self.by_family[after.family(i)] = later[i] // factor if is_divided else later[i]
        for i in range(here.start(state), here.start(state + 1)):
            branches = split_family(self.primes.store.node, here.family(i), level)
            if (fixed := self.by_family[branches.one if value else branches.zero]) is not None:
                fixing = plus(fixing, fixed if here.copies[i] == 1 else here.copies[i] * fixed)
            worth[i] = plus(worth[i], plus(fixed, self.by_family[branches.open]))
        for i in range(after.start(successor), after.start(successor + 1)):
            self.by_family[after.family(i)] = None
        return fixing


cdef inline Py_ssize_t long_words(number, int more_bits) except -1:
    """Return the words, beside the first, that a number would take with so many more bits."""
    if more_bits < BITS_PER_WORD // 2 and number < 2**29:
        return 0
    return (<Py_ssize_t>number.bit_length() + more_bits) // BITS_PER_WORD


cdef inline object plus(a, b):
    """Add long integers, with None for 0, since adding 0 would copy the other."""
    return b if a is None else a if b is None else a + b


cdef inline int append(array.array ints, int item) except -1:
    return array.extend_buffer(ints, <char*>&item, 1)
