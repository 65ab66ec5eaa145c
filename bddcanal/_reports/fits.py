"""Fitted rules, with the evidence for them."""

from collections.abc import Mapping
from dataclasses import asdict

from .._errors import printable
from .._fitting.fit import Fit
from .tables import counted, csv_table, json_text, text_table

_EVIDENCE = ("layer", "input", "output", "rows", "supported")


def fit_report(format: str, fits: Mapping[str, Fit]) -> str:
    if format == "table":
        return "\n".join(_describe(target, result) for target, result in fits.items())
    records, rows = [], []
    for target, result in fits.items():
        record = {"target": target, "rule": result.function.to_expression(), "depth": result.depth}
        evidence = {name: asdict(each) for name, each in result.evidence.items()}
        records.append({**record, "evidence": evidence})
        for name, cells in (evidence or {"": dict.fromkeys(_EVIDENCE)}).items():
            rows.append({**record, "variable": name, **cells})
    return json_text(records) if format == "json" else csv_table(list(rows[0]), rows)


def evidence_note(result: Fit) -> str:
    """Say in one line how far to trust a fit."""
    unsupported = [name for name, evidence in result.evidence.items() if not evidence.supported]
    if not unsupported:
        return f"Depth {result.depth}." + " The rows support every canalizing variable." * (result.depth > 0)
    supported = counted(result.depth - len(unsupported), "canalizing variable")
    return printable(
        f"Depth {result.depth}. The rows support {supported}. "
        f"Placed only because nothing contradicts them: {', '.join(unsupported)}."
    )


def _describe(target: str, result: Fit) -> str:
    rule = result.function._short_expression() or "(too long to show here; --output writes it)"
    rows = [(name, *asdict(evidence).values()) for name, evidence in result.evidence.items()]
    table = "\n" + text_table(("variable", *_EVIDENCE), rows) if rows else ""
    return f"{printable(f'{target} = {rule}')}\n{evidence_note(result)}\n{table}"
