"""Find the runs that measure one trajectory, and merge them, so that its coincidences count once.

Two runs are *alike* if they are far closer than unrelated runs, and what differences they have are scattered
as errors of measurement are. In a small network some runs are alike only because they happen to start in one
state. So unless all runs are repeated equally often, the table must also have more alike runs than random
starts would give.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate, combinations, zip_longest
from math import exp, fsum, lgamma, log, sqrt
from typing import NamedTuple

from .data import MISSING, log_binomial

MOST_RUNS = 1000  # that are compared, since the work is quadratic

# Alike runs differ in at most this share of the cells in which unrelated ones would, and that gap is at least
# so many standard errors. With 10% of errors, replicates of genes that persist come to 0.45.
_CLOSE = 0.6
_STANDARD_ERRORS = 3
# Genes that vary only by errors would hide that gap. So it is also sought in those alone of which two values
# differ with at least this chance.
_VARYING = 0.3
# Runs part ways, or meet, if a change in their rate of differences makes those e to this power as likely.
_CHANGE = 6
# The same for a whole group, which shows what no pair does, such as a push to one gene at each start.
_CHANGE_IN_GROUP = 10
# Alike runs have only met, if they differ more at the start than later, by this measure.
_CHANGE_AT_START = 3
# A variable sets two runs apart if errors would make it differ for so long with less than this chance. The
# rate of errors counts as at least the second number, since some variables are noisier than the rest.
_LASTING = 0.001
_LEAST_RATE = 0.1
# The greatest chance that random starts explain the alike runs: if most runs are among them, and if few are.
_CHANCE_OF_MOST = 0.02
_CHANCE_OF_FEW = 0.001
# If any two runs start alike with this chance, as with three variables, the starts cannot tell a design.
_CHANCE_OF_PAIR = 0.12

_KNOWN = bytes.maketrans(bytes([0, 1, MISSING]), b"\1\1\0")


class _Run(NamedTuple):
    """The cells of some states, with a byte for each and the first state lowest."""

    values: int
    known: int

    @classmethod
    def of(cls, states: Iterable[bytes]) -> "_Run":
        cells = b"".join(states)
        return cls(int.from_bytes(cells, "little"), int.from_bytes(cells.translate(_KNOWN), "little"))

    def differences(self, other: "_Run") -> int:
        return (self.values ^ other.values) & self.known & other.known


class _Scope(NamedTuple):
    """The cells of some variables, and the share of them in which unrelated runs differ."""

    cells: int
    unrelated: float

    @classmethod
    def of(cls, chances: Sequence[float], least: float, states: int) -> "_Scope":
        kept = [chance for chance in chances if chance >= least]
        cells = bytes(chance >= least for chance in chances) * states
        return cls(int.from_bytes(cells, "little"), fsum(kept) / max(len(kept), 1))

    def is_close(self, differences: int, known: int) -> bool:
        expected = self.unrelated * (known & self.cells).bit_count()
        error = sqrt(expected * (1 - self.unrelated))
        return (differences & self.cells).bit_count() < min(
            _CLOSE * expected, expected - _STANDARD_ERRORS * error
        )


def find_replicates(runs: Sequence[Sequence[bytes]]) -> list[list[int]]:
    """Return the positions of each set of replicates among some runs, which are lists of states."""
    if not 1 < len(runs) <= MOST_RUNS:
        return []
    n, cells = len(runs[0][0]), b"".join(state for run in runs for state in run)
    counts = [(cells[variable::n].count(0), cells[variable::n].count(1)) for variable in range(n)]
    chances = [_disagreement(*each) for each in counts]
    scopes = [_Scope.of(chances, least, max(map(len, runs))) for least in (0, _VARYING)]
    packed = list(map(_Run.of, runs))
    pairs = [
        (i, j) for i, j in combinations(range(len(runs)), 2) if _are_alike(packed[i], packed[j], n, scopes)
    ]
    pairs.sort(key=lambda pair: packed[pair[0]].differences(packed[pair[1]]).bit_count())
    groups = _groups(len(runs), pairs)
    varying = [variable for variable in range(n) if all(counts[variable])]
    starts = [bytes(run[0][variable] for variable in varying) for run in runs]
    is_balanced = len(set(map(len, groups))) == 1
    if not pairs or (not is_balanced and _is_chance(starts, pairs, groups)):
        return []
    return [part for group in groups for part in _even_parts(runs, group)]


def majority(runs: Sequence[Sequence[bytes]]) -> list[bytes]:
    """Return one run with the commoner value of each cell. In a tie, the first that was measured wins."""
    return [bytes(map(_vote, zip(*filter(None, states), strict=True))) for states in zip_longest(*runs)]


def _vote(values: tuple[int, ...]) -> int:
    return max(values, key=lambda value: 0 if value == MISSING else values.count(value))


def _disagreement(zeros: int, ones: int) -> float:
    """Return the chance that two draws from so many values differ."""
    return 2 * zeros * ones / max(zeros + ones, 1) ** 2


def _are_alike(first: _Run, second: _Run, n: int, scopes: Sequence[_Scope]) -> bool:
    differences, known = first.differences(second), first.known & second.known
    if not any(scope.is_close(differences, known) for scope in scopes):
        return False
    comparison = [(differences, known)]
    return not differences or not (
        _start_apart(comparison, n) or _one_lasts(differences, known, n) or _change(comparison, n) > _CHANGE
    )


def _even_parts(runs: Sequence[Sequence[bytes]], group: list[int]) -> list[list[int]]:
    """Return a group if its differences are scattered, and else divide it, as two starts may have met."""
    if len(group) < 2:
        return []
    members = [runs[i] for i in group]
    middle, n = _Run.of(majority(members)), len(members[0][0])
    comparisons = [(middle.differences(run), run.known) for run in map(_Run.of, members)]
    if _change(comparisons, n) <= _CHANGE_IN_GROUP and not _start_apart(comparisons, n):
        return [group]
    columns = zip(*(run[0] for run in members), strict=True)
    fewer, column = max((min(column.count(0), column.count(1)), column) for column in columns)
    sides = ([i for i, value in zip(group, column, strict=True) if value == side] for side in (0, 1))
    return [part for side in sides for part in _even_parts(runs, side)] if fewer > 1 else []


def _start_apart(comparisons: Sequence[tuple[int, int]], n: int) -> bool:
    """Tell whether the first states have more than their share of the differences."""
    first = (1 << 8 * n) - 1
    (early, count), (cells, total) = (
        (sum((each & first).bit_count() for each in sets), sum(map(int.bit_count, sets)))
        for sets in zip(*comparisons, strict=True)
    )
    return early * total > count * cells and _gain(early, cells, count, total) > _CHANGE_AT_START


def _one_lasts(differences: int, known: int, n: int) -> bool:
    """Tell whether a variable differs at many times in a row, as a knockout or a stimulus does."""
    chance = float(known.bit_count())
    rate = max(differences.bit_count() / chance, _LEAST_RATE)
    while differences and (chance := chance * rate) >= _LASTING:
        differences &= differences >> 8 * n
    return bool(differences)


def _change(comparisons: Sequence[tuple[int, int]], n: int) -> float:
    """Weigh the evidence that differences, each among some known cells, gather before or after a time."""
    size = max(known.bit_length() for _, known in comparisons) // 8 + 1

    def so_far(sets: Iterable[int]) -> list[int]:
        cells = [each.to_bytes(size, "little") for each in sets]
        return list(accumulate(sum(each.count(1, i, i + n) for each in cells) for i in range(0, size, n)))

    counts, totals = map(so_far, zip(*comparisons, strict=True))
    return max(_gain(*before, counts[-1], totals[-1]) for before in zip(counts, totals, strict=True))


def _gain(early: int, cells: int, count: int, total: int) -> float:
    """Return the log-likelihood that is gained if some of the cells have a rate of their own."""
    apart = _log_likelihood(early, cells) + _log_likelihood(count - early, total - cells)
    return apart - _log_likelihood(count, total)


def _log_likelihood(count: int, total: int) -> float:
    return sum(part * log(part / total) for part in (count, total - count) if part)


def _groups(count: int, pairs: list[tuple[int, int]]) -> list[list[int]]:
    """Join two groups if at least half of the pairs between them are alike, so that no long chain forms."""
    alike = [set[int]() for _ in range(count)]
    for i, j in pairs:
        alike[i].add(j)
        alike[j].add(i)
    group_of = [{i} for i in range(count)]
    for i, j in pairs:
        small, large = sorted((group_of[i], group_of[j]), key=len)
        if small is not large and 2 * sum(len(alike[k] & large) for k in small) >= len(small) * len(large):
            large |= small
            for k in small:
                group_of[k] = large
    return [sorted(group) for i, group in enumerate(group_of) if i == min(group)]


def _is_chance(starts: list[bytes], pairs: list[tuple[int, int]], groups: list[list[int]]) -> bool:
    """Tell whether random starts would give as many pairs of runs that start as close as the alike ones."""
    packed, n = [_Run.of([start]) for start in starts], len(starts[0])

    def distances(among: Iterable[tuple[int, int]]) -> list[int]:
        return [packed[i].differences(packed[j]).bit_count() for i, j in among]

    alike, every = distances(pairs), distances(combinations(range(len(starts)), 2))
    radius = sorted(alike)[len(alike) // 3]
    # Few starts say little about how often a variable starts at 1, so each value gets two more.
    columns = zip(*(starts[group[0]] for group in groups), strict=True)
    rate = fsum(_disagreement(column.count(0) + 2, column.count(1) + 2) for column in columns) / n
    of_pair = fsum(
        exp(log_binomial(n, k) + k * log(rate) + (n - k) * log(1 - rate)) for k in range(radius + 1)
    )
    if of_pair > _CHANCE_OF_PAIR:
        return True
    expected = len(every) * of_pair
    are_most = 2 * sum(len(group) == 1 for group in groups) < len(starts)
    found = sum(distance <= radius for distance in (every if are_most else alike))
    fewer = fsum(exp(k * log(expected) - expected - lgamma(k + 1)) for k in range(found)) if expected else 1
    return 1 - fewer > (_CHANCE_OF_MOST if are_most else _CHANCE_OF_FEW)
