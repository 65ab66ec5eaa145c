"""Arithmetic on levels, kept as weighted sums of conditions so that a comparison is a condition again."""

from collections.abc import Sequence
from math import ceil, floor
from typing import NamedTuple

from ..._errors import LimitError
from ..._multistate.conditions import Condition, between
from ..._syntax.comparison import Number, comparison_code
from ..._syntax.term import AND, NOT

# Each relation as "equal to", "at least" or "above", and whether it is negated.
RELATIONS = {
    "eq": ("eq", False),
    "neq": ("eq", True),
    "geq": ("geq", False),
    "lt": ("geq", True),
    "gt": ("gt", False),
    "leq": ("gt", True),
}
MIRRORED = {"eq": "eq", "neq": "neq", "geq": "leq", "leq": "geq", "gt": "lt", "lt": "gt"}
_SIGNS = {"eq": "==", "neq": "==", "geq": ">=", "leq": "<=", "gt": ">", "lt": "<"}

_MAX_SUMMANDS = 5000
_MAX_BITS = 2048  # of a numerator or denominator


class Sum(NamedTuple):
    """A constant, plus the weight of each condition that holds."""

    constant: Number
    parts: tuple[tuple[Number, Condition], ...] = ()


def sum_of_species(name: str, size: int) -> Sum:
    _check_size(size)
    return Sum(0, tuple((1, between(name, level, size, size)) for level in range(1, size)))


def add(sums: Sequence[Sum]) -> Sum:
    _check_size(sum(len(each.parts) for each in sums))
    constant: Number = 0
    for each in sums:
        constant = _checked(constant + each.constant)
    return Sum(constant, tuple(part for each in sums for part in each.parts))


def multiply(left: Sum, right: Sum) -> Sum:
    _check_size((len(left.parts) + 1) * (len(right.parts) + 1))
    parts = [(weight * right.constant, condition) for weight, condition in left.parts]
    parts += [(weight * left.constant, condition) for weight, condition in right.parts]
    parts += [(a * b, (first, second, AND)) for a, first in left.parts for b, second in right.parts]
    kept = tuple((_checked(weight), condition) for weight, condition in parts if weight)
    return Sum(_checked(left.constant * right.constant), kept)


def subtract(left: Sum, right: Sum) -> Sum:
    return add([left, multiply(Sum(-1), right)])


def compare_sums(relation: str, left: Sum, right: Sum) -> Condition:
    constant, parts = subtract(left, right)
    code = comparison_code(_SIGNS[relation], [weight for weight, _ in parts], constant)
    holds = (*[condition for _, condition in parts], *code)
    return (holds, NOT) if relation == "neq" else holds


def compare_species(relation: str, name: str, size: int, number: Number) -> Condition:
    base, negated = RELATIONS[relation]
    holds = between(name, *_interval(base, number, size - 1), size)
    return (holds, NOT) if negated else holds


def _interval(base: str, number: Number, most: int) -> tuple[int, int]:
    """Return the least and greatest whole number from 0 to ``most`` that has a relation to a number."""
    low = floor(number) + 1 if base == "gt" else ceil(number)
    return max(low, 0), min(floor(number), most) if base == "eq" else most


def _check_size(summands: int) -> None:
    if summands > _MAX_SUMMANDS:
        raise LimitError(f"the arithmetic has more summands than the limit of {_MAX_SUMMANDS:,}")


def _checked(number: Number) -> Number:
    if max(number.numerator.bit_length(), number.denominator.bit_length()) > _MAX_BITS:
        raise LimitError(f"the arithmetic gives a number of more than {_MAX_BITS} bits")
    return number
