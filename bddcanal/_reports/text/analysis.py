"""The tables of an analysis for a terminal, and its summary."""

from collections.abc import Sequence
from math import fsum

from ..._ensembles.null_models import MAX_NULL_INPUTS
from ..._errors import printable
from ..._studies.columns import is_multivalued
from ..._studies.summaries import SEVERAL, Table, classes_in, group_by, mean
from ..tables import Row, counted
from .layout import narrow_table, wrapped

_MAX_DEPTH = 10  # in the summary, depths from here on share a line


def table_text(per: str, table: Table, width: int) -> str:
    if not table.rows:
        return ""
    if per == "inputs":
        return _expectation_text(table, width)
    if per == "model":
        return narrow_table(table.columns, table.rows, width)
    sections = []
    for model, rows in group_by(table.rows, "model").items():
        columns = [column for column in table.columns if _says_something(column, rows)]
        keys = 2 if per == "regulator" else 1
        sections.append(wrapped(printable(model), width) + narrow_table(columns, rows, width, keys))
    return "\n".join(sections)


def _says_something(column: str, rows: Sequence[Row]) -> bool:
    if column == "fictitious":
        return any(row[column] for row in rows)
    if column == "apl_lower_bound":
        return not all(row["apl_min_proven"] for row in rows)
    return column != "model"


def summary_text(rules: Table, width: int) -> str:
    rows = rules.rows
    if not rows:
        return ""
    models = {row["model"] for row in rows}
    heading = f"{counted(len(rows), 'rule')} in {counted(len(models), 'model')}"
    if multivalued := sum(map(is_multivalued, rows)):
        heading += f", {multivalued:,} of them multi-valued"
    by_class = group_by(rows, "class")
    by_depth: dict[str, list[Row]] = {}
    for depth, group in sorted(group_by(rows, "depth").items()):
        by_depth.setdefault(str(depth) if depth < _MAX_DEPTH else f"{_MAX_DEPTH}+", []).extend(group)
    sections = [
        wrapped(heading, width),
        _shares("class", {name: by_class.get(name, []) for name in classes_in(rules)}, width),
        _shares("depth", by_depth, width),
    ]
    if "apl_min" in rules.columns:
        lines = [_path_summary(depth, group) for depth, group in by_depth.items()]
        sections.append(narrow_table(list(lines[0]), lines, width))
    note = f"{SEVERAL}+ counts essential inputs. Smaller rules are nearly all nested, even by chance; "
    return "\n".join([*sections, wrapped(note + "--per inputs compares with chance.", width)])


def _shares(title: str, groups: dict[str, list[Row]], width: int) -> str:
    several = {name: sum(row["essential"] >= SEVERAL for row in rows) for name, rows in groups.items()}
    total = sum(map(len, groups.values()))
    lines = [
        {
            title: name,
            "rules": len(rows),
            "share": _percent(len(rows), total),
            f"{SEVERAL}+ inputs": several[name],
            f"share of {SEVERAL}+": _percent(several[name], sum(several.values())).rjust(11),
        }
        for name, rows in groups.items()
    ]
    return narrow_table(list(lines[0]), lines, width)


def _percent(part: float, whole: int) -> str:
    return f"{part / whole:6.1%}" if whole else ""


def _path_summary(depth: str, rows: list[Row]) -> Row:
    """Compare the two lengths over the rules that have both."""
    complete = [row for row in rows if row["apl_written"] is not None and row["apl_min"] is not None]
    return {
        "depth": depth,
        "mean path as written": mean(row["apl_written"] for row in complete),
        "mean minimum": mean(row["apl_min"] for row in complete),
        "proven": f"{sum(bool(row['apl_min_proven']) for row in rows)} of {len(rows)}",
    }


def _expectation_text(table: Table, width: int) -> str:
    compared = [row for row in table.rows if row["expected_same_bias"] is not None]
    lines = [
        {**row, **{null: _expected(row[null]).rjust(len(null)) for null in table.columns[3:5]}}
        for row in table.rows
        if row["rules"]
        or row.get("multivalued_rules")
        or max(row[null] for null in table.columns[3:5]) >= 0.005
    ]
    sections = [narrow_table(table.columns, lines, width, keys=2)]
    several = [row for row in compared if row["essential"] >= SEVERAL]
    if total := sum(row["rules"] for row in several):
        nested = [row for row in several if row["depth"] == row["essential"]]
        observed, uniform, same_bias = (fsum(row[column] for row in nested) for column in table.columns[2:5])
        sections.append(
            wrapped(
                f"Nested, of {counted(total, 'rule')} with {SEVERAL} to {MAX_NULL_INPUTS} essential inputs: "
                f"{observed:.0f} ({observed / total:.1%}). Random functions of the same inputs and bias "
                f"would give {_expected(same_bias)} ({same_bias / total:.1%}), and uniformly random ones "
                f"{_expected(uniform)} ({uniform / total:.1%}).",
                width,
            )
        )
    note = "Expected numbers come from exact counts, and are rounded. Depths with next to none are not shown."
    if wide := sum(row["rules"] for row in table.rows if row["essential"] > MAX_NULL_INPUTS):
        note += (
            f" Left out of the expectation: {counted(wide, 'rule')} of more than {MAX_NULL_INPUTS} inputs."
        )
    if multivalued := sum(row.get("multivalued_rules", 0) for row in table.rows):
        note += f" The nulls are Boolean, so they leave out {counted(multivalued, 'multi-valued rule')}."
    return "\n".join([*sections, wrapped(note, width)])


def _expected(number: float | None) -> str:
    if number is None:
        return ""
    return f"{number:.2f}" if number >= 0.005 else "<0.01"
