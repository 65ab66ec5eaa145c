"""How the path length changes with canalizing depth."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from math import sqrt
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from .._canalization.definitions import depth as depth_of
from .._checks import as_count, as_generator
from .._ensembles.classes import FunctionClass, no_function
from .._ensembles.cores import MAX_UNIFORM, SMALL_CORES
from .._ensembles.expectation import expected_path_length
from .._ensembles.sampling import random_function
from .._errors import LimitError
from .._function import BooleanFunction
from .._limits import COMPARISON_BUDGET, COMPARISON_SAMPLES, check_variables
from .._paths.length import average_path_length, behind_layers, path_length_bounds
from .._paths.minimum import minimize_path_length
from .._values import FrozenDict
from .workers import run_tasks

if TYPE_CHECKING:
    from concurrent.futures import Executor

ORDERS = ("random", "layers_first", "minimum")

_MAX_EXHAUSTIVE = 4  # there are 2^16 functions of four variables, and 2^32 of five
# The minimum of a uniform core takes 3^n steps of the plain programme: milliseconds at 12, and thrice as long
# for each further variable.
_MAX_UNIFORM_BY_DEFAULT = 12
_MAX_EVERY_DEPTH = 100  # past this, formulas at every depth would take minutes
_FIRST_DEPTHS = (0, 3, 6, 10, 12)  # where only some are sampled: these, the powers of two, and the last
_STATISTICS = ("mean", "sd", "se", "min", "max")


class _Observation(NamedTuple):
    depth: int
    weight: int  # how many functions it stands for
    lengths: tuple[Fraction | None, ...]  # by ORDERS; None where the diagram passes a limit
    proven: bool


def compare_depths(
    n: int,
    *,
    depths: Iterable[int] | None = None,
    samples: int = COMPARISON_SAMPLES,
    core: str | None = None,
    essential: bool = False,
    seed: Any = 0,
    budget: int = COMPARISON_BUDGET,
    executor: "Executor | None" = None,
    progress: Callable[[int, int], object] | None = None,
) -> tuple[Mapping[str, Any], ...]:
    """Return a row for each depth: the path length in a random order, layers first, and at the minimum.

    Up to four variables, all functions are counted and the rows are exact Fractions. Above that, or if a
    ``core`` is named, `random_function` draws ``samples`` functions for each of the ``depths``, from
    ``seed``, and the rows are floats with standard errors. ``essential`` keeps to the functions that depend
    on all n variables. Every row ends with `expected_path_length`, the mean of the whole class.

    The core is by default ``"uniform"`` up to 12 variables and ``"formula"`` above. Past 100 variables, if
    neither a core nor ``depths`` are named, it is ``"parity"`` and only some depths are sampled.
    A row that is not sampled, as with a uniform core of more than 20 variables, has ``None`` in those cells.

    ``budget`` is that of `minimize_path_length`. An ``executor`` shares out the samples, and
    ``progress(done, total)`` is called as the work goes. docs/ensembles.md lists the columns.

    >>> from bddcanal import compare_depths
    >>> [str(row["minimum_mean"]) for row in compare_depths(2)]
    ['1', '1', '3/2']
    """
    n, samples, budget = as_count(n, "n"), as_count(samples, "samples", 2), as_count(budget, "budget")
    check_variables(n)
    if core not in (None, "uniform", *SMALL_CORES):
        raise ValueError(f"core must be 'uniform', 'parity', 'majority' or 'formula', not {core!r}")
    wanted = _wanted_depths(n, depths, core, essential)
    core, sampled = _plan(n, core, wanted, named_depths=depths is not None)

    if core == "all":
        tasks = _negation_classes(n, essential)
        work = partial(_observe_table, n, budget)
    else:
        # Each sample has its own seed, so a row depends neither on the other rows nor on the workers.
        first = as_generator(seed).getrandbits(64) << 64
        tasks = [(k, first + (k << 32) + i) for k in sampled for i in range(samples)]
        work = partial(_observe_sample, n, core, essential, budget)

    by_depth: dict[int, list[_Observation]] = {}
    for done, observation in enumerate(run_tasks(work, tasks, executor), 1):
        by_depth.setdefault(observation.depth, []).append(observation)
        if progress:
            progress(done, len(tasks))
    return tuple(_row(n, k, core, essential, by_depth.get(k, [])) for k in wanted)


def _wanted_depths(n: int, depths: Iterable[int] | None, core: str | None, essential: bool) -> list[int]:
    if depths is None:
        possible = [k for k in range(n + 1) if not FunctionClass(n, k, None, essential).is_empty()]
        # There is no majority core of two variables.
        return [k for k in possible if not (core == "majority" and n - k == 2)]
    wanted = sorted({as_count(k, "a depth") for k in depths})
    for k in wanted:
        if FunctionClass(n, k, None, essential).is_empty():
            raise no_function(n, k, None, essential, None)
    return wanted


def _plan(n: int, core: str | None, wanted: list[int], named_depths: bool) -> tuple[str, list[int]]:
    """Return the kind of core, or ``all`` for a census, and the depths at which to measure functions."""
    if core is None:
        if n > _MAX_EVERY_DEPTH and not named_depths:
            return "parity", [k for k in wanted if k in _FIRST_DEPTHS or k.bit_count() == 1 or k == n]
        if n <= _MAX_EXHAUSTIVE:
            return "all", wanted
        core = "uniform" if n <= _MAX_UNIFORM_BY_DEFAULT else "formula"
    if core == "uniform":
        return core, [k for k in wanted if n - k <= MAX_UNIFORM]
    return core, wanted


def _negation_classes(n: int, essential: bool) -> list[tuple[int, int]]:
    """Group the truth tables that differ only by negating inputs or the output, which changes no path.

    Return one table of each group, and the group's size.
    """
    rows = range(1 << n)
    everything = (1 << len(rows)) - 1
    least: dict[int, int] = {}
    for table in range(everything + 1):
        if table not in least:
            for flips in rows:
                image = sum((table >> (row ^ flips) & 1) << row for row in rows)
                least[image] = least[image ^ everything] = table
    return [
        (table, size)
        for table, size in Counter(least.values()).items()
        if not essential or len(_table_function(n, table).essential_variables) == n
    ]


def _table_function(n: int, table: int) -> BooleanFunction:
    return BooleanFunction.from_truth_table([table >> row & 1 for row in range(1 << n)])


def _observe_table(n: int, budget: int, task: tuple[int, int]) -> _Observation:
    table, weight = task
    function = _table_function(n, table)
    # Renaming keeps the depth, so over a whole class one fixed order is as good as a random one.
    return _observe(function, function.variables, weight, budget)


def _observe_sample(n: int, core: str, essential: bool, budget: int, task: tuple[int, int]) -> _Observation:
    depth, seed = task
    generator = Random(seed)
    function = random_function(n, depth, essential=essential, core=core, seed=generator)
    return _observe(function, generator.sample(function.variables, n), 1, budget)


def _observe(function: BooleanFunction, order: Sequence[str], weight: int, budget: int) -> _Observation:
    in_order = layers_first = None
    with suppress(LimitError):
        in_order = average_path_length(function, order)
    with suppress(LimitError):
        layers_first = average_path_length(function)
    minimum = minimize_path_length(function, budget=budget)
    return _Observation(depth_of(function), weight, (in_order, layers_first, minimum.value), minimum.optimal)


def _row(
    n: int, depth: int, core: str, essential: bool, observations: list[_Observation]
) -> Mapping[str, Any]:
    exact = core == "all"
    functions = sum(each.weight for each in observations)
    row: dict[str, Any] = {"n": n, "depth": depth, "core": core, "exact": exact, "functions": functions}
    for i, order in enumerate(ORDERS):
        values = [
            x for each in observations if (x := each.lengths[i]) is not None for _ in range(each.weight)
        ]
        # Leaving out the diagrams that were too large would bias the mean, so then there is none.
        summary = _summary(values, exact) if 0 < len(values) == functions else {}
        row |= {f"{order}_{name}": summary.get(name) for name in _STATISTICS}
    row["proven"] = None
    if functions:
        proven = Fraction(sum(each.weight for each in observations if each.proven), functions)
        row["proven"] = proven if exact else float(proven)

    nested = behind_layers(depth, Fraction(0))
    lower, upper = (nested, nested) if n - depth < 2 else path_length_bounds(n, depth)
    if core in ("all", "uniform") and not essential:
        lower = nested  # with fictitious variables, the class reaches down to a function without a core
    expected = expected_path_length(n, depth, essential)
    return FrozenDict(row, lower_bound=lower, upper_bound=upper, expected_path_length=expected)


def _summary(values: list[Fraction], exact: bool) -> dict[str, Fraction | float]:
    import statistics

    mean, least, greatest = statistics.mean(values), min(values), max(values)
    if exact:
        return {
            "mean": mean,
            "sd": float(statistics.pstdev(values)),
            "se": 0.0,
            "min": least,
            "max": greatest,
        }
    spread = float(statistics.stdev(values))
    error = spread / sqrt(len(values))
    return {"mean": float(mean), "sd": spread, "se": error, "min": float(least), "max": float(greatest)}
