"""A function as one output of a gate graph, and the questions that peeling asks of it."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..._diagram.diagram import Step
from ..gate_rule import GateRule
from ..gates import GateGraph
from ..lone_threshold import unshown_inputs
from ..turn import Turn
from ..written_steps import written_steps
from .rows import ALL_ROWS, neighbours, path
from .simulation import ROWS, Simulation
from .solver import find_row
from .witnesses import BATCHES, Witnesses, still_shared

_MUCH = 1 / 8  # of a netlist's inputs; an output that reads fewer is quicker to simulate alone


class _Plain(NamedTuple):
    """The function in ANDs and XORs alone, which is how simulation and the solver take it."""

    graph: GateGraph
    root: int


class Circuit:
    """Each answer is exact. Simulated rows only save questions to the solver, whose answers are more rows.

    A question raises TurnOver when the ``turn`` is over, and may be asked again in a new one. Thresholds
    become adders only for the questions that their weights do not settle.
    """

    def __init__(
        self, names: Sequence[str], graph: GateGraph, root: int, turn: Turn, batches: int = BATCHES
    ) -> None:
        self.names, self.graph, self.root, self.turn, self._batches = names, graph, root, turn, batches
        self._unshown: list[int] | None = None  # the inputs that may yet be essential or fictitious

    @property
    def constant(self) -> int | None:
        """The function's one value, if it is known to have only one."""
        return self.root if self.root < 2 else None

    def forcing_literals(self) -> list[Step]:
        """Return literals each of which forces its output if those before it do not decide.

        If there are none, the function has no canalizing variable, or else `constant` knows its value.
        """
        if self.constant is not None:
            return []
        if steps := written_steps(self.names, self.graph, self.root):
            return steps
        if self.graph.weighted_inputs(self.root):  # a threshold gate has no operand that decides alone
            return []
        for output in (0, 1):
            # What holds in every row of the other output forces this one by failing.
            if (shared := self._backbone(1 - output)) is None:
                self.root = output
                return []
            if shared:
                return [(self.names[i], 1 - value, output) for i, value in shared.items()]
        return []

    def cofactor(self, values: Mapping[str, int]) -> "Circuit":
        fixed = {i: values[name] for i, name in enumerate(self.names) if name in values}
        graph = GateGraph(self.graph.inputs)
        (root,) = graph.add_copy(self.graph, [self.root], fixed)
        return Circuit(self.names, graph, root, self.turn, self._batches)

    def essential_inputs(self) -> set[str]:
        """Find a row in which each input changes the output, and prove that the others do not matter.

        One question covers all the inputs that simulation has left open: can they change the output together?
        """
        if self._unshown is None and (weighted := self.graph.weighted_inputs(self.root)):
            self._unshown = unshown_inputs(*weighted, self.turn)
        if self._unshown is None:
            self.witnesses.flip(self._plain.root, self._support, self.turn)
            self._unshown = self.witnesses.unshown(self._plain.root, self._support)
        while self._unshown and (rows := self._rows_that_differ(self._unshown)):
            self._unshown = self._strike_out(self._unshown, *rows)
        return {self.names[i] for i in set(self._support).difference(self._unshown)}

    def _rows_that_differ(self, free: list[int]) -> tuple[list[int], list[int]] | None:
        """Ask for two rows with different outputs that agree on all but the free inputs."""
        n = self.graph.inputs
        miter = GateGraph(n + len(free))
        twins = {i: 2 * (n + place) + 2 for place, i in enumerate(free)}  # their literals in the second copy
        first, second = (self._copy_into(miter, self._plain.root, each) for each in ({}, twins))
        if (row := find_row(miter, miter.differ(first, second), self.turn)) is None:
            return None
        twin_values = dict(zip(free, row[n:], strict=True))
        return row[:n], [twin_values.get(i, row[i]) for i in range(n)]

    def _strike_out(self, unshown: list[int], start: list[int], end: list[int]) -> list[int]:
        """Walk from one such row to the other, an input at a time. Some step must change the output.

        Its input matters, and in the rows on both sides of that step others are likely to. Return the rest.
        """
        steps = [i for i in unshown if start[i] != end[i]]
        while True:  # a batch holds only so many steps
            columns = path(start, steps)
            outputs = self._simulate(columns, self._plain.root)
            if changes := (outputs ^ outputs >> 1) & ALL_ROWS >> 1:
                break
            start, steps = [column >> ROWS - 1 for column in columns], steps[ROWS - 1 :]
        step = changes.bit_length() - 1
        unshown = [i for i in unshown if i != steps[step]]
        for side in (step, step + 1):
            row = [column >> side & 1 for column in columns]
            outputs = self._simulate(neighbours(row, unshown), self._plain.root)
            unshown = [
                i for at, i in enumerate(unshown, 1) if at >= ROWS or not (outputs ^ outputs >> at) & 1
            ]
        return unshown

    @cached_property
    def witnesses(self) -> Witnesses:
        witnesses = Witnesses(self._plain.graph, [self._plain.root], self._batches)
        self.turn.spent += witnesses.work
        return witnesses

    @cached_property
    def _support(self) -> list[int]:
        return self.graph.support(self.root)

    @cached_property
    def _plain(self) -> _Plain:
        plain = _Plain(*self.graph.without_thresholds(self.root))
        self.turn.spent += plain.graph.size if self.graph.has_thresholds else 0
        return plain

    def _simulate(self, columns: list[int], literal: int) -> int:
        return Simulation(self._plain.graph, columns).column(literal)

    def _copy_into(self, question: GateGraph, literal: int, replaced: dict[int, int]) -> int:
        self.turn.spend(self._plain.graph.size // 4)  # a gate takes about 60 ns to copy
        return question.add_copy(self._plain.graph, [literal], replaced)[0]

    def _backbone(self, value: int) -> dict[int, int] | None:
        """Return the inputs that are the same in all rows with an output, or ``None`` if no row has it."""
        goal = self._plain.root ^ value ^ 1
        if (shared := self.witnesses.shared_values(self._plain.root, value, self._support)) is None:
            if (row := find_row(self._plain.graph, goal, self.turn)) is None:
                return None
            shared = self._narrow(goal, row, {i: row[i] for i in self._support})
        proven: dict[int, int] = {}
        while shared:
            variable, usual = shared.popitem()
            question, fixed = GateGraph(self.graph.inputs), {**proven, variable: 1 - usual}
            if (row := find_row(question, self._copy_into(question, goal, fixed), self.turn)) is None:
                proven[variable] = usual
            else:
                shared = self._narrow(goal, [fixed.get(i, bit) for i, bit in enumerate(row)], shared)
        return proven

    def _narrow(self, goal: int, row: list[int], shared: dict[int, int]) -> dict[int, int]:
        """Keep the values that a row of the goal shares, and those of its neighbours that reach the goal."""
        columns = neighbours(row, list(shared))
        return still_shared(shared, columns, self._simulate(columns, goal))


def make_circuit(rule: GateRule, turn: Turn, *, simulate: bool = True) -> Circuit:
    """The outputs that read much of a netlist share one simulation of it."""
    if simulate and rule.output:
        shared, literal = rule.output.shared, rule.output.literal
        if len(rule.names) >= _MUCH * len(shared.names) and literal in shared.outputs:
            circuit = Circuit(shared.names, shared.graph, literal, turn)
            circuit.witnesses = shared.witnesses
            return circuit
    return Circuit(rule.names, *rule.gates, turn, BATCHES if simulate else 0)


def simulate_rule(rule: GateRule, columns: Mapping[str, int]) -> int:
    """Return a rule's column in one batch of rows, given that of each of its variables."""
    graph, root = GateGraph.without_thresholds(*rule.gates)
    return Simulation(graph, [columns[name] for name in rule.names]).column(root)
