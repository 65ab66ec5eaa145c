"""Hold some nodes of a model constant, and follow what that does to the others.

Each rule that reads a constant node is replaced by its cofactor. If that is constant too, the rules that read
its target are next. Whether a rule is constant is decided from its function, not from how it is written, so
the result does not depend on the order of the steps. The field calls this percolation.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from ._canalization.peeled import Peeled, peel_rule
from ._checks import as_bit
from ._engines.schedule import Goal, Schedule
from ._errors import LimitError, listed, shorten
from ._function import BooleanFunction, diagram_of
from ._multistate.conditions import Cases
from ._multistate.function import MultistateFunction, boolean_twin, mdd_of, wrap_mdd
from ._multistate.mdd import Forest, Mdd
from ._multistate.tables import as_level
from ._rules import Rule, rule_names
from ._syntax.dialect import quote
from ._syntax.netlist import Cone, Netlist
from ._syntax.operation import Written
from ._syntax.substitution import constant_term, substitute, substitute_cones
from ._syntax.term import Term

# The number of bits in the number of a rule's inputs, but at least this, is its rank. A rule waits until none
# of a lower rank is due. Otherwise a hub that reads a long cascade would be rewritten at each step of it.
_LEAST_RANK = 5
_MAX_REWRITTEN = 12  # inputs, up to which a diagram gives a shorter text than a rule with idle parts
# Rewriting a term takes far longer than building it. So if its code has more bytes than the first of these
# numbers, we look at its diagram, which takes its place if there are more bytes per node than the second.
_LONG_CODE = 20_000
_CODE_PER_NODE = 40
_MAX_LISTED = 8


class UnknownNodeError(ValueError):
    """A name that was given for a node is none."""


class Knockout(NamedTuple):
    """A model's rules with some nodes fixed, and how they differ from those before."""

    rules: dict[str, Rule]  # the targets in their old order, and then the fixed nodes that had no rule
    fixed: dict[str, int]
    became_constant: dict[str, int]
    were_constant: dict[str, int]  # the nodes whose own constant rules were propagated too
    lost: dict[str, tuple[str, ...]]  # by target, the regulators that it no longer reads
    warnings: tuple[str, ...]


def check_nodes(names: Iterable[str], nodes: Collection[str], where: str = "the model") -> None:
    """Refuse the first name that is no node, and suggest those that are like it."""
    for name in names:
        if name not in nodes:
            from difflib import get_close_matches

            by_lower_case = {node.lower(): node for node in nodes}
            close = [by_lower_case[each] for each in get_close_matches(str(name).lower(), by_lower_case)]
            hint = f"; did you mean {' or '.join(close)}?" if close else ""
            raise UnknownNodeError(f"there is no node {shorten(repr(name))} in {where}{hint}")


def knock_out(
    rules: Mapping[str, Rule],
    skipped: Collection[str],
    values: Mapping[str, Any],
    undetermined: Collection[str],
    *,
    propagate: bool = True,
) -> Knockout:
    """Fix nodes of a model, whose names the caller has checked. ``skipped`` are the targets without rules.

    The constants of the ``undetermined`` targets only hold a place, so they stay and do not spread.
    """
    levels = count_levels(rules)
    fixed = {name: check_level(name, value, levels.get(name, 2)) for name, value in values.items()}
    percolation = _Percolation(known_rules(rules, undetermined), levels, fixed)
    were_constant = percolation.find_constant_rules() if propagate else {}
    percolation.run(propagate)

    new, lost = {**rules, **percolation.rules}, {}
    for target, names in percolation.first_names.items():
        if new[target] is not rules[target]:
            kept = set(rule_names(new[target]))
            lost[target] = tuple([name for name in names if name not in kept])
    constants = percolation.constants
    return Knockout(
        new,
        fixed,
        {name: level for name, level in constants.items() if name not in fixed and name not in were_constant},
        were_constant,
        {target: names for target, names in lost.items() if names},
        doubts(skipped, undetermined, percolation.unsettled, fixed),
    )


def known_rules(rules: Mapping[str, Rule], undetermined: Collection[str]) -> Mapping[str, Rule]:
    """Leave out the placeholders of a fitted model, so that their targets are as free as inputs."""
    unknown = set(undetermined)
    return {target: rule for target, rule in rules.items() if target not in unknown} if unknown else rules


