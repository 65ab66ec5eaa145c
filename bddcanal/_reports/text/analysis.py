"""The tables of an analysis for a terminal, and its summary."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from math import fsum
from typing import TypeAlias

from ..._ensembles.trials import LEAST_CHANCE
from ..._errors import counted, printable
from ..._networks.nulls import CAVEAT, NULLS, UNIFORM
from ..._studies.rows import is_multivalued
from ..._studies.summaries import SEVERAL, Table, classes_in, group_by, has_several, mean
from ..._writing.html import html_paragraph, html_table
from ..tables import Row, cell_text
from .layout import Number, common_folder, text_table, wrapped

_MAX_DEPTH = 10  # in the summary, depths from here on share a line
_LEAST_SHOWN = 0.005  # expected rules, which would be rounded to 0.00
_MAX_MESSAGES = 5  # of each kind, in a notebook

# A paragraph, or the rows of a table.
_Section: TypeAlias = str | Sequence[Row]


def table_text(per: str, table: Table, width: int) -> str:
    if not table.rows:
        return ""
    if per == "inputs":
        return _text(_against_chance(table.rows), width)
    if per == "model":
        return _text(_models(table), width)
    sections = []
    for model, rows in group_by(table.rows, "model").items():
        columns = [column for column in table.columns if _says_something(column, rows)]
        keys = 2 if per == "regulator" else 1
        sections.append(wrapped(printable(model), width) + text_table(columns, rows, width, keys))
    return "\n".join(sections)


def _says_something(column: str, rows: Sequence[Row]) -> bool:
    if column == "fictitious":
        return any(row[column] for row in rows)
    if column == "value":
        return any(row[column] is not None for row in rows)
    if column == "apl_lower_bound":
        return not all(row["apl_min_proven"] for row in rows)
    return column != "model"


def summary_text(rules: Table, width: int) -> str:
    return _text(_summary(rules), width) if rules.rows else ""


def summary_html(rules: Table, messages: Mapping[str, Sequence[str]]) -> str:
    """Return the summary for a notebook, and the first few messages of each kind."""
    sections: list[_Section] = _summary(rules, "to_frame('inputs')") if rules.rows else ["No rules."]
    for kind, found in messages.items():
        if found:
            more = f", of which the first {_MAX_MESSAGES}" * (len(found) > _MAX_MESSAGES)
            sections.append([{f"{kind}: {len(found):,}{more}": text} for text in found[:_MAX_MESSAGES]])
    parts = [
        html_paragraph(section)
        if isinstance(section, str)
        else html_table(list(section[0]), [[*map(cell_text, row.values())] for row in section])
        for section in sections
    ]
    return f"<div>{''.join(parts)}</div>"


def _text(sections: Sequence[_Section], width: int) -> str:
    parts = []
    for section in sections:
        if isinstance(section, str):
            parts.append(wrapped(section, width))
        else:
            columns = list(section[0])
            keys = 2 if columns[:2] == ["essential", "depth"] else 1
            parts.append(text_table(columns, section, width, keys))
    return "\n".join(parts)


def _summary(rules: Table, comparison: str = "--per inputs") -> list[_Section]:
    rows = rules.rows
    models = {row["model"] for row in rows}
    heading = f"{counted(len(rows), 'rule')} in {counted(len(models), 'model')}"
    if multivalued := sum(map(is_multivalued, rows)):
        heading += f", {multivalued:,} of them multi-valued"
    by_class = group_by(rows, "class")
    by_depth: dict[str, list[Row]] = {}
    for depth, group in sorted(group_by(rows, "depth").items()):
        by_depth.setdefault(str(depth) if depth < _MAX_DEPTH else f"{_MAX_DEPTH}+", []).extend(group)
    sections: list[_Section] = [
        heading,
        _shares("class", {name: by_class.get(name, []) for name in classes_in(rules)}),
        _shares("depth", by_depth),
    ]
    if "apl_min" in rules.columns:
        sections.append([_path_summary(depth, group) for depth, group in by_depth.items()])
    note = (
        f"{SEVERAL}+ means rules that depend on at least {SEVERAL} inputs. Smaller rules are nearly all "
        f"nested, even by chance; {comparison} compares with chance."
    )
    if unsettled := sum(row["essential"] is None for row in rows):
        note += (
            f" The {SEVERAL}+ columns leave out {counted(unsettled, 'rule')} whose essential inputs were not "
            "settled in time."
        )
    if "apl_min" in rules.columns and (lacking := sum(not _has_lengths(row) for row in rows)):
        note += f" The mean path lengths leave out {counted(lacking, 'rule')} for which a limit was reached."
    return [*sections, note]


def _shares(title: str, groups: dict[str, list[Row]]) -> list[Row]:
    several = {name: sum(map(has_several, rows)) for name, rows in groups.items()}
    total = sum(map(len, groups.values()))
    return [
        {
            title: name,
            "rules": len(rows),
            "share": _percent(len(rows), total),
            f"{SEVERAL}+ inputs": several[name],
            f"share of {SEVERAL}+": _percent(several[name], sum(several.values())),
        }
        for name, rows in groups.items()
    ]


def _percent(part: float, whole: int) -> Number | None:
    return Number(f"{part / whole:.1%}") if whole else None


def _decimals(value: float | None) -> Number | None:
    return None if value is None else Number(f"{value:.2f}")


def _has_lengths(rule: Row) -> bool:
    return rule["apl_written"] is not None and rule["apl_min"] is not None


def _path_summary(depth: str, rows: list[Row]) -> Row:
    """Compare the two lengths over the same rules."""
    complete = list(filter(_has_lengths, rows))
    return {
        "depth": depth,
        "mean path as written": _decimals(mean(row["apl_written"] for row in complete)),
        "mean minimum": _decimals(mean(row["apl_min"] for row in complete)),
        "proven": f"{sum(bool(row['apl_min_proven']) for row in rows)} of {len(rows)}",
    }


def _models(table: Table) -> list[_Section]:
    """Make a table of the classes and one of the means, and name the models' folder only once."""
    folder = common_folder([row["model"] for row in table.rows])
    classes = table.columns[2 : table.columns.index("rules_3plus")]
    means = [column for column in table.columns if column.startswith("mean_")]
    paths = [column for column in table.columns if column.startswith(("sum_", "apl_"))]
    tables: list[list[Row]] = [[], [], []]
    for row in table.rows:
        model = {"model": row["model"].removeprefix(folder)}
        by_class = {name.replace("non_", "non-").replace("_", " "): row[name] for name in classes}
        tables[0].append({**model, "rules": row["rules"], **by_class, "D(1)": _decimals(row["derrida"])})
        counts = {
            f"nested of {SEVERAL}+": Number(f"{row['nested_3plus']} of {row['rules_3plus']}"),
            "fictitious": row["fictitious"],
        }
        averages = {name.removeprefix("mean_"): _decimals(row[name]) for name in means}
        tables[1].append({**model, **counts, **averages})
        lengths = {name: _decimals(row[name]) if name.startswith("sum_") else row[name] for name in paths}
        tables[2].append({**model, **lengths})
    note = (
        "D(1) is the mean number of nodes that differ one step after one node is flipped. "
        f"{SEVERAL}+ means rules that depend on at least {SEVERAL} inputs. Fictitious counts the regulations "
        "that have no effect, and the columns after it are means over the model's rules."
    )
    if any(row["derrida"] is None for row in table.rows):
        note += " D(1) is empty where a rule is missing, multi-valued or too large."
    return [*[f"Models in {printable(folder)}"] * bool(folder), *tables[: 3 if paths else 2], note]


