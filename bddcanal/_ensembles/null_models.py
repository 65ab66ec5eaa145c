"""What chance would give: the share of each depth, 0 to n, among the functions of n essential variables.

The shares have up to 2^n bits, so round them before adding many.
"""

from fractions import Fraction
from functools import lru_cache

from .classes import FunctionClass
from .counting import count_functions
from .monotone import count_monotone

MAX_NULL_INPUTS = 18  # the most for which the uniform and same-bias shares are quick, whatever the weight


@lru_cache(maxsize=32)
def uniform_shares(n: int) -> tuple[Fraction, ...]:
    return _shares([count_functions(n, depth, essential=True) for depth in range(n + 1)])


@lru_cache(maxsize=512)
def same_bias_shares(n: int, weight: int) -> tuple[Fraction, ...]:
    """Return the shares among those with ``weight`` true rows, of which there must be one."""
    return _shares([count_functions(n, depth, essential=True, weight=weight) for depth in range(n + 1)])


@lru_cache(maxsize=128)
def same_signs_shares(n: int, weight: int) -> tuple[Fraction, ...]:
    """Return the shares among those that also have a given sign on each input, for n up to MAX_MONOTONE."""
    return _shares([count_monotone(FunctionClass(n, depth, None, True), weight) for depth in range(n + 1)])


def _shares(counts: list[int]) -> tuple[Fraction, ...]:
    total = sum(counts)
    return tuple(Fraction(count, total) for count in counts)
