"""The rows of an analysis, retold with a row per regulator or per model."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from math import fsum
from typing import Any, NamedTuple

from .._canalization.peeled import CLASSES, Peeled
from .._columns.regulators import choose_columns, regulator_cells
from .._columns.rules import COLUMNS, MEASURES, Row
from .._diagram.graph import Graph
from .._diagram.influence import switches
from .._engines.schedule import Schedule
from .._errors import BddcanalError, LimitError, and_more, describe_place, shorten
from .._function import diagram_of
from .._multistate.function import MultistateFunction
from .rows import is_multivalued, known_of, size_behind

SEVERAL = 3  # every rule of one input is nested, and nearly every one of two

# D(1) is in every model's row, asked for or not, so a rule may compare only this many pairs of nodes for it.
# That takes some hundredths of a second.
_QUICK_PAIRS = 100_000


class Table(NamedTuple):
    columns: tuple[str, ...]
    rows: Sequence[Row]


def classes_in(rules: Table) -> tuple[str, ...]:
    """Return the classes that rules with these columns can have."""
    if "strict_depth" in rules.columns:
        return "constant", "nested", "weakly nested", "partial", "non-canalizing"
    return CLASSES


def group_by(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[column], []).append(row)
    return groups


def settled(rows: Sequence[Row], purpose: str) -> list[Row]:
    """Return the rules whose essential inputs are known, with a warning if that is not all."""
    known = [row for row in rows if row["essential"] is not None]
    if len(known) < len(rows):
        warnings.warn(
            f"{purpose} leaves out {len(rows) - len(known):,} of the {len(rows):,} rules, "
            "whose essential inputs were not settled in time",
            stacklevel=2,
        )
    return known


def require_columns(rules: Table, purpose: str, *columns: str) -> None:
    if missing := [column for column in columns if column not in rules.columns]:
        raise BddcanalError(f"{purpose} needs columns that this Analysis lacks: {', '.join(missing)}")


def lacks_rules(purpose: str) -> BddcanalError:
    return BddcanalError(
        f"{purpose} needs the rules themselves, and this Analysis holds only their rows, as it was pickled "
        "by an earlier bddcanal or built from plain rows; run analyze again"
    )


def per_regulator(rules: Table) -> Table:
    require_columns(rules, "a row per regulator", "model", "target")
    chosen = choose_columns(rules.columns)
    # The cells that do not come from a measure are the same, level by level, for all rules of one graph.
    structural = [column for column in chosen if column.goes_with not in MEASURES]
    measured = [column for column in chosen if column.goes_with in MEASURES]
    columns = ("model", "target", "regulator", *(column.name for column in chosen))
    empty_row = dict.fromkeys(columns)
    by_graph: dict[Graph, list[dict[str, Any]]] = {}
    schedules: dict[str, Schedule] = defaultdict(Schedule)
    rows, unsigned = [], []
    for rule in rules.rows:
        known = known_of(rule)
        if known is None:
            raise lacks_rules("a row per regulator")
        function = None
        if isinstance(known, Peeled):
            function = known.function if "signs" in rule else known.find_function(schedules[rule["model"]])
        if function is None or rule.get("fictitious") != ():
            by_name = regulator_cells(known, rule, structural)
        elif (diagram := diagram_of(function)).graph in by_graph:
            by_name = dict(zip(diagram.order, by_graph[diagram.graph], strict=True))
        else:
            by_name = regulator_cells(known, rule, structural)
            by_graph[diagram.graph] = [by_name[name] for name in diagram.order]
        measures = regulator_cells(known, rule, measured) if measured else None
        start = {**empty_row, "model": rule["model"], "target": rule["target"]}
        for name in known.variables:
            row = {**start, "regulator": name, **by_name[name]}
            if measures:
                row.update(measures[name])
            rows.append(row)
        if known.variables and row["sign"] is None and not isinstance(known, MultistateFunction):
            unsigned.append(rule)
    for model, group in group_by(unsigned, "model").items():
        place = describe_place(model, target=group[0]["target"])
        others = f" {and_more(len(group) - 1)}" * (len(group) > 1)
        message = (
            "sign is left empty: it needs a decision diagram past the limits (--max-nodes, --max-seconds)"
        )
        warnings.warn(f"{place}{others}: {message}", stacklevel=2)
    return Table(columns, rows)


def per_model(rules: Table) -> Table:
    require_columns(rules, "a row per model", "model", "essential", "class", "fictitious")
    classes = {name: name.replace(" ", "_").replace("-", "_") for name in classes_in(rules)}
    averaged = [name for name in rules.columns for column in COLUMNS if column.name == name and column.mean]
    columns = ("model", "rules", *classes.values(), "rules_3plus", "nested_3plus", "fictitious")
    columns += tuple(f"mean_{column}" for column in averaged)
    if "apl_min_proven" in rules.columns:
        columns += ("apl_min_unproven",)
    summed = [column.name for column in COLUMNS if column.total and column.name in rules.columns]
    columns += ("derrida", *(f"sum_{column}" for column in summed))
    settled(rules.rows, "counting rules of three or more inputs")
    sensitivities: dict[Graph, Fraction | None] = {}
    rows, too_large = [], []
    for model, group in group_by(rules.rows, "model").items():
        found = Counter(rule["class"] for rule in group)
        several = [rule for rule in group if has_several(rule)]
        row = {"model": model, "rules": len(group)}
        for name, column in classes.items():
            row[column] = found[name]
        row["rules_3plus"] = len(several)
        row["nested_3plus"] = sum(rule["class"] == "nested" for rule in several)
        fictitious = [rule["fictitious"] for rule in group]
        row["fictitious"] = None if None in fictitious else sum(map(len, fictitious))
        for column in averaged:
            row[f"mean_{column}"] = mean(rule[column] for rule in group)
        if "apl_min_proven" in rules.columns:
            row["apl_min_unproven"] = sum(not rule["apl_min_proven"] for rule in group)
        row["derrida"] = derrida_value(group, sensitivities)
        if row["derrida"] is None and _count_nodes(group) and not any(map(is_multivalued, group)):
            too_large.append(model)
        for column in summed:
            lengths = [rule[column] for rule in group]
            row[f"sum_{column}"] = fsum(lengths) if _count_nodes(group) and None not in lengths else None
        rows.append(row)
    if too_large:
        warnings.warn(
            f"derrida is left empty for {shorten(', '.join(too_large), 300)}, as the diagram of a rule is "
            "large; the measure sensitivity tries harder",
            stacklevel=2,
        )
    return Table(columns, rows)


def has_several(rule: Row) -> bool:
    """Tell whether a rule is known to have enough essential inputs for its class to say something."""
    return bool((rule["essential"] or 0) >= SEVERAL)


def _count_nodes(rules: Sequence[Row]) -> int | None:
    """Count a model's nodes, or return ``None`` unless these are all its rules.

    A sum over only some of the rules would be mistaken for that of the model.
    """
    size = size_behind(rules[0]) if rules else None
    return size.nodes if size and size.rules == len(rules) else None


def derrida_value(rules: Sequence[Row], seen: dict[Graph, Fraction | None]) -> float | None:
    """Return D(1), the nodes' mean sensitivity, in which an input has 1; or ``None`` if that is not quick.

    ``seen`` gathers the sensitivities of graphs, for use in other models.
    """
    if (nodes := _count_nodes(rules)) is None:
        return None
    schedule = Schedule()
    total = Fraction(nodes - len(rules))
    for rule in rules:
        sensitivity, known = rule.get("sensitivity"), known_of(rule)
        if "sensitivity" not in rule:
            function = known.find_function(schedule, briefly=True) if isinstance(known, Peeled) else None
            if function is not None:
                if (graph := diagram_of(function).graph) not in seen:
                    seen[graph] = _quick_sensitivity(graph)
                sensitivity = seen[graph]
        if sensitivity is None:
            return None
        total += sensitivity
    return float(total / nodes)


def _quick_sensitivity(graph: Graph) -> Fraction | None:
    with suppress(LimitError):
        if graph.size <= _QUICK_PAIRS:
            return Fraction(sum(map(sum, switches(graph, _QUICK_PAIRS))), 1 << graph.levels)
    return None


def mean(values: Iterable[Fraction | int | None]) -> float | None:
    """Average the cells that are not empty."""
    present = [value for value in values if value is not None]
    return fsum(present) / len(present) if present else None
