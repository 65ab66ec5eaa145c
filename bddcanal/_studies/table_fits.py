"""Fit each target of a table, as ``bddcanal fit`` does, and say where the results call for care."""

from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from random import Random
from typing import Literal, NamedTuple, TypeAlias

from .._errors import LimitError, Message, as_message, counted, shorten
from .._fitting.data import MISSING, Inputs
from .._fitting.fit import Target, fit_choice, fit_target
from .._fitting.network import choose_network
from .._fitting.permutation_test import Shuffles
from .._fitting.result import Fit
from .._fitting.selection import choose_by_misfits
from .._formats.tables.data_file import Reading

USUAL_PERMUTATIONS = 999

# By default, shuffles are drawn only if one shuffle of all targets is at most this much work. A unit of work
# was measured at 0.3 to 0.9 ns, so 999 shuffles then take under 5 s.
_QUICK_WORK = 5_000_000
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


@dataclass
class TableFits:
    """Each target has either a fit or an error."""

    fits: dict[str, TargetFit] = field(default_factory=dict)
    errors: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)


def fit_table(reading: Reading, options: FitOptions, progress: Progress) -> TableFits:
    """With the tolerance "auto", the rules of a time series are first chosen together."""
    names, found, choices = reading.names, TableFits(), {}
    if options.tolerance == "auto" and reading.series:
        with progress("searching") as advance:
            chosen = choose_network(reading.series, options.max_inputs, advance)
        choices = dict(zip(reading.series.names, chosen, strict=True))
    may_be_overfitted: dict[str, Target] = {}
    with progress("fitting") as advance:
        for done, (name, target) in enumerate(zip(names, reading.targets, strict=True), 1):
            shuffles = _shuffles(options, target.inputs, len(names))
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
                found.fits[name] = TargetFit(result, len(target.outputs) - missing, is_complete)
                if options.tolerance != "auto" and (result.misfits or not is_complete):
                    may_be_overfitted[name] = target
            advance(done, len(names))
    untested = [name for name, each in found.fits.items() if each.fit.p_value is None]
    if untested and options.permutations is None:
        cause = "the p-value of {targets} would take a while; --permutations {count} computes it"
        found.warnings.append(
            Message(cause, {"targets": shorten(", ".join(untested)), "count": USUAL_PERMUTATIONS})
        )
    if warning := _overfitting(may_be_overfitted, found.fits):
        found.warnings.append(warning)
    return found


def _shuffles(options: FitOptions, inputs: Inputs, targets: int) -> Shuffles:
    """Start each target from the seed, so that its p-value does not depend on the others."""
    if options.permutations is not None:
        return Shuffles(options.permutations, Random(options.seed))
    # A shuffle intersects a bit set with each variable's. Drawing that set counts as 50 more variables,
    # and the fixed cost of an operation on bit sets as 200 more bytes.
    work = targets * (len(inputs.names) + 50) * (len(inputs.points) // 8 + 200)
    return Shuffles(USUAL_PERMUTATIONS, Random(options.seed), may_draw=work <= _QUICK_WORK)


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
