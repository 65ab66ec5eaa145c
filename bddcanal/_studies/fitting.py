"""`fit`, the library's way in."""

from collections.abc import Iterable
from typing import Any

from .._checks import as_count, as_generator
from .._fitting.result import Fit


def fit(
    rows: Any,
    outputs: Any,
    variables: Iterable[str] | None = None,
    *,
    tolerance: float = 0,
    skip_missing: bool = False,
    permutations: int = 0,
    seed: Any = None,
) -> Fit:
    """Find the rule that some rows of a truth table support, and the deepest one that agrees with them.

    - ``rows`` is a list of rows, a NumPy array or a pandas frame, and ``outputs`` has a value for each.
    - ``variables`` names the columns. With a frame it may select columns, and ``outputs`` may name one. A
      Series is matched to a frame by its index, and columns of text labels are left out with a warning.
    - ``tolerance``, below 0.5, lets a variable be peeled if at most that share of the rows that it decides
      disagree. Repeated rows then count as votes, and the result is a heuristic.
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
    >>> fit([[0], [0], [1], [1], [1], [1]], [0, 0, 1, 1, 0, 1], tolerance=0.25).misfits
    (4,)
    """
    # These load on first use, which keeps every other run short.
    from .._fitting.data import MISSING, Inputs
    from .._fitting.fit import Target, as_tolerance, fit_target
    from .._fitting.permutation_test import Shuffles
    from .._formats.tables.arrays import read_arrays

    tolerance, permutations = as_tolerance(tolerance), as_count(permutations, "permutations")
    generator = as_generator(seed)
    names, all_rows, all_outputs = read_arrays(rows, outputs, variables, skip_missing)
    used = [i for i, row in enumerate(all_rows) if MISSING not in row and all_outputs[i] != MISSING]
    if all_rows and not used:
        raise ValueError("every row has a missing value")
    target = Target(
        Inputs(names, [all_rows[i] for i in used]),
        bytes(all_outputs[i] for i in used),
        used,
        lambda i: f"row {used[i]}",
        "with a tolerance, repeated rows count as votes",
    )
    return fit_target(target, tolerance, Shuffles(permutations, generator))
