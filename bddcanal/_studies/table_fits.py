"""Fit each target of a table, as ``bddcanal fit`` does, and say where the results call for care."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from random import Random
from time import monotonic
from typing import Literal, NamedTuple, TypeAlias

from .._errors import LimitError, Message, as_message, counted, shorten
from .._fitting.data import MISSING
from .._fitting.fit import Target, fit_choice, fit_target, is_undetermined
from .._fitting.network import choose_network
from .._fitting.permutation_test import Shuffles
from .._fitting.result import Fit
from .._fitting.runs import ROWS_ARE_ALIKE, History, Runs, neighbours_are_alike
from .._fitting.selection import choose_by_misfits
from .._formats.tables.data_file import Reading

USUAL_PERMUTATIONS = 999
# One target of a time series gets the rule that it has in the whole network, if that has at most so many
# variables. The time for a network grows with their square.
MOST_FOR_ONE_TARGET = 100

# By default, shuffles are drawn only if one shuffle of all targets is at most this much work. A unit of work
# was measured at 0.3 to 0.9 ns, so 999 shuffles then take under 5 s.
_QUICK_WORK = 5_000_000
_STEP_WORK = 200  # for shuffling one step of a time series, which is no operation on bit sets
_TRIAL_SECONDS = 3  # of a stage, from which its time is estimated
_LONG_SECONDS = 20  # the least time that is worth a forecast
_FAR_SHORTER = 3  # a rule is far shorter than another with so many inputs fewer, and at most half as many
_SECOND_LOOKS = 3  # long rules for which a far shorter one is sought; one example is enough for a warning

# Given the name of a stage of the work, it opens a callback that is told how much is done, and of how much.
Progress: TypeAlias = Callable[[str], AbstractContextManager[Callable[[float, int], None]]]


class FitOptions(NamedTuple):
    tolerance: float | Literal["auto"]
    max_inputs: int
    permutations: int | None  # None for the usual number, but only if that is quick
    seed: int


class TargetFit(NamedTuple):
    fit: Fit
    rows: int  # that were used
    is_complete: bool  # whether every combination of inputs is among them
    is_undetermined: bool
    is_against_persistence: bool  # whether the p-value is that of a time series, for the other variables
    is_from_one_run: bool


@dataclass
class TableFits:
    """Each target has either a fit or an error."""

    fits: dict[str, TargetFit] = field(default_factory=dict)
    errors: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)


def undetermined_targets(fits: Mapping[str, TargetFit]) -> tuple[str, ...]:
    return tuple(target for target, each in fits.items() if each.is_undetermined)


def rests_on_one_run(fits: Mapping[str, TargetFit]) -> bool:
    """Tell whether a single run has given an edge between two variables."""
    return any(each.is_from_one_run and each.is_against_persistence for each in fits.values())


def fit_table(reading: Reading, options: FitOptions, progress: Progress) -> TableFits:
    """With the tolerance "auto", the rules of a time series are first chosen together."""
    names, series, found, choices = reading.names, reading.series, TableFits(), {}
    if options.tolerance == "auto" and series:
        if len(names) < len(series.names) > MOST_FOR_ONE_TARGET:
            cause = (
                "among more than {most} variables, {target} is fitted alone; that is quick, but noise "
                "misleads it more than a fit of the whole network"
            )
            found.notes.append(Message(cause, {"most": MOST_FOR_ONE_TARGET, "target": names[0]}))
        else:
            with progress("searching") as advance:
                chosen = choose_network(series, options.max_inputs, advance)
            choices = dict(zip(series.names, chosen, strict=True))
    may_be_overfitted: dict[str, Target] = {}
    with progress("fitting") as advance:
        for done, (name, target) in enumerate(zip(names, _targets(reading), strict=True), 1):
            shuffles = _shuffles(options, target, len(names))
            try:
                if name in choices:
                    result = fit_choice(target, choices[name], shuffles)
                else:
                    result = fit_target(target, options.tolerance, shuffles, options.max_inputs)
            except (ValueError, LimitError) as error:
                found.errors.append(as_message(error)._replace(file=reading.file, target=name))
            else:
                missing = target.outputs.count(MISSING)
                is_complete = not missing and len(target.inputs.points) == 2 ** len(target.inputs.names)
                rows, undetermined = len(target.outputs) - missing, is_undetermined(target, result)
                has_others = bool(series and {*result.supported_function.essential_variables} - {name})
                found.fits[name] = TargetFit(
                    result, rows, is_complete, undetermined, has_others, reading.is_one_run
                )
                if options.tolerance != "auto" and (result.misfits or not is_complete):
                    may_be_overfitted[name] = target
                if not series and neighbours_are_alike(target.inputs.rows):
                    advice = "--time or --time-series"
                    found.warnings.append(Message(ROWS_ARE_ALIKE, {"advice": advice}, reading.file))
            advance(done, len(names))
    untested = [name for name, each in found.fits.items() if each.fit.p_value is None]
    if untested and options.permutations is None:
        cause = "the p-value of {targets} would take a while; --count {count} computes it"
        found.warnings.append(
            Message(cause, {"targets": shorten(", ".join(untested)), "count": USUAL_PERMUTATIONS})
        )
    if warning := _overfitting(may_be_overfitted, found.fits):
        found.warnings.append(warning)
    return found


def _targets(reading: Reading) -> Iterable[Target]:
    """Tell each target of a time series where it stands in it."""
    if not reading.series:
        return reading.targets
    columns, states, steps = reading.series
    runs = Runs(states, steps)
    return (
        target._replace(history=History(columns.index(name), runs))
        for name, target in zip(reading.names, reading.targets, strict=True)
    )


def _shuffles(options: FitOptions, target: Target, targets: int) -> Shuffles:
    """Start each target from the seed, so that its p-value does not depend on the others."""
    if options.permutations is not None:
        return Shuffles(options.permutations, Random(options.seed))
    # A shuffle intersects a bit set with each variable's. Drawing that set counts as 50 more variables,
    # and the fixed cost of an operation on bit sets as 200 more bytes.
    inputs = target.inputs
    work = (len(inputs.names) + 50) * (len(inputs.points) // 8 + 200)
    if target.history:
        work += _STEP_WORK * len(inputs.rows)
    return Shuffles(USUAL_PERMUTATIONS, Random(options.seed), may_draw=targets * work <= _QUICK_WORK)


class Forecast:
    """A callback for the progress of a stage. It tells once, and early, if that is going to take long."""

    def __init__(
        self, tell: Callable[[str], None], advance: Callable[[float, int], None] | None = None
    ) -> None:
        self._tell, self._advance = tell, advance
        self._start, self._has_told = monotonic(), False

    def __call__(self, done: float, total: int) -> None:
        if self._advance:
            self._advance(done, total)
        elapsed = monotonic() - self._start
        left = elapsed * (total - done) / done
        if not self._has_told and elapsed >= _TRIAL_SECONDS and left >= _LONG_SECONDS:
            self._has_told = True
            self._tell(_duration(left))


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{round(seconds, -1):.0f} seconds"
    return f"{seconds / 60:.0f} minutes" if seconds < 7200 else f"{seconds / 3600:,.0f} hours"


def _overfitting(targets: dict[str, Target], fits: dict[str, TargetFit]) -> Message | None:
    """Return a warning if one of the longest rules has many inputs that may only describe noise."""
    sizes = {name: len(fits[name].fit.supported_function.essential_variables) for name in targets}
    long = [name for name in sizes if sizes[name] > _FAR_SHORTER]
    for name in sorted(long, key=sizes.__getitem__, reverse=True)[:_SECOND_LOOKS]:
        with suppress(LimitError):
            needed = len(choose_by_misfits(targets[name].sample()).winner.rule.inputs)
            if needed <= min(sizes[name] - _FAR_SHORTER, sizes[name] // 2):
                cause = (
                    "the rule of {name} has {size} inputs, but if the data are noisy, they bear out "
                    "{needed}; --tolerance auto gives the shorter rule"
                )
                return Message(cause, {"name": name, "size": sizes[name], "needed": counted(needed, "input")})
    return None
