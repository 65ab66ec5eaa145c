"""A circuit as its file gives it, in flat arrays, and one of its outputs as a rule."""

from cpython cimport array
from libc.stdint cimport uint64_t

import array
from bisect import bisect_left

from .ints cimport append
from .term import RECALL, SAVE, Term

cdef array.array INTS = array.array("i")


cdef class Netlist:
    """The signals are numbered: first the inputs, then the gates, each after all that it reads.

    A gate is the signals that it reads, and a postfix program of plain operators over their positions.
    ``outputs`` are the signals that will be asked for, so that work on one of them can serve the others. The
    engines keep that work in ``shared``.
    """

    def __init__(self, inputs, gates, outputs=()):
        cdef int signal
        self.inputs, self.outputs = tuple(inputs), tuple(outputs)
        self.starts, self.operands, self.programs = array.array("i", [0]), array.clone(INTS, 0, False), []
        for operands, program in gates:
            for signal in operands:
                if not 0 <= signal < len(self.inputs) + len(self.programs):
                    raise ValueError("the gates of a netlist are out of order")
                append(self.operands, signal)
            append(self.starts, len(self.operands))
            self.programs.append(program)
        self.listed_gates = gates if type(gates) is tuple else None

    @property
    def gates(self):
        """The gates as tuples, which is how pickles hold them. It is one object, so they hold it once."""
        cdef const int* starts = self.starts.data.as_ints
        cdef int gate
        if self.listed_gates is None:
            self.listed_gates = tuple(
                [
                    (tuple(self.operands[starts[gate] : starts[gate + 1]]), self.programs[gate])
                    for gate in range(len(self.programs))
                ]
            )
        return self.listed_gates

    def __reduce__(self):
        return Netlist, (self.inputs, self.gates, self.outputs)


class Cone:
    """One signal of a netlist, as a rule over the inputs that it reads, in the netlist's order."""

    __slots__ = ("netlist", "signal")

    def __init__(self, netlist, signal):
        self.netlist, self.signal = netlist, signal

    def extent(self):
        """Return the inputs that the cone reads, in rising order, and the number of its gates."""
        cdef array.array signals = find_signals(self.netlist, self.signal)
        cdef int count = bisect_left(signals, len(self.netlist.inputs))
        return signals[:count].tolist(), len(signals) - count

    @property
    def names(self):
        cdef tuple inputs = self.netlist.inputs
        return tuple([inputs[signal] for signal in self.extent()[0]])

    def term(self):
        """Return a program that computes each gate of the cone once."""
        cdef Netlist netlist = self.netlist
        cdef array.array signals = find_signals(netlist, self.signal), program = array.clone(INTS, 0, False)
        cdef int i, signal, item, n = len(netlist.inputs), save = SAVE, recall = RECALL
        cdef array.array places = array.clone(INTS, max(<Py_ssize_t>self.signal + 1, n), False)
        cdef int* place = places.data.as_ints  # by signal: its position among the names, or among the saved
        cdef const int* operands
        cdef list names = []
        for i in range(len(signals)):
            signal = signals.data.as_ints[i]
            if signal < n:
                place[signal] = i
                names.append(netlist.inputs[signal])
                continue
            operands = netlist.operands.data.as_ints + netlist.starts.data.as_ints[signal - n]
            for item in <tuple>netlist.programs[signal - n]:
                if item >= 0 and operands[item] >= n:
                    append(program, recall)
                append(program, place[operands[item]] if item >= 0 else item)
            append(program, save)
            place[signal] = i - len(names)
        if self.signal >= n:
            append(program, recall)
        append(program, place[<int>self.signal])
        return Term(tuple(names), program.tobytes())


cdef array.array find_signals(Netlist netlist, int root):
    """Return a signal and all that it reads, in rising order."""
    cdef int i, signal, n = len(netlist.inputs)
    if not 0 <= root < n + len(netlist.programs):
        raise ValueError(f"the netlist has no signal {root}")
    cdef const int* starts = netlist.starts.data.as_ints
    cdef bytearray marks = bytearray(root + 1)
    cdef char* is_read = marks
    cdef array.array found = array.clone(INTS, 0, False)
    is_read[root] = True
    # Sweep down from the root. In a large netlist a small cone is sparse, so we skip eight unread signals at
    # once.
    signal = root
    while signal >= 0:
        if signal % 8 == 7 and not (<const uint64_t*>is_read)[signal // 8]:
            signal -= 8
            continue
        if is_read[signal]:
            append(found, signal)
        if is_read[signal] and signal >= n:
            for i in range(starts[signal - n], starts[signal - n + 1]):
                is_read[netlist.operands.data.as_ints[i]] = True
        signal -= 1
    found.reverse()
    return found
