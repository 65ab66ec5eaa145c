"""Named signals and the gates that drive them, in any order: what BLIF, .bench and text AIGER share."""

from typing import NamedTuple

from ..._errors import shorten
from ..._syntax.netlist import Cone, Netlist
from ..._syntax.term import Gate
from ..source import Source


class Driver(NamedTuple):
    line: int
    operands: list[str]
    code: tuple[int, ...]  # over the positions of the operands


class Wiring:
    """A circuit as its file gives it. The targets are the outputs and the latches."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.inputs: dict[str, str] = {}  # signal -> name; with the latches' outputs, in the file's order
        self.gates: dict[str, Driver] = {}
        self.outputs: dict[str, tuple[str, int]] = {}  # target -> its signal, and the line
        self.latches: dict[str, tuple[str, int]] = {}
        self.driven: dict[str, int] = {}  # signal -> line

    def drive(self, signal: str, line: int) -> None:
        if signal in self.driven:
            places = f"on line {self.driven[signal]} and on line {line}"
            raise self.source.error(f"the signal {shorten(signal)} is driven twice, {places}", line)
        self.driven[signal] = line

    def add_input(self, name: str, line: int) -> None:
        self.drive(name, line)
        self.inputs[name] = name

    def add_latch(self, name: str, next_state: str, line: int) -> None:
        self.add_input(name, line)
        self.latches[name] = next_state, line

    def add_gate(self, signal: str, operands: list[str], code: tuple[int, ...], line: int) -> None:
        self.drive(signal, line)
        self.gates[signal] = Driver(line, operands, code)

    def define_targets(self) -> None:
        """Give the source a rule for each target. A latch that is also an output has its next state."""
        gates, signals, undriven = self._connect()
        targets = self.outputs | self.latches
        outputs = tuple(signals[signal] for signal, _ in targets.values() if signal in signals)
        netlist = Netlist(tuple(self.inputs.values()), gates, outputs)
        self.source.species += netlist.inputs
        for target, (signal, line) in targets.items():
            self.source.define(target, line)
            if signal in signals:
                self.source.rules[target] = Cone(netlist, signals[signal])
            else:
                lacking, where = undriven.get(signal, (signal, line))
                self.source.fail(f"nothing drives the signal {shorten(lacking)}", where, target)

    def _connect(self) -> tuple[tuple[Gate, ...], dict[str, int], dict[str, tuple[str, int]]]:
        """Number the signals. For a gate without a value, name the undriven signal behind it, and a line."""
        from graphlib import CycleError, TopologicalSorter

        graph = {signal: driver.operands for signal, driver in self.gates.items()}
        try:
            order = list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            cycle = error.args[1]
            cause = f"the signals {shorten(' -> '.join(cycle), 200)} form a cycle without a latch"
            raise self.source.error(cause, self.gates[cycle[0]].line) from None
        signals = {signal: i for i, signal in enumerate(self.inputs)}
        undriven: dict[str, tuple[str, int]] = {}
        gates = []
        for signal in filter(graph.__contains__, order):
            line, operands, code = self.gates[signal]
            if lacking := [operand for operand in operands if operand not in signals]:
                undriven[signal] = undriven.get(lacking[0], (lacking[0], line))
                continue
            gates.append((tuple([signals[operand] for operand in operands]), code))
            signals[signal] = len(signals)
        return tuple(gates), signals, undriven
