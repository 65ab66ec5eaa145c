"""The depths of real rules, against those that chance would give if it drew each rule independently."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from .._canalization.peeled import Peeled
from .._columns.rules import Row
from .._engines.schedule import Schedule
from .._ensembles.counting import count_functions
from .._ensembles.monotone import MAX_MONOTONE
from .._ensembles.signs import count_signed
from .._ensembles.trials import central_interval, chance_of_at_least, mean_count
from .._errors import LimitError, and_more, describe_place
from .._function import diagram_of
from .._measures.robustness import bias, input_signs
from .._networks.nulls import MAX_NULL_INPUTS, NULLS, READ_ONCE, UNIFORM, Null
from .._networks.rule_classes import read_once_kind
from .rows import function_behind, is_multivalued, known_of
from .summaries import Table, group_by, lacks_rules, require_columns, settled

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
    "expected_read_once": float,
    "p_read_once": float,
    "low_read_once": int | None,
    "high_read_once": int | None,
}

# A function is canalizing only if its true rows, or its false ones, all agree in some variable. With so many
# of each, the chance of that is below the least float, and the exact counts would be slow to no purpose.
_MANY_ROWS = 1100
_MAX_SETTLED = 3  # inputs, up to which every read-once rule is nested


# By null, how many rules have each list of chances to get a depth of 0 to n. A null that does not cover all
# the rules is left out, since an expectation for only some of them would mislead.
Chances: TypeAlias = dict[Null, Counter[tuple[float, ...]]]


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
    unreached: list[Row] = []
    for n, group in sorted(group_by(settled(rules.rows, "the table per inputs"), "essential").items()):
        boolean = [rule for rule in group if not is_multivalued(rule)]
        found = Counter(rule["depth"] for rule in boolean)
        multivalued = Counter(rule["depth"] for rule in group if is_multivalued(rule))
        chances = depth_chances(boolean, unreached)
        possible = {
            depth
            for null, lists in chances.items()
            for shares in lists
            for depth, share in enumerate(shares)
            if share or null.most
        }
        for depth in sorted({*found, *multivalued, *possible}):
            cells = {"essential": n, "depth": depth, "rules": found[depth]}
            row = {
                **cells,
                "multivalued_rules": multivalued[depth],
                **against_chance(chances, depth, found[depth]),
            }
            rows.append({column: row.get(column) for column in columns})
    if unreached:
        place = describe_place(unreached[0].get("model"), target=unreached[0].get("target"))
        others = f" {and_more(len(unreached) - 1)}" * (len(unreached) > 1)
        warnings.warn(
            f"{place}{others}: past the limits of the read-once null, which counts such a rule as it is",
            stacklevel=2,
        )
    return Table(columns, rows)


def against_chance(chances: Chances, depth: int | None, observed: int) -> Row:
    """Return what each null expects of the number of rules that have a depth.

    A ``depth`` of ``None`` stands for the nested rules, whose depth is their number of inputs.
    """
    cells: dict[str, float] = {}
    for null, lists in chances.items():
        trials: Counter[float] = Counter()
        for shares, times in lists.items():
            trials[shares[-1 if depth is None else depth]] += times
        cells[f"expected_{null.name}"] = mean_count(trials)
        if null in NULLS:
            cells[f"p_{null.name}"] = chance_of_at_least(trials, observed)
            cells[f"low_{null.name}"], cells[f"high_{null.name}"] = central_interval(trials)
    return cells


def depth_chances(rules: Sequence[Row], unreached: list[Row]) -> Chances:
    """Work out the chances of some Boolean rules. Note those that are past the read-once null's limits."""
    kept = profiles(rules) if all(rule["essential"] <= MAX_NULL_INPUTS for rule in rules) else Counter()
    chances: Chances = {}
    for null in (UNIFORM, *NULLS):
        lists: Counter[tuple[float, ...]] = Counter()
        if null.name == READ_ONCE:
            lists = _read_once_chances(rules, unreached)
        elif "signs" not in null.keep or all(profile.both is not None for profile in kept):
            for (n, weight, both), times in kept.items():
                shares = _rounded_shares(
                    n, weight if "bias" in null.keep else None, both if "signs" in null.keep else None
                )
                lists[shares] += times
        if lists:
            chances[null] = lists
    return chances


def _read_once_chances(rules: Sequence[Row], unreached: list[Row]) -> Counter[tuple[float, ...]]:
    lists: Counter[tuple[float, ...]] = Counter()
    schedules: dict[str | None, Schedule] = defaultdict(Schedule)
    for rule in rules:
        n, depth, known = rule["essential"], rule["depth"], known_of(rule)
        counts = (0,) * depth + (1,) + (0,) * (n - depth)  # of a rule that stays
        if n > _MAX_SETTLED:
            if not isinstance(known, Peeled):  # a row from elsewhere
                return Counter()
            function = known.find_function(schedules[rule.get("model")], briefly=True)
            kind = None if function is None else read_once_kind(diagram_of(function).graph)
            if kind and kind.formulas:
                counts = kind.formulas.by_depth
            elif kind or function is None:
                unreached.append(rule)
        total = sum(counts)
        lists[tuple([count / total for count in counts])] += 1
    return lists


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
