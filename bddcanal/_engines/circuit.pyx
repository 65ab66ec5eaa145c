"""A term as a circuit of wide gates, in which everything written twice is one gate.

A wire is twice the number of a gate, plus one if it is negated. Gates 0 to n - 1 are the variables.
Every other gate is a tuple (kind, threshold, wires), and comes after the gates that it reads.
"""

from .._diagram.memo cimport Scratch
from .._syntax import term

cdef int FALSE = term.FALSE, TRUE = term.TRUE, NOT = term.NOT, AND = term.AND, OR = term.OR
cdef int XOR = term.XOR, IMPLIES = term.IMPLIES, IFF = term.IFF, SAVE = term.SAVE, RECALL = term.RECALL


cdef class Circuit:
    cdef readonly int variables, output
    cdef readonly list gates
    cdef readonly bint is_netlist  # whether the term shares gates, as no written rule does
    cdef dict numbers
    # The operand stack. An item is a finished wire, or the list of wires of a gate that may yet widen.
    cdef list items
    cdef int* kinds
    cdef int* negated
    cdef Scratch scratch

    def __init__(self, bytes code not None, int variables):
        cdef const int* program = <const int*><const char*>code
        cdef Py_ssize_t i = 0, top, length = len(code) // sizeof(int)
        cdef int operator
        cdef list saved = []
        self.variables = variables
        self.gates, self.numbers, self.items = [None] * variables, {}, []
        self.scratch = Scratch()
        self.kinds, self.negated = self.scratch.ints(length), self.scratch.ints(length)
        while i < length:
            operator = program[i]
            top = len(self.items) - 1
            if operator >= 0:
                self.push(2 * operator, 0, False)
            elif operator >= TRUE:
                self.push([], AND, operator == FALSE)
            elif operator == NOT:
                self.negated[top] ^= 1
            elif operator >= IFF:
                # a | b is !(!a & !b), a => b is !(a & !b), and a <=> b is !(a ^ b).
                self.negated[top - 1] ^= operator == OR
                self.negated[top] ^= operator == OR or operator == IMPLIES
                self.join(XOR if operator == XOR or operator == IFF else AND)
                self.negated[top - 1] = operator == OR or operator == IMPLIES or operator == IFF
            elif operator == SAVE:
                saved.append(self.pop_wire())
            elif operator == RECALL:
                i += 1
                self.push(saved[program[i]], 0, False)
            else:
                wires = tuple(sorted([self.pop_wire() for _ in range(program[i + 1])]))
                self.push(self.wire_of((operator, program[i + 2], wires)), 0, False)
                i += 2
            i += 1
        self.output = self.pop_wire()
        self.numbers, self.is_netlist = None, len(saved) > 0

    cdef inline int push(self, item, int kind, bint negated) except -1:
        self.kinds[len(self.items)], self.negated[len(self.items)] = kind, negated
        self.items.append(item)
        return 0

    cdef int wire_of(self, tuple gate) except -1:
        cdef int number = self.numbers.setdefault(gate, len(self.gates))
        if number == len(self.gates):
            self.gates.append(gate)
        return 2 * number

    cdef int pop_wire(self) except -1:
        item = self.items.pop()
        cdef int kind = self.kinds[len(self.items)], negated = self.negated[len(self.items)]
        if kind:
            (<list>item).sort()
            return self.wire_of((kind, 0, tuple(<list>item))) ^ negated
        return <int>item ^ negated

    cdef object pop_operand(self, int kind):
        """Pop an operand of a gate: its wires if it is an open gate of the same kind, else its own wire."""
        cdef Py_ssize_t top = len(self.items) - 1
        return self.items.pop() if self.kinds[top] == kind and not self.negated[top] else self.pop_wire()

    cdef int join(self, int kind) except -1:
        small, large = self.pop_operand(kind), self.pop_operand(kind)
        if type(small) is list and (type(large) is not list or len(<list>small) > len(<list>large)):
            small, large = large, small
        if type(large) is not list:
            large = [large, small]
        elif type(small) is list:
            (<list>large).extend(small)
        else:
            (<list>large).append(small)
        return self.push(large, kind, False)
