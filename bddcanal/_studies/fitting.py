"""`fit` and `fit_model`, the library's ways in."""

import os
import warnings
from collections.abc import Iterable
from typing import Any, Literal

from .._checks import as_count, as_generator
from .._errors import Message
from .._fitting.result import Fit
from .._model import Model, make_model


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

    Depth is that of He and Macauley (Physica D 314, 2016).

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
    from .._formats.tables.arrays import read_arrays

    tolerance, permutations = as_tolerance(tolerance), as_count(permutations, "permutations")
    generator = as_generator(seed)
    observed = read_arrays(rows, outputs, variables, skip_missing)
    target = complete_target(*observed, "row {}".format, 'tolerance="auto" allows for noise')
    if observed.rows and not target.outputs:
        raise ValueError("every row has a missing value")
    return fit_target(target, tolerance, Shuffles(permutations, generator))


def fit_model(
    table: Any, *, time: str | None = None, series: str | None = None, max_inputs: int | None = None
) -> Model:
    """Find the rules that a noisy time series bears out: one for each column, from the row before.

    - ``table`` is a pandas frame, or the path of a CSV, TSV or .xlsx file, with a row for each time.
    - ``time`` names a column of times. A new run starts where the first time recurs.
    - ``series`` names a column that tells the runs apart. Or else the index of ``pandas.concat`` does.
    - ``max_inputs`` bounds the inputs of a rule, which are never more than 12.

    The rules are chosen together, as by ``bddcanal fit --tolerance auto``, and are a heuristic. Steps from a
    row with a missing value and columns of labels are left out with a warning. `Model.warnings` keeps those,
    and also names the rivals of each rule that has some.

    >>> from bddcanal import fit_model
    >>> fit_model("examples/data/cycle.csv", time="time")["A"]
    BooleanFunction('!C')
    """
    from .._fitting.fit import check_target, rule_function
    from .._fitting.network import choose_network
    from .._fitting.rules import MAX_INPUTS
    from .._formats.tables.data_file import OptionError, open_grid, read_targets
    from .._formats.tables.experiment import TableOptions
    from .._formats.tables.frames import FrameGrid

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

    assert reading.series is not None
    names, rules, skipped = reading.series.names, {}, {}
    for name, target, choice in zip(
        names, reading.targets, choose_network(reading.series, most), strict=True
    ):
        try:
            check_target(target)
        except ValueError as error:
            skipped[name] = str(error)
            warnings.warn(f"skipped {name}: {error}", stacklevel=2)
            continue
        rule = choice.winner.rule
        rules[name] = rule_function(rule, names, tuple(names[column] for column in rule.inputs))
        if choice.rivals:
            rivals = "; ".join(str(rule_function(rival, names)) for rival in choice.rivals)
            messages.append(f"target {name}: these rules do about as well: {rivals}")
    inputs = tuple(name for name in skipped if any(name in rule.variables for rule in rules.values()))
    return make_model(dict(rules), inputs, skipped, tuple(messages))
