"""The binary columns of a laboratory's table, and the targets that they give."""

import re
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..._errors import listed, shorten
from ..._files.grid import Grid
from ..._files.spelling import SPELLINGS, is_label_name, is_missing
from ..._fitting.data import MISSING, Inputs
from ..._fitting.fit import Target, complete_target
from ..._fitting.network import Series
from .bits import STRAY, as_rows, first_cell, holds_labels, read_bits, read_columns
from .thresholds import holds_numbers, is_gap, read_number, split_in_two, unclear_comma

_ADVICE = "--tolerance auto allows for noise"
_MAX_LISTED = 8  # thresholds or columns in the messages
_FEATURE = (
    r"(?i)(?:gene|node|variable|species|protein|feature|marker|probe|tf|regulator)s?"
    r"(?:[\s_.]?(?:id|name|symbol))?"
)
_OBSERVATION = (
    r"(?i)(?:t|tp|time|step|day|d|s|sample|cell|state|rep|exp|gsm)?"
    r"[\s_=.]*\d+(?:\.\d+)?\s*(?:h|hrs?|min|s|d)?"
)


class TableOptions(NamedTuple):
    """How to read a table. All fields but the last are options of ``bddcanal fit``."""

    target: str | None = None
    ignore: Sequence[str] = ()
    transpose: bool = False
    skip_missing: bool = False
    binarize: bool = False
    thresholds: bool = False
    sheet: str | None = None
    time_series: bool = False
    time: str | None = None
    series: Sequence[str] = ()
    replicates: str = "auto"  # or "none" or "all"
    tolerance: float | str = "auto"
    in_library: bool = False  # whether the caller is `fit_model`, whose users cannot type an option

    def spell(self, option: str, value: str | None = None) -> str:
        """Write an option for a message, as this caller would give it.

        `fit_model` has parameters for only three options, so for the others its users go to the command.
        """
        if self.in_library and option in ("time", "series", "replicates"):
            return f"{option}=..." if value is None else f"{option}={value!r}"
        flag = f"`bddcanal fit --{option}`" if self.in_library else f"--{option}"
        return flag if value is None else f"{flag} {value if option == 'replicates' else repr(value)}"

    def binarize_advice(self) -> str:
        return f"; {self.spell('binarize')} splits measurements into low and high"


