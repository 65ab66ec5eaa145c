"""A table as a pandas frame with numeric columns."""

from typing import TYPE_CHECKING

from .._studies.summaries import Table
from .extras import require_extra
from .tables import as_decimals

if TYPE_CHECKING:
    from pandas import DataFrame  # type: ignore[import-untyped]

_OBJECTS = {
    *("model", "target", "regulator", "role", "class", "sign", "forces"),
    *("layers", "fictitious", "activities", "signs", "symmetry", "edge_effectiveness"),
}
# These types can hold an empty cell, and a column keeps its type whether or not it has one.
_NULLABLE = {
    "layer": "Int64",
    "canalizing_input": "Int64",
    "canalized_output": "Int64",
    "symmetry_group": "Int64",
    "apl_min_proven": "boolean",
    **{f"{end}_same_{kept}": "Int64" for end in ("low", "high") for kept in ("bias", "signs")},
}


def data_frame(table: Table) -> "DataFrame":
    require_extra("pandas", "pandas", "to_frame")
    from pandas import DataFrame, Series

    series = {}
    for column in table.columns:
        values = [as_decimals(row[column]) for row in table.rows]
        dtype = _NULLABLE.get(column)
        if column not in _OBJECTS and all(value is None for value in values):
            dtype = dtype or "float64"
        series[column] = Series(values, dtype=dtype)
    return DataFrame(series)
