"""Tseitin's encoding of a graph of ANDs and XORs. Node u is the solver's variable u."""

from cpython cimport array

from ..gates cimport AND_GATE, Gate, GateGraph


cdef class Encoding:
    """The clauses that define the ``gates`` which a literal reads, handed out a few gates at a time."""

    cdef GateGraph graph
    cdef array.array nodes
    cdef int done, last_variable
    cdef readonly int gates

    def __init__(self, GateGraph graph not None, int root):
        if graph.has_thresholds:
            raise ValueError("thresholds must be turned into adders first")
        self.graph, self.nodes, self.last_variable = graph, graph.cone(root), graph.size - 1
        while self.done < len(self.nodes) and self.nodes.data.as_ints[self.done] <= graph.inputs:
            self.done += 1
        self.gates = len(self.nodes) - self.done

    def next_clauses(self, int gates):
        """Return the clauses of so many more gates, which are none at the end."""
        cdef list clauses = [], operands
        cdef int u, k, a, b, total, end = min(self.done + gates, len(self.nodes))
        cdef Gate gate
        while self.done < end:
            u = self.nodes.data.as_ints[self.done]
            self.done += 1
            gate = self.graph.gates[u]
            operands = [signed_literal(self.graph.operands[k]) for k in range(gate.start, gate.end)]
            if gate.kind == AND_GATE:
                clauses += [[-u, a] for a in operands]
                clauses.append([u] + [-a for a in operands])
                continue
            a = operands[0]
            for k in range(1, len(operands)):  # a wide XOR is a chain, with a new variable for each partial sum
                self.last_variable += k + 1 < len(operands)
                b, total = operands[k], self.last_variable if k + 1 < len(operands) else u
                clauses += [[-total, a, b], [-total, -a, -b], [total, -a, b], [total, a, -b]]
                a = total
        return clauses


cdef inline int signed_literal(int literal) noexcept:
    return -(literal >> 1) if literal & 1 else literal >> 1