class Experiment:
    """``bits`` has the binary columns by position, and ``labels`` lists those that were passed over."""

    def __init__(
        self, grid: Grid, ignored: Container[int], target: int | None, options: TableOptions
    ) -> None:
        self.grid = grid
        self.options = options
        self.bits: dict[int, bytes] = {}
        self.labels: list[int] = []
        self._thresholds: dict[int, tuple[str, bool]] = {}  # as shown, and whether the groups are clear
        columns = [i for i in grid.named_columns() if i not in ignored]
        for i, bits in zip(columns, read_columns([grid.columns[i] for i in columns]), strict=True):
            if options.binarize and STRAY in bits and self._is_measured(i, target):
                self.bits[i] = self._binarize(i)
            elif i != target and holds_labels(grid.names[i], grid.columns[i], bits):
                self.labels.append(i)
            else:
                self.bits[i] = bits
        self._warn_of_arbitrary_thresholds()
        grid.check_distinct(list(self.bits))
        if not self.bits:
            raise grid.error(f"no column holds only {SPELLINGS} values{self._advice(self.labels)}")
        advice = self._advice([i for i, bits in self.bits.items() if STRAY in bits], target)
        remedy = f"if the column is no variable, {options.spell('ignore')} leaves it out"
        self._refuse(STRAY, f"not {SPELLINGS}; {remedy}{advice}")
        if not options.skip_missing:
            self._refuse(MISSING, "a missing value; --skip-missing leaves such rows out")

    def _is_measured(self, column: int, target: int | None) -> bool:
        """A gene may be called NO or TIMELESS, so a label must also have the cells of one."""
        cells = self.grid.columns[column]
        if not holds_numbers(cells):
            return False
        return column == target or not (is_label_name(self.grid.names[column]) and _counts_up(cells))

    def _advice(self, columns: list[int], target: int | None = None) -> str:
        return self.options.binarize_advice() if any(self._is_measured(i, target) for i in columns) else ""

    def _binarize(self, column: int) -> bytes:
        grid = self.grid
        cells = grid.columns[column]
        numbers = list(map(read_number, cells))
        for row, number in enumerate(numbers):
            if number is None and not is_gap(cells[row]):
                raise grid.cell_error(row, column, "not a number")
        if (unclear := unclear_comma(cells)) is not None:
            raise grid.cell_error(
                unclear, column, "whose comma may set off thousands or decimals; use none or a point"
            )
        values = [number for number in numbers if number is not None]
        threshold, is_clear = split_in_two(values)
        self._thresholds[column] = str(threshold).removesuffix(".0"), is_clear
        return bytes(MISSING if number is None else number > threshold for number in numbers)

    def _warn_of_arbitrary_thresholds(self) -> None:
        unclear = {self.grid.names[i]: shown for i, (shown, clear) in self._thresholds.items() if not clear}
        if len(unclear) > 1:
            cause = (
                "{count:,} columns do not fall into two groups, so their thresholds are arbitrary: {names}"
            )
            self.grid.warn(cause, count=len(unclear), names=listed(list(unclear), _MAX_LISTED))
        elif unclear:
            name, shown = unclear.popitem()
            self.grid.warn(f"{name} does not fall into two groups, so its threshold of {shown} is arbitrary")

    def threshold_notes(self) -> list[str]:
        """Give a line for each threshold, unless they are many and the user has not asked for them."""
        notes = []
        for i, (shown, is_clear) in self._thresholds.items():
            ones, values = self.bits[i].count(1), len(self.bits[i]) - self.bits[i].count(MISSING)
            doubt = "" if is_clear or len(self._thresholds) <= _MAX_LISTED else ", which is arbitrary"
            notes.append(f"{self.grid.names[i]} is 1 above {shown}{doubt}, in {ones:,} of {values:,} rows")
        if self.options.thresholds or len(notes) <= _MAX_LISTED:
            return notes
        return [f"{len(notes):,} columns are split into low and high; --thresholds lists where"]

    def _refuse(self, code: int, complaint: str) -> None:
        if place := first_cell(self.bits.items(), [code]):
            raise self.grid.cell_error(*place, complaint)

    def default_target(self) -> int:
        """Return the last binary column, unless one after it may be the outcome in another notation."""
        last = max(self.bits)
        for i in self.labels:
            if i > last and not is_label_name(self.grid.names[i]) and not _is_prose(self.grid.columns[i]):
                advice = f"write it so, or fit {self.grid.names[last]} with --target{self._advice([i])}"
                raise self.grid.cell_error(0, i, f"not {SPELLINGS}; {advice}")
        return last

    def note_labels(self) -> None:
        if self.labels:
            names = shorten(", ".join(self.grid.names[i] for i in self.labels), 200)
            subject = "column {} is" if len(self.labels) == 1 else "columns {} are"
            cause = f"{subject.format(names)} not binary, and passed over as labels or remarks"
            self.grid.warn(cause + self._advice(self.labels))

    def target(self, column: int) -> Target:
        """Pair each row's other cells with its cell in one column."""
        inputs = [i for i in self.bits if i != column]
        if not inputs and self.labels:
            raise self.grid.cell_error(
                0, self.labels[-1], f"not {SPELLINGS}, and no other column is an input"
            )
        rows = self._rows(inputs)
        target = complete_target(self._names(inputs), rows, self.bits[column], self.grid.label, _ADVICE)
        self._note_skipped(len(target.outputs), len(rows), "row")
        return target

    def states(self) -> list[bytes]:
        return self._rows(list(self.bits))

    def series(self, states: list[bytes], steps: list[tuple[int, int]]) -> Series:
        """Keep the steps that start from a complete state."""
        used = [(before, after) for before, after in steps if MISSING not in states[before]]
        self._note_skipped(len(used), len(steps), "step")
        return Series(self._names(list(self.bits)), states, used)

    def transitions(self, series: Series, targets: Sequence[str]) -> Iterator[Target]:
        """Pair each state with the next value of each of some variables. A misfit is the later row."""
        names, states, steps = series
        inputs = Inputs(names, [states[before] for before, _ in steps])
        later = [after for _, after in steps]
        following = b"".join(states[after] for after in later)
        for name in targets:
            outputs = following[names.index(name) :: len(names)]
            yield Target(inputs, outputs, later, lambda i: self.grid.label(steps[i][0]), _ADVICE)

    def _names(self, columns: list[int]) -> tuple[str, ...]:
        return tuple(self.grid.names[i] for i in columns)

    def _rows(self, columns: list[int]) -> list[bytes]:
        return as_rows([self.bits[i] for i in columns], len(self.grid.lines))

    def _note_skipped(self, used: int, total: int, noun: str) -> None:
        if not used:
            raise self.grid.error(f"every {noun} has a missing value")
        if used < total:
            self.grid.warn(f"{used:,} of {total:,} {noun}s are used; the rest have missing values")


def _counts_up(cells: Sequence[str]) -> bool:
    """Tell times and numbered runs from measurements: they never fall, but to start again."""
    numbers = [number for number in map(read_number, cells) if number is not None]
    return all(after >= before or after == numbers[0] for before, after in pairwise(numbers))


def _is_prose(cells: Sequence[str]) -> bool:
    """Tell remarks from a measurement, and from a few levels such as alive and dead."""
    texts = {cell for cell in cells if not is_missing(cell)}
    has_words = any(re.search(r"[^\W\deE]", text) for text in texts)
    filled = sum(not is_missing(cell) for cell in cells)
    return has_words and (len(texts) > 3 or len(texts) == filled or 2 * filled <= len(cells))


def looks_transposed(grid: Grid) -> bool:
    """Tell whether the first column names variables, and the header times or samples."""
    corner, *others = grid.names
    labels = grid.columns[0]
    if len(others) < 2 or len(set(labels)) < len(labels) or set(read_bits(labels, signs=True)) <= {0, 1}:
        return False
    if re.fullmatch(_FEATURE, corner):
        return True
    are_names = all(re.match(r"[^\W\d]", label) and not re.fullmatch(_OBSERVATION, label) for label in labels)
    return are_names and (
        grid.header_line is None or all(re.fullmatch(_OBSERVATION, name) for name in others)
    )
