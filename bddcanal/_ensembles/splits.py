"""Count and draw the splits of k variables into ordered layers. In a draw, all splits are equally likely.

In combinatorics these are the ordered set partitions. Both ways to draw them are rejection samplers with
exact integer weights. Floating point only tunes how often they succeed, so it cannot bias a draw. But the
tuning decides which function a seed gives, and so must stay as it is.
"""

from bisect import bisect_right
from collections import Counter
from functools import lru_cache
from itertools import accumulate
from math import expm1, factorial, log
from random import Random

from .._errors import LimitError
from .classes import MAX_DEPTH


def count_onto(k: int, layers: int) -> int:
    """Count the splits into so many layers, by inclusion and exclusion."""
    total, binomial = 0, 1
    for j in range(layers, 0, -1):
        total += binomial * j**k
        binomial = -binomial * j // (layers - j + 1)
    return total


def count_splits(k: int, choices: int = 1) -> int:
    """Count the splits into any number of layers, each layer with one of some ``choices``.

    That is the sum of `count_onto` times choices^layers. In it, j^k has the weight (-1)^j T_j, where T_j adds
    C(r, j) u^r over r up to k, for u = -choices. Pascal's rule gives
    (1 - u) T_j = u T_(j-1) - C(k + 1, j) u^(k+1).
    """
    u = -choices
    last = u ** (k + 1)  # times the binomial coefficient
    total, weight = 0, (1 - last) // (1 - u)
    for j in range(1, k + 1):
        last = last * (k + 2 - j) // j
        weight = (u * weight - last) // (1 - u)
        total += (-1) ** j * weight * j**k
    return total


def random_sizes(k: int, layers: int | tuple[int, ...] | None, generator: Random) -> tuple[int, ...]:
    if isinstance(layers, tuple):
        return layers
    if k == 0:
        return ()
    if layers is None:
        return _any_number(k, generator)
    # Sizes drawn independently with the weight rate^j / j!, given their sum, have the multinomial weights we
    # want.
    weights = _size_weights(k, layers)
    while True:
        sizes = tuple(1 + bisect_right(weights, generator.randrange(weights[-1])) for _ in range(layers))
        if sum(sizes) == k:
            return sizes


def _any_number(k: int, generator: Random) -> tuple[int, ...]:
    """Throw the variables into m boxes, with m drawn with the weight m^k / 2^m, and drop the empty boxes.

    A split into r layers then has the weight sum(C(m, r) / 2^m for all m), which is 2 whatever r is.
    """
    near = int(k / log(2))
    peak = max(range(max(near - 1, 1), near + 3), key=lambda m: m**k << near + 3 - m)
    highest = peak**k
    while True:
        # The weights fall by more than half from each block of 4k values to the next.
        block = 0
        while generator.getrandbits(1):
            block += 1
        m = 4 * k * block + generator.randint(1, 4 * k)
        if generator.randrange(highest << m) < m**k << peak + block:
            boxes = Counter(generator.randrange(m) for _ in range(k))
            return tuple(boxes[box] for box in sorted(boxes))


@lru_cache(maxsize=1)
def _size_weights(k: int, layers: int) -> list[int]:
    """Return cumulative weights for the sizes from 1 up, with a rate that makes the mean size k / layers."""
    if k > MAX_DEPTH:
        raise LimitError(f"a given number of layers at depth {k:,} passes the limit of depth {MAX_DEPTH:,}")
    rate = mean = k / layers
    for _ in range(1000):  # the fixed point of this map is that rate, and it need not be met exactly
        rate = mean * -expm1(-rate)
    numerator, denominator = max(round(1024 * rate), 1), 1024
    largest = k - layers + 1
    weights = [factorial(largest) * denominator ** (largest - 1)]
    for size in range(2, largest + 1):
        weights.append(weights[-1] * numerator // (denominator * size))
    return list(accumulate(weights))
