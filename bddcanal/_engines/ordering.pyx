"""Guess variable orders that keep a circuit's diagram small. No one guess suits every circuit."""

from libc.string cimport memset

from .._diagram.memo cimport Scratch

cdef double MOST_WEIGHING = 3e7  # variables times wires


def proposed_orders(circuit):
    """Yield orders, the most promising first."""
    wires = sum([len(gate[2]) for gate in circuit.gates[circuit.variables :]])
    can_weigh = circuit.variables * wires <= MOST_WEIGHING
    if can_weigh and circuit.is_netlist:
        yield weighted_order(circuit)
    yield interleaved_order(circuit, False)
    yield interleaved_order(circuit, True)
    yield list(range(circuit.variables))
    yield breadth_first_order(circuit)
    yield depth_first_order(circuit)
    if can_weigh and not circuit.is_netlist:
        yield weighted_order(circuit)


def interleaved_order(circuit, bint heavy_first):
    """Order the variables by a depth-first walk that keeps together those that share a gate.

    A gate's own variables come before those of its sub-gates, which puts the layers of a nested rule
    on top. New variables go next to the ones that their gate reads already (Fujii, Ootomo and Hori's
    interleaving), which pairs each x with its y in (x1 | x2 | ...) & (x1 & y1 | x2 & y2 | ...).
    """
    cdef list gates = circuit.gates
    cdef int n = circuit.variables, gate, wire, cursor = n, variable
    cdef Scratch scratch = Scratch()
    cdef int* after = scratch.ints(n + 1, n)  # a ring, entered at n
    cdef int* seen = scratch.ints(len(gates))
    cdef list weights = [1.0] * n, stack = [circuit.output >> 1], below, order = []
    cdef double weight
    for gate in range(n, len(gates)):
        weight = 0
        for wire in <tuple>gates[gate][2]:
            weight += <double>weights[wire >> 1]
        weights.append(weight)
    while stack:
        gate = stack.pop()
        if gate < n or seen[gate]:
            continue
        seen[gate] = True
        wires = <tuple>gates[gate][2]
        below = []
        for wire in wires:
            if wire >> 1 >= n:
                below.append(wire >> 1)
            elif seen[wire >> 1]:
                cursor = wire >> 1
        for wire in wires:
            variable = wire >> 1
            if variable < n and not seen[variable]:
                seen[variable] = True
                after[variable], after[cursor] = after[cursor], variable
                cursor = variable
        if below:
            below.sort(key=weights.__getitem__, reverse=heavy_first)
            stack += reversed(below)
    variable = after[n]
    while variable != n:
        order.append(variable)
        variable = after[variable]
    return order + [variable for variable in range(n) if not seen[variable]]


def depth_first_order(circuit):
    """Order the variables as a depth-first walk meets them, taking the shallowest operand first."""
    cdef list gates = circuit.gates, depths = [0] * circuit.variables, stack = [circuit.output >> 1]
    cdef int n = circuit.variables, gate, wire
    cdef dict seen = {}
    for gate in range(n, len(gates)):
        depths.append(1 + max([depths[wire >> 1] for wire in <tuple>gates[gate][2]], default=0))
    while stack:
        gate = stack.pop()
        if gate not in seen:
            seen[gate] = None
            if gate >= n:
                stack += reversed(sorted([wire >> 1 for wire in <tuple>gates[gate][2]], key=depths.__getitem__))
    return [gate for gate in seen if gate < n] + [gate for gate in range(n) if gate not in seen]


def breadth_first_order(circuit):
    """Sweep through the operands of the output from one end, as Cuthill and McKee do. That suits a grid."""
    cdef list gates = circuit.gates, neighbours = [[] for _ in gates], order = []
    cdef int n = circuit.variables, gate, wire, variable
    cdef set placed = set()
    for gate in range(n, len(gates)):
        if gate != circuit.output >> 1:
            for wire in <tuple>gates[gate][2]:
                neighbours[gate].append(wire >> 1)
                neighbours[wire >> 1].append(gate)
    for variable in range(n):
        if variable not in placed:
            far_end = spread(neighbours, variable).pop()
            found = [gate for gate in spread(neighbours, far_end) if gate < n]
            placed.update(found)
            order += found
    return order


cdef list spread(list neighbours, int start):
    """List all that is connected with a gate, the nearest first."""
    cdef list reached = [start]
    cdef set seen = {start}
    for gate in reached:
        for other in <list>neighbours[gate]:
            if other not in seen:
                seen.add(other)
                reached.append(other)
    return reached


def weighted_order(circuit):
    """Order the variables by Minato's dynamic weight assignment, which puts control before data.

    The output has weight 1, and each gate divides its weight among its operands. The heaviest variable comes
    next, and is cut off with every gate that reads nothing else.
    """
    cdef list gates = circuit.gates, order = []
    cdef int n = circuit.variables, count = len(gates), gate, wire, i, best
    cdef Scratch scratch = Scratch()
    cdef int* operands = scratch.ints(sum([len(each[2]) for each in gates[n:]]))
    cdef int* start = scratch.ints(count + 1)  # a gate's operands lie from start[gate] to start[gate + 1]
    cdef int* live = scratch.ints(count, 1)  # for a gate: how many operands are not cut off
    cdef double* weight = <double*>scratch.zeros(count * sizeof(double))
    for gate in range(n, count):
        start[gate + 1] = start[gate]
        for wire in <tuple>gates[gate][2]:
            operands[start[gate + 1]] = wire >> 1
            start[gate + 1] += 1
    while len(order) < n:
        for gate in range(n, count):
            live[gate] = 0
            for i in range(start[gate], start[gate + 1]):
                live[gate] += live[operands[i]] > 0
        memset(weight, 0, count * sizeof(double))
        weight[<int>circuit.output >> 1] = 1
        for gate in range(count - 1, n - 1, -1):
            if live[gate]:
                for i in range(start[gate], start[gate + 1]):
                    weight[operands[i]] += weight[gate] / live[gate]
        best = -1
        for i in range(n):
            if live[i] and (best < 0 or weight[i] > weight[best]):
                best = i
        order.append(best)
        live[best] = 0
    return order
