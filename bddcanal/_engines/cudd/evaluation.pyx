"""Evaluate a circuit in a workspace, with as few and as cheap operations as can be arranged."""

import operator

from ..._diagram.memo cimport Scratch
from ..._syntax.term import AND, EXACTLY, XOR


cdef enum:
    MATCH = 8  # a diagram is a match for one that is up to this many times as large


cdef class Evaluation:
    cdef object workspace, apply
    cdef list gates
    cdef int n
    cdef Scratch scratch
    cdef list built  # by gate
    cdef list literals  # by rank, which is twice the variable's level, plus one if it is negated
    cdef int* rank  # by wire of a variable
    cdef int* readers  # by gate: how many gates have yet to read it

    def __init__(self, circuit, workspace):
        cdef int level, variable, gate, wire
        self.workspace, self.apply = workspace, workspace.apply
        self.gates, self.n = circuit.gates, circuit.variables
        self.built = workspace.variables + [None] * (len(self.gates) - self.n)
        self.literals = []
        self.scratch = Scratch()
        self.rank = self.scratch.ints(2 * self.n)
        for level, variable in enumerate(workspace.order):
            self.rank[2 * variable], self.rank[2 * variable + 1] = 2 * level, 2 * level + 1
            self.literals += self.built[variable], ~self.built[variable]
        self.readers = self.scratch.ints(len(self.gates))
        self.readers[<int>circuit.output >> 1] = 1  # in a netlist, an unused gate may read the output too
        for gate in range(self.n, len(self.gates)):
            for wire in <tuple>self.gates[gate][2]:
                self.readers[wire >> 1] += 1

    cdef bint is_cube(self, int gate) except -1:
        """Tell whether a gate is an AND of literals. Those are built only by the gates that read them."""
        if gate < self.n or self.gates[gate][0] != AND:
            return False
        cdef tuple wires = self.gates[gate][2]
        return not wires or <int>wires[len(wires) - 1] < 2 * self.n

    cdef list ranks(self, wires):
        cdef int wire
        cdef list ranks = [self.rank[wire] for wire in wires if wire < 2 * self.n]
        ranks.sort()
        return ranks

    cdef object take(self, int wire):
        """Return the diagram on a wire, and let go of it after its last reader."""
        cdef int gate = wire >> 1
        diagram = self.built[gate]
        if diagram is None:
            diagram = self.built[gate] = self.prefix(self.ranks(self.gates[gate][2]), self.workspace.constants[1])
        self.readers[gate] -= 1
        if not self.readers[gate] and gate >= self.n:
            self.built[gate] = None
        return ~diagram if wire & 1 else diagram

    cdef object prefix(self, list ranks, rest):
        """AND literals with a diagram, from the bottom up: each then adds one node."""
        cdef Py_ssize_t i
        for i in range(len(ranks) - 1, -1, -1):
            rest = self.apply(operator.and_, self.literals[<int>ranks[i]], rest)
        return rest

    cdef object balanced(self, combine, list parts):
        """Combine parts in turn, but gather the next ones apart until they are a match for those before.

        Folding from one end would rebuild the whole for every part. Combining pairwise would make large
        diagrams of loose constraints, which the earlier parts would have kept small.
        """
        if len(parts) == 2:
            return self.apply(combine, parts[0], parts[1])
        cdef list groups = [], sizes = []
        cdef Py_ssize_t size
        parts.reverse()
        while parts:
            group = parts.pop()
            size = len(group) if parts else 0
            while groups and (not parts or MATCH * size >= <Py_ssize_t>sizes[len(sizes) - 1]):
                sizes.pop()
                group = self.apply(combine, groups.pop(), group)
                size = len(group) if parts else 0
            groups.append(group)
            sizes.append(size)
        return groups[0]

    cdef object any_cube(self, list cubes):
        """OR cubes, each a sorted list of ranks, factoring out the prefixes that they share."""
        false, true = self.workspace.constants
        cdef list path = [], branches = [[]], cube  # branches[d] holds the finished branches after path[:d]
        cdef Py_ssize_t shared
        cubes.sort()
        cubes.append([])
        for cube in cubes:
            shared = 0
            while shared < min(len(path), len(cube)) and path[shared] == cube[shared]:
                shared += 1
            if path and shared == len(path):
                continue  # a shorter cube covers this one
            rest = true
            while len(path) > shared:
                if branches[len(path)]:
                    rest = self.balanced(operator.or_, branches[len(path)] + [rest])
                branches.pop()
                rest = self.apply(operator.and_, self.literals[<int>path.pop()], rest)
            if rest is not true:
                branches[shared].append(rest)
            path += cube[shared:]
            branches += [[] for _ in range(len(cube) - shared)]
        return self.balanced(operator.or_, branches[0])

    cdef object conjunction(self, tuple wires):
        cdef int wire
        cdef list cubes = [], parts = []
        cdef Py_ssize_t first_clause = 0  # the clauses make one part, where the first of them is written
        for wire in wires:
            if wire & 1 and self.is_cube(wire >> 1) and self.gates[wire >> 1][2]:
                if not cubes:
                    first_clause = len(parts)
                cubes.append(self.ranks(self.gates[wire >> 1][2]))
            elif wire >= 2 * self.n:
                parts.append(self.take(wire))
        if cubes:
            parts.insert(first_clause, ~self.any_cube(cubes))
        return self.prefix(self.ranks(wires), self.balanced(operator.and_, parts))

    cdef list operands(self, tuple wires):
        return sorted([self.take(wire) for wire in wires], key=operator.attrgetter("level"))

    cdef object count(self, list operands, long long threshold, bint exactly):
        """Build "at least" or "exactly" so many operands are true, in operands times threshold steps."""
        cdef long long need, before, total = len(operands)
        false, true = self.workspace.constants
        enough = false if exactly else true
        cdef dict row = {0: true}  # how many more are needed -> whether the operands below supply them
        for before in range(total - 1, -1, -1):
            row = {
                need: self.workspace.ite(
                    operands[before], row.get(need - 1, false if need else enough), row.get(need, false)
                )
                for need in range(max(threshold - before, 0), min(threshold, total - before) + 1)
            }
        return row.get(threshold, enough if threshold < 0 else false)

    cdef object run(self, int output):
        cdef int gate
        for gate in range(self.n, len(self.gates)):
            kind, threshold, wires = self.gates[gate]
            if kind == XOR:
                self.built[gate] = self.balanced(self.workspace.xor, self.operands(wires))
            elif kind != AND:
                self.built[gate] = self.count(self.operands(wires), threshold, kind == EXACTLY)
            elif not self.is_cube(gate):
                self.built[gate] = self.conjunction(wires)
        return self.take(output)


def evaluate(circuit, workspace):
    """Return the node of the workspace that a circuit computes."""
    return Evaluation(circuit, workspace).run(circuit.output)
