"""How often shuffled outputs give as good a first layer: a permutation test of the best literal of all."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import islice
from math import inf, log
from random import Random
from typing import NamedTuple

from .data import MISSING, Data, Inputs, Pair, by_value, by_variable, log_binomial, members
from .misfits import allowed_dissent
from .runs import History, shuffled_outputs

# With this as the tolerance, a literal may decide by any majority. One that was learnt from the outputs would
# have to be learnt anew for each shuffle, or the test would not be valid.
ANY_MAJORITY = 0.5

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
    observed = _greatest_surprise([data.having[v] for v in layer], data.giving, tolerance)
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
    draws = (_random_rows(total, ones, generator) for _ in range(permutations))
    return _rank(observed, [rows for _, rows in having], data.giving, tolerance, draws)


def series_p_value(
    inputs: Inputs, outputs: bytes, history: History, tested: list[int], shuffles: Shuffles
) -> float | None:
    """Like `p_value`, but only for the other variables, and with shuffles that persist as it does."""
    permutations, generator, may_draw = shuffles
    having = inputs.rows_having
    zeros, ones = (rows & history.runs.rows for rows in by_value(outputs))
    observed = _greatest_surprise([having[v] for v in tested], (zeros, ones), ANY_MAJORITY)
    if observed == -inf:
        return 1.0
    gain = max(_gain(having[v], having[history.own], (zeros, ones)) for v in tested)
    if log(len(having) * permutations) - gain < log(_NEVER):
        return 1 / (permutations + 1)
    if not may_draw:
        return None
    others = [rows & (zeros | ones) for v, (_, rows) in enumerate(having) if v != history.own]
    draws = islice(shuffled_outputs(history, inputs.rows, outputs, generator), permutations)
    return _rank(observed, others, (zeros, ones), ANY_MAJORITY, draws)


def _gain(variable: Pair, own: Pair, giving: Pair) -> float:
    """Return the log of how much better a variable and the target's own value predict it than that alone.

    The two get any rates with equal weight, and the own value alone gets the best rates. So if the target
    follows only itself, the gain reaches g with a chance of at most e^-g, by Markov's inequality.
    """
    gain = 0.0
    for before in own:
        counts = [(before & rows).bit_count() for rows in giving]
        gain -= sum(count * log(count / sum(counts)) for count in counts if count)
        for side in variable:
            zeros, ones = ((before & side & rows).bit_count() for rows in giving)
            gain -= log(zeros + ones + 1) + log_binomial(zeros + ones, ones)
    return gain


def _greatest_surprise(having: list[Pair], giving: Pair, tolerance: float) -> float:
    return max(
        (
            literal.surprise((rows & giving[literal.output]).bit_count(), tolerance)
            for rows, literal in _literals(having, giving[0] | giving[1], giving[1].bit_count())
        ),
        default=-inf,
    )


def _rank(observed: float, columns: list[int], giving: Pair, tolerance: float, draws: Iterable[int]) -> float:
    """Return the share of the draws and the data in which some column has a literal as surprising.

    A column and a draw are each the set of their rows with a 1.
    """
    total, ones = (giving[0] | giving[1]).bit_count(), giving[1].bit_count()
    rivals = [(rows, *_unsurprising(rows.bit_count(), ones, total, observed, tolerance)) for rows in columns]
    as_good = [
        any(not low <= (rows & shuffled).bit_count() <= high for rows, low, high in rivals)
        for shuffled in draws
    ]
    return (sum(as_good) + 1) / (len(as_good) + 1)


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
