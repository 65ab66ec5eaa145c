"""Fitted rules, with the evidence for them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from decimal import Decimal
from textwrap import fill

from ..._canalization.decomposition import decompose
from ..._errors import counted, listed, printable
from ..._fitting.result import Fit
from ..._function import BooleanFunction, diagram_of, short_expression
from ..._studies.table_fits import TargetFit
from ..._writing.bnet import write_bnet
from ..tables import Row, csv_table, json_text
from .layout import text_table

_EVIDENCE = ("layer", "input", "output", "rows", "supported")
_LEVEL = 0.05  # of significance
_SHOWN = 12  # misfits, and variables that the rows do not support
_WIDTH = 110


def fit_report(format: str, fits: Mapping[str, TargetFit]) -> str:
    if format == "table":
        return "\n".join(_describe(target, fitted) for target, fitted in fits.items())
    records, rows = [], []
    for target, (result, _, _) in fits.items():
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


def fitted_bnet(fits: Mapping[str, TargetFit], *, supported: bool) -> str:
    """Write the supported or the deepest rules as a .bnet file, each below a comment on its evidence."""
    rules, comments = {}, {}
    for target, fitted in fits.items():
        function = fitted.fit.supported_function if supported else fitted.fit.function
        rules[target] = diagram_of(function), function.variables
        comments[target] = _comment(fitted, supported=supported)
    return write_bnet(rules, comments)


def with_unsupported_inputs(fits: Mapping[str, TargetFit]) -> list[str]:
    """Return the targets whose deepest rule has an input that their supported rule lacks."""
    return [
        target
        for target, (result, _, _) in fits.items()
        if not set(result.function.essential_variables) <= set(result.supported_function.essential_variables)
    ]


def _comment(fitted: TargetFit, *, supported: bool) -> str:
    """Say how far to trust the supported or the deepest rule. Each later line starts with its own ``#``."""
    result = fitted.fit
    if result.tolerance == "auto":
        bits = ", ".join(f"{name} {bits:.1f}" for name, bits in result.input_evidence.items())
        evidence = [f"Evidence in bits: {bits}."] if bits else []
        return "\n# ".join(map(printable, [_choice(fitted), *evidence, *_doubts(fitted)]))
    lines = [_agreement(fitted) if supported else _evidence_note(result)]
    if not supported and not _is_all_needed(result):
        lines.append(f"Supported rule: {_rule(result.supported_function)}")
    return "\n# ".join(map(printable, [*lines, *_caveats(fitted)]))


def _describe(target: str, fitted: TargetFit) -> str:
    result = fitted.fit
    lines = [f"{printable(target)} = {_rule(result.supported_function)}"]
    if result.tolerance == "auto":
        misfits = [f"Misfits: {_misfits(result)}."] if result.misfits else []
        lines += map(_wrap, (_choice(fitted), *misfits, *_doubts(fitted)))
        bits = [
            {"input": name, "evidence in bits": Decimal(f"{bits:.1f}")}
            for name, bits in result.input_evidence.items()
        ]
        return _with_table(lines, bits)
    lines += map(_wrap, (_agreement(fitted), *_caveats(fitted)))
    deepest = "the same" if _is_all_needed(result) else f"{printable(target)} = {_rule(result.function)}"
    lines += ["", f"Deepest rule: {deepest}", _wrap(_evidence_note(result, _SHOWN))]
    needed = set(result.supported_function.essential_variables)
    if spare := [name for name, each in result.evidence.items() if each.supported and name not in needed]:
        lines.append(_wrap(f"Supported, but only by rows that the others explain: {listed(spare, _SHOWN)}."))
    idle = {name for name, each in result.evidence.items() if not each.supported}
    hidden = idle if len(idle) > _SHOWN else set()
    rows = [
        {"variable": name, **asdict(each)} for name, each in result.evidence.items() if name not in hidden
    ]
    return _with_table(lines, rows)


def _with_table(lines: list[str], rows: Sequence[Row]) -> str:
    table = "\n" + text_table(list(rows[0]), rows, _WIDTH) if rows else ""
    return "\n".join(lines) + "\n" + table


def _is_all_needed(result: Fit) -> bool:
    return result.supported_function == result.function


def _rule(function: BooleanFunction) -> str:
    return printable(short_expression(function) or "(too long to show here; --format csv has it)")


def _wrap(text: str) -> str:
    return fill(printable(text), _WIDTH, break_long_words=False, break_on_hyphens=False)


def _agreeing(fitted: TargetFit) -> str:
    rows, misfits = counted(fitted.rows, "row"), len(fitted.fit.misfits)
    return f"{fitted.rows - misfits:,} of {rows}" if misfits else f"all {rows}"


def _misfits(result: Fit) -> str:
    return listed([f"row {row + 1}" for row in result.misfits], _SHOWN)


def _choice(fitted: TargetFit) -> str:
    if not fitted.fit.input_evidence:
        return f"The data bear out no input. This constant agrees with {_agreeing(fitted)}."
    return f"The likeliest rule that the search found. It agrees with {_agreeing(fitted)}."


def _doubts(fitted: TargetFit) -> list[str]:
    result = fitted.fit
    sentences = [f"About as good: {_rule(rival)}" for rival in result.rivals]
    if result.p_value is not None and decompose(result.supported_function).layers:
        sentences.append(_chance(result.p_value, fitted.is_complete))
    return sentences


def _agreement(fitted: TargetFit) -> str:
    result, agreeing = fitted.fit, _agreeing(fitted)
    if not result.supported_function.essential_variables:
        return f"The output is the same in {agreeing}, so they support no variable."
    return f"This rule agrees with {agreeing}, and would not without any one of its variables."


def _caveats(fitted: TargetFit) -> list[str]:
    result = fitted.fit
    form = decompose(result.supported_function)
    sentences = []
    if result.tolerance:
        rows = _misfits(result)
        misfits = f"{counted(len(result.misfits), 'misfit')}: {rows}" if rows else "no misfits"
        sentences.append(f"It is a heuristic fit with tolerance {result.tolerance:g}, and has {misfits}.")
    if form.layers and result.p_value is not None:
        sentences.append(_chance(result.p_value, fitted.is_complete))
    elif form.recessive_variables and not form.layers:
        sentences.append("No variable is canalizing.")
    if form.recessive_variables and not fitted.is_complete:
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
        f"Placed only because nothing contradicts them: {listed(unsupported, most)}."
    )
