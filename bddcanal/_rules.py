"""A rule as a reader leaves it: its diagram is built only when it is asked for."""

from array import array
from typing import Any, TypeAlias

from ._function import BooleanFunction, function_of_term
from ._multistate.conditions import Cases
from ._multistate.function import MultistateFunction
from ._syntax.netlist import Cone, Netlist
from ._syntax.term import Term

Function: TypeAlias = BooleanFunction | MultistateFunction
Rule: TypeAlias = Term | Cone | Cases | Function


def rule_names(rule: Rule) -> tuple[str, ...]:
    if isinstance(rule, Term | Cone):
        return rule.names
    if isinstance(rule, Cases):
        return tuple(rule.levels)
    return rule.variables


def rule_function(rule: Rule) -> Function:
    if isinstance(rule, Term):
        return function_of_term(rule)
    if isinstance(rule, Cone):
        return function_of_term(rule.term())
    if isinstance(rule, Cases):
        return rule.function()
    return rule


def is_multistate(rule: Rule) -> bool:
    return isinstance(rule, Cases | MultistateFunction)


def store_rule(rule: Rule) -> Any:
    """Return what a Model's pickle holds of a rule: plain data, or a function, which pickles itself.

    A term is a tuple, and any other unbuilt rule a dict that names its kind.
    """
    if isinstance(rule, Term):
        return rule.names, array("i", rule.code).tolist()
    if isinstance(rule, Cone):  # pickle writes the shared inputs and gates once
        return {
            "kind": "cone",
            "inputs": rule.netlist.inputs,
            "gates": rule.netlist.gates,
            "signal": rule.signal,
        }
    if isinstance(rule, Cases):
        return {
            "kind": "cases",
            "levels": rule.levels,
            "cases": [(output, store_rule(term)) for output, term in rule.cases],
            "default": rule.default,
            "output_levels": rule.output_levels,
        }
    return rule


def restore_rule(stored: Any) -> Rule:
    """Undo `store_rule`."""
    if isinstance(stored, Function):
        return stored
    if isinstance(stored, tuple):
        return _restore_term(*stored)
    if stored["kind"] == "cone":
        return Cone(Netlist(stored["inputs"], stored["gates"]), stored["signal"])
    cases = tuple((output, _restore_term(*term)) for output, term in stored["cases"])
    return Cases(stored["levels"], cases, stored["default"], stored["output_levels"])


def _restore_term(names: tuple[str, ...], code: list[int]) -> Term:
    return Term(names, array("i", code).tobytes())
