"""Which row of a time series follows which."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, pairwise, zip_longest
from math import isclose

from ..._errors import ParseError, shorten
from ..._files.grid import Grid
from ..._files.spelling import is_label_name, is_time_name
from .experiment import TableOptions
from .joined import JoinedGrid

_SECONDS = {"s": 1, "sec": 1, "second": 1, "m": 60, "min": 60, "minute": 60, "h": 3600, "hr": 3600}
_SECONDS |= {"hour": 3600, "d": 86_400, "day": 86_400, "w": 604_800, "wk": 604_800, "week": 604_800}
_AMOUNT = r"([^\W\d_]*)[\s_=]*([-+]?\d*[.,]?\d+(?:e[-+]?\d+)?)\s*([^\W\d_]*)\.?"
# A run and a number in one label. After a colon, as BNFinder writes it, the number is a time.
_TWO_PARTS = r"(?P<run>.+?)(?P<mark>[:_\s./|-])(?P<time>[^\W\d_]*\d+(?:\.\d+)?[^\W\d_]*)"
_PIECE = r"\d+|[A-Z]?[^\W\d_A-Z]+|[A-Z]+"  # a number or a word in a label


def find_steps(
    grid: Grid, series: Sequence[int], time: int | None, options: TableOptions
) -> list[tuple[int, int]]:
    """Pair each row with the next one of its run."""
    runs = _runs_by_label(grid, [grid.columns[column] for column in series])
    if time is not None:
        times = _read_times(grid, time)
        runs = [part for run in runs for part in _split_at_restarts(grid, time, times, run, options)]
    steps = [step for run in runs for step in pairwise(run)]
    if not steps:
        raise grid.error("a time series needs at least two rows in one run")
    if time is not None:
        _warn_of_uneven_steps(grid, time, times, steps)
    elif not series:
        gaps = [after for before, after in steps if grid.lines[after] - grid.lines[before] > 1]
        if gaps:
            cause = "the series goes on across the gap before this row; {option} tells the runs apart"
            grid.warn(cause, grid.row_line(gaps[0]), option=options.spell("series"))
    return steps


def steps_in_labels(grid: Grid, column: int, options: TableOptions) -> list[tuple[int, int]]:
    """Return the steps that labels such as ``run0:1`` or ``wt_t1`` give. Other labels give none."""
    parts = _two_parts(grid.columns[column])
    read = [time for part in parts if (time := _read_time(part["time"]))]
    names = [part["run"] for part in parts]
    if len(read) < len(grid.lines) or not 1 < len(set(names)) < len(names):
        return []
    for part, (_, scale) in zip(parts, read, strict=True):
        if not (part["mark"] == ":" or scale == "duration" or is_time_name(scale)):
            return []
    times = [time for time, _ in read]
    runs = _runs_by_label(grid, [names])
    runs = [part for run in runs for part in _split_at_restarts(grid, column, times, run, options)]
    cause = "labels such as {label!r} are read as a run and a time, which gives {count:,} runs"
    grid.warn(cause, label=shorten(grid.columns[column][0]), count=len(runs))
    steps = [step for run in runs for step in pairwise(run)]
    _warn_of_uneven_steps(grid, column, times, steps)
    return steps


def _two_parts(labels: Sequence[str]) -> list[re.Match[str]]:
    """Split each label in two, or return nothing if one cannot be split or all are times, such as 1:30."""
    parts = [part for label in labels if (part := re.fullmatch(_TWO_PARTS, label))]
    return parts if len(parts) == len(labels) and not all(map(_read_time, labels)) else []


def warn_of_breaks(
    grid: Grid, steps: list[tuple[int, int]], unused: Sequence[int], options: TableOptions
) -> None:
    """Point out the columns which say that these steps are not all steps in time.

    ``unused`` are the columns that are not fitted. One of them may hold the times or the runs, although no
    option names it.
    """
    for column, name in enumerate(grid.names):
        cells = grid.columns[column]
        if column not in unused:
            if name.lower() == "time" and not options.time:
                cause = "{name} is binary, so it is fitted as a variable; {option} reads it as times"
                grid.warn(cause, name=name, option=options.spell("time", name))
        elif name and not options.time and (row := _fall_in_times(grid, column, steps)):
            cause = (
                "{name} does not advance at {row}, but the rows are read as one run in order; "
                "{option} starts a new run where the first time recurs"
            )
            grid.warn(cause, name=name, row=grid.label(row), option=options.spell("time", name))
        elif name and is_label_name(name) and not is_time_name(name) and (ends := _block_ends(cells, steps)):
            cause = "the series goes on where {name} changes, at {row}; {option} keeps the runs apart"
            grid.warn(cause, name=name, row=grid.label(ends[0][1]), option=options.spell("series", name))
        elif not is_time_name(name) and (step := _break_in_labels(cells, steps, is_named=bool(name))):
            cause = (
                "the series goes on from {before!r} to {after!r}, at {row}; if a run starts there, "
                "give the runs a named column, for {option}"
            )
            before, after = (shorten(cells[row]) for row in step)
            grid.warn(
                cause, before=before, after=after, row=grid.label(step[1]), option=options.spell("series")
            )


def _fall_in_times(grid: Grid, column: int, steps: list[tuple[int, int]]) -> int | None:
    """Return the first row at which a column that seems to hold times does not advance."""
    name = grid.names[column]
    if is_time_name(name) or not is_label_name(name):
        with suppress(ParseError):
            times = _read_times(grid, column)
            back = [after for before, after in steps if times[after] <= times[before]]
            # Measurements fall in about half of the steps, but times only where a run ends.
            if back and (is_time_name(name) or 3 * len(back) <= len(steps)):
                return back[0]
    return None


def _block_ends(cells: Sequence[str], steps: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Return the steps to a new label, unless that changes so often that it names samples, not runs."""
    ends = [(before, after) for before, after in steps if cells[after] not in ("", cells[before])]
    return ends if 2 * len(ends) <= len(steps) + 1 else []


