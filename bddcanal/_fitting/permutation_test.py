"""How often shuffled outputs give as good a first layer: a permutation test of the best literal of all."""

from bisect import bisect_left
from collections.abc import Iterator
from math import inf, log
from random import Random
from typing import NamedTuple

from .data import MISSING, Data, Inputs, by_variable, log_binomial, members
from .misfits import allowed_dissent

_TIE = 1e-6  # scores this close count as equal, which can only raise the p-value
# If the chance that any of the shuffles is as good is provably below this, none is drawn.
_NEVER = 1e-12


class Shuffles(NamedTuple):
    permutations: int
    generator: Random
    may_draw: bool = True  # if not, there is a p-value only where it is clear without them


class _Literal(NamedTuple):
    """The claim that one value of a variable forces ``output``, and what no shuffle changes about it."""

    output: int
    decided: int  # rows with that value
    giving: int  # rows with that output
    total: int

    def surprise(self, agreeing: int, tolerance: float) -> float:
        """Return -log P(so many decided rows agree), if the claim then holds. It rises with ``agreeing``."""
        dissent = self.decided - agreeing
        above_chance = agreeing * self.total > self.decided * self.giving
        if not above_chance or dissent > allowed_dissent(self.decided, tolerance):
            return -inf
        ways = log_binomial(self.giving, agreeing) + log_binomial(self.total - self.giving, dissent)
        return log_binomial(self.total, self.decided) - ways

    def agreement_needed(self, surprise: float, tolerance: float) -> int:
        """Return the fewest agreeing rows that are as surprising. That may be more than there can be."""
        possible = range(min(self.decided, self.giving) + 1)
        return bisect_left(possible, surprise, key=lambda agreeing: self.surprise(agreeing, tolerance))


def one_row_per_point(inputs: Inputs, outputs: bytes, generator: Random) -> Data:
    """Draw one of the repeats of each point.

    Repeats need not be independent, and the majority of many is not distributed as the majority of few. One
    row of each is exchangeable with the others in either case.
    """
    votes = [[0] * len(inputs.points) for _ in (0, 1, MISSING)]
    for point, output in zip(inputs.row_points, outputs, strict=True):
        votes[output][point] += 1

    def draw(zeros: int, ones: int) -> int:
        if zeros and ones:
            return int(generator.randrange(zeros + ones) < ones)
        return 0 if zeros else 1 if ones else MISSING

    return Data(inputs, bytes(map(draw, votes[0], votes[1])))


def p_value(data: Data, layer: list[int], tolerance: float, shuffles: Shuffles) -> float | None:
    """Count the shuffles in which any variable has a literal as surprising as the layer's best.

    The data count as one of the shuffles, which keeps the test valid however few there are.
    """
    permutations, generator, may_draw = shuffles
    total, ones = data.everything.bit_count(), data.giving[1].bit_count()
    observed = max(
        (
            literal.surprise((rows & data.giving[literal.output]).bit_count(), tolerance)
            for rows, literal in _literals([data.having[v] for v in layer], data.everything, ones)
        ),
        default=-inf,
    )
    if observed == -inf:
        return 1.0
    # There are 4n literals, and each has fewer than `total` ways to be as surprising.
    if log(4 * len(data.names) * total * permutations) - observed < log(_NEVER):
        return 1 / (permutations + 1)
    if not may_draw:
        return None

    having = data.having
    if MISSING in data.outputs:
        having = by_variable([data.inputs.points[i] for i in members(data.everything)], len(data.names))
    rivals = [
        (rows, *_unsurprising(rows.bit_count(), ones, total, observed, tolerance)) for _, rows in having
    ]
    as_good = 0
    for _ in range(permutations):
        shuffled = _random_rows(total, ones, generator)
        as_good += any(not low <= (rows & shuffled).bit_count() <= high for rows, low, high in rivals)
    return (as_good + 1) / (permutations + 1)


def _unsurprising(high: int, ones: int, total: int, surprise: float, tolerance: float) -> tuple[int, int]:
    """Return the least and most ones that a variable's ``high`` rows can have and be less surprising."""

    def needed(output: int, decided: int) -> int:
        literal = _Literal(output, decided, ones if output else total - ones, total)
        return literal.agreement_needed(surprise - _TIE, tolerance)

    low = total - high
    too_few = max(high - needed(0, high), ones - needed(1, low))
    too_many = min(needed(1, high), ones - (low - needed(0, low)))
    return too_few + 1, too_many - 1


def _literals(having: list[tuple[int, int]], everything: int, ones: int) -> Iterator[tuple[int, _Literal]]:
    total = everything.bit_count()
    for pair in having:
        for each in pair:
            rows = each & everything
            yield rows, _Literal(0, rows.bit_count(), total - ones, total)
            yield rows, _Literal(1, rows.bit_count(), ones, total)


def _random_rows(total: int, count: int, generator: Random) -> int:
    """Draw a uniform set of ``count`` rows: about so many at once, then single ones in or out.

    No step favours any row, so all sets of the final size are equally likely.
    """
    share, rows = (count << 16) // total, 0
    for place in range(16):  # each halves the density, and adds a half if that digit of the share is 1
        coin = generator.getrandbits(total)
        rows = rows | coin if share >> place & 1 else rows & coin
    excess = rows.bit_count() - count
    octets = bytearray(rows.to_bytes(total // 8 + 1, "little"))
    while excess:
        octet, place = divmod(generator.randrange(total), 8)
        if octets[octet] >> place & 1 == (excess > 0):
            octets[octet] ^= 1 << place
            excess += -1 if excess > 0 else 1
    return int.from_bytes(octets, "little")
