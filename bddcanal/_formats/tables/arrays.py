"""Check the lists, NumPy arrays and pandas frames that `fit` is given. Rows count from 0, as in Python."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ..._checks import as_names, default_names
from ..._errors import shorten
from ..._fitting.data import MISSING
from .bits import STRAY, as_rows, first_cell, holds_labels, read_columns
from .frames import as_list, frame_columns

_CALLER = 5  # stack frames from a warning up to the caller of `fit`
_WRONG_TYPES = "rows must be a table, and outputs a sequence or the name of a frame's column"


class Observations(NamedTuple):
    names: tuple[str, ...]
    rows: list[bytes]  # these and the outputs hold 0, 1 or MISSING
    outputs: bytes


def read_arrays(rows: Any, outputs: Any, variables: Iterable[str] | None, skip_missing: bool) -> Observations:
    names = None if variables is None else as_names(variables)
    if hasattr(outputs, "columns"):
        if len(outputs.columns) != 1:
            raise TypeError(f"outputs must be one column, not a frame of {len(outputs.columns)}")
        outputs = outputs[outputs.columns[0]]
    if hasattr(rows, "columns"):
        return _read_frame(rows, outputs, names, skip_missing)
    if isinstance(rows, str):
        raise TypeError(_WRONG_TYPES)
    shape = list(getattr(rows, "shape", []))
    rows = [as_list(row) if hasattr(row, "tolist") else row for row in as_list(rows)]
    outputs = _output_list(outputs, len(rows))
    for i, row in enumerate(rows):
        if not isinstance(row, Sequence):
            raise TypeError(f"row {i} must be a sequence of values, not {shorten(repr(row))}")
    if names is None:
        if not rows and len(shape) != 2:
            raise ValueError("there are no rows, so name the variables")
        names = default_names(len(rows[0]) if rows else shape[1])
    for i, row in enumerate(rows):
        if len(row) != len(names):
            raise ValueError(f"row {i} has {len(row)} values, but there are {len(names)} variables")
    with suppress(TypeError, ValueError):  # the usual case: nothing but 0 and 1
        plain = Observations(names, list(map(bytes, rows)), bytes(outputs))
        if not b"".join([*plain.rows, plain.outputs]).translate(None, b"\0\1"):
            return plain
    columns = [*zip(*rows, strict=True), outputs]
    return _checked(names, columns, read_columns(columns), skip_missing)


def _output_list(outputs: Any, rows: int) -> list[Any]:
    if isinstance(outputs, str | Mapping):
        raise TypeError(_WRONG_TYPES)
    values: list[Any] = as_list(outputs)
    if len(values) != rows:
        raise ValueError(f"there are {rows} rows but {len(values)} outputs")
    return values


def _checked(
    names: tuple[str, ...], columns: Sequence[Sequence[Any]], bits: list[bytes], skip_missing: bool
) -> Observations:
    """Refuse the first cell that is no bit. The last column, which has no name, holds the outputs."""
    if fault := first_cell(enumerate(bits), [STRAY] if skip_missing else [STRAY, MISSING]):
        row, i = fault
        place = f"row {row}, column {names[i]}" if i < len(names) else f"the output of row {row}"
        advice = "; skip_missing=True leaves such rows out" if bits[i][row] == MISSING else ""
        raise ValueError(f"{place} is {shorten(repr(columns[i][row]))}, not 0 or 1{advice}")
    *inputs, outputs = bits
    return Observations(names, as_rows(inputs, len(outputs)), outputs)


def _read_frame(frame: Any, outputs: Any, wanted: tuple[str, ...] | None, skip_missing: bool) -> Observations:
    """Take the outputs from the frame if they are a column's name, and the ``wanted`` columns if it has them.

    If it has none of the wanted names, they replace its own.
    """
    if isinstance(outputs, str):
        if outputs not in frame.columns:
            raise ValueError(f"the frame has no column {outputs!r}")
        if list(frame.columns).count(outputs) > 1:
            raise ValueError(f"the frame has two columns named {outputs!r}")
        frame, outputs = frame.drop(columns=outputs), frame[outputs]
    elif hasattr(frame, "index") and hasattr(outputs, "reindex") and len(outputs) == len(frame):
        outputs = _aligned(outputs, frame.index)
    if wanted is not None:
        lacking = set(wanted).difference(frame.columns)
        if not lacking:
            frame = frame[list(wanted)]
        elif len(lacking) < len(wanted):
            raise ValueError(f"the frame has no column {min(lacking)!r}")
    own_names, columns = frame_columns(frame)
    names = as_names(own_names, "the frame") if wanted is None else wanted
    if len(columns) != len(names):
        raise ValueError(f"the frame has {len(columns)} columns, but there are {len(names)} variables")
    columns.append(_output_list(outputs, len(frame)))
    bits = read_columns(columns)
    if wanted is None:
        kept = _without_labels(names, columns, bits)
        names = tuple(names[i] for i in kept)
        columns, bits = [columns[i] for i in (*kept, -1)], [bits[i] for i in (*kept, -1)]
    return _checked(names, columns, bits, skip_missing)


def _without_labels(names: tuple[str, ...], columns: list[list[Any]], bits: list[bytes]) -> Sequence[int]:
    """Return the columns that are variables, and warn of those that hold labels.

    Only text counts as a label. A column of numbers may be an input that is not yet split into low and high,
    so it stays and is refused.
    """
    kept = []
    for i, name in enumerate(names):
        is_text = STRAY in bits[i] and isinstance(columns[i][bits[i].index(STRAY)], str)
        if is_text and holds_labels(name, columns[i], bits[i]):
            warnings.warn(f"column {name} holds labels or remarks, so it is left out", stacklevel=_CALLER)
        else:
            kept.append(i)
    return kept or range(len(names))  # with no input left, the error about a cell says more than a constant


def _aligned(outputs: Any, index: Any) -> Any:
    """Match a Series to a frame's rows by label if both have the same labels, and else by position."""
    ours, theirs = list(index), list(outputs.index)
    shared = set(ours) & set(theirs)
    if outputs.index.equals(index) or not shared:
        return outputs
    if len(shared) == len(ours):
        return outputs.reindex(index)
    if [label for label in ours if label in shared] != [label for label in theirs if label in shared]:
        raise ValueError(
            "the index of the outputs is ordered differently from the frame's, and its labels repeat or "
            "differ; align the two, or pass outputs.to_numpy() to pair them by position"
        )
    # As with frame[:-1] and series[1:], which pair each state with the next.
    warnings.warn("the outputs' index is not the frame's, so they are paired by position", stacklevel=_CALLER)
    return outputs
