"""Count and draw the read-once functions of n inputs and a given weight. docs/theory.md has the proofs.

Signs do not change the counts, so all inputs activate. Then such a function is an input, an AND or an OR,
and the dual of an OR of weight w is an AND of weight 2^n - w. So only ANDs are counted. The weights of their
children multiply, so we split off the child that holds the first input, for each divisor of the weight.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from math import comb
from random import Random
from typing import NamedTuple, TypeAlias, TypeVar

from .._diagram.diagram import Diagram, named
from .._diagram.graph import Store
from .divisors import divisors

T = TypeVar("T")

MAX_READ_ONCE = 500  # inputs, each of which may take a level of Python's stack
_MAX_STEPS = 1_500_000  # for the counts of one class, which is about a second
_STEPS_PER_SPLIT = 4
# A weight with more bits and more runs of equal bits, which are layers, is not tried. It would use up all the
# steps, and a file may have hundreds of such rules.
_HOPELESS_BITS, _HOPELESS_RUNS = 36, 12
_MAX_PRODUCTS = 200_000  # for its counts by boundary


# The ANDs of n inputs and one weight; with n = 1, the input itself. A named tuple would double the time.
_Ands: TypeAlias = tuple[int, int]
_INPUT = 1, 1


class _Split(NamedTuple):
    """The ANDs whose first child is the dual of one of ``first``, and whose other children make ``rest``."""

    first: _Ands
    rest: _Ands
    is_pair: bool  # whether the rest is a single OR, and so the dual of one of ``rest``
    ways: int  # to choose the other inputs of the first child
    functions: int


class _TooMuchWorkError(Exception):
    """The weights are too hard to factor, or have too many divisors."""


class ReadOnceClass:
    """The monotone read-once functions of n inputs with so many true rows. Get one from `read_once_class`."""

    def __init__(self, n: int, weight: int) -> None:
        self.n, self.weight = n, weight
        self._steps = 0
        self._divisors: dict[int, list[int]] = {}
        self._counts = {_INPUT: 1}
        self._splits: dict[_Ands, list[_Split]] = {}  # only of ANDs that exist, each after its parts
        self.size = sum(self._count(ands) for ands, _ in _tops(n, weight))

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MAX_STEPS:
            raise _TooMuchWorkError

    def _divisors_of(self, weight: int) -> list[int]:
        if weight not in self._divisors:
            self._divisors[weight] = divisors(weight, self._spend)
        self._spend(len(self._divisors[weight]))
        return self._divisors[weight]

    def _count(self, ands: _Ands) -> int:
        if ands in self._counts:
            return self._counts[ands]
        n, weight = ands
        splits = []
        for divisor in self._divisors_of(weight) if (1 << n) - weight >= _least_or(n) else ():
            quotient = weight // divisor
            for k in range(divisor.bit_length(), n - quotient.bit_length() + 1):
                if divisor < _least_or(k):
                    break
                self._steps += _STEPS_PER_SPLIT
                first = k, (1 << k) - divisor
                if firsts := self._count(first):
                    ways = comb(n - 1, k - 1)
                    for rest, is_pair in _tops(n - k, quotient):
                        if rests := self._count(rest):
                            splits.append(_Split(first, rest, is_pair, ways, ways * firsts * rests))
        if splits:
            self._splits[ands] = splits
        self._counts[ands] = sum(split.functions for split in splits)
        return self._counts[ands]

    @cached_property
    def by_depth(self) -> tuple[int, ...]:
        """The number of members of each depth, from 0 to n."""
        cores: Counter[_Ands] = Counter()  # the ANDs that have no input as a child
        for ands, splits in self._splits.items():
            for first, rest, is_pair, ways, functions in splits:
                if first != _INPUT:
                    cores[ands] += functions if is_pair else ways * self._counts[first] * cores[rest]
        # The weight decides the output of each canalizing input, and so the sizes of the layers.
        counts, weight, layerings, in_layer = [], self.weight, 1, 0
        for n in range(self.n, 0, -1):
            counts.append(layerings * sum(cores[ands] for ands, _ in _tops(n, weight)))
            if 2 * weight > 1 << n:
                weight, in_layer = (1 << n) - weight, 0
            in_layer += 1
            layerings = layerings * n // in_layer
        return *counts, layerings

    @cached_property
    def by_boundary(self) -> Counter[int] | None:
        """Count the members by the pairs of neighbouring rows on which they differ, if that is quick."""
        found, products = {_INPUT: Counter([1])}, 0
        for ands, splits in self._splits.items():
            counts = found[ands] = Counter[int]()
            for first, rest, _, ways, _ in splits:
                if (products := products + len(found[first]) * len(found[rest])) > _MAX_PRODUCTS:
                    return None
                first_weight = (1 << first[0]) - first[1]
                rest_weight = ands[1] // first_weight
                for a, firsts in found[first].items():
                    for b, rests in found[rest].items():
                        counts[a * rest_weight + b * first_weight] += ways * firsts * rests
        return sum((found.get(ands, Counter()) for ands, _ in _tops(self.n, self.weight)), Counter())

    def draw(self, names: Sequence[str], generator: Random) -> Diagram:
        """Draw a member. Its inputs are tested as its formula has them, so each gets a single node."""
        store = Store()

        def build(ands: _Ands, is_dual: bool, level: int, low: int, high: int) -> int:
            if ands == _INPUT:
                return store.add(level, low, high)
            splits = self._splits[ands]
            first, rest, is_pair, _, _ = _pick(splits, [split.functions for split in splits], generator)
            below = build(rest, is_dual != is_pair, level + first[0], low, high)
            return build(first, not is_dual, level, *((below, high) if is_dual else (low, below)))

        tops = _tops(self.n, self.weight)
        root = build(*_pick(tops, [self._counts.get(ands, 0) for ands, _ in tops], generator), 0, 0, 1)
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


def _tops(n: int, weight: int) -> list[tuple[_Ands, bool]]:
    """Return the ANDs that stand for the functions of a weight, and whether they do so as duals."""
    return [((n, weight), False), ((n, (1 << n) - weight), True)][:n]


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
