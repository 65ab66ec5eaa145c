"""Choose one of a target's candidates, and say how well the data bear it out."""

from collections.abc import Callable, Mapping
from functools import cache
from math import log, sqrt
from typing import NamedTuple, TypeAlias

from .rules import ColumnRule, Sample
from .search import Candidate, CandidateSearch

RIVAL_BITS = 3  # a rule does about as well as the best if the odds against it are below 8 to 1
_MAX_RIVALS = 5

# A *hint* is a misfit that a false input removes, because it tells of an error in a true one
# (`_MisfitJudge`). The search picks the luckiest column, so hints may exceed their expected number by so many
# standard deviations. The largest of about 15 normal draws lies that far out. Without the margin, 75 rules
# are exact.
_DEVIATIONS = 1.7
# That margin starts only above so many expected hints. Starting at 0 costs true inputs: 67 rules are exact.
_FEW_HINTS = 2
# The noise is taken to cause at most this many times the misfits of the best rule. At 0, which excuses no
# hints, 77 rules are exact but 10 inputs are false. With no bound, only 71 are exact.
_HINTED = 2

# Gives the length of the description of the data by each candidate, or at least by those that may win.
Judge: TypeAlias = Callable[[list[Candidate]], Mapping[Candidate, float]]


class Choice(NamedTuple):
    winner: Candidate
    evidence: dict[int, float]  # for each input, the bits by which the best rule without it is longer
    rivals: list[ColumnRule]


def choose(search: CandidateSearch, judge: Judge, persistence: float) -> Choice:
    """Look around the best candidate until none near it is better.

    In a time series, ``persistence`` is the length of the description by which the target keeps its value.
    """
    seen = set()
    while True:
        lengths = judge(search.shortlist())
        if search.keeping:
            lengths = _against_persistence(lengths, search.keeping.rule.inputs, persistence)
        # Of equal ones the first wins, whatever the last digits say.
        winner, *others = sorted(lengths, key=lambda candidate: round(lengths[candidate], 6))
        if winner in seen:
            break
        seen.add(winner)
        search.look_around(winner)
    behind = {each.rule: max(lengths[each] - lengths[winner], 0) / log(2) for each in others}
    evidence = {
        column: min(bits for rule, bits in behind.items() if column not in rule.inputs)
        for column in winner.rule.inputs
    }
    return Choice(
        winner, evidence, [rule for rule, bits in behind.items() if bits < RIVAL_BITS][:_MAX_RIVALS]
    )


def _against_persistence(
    lengths: Mapping[Candidate, float], own: tuple[int, ...], persistence: float
) -> dict[Candidate, float]:
    """Make a rule that reads other variables beat persistence, which is a rival but never the answer.

    The rules that read no other variable are shortened alike, until the best of them is as short as
    persistence. So the target's own value must still earn its place against a constant.
    """
    alone = {each: length for each, length in lengths.items() if each.rule.inputs in ((), own)}
    lead = max(min(alone.values()) - persistence, 0)
    return {**lengths, **{each: length - lead for each, length in alone.items()}}


def choose_by_misfits(sample: Sample) -> Choice:
    persistence = sample.persistence_length() + sample.misfits_length(sample.switches())
    return choose(CandidateSearch(sample), _MisfitJudge(sample), persistence)


class _MisfitJudge:
    """Judge by the rows alone, but distrust an input that only mends the noise in the others.

    Where columns go together, one hints at the true value of another. So a false input really does remove
    misfits, and more of them the more rows there are. A rule must therefore beat each one with fewer inputs
    even after that is excused the misfits which wrongly measured inputs would explain.
    """

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self.misfits = cache(sample.misfits)
        self.chances = cache(sample.chances_to_misfit)

    def __call__(self, candidates: list[Candidate]) -> dict[Candidate, float]:
        counts = {each: self.misfits(each.rule).bit_count() for each in candidates}
        lengths = {each: each.length + self.sample.misfits_length(counts[each]) for each in candidates}
        ranked = sorted(candidates, key=lambda each: round(lengths[each], 6))
        most_noise = _HINTED * counts[ranked[0]]
        for place, best in enumerate(ranked):
            excused = {}
            for other in candidates:
                if len(other.rule.inputs) < len(best.rule.inputs):
                    rate = min(counts[other], most_noise) / self.chances(other.rule)
                    left = max(counts[other] - self._excused(other.rule, best.rule, rate), 0)
                    excused[other] = other.length + self.sample.misfits_length(left)
                    if excused[other] <= lengths[best]:
                        break
            else:
                return {each: excused.get(each, lengths[each]) for each in ranked[place:]}
        raise AssertionError("no rule has fewer inputs than the constant")

    def _excused(self, simple: ColumnRule, larger: ColumnRule, rate: float) -> float:
        """Return how many misfits the larger rule may remove, even if the simple rule is the true one.

        At the given ``rate``, an input of the simple rule is measured wrongly. We count the rows in which
        that would mislead the simple rule but not the larger one, and add a margin for chance.
        """
        right = ~self.misfits(simple)
        expected = rate * sum(
            (right & self.misfits(simple, column) & ~self.misfits(larger, column)).bit_count()
            for column in simple.inputs
        )
        return expected + _DEVIATIONS * sqrt(max(expected - _FEW_HINTS, 0))
