"""Fitted rules, with the evidence for them."""

from collections.abc import Mapping
from dataclasses import asdict
from decimal import Decimal
from textwrap import fill
from typing import NamedTuple

from ..._canalization.decomposition import decompose
from ..._errors import printable
from ..._fitting.result import Fit
from ..._function import BooleanFunction, short_expression
from ..tables import counted, csv_table, json_text, text_table

_EVIDENCE = ("layer", "input", "output", "rows", "supported")
_LEVEL = 0.05  # of significance
_SHOWN = 12  # misfits, and variables that the rows do not support
_WIDTH = 110


class Finding(NamedTuple):
    fit: Fit
    rows: int  # that were used
    is_complete: bool  # every combination of inputs is among them


def fit_report(format: str, findings: Mapping[str, Finding]) -> str:
    if format == "table":
        return "\n".join(_describe(target, finding) for target, finding in findings.items())
    records, rows = [], []
    for target, (result, _, _) in findings.items():
        record = {"target": target, "rule": result.function.to_expression(), "depth": result.depth}
        evidence = {name: asdict(each) for name, each in result.evidence.items()}
        more: dict[str, object] = {
            "supported_rule": result.supported_function.to_expression(),
            "p_value": result.p_value,
            "tolerance": result.tolerance,
            "misfits": tuple(row + 1 for row in result.misfits),
        }
        if result.tolerance == "auto":
            more["input_evidence"] = result.input_evidence
            more["rivals"] = tuple(rival.to_expression() for rival in result.rivals)
        records.append({**record, "evidence": evidence, **more})
        for name, cells in (evidence or {"": dict.fromkeys(_EVIDENCE)}).items():
            rows.append({**record, "variable": name, **cells, **more})
    return json_text(records) if format == "json" else csv_table(list(rows[0]), rows)


def model_comment(finding: Finding, *, supported: bool) -> str:
    """Say how far to trust the supported or the deepest rule. Each later line starts with its own ``#``."""
    result = finding.fit
    if result.tolerance == "auto":
        bits = ", ".join(f"{name} {bits:.1f}" for name, bits in result.input_evidence.items())
        evidence = [f"Evidence in bits: {bits}."] if bits else []
        return "\n# ".join(map(printable, [_choice(finding), *evidence, *_doubts(finding)]))
    lines = [_agreement(finding) if supported else _evidence_note(result)]
    if not supported and not _is_all_needed(result):
        lines.append(f"Supported rule: {_rule(result.supported_function)}")
    return "\n# ".join(map(printable, [*lines, *_caveats(finding)]))


def _describe(target: str, finding: Finding) -> str:
    result = finding.fit
    lines = [f"{printable(target)} = {_rule(result.supported_function)}"]
    if result.tolerance == "auto":
        misfits = [f"Misfits: {_misfits(result)}."] if result.misfits else []
        lines += map(_wrap, (_choice(finding), *misfits, *_doubts(finding)))
        bits = [(name, Decimal(f"{bits:.1f}")) for name, bits in result.input_evidence.items()]
        table = "\n" + text_table(("input", "evidence in bits"), bits) if bits else ""
        return "\n".join(lines) + "\n" + table
    lines += map(_wrap, (_agreement(finding), *_caveats(finding)))
    deepest = "the same" if _is_all_needed(result) else f"{printable(target)} = {_rule(result.function)}"
    lines += ["", f"Deepest rule: {deepest}", _wrap(_evidence_note(result, _SHOWN))]
    needed = set(result.supported_function.essential_variables)
    if spare := [name for name, each in result.evidence.items() if each.supported and name not in needed]:
        lines.append(_wrap(f"Supported, but only by rows that the others explain: {_some(spare, _SHOWN)}."))
    idle = {name for name, each in result.evidence.items() if not each.supported}
    hidden = idle if len(idle) > _SHOWN else set()
    rows = [(name, *asdict(each).values()) for name, each in result.evidence.items() if name not in hidden]
    table = "\n" + text_table(("variable", *_EVIDENCE), rows) if rows else ""
    return "\n".join(lines) + "\n" + table


def _is_all_needed(result: Fit) -> bool:
    return result.supported_function == result.function


def _rule(function: BooleanFunction) -> str:
    return printable(short_expression(function) or "(too long to show here; --format csv has it)")


def _wrap(text: str) -> str:
    return fill(printable(text), _WIDTH, break_long_words=False, break_on_hyphens=False)


def _agreeing(finding: Finding) -> str:
    rows, misfits = counted(finding.rows, "row"), len(finding.fit.misfits)
    return f"{finding.rows - misfits:,} of {rows}" if misfits else f"all {rows}"


def _misfits(result: Fit) -> str:
    return _some([f"row {row + 1}" for row in result.misfits], _SHOWN)


def _choice(finding: Finding) -> str:
    if not finding.fit.input_evidence:
        return f"The data bear out no input. This constant agrees with {_agreeing(finding)}."
    return f"The likeliest rule that the search found. It agrees with {_agreeing(finding)}."


def _doubts(finding: Finding) -> list[str]:
    result = finding.fit
    sentences = [f"About as good: {_rule(rival)}" for rival in result.rivals]
    if result.p_value is not None and decompose(result.supported_function).layers:
        sentences.append(_chance(result.p_value, finding.is_complete))
    return sentences


def _agreement(finding: Finding) -> str:
    result, agreeing = finding.fit, _agreeing(finding)
    if not result.supported_function.essential_variables:
        return f"The output is the same in {agreeing}, so they support no variable."
    return f"This rule agrees with {agreeing}, and would not without any one of its variables."


def _caveats(finding: Finding) -> list[str]:
    result = finding.fit
    form = decompose(result.supported_function)
    sentences = []
    if result.tolerance:
        rows = _misfits(result)
        misfits = f"{counted(len(result.misfits), 'misfit')}: {rows}" if rows else "no misfits"
        sentences.append(f"It is a heuristic fit with tolerance {result.tolerance:g}, and has {misfits}.")
    if form.layers and result.p_value is not None:
        sentences.append(_chance(result.p_value, finding.is_complete))
    elif form.recessive_variables and not form.layers:
        sentences.append("No variable is canalizing.")
    if form.recessive_variables and not finding.is_complete:
        size = counted(len(form.recessive_variables), "variable")
        sentences.append(f"Its core of {size} is no finding by itself: some core matches any outputs.")
        sentences.append("If values may be wrong, --tolerance auto looks for a simple rule behind the noise.")
    return sentences


def _chance(p_value: float, is_complete: bool) -> str:
    p = f"p = {p_value:.3g}"
    if p_value <= _LEVEL:
        return f"Its first layer is significant ({p}, allowing for the choice among all variables)."
    if is_complete:
        return f"The rows fix the whole rule, but a random one with as many 1s is often as canalizing ({p})."
    return f"The layers are no better than chance: shuffled outputs give as good a first layer ({p})."


def _evidence_note(result: Fit, most: int | None = None) -> str:
    unsupported = [name for name, evidence in result.evidence.items() if not evidence.supported]
    if not unsupported:
        return f"Depth {result.depth}." + " The rows support every canalizing variable." * (result.depth > 0)
    supported = counted(result.depth - len(unsupported), "canalizing variable")
    return (
        f"Depth {result.depth}. The rows support {supported}. "
        f"Placed only because nothing contradicts them: {_some(unsupported, most)}."
    )


def _some(items: list[str], most: int | None) -> str:
    shown = items[:most]
    return ", ".join(shown) + (f" and {len(items) - len(shown):,} more" if shown != items else "")
