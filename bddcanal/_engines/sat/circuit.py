"""A function as one output of a graph, and the questions that peeling asks of it."""

from collections.abc import Sequence

from ..._diagram.diagram import Step
from ..._limits import Deadline
from ..._syntax.netlist import Cone
from ..._syntax.operation import Written
from ..._syntax.term import Term
from .aig import Aig
from .rows import neighbours
from .simulation import ROWS, Simulation
from .solver import find_row
from .witnesses import Witnesses, still_shared

_MUCH = 1 / 8  # of the inputs; a narrower cone is quicker to simulate alone


class Circuit:
    """Each answer is exact. Rows only save questions to the solver, whose answers are more rows."""

    def __init__(self, names: Sequence[str], aig: Aig, root: int, witnesses: Witnesses | None = None) -> None:
        self.names, self.aig, self.root = names, aig, root
        self._witnesses = witnesses
        self._unshown: set[int] | None = None
        self._fictitious: set[int] = set()

    @property
    def constant(self) -> int | None:
        """The function's one value, if it is known to have only one."""
        return self.root if self.root < 2 else None

    def cofactor(self, values: dict[str, int]) -> "Circuit":
        aig = Aig(self.aig.inputs)
        fixed = {i: values[name] for i, name in enumerate(self.names) if name in values}
        return Circuit(self.names, aig, aig.add_cofactor(self.aig, self.root, fixed))

    def forcing_literals(self, deadline: Deadline) -> list[Step]:
        """Return literals each of which forces its output if those before it do not decide.

        If there are none, the function has no canalizing variable, or else `constant` knows its value.
        """
        if self.constant is not None:
            return []
        if steps := self._written_steps():
            return steps
        for output in (0, 1):
            # What holds in every row of the other output forces this one by failing.
            if (shared := self._backbone(1 - output, deadline)) is None:
                self.root = output
                return []
            if shared:
                return [(self.names[i], 1 - value, output) for i, value in shared.items()]
        return []

    def flip_inputs(self, deadline: Deadline) -> None:
        """Look for rows in which the inputs matter, so that `essential_inputs` has less to ask."""
        self._rows().flip(self.root, deadline)

    def essential_inputs(self, deadline: Deadline) -> set[str]:
        """Find a row in which each input changes the output, or prove there is none. A later call goes on."""
        unshown = set(self._rows().unshown(self.root))
        self._unshown = unshown if self._unshown is None else self._unshown & unshown
        while self._unshown:
            deadline.check()
            variable, miter = max(self._unshown), Aig(self.aig.inputs)
            low, high = (miter.add_cofactor(self.aig, self.root, {variable: value}) for value in (0, 1))
            if (row := find_row(miter, miter.differ(low, high), deadline)) is None:
                self._fictitious.add(variable)
            else:  # where one input matters, others are likely to
                others = list(self._unshown)[: ROWS - 1]
                rows = Simulation(self.aig, neighbours(row, others)).column(self.root)
                self._unshown -= {other for i, other in enumerate(others, 1) if (rows ^ rows >> i) & 1}
            self._unshown.discard(variable)
        return {self.names[i] for i in self.aig.support(self.root) if i not in self._fictitious}

    def _rows(self) -> Witnesses:
        if self._witnesses is None:
            self._witnesses = Witnesses(self.aig, [self.root])
        return self._witnesses

    def _written_steps(self) -> list[Step]:
        """Read off the literals of ``a & (b | c & (...))``, so that many layers cost as little as one."""
        steps: dict[int, Step] = {}
        literal, output = self.root, 0
        while True:
            literal, output = literal & ~1, output ^ literal & 1  # the output if this AND fails
            gates, waiting, seen = [], [literal], set()
            while waiting:
                if (factor := waiting.pop()) in seen:
                    continue
                seen.add(factor)
                if (variable := factor // 2 - 1) < self.aig.inputs:
                    if variable in steps:  # it is fixed by now, which only a cofactor works out
                        return list(steps.values())
                    steps[variable] = self.names[variable], factor & 1, output
                elif factors := self.aig.factors(factor):
                    waiting += factors
                else:
                    gates.append(factor)
            if len(gates) != 1 or gates == [literal]:
                return list(steps.values())
            (literal,) = gates

    def _backbone(self, value: int, deadline: Deadline) -> dict[int, int] | None:
        """Return the inputs that are the same in all rows with an output, or ``None`` if no row has it."""
        goal = self.root ^ value ^ 1
        if (shared := self._rows().shared_values(self.root, value)) is None:
            if (row := find_row(self.aig, goal, deadline)) is None:
                return None
            shared = self._spare(goal, row, {i: row[i] for i in self.aig.support(goal)})
        proven: dict[int, int] = {}
        while shared:
            deadline.check()
            variable, usual = shared.popitem()
            question, fixed = Aig(self.aig.inputs), {**proven, variable: 1 - usual}
            if (row := find_row(question, question.add_cofactor(self.aig, goal, fixed), deadline)) is None:
                proven[variable] = usual
            else:
                shared = self._spare(goal, [fixed.get(i, bit) for i, bit in enumerate(row)], shared)
        return proven

    def _spare(self, goal: int, row: list[int], shared: dict[int, int]) -> dict[int, int]:
        """Keep the values that a row of the goal shares, and those of its neighbours that reach the goal."""
        columns = neighbours(row, list(shared))
        return still_shared(shared, columns, Simulation(self.aig, columns).column(goal))


def circuit_of(rule: Written, term: Term) -> Circuit:
    """The outputs that read much of a netlist share one simulation of it. ``term`` is the rule's own."""
    if (
        isinstance(rule, Cone)
        and len(term.names) >= _MUCH * len(rule.netlist.inputs)
        and rule.signal in rule.netlist.outputs
    ):
        netlist = rule.netlist
        if netlist.simulation is None:
            aig = Aig(len(netlist.inputs))
            literals = aig.add_netlist(netlist.gates)
            netlist.simulation = literals, Witnesses(aig, [literals[signal] for signal in netlist.outputs])
        literals, witnesses = netlist.simulation
        return Circuit(netlist.inputs, witnesses.aig, literals[rule.signal], witnesses)
    names, code, _ = term
    aig = Aig(len(names))
    return Circuit(names, aig, aig.add_program(code))
