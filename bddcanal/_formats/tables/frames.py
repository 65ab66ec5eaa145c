"""Take the cells out of a data frame, for `fit` and `fit_model` alike. `bits` then says what they mean."""

import unicodedata
from itertools import pairwise
from typing import Any

from ..._checks import default_names
from ..._errors import ParseError, shorten
from ..._files.grid import Grid
from ..._files.spelling import is_missing


def frame_columns(frame: Any) -> tuple[tuple[str, ...], list[list[Any]]]:
    """Return the names of a frame's columns, and the values in each. Numbered columns become x1, x2, ..."""
    labels = list(frame.columns)
    names = default_names(len(labels)) if labels == list(range(len(labels))) else tuple(map(str, labels))
    return names, as_list(frame.to_numpy().T)


def as_list(values: Any) -> Any:
    """Turn an array, a Series or any other iterable into a list of plain Python values."""
    is_float_array = type(values).__name__ == "ndarray" and values.dtype.kind == "f"
    if is_float_array and ((values == 0) | (values == 1)).all():
        values = values.astype("uint8")  # which is much quicker to check
    return values.tolist() if hasattr(values, "tolist") else list(values)


def tidy_name(name: str) -> str:
    """Write a name as the reader of a file would have left it: composed, and with single spaces."""
    return " ".join(unicodedata.normalize("NFC", name).split())


class FrameGrid(Grid):
    """The cells of a data frame. Its rows count from 0, as in Python, and have no lines."""

    def __init__(self, frame: Any, name: str = "the frame") -> None:
        index, self.run_starts = getattr(frame, "index", ()), set[int]()
        if any(getattr(index, "names", ())):  # a named index may hold the times or the runs
            frame = frame.reset_index(allow_duplicates=True)
        elif len(index) and all(isinstance(label, str) for label in index):  # or it may name the genes
            frame = frame.rename_axis("index").reset_index(allow_duplicates=True)
        else:
            self.run_starts = _run_starts(list(index))
        names, values = frame_columns(frame)
        columns = [tuple(map(_as_cell, cells)) for cells in values]
        super().__init__(name, list(map(tidy_name, names)), columns, list(range(len(frame))), header_line=0)
        if not self.lines or not names:
            raise self.error("there are no values")

    def row_line(self, row: int) -> None:
        return None

    def label(self, row: int) -> str:
        return f"row {row}"

    def cell_error(self, row: int, column: int, complaint: str) -> ParseError:
        cell = self.columns[column][row]
        found = repr(shorten(cell)) if cell else "empty"
        return self.error(f"row {row}, column {self.names[column]} is {found}, {complaint}")


def _run_starts(index: list[Any]) -> set[int]:
    """Return the rows at which ``pandas.concat`` has joined frames: a key changes, or the index restarts."""
    return {
        row
        for row, (before, label) in enumerate(pairwise(index), 1)
        if (label[:-1] != before[:-1] if isinstance(label, tuple) else label == index[0] != before)
    }


def _as_cell(value: object) -> str:
    return value.strip() if isinstance(value, str) else "" if is_missing(str(value)) else str(value)
