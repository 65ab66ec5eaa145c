"""A circuit as an and-inverter graph, with XOR gates too, in which equal gates are one.

Node 0 is false, nodes 1 to n are the inputs, and each gate comes after what it reads. A literal is twice a
node, plus one if it is negated.
"""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdlib cimport free

from ..._diagram.memo cimport Entry, Scratch, pair_key, resized
from ..._syntax import term

cdef int TRUE = term.TRUE, NOT = term.NOT, AND = term.AND, OR = term.OR, XOR = term.XOR, IFF = term.IFF
cdef int SAVE = term.SAVE, RECALL = term.RECALL, EXACTLY = term.EXACTLY


@cython.final
cdef class Aig:
    def __cinit__(self, int inputs):
        self.inputs, self.size, self.nodes = inputs, inputs + 1, Memo()

    def __dealloc__(self):
        free(self.gates)

    cdef int gate(self, int left, int right) except -1:
        cdef Entry* entry = self.nodes.find(pair_key(left, right))
        cdef int count = self.size - self.inputs - 1
        if entry != NULL:
            return entry.first
        if count == self.room:
            if self.size > INT_MAX // 8:
                raise MemoryError
            self.gates = <Pair*>resized(self.gates, (2 * <size_t>count + 64) * sizeof(Pair))
            self.room = 2 * count + 64
        self.gates[count] = Pair(left, right)
        self.nodes.add(pair_key(left, right), 2 * self.size, 0)
        self.size += 1
        return 2 * self.size - 2

    cpdef int conjoin(self, int left, int right) except -1:
        left, right = min(left, right), max(left, right)
        if left == 0 or left == right ^ 1:
            return 0
        return right if left == 1 or left == right else self.gate(left, right)

    cpdef int differ(self, int left, int right) except -1:
        if left < 2 or right < 2 or left >> 1 == right >> 1:
            return left ^ right
        return self.gate(max(left, right) & ~1, min(left, right) & ~1) ^ ((left ^ right) & 1)

    cdef int count(self, list operands, long long threshold, bint exactly) except -1:
        """Add up the operands in binary, by full adders, and compare the sum with a threshold."""
        if not 0 <= threshold <= len(operands):
            return threshold < 0 and not exactly
        cdef int a, b, c, digit, result = 1  # of comparing the digits so far
        cdef Py_ssize_t i
        cdef list carries
        while operands:
            carries, i = [], 0
            while i + 1 < len(operands):
                a, b, c = operands[i], operands[i + 1], operands[i + 2] if i + 2 < len(operands) else 0
                i = min(i + 3, len(operands))
                carries.append(self.differ(self.conjoin(a, b), self.conjoin(self.differ(a, b), c)))
                operands.append(self.differ(self.differ(a, b), c))
            digit, operands = operands[i], carries
            if threshold & 1 or exactly:
                result = self.conjoin(result, digit ^ (1 - (threshold & 1)))
            else:
                result = self.conjoin(result ^ 1, digit ^ 1) ^ 1
            threshold >>= 1
        return result

    cdef int run(self, const int* code, Py_ssize_t length, list operands) except -1:
        cdef list stack = [], saved = []
        cdef Py_ssize_t i = 0, first
        cdef int operator, left, right
        while i < length:
            operator = code[i]
            if operator >= TRUE:
                stack.append(operands[operator] if operator >= 0 else <int>(operator == TRUE))
            elif operator == NOT:
                stack.append(<int>stack.pop() ^ 1)
            elif operator >= IFF:
                right, left = stack.pop(), stack.pop()
                if operator == XOR or operator == IFF:
                    stack.append(self.differ(left ^ (operator == IFF), right))
                elif operator == AND:
                    stack.append(self.conjoin(left, right))
                else:  # a | b is !(!a & !b), and a => b is !(a & !b)
                    stack.append(self.conjoin(left ^ (operator == OR), right ^ 1) ^ 1)
            elif operator == SAVE:
                saved.append(stack.pop())
            elif operator == RECALL:
                i += 1
                stack.append(saved[code[i]])
            else:
                first = len(stack) - code[i + 1]
                stack[first:] = [self.count(stack[first:], code[i + 2], operator == EXACTLY)]
                i += 2
            i += 1
        return stack.pop()

    def add_program(self, bytes code not None):
        """Return the literal of a term's code."""
        cdef list inputs = list(range(2, 2 * self.inputs + 2, 2))
        return self.run(<const int*><const char*>code, len(code) // sizeof(int), inputs)

    def add_netlist(self, tuple gates not None):
        """Return the literal of each signal of a netlist."""
        cdef list literals = list(range(2, 2 * self.inputs + 2, 2))
        cdef tuple operands, code
        cdef Scratch scratch = Scratch()
        cdef int* items = scratch.ints(max([len(gate[1]) for gate in gates], default=0))
        cdef Py_ssize_t i
        for operands, code in gates:
            for i in range(len(code)):
                items[i] = code[i]
            literals.append(self.run(items, len(code), [literals[<int>signal] for signal in operands]))
        return literals

    cdef int check(self, int literal) except -1:
        if not 0 <= literal >> 1 < self.size:
            raise IndexError(literal)
        return 0

    cdef bytearray cone(self, int root):
        """Mark the nodes that a literal reads."""
        self.check(root)
        cdef bytearray marks = bytearray(self.size)
        cdef char* is_read = marks
        cdef int u
        is_read[root >> 1] = True
        for u in range(root >> 1, self.inputs, -1):
            if is_read[u]:
                is_read[self.gates[u - self.inputs - 1].left >> 1] = True
                is_read[self.gates[u - self.inputs - 1].right >> 1] = True
        return marks

    def support(self, int root):
        """List the inputs that a literal reads, counted from 0."""
        cdef bytearray marks = self.cone(root)
        cdef int i
        return [i for i in range(self.inputs) if marks[i + 1]]

    def factors(self, int literal):
        """Return the two literals of which a literal is the AND, or none."""
        self.check(literal)
        if literal & 1 or literal >> 1 <= self.inputs:
            return ()
        cdef Pair pair = self.gates[(literal >> 1) - self.inputs - 1]
        return (pair.left, pair.right) if pair.left < pair.right else ()

    def add_cofactor(self, Aig other not None, int root, dict values not None):
        """Copy a literal of a graph over the same inputs, with some of them fixed, and return the copy."""
        cdef bytearray marks = other.cone(root)
        cdef Scratch scratch = Scratch()
        cdef int* image = scratch.ints(other.size)
        cdef int u, left, right
        cdef Pair pair
        for u in range(other.inputs + 1):
            image[u] = 2 * u
        for u, value in values.items():
            other.check(2 * u + 2)
            image[u + 1] = value
        for u in range(other.inputs + 1, (root >> 1) + 1):
            if marks[u]:
                pair = other.gates[u - other.inputs - 1]
                left, right = image[pair.left >> 1] ^ (pair.left & 1), image[pair.right >> 1] ^ (pair.right & 1)
                image[u] = self.conjoin(left, right) if pair.left < pair.right else self.differ(left, right)
        return image[root >> 1] ^ (root & 1)

    def clauses(self, int root, int start, int end):
        """Return Tseitin's clauses for a range of the nodes that a literal reads. Node u is variable u."""
        cdef bytearray marks = self.cone(root)
        cdef list clauses = []
        cdef int u, a, b
        cdef Pair pair
        for u in range(max(start, self.inputs + 1), min(end, self.size)):
            if marks[u]:
                pair = self.gates[u - self.inputs - 1]
                a, b = signed_literal(pair.left), signed_literal(pair.right)
                if pair.left < pair.right:
                    clauses += [[-u, a], [-u, b], [u, -a, -b]]
                else:
                    clauses += [[-u, a, b], [-u, -a, -b], [u, -a, b], [u, a, -b]]
        return clauses


cdef inline int signed_literal(int literal) noexcept:
    return -(literal >> 1) if literal & 1 else literal >> 1
