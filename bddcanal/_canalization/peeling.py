"""Peel a rule: find the literals that force its output, take the cofactor where none does, and repeat.

On a diagram, ``_diagram/peeling`` does that in one pass for each layer. Where no diagram fits, the same steps
are taken on the rule's circuit, with simulation and a SAT solver to say which literals force.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from .._diagram.diagram import Step, constant, into_layers, stack
from .._engines import effort as methods
from .._engines.building import build
from .._engines.cudd.backend import has_cudd
from .._engines.effort import Effort, Method
from .._engines.sat.circuit import Circuit, circuit_of
from .._engines.threads import run_sheltered
from .._errors import LimitError
from .._formula import restore_written, store_written
from .._function import BooleanFunction, function_of, function_of_term
from .._limits import Deadline, active_limits, check_variables
from .._syntax.netlist import Cone
from .._syntax.operation import Written
from .._syntax.term import Term


@dataclass(eq=False)
class Peeling:
    """What is known of a rule that may have no diagram. Once it has its ``function``, that says all."""

    rule: Written
    variables: tuple[str, ...]
    layers: list[list[Step]] | None = None  # without a function, there is a core below these
    recessive: tuple[str, ...] | None = None
    function: BooleanFunction | None = None

    def build(self, effort: Effort, method: Method = methods.ANY_DIAGRAM) -> bool:
        """Tell whether the function is there, or fits the limits and what is left of the effort."""
        if self.function is None:
            _Search(self, self.rule.term(), effort, False).build(method)
        return self.function is not None

    def find_recessive(self, effort: Effort) -> None:
        """Try to settle the variables of the core, by whichever method can."""
        _Search(self, self.rule.term(), effort, True).run()

    def is_written_like(self, other: "Peeling") -> bool:
        return self.rule.term()[:2] == other.rule.term()[:2]

    def stored(self) -> tuple[Any, ...]:
        """Return plain data for a pickle."""
        return store_written(self.rule), self.variables, self.layers, self.recessive


def restore_peeling(stored: tuple[Any, ...]) -> Peeling:
    return Peeling(restore_written(stored[0]), *stored[1:])


class _Search:
    """Methods take turns at a rule, until it has its layers and, if ``essential``, its core's variables."""

    def __init__(self, found: Peeling, term: Term, effort: Effort, essential: bool) -> None:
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
            wanted = self.found.recessive if self.essential else self.found.layers
            if wanted is not None or self.found.function is not None:
                return

    def build(self, method: Method) -> None:
        if diagram := self.effort.attempt(method, self.term, partial(build, self.term, method.trials)):
            self.found.function = function_of(diagram, self.term.names)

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
        self.rest = self.rest or circuit_of(self.found.rule, self.term)
        while steps := self.rest.forcing_literals(deadline):
            self.rest = self.rest.cofactor({name: 1 - value for name, value, _ in steps})
            self.steps += steps
            deadline.check()
        if self.rest.constant is None:
            self.found.layers = into_layers(self.steps, self.term.names)
        else:  # reducing the diagram drops the last steps if they only force what is left anyway
            diagram = stack(self.steps, constant(self.rest.constant))
            self.found.function = function_of(diagram, self.term.names)
        self.is_peeled = True

    def find_recessive(self, deadline: Deadline) -> None:
        if self.rest:
            essential = self.rest.essential_inputs(deadline)
            self.found.recessive = tuple(filter(essential.__contains__, self.term.names))


def peel_rule(
    rule: Written | BooleanFunction, effort: Effort | None = None, *, essential: bool = False
) -> BooleanFunction | Peeling:
    """Return a rule's function if that comes easily, and else at least its layers."""
    if isinstance(rule, BooleanFunction):
        return rule
    term = rule.term()
    try:
        return function_of_term(term, trials=0)  # most rules need no manager
    except LimitError:
        check_variables(len(term.names))
    found = Peeling(rule, term.names)
    _Search(found, term, effort or Effort(), essential).run()
    if found.function is None and found.layers is None:
        raise out_of_reach("the layers")
    return found if found.function is None else found.function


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