def doubts(
    skipped: Iterable[str], undetermined: Iterable[str], unsettled: Iterable[str], fixed: Collection[str]
) -> tuple[str, ...]:
    """Return a warning for each kind of rule through which a value may have failed to pass."""
    causes = (
        ("the fixed values do not pass through the skipped rules", skipped),
        ("the undetermined targets are left free, and not held at their placeholders", undetermined),
        ("the limits leave open which inputs these rules still depend on", unsettled),
    )
    return tuple(
        f"{cause}, so more may be constant: {listed(targets, _MAX_LISTED)}"
        for cause, names in causes
        if (targets := [name for name in names if name not in fixed])
    )


def settings_text(levels: Mapping[str, int]) -> str:
    """Write the levels of some nodes as the column ``fixed`` has them: ``A=0 B=1``."""
    return " ".join(f"{quote(name)}={level}" for name, level in levels.items())


def count_levels(rules: Mapping[str, Rule]) -> dict[str, int]:
    """Return the number of levels of each node that a multi-valued rule reads or sets."""
    levels: dict[str, int] = {}
    for target, rule in rules.items():
        if type(rule) is not Term and isinstance(rule, Cases | MultistateFunction):  # the second is slow
            for name, count in (*rule.levels.items(), (target, rule.output_levels)):
                levels[name] = max(count, levels.get(name, 2))
    return levels


def check_level(name: str, value: object, count: int) -> int:
    level = as_bit(value)
    if level is None:
        level = int(value) if isinstance(value, str) and value.isdecimal() else as_level(value)
    if level is None or level >= count:
        allowed = "0 or 1" if count == 2 else f"a level from 0 to {count - 1}"
        raise ValueError(f"the value of {name!r} must be {allowed}, not {shorten(repr(value))}")
    return level


def constant_level(rule: Rule, schedule: Schedule) -> int | None:
    """Return the only output of a rule, or ``None`` if it has several."""
    if isinstance(rule, Cases | MultistateFunction):
        root = mdd_of(rule.function() if isinstance(rule, Cases) else rule).root
        return ~root if root < 0 else None
    function = peel_rule(rule, schedule).function  # without one, the rule has a core
    return None if function is None or diagram_of(function).order else function({})


