"""Edge effectiveness: for each level, the mean share of the primes covering an input that fix this level.

A *family* is a set of prime implicants, held as a node of their diagram (primes.pyx). Read an input from the top.
The primes that still match it, less the literals that have been read, are some number of *copies* of each of some
families. That multiset is a *state*, and a family with its copies is an *entry* of the state. Inputs whose multisets
are proportional have the same shares from there on, so we divide out the common factor and let them meet in one state.

A pass down the levels finds the states. A pass up finds the *worth* of each entry, which is what one copy of its
family adds to the shares of all inputs that go on from that state. docs/theory.md derives both.
"""

cimport cython
from cpython cimport array
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

import array
from fractions import Fraction
from math import gcd, lcm

from .._diagram.graph cimport Graph, Node
from .._diagram.memo cimport Entry, Memo, Scratch, resized, scramble
from .._limits import Deadline, active_limits, too_many_nodes
from .naturals cimport Digit, add_digit_multiple, add_multiple, divide, from_integer, sum_of_four, to_integer
from .primes cimport Branches, Primes, split_family

# The work is bounded in 8-byte words of memory, so that a rule meets the limit on every machine or on none.
cdef enum:
    WORDS_PER_NODE = 160  # for each node that the limit allows, which makes 384 MB by default
    WORDS_PER_STATE = 32  # its numbers, its links, and its place in the hash table
    WORDS_PER_FAMILY = 3  # in a state, beside the digits of its copies
    WORK_PER_WORD = 8  # the pass up keeps only two levels at a time, so it may handle this many times more
    BITS_PER_WORD = 60  # in Python's integers
    STATES_PER_CHECK = 32  # a check of the deadline takes about as long as a small state
    LARGE = -1  # see `Counts`

cdef array.array INTS = array.array("i")


def effectiveness(Graph graph not None):
    """Return the effectiveness of each level."""
    deadline = Deadline()
    primes = Primes(graph)
    true, false = [Worths(Covering(primes, root, deadline)).shares() for root in primes.roots]
    return [a + b for a, b in zip(true, false)]


