"""Functions by weight, the number of true rows, and depth. docs/theory.md has the proofs.

The i-th canalizing variable decides 2^(n - i) rows. So the leading binary digits of the weight are the
canalized outputs, which fixes the sizes of the layers, and the remaining digits are the weight of the core.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import compress, groupby
from math import comb, factorial, isqrt, perm, prod

from .._errors import LimitError
from .classes import MAX_DEPTH, FunctionClass

_MAX_WORK = 2**24  # the bits of all the terms of one count, which allows any core of 21 variables
# For C(n, k), math.comb beats the product of prime factors up to about this k at n = 2^12 and 2^14, and up to
# about n / 30 at n = 2^18. There the product is eight times as fast at k = n / 4.
_FEW_ROWS = 2000


def split_weight(n: int, depth: int, weight: int) -> tuple[list[int], int]:
    """Return the canalized outputs in turn, and the weight of what is left, for a function of this weight."""
    if depth == 0:
        return [], weight
    m = n - depth
    outputs = [int(digit) for digit in f"{weight >> m:0{depth}b}"]
    if rest := weight % (1 << m):
        return outputs, rest
    # Without a core, the last variable joins the layer before it, and a constant of the other value is left.
    outputs[-1] = outputs[-2] if depth > 1 else 0
    return outputs, 0 if outputs[-1] else 1 << m


def has_weight(chosen: FunctionClass, weight: int) -> bool:
    """Tell whether some member of the class has this weight, without counting."""
    n, depth, layers, essential = chosen
    if depth > n or weight > 1 << n:
        return False
    m = n - depth
    if weight in (0, 1 << n):
        return depth == 0 and chosen.allows(core=False)
    if rest := weight % (1 << m):
        possible = 2 <= rest <= (1 << m) - 2  # a single true or false row makes every variable canalizing
    else:
        possible = (weight >> m) % 2 == 1 and not (essential and m > 0)
    if not possible or layers is None:
        return possible
    sizes = _layer_sizes(split_weight(n, depth, weight)[0])
    return layers in (sizes, len(sizes))


def count_of_weight(
    chosen: FunctionClass, weight: int, count_cores: Callable[[int, int], int] | None = None
) -> int:
    """Count the members of a class that have this weight, or only those whose core ``count_cores`` counts."""
    count_cores = count_cores or _count_cores
    n, depth, _, essential = chosen
    if n > MAX_DEPTH:
        raise LimitError(f"a count by weight takes at most {MAX_DEPTH:,} variables, not {n:,}")
    if not has_weight(chosen, weight):
        return 0
    m = n - depth
    outputs, rest = split_weight(n, depth, weight)
    layers = count_layerings(n, outputs) << depth
    size = min(rest, (1 << m) - rest)
    if size == 0:
        return layers
    if not essential:
        return layers * count_cores(m, size)
    # Take out the cores with fictitious variables by inclusion and exclusion. Each such variable doubles the
    # weight, so there are at most as many as the weight has factors of 2.
    halvings = (size & -size).bit_length()
    return layers * sum((-1) ** j * comb(m, j) * count_cores(m - j, size >> j) for j in range(halvings))


def count_layerings(n: int, outputs: list[int]) -> int:
    """Count the ways to fill the layers that have these canalized outputs, from n variables."""
    return perm(n, len(outputs)) // prod(map(factorial, _layer_sizes(outputs)))


def _layer_sizes(outputs: list[int]) -> tuple[int, ...]:
    return tuple(len(list(run)) for _, run in groupby(outputs))


@lru_cache(maxsize=64)
def _count_cores(m: int, size: int) -> int:
    """Count the non-canalizing functions of m variables with ``size`` true rows, at most half of all.

    Such a function is canalizing exactly when its true rows agree in some variable. So count the sets of
    rows by inclusion and exclusion over the j variables in which they agree.
    """
    terms = m - (size - 1).bit_length() + 1
    if size * (terms + 1) ** 2 > _MAX_WORK:
        raise LimitError(
            f"a count by weight with a core of {m} variables passes the limit: "
            "above 21 variables, a core must have few true or few false rows"
        )
    total, factor = 0, 1
    for j in range(terms):
        total += factor * _binomial(1 << m - j, size)
        factor = -2 * factor * (m - j) // (j + 1)
    return total


def _binomial(n: int, k: int) -> int:
    """Return C(n, k). Where it is long, multiply its prime factors, since math.comb divides slowly."""
    if min(k, n - k) <= max(_FEW_ROWS, n // 64):
        return comb(n, k)
    factors: list[int] = []
    for prime in _primes(n):
        power, exponent = prime, 0
        while power <= n:  # Legendre's formula, for each of the three factorials
            exponent += n // power - k // power - (n - k) // power
            power *= prime
        if exponent:
            factors.append(prime**exponent)
    while len(factors) > 1:
        factors = [prod(factors[i : i + 2]) for i in range(0, len(factors), 2)]
    return factors[0]


def _primes(most: int) -> list[int]:
    is_prime = bytearray([0, 0]) + bytearray([1]) * (most - 1)
    for number in range(2, isqrt(most) + 1):
        if is_prime[number]:
            is_prime[number * number :: number] = bytes(len(range(number * number, most + 1, number)))
    return list(compress(range(most + 1), is_prime))