def _break_in_labels(
    cells: Sequence[str], steps: list[tuple[int, int]], *, is_named: bool
) -> tuple[int, int] | None:
    """Return the first step at which a word or a number in the labels changes, after it has long stayed.

    Times are no such labels, unless they fall or jump, as 1.1, 1.2, 2.1 do.
    """
    if len(times := list(filter(None, map(_read_time, cells)))) == len(cells):
        gaps = [times[after][0] - times[before][0] for before, after in steps]
        if min(gaps) <= 0 and not is_named:
            return next(step for step, gap in zip(steps, gaps, strict=True) if gap <= 0)
        is_even = isclose(min(gaps), max(gaps), rel_tol=0.2)
        if min(gaps) > 0 and (is_even or times[-1][1] in ("duration", "date")):
            return None
        if min(gaps) <= 0 and not any(scale for _, scale in times) and not _block_ends(cells, steps):
            return None  # these are measurements
    pieces = [re.findall(_PIECE, cell) for cell in cells]
    fields = (*zip_longest(*pieces, fillvalue=""), *zip_longest(*map(reversed, pieces), fillvalue=""))
    found = filter(None, (_block_ends(field, steps) for field in fields))
    return min(found, key=len, default=[None])[0]


def _runs_by_label(grid: Grid, columns: Sequence[Sequence[str]]) -> list[list[int]]:
    """Gather the rows that have the same labels and file. An empty cell is as under a merged one."""
    filled = list(map(_filled_down, columns))
    runs: dict[tuple[int, tuple[str, ...]], list[int]] = {}
    for row in range(len(grid.lines)):
        file = grid.part_of(row) if isinstance(grid, JoinedGrid) else 0
        runs.setdefault((file, tuple(cells[row] for cells in filled)), []).append(row)
    for (_, labels), rows in runs.items():
        if len(rows) == 1 and len(runs) > 1:  # perhaps a typo in the label
            run = f"run {shorten(' '.join(labels))!r}" if labels else "this run"
            grid.warn(f"{run} has only one row, and so no step", grid.row_line(rows[0]))
            break
    return list(runs.values())


def _filled_down(cells: Sequence[str]) -> list[str]:
    return list(accumulate(cells, lambda above, cell: cell or above, initial=""))[1:]


def _split_at_restarts(
    grid: Grid, column: int, times: list[float], rows: list[int], options: TableOptions
) -> list[list[int]]:
    runs = [rows[:1]]
    for before, row in pairwise(rows):
        if times[row] > times[before]:
            runs[-1].append(row)
        elif times[row] == times[rows[0]] < times[before]:
            runs.append([row])
        else:
            previous = shorten(grid.columns[column][before])
            advice = f"sort the rows by time, or tell the runs apart with {options.spell('series')}"
            raise grid.cell_error(row, column, f"which is not later than {previous!r} before it; {advice}")
    return runs


def _warn_of_uneven_steps(grid: Grid, column: int, times: list[float], steps: list[tuple[int, int]]) -> None:
    shortest = min(times[after] - times[before] for before, after in steps)
    for before, after in steps:
        if not isclose(times[after] - times[before], shortest, rel_tol=0.2):
            first, second = (shorten(grid.columns[column][row]) for row in (before, after))
            cause = (
                f"the times are uneven: from {first} to {second} counts as one step, like the shorter ones"
            )
            grid.warn(cause, grid.row_line(after))
            return


def _read_times(grid: Grid, column: int) -> list[float]:
    cells = grid.columns[column]
    times: dict[str, float] = {}
    scales = set()
    for cell in dict.fromkeys(cells):
        if (read := _read_time(cell)) is None:
            complaint = "not a time such as 10, t3, 30 min, 1:30 or 2024-05-17"
            raise grid.cell_error(cells.index(cell), column, complaint)
        times[cell], scale = read
        scales |= {scale} if times[cell] else set()  # a zero needs no unit
        if len(scales) > 1:
            raise grid.cell_error(cells.index(cell), column, "which is not written like the times before it")
    return [times[cell] for cell in cells]


def _read_time(cell: str) -> tuple[float, str] | None:
    """Return a number, and the name of the scale on which it compares with others."""
    if amount := re.fullmatch(_AMOUNT, cell.lower().replace("\u2212", "-")):
        prefix, number, unit = amount.groups()
        word = unit or prefix
        seconds = None if word == "ms" else _SECONDS.get(word) or _SECONDS.get(word.removesuffix("s"))
        value = float(number.replace(",", "."))
        return (value * seconds, "duration") if seconds else (value, word)
    if clock := re.fullmatch(r"(?:(\d+) days?,? )?(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?", cell):
        days, hours, minutes, rest = (float(part or 0) for part in clock.groups())
        return ((days * 24 + hours) * 60 + minutes) * 60 + rest, "duration"
    from datetime import UTC, datetime

    try:
        moment = datetime.fromisoformat(cell)
    except ValueError:
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp(), "date"