@cython.final
cdef class Counts:
    """An array of natural numbers of any size, which is as quick as one of C's while they are small.

    A number below 2^62 is always in ``small``, so the sum of two cannot overflow. For any other, ``small`` has
    LARGE, and the number is in ``large``. Published rules have small counts, but a wide majority does not.
    """

    cdef int64_t* small
    cdef list large  # as far as it is needed
    cdef int size, capacity

    def __cinit__(self):
        self.large = []

    def __dealloc__(self):
        free(self.small)

    cdef int extend(self, int count) except -1:
        """Add some places, which must be set before they are read."""
        self.size += count
        if self.size > self.capacity:
            self.small = <int64_t*>resized(self.small, 2 * <size_t>self.size * sizeof(int64_t))
            self.capacity = 2 * self.size
        return 0

    cdef object get(self, int i):
        return self.large[i] if self.small[i] == LARGE else self.small[i]

    cdef int set(self, int i, number) except -1:
        if number >> 62:
            return self.set_large(i, number)
        self.small[i] = number
        return 0

    cdef int set_large(self, int i, number) except -1:
        while len(self.large) <= i:
            self.large.append(None)
        self.small[i], self.large[i] = LARGE, number
        return 0

    cdef inline int copy(self, int i, Counts other, int j) except -1:
        if other.small[j] == LARGE:
            return self.set_large(i, other.large[j])
        self.small[i] = other.small[j]
        return 0

    cdef inline int add(self, int i, Counts other, int j) except -1:
        if self.small[i] == LARGE or other.small[j] == LARGE or (self.small[i] + other.small[j]) >> 62:
            return self.add_large(i, other, j)
        self.small[i] += other.small[j]
        return 0

    cdef int add_large(self, int i, Counts other, int j) except -1:
        return self.set_large(i, other.get(j) if self.small[i] == 0 else self.get(i) + other.get(j))

    cdef inline bint equals(self, int i, Counts other, int j) except -1:
        return self.small[i] == other.small[j] and (self.small[i] != LARGE or self.large[i] == other.large[j])

    cdef inline uint64_t hash(self, int i) except? 0:
        return <uint64_t><Py_ssize_t>hash(self.large[i]) if self.small[i] == LARGE else <uint64_t>self.small[i]

    @cython.cdivision(True)
    cdef object divide_out(self, const int* places, int count):
        """Divide the numbers at some places by their greatest common divisor, and return it."""
        cdef int64_t divisor = 0, rest
        cdef int i
        for i in range(count):
            if (rest := self.small[places[i]]) == LARGE:
                return self.divide_out_large(places, count)
            while rest:  # Euclid's algorithm
                divisor, rest = rest, divisor % rest
            if divisor == 1:
                return 1
        for i in range(count):
            self.small[places[i]] //= divisor
        return divisor

    cdef object divide_out_large(self, const int* places, int count):
        cdef int i
        divisor = 0
        for i in range(count):
            if (divisor := gcd(divisor, self.get(places[i]))) == 1:
                return 1
        for i in range(count):
            self.set(places[i], self.get(places[i]) // divisor)
        return divisor


@cython.final
cdef class Level:
    """The states of one level, side by side. An object for each would cost more than the arithmetic does."""

    cdef array.array starts  # by state: where its entries start, and at the end where they stop
    cdef array.array families  # by entry
    cdef Counts copies  # by entry; those of a state have no common factor
    cdef list arrivals  # by state: the number of starts of inputs that lead here
    cdef list scales  # by state: a multiple of every factor that was taken out on a way here
    cdef array.array successors  # by state and value: a state of the next level, or -1 if no prime is left
    cdef list factors  # by state and value: what was taken out of the next state's copies

    def __cinit__(self):
        self.starts, self.families, self.successors = array.clone(INTS, 1, True), INTS[:], INTS[:]
        self.copies, self.arrivals, self.scales, self.factors = Counts(), [], [], []

    cdef inline int start(self, int state) noexcept:
        return self.starts.data.as_ints[state]

    cdef inline int size(self, int state) noexcept:
        return self.start(state + 1) - self.start(state)

    cdef inline int family(self, int entry) noexcept:
        return self.families.data.as_ints[entry]

    cdef int add(self, int* families, int size, Counts by_family) except -1:
        """Add a state with these families, and return its number."""
        cdef int i, start = self.copies.size
        array.extend_buffer(self.families, <char*>families, size)
        self.copies.extend(size)
        for i in range(size):
            self.copies.copy(start + i, by_family, families[i])
        append(self.starts, self.copies.size)
        self.arrivals.append(0)
        self.scales.append(1)
        return len(self.scales) - 1

    cdef bint holds(self, int state, int size, Counts by_family) except -1:
        """Tell whether a state is the one that has these copies of ``size`` families, and none of the others."""
        cdef int i
        for i in range(self.start(state), self.start(state + 1)):
            if not self.copies.equals(i, by_family, self.family(i)):
                return False
        return self.size(state) == size


@cython.final
cdef class Covering:
    """The pass down: the states of one family of primes, level by level."""

    cdef Primes primes
    cdef object deadline
    cdef Py_ssize_t words, most  # of memory: taken so far, and allowed
    cdef Py_ssize_t entries, most_entries  # of all finished levels, and of the largest one
    cdef int largest_state  # in entries
    cdef Counts by_family  # scratch for the copies of one state, all 0 between uses
    cdef array.array touched  # scratch, the places of by_family that are in use
    cdef list levels

    def __init__(self, Primes primes, int root, deadline):
        self.primes, self.deadline = primes, deadline
        self.words, self.most = 0, min(WORDS_PER_NODE * active_limits().nodes, 2**31)
        self.by_family = Counts()
        self.by_family.extend(primes.store.size)
        memset(self.by_family.small, 0, primes.store.size * sizeof(int64_t))
        self.touched = array.clone(INTS, primes.store.size + 1, False)
        cdef Level here, after = Level()
        cdef Memo found
        cdef int level, state
        self.by_family.small[root] = 1  # every input starts with one copy of all the primes
        after.add(&root, 1, self.by_family)
        self.by_family.small[root] = 0
        after.arrivals[0] = 1
        self.levels = [after]
        for level in range(primes.levels):
            here, after, found = after, Level(), Memo()
            self.levels.append(after)
            self.count_entries(here)
            for state in range(len(here.scales)):
                if state % STATES_PER_CHECK == 0:
                    deadline.check()
                    if after.scales:
                        self.check_pass_up(after.scales[0])
                self.follow(here, state, after, found, self.advance(here, state, level, 0))
                self.follow(here, state, after, found, self.advance(here, state, level, 1))
                self.spend(long_words(here.scales[state], level))
        self.count_entries(after)
        self.check_pass_up(after.scales[0])

    cdef int count_entries(self, Level level) except -1:
        self.entries += level.copies.size
        self.most_entries = max(self.most_entries, level.copies.size)
        return 0

    cdef int check_pass_up(self, scale) except -1:
        """Refuse if the pass up would be too large. Its unit is a multiple of every scale, so one can tell early."""
        cdef Py_ssize_t held = max(2 * self.most_entries, self.entries // WORK_PER_WORD)
        if long_words(scale, self.primes.levels) * held > self.most:
            raise too_large()
        return 0

    cdef int spend(self, Py_ssize_t words) except -1:
        self.words += words
        if self.words > self.most:
            raise too_large()
        return 0

    cdef int advance(self, Level here, int state, int level, bint value) except -1:
        """Put into the scratch what a value leaves of a state, and return the number of its families."""
        cdef Counts scratch = self.by_family, copies = here.copies
        cdef const Node* nodes = self.primes.store.node
        cdef int* touched = self.touched.data.as_ints
        cdef int i, fixes, family, size = 0
        cdef Branches branches
        for i in range(here.start(state), here.start(state + 1)):
            branches = split_family(nodes, here.family(i), level)
            for fixes in range(2):
                family = (branches.one if value else branches.zero) if fixes else branches.open
                if family:
                    touched[size] = family  # it stays there only if it is new; this spares a branch
                    size += scratch.small[family] == 0
                    scratch.add(family, copies, i)
        return size

    cdef int follow(self, Level here, int state, Level after, Memo found, int size) except -1:
        """Link a state to the one that the scratch holds, and clear that. ``found`` has the next states by hash."""
        cdef int* touched = self.touched.data.as_ints
        cdef int i, successor = -1
        factor = self.by_family.divide_out(touched, size)
        if size:
            successor = self.find(after, found, size)
            after.arrivals[successor] += here.arrivals[state]
            scale = here.scales[state] * factor
            if after.scales[successor] % scale:  # seldom, and quicker to ask than the lcm is to compute
                after.scales[successor] = lcm(after.scales[successor], scale)
        append(here.successors, successor)
        here.factors.append(factor)
        for i in range(size):
            self.by_family.small[touched[i]] = 0
        return 0

    cdef int find(self, Level after, Memo found, int size) except -1:
        """Return the state that the scratch holds, which is added if it is new."""
        cdef int* touched = self.touched.data.as_ints
        cdef uint64_t key = 0
        cdef Entry* entry
        cdef int i, state
        for i in range(size):  # a sum, since the families come in any order
            key += scramble(scramble(touched[i]) + self.by_family.hash(touched[i]))
        key |= 1  # a table has no key 0; a key that another state has taken gives way to the next odd one
        while (entry := found.find(key)) != NULL:
            if after.holds(entry.first, size, self.by_family):
                return entry.first
            key += 2
        state = after.add(touched, size, self.by_family)
        found.add(key, state, 0)
        self.largest_state = max(self.largest_state, size)
        cdef Py_ssize_t digits = 0
        for i in range(size):
            if self.by_family.small[touched[i]] >> 59:  # past one word, or LARGE
                digits = max(digits, long_words(self.by_family.get(touched[i]), 0))
        self.spend(WORDS_PER_STATE + (WORDS_PER_FAMILY + digits) * size)
        return state


@cython.final
cdef class Worths:
    """The pass up. It holds the worths of the entries of two levels, ``here`` and the one ``after`` it.

    An entry's worth is a sum over all ways to finish the input: the sets of its family that match, divided by all
    the primes that match. The one state of the last level has a scale that every such divisor divides. We count in
    units of 1/scale, so every worth is a whole number, and none is more than scale * 2^levels.
    """

    cdef Covering covering
    cdef Level here, after
    cdef object scale
    cdef size_t width  # the digits of each number below
    cdef Scratch scratch
    cdef Digit* worths  # by entry of `here`
    cdef Digit* later_worths  # by entry of `after`
    cdef Digit* zero
    cdef Digit* fixing  # for one state: the worth of the primes that fix the present level
    cdef Digit* total  # the same for the whole level
    # For one state, by family and value: the family's worth in the state to which that value leads, or `zero`.
    cdef Digit** successor_worth
    cdef Digit* quotients  # where those worths are kept if they had to be divided by a factor

    def __init__(self, Covering covering):
        cdef size_t i, families = covering.primes.store.size
        self.covering, self.after, self.scratch = covering, covering.levels.pop(), Scratch()
        self.scale = self.after.scales[0]
        self.width = (self.scale.bit_length() + covering.primes.levels) // 32 + 1
        self.worths = <Digit*>resized(NULL, covering.most_entries * self.width * sizeof(Digit))
        self.later_worths = <Digit*>resized(NULL, covering.most_entries * self.width * sizeof(Digit))
        self.zero, self.fixing, self.total = self.zeros(1), self.zeros(1), self.zeros(1)
        self.quotients = self.zeros(2 * covering.largest_state)
        self.successor_worth = <Digit**>self.scratch.zeros(2 * families * sizeof(Digit*))
        for i in range(2 * families):
            self.successor_worth[i] = self.zero
        from_integer(self.later_worths, self.scale, self.width)

    def __dealloc__(self):
        free(self.worths)
        free(self.later_worths)

    cdef Digit* zeros(self, size_t count) except NULL:
        return <Digit*>self.scratch.zeros(count * self.width * sizeof(Digit))

    def shares(self):
        """Return what the inputs that the family covers add to the effectiveness of each level."""
        cdef int level, state, levels = self.covering.primes.levels
        shares = []
        for level in reversed(range(levels)):
            self.here = self.covering.levels.pop()
            memset(self.total, 0, self.width * sizeof(Digit))
            for state in range(len(self.here.scales)):
                if state % STATES_PER_CHECK == 0:
                    self.covering.deadline.check()
                self.load_successor(state, 0)
                self.load_successor(state, 1)
                self.add_up(state, level)
                self.unload_successor(state, 0)
                self.unload_successor(state, 1)
            shares.append(Fraction(to_integer(self.total, self.width), self.scale << levels))
            self.after, self.later_worths, self.worths = self.here, self.worths, self.later_worths
        return shares[::-1]

    cdef int load_successor(self, int state, int value) except -1:
        """Enter the worths of the state to which a value leads. If its copies were divided, so are its worths."""
        cdef int i, successor = self.here.successors.data.as_ints[2 * state + value]
        if successor < 0:
            return 0
        cdef Digit* worth
        cdef Digit* quotient = self.quotients + value * self.covering.largest_state * self.width
        factor = self.here.factors[2 * state + value]
        cdef bint is_divided = factor != 1
        for i in range(self.after.start(successor), self.after.start(successor + 1)):
            worth = self.later_worths + i * self.width
            if is_divided:
                divide(quotient, worth, factor, self.width)
                worth, quotient = quotient, quotient + self.width
            self.successor_worth[2 * self.after.family(i) + value] = worth
        return 0

    cdef void unload_successor(self, int state, int value) noexcept:
        cdef int i, successor = self.here.successors.data.as_ints[2 * state + value]
        if successor >= 0:
            for i in range(self.after.start(successor), self.after.start(successor + 1)):
                self.successor_worth[2 * self.after.family(i) + value] = self.zero

    cdef int add_up(self, int state, int level) except -1:
        """Find the worths of a state's entries, and add the part of the primes that fix the level to the total.

        For each value, a family goes on as two: its sets that fix this value, and those that leave the level open.
        """
        cdef Digit* terms[4]
        cdef Branches branches
        cdef int i, value
        cdef int64_t copies
        memset(self.fixing, 0, self.width * sizeof(Digit))
        for i in range(self.here.start(state), self.here.start(state + 1)):
            branches = split_family(self.covering.primes.store.node, self.here.family(i), level)
            terms[0], terms[1] = self.successor_worth[2 * branches.zero], self.successor_worth[2 * branches.one + 1]
            terms[2], terms[3] = self.successor_worth[2 * branches.open], self.successor_worth[2 * branches.open + 1]
            sum_of_four(self.worths + i * self.width, terms, self.width)
            copies = self.here.copies.small[i]
            for value in range(2):
                if terms[value] == self.zero:
                    continue
                if copies == LARGE or copies >> 32:
                    add_multiple(self.fixing, terms[value], self.here.copies.get(i), self.width)
                else:
                    add_digit_multiple(self.fixing, terms[value], <Digit>copies, self.width)
        return add_multiple(self.total, self.fixing, self.here.arrivals[state], self.width)


cdef object too_large():
    return too_many_nodes("the count of the prime implicants that cover each input")


cdef inline Py_ssize_t long_words(number, int more_bits) except -1:
    """Return the words, beside the first, that a number would take with so many more bits."""
    if more_bits < BITS_PER_WORD // 2 and number < 2**29:
        return 0
    return (<Py_ssize_t>number.bit_length() + more_bits) // BITS_PER_WORD


cdef inline int append(array.array ints, int item) except -1:
    return array.extend_buffer(ints, <char*>&item, 1)