class _Percolation:
    """The rules so far, and the nodes that are known to be constant."""

    def __init__(self, rules: Mapping[str, Rule], levels: Mapping[str, int], fixed: dict[str, int]) -> None:
        self.rules = dict(rules)
        self.first_names = {target: rule_names(rule) for target, rule in rules.items()}
        self.constants: dict[str, int] = {}
        self.unsettled: dict[str, None] = {}  # the targets whose essential inputs are not known
        self._levels, self._schedule = levels, Schedule()
        self._readers: dict[str, list[str]] = defaultdict(list)
        for target, names in self.first_names.items():
            for name in names:
                self._readers[name].append(target)
        # By rank, the targets that still read a constant node, as ordered sets.
        self._due: dict[int, dict[str, None]] = defaultdict(dict)
        self._known: dict[str, int] = {}  # the constants that are to be substituted
        for name, level in fixed.items():
            self._hold(name, level)
            self._pass_on(name)

    def find_constant_rules(self) -> dict[str, int]:
        """Pass on the rules that are constant by themselves, such as ``1`` or ``a | !a``, and return them."""
        found = {}
        for target, rule in list(self.rules.items()):
            if target in self._readers and target not in self.constants:
                try:
                    level = constant_level(rule, self._schedule)
                except LimitError:
                    self.unsettled[target] = None
                    continue
                if level is not None:
                    found[target] = level
                    self._hold(target, level)
                    self._pass_on(target)
        return found

    def run(self, propagate: bool) -> None:
        while self._due:
            due = self._due.pop(min(self._due))
            targets = [target for target in due if target not in self.constants]
            found = []
            for target, rule in self._with_tied_netlists(targets).items():
                try:
                    rule = self.rules[target] = self._cofactor(target, rule)
                except LimitError:  # not even the constants could be put in, so the rule stays as it is
                    self.unsettled[target] = None
                    continue
                except ValueError as error:
                    raise ValueError(f"target {target}: {error}") from None
                if not rule_names(rule) and (level := constant_level(rule, self._schedule)) is not None:
                    self._hold(target, level)
                    found.append(target)
            for target in found if propagate else ():
                self._pass_on(target)

    def _hold(self, name: str, level: int) -> None:
        self.constants[name] = level
        self.unsettled.pop(name, None)
        count = self._levels.get(name, 2)
        self.rules[name] = constant_term(level) if count == 2 else wrap_mdd(Mdd((), (), ~level), {}, count)

    def _pass_on(self, name: str) -> None:
        self._known[name] = self.constants[name]
        for target in self._readers.get(name, ()):
            self._due[max(len(self.first_names[target]).bit_length(), _LEAST_RANK)][target] = None

    def _with_tied_netlists(self, targets: list[str]) -> dict[str, Rule]:
        """Return some targets' rules. Outputs that have many gates in common get their constants together."""
        rules = {target: self.rules[target] for target in targets}
        by_netlist: dict[Netlist, dict[str, Cone]] = defaultdict(dict)
        for target, rule in rules.items():
            if isinstance(rule, Cone):
                by_netlist[rule.netlist][target] = rule
        for netlist, cones in by_netlist.items():
            if 2 * sum(cone.extent()[1] for cone in cones.values()) > len(netlist.gates):
                rules.update(zip(cones, substitute_cones(list(cones.values()), self._known), strict=True))
        return rules

    def _cofactor(self, target: str, rule: Rule) -> Rule:
        """Return a rule with the constants put in, over only the inputs on which it then depends."""
        values = {name: self._known[name] for name in rule_names(rule) if name in self._known}
        if isinstance(rule, Cases | MultistateFunction):
            return multistate_cofactor(rule.function() if isinstance(rule, Cases) else rule, values)
        for name, level in values.items():
            check_level(name, level, 2)
        if values:
            rule = self._shortest_form(rule)
            rule = (
                rule.cofactor(values)
                if isinstance(rule, BooleanFunction)
                else substitute(rule.term(), values)
            )
        try:
            known = peel_rule(rule, self._schedule, Goal.ESSENTIAL_INPUTS)
        except LimitError:
            known = None
        if known is None or known.fictitious is None:
            self.unsettled[target] = None
            return rule
        self.unsettled.pop(target, None)
        if not (idle := dict.fromkeys(known.fictitious, 0)):
            return rule
        # A wide rule stays written, since the text of its diagram may be far longer. A circuit has no text.
        if known.function is not None and (
            isinstance(rule, BooleanFunction | Cone) or len(known.variables) - len(idle) <= _MAX_REWRITTEN
        ):
            return known.function.cofactor(idle)
        assert not isinstance(rule, BooleanFunction)
        return substitute(rule.term(), idle)

    def _shortest_form(self, rule: Written | BooleanFunction) -> Written | BooleanFunction:
        """Return the diagram of a long text if it is far smaller, as for a table written out in products."""
        if isinstance(rule, Term) and len(rule.code) > _LONG_CODE:
            with suppress(LimitError):
                function = Peeled(rule.names, rule=rule).find_function(self._schedule, briefly=True)
                if function is not None and diagram_of(function).graph.size * _CODE_PER_NODE < len(rule.code):
                    return function
        return rule


def multistate_cofactor(function: MultistateFunction, values: Mapping[str, int]) -> Rule:
    """Fix some inputs. If the target and the inputs that still matter have two levels, it is Boolean."""
    order, nodes, root = mdd_of(function)
    sizes, forest = function.levels, Forest(nodes)
    for name, level in values.items():
        check_level(name, level, sizes[name])
    if stand_ins := {rank: [values[name]] * sizes[name] for rank, name in enumerate(order) if name in values}:
        root = forest.substitute(root, stand_ins)
    mdd = forest.mdd(root, order)
    rest = wrap_mdd(mdd, {name: sizes[name] for name in sizes if name in mdd.order}, function.output_levels)
    twin = boolean_twin(rest) if mdd.order and function.output_levels == 2 else None
    return rest if twin is None else twin
