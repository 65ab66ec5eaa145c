"""Run a batch of rows through a graph of ANDs and XORs at once. A column is an int with a bit for each row."""

cimport cython
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from ..._diagram.memo cimport resized
from ..gates cimport AND_GATE, Gate, GateGraph

cdef enum:
    WORDS = 8  # one line of the processor's cache
    # The rates at which simulation pays. An operand takes about 8 ns to evaluate, and 2 ns to find unchanged.
    EVALUATED_PER_WORK = 32
    PASSED_PER_WORK = 128
    WORK_PER_INPUT = 2

ROWS = 64 * WORDS


cdef struct Column:
    uint64_t[WORDS] words


cdef inline void evaluate(
    Gate gate, const int* operands, const Column* values, const Column* flipped, const char* changed, Column* result
) noexcept:
    """Work out a gate's column. Where ``changed`` is given and marks an operand, that is read from ``flipped``."""
    cdef Column column
    cdef const Column* operand
    cdef uint64_t mask
    cdef int i, k, u
    for i in range(WORDS):
        column.words[i] = -<uint64_t>(gate.kind == AND_GATE)
    for k in range(gate.start, gate.end):
        u, mask = operands[k] >> 1, -<uint64_t>(operands[k] & 1)
        operand = flipped + u if changed != NULL and changed[u] else values + u
        if gate.kind == AND_GATE:
            for i in range(WORDS):
                column.words[i] &= operand.words[i] ^ mask
        else:
            for i in range(WORDS):
                column.words[i] ^= operand.words[i]
    result[0] = column


@cython.final
cdef class Simulation:
    """The value of every node in one batch, given a column for each input. ``work`` is what the last call cost."""

    cdef GateGraph graph
    cdef int size
    cdef Column* values
    cdef Column* flipped
    cdef readonly long long work

    def __cinit__(self, GateGraph graph not None, list columns not None):
        cdef int u
        cdef bytes data
        if len(columns) != graph.inputs or graph.has_thresholds:
            raise ValueError("there must be a column for each input, and adders in place of thresholds")
        self.graph, self.size = graph, graph.size
        self.values = <Column*>resized(NULL, self.size * sizeof(Column))
        memset(self.values, 0, sizeof(Column))
        for u in range(graph.inputs):
            data = columns[u].to_bytes(sizeof(Column), "little")
            memcpy(&self.values[u + 1], <const char*>data, sizeof(Column))
        for u in range(graph.inputs + 1, self.size):
            evaluate(graph.gates[u], graph.operands, self.values, NULL, NULL, self.values + u)
        self.work = WORK_PER_INPUT * graph.inputs + graph.operand_count // EVALUATED_PER_WORK

    def __dealloc__(self):
        free(self.values)
        free(self.flipped)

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
        cdef const int* operands = self.graph.operands
        cdef int u, k, literal
        cdef long long evaluated = 0
        cdef char is_reached
        cdef Gate gate
        if not 0 <= variable < self.graph.inputs:
            raise IndexError(variable)
        if self.flipped == NULL:
            self.flipped = <Column*>resized(NULL, self.size * sizeof(Column))
        cdef Column* values = self.values
        cdef Column* flipped = self.flipped
        changed[variable + 1] = True
        for k in range(WORDS):
            flipped[variable + 1].words[k] = ~values[variable + 1].words[k]
        for u in range(self.graph.inputs + 1, self.size):
            gate = self.graph.gates[u]
            is_reached = changed[operands[gate.start] >> 1] | changed[operands[gate.start + 1] >> 1]
            for k in range(gate.start + 2, gate.end):
                is_reached |= changed[operands[k] >> 1]
            if is_reached:
                evaluate(gate, operands, values, flipped, changed, flipped + u)
                changed[u] = memcmp(flipped + u, values + u, sizeof(Column)) != 0
                evaluated += gate.end - gate.start
        self.work = 4 + self.graph.operand_count // PASSED_PER_WORK + evaluated // EVALUATED_PER_WORK
        return [literal for literal in outputs if 0 <= literal >> 1 < self.size and changed[literal >> 1]]
