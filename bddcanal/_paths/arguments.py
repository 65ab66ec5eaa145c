"""Checks on the orders and probabilities that users give to the path-length functions."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from .._checks import as_names, check_known
from .._function import BooleanFunction
from .._multistate.function import MultistateFunction

HALF = Fraction(1, 2)


def as_order(order: Iterable[str], function: BooleanFunction | MultistateFunction) -> tuple[str, ...]:
    """Check that an order is a sequence of distinct names, with all the essential variables among them."""
    if isinstance(order, set | frozenset):
        raise TypeError("order must be a sequence of names, and a set has no order")
    names = as_names(order, "the order")
    check_known(function.variables, sorted(names), "the order")
    if missing := set(function.essential_variables).difference(names):
        raise ValueError(f"the order lacks the essential variable {min(missing)!r}")
    return names


def as_probabilities(probabilities: Mapping[str, Any] | None) -> dict[str, Fraction]:
    """Read P(x = 1) by name, exactly. A float counts as the decimal that it prints as."""
    if probabilities is None:
        return {}
    if not hasattr(probabilities, "items"):
        raise TypeError(f"probabilities must map names to numbers, not be a {type(probabilities).__name__}")
    return {name: _probability(name, value) for name, value in probabilities.items()}


def refuse_for_multistate(probabilities: Mapping[str, Any] | None) -> None:
    if as_probabilities(probabilities):
        raise ValueError(
            "probabilities are for Boolean functions only: "
            "the levels of a multistate variable are equally likely"
        )


def _probability(name: str, value: Any) -> Fraction:
    try:
        if isinstance(value, Integral):
            value = int(value)
        p = Fraction(str(value) if isinstance(value, Real) and not isinstance(value, Rational) else value)
    except (TypeError, ValueError, ArithmeticError):
        p = None
    if p is None or not 0 <= p <= 1:
        raise ValueError(f"the probability of {name!r} must be a number from 0 to 1, not {value!r}")
    return p
