"""`fit` and `fit_model`, the library's ways in."""

import os
import warnings
from collections.abc import Iterable
from contextlib import nullcontext
from typing import Any, Literal

from .._checks import as_count, as_generator
from .._errors import Message
from .._fitting.model import FittedModel, make_fitted_model, undetermined_warning
from .._fitting.result import Fit


def fit(
    rows: Any,
    outputs: Any,
    variables: Iterable[str] | None = None,
    *,
    tolerance: float | Literal["auto"] = 0,
    skip_missing: bool = False,
    permutations: int = 0,
    seed: Any = None,
) -> Fit:
    """Find the rule that some rows of a truth table support, and the deepest one that agrees with them.

    - ``rows`` is a list of rows, a NumPy array or a pandas frame, and ``outputs`` has a value for each.
    - ``variables`` names the columns. With a frame it may select columns, and ``outputs`` may name one. A
      Series is matched to a frame by its index, and columns of text labels are left out with a warning.
    - ``tolerance="auto"`` is for noisy rows: it finds the simplest rule that they bear out, of any kind. A
      number below 0.5 instead lets a variable be peeled if at most that share of the rows that it decides
      disagree. In both cases repeated rows count as votes, and the result is a heuristic.
    - ``skip_missing`` leaves out the rows that have a ``None``, NaN or NA.
    - ``permutations`` is the number of shuffles for `Fit.p_value`; 999 is usual.
    - ``seed`` makes those repeatable. It is an int, a ``random.Random`` or a NumPy generator.

    The rows are taken as independent. A warning tells if neighbours are clearly alike, as in a time series,
    for which there is `fit_model`. Depth is that of He and Macauley (Physica D 314, 2016).

    >>> from bddcanal import fit
    >>> result = fit([[0, 0, 1], [0, 1, 1], [1, 0, 1]], [0, 0, 1], ["a", "b", "c"])
    >>> print(result.supported_function)
    a
    >>> result.depth, result.evidence["a"]
    (3, Evidence(layer=1, input=0, output=0, rows=2, supported=True))
    >>> noisy = fit([[0]] * 6 + [[1]] * 6, [0] * 6 + [1, 1, 0, 1, 1, 1], tolerance="auto")
    >>> noisy.supported_function, noisy.misfits
    (BooleanFunction('x1'), (8,))
    """
    # These load on first use, which keeps every other run short.
    from .._fitting.fit import as_tolerance, complete_target, fit_target
    from .._fitting.permutation_test import Shuffles
    from .._fitting.runs import ROWS_ARE_ALIKE, neighbours_are_alike
    from .._formats.tables.arrays import read_arrays

    tolerance, permutations = as_tolerance(tolerance), as_count(permutations, "permutations")
    generator = as_generator(seed)
    observed = read_arrays(rows, outputs, variables, skip_missing)
    target = complete_target(*observed, "row {}".format, 'tolerance="auto" allows for noise')
    if observed.rows and not target.outputs:
        raise ValueError("every row has a missing value")
    if neighbours_are_alike(target.inputs.rows):
        advice = "fit_model, or bddcanal fit --time-series"
        warnings.warn(ROWS_ARE_ALIKE.format(advice=advice), stacklevel=2)
    return fit_target(target, tolerance, Shuffles(permutations, generator))


def fit_model(
    table: Any, *, time: str | None = None, series: str | None = None, max_inputs: int | None = None
) -> FittedModel:
    """Find the rules that a noisy time series bears out: one for each column, from the row before.

    - ``table`` is a pandas frame, or the path of a CSV, TSV or .xlsx file, with a row for each time.
    - ``time`` names a column of times. A new run starts where the first time recurs.
    - ``series`` names a column that tells the runs apart. Or else the index of ``pandas.concat`` does.
    - ``max_inputs`` bounds the inputs of a rule, which are never more than 12.

    The rules are chosen together, as by ``bddcanal fit --tolerance auto``, and are a heuristic. Steps from a
    row with a missing value and columns of labels are left out with a warning. One more names the targets
    that are `FittedModel.undetermined`. `Model.warnings` keeps those, and also names the rivals of each rule
    that has some. If the work is going to take long, a warning says so after a few seconds.

    >>> from bddcanal import fit_model
    >>> fit_model("examples/data/cycle.csv", time="time")["A"]
    BooleanFunction('!C')
    """
    from .._fitting.rules import MAX_INPUTS
    from .._formats.tables.data_file import OptionError, open_grid, read_targets
    from .._formats.tables.experiment import TableOptions
    from .._formats.tables.frames import FrameGrid
    from .table_fits import FitOptions, Forecast, fit_table, undetermined_targets

    most = MAX_INPUTS if max_inputs is None else as_count(max_inputs, "max_inputs", 1)
    for option, name in (("time", time), ("series", series)):
        if not isinstance(name, str | None):
            raise TypeError(f"{option} must be the name of a column, not a {type(name).__name__}")
    if not isinstance(table, str | os.PathLike) and not hasattr(table, "columns"):
        raise TypeError(f"table must be a pandas frame or a path, not a {type(table).__name__}")
    options = TableOptions(skip_missing=True, time_series=True, time=time, series=series, in_library=True)
    of_file: list[Message] = []
    try:
        is_frame = hasattr(table, "columns")
        grid = FrameGrid(table) if is_frame else open_grid(os.fspath(table), options, of_file.append)
        reading = read_targets(grid, options)
    except OptionError as error:
        raise ValueError(str(error)) from None
    messages = list(map(str, of_file + grid.warnings))
    for message in messages:
        warnings.warn(message, stacklevel=2)

    def forecast(stage: str) -> nullcontext[Forecast]:
        cause = "{} may take about {} more; the time grows with the square of the number of columns"
        return nullcontext(Forecast(lambda time: warnings.warn(cause.format(stage, time), stacklevel=1)))

    found = fit_table(reading, FitOptions("auto", most, permutations=0, seed=0), forecast)
    fits = {name: each.fit for name, each in found.fits.items()}
    skipped = {str(error.target): error.without_place() for error in found.errors}
    for name, cause in skipped.items():
        warnings.warn(f"skipped {name}: {cause}", stacklevel=2)
    if undetermined := undetermined_targets(found.fits):
        messages.append(undetermined_warning(undetermined, len(fits)))
        warnings.warn(messages[-1], stacklevel=2)
    for name, each in fits.items():
        if each.rivals:
            messages.append(
                f"target {name}: these rules do about as well: {'; '.join(map(str, each.rivals))}"
            )
    return make_fitted_model(fits, undetermined, skipped, tuple(messages))
