"""How the path length changes with canalizing depth."""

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
from .._ensembles.minima import MAX_LISTED, class_minimum, negation_classes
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

# The minimum of a uniform core takes 3^n steps of the plain programme: milliseconds at 12, and thrice as long
# for each further variable.
MAX_UNIFORM_BY_DEFAULT = 12
MAX_EVERY_DEPTH = 100  # past this, formulas at every depth would take minutes
_FIRST_DEPTHS = (0, 3, 6, 10, 12)  # where only some are sampled: these, the powers of two, and the last
_STATISTICS = ("mean", "sd", "se", "min", "max")


class Plan(NamedTuple):
    """Which rows a comparison has, and which functions are measured for them."""

    n: int
    essential: bool
    depths: list[int]  # of the rows
    core: str  # the kind of core, or ``all`` for a census
    measured: list[int]  # the depths at which functions are measured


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
    """Return a row for each depth, with the path lengths of the whole class and of measured functions.

    The last columns describe the whole class, whatever the ``core``, ``samples`` and ``seed``. Its mean least
    path length is ``class_minimum``, which is exact, sampled or bounded, and within 0.05 at any n. Beside it
    stand `expected_path_length` and the two `path_length_bounds`. ``essential`` keeps to the functions that
    depend on all n variables.

    The first columns give the lengths of measured functions in a random order, layers first, and at the
    minimum. Up to four variables, these are all functions, and the means are exact Fractions. Above that, or
    if a ``core`` is named, `random_function` draws ``samples`` functions for each of the ``depths``, from
    ``seed``, and the means are floats with standard errors. Only a uniform core stands for the class.

    The core is by default ``"uniform"`` up to 12 variables and ``"formula"`` above. Past 100 variables, if
    neither a core nor ``depths`` are named, it is ``"parity"`` and only some depths are sampled.
    A row that is not sampled, as with a uniform core of more than 20 variables, has ``None`` in those cells.

    ``budget`` is that of `minimize_path_length`. An ``executor`` shares out the samples, and
    ``progress(done, total)`` is called as the work goes. docs/ensembles.md lists the columns.

    >>> from bddcanal import compare_depths
    >>> [str(row["minimum_mean"]) for row in compare_depths(2)]
    ['1', '1', '3/2']
    >>> [round(row["class_minimum"], 1) for row in compare_depths(30, depths=[0, 1, 2], samples=2)]
    [29.2, 15.1, 8.3]
    """
    plan = plan_comparison(n, depths, core, essential)
    return run_comparison(plan, samples, seed, budget, executor, progress)


def plan_comparison(n: int, depths: Iterable[int] | None, core: str | None, essential: bool) -> Plan:
    """Check the arguments of `compare_depths`, and fill in their defaults."""
    n = as_count(n, "n")
    check_variables(n)
    if core not in (None, "uniform", *SMALL_CORES):
        raise ValueError(f"core must be 'uniform', 'parity', 'majority' or 'formula', not {core!r}")
    measured = wanted = _wanted_depths(n, depths, core, essential)
    if core is None:
        if n > MAX_EVERY_DEPTH and depths is None:
            core, measured = "parity", [k for k in wanted if k in _FIRST_DEPTHS or is_landmark(n, k)]
        elif n <= MAX_LISTED:
            core = "all"
        else:
            core = "uniform" if n <= MAX_UNIFORM_BY_DEFAULT else "formula"
    if core == "uniform":
        measured = [k for k in wanted if n - k <= MAX_UNIFORM]
    return Plan(n, essential, wanted, core, measured)


def is_landmark(n: int, depth: int) -> bool:
    """Tell whether a depth is among the few that show the trend: 0, the powers of two, and n."""
    return depth.bit_count() <= 1 or depth == n


def run_comparison(
    plan: Plan,
    samples: int,
    seed: Any,
    budget: int,
    executor: "Executor | None",
    progress: Callable[[int, int], object] | None,
) -> tuple[Mapping[str, Any], ...]:
    """Measure the functions of a plan, and return the rows of `compare_depths`."""
    samples, budget = as_count(samples, "samples", 2), as_count(budget, "budget")
    n, essential, depths, core, measured = plan
    if core == "all":
        tasks = [
            (table, size)
            for table, size in negation_classes(n).items()
            if not essential or len(_table_function(n, table).essential_variables) == n
        ]
        work = partial(_observe_table, n, budget)
    else:
        # Each sample has its own seed, so a row depends neither on the other rows nor on the workers.
        first = as_generator(seed).getrandbits(64) << 64
        tasks = [(k, first + (k << 32) + i) for k in measured for i in range(samples)]
        work = partial(_observe_sample, n, core, essential, budget)

    by_depth: dict[int, list[_Observation]] = {}
    for done, observation in enumerate(run_tasks(work, tasks, executor), 1):
        by_depth.setdefault(observation.depth, []).append(observation)
        if progress:
            progress(done, len(tasks))
    return tuple(_row(n, k, core, essential, by_depth.get(k, [])) for k in depths)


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

    # No function of n essential variables has depth n - 1.
    least, greatest = (None, None) if depth == n - 1 else path_length_bounds(n, depth)
    nested = behind_layers(depth, Fraction(0))
    # With fictitious variables, the class reaches down to a function without a core.
    has_nested = least is None or (core in ("all", "uniform") and not essential)
    minimum = class_minimum(n, depth, essential)
    return FrozenDict(
        row,
        lower_bound=nested if has_nested else least,
        upper_bound=nested if greatest is None else greatest,
        expected_path_length=expected_path_length(n, depth, essential),
        class_minimum=minimum.mean,
        class_minimum_method=minimum.method,
        class_minimum_error=minimum.error,
        least_path_length=least,
        greatest_path_length=greatest,
    )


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
