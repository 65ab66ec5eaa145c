"""Count and draw the read-once functions of n inputs and a given weight. docs/theory.md has the proofs.

Signs do not change the counts, so all inputs activate. Then such a function is an input, an AND or an OR,
and the dual of an OR of weight w is an AND of weight 2^n - w. So only ANDs are counted. The weights of their
children multiply, so we split off the child that holds the first input, for each divisor of the weight.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from math import comb
from random import Random
from typing import NamedTuple, TypeVar

from .._diagram.diagram import Diagram, named
from .._diagram.graph import Store
from .divisors import divisors

T = TypeVar("T")

MAX_READ_ONCE = 500  # inputs, each of which may take a level of Python's stack
_MAX_STEPS = 1_000_000  # for the counts of one class, which is about a second
_STEPS_PER_SPLIT = 4
# A weight with more bits and more runs of equal bits, which are layers, is not tried. It would use up all the
# steps, and a file may have hundreds of such rules.
_HOPELESS_BITS, _HOPELESS_RUNS = 36, 12
_MAX_PRODUCTS = 200_000  # for its counts by boundary
# ANDs of up to so many inputs are few, and are counted once for all classes. They cost a class no steps, or
# else its fate would depend on the classes before it.
_MAX_SHARED = 16


class _Split(NamedTuple):
    """The ANDs whose first child is the dual of one of ``first``, and whose other children make ``rest``."""

    first: "_Ands"
    rest: "_Ands"
    is_pair: bool  # whether the rest is a single OR, and so the dual of one of ``rest``
    ways: int  # to choose the other inputs of the first child
    functions: int


@dataclass(eq=False, slots=True)
class _Ands:
    """The ANDs of n inputs and one weight. With n = 1, that is the input itself."""

    n: int
    weight: int
    functions: int
    cores: int  # those of them that have no input as a child
    splits: Sequence[_Split]


_NONE = _Ands(0, 0, 0, 0, ())
_shared = {(1, 1): _Ands(1, 1, 1, 0, ())}


class _TooMuchWorkError(Exception):
    """The weights are too hard to factor, or have too many divisors."""


class _Counting:
    """The work on one class."""

    def __init__(self) -> None:
        self._steps = 0
        self._known: dict[tuple[int, int], _Ands] = {}
        self._divisors: dict[int, list[int]] = {}

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MAX_STEPS:
            raise _TooMuchWorkError

    def ands(self, n: int, weight: int) -> _Ands:
        known = _shared if n <= _MAX_SHARED else self._known
        if found := known.get((n, weight)):
            return found
        if (1 << n) - weight < _least_or(n):
            return _NONE
        if n <= _MAX_SHARED:
            factors = divisors(weight, lambda _: None)
        else:
            factors = self._divisors[weight] = self._divisors.get(weight) or divisors(weight, self._spend)
            self._spend(len(factors))
        splits, cores = [], 0
        for divisor in factors:
            quotient = weight // divisor
            for k in range(divisor.bit_length(), n - quotient.bit_length() + 1):
                if divisor < _least_or(k):
                    break
                self._steps += _STEPS_PER_SPLIT * (n > _MAX_SHARED)
                if not (first := self.ands(k, (1 << k) - divisor)).functions:
                    continue
                ways = comb(n - 1, k - 1)
                for rest_weight, is_pair in _tops(n - k, quotient):
                    if (rest := self.ands(n - k, rest_weight)).functions:
                        firsts = ways * first.functions
                        splits.append(_Split(first, rest, is_pair, ways, firsts * rest.functions))
                        if k > 1:
                            cores += firsts * (rest.functions if is_pair else rest.cores)
        known[n, weight] = found = _Ands(n, weight, sum([split.functions for split in splits]), cores, splits)
        return found


class ReadOnceClass:
    """The monotone read-once functions of n inputs with so many true rows. Get one from `read_once_class`."""

    def __init__(self, n: int, weight: int) -> None:
        counting = _Counting()
        self.n = n
        self._tops = [(counting.ands(n, each), is_dual) for each, is_dual in _tops(n, weight)]
        self.size = sum(ands.functions for ands, _ in self._tops)
        # The weight decides the output of each canalizing input, and so the sizes of the layers.
        counts, layerings, in_layer = [], 1, 0
        for left in range(n, 0, -1):
            counts.append(layerings * sum(counting.ands(left, each).cores for each, _ in _tops(left, weight)))
            if 2 * weight > 1 << left:
                weight, in_layer = (1 << left) - weight, 0
            in_layer += 1
            layerings = layerings * left // in_layer
        self.by_depth = *counts, layerings  # the number of members of each depth, from 0 to n

    @cached_property
    def by_boundary(self) -> Counter[int] | None:
        """Count the members by the pairs of neighbouring rows on which they differ, if that is quick."""
        known: dict[_Ands, Counter[int]] = {}
        products = 0

        def count(ands: _Ands) -> Counter[int]:
            nonlocal products
            if ands not in known:
                counts = known[ands] = Counter([1] if ands.n == 1 else [])
                for first, rest, _, ways, _ in ands.splits:
                    of_first, of_rest = count(first), count(rest)
                    if (products := products + len(of_first) * len(of_rest)) > _MAX_PRODUCTS:
                        raise _TooMuchWorkError
                    first_weight = (1 << first.n) - first.weight
                    rest_weight = ands.weight // first_weight
                    for a, firsts in of_first.items():
                        for b, rests in of_rest.items():
                            counts[a * rest_weight + b * first_weight] += ways * firsts * rests
            return known[ands]

        with suppress(_TooMuchWorkError):
            return sum((count(ands) for ands, _ in self._tops), Counter())
        return None

    def draw(self, names: Sequence[str], generator: Random) -> Diagram:
        """Draw a member. Its inputs are tested as its formula has them, so each gets a single node."""
        store = Store()

        def build(ands: _Ands, is_dual: bool, level: int, low: int, high: int) -> int:
            if ands.n == 1:
                return store.add(level, low, high)
            first, rest, is_pair, _, _ = _pick(
                ands.splits, [each.functions for each in ands.splits], generator
            )
            below = build(rest, is_dual != is_pair, level + first.n, low, high)
            return build(first, not is_dual, level, *((below, high) if is_dual else (low, below)))

        root = build(*_pick(self._tops, [ands.functions for ands, _ in self._tops], generator), 0, 0, 1)
        # Each shape has its right chance, and a shuffle makes all the ways to name its inputs equally likely.
        return named(generator.sample(names, self.n), *store.graph(root))


@lru_cache(maxsize=512)
def read_once_class(n: int, weight: int) -> ReadOnceClass | None:
    """Return the class of an odd weight, or ``None`` if it is past the limits."""
    runs = (weight ^ weight >> 1).bit_count()
    if n > MAX_READ_ONCE or (weight.bit_length() > _HOPELESS_BITS and runs > _HOPELESS_RUNS):
        return None
    try:
        return ReadOnceClass(n, weight)
    except _TooMuchWorkError:
        return None


def _tops(n: int, weight: int) -> list[tuple[int, bool]]:
    """Return the weights of the ANDs that stand for the functions of a weight, and whether as duals."""
    return [(weight, False), ((1 << n) - weight, True)][:n]


@cache
def _least_or(n: int) -> int:
    """Return the least weight of an OR, which joins two ANDs of half the inputs each, or of an input."""
    return (1 << n // 2) + (1 << n - n // 2) - 1 if n > 1 else 1


def _pick(choices: Sequence[T], counts: Sequence[int], generator: Random) -> T:
    """Choose in exact proportion to counts that are too large for floats."""
    place, i = generator.randrange(sum(counts)), 0
    while (place := place - counts[i]) >= 0:
        i += 1
    return choices[i]