def _against_chance(rows: Sequence[Row]) -> list[_Section]:
    sections: list[_Section] = [[_depth_line(row) for row in rows if _is_worth_a_line(row)]]
    by_inputs = group_by(rows, "essential")
    totals = {n: sum(row["rules"] for row in group) for n, group in by_inputs.items()}
    compared = [
        row for row in rows if SEVERAL <= row["essential"] == row["depth"] and totals[row["essential"]]
    ]
    if compared:
        sections.append([_nested_line(row, totals[row["essential"]]) for row in compared])
    sections += filter(None, [_nested_shares(rows)])
    nulls = [f"by {null.replacement} ({null.title})" for null in (UNIFORM, *NULLS)]
    note = (
        "The columns say how many rules to expect if each were replaced by a random one: "
        f"{', '.join(nulls[:-1])}, or {nulls[-1]}. p is the chance of getting at least as many as were "
        "found. Brackets hold 95% intervals. Both take the rules as independent, "
        "so related models make p look too small."
    )
    if limited := [null for null in NULLS if null.most and max(totals) > null.most]:
        note += (
            f" Counting stops at {' and '.join(f'{null.most} inputs for {null.title}' for null in limited)}."
        )
    if multivalued := sum(row.get("multivalued_rules", 0) for row in rows):
        note += f" The nulls are Boolean, so they leave out {counted(multivalued, 'multi-valued rule')}."
    return [*sections, note, f"An excess does not show that canalization was selected, since {CAVEAT}."]


