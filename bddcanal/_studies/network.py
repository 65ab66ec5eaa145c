"""One model as a whole: its nodes and edges, and the rules that stand out."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._columns.rules import Request, Row
from .._limits import DEFAULT_BUDGET
from .._model import Model, with_rules
from .batch import Batch, Findings
from .summaries import Table, derrida_value, group_by, per_regulator

ODD_COLUMNS = ("target", "reason", "regulators")


class Network(NamedTuple):
    classes: dict[str, str]  # by node: its rule's class, "input", or "unknown" if its rule has no row
    edges: Sequence[Row]  # a row per regulator
    odd_rules: list[Row]
    derrida: float | None
    findings: Findings
    fixed: Mapping[str, int]  # the nodes that were held, to make this model from another
    constants: dict[str, int]  # those, and all others whose rules are constant


def summarize_network(
    name: str, model: Model, measures: tuple[str, ...], fixed: Mapping[str, int]
) -> Network:
    """Analyse a model. The findings leave out the model's own warnings, which were given as it was read."""
    findings = Batch(Request(False, measures, DEFAULT_BUDGET)).run_models({name: with_rules(model, {}, ())})
    rules = Table(findings.columns, findings.rows)
    classes = dict.fromkeys([*model, *model.skipped], "unknown") | dict.fromkeys(model.inputs, "input")
    classes |= {rule["target"]: rule["class"] for rule in rules.rows}
    edges = per_regulator(rules).rows
    constants = {rule["target"]: rule["value"] for rule in rules.rows if rule["value"] is not None}
    odd_rules, derrida = _odd_rules(rules.rows, edges), derrida_value(rules.rows, {})
    return Network(classes, edges, odd_rules, derrida, findings, fixed, constants)


def _odd_rules(rules: Sequence[Row], edges: Sequence[Row]) -> list[Row]:
    """Return a row for each rule and reason. Each is rare in published models, and may be a mistake."""
    by_target = group_by(edges, "target")
    rows = []
    for rule in rules:
        inputs = by_target.get(rule["target"], [])
        for reason, names in (
            (
                "fictitious inputs",
                tuple(edge["regulator"] for edge in inputs if edge["role"] == "fictitious"),
            ),
            ("inputs of both signs", tuple(edge["regulator"] for edge in inputs if edge["sign"] == "both")),
        ):
            if names:
                rows.append((rule["target"], reason, names))
        if rule["class"] == "non-canalizing":
            rows.append((rule["target"], "no canalizing input", ()))
    return [dict(zip(ODD_COLUMNS, row, strict=True)) for row in rows]
