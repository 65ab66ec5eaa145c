"""What is known of a Boolean rule once its layers are found."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

from .._diagram.diagram import Step, constant, into_layers, stack
from .._diagram.peeling import peel as peel_graph
from .._engines import schedule as methods
from .._engines.building import build
from .._engines.cudd.backend import has_cudd
from .._engines.sat.circuit import Circuit, circuit_of
from .._engines.schedule import Method, Schedule
from .._engines.threads import run_sheltered
from .._errors import LimitError
from .._formula import restore_written, store_written
from .._function import BooleanFunction, diagram_of, function_of, function_of_term
from .._limits import Deadline, active_limits, check_variables
from .._syntax.netlist import Cone
from .._syntax.operation import Written
from .._syntax.term import Term

CLASSES = ("constant", "nested", "partial", "non-canalizing")


@dataclass(eq=False, slots=True)
class Peeled:
    """A rule's layers, and as much more as is known of it. What is known only ever grows.

    A rule without a ``function`` has a core that is not constant, and keeps its written form in ``rule``.
    """

    variables: tuple[str, ...]
    steps: Sequence[Step] = ()  # outermost first; a run of steps with one output is a layer
    recessive: tuple[str, ...] | None = None  # the variables of the core, if they are settled
    function: BooleanFunction | None = None
    rule: Written | None = None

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
        """Take all that there is to know from the rule's diagram."""
        order, graph = diagram_of(function)
        steps, _, core_levels = peel_graph(graph)
        self.steps = [(order[level], value, output) for level, value, output in steps]
        self.recessive = ()
        if core_levels:
            in_core = {order[level] for level in core_levels}
            self.recessive = tuple([name for name in self.variables if name in in_core])
        self.function, self.rule = function, None

    def find_function(self, schedule: Schedule, *, briefly: bool = False) -> BooleanFunction | None:
        """Return the function, if it is there or its diagram can be built within the limits."""
        if self.rule is not None:
            method = methods.SMALL_DIAGRAM if briefly else methods.ANY_DIAGRAM
            _Search(self, self.rule.term(), schedule, False).build(method)
        return self.function

    def find_recessive(self, schedule: Schedule) -> tuple[str, ...] | None:
        """Return the variables of the core, if they are there or can be settled within the limits."""
        if self.recessive is None and self.rule is not None:
            _Search(self, self.rule.term(), schedule, True).run()
        return self.recessive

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
    steps = [step for layer in layers for step in layer]
    return Peeled(variables, steps, recessive, rule=restore_written(rule))


class _Search:
    """Methods take turns at a rule, until it has its layers and, if ``essential``, its core's variables."""

    def __init__(self, found: Peeled, term: Term, effort: Schedule, essential: bool) -> None:
        self.found, self.term, self.effort, self.essential = found, term, effort, essential
        self.steps: list[Step] = []
        self.rest: Circuit | None = None  # the cofactor where none of the steps decides
        self.is_peeled = False

    def run(self) -> None:
        small = partial(self.build, methods.SMALL_DIAGRAM)
        brief = partial(self.solve, methods.BRIEF_LAYERS, methods.BRIEF_SUPPORT)
        for turn in (
            self.glance,
            *((small, brief) if has_cudd() else (brief, small)),
            partial(self.build, methods.MEDIUM_DIAGRAM),
            partial(self.solve, methods.LONG_LAYERS, methods.LONG_SUPPORT),
            lambda: self.build(methods.LARGE_DIAGRAM if self.is_peeled else methods.ANY_DIAGRAM),
        ):
            turn()
            wanted = self.found.recessive if self.essential else self.is_peeled or None
            if wanted is not None or self.found.function is not None:
                return

    def build(self, method: Method) -> None:
        if diagram := self.effort.attempt(method, self.term, partial(build, self.term, method.trials)):
            self.found.learn(function_of(diagram, self.term.names))

    def glance(self) -> None:
        """Where other rules of the file had no small diagram, see first if simulation shows the layers."""
        is_spent = self.effort.is_spent(methods.SMALL_DIAGRAM)
        if not (is_spent or (isinstance(self.found.rule, Cone) and self.found.rule.netlist.simulation)):
            return
        no_time = Deadline()
        no_time.cancel()
        with suppress(LimitError):
            self.peel(no_time)
            if is_spent:
                self.solve(methods.BRIEF_LAYERS, methods.BRIEF_SUPPORT)
            if self.essential and self.found.function is None:  # even if the solver's time is used up
                self.find_recessive(no_time)

    def attempt(self, method: Method, work: Callable[[Deadline], None]) -> None:
        self.effort.attempt(method, self.term, partial(run_sheltered, work))

    def solve(self, for_layers: Method, for_support: Method) -> None:
        if not self.is_peeled:
            self.attempt(for_layers, self.peel)
        if self.essential and self.is_peeled and self.rest and self.found.function is None:
            self.attempt(methods.FLIPS, self.rest.flip_inputs)
            self.attempt(for_support, self.find_recessive)

    def peel(self, deadline: Deadline) -> None:
        assert self.found.rule is not None
        self.rest = self.rest or circuit_of(self.found.rule, self.term)
        while steps := self.rest.forcing_literals(deadline):
            self.rest = self.rest.cofactor({name: 1 - value for name, value, _ in steps})
            self.steps += steps
            deadline.check()
        if self.rest.constant is None:
            self.found.steps = self.steps
        else:  # reducing the diagram drops the last steps if they only force what is left anyway
            diagram = stack(self.steps, constant(self.rest.constant))
            self.found.learn(function_of(diagram, self.term.names))
        self.is_peeled = True

    def find_recessive(self, deadline: Deadline) -> None:
        if self.rest:
            essential = self.rest.essential_inputs(deadline)
            self.found.recessive = tuple(filter(essential.__contains__, self.term.names))


def peel_rule(
    rule: Written | BooleanFunction, schedule: Schedule | None = None, *, essential: bool = False
) -> Peeled:
    """Find a rule's layers, and with ``essential`` try to settle the variables of its core too."""
    if isinstance(rule, BooleanFunction):
        found = Peeled(rule.variables)
        found.learn(rule)
        return found
    term = rule.term()
    found = Peeled(term.names, rule=rule)
    try:
        found.learn(function_of_term(term, trials=0))  # most rules need no manager
        return found
    except LimitError:
        check_variables(len(term.names))
    search = _Search(found, term, schedule or Schedule(), essential)
    search.run()
    if found.function is None and not search.is_peeled:
        raise out_of_reach("the layers")
    return found


def out_of_reach(what: str) -> LimitError:
    return _past_limits(f"neither a decision diagram nor the solver settles {what}")


def no_diagram() -> LimitError:
    return _past_limits("no decision diagram is found")


def _past_limits(cause: str) -> LimitError:
    most = active_limits()
    return LimitError(
        f"{cause} within the limit of {most.nodes:,} nodes and the limit of {most.seconds:g} s, "
        "which the hard rules of a file share; raise them with bddcanal.limits(nodes=..., seconds=...) or "
        "--max-nodes and --max-seconds"
    )
