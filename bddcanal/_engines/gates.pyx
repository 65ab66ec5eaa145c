"""The gate graph: a rule or a circuit in flat arrays, in which equal gates are one.

Tabulation, the ordering heuristics, CUDD, simulation and the SAT solver all work from it.

Node 0 is false, nodes 1 to n are the inputs, and each gate comes after the nodes that it reads. A literal is
twice a node, plus one if it is negated, so the literals 0 and 1 are false and true. A gate is an AND, an XOR
or a threshold of the literals of at least two different nodes, which are never constant. An OR is a negated
AND of negated literals. The operands of an AND or an XOR are sorted, and those of an XOR are not negated.

A threshold holds if the weights of its true operands reach a number. The weights are positive integers of any
size, and the heaviest operand comes first. No operand decides it alone, since those that would are taken out
into ANDs and ORs around it.
"""

cimport cython
from cpython cimport array
from libc.limits cimport INT_MAX
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

import array
from itertools import groupby
from math import gcd
from operator import itemgetter

from .._diagram.memo cimport Scratch, resized, scramble
from .._errors import LimitError
from .._limits import MAX_GATES
from .._syntax import term
from .._syntax.ints cimport append, sort
from .._syntax.netlist cimport Netlist

cdef int TRUE = term.TRUE, NOT = term.NOT, AND = term.AND, OR = term.OR, XOR = term.XOR, IFF = term.IFF
cdef int IMPLIES = term.IMPLIES, EXACTLY = term.EXACTLY, SAVE = term.SAVE, RECALL = term.RECALL
cdef int WEIGHS_EXACTLY = term.WEIGHS_EXACTLY
cdef array.array INTS = array.array("i")

cdef enum:
    # A cone is searched from its root while it has under one in so many of the literals. A larger one is
    # quicker to find in one sweep over all nodes, which reads memory in order and needs no sorting.
    SMALL_CONE = 128
    GATES_PER_ADDER = 5


