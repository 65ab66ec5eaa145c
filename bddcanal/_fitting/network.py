"""Choose the rules of a time series together, with a model of the noise in every measurement.

The rules so far say which measurements are wrong, and each rule is then chosen anew on what is believed of
the true values. This is structural EM, with belief propagation for the expectation.
"""

from collections.abc import Callable, Sequence
from functools import cache
from math import log
from statistics import median
from typing import NamedTuple

from .._limits import check_variables
from .beliefs import Beliefs
from .data import MISSING, by_value, by_variable
from .rules import Sample
from .search import Candidate, CandidateSearch
from .selection import Choice, choose, choose_by_misfits

# Every rule is chosen anew up to so many times. Of 96 rules in made-up networks, 21 are exact with no round,
# 49 with one, and 56 with four or with eight.
_ROUNDS = 4
# Before each round, belief propagation sweeps the series so often. On those networks, whose runs have five
# states, 1 and 16 sweeps do as well.
_SWEEPS = 8
# A variable's rate of noise is drawn towards that of all variables, which counts as so many measurements.
# That steadies the rate of a variable with few of them. Without pooling, 55 rules are exact.
_POOLING = 300
# The least rate of noise keeps all beliefs finite. Above the greatest, a measurement would say next to
# nothing.
_NOISE = 1e-5, 0.25
# This is the length of saying that a rule fails at all, before its rate is given. It makes a rule that never
# fails win a near tie. At 0, the figures are the same.
_FAILING = 1.0


class Series(NamedTuple):
    names: tuple[str, ...]
    states: list[bytes]  # only one that starts no step may have a missing value
    steps: list[tuple[int, int]]  # the positions of a state and of the next


def choose_network(
    series: Series, max_inputs: int, advance: Callable[[float, int], None] = lambda done, work: None
) -> list[Choice]:
    """Return a choice for each variable. ``advance`` is told the work done, and the most there can be."""
    n = len(series.names)
    check_variables(n)
    having = by_variable([series.states[before] for before, _ in series.steps], n)
    following = b"".join(series.states[after] for _, after in series.steps)
    choices, rates = [], []
    for target in range(n):
        sample = Sample(having, by_value(following[target::n]), max_inputs, target)
        choices.append(choice := choose_by_misfits(sample))
        rule = choice.winner.rule
        rates.append(sample.misfits(rule).bit_count() / max(sample.chances_to_misfit(rule), 1))
        advance(target + 1, 2 * n)

    explained = [rate for rate, choice in zip(rates, choices, strict=True) if choice.evidence]
    if not explained:  # only a rule can tell noise from signal
        return choices

    cells = b"".join(series.states)
    beliefs, noise = Beliefs(cells, n, series.steps), _bounded(median(explained))
    for target, choice in enumerate(choices):
        beliefs.set_noise(target, noise)
        # A rate that starts at 0 would stay there, so failures get a share in any case.
        beliefs.set_rule(target, choice.winner.rule, max(rates[target] - noise, noise / 3))
    measured = [len(series.states) - cells[variable::n].count(MISSING) for variable in range(n)]
    changed = [True] * n
    for turn in range(1, _ROUNDS + 1):
        _settle(beliefs, measured)
        for target in range(n):
            old = choices[target].winner
            # A rule that has held its place is likely to give way only to one of its neighbours.
            choices[target] = _choose_anew(beliefs, target, old, max_inputs, changed[target] or not old.tree)
            changed[target] = choices[target].winner.rule != old.rule
            advance(2 * n - (2 * n - target - 1) / 2**turn, 2 * n)  # a round takes about half of the last
        if not any(changed):
            break
    return choices


def _bounded(noise: float) -> float:
    return min(max(noise, _NOISE[0]), _NOISE[1])


def _settle(beliefs: Beliefs, measured: Sequence[int]) -> None:
    """Let the beliefs and the rates of noise adapt to each other."""
    for _ in range(_SWEEPS):
        beliefs.propagate()
        wrong = [beliefs.wrong(variable) for variable in range(len(measured))]
        pooled = sum(wrong) / sum(measured)
        for variable, count in enumerate(measured):
            beliefs.set_noise(variable, _bounded((wrong[variable] + _POOLING * pooled) / (count + _POOLING)))


def _choose_anew(beliefs: Beliefs, target: int, old: Candidate, max_inputs: int, thorough: bool) -> Choice:
    """Search on the likelier values, which is quick, and judge by the beliefs themselves."""
    *columns, outputs = beliefs.focus(target)
    sample = Sample([by_value(column) for column in columns], by_value(outputs), max_inputs, target)
    weigh = cache(beliefs.weigh)

    def length(candidate: Candidate) -> float:
        unfailing, failing, _ = weigh(candidate.rule)
        # A constant that fails is a column that nothing explains, and any rate suits that.
        rate_length = _FAILING + (log(len(outputs)) / 2 if candidate.rule.inputs else 0)
        return candidate.length + min(-unfailing, rate_length - failing)

    search = CandidateSearch(sample, old, thorough)
    assert search.keeping
    persistence = length(search.keeping._replace(length=sample.persistence_length()))
    choice = choose(search, lambda candidates: {each: length(each) for each in candidates}, persistence)
    beliefs.set_rule(target, choice.winner.rule, weigh(choice.winner.rule)[2])
    return choice
