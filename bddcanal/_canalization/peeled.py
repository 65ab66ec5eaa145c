"""What is known of a Boolean rule once its layers are found."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from .._diagram.diagram import Step, constant, into_layers, stack
from .._diagram.peeling import peel as peel_quickly
from .._engines.building import build_in_turn, order_search
from .._engines.gate_rule import GateRule
from .._engines.sat.circuit import Circuit, make_circuit, simulate_rule
from .._engines.schedule import Goal, Method, Schedule
from .._engines.turn import Turn
from .._errors import LimitError
from .._formula import restore_written, store_written
from .._function import BooleanFunction, diagram_of, function_of
from .._limits import active_limits
from .._syntax.operation import Written
from .peeling import peel

CLASSES = ("constant", "nested", "partial", "non-canalizing")

_SAMPLED_ROWS = 64


class Peeled:
    """A rule's layers, and as much more as is known of it. What is known only ever grows.

    It has either its ``function`` or, where no diagram was built, the ``rule`` as written. In that case the
    rule has a core, and the solver has supplied the steps. Otherwise they are read off the diagram when first
    needed. ``timed_out`` tells whether the clock may be why no more is known.
    """

    __slots__ = ("_recessive", "_steps", "function", "rule", "timed_out", "variables")

    def __init__(
        self, variables: tuple[str, ...], function: BooleanFunction | None = None, rule: Written | None = None
    ) -> None:
        self.variables, self.function, self.rule = variables, function, rule
        self._steps: Sequence[Step] | None = None
        self._recessive: tuple[str, ...] | None = None
        self.timed_out = False

    @property
    def steps(self) -> Sequence[Step]:
        """The canalizing variables, outermost first. A run of steps with one output is a layer."""
        if self._steps is None and self.function is not None:
            order, graph = diagram_of(self.function)
            self._steps = [(order[level], value, output) for level, value, output in peel_quickly(graph)[0]]
        return self._steps or ()

    @property
    def recessive(self) -> tuple[str, ...] | None:
        """The variables of the core, if they are settled."""
        if self._recessive is None and self.function is not None:
            order, graph = diagram_of(self.function)
            self._set_core([order[level] for level in peel_quickly(graph)[2]])
        return self._recessive

    @property
    def layers(self) -> list[list[Step]]:
        return into_layers(self.steps, self.variables)

    @property
    def layer_sizes(self) -> tuple[int, ...]:
        return tuple([len(list(layer)) for _, layer in groupby([output for _, _, output in self.steps])])

    @property
    def fictitious(self) -> tuple[str, ...] | None:
        """The variables on which the rule does not depend, if those of the core are settled."""
        if self.recessive is None:
            return None
        if len(self.steps) + len(self.recessive) == len(self.variables):
            return ()
        essential = {name for name, _, _ in self.steps}.union(self.recessive)
        return tuple([name for name in self.variables if name not in essential])

    @property
    def canalizing_class(self) -> str:
        """One of `CLASSES`."""
        return boolean_class(len(self.steps), has_core=self.recessive != ())

    def learn(self, function: BooleanFunction) -> None:
        self.function, self.rule = function, None

    def _set_core(self, names: Iterable[str]) -> None:
        self._recessive = tuple(filter(set(names).__contains__, self.variables))

    def find_function(self, schedule: Schedule, *, briefly: bool = False) -> BooleanFunction | None:
        """Return the function, if it is there or its diagram can be built within the limits."""
        if self.rule is not None:
            rule = GateRule(self.rule)
            if diagram := rule.ready_diagram():
                self.learn(function_of(diagram, self.variables))
            else:
                _Progress(self, rule, schedule).build_diagram(briefly=briefly)
        return self.function

    def find_recessive(self, schedule: Schedule) -> tuple[str, ...] | None:
        """Return the variables of the core, if they are there or can be settled within the limits."""
        if self.recessive is None and self.rule is not None:
            _Progress(self, GateRule(self.rule), schedule).reach(Goal.ESSENTIAL_INPUTS)
        return self.recessive

    def sample_core(self) -> int:
        """Return the core's values in some rows, as bits. They are the same with a diagram or without."""
        every_row = (1 << _SAMPLED_ROWS) - 1
        columns = {name: (hash(name) ** 3 >> _SAMPLED_ROWS) & every_row for name in self.variables}
        columns |= {name: 0 if value else every_row for name, value, _ in self.steps}
        if self.rule is not None:
            return simulate_rule(GateRule(self.rule), columns) & every_row
        assert self.function is not None
        order, graph = diagram_of(self.function)
        rows = ([columns[name] >> row & 1 for name in order] for row in range(_SAMPLED_ROWS))
        return sum(graph.evaluate(values) << row for row, values in enumerate(rows))

    def stored(self) -> Any:
        """Return what a pickle holds: the function, or else plain data."""
        if self.rule is None:
            return self.function
        return store_written(self.rule), self.variables, self.layers, self.recessive


