"""The readable report of counts by depth."""

from collections.abc import Sequence
from decimal import Decimal

from ..tables import Row
from .layout import Number, text_table

MAX_SHOWN_DIGITS = 40

_SHARE_WORDS = {"log10_share": "share of all functions", "log10_share_of_weight": "share at this weight"}


def count_report(rows: Sequence[Row]) -> str:
    depth = "depth" if "depth" in rows[0] else "strict_depth"
    shares = [column for column in _SHARE_WORDS if rows[0].get(column) is not None]
    lines = [
        {
            depth.replace("_", " "): row[depth],
            "functions": Number(_power(row["log10_count"]) if row["count"] is None else f"{row['count']:,}"),
            **{_SHARE_WORDS[column]: _power(row[column]) for column in shares},
        }
        for row in rows
    ]
    table = text_table(list(lines[0]), lines)
    note = "\n≈ marks a rounded value. --format csv gives long counts in full, where they can be held.\n"
    return table + note * any(row["count"] is None for row in rows)


def _power(exponent: Decimal) -> str:
    """Write 10^exponent with as many digits as the exponent's own precision supports."""
    if exponent.is_infinite():
        return "0"
    if exponent.copy_abs() >= 10**7:
        return f"≈10^({exponent:.6g})"
    return f"≈{10**exponent:.4g}" if abs(exponent) < 1000 else _scientific(exponent)


def _scientific(exponent: Decimal) -> str:
    whole = int(exponent.to_integral_value("ROUND_FLOOR"))
    return f"≈{10 ** (exponent - whole):.3f}e{whole:+d}"
