"""Decide which outputs are noise, given a number as the tolerance. This is a heuristic.

It peels the variable that says most about the output, again and again. It may stop wherever the remaining
rows, and all rows together, are within the tolerance, and stops where the rule and its exceptions are
shortest to describe. If there is no such place, a core remains, in which only repeats are outvoted.
"""

from collections import Counter
from math import log, sqrt
from typing import NamedTuple

from .data import Inputs, Pair, by_value, log_binomial, members

# With at least so many rows left, their dissent may exceed the tolerance by two standard deviations of a
# Poisson count. With fewer rows, that margin would be a large share of them, and could swallow a true layer.
_MANY_ROWS = 100


class _Stage(NamedTuple):
    """The state after peeling some literals."""

    rows: int  # that none of them decides
    overruled: int  # among those that they do decide
    cost: float  # of naming the literals, in nats


def allowed_dissent(rows: int, tolerance: float) -> int:
    return int(tolerance * rows + 1e-9)  # 0.29 * 100 falls just short of 29


def overrule(inputs: Inputs, outputs: bytes, tolerance: float) -> list[int]:
    """Return the rows whose outputs are taken to be wrong. With those flipped, all repeats agree."""
    giving = by_value(outputs)
    total = (giving[0] | giving[1]).bit_count()
    stages = _peel(inputs, giving, tolerance)
    endings = []
    for stage in stages:
        dissent = min((stage.rows & each for each in reversed(giving)), key=int.bit_count)
        overruled = stage.overruled | dissent
        wrong = overruled.bit_count()
        if wrong <= allowed_dissent(total, tolerance) and _is_noise(dissent, stage.rows, tolerance):
            endings.append((stage.cost + log_binomial(total, wrong) + log(wrong + 1), overruled))
    if endings:  # the shortest description of the outputs: a nested rule, and a list of exceptions
        return members(min(endings, key=lambda ending: ending[0])[1])
    return sorted(members(stages[-1].overruled) + _outvoted(inputs, outputs, members(stages[-1].rows)))


def _is_noise(dissent: int, rows: int, tolerance: float) -> bool:
    """Tell whether the rows that no literal decides can all be given their commoner output."""
    count = rows.bit_count()
    allowed = allowed_dissent(count, tolerance)
    return dissent.bit_count() <= allowed + (2 * sqrt(allowed) if count >= _MANY_ROWS else 0)


def _peel(inputs: Inputs, giving: Pair, tolerance: float) -> list[_Stage]:
    """Among the literals within the tolerance, peel the one that says most about the output, and repeat."""
    rows, overruled, cost = giving[0] | giving[1], 0, 0.0
    stages = [_Stage(rows, overruled, cost)]
    free = list(range(len(inputs.names)))
    last_output, layer_size = None, 0
    while literal := _best_literal(
        inputs, free, (rows & giving[0], rows & giving[1]), tolerance, last_output
    ):
        variable, value, output = literal
        layer_size = layer_size + 1 if output == last_output else 1
        last_output = output
        cost += log(2 * len(free) / layer_size)  # the order within a layer need not be named
        free.remove(variable)
        decided = rows & inputs.rows_having[variable][value]
        rows ^= decided
        overruled |= decided & giving[1 - output]
        stages.append(_Stage(rows, overruled, cost))
    return stages


def _best_literal(
    inputs: Inputs, free: list[int], giving: Pair, tolerance: float, last_output: int | None
) -> tuple[int, int, int] | None:
    totals = [each.bit_count() for each in giving]
    if 0 in totals:
        return None
    best, best_score = None, (0.0, 0, False)
    for variable in free:
        high = [(each & inputs.rows_having[variable][1]).bit_count() for each in giving]
        low = [totals[0] - high[0], totals[1] - high[1]]
        # The probability that shuffled outputs would split as they do, for either value.
        surprise = log_binomial(sum(totals), sum(high)) - sum(map(log_binomial, totals, high))
        for value, votes in enumerate((low, high)):
            output, decided = int(votes[1] > votes[0]), sum(votes)
            if 0 < decided < sum(totals) and min(votes) <= allowed_dissent(decided, tolerance):
                score = round(surprise, 9), -min(votes), output == last_output
                if best is None or score > best_score:
                    best, best_score = (variable, value, output), score
    return best


def _outvoted(inputs: Inputs, outputs: bytes, rows: list[int]) -> list[int]:
    """Return the rows that lose the vote among their repeats. A tie goes to the commoner output overall."""
    votes = Counter((inputs.row_points[row], outputs[row]) for row in rows)
    commoner = int(2 * sum(outputs[row] for row in rows) > len(rows))

    def loses(row: int) -> bool:
        point, output = inputs.row_points[row], outputs[row]
        return (votes[point, output], output == commoner) < (votes[point, 1 - output], output != commoner)

    return list(filter(loses, rows))
