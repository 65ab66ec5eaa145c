"""Check the lists, NumPy arrays and pandas frames that `fit` is given. Rows count from 0, as in Python."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ..._checks import as_names, default_names
from ..._errors import shorten
from ..._fitting.data import MISSING
from .bits import STRAY, holds_labels, read_bits, uses_signs

_CALLER = 5  # frames from a warning up to the caller of `fit`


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
        rows, outputs, names = _unpack_frame(rows, outputs, names)
    if isinstance(rows, str) or isinstance(outputs, str | Mapping):
        raise TypeError("rows must be a table, and outputs a sequence or the name of a frame's column")
    shape = list(getattr(rows, "shape", []))
    rows, outputs = (
        [_as_list(row) if hasattr(row, "tolist") else row for row in _as_list(rows)],
        _as_list(outputs),
    )
    if len(rows) != len(outputs):
        raise ValueError(f"there are {len(rows)} rows but {len(outputs)} outputs")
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
    return _read_cells(names, rows, outputs, skip_missing)


def _as_list(values: Any) -> Any:
    is_float_array = type(values).__name__ == "ndarray" and values.dtype.kind == "f"
    if is_float_array and ((values == 0) | (values == 1)).all():
        values = values.astype("uint8")  # which is much quicker to check
    return values.tolist() if hasattr(values, "tolist") else list(values)


def _read_cells(
    names: tuple[str, ...], rows: list[Any], outputs: list[Any], skip_missing: bool
) -> Observations:
    columns = [*zip(*rows, strict=True), outputs]
    signs = uses_signs(columns)
    read = [read_bits(cells, signs) for cells in columns]
    faults = (STRAY,) if skip_missing else (STRAY, MISSING)
    places = [(bits.index(fault), i) for i, bits in enumerate(read) for fault in faults if fault in bits]
    if places:
        row, i = min(places)
        place = f"row {row}, column {names[i]}" if i < len(names) else f"the output of row {row}"
        advice = "; skip_missing=True leaves such rows out" if read[i][row] == MISSING else ""
        raise ValueError(f"{place} is {shorten(repr(columns[i][row]))}, not 0 or 1{advice}")
    cells = b"".join(read[:-1])
    return Observations(names, [cells[row :: len(rows)] for row in range(len(rows))], read[-1])


def _unpack_frame(
    frame: Any, outputs: Any, names: tuple[str, ...] | None
) -> tuple[Any, Any, tuple[str, ...]]:
    """Take the outputs from the frame if they are a column's name, and the named columns if it has them."""
    if isinstance(outputs, str):
        if outputs not in frame.columns:
            raise ValueError(f"the frame has no column {outputs!r}")
        if list(frame.columns).count(outputs) > 1:
            raise ValueError(f"the frame has two columns named {outputs!r}")
        frame, outputs = frame.drop(columns=outputs), frame[outputs]
    elif hasattr(frame, "index") and hasattr(outputs, "reindex") and len(outputs) == len(frame):
        outputs = _aligned(outputs, frame.index)
    columns = list(frame.columns)
    if names is None:
        unnamed = columns == list(range(len(columns)))
        names = default_names(len(columns)) if unnamed else as_names(map(str, columns), "the frame")
        return _without_labels(frame, outputs, names)
    if set(names) <= set(columns):
        frame = frame[list(names)]
    elif not set(names).isdisjoint(columns):
        raise ValueError(f"the frame has no column {min(set(names).difference(columns))!r}")
    return frame.to_numpy(), outputs, names


def _without_labels(frame: Any, outputs: Any, names: tuple[str, ...]) -> tuple[Any, Any, tuple[str, ...]]:
    array = frame.to_numpy()
    if array.dtype != object:
        return array, outputs, names
    kept = []
    for i, name in enumerate(names):
        cells = array[:, i].tolist()
        bits = read_bits(cells, signs=False)
        is_text = STRAY in bits and isinstance(cells[bits.index(STRAY)], str)
        if is_text and holds_labels(name, cells, bits):
            warnings.warn(f"column {name} holds labels or remarks, so it is left out", stacklevel=_CALLER)
        else:
            kept.append(i)
    if not kept:  # then the error about a cell says more than a constant would
        return array, outputs, names
    return array[:, kept], outputs, tuple(names[i] for i in kept)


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
