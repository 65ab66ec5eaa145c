"""Run a batch of rows through a graph at once, 64 to a word. A column is an int with a bit for each row."""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcmp, memcpy

from ..._diagram.memo cimport Scratch
from .aig cimport Aig, Pair

cdef enum:
    WORDS = 8  # one line of the processor's cache

ROWS = 64 * WORDS


cdef struct Column:
    uint64_t[WORDS] words


cdef inline void evaluate(Pair gate, const Column* left, const Column* right, Column* result) noexcept:
    cdef uint64_t left_mask = -<uint64_t>(gate.left & 1), right_mask = -<uint64_t>(gate.right & 1)
    cdef Column column
    cdef int i
    if gate.left < gate.right:
        for i in range(WORDS):
            column.words[i] = (left.words[i] ^ left_mask) & (right.words[i] ^ right_mask)
    else:
        for i in range(WORDS):
            column.words[i] = left.words[i] ^ right.words[i]
    result[0] = column


@cython.final
cdef class Simulation:
    """The value of every node in one batch, given a column for each input."""

    cdef Aig aig
    cdef int size
    cdef Scratch scratch
    cdef Column* values
    cdef Column* flipped

    def __init__(self, Aig aig not None, list columns not None):
        cdef int u
        cdef Pair gate
        cdef bytes data
        if len(columns) != aig.inputs:
            raise ValueError("there must be a column for each input")
        self.aig, self.size, self.scratch = aig, aig.size, Scratch()
        self.values = <Column*>self.scratch.zeros(self.size * sizeof(Column))
        for u in range(aig.inputs):
            data = columns[u].to_bytes(sizeof(Column), "little")
            memcpy(&self.values[u + 1], <const char*>data, sizeof(Column))
        for u in range(aig.inputs + 1, self.size):
            gate = aig.gates[u - aig.inputs - 1]
            evaluate(gate, &self.values[gate.left >> 1], &self.values[gate.right >> 1], &self.values[u])

    def column(self, int literal):
        """Return the rows in which a literal holds."""
        if not 0 <= literal >> 1 < self.size:
            raise IndexError(literal)
        rows = int.from_bytes((<char*>&self.values[literal >> 1])[: sizeof(Column)], "little")
        return rows ^ ((1 << ROWS) - 1) if literal & 1 else rows

    def changed_by(self, int variable, list outputs not None):
        """Return those of the literals that change in some row when one input is flipped."""
        cdef bytearray marks = bytearray(self.size)
        cdef char* changed = marks
        cdef int u, left, right, literal, first = self.aig.inputs + 1
        cdef Pair gate
        if not 0 <= variable < self.aig.inputs:
            raise IndexError(variable)
        if self.flipped == NULL:
            self.flipped = <Column*>self.scratch.zeros(self.size * sizeof(Column))
        cdef Column* values = self.values
        cdef Column* flipped = self.flipped
        changed[variable + 1] = True
        for u in range(WORDS):
            flipped[variable + 1].words[u] = ~values[variable + 1].words[u]
        for u in range(first, self.size):
            gate = self.aig.gates[u - first]
            left, right = gate.left >> 1, gate.right >> 1
            if changed[left] | changed[right]:
                evaluate(
                    gate,
                    (flipped if changed[left] else values) + left,
                    (flipped if changed[right] else values) + right,
                    flipped + u,
                )
                changed[u] = memcmp(flipped + u, values + u, sizeof(Column)) != 0
        return [literal for literal in outputs if 0 <= literal >> 1 < self.size and changed[literal >> 1]]