def boolean_class(depth: int, *, has_core: bool) -> str:
    if has_core:
        return "partial" if depth else "non-canalizing"
    return "nested" if depth else "constant"


def restore_peeled(stored: Any) -> Peeled:
    """Undo `Peeled.stored`."""
    if isinstance(stored, BooleanFunction):
        return peel_rule(stored)
    rule, variables, layers, recessive = stored
    known = Peeled(variables, rule=restore_written(rule))
    known._steps, known._recessive = [step for layer in layers for step in layer], recessive
    return known


class _Progress:
    """The two ways to learn more of a wide rule, each of which goes on where its last turn has ended."""

    def __init__(self, known: Peeled, rule: GateRule, schedule: Schedule) -> None:
        self._known, self._rule, self._schedule = known, rule, schedule
        self._search = order_search(rule)
        self._steps: list[Step] = []
        self._rest: Circuit | None = None  # the cofactor where none of those steps decides
        self._is_peeled = False

    def reach(self, goal: Goal) -> bool:
        """Go for the layers or the essential inputs, by both methods."""
        by_solver = self._layers_by_solver if goal is Goal.LAYERS else self._core_by_solver
        attempts = {Method.DIAGRAM: self._by_diagram, Method.SOLVER: by_solver}
        is_reached = self._schedule.reach(goal, len(self._rule.names), attempts)
        self._known.timed_out = self._schedule.timed_out
        return is_reached

    def build_diagram(self, *, briefly: bool = False) -> bool:
        output = self._rule.output
        is_built = self._schedule.reach(
            Goal.DIAGRAM,
            len(self._rule.names),
            {Method.DIAGRAM: self._by_diagram},
            briefly=briefly,
            unpromising=output is not None and output.is_unpromising(self._schedule),
        )
        self._known.timed_out = self._schedule.timed_out
        if output and not (is_built or briefly):
            output.note_failure(self._search, self._schedule)
        return is_built

    def _by_diagram(self, turn: Turn) -> None:
        diagram = core = build_in_turn(self._rule, self._search, turn)
        steps: list[Step] = []
        for found, rest in peel(diagram):
            steps += found
            core = rest
        self._known._steps = steps
        self._known._set_core(core.order)
        self._known.learn(function_of(diagram, self._known.variables))

    def _layers_by_solver(self, turn: Turn) -> Circuit:
        self._rest = self._rest or make_circuit(self._rule, turn, simulate=self._schedule.simulate)
        self._rest.turn = turn
        if self._is_peeled:
            return self._rest
        for found, rest in peel(self._rest):
            self._steps += found
            self._rest = rest
        self._is_peeled = True
        if self._rest.constant is None:
            self._known._steps = self._steps
        else:  # reducing the diagram drops the last steps if they only force what is left anyway
            diagram = stack(self._steps, constant(self._rest.constant))
            self._known.learn(function_of(diagram, self._known.variables))
        return self._rest

    def _core_by_solver(self, turn: Turn) -> None:
        self._known._set_core(self._layers_by_solver(turn).essential_inputs())


def peel_rule(
    rule: Written | BooleanFunction, schedule: Schedule | None = None, goal: Goal = Goal.LAYERS
) -> Peeled:
    """Find a rule's layers, or else raise LimitError. Try to reach a further ``goal`` too."""
    if isinstance(rule, BooleanFunction):
        return Peeled(rule.variables, rule)
    gate_rule = GateRule(rule)
    if diagram := gate_rule.ready_diagram():
        return Peeled(gate_rule.names, function_of(diagram, gate_rule.names))
    known = Peeled(gate_rule.names, rule=rule)
    progress = _Progress(known, gate_rule, schedule or Schedule())
    if goal is Goal.DIAGRAM and progress.build_diagram():
        return known
    if not progress.reach(Goal.LAYERS):
        raise out_of_reach("the layers", known)
    if goal is not Goal.LAYERS and known.function is None:
        progress.reach(Goal.ESSENTIAL_INPUTS)
    return known


def out_of_reach(what: str, known: Peeled) -> LimitError:
    return _past_limits(f"neither a decision diagram nor the solver settles {what}", known)


def no_diagram(known: Peeled) -> LimitError:
    return _past_limits("no decision diagram is found", known)


def _past_limits(cause: str, known: Peeled | None) -> LimitError:
    most = active_limits()
    clock = "; the clock cut the work short, so a faster machine may get further"
    return LimitError(
        f"{cause} within the limit of {most.nodes:,} nodes and the limit of {most.seconds:g} s, "
        "which the hard rules of a file share; raise them with bddcanal.limits(nodes=..., seconds=...) or "
        f"--max-nodes and --max-seconds{clock if known and known.timed_out else ''}"
    )
