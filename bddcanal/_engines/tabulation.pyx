"""Build small functions without a manager: evaluate 64 rows to a word, then reduce the table to a graph.

Level 0 is the most significant bit of a row's number, so the last six levels lie within a word. A table of
fewer than 64 rows repeats until it fills one.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy

from .._limits import Deadline
from .._syntax import term
from .._diagram.graph cimport Graph, Node, Store
from .._diagram.memo cimport Entry, Memo, resized

cdef int FALSE = term.FALSE, TRUE = term.TRUE, NOT = term.NOT, AND = term.AND, OR = term.OR, XOR = term.XOR
cdef int IMPLIES = term.IMPLIES, IFF = term.IFF, EXACTLY = term.EXACTLY, SAVE = term.SAVE, RECALL = term.RECALL

cdef enum:
    ALWAYS_SMALL = 16  # variables
    SMALL_WORK = 1 << 27  # steps times rows, which lets a short rule have a few more variables
    MOST_LEVELS = 20
    BLOCK = 64  # words that are evaluated together, few enough to stay in the processor's cache
    SCRATCH = 1 << 20  # words; a block is narrowed until all that is held at once fits
    QUICK = 1 << 16  # operations on words, below which the clock is not worth reading

cdef uint64_t ONES = ~<uint64_t>0
cdef uint64_t[6] PATTERNS = [
    0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
    0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000,
]


cdef inline void join(int operator, uint64_t* left, const uint64_t* right, size_t width) noexcept:
    cdef size_t i
    if operator == AND:
        for i in range(width):
            left[i] &= right[i]
    elif operator == OR:
        for i in range(width):
            left[i] |= right[i]
    elif operator == XOR:
        for i in range(width):
            left[i] ^= right[i]
    elif operator == IMPLIES:
        for i in range(width):
            left[i] = ~left[i] | right[i]
    else:
        for i in range(width):
            left[i] = ~(left[i] ^ right[i])


cdef uint64_t vote(const uint64_t* operands, size_t stride, int count, int threshold, bint exactly) noexcept:
    """Add up one word of each operand in a binary counter per row, and compare that with a threshold."""
    cdef uint64_t[32] digits
    cdef uint64_t carry, equal = ONES, above = 0
    cdef int i, d, places = 0
    if not 0 <= threshold <= count:
        return ONES if threshold < 0 and not exactly else 0
    while count >> places:
        digits[places] = 0
        places += 1
    for i in range(count):
        carry = operands[i * stride]
        for d in range(places):
            digits[d], carry = digits[d] ^ carry, digits[d] & carry
    for d in range(places - 1, -1, -1):
        if threshold >> d & 1:
            equal &= digits[d]
        else:
            above |= equal & digits[d]
            equal &= ~digits[d]
    return equal if exactly else equal | above


@cython.final
cdef class Tabulation:
    """The truth table of one function, filled a block at a time."""

    cdef int levels
    cdef size_t words, width  # of the table, and of a block
    cdef uint64_t* table
    cdef uint64_t* scratch  # a block for each variable and its negation, and then for each value that is held
    cdef int[MOST_LEVELS] bit_of  # by variable: its bit in a row's number
    cdef int variables
    cdef object deadline

    def __dealloc__(self):
        free(self.table)
        free(self.scratch)

    cdef int prepare(self, int levels, placement, size_t held, size_t steps) except -1:
        """``placement`` gives each variable's level. Evaluating a block holds so many values, in so many steps."""
        cdef int level
        if not len(placement) <= levels <= MOST_LEVELS:
            raise ValueError(f"a table cannot have {levels} levels")
        self.levels, self.words = levels, <size_t>1 << max(levels - 6, 0)
        for level in placement:
            self.bit_of[self.variables] = levels - 1 - level
            self.variables += 1
        self.width = min(self.words, BLOCK)
        while self.width > 1 and held * self.width > SCRATCH:
            self.width //= 2
        self.table = <uint64_t*>resized(NULL, self.words * sizeof(uint64_t))
        self.scratch = <uint64_t*>resized(NULL, (2 * self.variables + held) * self.width * sizeof(uint64_t))
        self.deadline = Deadline() if steps * self.words > QUICK else None
        return 0

    cdef uint64_t* begin_block(self, size_t first) except NULL:
        """Set the variables for the block that starts at a word. Return the room for other values."""
        cdef int variable, bit
        cdef size_t i
        cdef uint64_t* column = self.scratch
        if self.deadline is not None:
            self.deadline.check()
        for variable in range(self.variables):
            bit = self.bit_of[variable]
            for i in range(self.width):
                column[i] = PATTERNS[bit] if bit < 6 else ONES * ((first + i) >> (bit - 6) & 1)
                column[self.width + i] = ~column[i]
            column += 2 * self.width
        return column

    cdef int run_code(self, const int* code, size_t length, size_t saves) except -1:
        cdef size_t first = 0, at, i, width = self.width, size = width * sizeof(uint64_t)
        cdef uint64_t* saved
        cdef uint64_t* next_save
        cdef const uint64_t* column
        cdef uint64_t* top  # just past the stack
        cdef int operator
        while first < self.words:
            saved = next_save = self.begin_block(first)
            top, at = saved + saves * width, 0
            while at < length:
                operator = code[at]
                if operator >= 0:
                    column = self.scratch + 2 * operator * width
                    if at + 1 < length and code[at + 1] == NOT:
                        column += width
                        at += 1
                    if at + 1 < length and IFF <= code[at + 1] <= AND:  # most literals are used at once
                        at += 1
                        join(code[at], top - width, column, width)
                    else:
                        memcpy(top, column, size)
                        top += width
                elif operator >= TRUE:
                    for i in range(width):
                        top[i] = ONES if operator == TRUE else 0
                    top += width
                elif operator == NOT:
                    for i in range(width):
                        (top - width)[i] ^= ONES
                elif operator >= IFF:
                    top -= width
                    join(operator, top - width, top, width)
                elif operator == SAVE:
                    top -= width
                    memcpy(next_save, top, size)
                    next_save += width
                elif operator == RECALL:
                    at += 1
                    memcpy(top, saved + code[at] * width, size)
                    top += width
                else:
                    top -= code[at + 1] * width
                    for i in range(width):
                        top[i] = vote(top + i, width, code[at + 1], code[at + 2], operator == EXACTLY)
                    top += width
                    at += 2
                at += 1
            memcpy(self.table + first, top - width, size)
            first += width
        return 0

    cdef int run_graph(self, Graph graph) except -1:
        cdef size_t first = 0, i, width = self.width
        cdef uint64_t* values
        cdef uint64_t x
        cdef Node node
        cdef int u
        while first < self.words:
            values = self.begin_block(first)
            for i in range(width):
                values[i], values[width + i] = 0, ONES
            for u in range(2, graph.size):
                node = graph.node[u]
                for i in range(width):
                    x = self.scratch[2 * node.level * width + i]
                    values[u * width + i] = x & values[node.high * width + i] | ~x & values[node.low * width + i]
            memcpy(self.table + first, values + graph.root * width, width * sizeof(uint64_t))
            first += width
        return 0

    cdef tuple reduce(self):
        cdef Store store = Store()
        if self.words == 1:
            return store.graph(reduce_bits(store, self.table[0], 64, self.levels - 6))
        return store.graph(reduce_words(store, Memo(), self.table, self.words, 0))


