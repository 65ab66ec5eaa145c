"""The readable report of path lengths by depth, for random functions."""

from collections.abc import Sequence

from ..._ensembles.cores import MAX_UNIFORM
from ..._studies.comparison import ORDERS
from ..tables import Row
from .layout import Number, text_table

ORDER_WORDS = dict(zip(ORDERS, ("random order", "layers first", "minimum"), strict=True))

_CORE_WORDS = {
    "all": "all functions",
    "uniform": "uniformly random functions",
    "parity": "random layers around a parity core (not uniform)",
    "majority": "random layers around a majority core (not uniform)",
    "formula": "random layers around a random formula (not uniform)",
}


def describe_comparison(rows: Sequence[Row], essential: bool) -> tuple[str, str]:
    """Say which functions were measured, and how."""
    first, samples = rows[0], max(row["functions"] for row in rows)
    subject = f"n = {first['n']}{', all essential' if essential else ''}: {_CORE_WORDS[first['core']]}"
    if first["exact"]:
        return subject, "exact means"
    if not samples:
        return subject, "no samples"
    return subject, f"mean ± standard error of {samples} samples per depth"


def comparison_report(rows: Sequence[Row], essential: bool) -> str:
    subject, method = describe_comparison(rows, essential)
    shown = _telling_rows(rows)
    columns: dict[str, Sequence[object]] = {"depth": [row["depth"] for row in shown]}
    if rows[0]["exact"]:
        columns["functions"] = [row["functions"] for row in shown]
        columns |= {words: [row[f"{order}_mean"] for row in shown] for order, words in ORDER_WORDS.items()}
    else:
        columns |= {words: _estimates(shown, order) for order, words in ORDER_WORDS.items()}
    columns["expected"] = [Number(_expected(row)) for row in shown]
    if any(row["functions"] and row["proven"] < 1 for row in rows):
        columns["proven"] = [
            Number(f"{float(row['proven']):.1%}") if row["functions"] else None for row in shown
        ]
    lines = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    table = text_table(list(columns), lines)

    notes = ["expected: the mean over the whole class, layers first, rounded from its closed form."]
    if "proven" in columns:
        notes.append("proven: elsewhere the best order found stands in; --budget searches further.")
    if not all(row["functions"] for row in rows):
        if rows[0]["core"] == "uniform":
            notes.append(f"A uniform core of more than {MAX_UNIFORM} variables cannot be drawn.")
        else:
            notes.append("Only some depths were sampled; --depths names others.")
    if any(row["functions"] and row[f"{order}_mean"] is None for row in rows for order in ORDERS):
        notes.append("A mean is left out if one of its diagrams passed a limit.")
    if len(shown) < len(rows):
        notes.append("A depth that is not listed has no samples, and the expected value of the row above.")
    notes.append("--format csv adds the spread, the range and the bounds.")
    return f"Average path length at {subject};\n{method}\n\n{table}\n" + "\n".join(notes) + "\n"


def _telling_rows(rows: Sequence[Row]) -> list[Row]:
    """Leave out the rows that would only repeat the expected value of the one before."""
    shown = [rows[0]]
    for row in rows[1:]:
        if row["functions"] or _expected(row) != _expected(shown[-1]):
            shown.append(row)
    return shown


def _expected(row: Row) -> str:
    return f"{row['expected_path_length']:.3f}"


def _estimates(rows: Sequence[Row], order: str) -> list[str]:
    """Write each mean with its standard error, aligned at the sign."""
    means = ["" if row[f"{order}_mean"] is None else f"{row[f'{order}_mean']:.3f}" for row in rows]
    width = max(map(len, means))
    return [
        f"{mean:>{width}} ± {row[f'{order}_se']:.3f}" if mean else ""
        for row, mean in zip(rows, means, strict=True)
    ]
