"""Find the nodes that a perturbation makes constant, for many perturbations of one model.

These are the constants of `_knockouts`, but no rule is rewritten. The kernel `percolation` walks the diagram
of each rule, and asks a `_Decider` about a rule that has none or is multi-valued.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from random import Random
from typing import NamedTuple, TypeAlias

from ._canalization.peeled import Peeled, peel_rule
from ._diagram.diagram import Diagram
from ._diagram.percolation import Percolation
from ._engines.gate_rule import GateRule
from ._engines.sat.circuit import simulate_rule
from ._engines.schedule import Schedule
from ._engines.small import build_term
from ._errors import LimitError
from ._function import BooleanFunction, diagram_of
from ._knockouts import constant_level, count_levels, doubts, known_rules, multistate_cofactor
from ._multistate.conditions import Cases
from ._multistate.function import MultistateFunction
from ._rules import Rule, is_multistate, rule_names
from ._syntax.operation import Written
from ._syntax.substitution import substitute
from ._syntax.term import Term
from ._values import FrozenDict

Levels: TypeAlias = Mapping[str, int]  # by node

_ROWS = 64  # that are simulated at once
_EVERY_ROW = (1 << _ROWS) - 1


class Effect(NamedTuple):
    fixed: Levels
    decided: Levels  # the other nodes that this makes constant


def ranked(effects: Iterable[Effect]) -> list[Effect]:
    """Return the effects that decide a node, from the strongest down."""
    return sorted((each for each in effects if each.decided), key=lambda each: -len(each.decided))


class Screen:
    """Perturbations on top of a ``background`` of fixed nodes, which may be empty.

    The ``baseline`` has the nodes that are constant with the background alone. A perturbation decides only
    those whose level it changes. The results follow the order of the ``nodes``.
    """

    def __init__(
        self,
        nodes: Iterable[str],
        rules: Mapping[str, Rule],
        skipped: Collection[str],
        undetermined: Collection[str],
        background: Levels,
    ) -> None:
        self._nodes, self._skipped, self._background = list(nodes), skipped, background
        self._undetermined, rules = undetermined, known_rules(rules, undetermined)
        self._levels = count_levels(rules)
        if self._levels:
            _check_boolean_rules(rules, self._levels)
        schedule = Schedule()
        self._tests = {
            target: _test(rule, schedule) for target, rule in rules.items() if target not in background
        }
        self._percolation = Percolation(self._nodes, self._tests, dict(background))
        self.baseline = self._percolation.baseline

    def decided_by(self, fixed: dict[str, int]) -> Levels:
        """Follow some values, which the caller has checked."""
        return self._percolation.follow(fixed)

    def decided_by_each(self) -> Mapping[tuple[str, int], Levels]:
        """Fix each node that is not in the background, in turn, at each of its levels."""
        follow = self._percolation.follow
        return FrozenDict(
            {
                (node, level): FrozenDict(follow({node: level}))
                for node in self._nodes
                if node not in self._background
                for level in range(self._levels.get(node, 2))
            }
        )

    def warnings(self, fixed: Collection[str] = ()) -> tuple[str, ...]:
        """Say why the results so far may be incomplete. The rules of ``fixed`` nodes do not matter."""
        unsettled = (
            target
            for target, (_, test) in self._tests.items()
            if isinstance(test, _Decider) and test.met_limit
        )
        return doubts(self._skipped, self._undetermined, unsettled, fixed)


def _check_boolean_rules(rules: Mapping[str, Rule], levels: Levels) -> None:
    """Refuse a Boolean rule that reads a node of more than two levels, as fixing that node would."""
    for target, rule in rules.items():
        for name in () if is_multistate(rule) else rule_names(rule):
            if (count := levels.get(name, 2)) > 2:
                raise ValueError(f"target {target}: the rule is Boolean, and {name} has {count} levels")


def _test(rule: Rule, schedule: Schedule) -> "Diagram | tuple[Sequence[str], _Decider]":
    """Return a rule's regulators, and what tells whether their values decide it."""
    known = None
    try:
        if type(rule) is Term and (diagram := build_term(rule)):  # the usual case, which peeling would slow
            return diagram
        if isinstance(rule, Cases):
            rule = rule.function()
        elif not isinstance(rule, MultistateFunction):
            known = peel_rule(rule, schedule)
            if known.function is not None:
                return diagram_of(known.function)
    except LimitError:
        pass  # some of its cofactors may be easier
    assert not isinstance(rule, BooleanFunction)
    return rule_names(rule), _Decider(rule, known, schedule)


class _Decider:
    """Finds the only output of a rule, given the levels of some inputs. Its layers may be ``known``."""

    def __init__(
        self, rule: Written | Cases | MultistateFunction, known: Peeled | None, schedule: Schedule
    ) -> None:
        self._rule, self._known, self._schedule = rule, known, schedule
        self._steps = known.steps if known else ()
        self._past_layers = {name: 1 - value for name, value, _ in self._steps}
        self._answers: dict[tuple[tuple[str, int], ...], int | None] = {}
        self._gates: GateRule | None = None
        self.met_limit = False

    def __call__(self, given: Levels) -> int | None:
        """Return ``None`` if the rule still has several outputs, or if the limits leave that open."""
        possible = None  # the output of the steps so far whose inputs are free
        for name, value, output in self._steps:
            if given.get(name, value) == value:
                if possible not in (None, output):
                    return None
                if name in given:
                    return output
                possible = output
        in_core = tuple([item for item in given.items() if item[0] not in self._past_layers])
        if self._known and len(in_core) < 2:  # without a diagram it has a core, which no input decides alone
            return None
        if in_core not in self._answers:
            try:
                self._answers[in_core] = self._work_out(self._past_layers | dict(in_core))
            except LimitError:
                self._answers[in_core], self.met_limit = None, True
        level = self._answers[in_core]
        return level if possible in (None, level) else None

    def _work_out(self, values: Levels) -> int | None:
        rule = self._rule
        if isinstance(rule, Cases | MultistateFunction):
            function = rule.function() if isinstance(rule, Cases) else rule
            return constant_level(multistate_cofactor(function, values), self._schedule)
        with suppress(LimitError):  # a rule of too many variables may still have a cofactor that fits
            if self._varies(rule, values):
                return None
        return constant_level(substitute(rule.term(), values), self._schedule)

    def _varies(self, rule: Written, values: Levels) -> bool:
        """Look for both outputs in some random rows, which is far quicker than rewriting the rule."""
        self._gates, generator = self._gates or GateRule(rule), Random(0)
        columns = {name: generator.getrandbits(_ROWS) for name in self._gates.names}
        columns |= {name: _EVERY_ROW * value for name, value in values.items()}
        return 0 < simulate_rule(self._gates, columns) & _EVERY_ROW < _EVERY_ROW
