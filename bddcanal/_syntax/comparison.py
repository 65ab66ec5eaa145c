"""Weighted sums of conditions, and the program that compares two of them. All numbers are exact."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

from .._errors import LimitError
from .term import FALSE, TRUE, WEIGHS_AT_LEAST, WEIGHS_EXACTLY, weighted_code

Number: TypeAlias = int | Fraction

MAX_DIGITS = 4000  # Python converts integers to text and back only up to 4,300
_TOO_LARGE = 10**MAX_DIGITS
_MAX_SUMS = 4096  # that are listed to see whether an equation can hold


class Sum(NamedTuple):
    """A constant, plus a factor times some parts. Sums share their parts, so that nesting copies nothing.

    A part is a sum, whose constant is counted here already, or else a condition. Their code is in the program
    in the same order. A condition is a literal, which is twice a variable plus one if that is negated, or
    else ``None``.
    """

    constant: Number
    factor: Number = 1
    parts: "tuple[Sum | int | None, ...]" = ()

    def plus(self, other: "Sum") -> "Sum":
        parts = (self, other) if self.parts or other.parts else ()
        return Sum(_checked(self.constant + other.constant), 1, parts)

    def times(self, number: Number) -> "Sum":
        return Sum(_checked(number * self.constant), _checked(number * self.factor), self.parts)

    def terms(self) -> tuple[list[Number], list[int | None]]:
        """List the weights, and the conditions that they belong to."""
        weights, conditions = [], []
        stack: list[tuple[Number, Sum | int | None]] = [(1, self)]
        while stack:
            weight, part = stack.pop()
            if isinstance(part, Sum):
                weight = weight if part.factor == 1 else _checked(weight * part.factor)
                stack += [(weight, each) for each in reversed(part.parts)]
            else:
                weights.append(weight)
                conditions.append(part)
        return weights, conditions


def read_number(text: str) -> Number:
    """Return the value of a decimal without a sign, such as ``0.1`` or ``1e-05``."""
    digits, _, exponent = text.lower().partition("e")
    whole, _, decimals = digits.partition(".")
    if len(text) > MAX_DIGITS or len(whole + decimals) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise _too_long()
    shift = int(exponent or 0) - len(decimals)
    return int(whole + decimals + "0" * shift) if shift >= 0 else Fraction(int(whole + decimals), 10**-shift)


def comparison_code(relation: str, weights: Sequence[Number], constant: Number) -> list[int]:
    """Return what follows some operands to say that their weights and a constant have a relation to 0."""
    whole, threshold = _in_integers(relation, weights, constant)
    if not whole:
        return [TRUE if threshold == 0 or (threshold < 0 and relation != "==") else FALSE]
    return weighted_code(WEIGHS_EXACTLY if relation == "==" else WEIGHS_AT_LEAST, whole, threshold)


def fixed_outcome(
    relation: str, weights: Sequence[Number], constant: Number, conditions: Sequence[int | None]
) -> bool | None:
    """Return the one outcome of a comparison, if its numbers show that it has only one."""
    whole, threshold = _in_integers(relation, weights, constant)
    merged: Counter[int] = Counter()
    for place, (weight, literal) in enumerate(zip(whole, conditions, strict=True)):
        if literal is not None and literal & 1:  # !x is 1 - x
            threshold, weight = threshold - weight, -weight
        merged[~place if literal is None else literal >> 1] += weight
    threshold -= sum(weight for weight in merged.values() if weight < 0)
    sizes = [abs(weight) for weight in merged.values() if weight]
    if relation != "==":
        return None if 0 < threshold <= sum(sizes) else threshold <= 0
    if not sizes:
        return threshold == 0
    return None if _may_add_up(sizes, threshold) else False


def _may_add_up(sizes: list[int], goal: int) -> bool:
    if not 0 <= goal <= sum(sizes) or goal % gcd(*sizes):
        return False
    sums = {0}
    for size in sizes:
        sums |= {each + size for each in sums}
        if goal in sums or len(sums) > _MAX_SUMS:
            return True
    return False


def _in_integers(relation: str, weights: Sequence[Number], constant: Number) -> tuple[list[int], int]:
    """Return weights whose sum is to reach a threshold, or to equal it."""
    scale = 1
    for denominator in {number.denominator for number in (constant, *weights)}:
        _checked(scale := lcm(scale, denominator))
    if relation.startswith("<"):
        scale = -scale
    offset, *whole = [number.numerator * (scale // number.denominator) for number in (constant, *weights)]
    _checked(max(map(abs, (offset, *whole))))
    return whole, (relation in ("<", ">")) - offset


def _checked(number: Number) -> Number:
    if max(abs(number.numerator), number.denominator) >= _TOO_LARGE:
        raise _too_long()
    return number


def _too_long() -> LimitError:
    return LimitError(f"a number of this comparison, written out, passes the limit of {MAX_DIGITS:,} digits")
