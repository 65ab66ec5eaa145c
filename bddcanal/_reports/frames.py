"""A table as a pandas frame with numeric columns."""

from typing import TYPE_CHECKING

from .._columns import regulators, rules
from .._studies import expected_depths
from .._studies.summaries import Table
from .extras import require_extra
from .tables import as_decimals

if TYPE_CHECKING:
    from pandas import DataFrame  # type: ignore[import-untyped]

_TYPES: dict[str, object] = {
    **dict.fromkeys(("model", "target", "regulator"), str),
    **{column.name: column.type for column in rules.COLUMNS},
    **{column.name: column.type for column in regulators.COLUMNS},
    **expected_depths.COLUMNS,
}
_NULLABLE_DTYPES: dict[object, str] = {int | None: "Int64", bool | None: "boolean"}


def data_frame(table: Table) -> "DataFrame":
    require_extra("pandas", "pandas", "to_frame")
    from pandas import DataFrame, Series

    series = {}
    for column in table.columns:
        values = [as_decimals(row[column]) for row in table.rows]
        cell_type = _TYPES.get(column, float)  # the others are the counts and means of a model's row
        dtype = _NULLABLE_DTYPES.get(cell_type)
        # From empty cells alone, pandas cannot tell that a column holds numbers.
        if cell_type not in (str, tuple, dict) and all(value is None for value in values):
            dtype = dtype or "float64"
        series[column] = Series(values, dtype=dtype)
    return DataFrame(series)