def _nested_shares(rows: Sequence[Row]) -> list[Row]:
    """Pool the rules in ranges of inputs that the same nulls cover, and give the shares that are nested."""
    ends = sorted({null.most for null in NULLS if null.most})
    ranges: dict[int, list[Row]] = {}
    for row in rows:
        if row["essential"] >= SEVERAL:
            ranges.setdefault(bisect_left(ends, row["essential"]), []).append(row)
    lines = []
    for group in ranges.values():
        if not (sizes := [row["essential"] for row in group if row["rules"]]):
            continue
        total = sum(row["rules"] for row in group)
        line = {"essential": " to ".join(map(str, sorted({min(sizes), max(sizes)}))), "rules": total}
        columns = {"share nested": "rules"} | {null.title: f"expected_{null.name}" for null in NULLS}
        for title, column in columns.items():
            nested = fsum(row[column] or 0 for row in group if row["depth"] == row["essential"])
            is_covered = all(row[column] is not None for row in group if row["rules"])
            line[title] = _percent(nested, total) if is_covered else None
        lines.append(line)
    return list(lines)


def _is_worth_a_line(row: Row) -> bool:
    expected = [row[f"expected_{null.name}"] or 0 for null in (UNIFORM, *NULLS)]
    return bool(row["rules"] or row.get("multivalued_rules") or max(expected) >= _LEAST_SHOWN)


def _depth_line(row: Row) -> Row:
    line = {column: row[column] for column in ("essential", "depth", "rules")}
    line[UNIFORM.title] = _expected(row[f"expected_{UNIFORM.name}"])
    for null in NULLS:
        line[null.title] = _expected(row[f"expected_{null.name}"])
        line[f"p ({null.title.split()[-1]})"] = _chance(row[f"p_{null.name}"]) if row["rules"] else None
    if "multivalued_rules" in row:
        line["multi-valued"] = row["multivalued_rules"]
    return line


def _nested_line(row: Row, total: int) -> Row:
    line = {"essential": row["essential"], "rules": total, "nested": row["rules"]}
    for null in NULLS:
        expected, low, high = (row[f"{part}_{null.name}"] for part in ("expected", "low", "high"))
        line[null.title] = None if expected is None else Number(f"{_expected(expected)} ({low} to {high})")
    return line


def _expected(number: float | None) -> Number | None:
    return Number("<0.01") if number is not None and number < _LEAST_SHOWN else _decimals(number)


def _chance(p: float | None) -> Number | None:
    if p is None:
        return None
    return Number(f"{p:.3f}" if p >= 0.001 else f"{'<' * (p <= LEAST_CHANCE)}{p:.0e}")
