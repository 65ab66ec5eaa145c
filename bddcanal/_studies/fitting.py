"""`fit` and `fit_model`, the library's ways in."""

import os
import warnings
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from typing import Any, Literal

from .._checks import as_count, as_generator
from .._errors import Message, public_errors
from .._fitting.model import ONE_RUN, FittedModel, make_fitted_model, undetermined_warning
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
    """Find the rule behind some observed rows of a truth table.

    The result has two rules: the one that the rows support, and the deepest one that agrees with them. The
    rows are taken as independent. A warning tells if neighbouring rows are clearly alike, as in a time
    series, for which there is `fit_model`.

    Args:
        rows: The values of the inputs, each 0 or 1, as a list of rows, a NumPy array or a pandas frame. A
            frame's columns of text labels are left out with a warning.
        outputs: The output of each row. With a frame, it may be the name of a column, or a Series, which is
            matched to the frame by its index.
        variables: The names of the columns. With a frame, they may select some of its columns. The default is
            a frame's own names, or else ``x1``, ``x2`` and so on.
        tolerance: How to treat noise. With 0, every row is believed. ``"auto"`` finds the simplest rule, of
            any kind, that noisy rows bear out. A number below 0.5 lets a variable join a layer if at most
            that share of the rows that it decides disagree. Unless it is 0, repeated rows count as votes, and
            the result is a heuristic.
        skip_missing: Whether to leave out the rows that have a ``None``, NaN or NA.
        permutations: How often to shuffle the outputs for `Fit.p_value`. 999 is usual, and 0 gives no
            p-value.
        seed: An int, a ``random.Random`` or a NumPy generator. ``None`` gives a new result each time. Only
            the shuffles use it.

    Returns:
        A `Fit`, with both rules and the evidence for them.

    Raises:
        ValueError: Two rows contradict each other and the tolerance is 0. It is also raised if a value is not
            0 or 1, the lengths do not match, a named column does not exist, no complete row is left, or the
            tolerance is out of range.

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
    table: Any,
    *,
    time: str | None = None,
    series: str | Sequence[str] | None = None,
    max_inputs: int | None = None,
    replicates: Literal["auto", "none", "all"] = "auto",
) -> FittedModel:
    """Find the network behind a noisy time series, with a rule that predicts each column from the row before.

    The rules are chosen together, as by ``bddcanal fit --tolerance auto``, and the result is a heuristic.

    Columns of labels, and steps from a row with a missing value, are left out with a warning. Another warning
    names the targets that are `FittedModel.undetermined`. The result's `Model.warnings` keeps these, and also
    names the rivals of each rule. If the work is going to take long, a warning says so after a few seconds.

    Args:
        table: A pandas frame, or the path of a CSV, TSV or .xlsx file. It has a row for each time, and a
            column of zeros and ones for each node. It may also be a list of tables with the same columns,
            each of which starts a new run.
        time: The name of a column of rising times. A new run starts wherever the first time recurs.
        series: The name of a column whose labels tell the runs apart, or a list of such names. Without it,
            the index that ``pandas.concat`` leaves can tell them apart.
        max_inputs: The most inputs that a rule may have, at least 1. The default is 12, and a greater number
            counts as 12.
        replicates: Which runs measure one trajectory, and so count once, with the majority of their values.
            With ``"auto"``, they are those that are alike from start to end, and a warning names them.

    Returns:
        A `FittedModel`, with the rules and the evidence for them.

    Raises:
        ParseError: The table cannot be read, as when a cell is not binary or the times do not rise.
        ValueError: The table has no column of the given name, or another argument is out of range.
        OSError: The file cannot be opened.

    >>> from bddcanal import fit_model
    >>> fit_model("examples/data/cycle.csv", time="time")["A"]
    BooleanFunction('!C')
    """
    from .._fitting.rules import MAX_INPUTS
    from .._formats.tables.data_file import join_grids, open_grid, read_targets
    from .._formats.tables.experiment import TableOptions
    from .._formats.tables.frames import FrameGrid
    from .table_fits import FitOptions, Forecast, fit_table, rests_on_one_run, undetermined_targets

    most = MAX_INPUTS if max_inputs is None else as_count(max_inputs, "max_inputs", 1)
    labels: list[Any] = (
        list(series) if isinstance(series, list | tuple) else [] if series is None else [series]
    )
    for option, name in (("time", time), *(("series", label) for label in labels)):
        if not isinstance(name, str | None):
            raise TypeError(f"{option} must be the name of a column, not a {type(name).__name__}")
    if replicates not in ("auto", "none", "all"):
        raise ValueError(f'replicates must be "auto", "none" or "all", not {replicates!r}')
    tables = table if isinstance(table, list | tuple) and table else [table]
    if not all(isinstance(each, str | os.PathLike) or hasattr(each, "columns") for each in tables):
        found_type = type(table).__name__ + " of other things" * (tables is table)
        raise TypeError(f"table must be a pandas frame or a path, or a list of those, not a {found_type}")
    options = TableOptions(
        skip_missing=True, time_series=True, time=time, series=labels, replicates=replicates, in_library=True
    )
    of_file: list[Message] = []
    with public_errors():
        grids = [
            FrameGrid(each, f"frame {i}" if len(tables) > 1 else "the frame")
            if hasattr(each, "columns")
            else open_grid(os.fspath(each), options, of_file.append)
            for i, each in enumerate(tables)
        ]
        grid = join_grids(grids, options)
        reading = read_targets(grid, options)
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
    cautions = (ONE_RUN,) * rests_on_one_run(found.fits)
    return make_fitted_model(fits, undetermined, skipped, tuple(messages), cautions)
