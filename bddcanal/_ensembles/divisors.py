"""The divisors of a whole number, within a counted amount of work, so that all machines give up alike."""

from collections import Counter
from collections.abc import Callable
from itertools import count
from math import gcd
from typing import TypeAlias

Spend: TypeAlias = Callable[
    [int], None
]  # is told of steps of work, and raises an error when they are too many

_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
# Below this, no composite passes the Miller-Rabin test for all those bases (Sorenson and Webster 2017).
_PROVEN = 3_317_044_064_679_887_385_961_981
_BATCH = 64  # steps of the search for a factor that share one gcd


def divisors(number: int, spend: Spend) -> list[int]:
    found = [1]
    for prime, times in _prime_factors(number, spend).items():
        spend(len(found) * times)
        found = [divisor * prime**power for divisor in found for power in range(times + 1)]
    return sorted(found)


def _prime_factors(number: int, spend: Spend) -> Counter[int]:
    primes: Counter[int] = Counter()
    for prime in _BASES:
        while number % prime == 0:
            primes[prime] += 1
            number //= prime
    waiting = [number] * (number > 1)
    while waiting:
        number = waiting.pop()
        if number < _BASES[-1] ** 2 or _is_prime(number, spend):
            primes[number] += 1
        else:
            factor = _find_factor(number, spend)
            waiting += factor, number // factor
    return primes


def _is_prime(number: int, spend: Spend) -> bool:
    """Decide it for a number that none of the bases divides."""
    even = number - 1
    halvings = (even & -even).bit_length() - 1
    for base in _BASES:
        spend(number.bit_length())
        power = pow(base, even >> halvings, number)
        if power != 1 and all(pow(power, 1 << i, number) != even for i in range(halvings)):
            return False
    if number < _PROVEN:
        return True
    # Lucas's proof: each prime power in number - 1 divides the order of some base.
    for prime in _prime_factors(even, spend):
        for base in count(2):
            spend(number.bit_length())
            if pow(base, even, number) != 1:
                return False
            if pow(base, even // prime, number) != 1:
                break
    return True


def _find_factor(number: int, spend: Spend) -> int:
    """Find a proper factor of a composite by Pollard's rho method, with Brent's way to notice the cycle."""
    shift = 0
    while True:
        shift += 1
        batch = _BATCH if shift == 1 and number >> 32 else 1  # a batch may meet all factors at once
        walker, mark, steps, factor = 2, 2, 0, 1
        while factor == 1:
            spend(batch * (1 + number.bit_length() // 128))
            product = 1
            for _ in range(batch):
                walker = (walker * walker + shift) % number
                product = product * (walker - mark) % number
            factor, steps = gcd(product, number), steps + batch
            if steps.bit_count() == 1:
                mark = walker
        if factor < number:
            return factor
