"""Arithmetic on levels, kept as weighted sums of conditions so that a comparison is a condition again."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor, lcm
from typing import NamedTuple, TypeAlias

from ..._errors import LimitError
from ..._multistate.conditions import Condition, between
from ..._syntax.term import AND, AT_LEAST, EXACTLY, FALSE, NOT, TRUE

Number: TypeAlias = int | Fraction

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

_MAX_UNITS = 5000  # summands, where one of weight w counts w times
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
    """Write a comparison as a count of true operands, in which a summand stands as often as it weighs."""
    base, negated = RELATIONS[relation]
    constant, parts = subtract(left, right)
    scale = lcm(*(weight.denominator for weight, _ in parts))
    weighted = [(int(weight * scale), condition) for weight, condition in parts]
    _check_size(sum(abs(weight) for weight, _ in weighted))
    operands: list[Condition] = []
    needed = -constant * scale
    for weight, condition in weighted:
        if weight < 0:  # -c is !c - 1
            condition, needed = (condition, NOT), needed - weight
        operands += [condition] * abs(weight)
    low, high = _interval(base, needed, len(operands))
    holds: Condition
    if not operands:
        holds = TRUE if low <= high else FALSE
    elif low > high:
        holds = (*operands, AT_LEAST, len(operands), len(operands) + 1)
    else:
        holds = (*operands, EXACTLY if base == "eq" else AT_LEAST, len(operands), low)
    return (holds, NOT) if negated else holds


def compare_species(relation: str, name: str, size: int, number: Number) -> Condition:
    base, negated = RELATIONS[relation]
    holds = between(name, *_interval(base, number, size - 1), size)
    return (holds, NOT) if negated else holds


def _interval(base: str, number: Number, most: int) -> tuple[int, int]:
    """Return the least and greatest whole number from 0 to ``most`` that has a relation to a number."""
    low = floor(number) + 1 if base == "gt" else ceil(number)
    return max(low, 0), min(floor(number), most) if base == "eq" else most


def _check_size(units: int) -> None:
    if units > _MAX_UNITS:
        raise LimitError(f"the arithmetic has more summands, by weight, than the limit of {_MAX_UNITS:,}")


def _checked(number: Number) -> Number:
    if max(number.numerator.bit_length(), number.denominator.bit_length()) > _MAX_BITS:
        raise LimitError(f"the arithmetic gives a number of more than {_MAX_BITS} bits")
    return number