cdef int reduce_words(Store store, Memo seen, const uint64_t* words, size_t count, int level) except -1:
    cdef size_t half = count // 2
    cdef Entry* entry
    cdef int low
    if count > 1:
        low = reduce_words(store, seen, words, half, level + 1)
        if not memcmp(words, words + half, half * sizeof(uint64_t)):
            return low
        return store.add(level, low, reduce_words(store, seen, words + half, half, level + 1))
    if words[0] == 0 or words[0] == ONES:
        return words[0] & 1
    entry = seen.find(words[0])
    if entry != NULL:
        return entry.first
    low = reduce_bits(store, words[0], 64, level)
    seen.add(words[0], low, 0)
    return low


cdef int reduce_bits(Store store, uint64_t bits, int count, int level) except -1:
    """Reduce the lowest ``count`` bits. In a table that repeats, the levels below 0 make no nodes."""
    if bits == 0 or bits == ONES >> (64 - count):
        return bits & 1
    cdef int half = count // 2
    cdef uint64_t low_bits = bits & ONES >> (64 - half), high_bits = bits >> half
    cdef int low = reduce_bits(store, low_bits, half, level + 1)
    if low_bits == high_bits:
        return low
    return store.add(level, low, reduce_bits(store, high_bits, half, level + 1))


cdef Tabulation tabulate(Graph graph, placement, int levels):
    cdef Tabulation table = Tabulation.__new__(Tabulation)
    table.prepare(levels, placement, graph.size, graph.size)
    table.run_graph(graph)
    return table


def is_small(Py_ssize_t variables, Py_ssize_t steps):
    """Tell whether a table is quicker than a manager for so many steps. docs/benchmarks.md has the figures."""
    return variables <= ALWAYS_SMALL or (variables <= MOST_LEVELS and steps <= SMALL_WORK >> variables)


def placement_of(order):
    """Turn the variable at each level into the level of each variable."""
    return sorted(range(len(order)), key=order.__getitem__)


def build_small(bytes code not None, placement):
    """Return the graph of a term's code, given each variable's level, and the levels that it keeps."""
    cdef const int* program = <const int*><const char*>code
    cdef size_t at = 0, length = len(code) // sizeof(int)
    cdef Py_ssize_t height = 0, highest = 0, saves = 0
    cdef int operator
    while at < length:
        operator = program[at]
        if operator >= TRUE or operator == RECALL:
            height += 1
            at += operator == RECALL
        elif IFF <= operator < NOT or operator == SAVE:
            height -= 1
            saves += operator == SAVE
        elif operator != NOT:
            height += 1 - program[at + 1]
            at += 2
        highest = max(highest, height)
        at += 1
    cdef Tabulation table = Tabulation.__new__(Tabulation)
    table.prepare(len(placement), placement, highest + saves, length)
    table.run_code(program, length, saves)
    return table.reduce()


def combine_small(int operator, Graph left not None, left_placement, Graph right not None, right_placement, int levels):
    """Join two graphs, given the new level of each of theirs. Return the graph and the levels that it keeps."""
    cdef Tabulation table = tabulate(left, left_placement, levels), other = tabulate(right, right_placement, levels)
    join(operator, table.table, other.table, table.words)
    return table.reduce()


def reorder_small(Graph graph not None, placement):
    """Return a graph with each of its levels moved to a new one."""
    return tabulate(graph, placement, graph.levels).reduce()[0]
