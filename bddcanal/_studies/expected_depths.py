"""The depths of real rules, against those that chance would give if it drew each rule independently."""

import warnings
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from .._columns.rules import Row
from .._ensembles.counting import count_functions
from .._ensembles.monotone import MAX_MONOTONE
from .._ensembles.signs import count_signed
from .._ensembles.trials import Trials, central_interval, chance_of_at_least, mean_count
from .._errors import LimitError, describe_place
from .._measures.robustness import bias, input_signs
from .rows import function_behind, is_multivalued
from .summaries import Table, group_by, lacks_rules, require_columns, settled

# The most essential inputs for which a rule is compared with chance. The exact counts for the hardest weight
# take 0.05 s there, and more than twice as long for each further input.
MAX_NULL_INPUTS = 18

_PURPOSE = "the same-bias expectation"

# The columns of the table, with the types of their cells, which mean what they do for a rule's columns.
COLUMNS: dict[str, object] = {
    "essential": int,
    "depth": int,
    "rules": int,
    "expected_uniform": float,
    "expected_same_bias": float,
    "multivalued_rules": int,  # only if multi-valued rules were asked for
    "expected_same_signs": float,
    "p_same_bias": float,
    "p_same_signs": float,
    "low_same_bias": int | None,
    "high_same_bias": int | None,
    "low_same_signs": int | None,
    "high_same_signs": int | None,
}

# A function is canalizing only if its true rows, or its false ones, all agree in some variable. With so many
# of each, the chance of that is below the least float, and the exact counts would be slow to no purpose.
_MANY_ROWS = 1100


class Profile(NamedTuple):
    """What the nulls keep of a rule."""

    n: int
    weight: int  # or its complement, whichever is less, since negation keeps the depth
    both: int | None  # the inputs of both signs; None if unknown, or if the rule is too wide to keep signs


def per_inputs(rules: Table) -> Table:
    """Count the Boolean rules by essential inputs and depth, beside the numbers that the nulls expect."""
    require_columns(rules, _PURPOSE, "essential", "depth")
    columns = tuple(
        name for name in COLUMNS if name != "multivalued_rules" or "strict_depth" in rules.columns
    )
    rows = []
    for n, group in sorted(group_by(settled(rules.rows, "the table per inputs"), "essential").items()):
        boolean = [rule for rule in group if not is_multivalued(rule)]
        found = Counter(rule["depth"] for rule in boolean)
        multivalued = Counter(rule["depth"] for rule in group if is_multivalued(rule))
        kept = profiles(boolean) if n <= MAX_NULL_INPUTS else Counter()
        for depth in sorted({*found, *multivalued, *range(n + 1 if kept else 0)}):
            cells = {"essential": n, "depth": depth, "rules": found[depth]}
            row = {
                **cells,
                "multivalued_rules": multivalued[depth],
                **against_chance(kept, depth, found[depth]),
            }
            rows.append({column: row.get(column) for column in columns})
    return Table(columns, rows)


def against_chance(kept: Counter[Profile], depth: int | None, observed: int) -> Row:
    """Return what each null expects of the number of rules that have a depth, given their profiles.

    A ``depth`` of ``None`` stands for the nested rules, whose depth is their number of inputs.
    """
    cells: dict[str, float] = {}
    for null in ("uniform", "same_bias", "same_signs"):
        if not kept or (null == "same_signs" and any(profile.both is None for profile in kept)):
            continue
        trials = _trials(kept, null, depth)
        cells[f"expected_{null}"] = mean_count(trials)
        if null != "uniform":
            cells[f"p_{null}"] = chance_of_at_least(trials, observed)
            cells[f"low_{null}"], cells[f"high_{null}"] = central_interval(trials)
    return cells


def _trials(kept: Counter[Profile], null: str, depth: int | None) -> Trials:
    trials: Counter[float] = Counter()
    for (n, weight, both), times in kept.items():
        shares = _rounded_shares(
            n, None if null == "uniform" else weight, both if null == "same_signs" else None
        )
        trials[shares[n if depth is None else depth]] += times
    return trials


@lru_cache(maxsize=4096)
def _rounded_shares(n: int, weight: int | None, both: int | None) -> tuple[float, ...]:
    """Round the shares once, since they have up to 2^n bits and would be slow to add."""
    if (2**n // 2 if weight is None else weight) > _MANY_ROWS:
        return 1.0, *[0.0] * n
    return tuple(map(float, depth_shares(n, weight, both=both)))


def depth_shares(n: int, weight: int | None = None, *, both: int | None = None) -> tuple[Fraction, ...]:
    """Return the share of each depth, 0 to n, among the functions of n essential variables.

    With a ``weight``, only those with so many true rows count, of which there must be one. With ``both``
    too, only those in which so many given inputs have both signs, and each other input has a given sign.
    That needs n up to MAX_MONOTONE.
    """
    if both is not None and weight is not None:
        counts = [count_signed(n, depth, weight, both) for depth in range(n + 1)]
    else:
        counts = [count_functions(n, depth, essential=True, weight=weight) for depth in range(n + 1)]
    total = sum(counts)
    return tuple(Fraction(count, total) for count in counts)


def profiles(rules: Sequence[Row]) -> Counter[Profile]:
    """Count the profiles of some Boolean rules.

    If a limit hides one, we return none, since an expectation for only some of the rules would mislead.
    """
    found: Counter[Profile] = Counter()
    for rule in rules:
        n = rule["essential"]
        try:
            weight = _weight(rule)
            found[
                Profile(n, min(weight, 2**n - weight), _count_both(rule) if n <= MAX_MONOTONE else None)
            ] += 1
        except LimitError as error:
            place = describe_place(rule.get("model"), target=rule.get("target"))
            warnings.warn(f"{place}: the expectations for {n} inputs are left empty: {error}", stacklevel=2)
            return Counter()
    return found


def _weight(rule: Row) -> int:
    """Count the true rows over the essential inputs."""
    share = rule.get("bias")
    if share is None:
        function = function_behind(rule)
        if function is None:
            raise lacks_rules(_PURPOSE)
        share = bias(function)
    numerator, denominator = share.as_integer_ratio()
    return int((numerator << rule["essential"]) // denominator)


def _count_both(rule: Row) -> int | None:
    """Count the inputs of both signs."""
    core = rule["essential"] - rule["depth"]
    if core <= 2:  # the layers are unate, and a core of two variables is their parity
        return int(core)
    signs = rule.get("signs")
    if signs is None and (function := function_behind(rule)) is not None:
        signs = input_signs(function)
    return None if signs is None else list(signs.values()).count("both")
