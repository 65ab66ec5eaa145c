"""Count the replicates in a table once, and tell the user which runs those are."""

from itertools import pairwise

from ..._errors import listed
from ..._files.grid import Grid
from ..._fitting.data import MISSING
from ..._fitting.replicates import MOST_RUNS, find_replicates, majority
from .experiment import TableOptions
from .joined import JoinedGrid

_MAX_LISTED = 12  # runs of a set of replicates


def merge_replicates(
    grid: Grid, states: list[bytes], steps: list[tuple[int, int]], options: TableOptions
) -> tuple[list[bytes], list[tuple[int, int]]]:
    """Return the states and the steps, with the majority of each set of replicates in its longest run.

    The rows of its other runs become missing values. Without a tolerance every row is believed, so
    replicates then get only a warning, unless the user has declared them.
    """
    runs = _runs(steps)
    if options.replicates == "none" or len(runs) == 1:
        return states, steps
    if options.replicates == "all":
        groups = [list(range(len(runs)))]
    else:
        groups = find_replicates([[states[row] for row in run] for run in runs])
    if not groups:
        if len(runs) > MOST_RUNS and options.tolerance:
            cause = (
                "replicates are not looked for among more than {most:,} runs; if there are any, merge them"
            )
            grid.warn(cause, most=MOST_RUNS)
        return states, steps
    named = _named(grid, runs, groups, options)
    if not options.tolerance and options.replicates == "auto":
        cause = (
            "some runs seem to be replicates, which repeat each other's coincidences: {runs}; "
            "--tolerance auto counts them once"
        )
        if any(len({b"".join(states[row] for row in runs[i]) for i in group}) > 1 for group in groups):
            grid.warn(cause, runs=named)
        return states, steps
    if options.replicates == "auto":
        cause = (
            "some runs are taken as replicates of one trajectory, and count once, with the majority of their "
            "values: {runs}; {option} keeps them apart"
        )
        grid.warn(cause, runs=named, option=options.spell("replicates", "none"))
    merged = list(states)
    for group in groups:
        kept = max((runs[i] for i in group), key=len)
        voted = majority([[states[row] for row in runs[i]] for i in group])
        for i in group:
            for row, state in zip(runs[i], voted, strict=False):
                merged[row] = state if runs[i] is kept else bytes([MISSING]) * len(state)
            runs[i] = runs[i] if runs[i] is kept else []
    return merged, [step for run in runs for step in pairwise(run)]


def _runs(steps: list[tuple[int, int]]) -> list[list[int]]:
    runs: list[list[int]] = []
    for before, after in steps:
        if not runs or runs[-1][-1] != before:
            runs.append([before])
        runs[-1].append(after)
    return runs


def _named(grid: Grid, runs: list[list[int]], groups: list[list[int]], options: TableOptions) -> str:
    """Name each run by its file if it has one to itself, and otherwise by its first row."""
    if isinstance(grid, JoinedGrid) and [grid.part_of(run[0]) for run in runs] == [*range(len(grid.parts))]:
        opening, names = "", [str(part.file) for part in grid.parts]
    else:
        opening, names = "those that start in rows ", [str(run[0] + (not options.in_library)) for run in runs]
    sets = [f"({listed([names[i] for i in group], _MAX_LISTED)})" for group in groups]
    return opening + listed(sets, None)