@cython.final
cdef class GateGraph:
    """Gates are only ever added, so a literal keeps its meaning."""

    def __cinit__(self, int inputs):
        if not 0 <= inputs < INT_MAX // 8:
            raise ValueError(f"a gate graph cannot have {inputs} inputs")
        self.inputs, self.capacity = inputs, 16
        self.weighings, self.weighing_numbers = [], {}
        while self.capacity <= <size_t>inputs:
            self.capacity *= 2
        self.grow()
        self.size = inputs + 1
        memset(self.gates, 0, self.size * sizeof(Gate))

    def __dealloc__(self):
        free(self.gates)
        free(self.operands)
        free(self.slots)
        free(self.stack)
        free(self.pending)

    @property
    def has_thresholds(self):
        return bool(self.weighings)

    cdef int grow(self) except -1:
        """Double the capacity for nodes. The hash table has twice as many slots, so it is never crowded."""
        cdef size_t capacity = 2 * self.capacity
        cdef Gate gate
        cdef int u
        if capacity > INT_MAX // 4:
            raise MemoryError
        self.gates = <Gate*>resized(self.gates, capacity * sizeof(Gate))
        self.slots = <int*>resized(self.slots, 2 * capacity * sizeof(int))
        memset(self.slots, 0, 2 * capacity * sizeof(int))
        self.capacity = capacity
        for u in range(self.inputs + 1, self.size):
            gate = self.gates[u]
            self.find_slot(gate.kind, gate.weighing, self.operands + gate.start, gate.end - gate.start)[0] = u
        return 0

    cdef int reserve_stack(self, size_t length) except -1:
        if length > self.stack_capacity:
            self.stack = <int*>resized(self.stack, length * sizeof(int))
            self.pending = <Pending*>resized(self.pending, length * sizeof(Pending))
            self.stack_capacity = length
        return 0

    cdef int* find_slot(self, Kind kind, int weighing, const int* literals, int count) noexcept:
        """Return the slot that holds a gate, or else the empty one in which it belongs."""
        cdef uint64_t key = kind + 8 * <uint64_t>weighing
        cdef size_t i, mask = 2 * self.capacity - 1
        cdef Gate* gate
        for i in range(<size_t>count):
            key = (key + literals[i]) * 0x9E3779B97F4A7C15ULL
        i = scramble(key) & mask
        while self.slots[i]:
            gate = &self.gates[self.slots[i]]
            if gate.kind == kind and gate.weighing == weighing and gate.end - gate.start == count:
                if not memcmp(self.operands + gate.start, literals, count * sizeof(int)):
                    break
            i = (i + 1) & mask
        return &self.slots[i]

    cdef int unique(self, Kind kind, int weighing, const int* literals, int count) except -1:
        """Return the literal of a gate whose operands are in normal form, and store the gate if it is new."""
        if <size_t>self.size == self.capacity:
            self.grow()
        cdef int* slot = self.find_slot(kind, weighing, literals, count)
        cdef size_t end = <size_t>self.operand_count + count
        if not slot[0]:
            if end > self.operand_capacity:
                if end > INT_MAX // 2:
                    raise MemoryError
                self.operands = <int*>resized(self.operands, (2 * end + 64) * sizeof(int))
                self.operand_capacity = 2 * end + 64
            memcpy(self.operands + self.operand_count, literals, count * sizeof(int))
            self.gates[self.size] = Gate(kind, weighing, self.operand_count, end)
            slot[0], self.operand_count = self.size, end
            self.size += 1
        return 2 * slot[0]

    cdef int add(self, Kind kind, int* literals, int count) except -1:
        """Return the literal of an AND or an XOR, after working out what is trivial. This overwrites the list."""
        cdef int i, literal, kept = 0, parity = 0
        sort(literals, count)  # which makes the two literals of one node neighbours
        for i in range(count):
            literal = literals[i]
            if kind == AND_GATE:
                if literal == 0 or (kept and literals[kept - 1] == literal ^ 1):
                    return 0
                if literal == 1 or (kept and literals[kept - 1] == literal):
                    continue
            else:
                parity, literal = parity ^ (literal & 1), literal & ~1
                if literal == 0:
                    continue
                if kept and literals[kept - 1] == literal:
                    kept -= 1
                    continue
            literals[kept] = literal
            kept += 1
        if kept == 0:
            return 1 if kind == AND_GATE else parity
        return (literals[0] if kept == 1 else self.unique(kind, 0, literals, kept)) ^ parity

    cdef int add_threshold(self, list literals, weights, threshold) except -1:
        """Return the literal of "the weights of the true literals reach the threshold", whatever their signs.

        The heaviest operand decides if it reaches the threshold alone, or if all the others together do not.
        Where it does neither, no lighter one does. So the layers of a threshold come from sorting.
        """
        cdef list terms, layers = []
        cdef array.array factors
        cdef int literal, is_or, result
        terms, threshold = positive_terms(literals, weights, threshold)
        total = sum([weight for weight, _ in terms])
        while 0 < threshold <= total:
            weight, literal = terms[len(terms) - 1]
            if weight < threshold <= total - weight:
                break
            terms.pop()
            layers.append((weight >= threshold, literal))
            total -= weight
            if weight < threshold:
                threshold -= weight
        result = 1 if threshold <= 0 else 0 if threshold > total else self.add_core(terms[::-1], threshold)
        for is_or, layer in groupby(reversed(layers), itemgetter(0)):
            factors = array.array("i", [result ^ is_or] + [literal ^ is_or for _, literal in layer])
            result = self.add(AND_GATE, factors.data.as_ints, len(factors)) ^ is_or
        return result

    cdef int add_core(self, list terms, threshold) except -1:
        """Return the literal of a threshold gate, given a weight and a literal for each of its operands."""
        cdef array.array literals = array.array("i", [literal for _, literal in terms])
        unit = gcd(*[weight for weight, _ in terms])
        weighing = tuple([weight // unit for weight, _ in terms]), -(-threshold // unit)
        cdef int number = self.weighing_numbers.setdefault(weighing, len(self.weighings))
        if number == len(self.weighings):
            self.weighings.append(weighing)
        return self.unique(THRESHOLD_GATE, number, literals.data.as_ints, len(literals))

    cpdef int conjoin(self, int left, int right) except -1:
        """Return the literal of ``left & right``."""
        cdef int[2] literals = [self.check(left), self.check(right)]
        return self.add(AND_GATE, literals, 2)

    cpdef int differ(self, int left, int right) except -1:
        """Return the literal of ``left ^ right``."""
        cdef int[2] literals = [self.check(left), self.check(right)]
        return self.add(XOR_GATE, literals, 2)

    cdef int add_adders(self, list literals, weights, threshold) except -1:
        """Make a threshold of ANDs and XORs: add up the weights in binary, and compare digit by digit."""
        cdef int a, b, c, digit, result = 1  # whether the digits so far reach the threshold's
        cdef Py_ssize_t i
        cdef list operands, carries = []
        if self.size + GATES_PER_ADDER * sum([weight.bit_count() for weight in weights]) > MAX_GATES:
            raise LimitError(f"adding up the weights takes more than the limit of {MAX_GATES:,} gates")
        cdef list columns = [[] for _ in range(sum(weights).bit_length() + 1)]
        for literal, weight in zip(literals, weights):
            for i, bit in enumerate(reversed(f"{weight:b}")):
                if bit == "1":
                    (<list>columns[i]).append(literal)
        for operands in columns:
            operands += carries
            # Full adders turn three operands of one weight into a sum of that weight and a carry of twice it.
            carries, i = [], 0
            while i + 1 < len(operands):
                a, b, c = operands[i], operands[i + 1], operands[i + 2] if i + 2 < len(operands) else 0
                i = min(i + 3, len(operands))
                carries.append(self.differ(self.conjoin(a, b), self.conjoin(self.differ(a, b), c)))
                operands.append(self.differ(self.differ(a, b), c))
            digit = operands[i] if operands else 0
            if threshold & 1:
                result = self.conjoin(result, digit)
            else:
                result = self.conjoin(result ^ 1, digit ^ 1) ^ 1
            threshold >>= 1
        return result

    cdef int finish(self, Pending* value) except -1:
        """Turn a value of the stack into one literal, and return that."""
        cdef int* first = self.stack + value.start
        if value.kind != INPUT:
            first[0] = self.add(value.kind, first, value.end - value.start)
        first[0] ^= value.negated
        value[0] = Pending(INPUT, False, value.start, value.start + 1)
        return first[0]

    cdef int join(self, Kind kind, Pending* left, Pending* right) except -1:
        """Make ``left`` the gate of both values. An operand of the same kind gives its own operands."""
        if left.kind != kind or left.negated:
            self.finish(left)
        if right.kind != kind or right.negated:
            self.finish(right)
        # Finishing may have left a gap between the two. The order of operands is free, so the last ones fill
        # it.
        cdef int count = right.end - right.start, moved = min(right.start - left.end, count)
        memcpy(self.stack + left.end, self.stack + right.end - moved, moved * sizeof(int))
        left.kind = kind
        left.end += count
        return 0

    cdef int run_threshold(self, const int* code, Pending* operands) except -1:
        """Return the literal of the operator at ``code``, which counts or weighs some values of the stack."""
        cdef int i, reached
        cdef list literals = [self.finish(operands + i) for i in range(code[1])]
        if code[0] >= EXACTLY:
            weights, threshold = [1] * code[1], code[2]
        else:
            weights, threshold = term.read_weights(iter([code[i] for i in range(1, 3 + code[2])]))
        reached = self.add_threshold(literals, weights, threshold)
        if code[0] == EXACTLY or code[0] == WEIGHS_EXACTLY:
            return self.conjoin(reached, self.add_threshold(literals, weights, threshold + 1) ^ 1)
        return reached

    cdef int run(self, const int* code, Py_ssize_t length, const int* variables) except -1:
        """Return the literal of a postfix program, given that of each variable, or NULL for the inputs."""
        cdef Py_ssize_t at = 0
        cdef int operator, literal, start, height = 0
        cdef Pending* top
        cdef array.array saved = None
        self.reserve_stack(length)
        while at < length:
            operator = code[at]
            at += 1
            top = self.pending + max(height - 1, 0)
            if operator == NOT:
                top.negated ^= 1
                continue
            if IFF <= operator <= AND:
                # a | b is !(!a & !b), a => b is !(a & !b), and a <=> b is !(a ^ b).
                (top - 1).negated ^= operator == OR
                top.negated ^= operator == OR or operator == IMPLIES
                self.join(XOR_GATE if operator == XOR or operator == IFF else AND_GATE, top - 1, top)
                (top - 1).negated = operator == OR or operator == IMPLIES or operator == IFF
                height -= 1
                continue
            if operator == SAVE:
                saved = array.clone(INTS, 0, False) if saved is None else saved
                append(saved, self.finish(top))
                height -= 1
                continue
            if operator >= 0:
                literal = 2 * operator + 2 if variables == NULL else variables[operator]
            elif operator >= TRUE:
                literal = operator == TRUE
            elif operator == RECALL:
                literal = saved[code[at]]
                at += 1
            else:  # a threshold, which is followed by its number of operands
                height -= code[at]
                literal = self.run_threshold(code + at - 1, self.pending + height)
                at += 2 if operator >= EXACTLY else 2 + code[at + 1]
            start = self.pending[height - 1].end if height else 0
            self.stack[start] = literal
            self.pending[height] = Pending(INPUT, False, start, start + 1)
            height += 1
        return self.finish(self.pending)

    def add_program(self, bytes code not None):
        """Return the literal of a term's code, whose variables are the inputs."""
        return self.run(<const int*><const char*>code, len(code) // sizeof(int), NULL)

    def add_netlist(self, Netlist netlist not None):
        """Return the literal of each signal of a netlist, whose inputs are those of this graph."""
        cdef array.array result = array.clone(INTS, self.inputs + len(netlist.programs), False)
        cdef array.array code = array.clone(INTS, 0, False), variables = array.clone(INTS, 0, False)
        cdef int* literals = result.data.as_ints
        cdef const int* starts = netlist.starts.data.as_ints
        cdef int i, gate
        cdef tuple program
        for i in range(self.inputs):
            literals[i] = 2 * i + 2
        for gate in range(len(netlist.programs)):
            program = netlist.programs[gate]
            array.resize_smart(code, len(program))
            for i in range(len(program)):
                code.data.as_ints[i] = program[i]
            array.resize_smart(variables, starts[gate + 1] - starts[gate] + 1)
            for i in range(starts[gate], starts[gate + 1]):
                variables.data.as_ints[i - starts[gate]] = literals[netlist.operands.data.as_ints[i]]
            literals[self.inputs + gate] = self.run(code.data.as_ints, len(program), variables.data.as_ints)
        return result

    def without_thresholds(self, int root):
        """Return a graph of ANDs and XORs alone, and a literal in it that equals ``root``."""
        if not self.has_thresholds:
            return self, root
        plain = GateGraph(self.inputs)
        return plain, plain.add_copy(self, [root], {}, keep_thresholds=False)[0]

    def add_copy(self, GateGraph source not None, roots, dict replaced not None, bint keep_thresholds=True):
        """Copy literals of another graph, one cone after the other, and return the copies.

        ``replaced`` gives the literal that stands for an input, counted from 0. That takes cofactors if it is
        a constant. Any other input keeps its number. Thresholds become adders unless they are kept.
        """
        cdef list copies = []
        cdef array.array nodes, images = array.clone(INTS, source.size, True)
        cdef int* image = images.data.as_ints  # by node: the literal of its copy, plus one
        cdef int root, u, i, k, count, literal
        cdef Gate gate
        for root in roots:
            nodes = source.mark_cone(root, image)
            for k in range(len(nodes)):
                u = nodes.data.as_ints[k]
                if u <= source.inputs:
                    image[u] = self.check(replaced.get(u - 1, 2 * u)) + 1
                    continue
                gate = source.gates[u]
                count = gate.end - gate.start
                self.reserve_stack(count)
                for i in range(count):
                    literal = source.operands[gate.start + i]
                    self.stack[i] = (image[literal >> 1] - 1) ^ (literal & 1)
                if gate.kind != THRESHOLD_GATE:
                    image[u] = self.add(gate.kind, self.stack, count) + 1
                    continue
                operands = [self.stack[i] for i in range(count)]
                weights, threshold = source.weighings[gate.weighing]
                if keep_thresholds:
                    image[u] = self.add_threshold(operands, weights, threshold) + 1
                else:
                    image[u] = self.add_adders(operands, weights, threshold) + 1
            copies.append((image[root >> 1] - 1) ^ (root & 1))
        return copies

    cdef int check(self, int literal) except -1:
        if not 0 <= literal >> 1 < self.size:
            raise IndexError(literal)
        return literal

    cdef array.array mark_cone(self, int root, int* marks):
        """Return, in rising order, the nodes that a literal reads and whose mark is 0, and mark them -1."""
        cdef array.array nodes = array.clone(INTS, 0, False)
        cdef int u = self.check(root) >> 1, i, done = 0
        if not marks[u]:
            append(nodes, u)
            marks[u] = -1
        while done < nodes.ob_size and done <= root // SMALL_CONE:
            u = nodes.data.as_ints[done]
            done += 1
            for i in range(self.gates[u].start, self.gates[u].end):
                u = self.operands[i] >> 1
                if not marks[u]:
                    append(nodes, u)
                    marks[u] = -1
        if done == nodes.ob_size:
            sort(nodes.data.as_ints, done)
            return nodes
        for u in range(root >> 1, self.inputs, -1):
            for i in range(self.gates[u].start, self.gates[u].end if marks[u] < 0 else 0):
                marks[self.operands[i] >> 1] = marks[self.operands[i] >> 1] or -1
        nodes = array.clone(INTS, 0, False)
        for u in range((root >> 1) + 1):
            if marks[u] < 0:
                append(nodes, u)
        return nodes

    cdef array.array cone(self, int root):
        """Return the nodes that a literal reads, itself included, in rising order."""
        cdef array.array marks = array.clone(INTS, (self.check(root) >> 1) + 1, True)
        return self.mark_cone(root, marks.data.as_ints)

    def support(self, int root):
        """List the inputs that a literal reads, counted from 0."""
        cdef array.array nodes = self.cone(root)
        cdef int i, count = min(len(nodes), self.inputs)
        return [nodes.data.as_ints[i] - 1 for i in range(count) if 0 < nodes.data.as_ints[i] <= self.inputs]

    def sharing(self, int root, others):
        """List those of the other literals that have at least half of their nodes in the cone of ``root``."""
        cdef Scratch scratch = Scratch()
        cdef char* is_shared = <char*>scratch.zeros(self.size)
        cdef array.array nodes = self.cone(root)
        cdef int i, shared
        cdef list found = []
        for i in range(len(nodes)):
            is_shared[nodes.data.as_ints[i]] = True
        for other in others:
            nodes, shared = self.cone(other), 0
            for i in range(len(nodes)):
                shared += is_shared[nodes.data.as_ints[i]]
            if 2 * shared >= len(nodes):
                found.append(other)
        return found

    def factors(self, int literal):
        """Return the literals of which a literal is the AND, or none if it is no AND."""
        cdef Gate gate = self.gates[self.check(literal) >> 1]
        if literal & 1 or gate.kind != AND_GATE:
            return []
        return [self.operands[i] for i in range(gate.start, gate.end)]

    def thresholds(self, int root):
        """List the literals of the threshold gates that a literal reads."""
        return [2 * u for u in self.cone(root) if self.gates[<int>u].kind == THRESHOLD_GATE]

    def weighted_inputs(self, int literal):
        """If a literal is a threshold of inputs, return their weights, heaviest first, and the threshold.

        The inputs are counted from 0, and one that counts against the literal has a negative weight.
        """
        cdef Gate gate = self.gates[self.check(literal) >> 1]
        cdef dict signed_weights = {}
        cdef int k, operand
        if gate.kind != THRESHOLD_GATE:
            return None
        weights, threshold = self.weighings[gate.weighing]
        for k, weight in enumerate(weights, gate.start):
            if (operand := self.operands[k]) >> 1 > self.inputs:
                return None
            signed_weights[(operand >> 1) - 1] = -weight if (operand ^ literal) & 1 else weight
            if operand & 1:
                threshold -= weight
        return signed_weights, 1 - threshold if literal & 1 else threshold


cdef tuple positive_terms(list literals, weights, threshold):
    """Return a positive weight and a literal for each node that counts, heaviest last, and the new threshold."""
    cdef dict by_node = {}
    cdef list terms = []
    cdef int literal, node
    for literal, weight in zip(literals, weights):
        if literal & 1:  # !x is 1 - x
            threshold, weight = threshold - weight, -weight
        if node := literal >> 1:
            by_node[node] = by_node.get(node, 0) + weight
    for node in sorted(by_node, reverse=True):
        if (weight := by_node[node]) < 0:
            threshold -= weight
        if weight:
            terms.append((abs(weight), 2 * node + (weight < 0)))
    return sorted(terms, key=itemgetter(0)), threshold
