"""Named signals and the gates that drive them, in any order: what BLIF, .bench and AIGER share."""

from cpython cimport array

import array

from ..._diagram.memo cimport Scratch
from ..._errors import LimitError, describe_place, shorten
from ..._limits import MAX_GATES
from ..._syntax.ints cimport append
from ..._syntax.netlist cimport Netlist
from ..._syntax.netlist import Cone

cdef array.array INTS = array.array("i")


def check_gates(count, source):
    """Refuse a circuit of too many gates. Readers call this before they read the first one."""
    if count > MAX_GATES:
        cause = f"the circuit has {count:,} gates, more than the limit of {MAX_GATES:,}"
        raise LimitError(f"{describe_place(source.file)}: {cause}" if source.file else cause)


cdef class Wiring:
    """A circuit as its file gives it. The targets are the outputs and the latches.

    A signal is a name or a number of the file's own. Each gets a number here when it is first met, and all
    else is held in arrays by those numbers, so that a gate costs few bytes.
    """

    cdef readonly object source
    cdef readonly dict inputs  # signal -> name; with the latches' outputs, in the file's order
    cdef public dict outputs, latches  # target -> its signal, and the line
    cdef dict numbers, known_programs
    cdef array.array driven_on, read_on, gate_of  # by number: a line or 0, a line or 0, and a gate or -1
    cdef array.array driven, starts, operands  # by gate, and as in a Netlist
    cdef list programs

    def __init__(self, source):
        self.source, self.inputs, self.outputs, self.latches = source, {}, {}, {}
        self.numbers, self.known_programs, self.programs = {}, {}, []
        self.driven_on, self.read_on, self.gate_of = array.array("i"), array.array("i"), array.array("i")
        self.driven, self.starts, self.operands = array.array("i"), array.array("i", [0]), array.array("i")

    cdef int number(self, signal) except -1:
        cdef int number = self.numbers.setdefault(signal, len(self.numbers))
        if number == len(self.gate_of):
            append(self.driven_on, 0)
            append(self.read_on, 0)
            append(self.gate_of, -1)
        return number

    def is_empty(self):
        return not self.numbers

    def is_driven(self, signal):
        return signal in self.numbers and self.driven_on[self.numbers[signal]] > 0

    cpdef int drive(self, signal, int line) except -1:
        cdef int number = self.number(signal), earlier = self.driven_on.data.as_ints[number]
        if earlier:
            places = f"on line {earlier} and on line {line}"
            raise self.source.error(f"the signal {shorten(str(signal))} is driven twice, {places}", line)
        self.driven_on.data.as_ints[number] = line
        return number

    def add_input(self, name, line):
        self.drive(name, line)
        self.inputs[name] = name

    def add_latch(self, name, next_state, line):
        self.add_input(name, line)
        self.latches[name] = next_state, line
        number = self.number(next_state)
        self.read_on[number] = line

    def add_gate(self, signal, operands, tuple program not None, int line):
        """``program`` is in postfix, over the positions of the operands."""
        cdef int number = self.drive(signal, line)
        self.gate_of.data.as_ints[number] = len(self.programs)
        append(self.driven, number)
        for operand in operands:
            number = self.number(operand)
            append(self.operands, number)
            self.read_on.data.as_ints[number] = line
        append(self.starts, len(self.operands))
        self.programs.append(self.known_programs.setdefault(program, program))

    def last_reading(self, signal):
        """Return the last line on which a gate or a latch reads a signal, or else 0."""
        return self.read_on[self.numbers[signal]] if signal in self.numbers else 0

    def undriven(self):
        """Return the signals that are read but not driven, each with a line that reads it."""
        return {signal: self.read_on[i] for signal, i in self.numbers.items() if not self.driven_on[i]}

    def unread(self):
        """Return the gates that nothing reads, each with its line."""
        cdef list signals = list(self.numbers)
        return {signals[i]: self.driven_on[i] for i in self.driven if not self.read_on[i]}

    def define_targets(self):
        """Give the source a rule for each target. A latch that is also an output has its next state."""
        cdef dict targets = self.outputs | self.latches
        cdef list numbers = [self.number(signal) for signal, _ in targets.values()]
        cdef array.array places = array.array("i", [-1]) * len(self.gate_of)  # by number: the netlist's signal
        cdef dict lacking = {}  # by number: the undriven signal behind a gate, and the line that reads it
        cdef Netlist netlist = self.connect(places.data.as_ints, lacking)
        netlist.outputs = tuple([places[number] for number in numbers if places[number] >= 0])
        signals = list(self.numbers) if len(netlist.outputs) < len(numbers) else []
        self.source.species += netlist.inputs
        for (target, (_, line)), number in zip(targets.items(), numbers):
            self.source.define(target, line)
            if places[number] >= 0:
                self.source.rules[target] = Cone(netlist, places[number])
            else:
                number, line = lacking.get(number, (number, line))
                self.source.fail(f"nothing drives the signal {shorten(str(signals[number]))}", line, target)

    cdef Netlist connect(self, int* place, dict lacking):
        """Put the gates in an order in which each follows its operands, without those that have no value."""
        cdef Netlist netlist = Netlist(self.inputs.values(), [])
        cdef array.array order = self.sorted_signals()
        cdef const int* starts = self.starts.data.as_ints
        cdef const int* operands = self.operands.data.as_ints
        cdef int i, k, gate, number
        for i, signal in enumerate(self.inputs):
            place[<int>self.numbers[signal]] = i
        for i in range(len(order)):
            number = order.data.as_ints[i]
            if (gate := self.gate_of.data.as_ints[number]) < 0:
                continue
            for k in range(starts[gate], starts[gate + 1]):
                if place[operands[k]] < 0:
                    lacking[number] = lacking.get(operands[k], (operands[k], self.driven_on[number]))
                    break
            else:
                for k in range(starts[gate], starts[gate + 1]):
                    append(netlist.operands, place[operands[k]])
                append(netlist.starts, len(netlist.operands))
                place[number] = len(netlist.inputs) + len(netlist.programs)
                netlist.programs.append(self.programs[gate])
        return netlist

    cdef array.array sorted_signals(self):
        """Sort the gates and their operands by Kahn's method, level by level.

        Formulas are equal if they are written alike, stored ones too. So ties must stay broken as they are
        here: by the order in which the gates name the signals.
        """
        cdef Scratch scratch = Scratch()
        cdef const int* starts = self.starts.data.as_ints
        cdef const int* operands = self.operands.data.as_ints
        cdef const int* driven = self.driven.data.as_ints
        cdef int gate, k, number, done = 0, signals = len(self.gate_of), gates = len(self.programs)
        cdef int* waiting = scratch.ints(signals)  # how many operands are not yet in the order; -1 once it is
        # The readers of each signal, as a linked list of places in `operands`, plus one.
        cdef int* first_reader = scratch.ints(signals)
        cdef int* next_reader = scratch.ints(starts[gates])
        cdef int* reader = scratch.ints(starts[gates])
        cdef array.array order = array.clone(INTS, 0, False)
        for gate in range(gates - 1, -1, -1):
            waiting[driven[gate]] = starts[gate + 1] - starts[gate]
            for k in range(starts[gate], starts[gate + 1]):
                reader[k], next_reader[k], first_reader[operands[k]] = driven[gate], first_reader[operands[k]], k + 1
        for gate in range(gates):
            for k in range(starts[gate] - 1, starts[gate + 1]):
                number = driven[gate] if k < starts[gate] else operands[k]
                if waiting[number] == 0:
                    waiting[number] = -1
                    append(order, number)
        while done < order.ob_size:
            k = first_reader[order.data.as_ints[done]]
            done += 1
            while k:
                waiting[reader[k - 1]] -= 1
                if waiting[reader[k - 1]] == 0:
                    append(order, reader[k - 1])
                k = next_reader[k - 1]
        for gate in range(gates):
            if waiting[driven[gate]] > 0:
                raise self.cycle_error(driven[gate], waiting)
        return order

    cdef object cycle_error(self, int number, const int* waiting):
        """A gate that still waits has an operand that does too, so following those must lead into a cycle."""
        cdef dict path = {}
        cdef int k
        while number not in path:
            path[number] = len(path)
            k = self.starts[self.gate_of[number]]
            while waiting[<int>self.operands[k]] <= 0:
                k += 1
            number = self.operands[k]
        signals = list(self.numbers)
        cycle = [str(signals[each]) for each in [number, *reversed(list(path)[path[number] :])]]
        cause = f"the signals {shorten(' -> '.join(cycle), 200)} form a cycle without a latch"
        return self.source.error(cause, self.driven_on[number])
