"""A circuit whose outputs share gates. A term is cut out of it only when its output is asked for."""

from cpython cimport array
from libc.stdlib cimport qsort

import array

from .term import RECALL, SAVE, Term

cdef array.array INTS = array.array("i")


class Netlist:
    """The signals are numbered: first the inputs, then the gates, each after all that it reads.

    A gate is the signals that it reads, and a postfix program of plain operators over their positions.
    ``outputs`` are the signals that will be asked for, so that work on one of them can serve the others.
    """

    def __init__(self, inputs, gates, outputs=()):
        self.inputs, self.gates, self.outputs = inputs, gates, outputs
        self.simulation = None  # what an engine keeps for all of them

    def __reduce__(self):
        return Netlist, (self.inputs, self.gates, self.outputs)


class Cone:
    """One signal of a netlist, as a rule over the inputs that it reads, in the netlist's order."""

    __slots__ = ("netlist", "signal")

    def __init__(self, netlist, signal):
        self.netlist, self.signal = netlist, signal

    @property
    def names(self):
        cdef tuple inputs = self.netlist.inputs
        return tuple([inputs[signal] for signal in signals_of(self) if signal < len(inputs)])

    def term(self):
        """Return a program that computes each gate of the cone once."""
        cdef tuple inputs = self.netlist.inputs, gates = self.netlist.gates, operands, code
        cdef array.array signals = signals_of(self), program = array.clone(INTS, 0, False)
        cdef array.array places = array.clone(INTS, max(<Py_ssize_t>self.signal + 1, len(inputs)), False)
        cdef int* place = places.data.as_ints  # by signal: its position among the names, or among the saved
        cdef int i, signal, item, n = len(inputs), save = SAVE, recall = RECALL
        cdef list names = []
        for i in range(len(signals)):
            signal = signals.data.as_ints[i]
            if signal < n:
                place[signal] = i
                names.append(inputs[signal])
                continue
            operands, code = <tuple>gates[signal - n]
            for item in code:
                if item >= 0 and <int>operands[item] >= n:
                    append(program, recall)
                append(program, place[<int>operands[item]] if item >= 0 else item)
            append(program, save)
            place[signal] = i - len(names)
        if self.signal >= n:
            append(program, recall)
        append(program, place[<int>self.signal])
        return Term(tuple(names), program.tobytes())


cdef array.array signals_of(cone):
    """Return the signals of a cone in rising order."""
    cdef tuple gates = cone.netlist.gates
    cdef int signal = cone.signal, n = len(cone.netlist.inputs)
    cdef bytearray marks = bytearray(signal + 1)
    cdef char* seen = marks
    cdef array.array found = array.array("i", [signal])
    cdef Py_ssize_t i = 0
    while i < found.ob_size:
        if found.data.as_ints[i] >= n:
            for signal in <tuple>(<tuple>gates[found.data.as_ints[i] - n])[0]:
                if not 0 <= signal < found.data.as_ints[i]:
                    raise ValueError("the gates of a netlist are out of order")
                if not seen[signal]:
                    seen[signal] = True
                    append(found, signal)
        i += 1
    qsort(found.data.as_ints, found.ob_size, sizeof(int), compare)
    return found


cdef int compare(const void* first, const void* second) noexcept nogil:
    return (<const int*>first)[0] - (<const int*>second)[0]


cdef inline int append(array.array items, int item) except -1:
    array.resize_smart(items, items.ob_size + 1)
    items.data.as_ints[items.ob_size - 1] = item
    return 0
