"""How the path length changes with canalizing depth."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from math import sqrt
from random import Random
from typing import Any, NamedTuple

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
from .._peers import futures
from .._values import FrozenDict
from .workers import run_tasks

ORDERS = ("random", "layers_first", "minimum")

# The minimum of a uniform core takes 3^n steps of the plain programme: milliseconds at 12, and thrice as long
# for each further variable.
MAX_UNIFORM_BY_DEFAULT = 12
MAX_EVERY_DEPTH = 100  # past this, formulas at every depth would take minutes
_FIRST_DEPTHS = (0, 3, 6, 10, 12)  # where only some are sampled: these, the powers of two, and the last
_ALWAYS_ESSENTIAL = 8  # of cores this wide, under 2^-120 have a fictitious variable, which no float shows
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
    executor: "futures.Executor | None" = None,
    progress: Callable[[int, int], object] | None = None,
) -> tuple[Mapping[str, Any], ...]:
    """Tabulate how the path length of the functions of n variables changes with their canalizing depth.

    The first columns of a row describe measured functions, in a random order, with the layers first, and in
    the best order found. Up to four variables, all functions are measured unless you name a ``core``, and the
    means are exact Fractions. Otherwise `random_function` draws samples, and the means are floats with
    standard errors. Only samples with a uniform core stand for all functions of their depth.

    The last columns describe all functions of the depth, whatever the ``core``, ``samples`` and ``seed``.
    Among them, ``class_minimum`` is the mean of the minimum path length, to within 0.05 at any n. Beside it
    stand the `expected_path_length` and the two `path_length_bounds`. docs/ensembles.md lists all columns.

    Args:
        n: The number of variables.
        depths: The depths that get a row. By default, every possible depth does.
        samples: How many functions to draw for each depth, at least 2.
        core: The core of the samples: ``"uniform"``, ``"parity"``, ``"majority"`` or ``"formula"``, as for
            `random_function`. The default is uniform up to 12 variables, and a formula above. Past 100
            variables and without ``depths``, it is a parity, and only some depths are sampled.
        essential: Whether to keep to the functions that depend on all n variables.
        seed: An int, a ``random.Random`` or a NumPy generator. ``None`` gives a new result each time.
        budget: The most steps of work for each minimum, as for `minimize_path_length`.
        executor: A ``concurrent.futures.Executor`` that shares out the work. By default there are no workers.
        progress: A function that is called as ``progress(done, total)`` while the work goes on.

    Returns:
        A tuple with a row for each depth. A row is a mapping from the names of columns to values. If a depth
        is not sampled, as with a uniform core of more than 20 variables, its measured lengths are ``None``.

    Raises:
        ValueError: No function has one of the ``depths``, there are fewer than 2 samples, or the core is none
            of these four.
        LimitError: ``n`` is more than the `limits` allow for one function.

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
    executor: "futures.Executor | None",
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
    return FrozenDict(
        row,
        lower_bound=nested if has_nested else least,
        upper_bound=nested if greatest is None else greatest,
        **_class_means(n, depth, essential),
        least_path_length=least,
        greatest_path_length=greatest,
    )


def _class_means(n: int, depth: int, essential: bool) -> dict[str, Any]:
    minimum = class_minimum(n, depth, essential)
    return {
        "expected_path_length": expected_path_length(n, depth, essential),
        "class_minimum": minimum.mean,
        "class_minimum_method": minimum.method,
        "class_minimum_error": minimum.error,
    }


def essential_classes(rows: Sequence[Mapping[str, Any]]) -> list[Mapping[str, Any]]:
    """Return the rows with the means of the functions that their least and greatest lengths are of.

    Those are the functions that depend on all their variables. None of them has the depth n - 1, so that row
    is left out unless it is the only one. Its functions are all equally long.
    """
    classes = [
        {**row, **_class_means(row["n"], row["depth"], True)} if left < _ALWAYS_ESSENTIAL else row
        for row in rows
        if (left := row["n"] - row["depth"]) != 1
    ]
    length = rows[0]["class_minimum"]
    return classes or [{**rows[0], "least_path_length": length, "greatest_path_length": length}]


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
