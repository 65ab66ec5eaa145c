"""The kinds of rule that readers find and models hold: written, multi-valued cases, or a function."""

from typing import Any, TypeAlias

from ._canalization.peeled import Peeled, peel_rule
from ._engines.schedule import Goal, Schedule
from ._formula import restore_written, store_written
from ._function import BooleanFunction, build_function
from ._multistate.conditions import Cases
from ._multistate.function import MultistateFunction, boolean_twin
from ._syntax.netlist import Netlist
from ._syntax.operation import Written

Function: TypeAlias = BooleanFunction | MultistateFunction
Rule: TypeAlias = Written | Cases | Function
Known: TypeAlias = Peeled | MultistateFunction  # what an analysis holds of a rule


def rule_names(rule: Rule) -> tuple[str, ...]:
    return rule.variables if isinstance(rule, Function) else rule.names


def rule_function(rule: Rule) -> Function:
    if isinstance(rule, Function):
        return rule
    return rule.function() if isinstance(rule, Cases) else build_function(rule)


def peel_any(rule: Rule, schedule: Schedule, *, diagram: bool) -> Known:
    """Find a rule's layers and its essential inputs. A large ``diagram`` is built only if it is wanted."""
    if isinstance(rule, Cases | MultistateFunction):
        function = rule.function() if isinstance(rule, Cases) else rule
        twin = boolean_twin(function)  # a function of two levels gets every measure, however it was made
        return function if twin is None else peel_rule(twin)
    return peel_rule(rule, schedule, Goal.DIAGRAM if diagram else Goal.ESSENTIAL_INPUTS)


def is_multistate(rule: Rule) -> bool:
    return isinstance(rule, Cases | MultistateFunction)


def store_rule(rule: Rule) -> Any:
    """Return what a pickle holds of a rule: plain data, or a function, which pickles itself."""
    if isinstance(rule, Cases):
        cases = [(output, store_written(term)) for output, term in rule.cases]
        return {"kind": "cases", **vars(rule), "cases": cases}
    return rule if isinstance(rule, Function) else store_written(rule)


def restore_rule(stored: Any, netlists: dict[int, Netlist]) -> Rule:
    """Undo `store_rule`. ``netlists`` starts empty, and is shared by the rules of one pickle."""
    if isinstance(stored, dict) and stored["kind"] == "cases":
        cases = tuple((output, restore_written(term).term()) for output, term in stored["cases"])
        return Cases(stored["levels"], cases, stored["default"], stored["output_levels"])
    return stored if isinstance(stored, Function) else restore_written(stored, netlists)
