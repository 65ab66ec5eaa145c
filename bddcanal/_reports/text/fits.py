"""Fitted rules, with the evidence for them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from decimal import Decimal
from textwrap import fill
from typing import NamedTuple

from ..._canalization.decomposition import decompose
from ..._errors import counted, listed, printable
from ..._fitting.model import (
    ONE_RUN,
    bnet_comments,
    doubts,
    evidence_remarks,
    evidence_summary,
    only_persists,
    persistence_summary,
    shown_function,
)
from ..._fitting.result import Fit
from ..._function import diagram_of
from ..._studies.table_fits import TargetFit, rests_on_one_run, undetermined_targets
from ..._writing.bnet import UNDETERMINED, write_bnet
from ..tables import Row, csv_table, json_text
from .layout import text_table

_EVIDENCE = ("layer", "input", "output", "rows", "supported")
_LEVEL = 0.05  # of significance
_SHOWN = 12  # misfits, and variables that the rows do not support
_WIDTH = 110


class Saved(NamedTuple):
    path: str
    supported: bool  # whether the file has the supported rules, and not the deepest


def fit_report(format: str, fits: Mapping[str, TargetFit], saved: Saved | None = None) -> str:
    if format == "table":
        is_deepest_saved = saved is not None and not saved.supported
        parts = [_describe(target, fitted, is_deepest_saved) for target, fitted in fits.items()]
        return "\n".join([*parts, _wrap(saved_note(fits, saved)) + "\n"] if saved else parts)
    records, rows = [], []
    for target, (result, *_) in fits.items():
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
    rules, remarks = {}, {}
    for target, fitted in fits.items():
        function = fitted.fit.supported_function if supported else fitted.fit.function
        rules[target] = diagram_of(function), function.variables
        remarks[target] = _remarks(target, fitted, supported=supported)
    return write_bnet(rules, bnet_comments(_summary(fits, supported=supported), remarks))


def saved_note(fits: Mapping[str, TargetFit], saved: Saved) -> str:
    return " ".join([f"Saved in {saved.path}.", *_summary(fits, supported=saved.supported)])


def _summary(fits: Mapping[str, TargetFit], *, supported: bool) -> list[str]:
    results = {target: each.fit for target, each in fits.items()}
    if any(result.tolerance == "auto" for result in results.values()):
        sentences = evidence_summary(results, undetermined_targets(fits))
    else:
        sentences = _edge_counts(results, supported=supported)
    return sentences + [ONE_RUN] * rests_on_one_run(fits)


def _edge_counts(results: Mapping[str, Fit], *, supported: bool) -> list[str]:
    """Say how many edges the supported or the deepest rules have, and how many of those the data support."""
    persisting = [target for target, result in results.items() if only_persists(target, result)]
    rules = [result.supported_function if supported else result.function for result in results.values()]
    edges = sum(len(rule.essential_variables) for rule in rules) - len(persisting)
    if supported:
        return [f"The supported rules have {counted(edges, 'edge')}.", *persistence_summary(persisting)]
    spare = sum(len(_unsupported_inputs(result)) for result in results.values())
    return [
        f"The deepest rules have {counted(edges, 'edge')}, of which the data support {edges - spare:,}.",
        *["The rows do not need the rest, which --supported leaves out."] * bool(spare),
        *persistence_summary(persisting),
    ]


def with_unsupported_inputs(fits: Mapping[str, TargetFit]) -> list[str]:
    return [target for target, each in fits.items() if _unsupported_inputs(each.fit)]


def _unsupported_inputs(result: Fit) -> set[str]:
    """Return the inputs of the deepest rule that the supported rule lacks."""
    return set(result.function.essential_variables) - set(result.supported_function.essential_variables)


def _remarks(target: str, fitted: TargetFit, *, supported: bool) -> list[str]:
    """Say how far to trust the supported or the deepest rule."""
    result = fitted.fit
    if result.tolerance == "auto":
        return [_choice(fitted), *evidence_remarks(target, result), *_significance(fitted)]
    lines = [_agreement(fitted) if supported else _evidence_note(result)]
    if not supported and not _is_all_needed(result):
        lines.append(f"Supported rule: {shown_function(result.supported_function)}")
    return [*lines, *_caveats(fitted)]


def _describe(target: str, fitted: TargetFit, is_deepest_saved: bool) -> str:
    result = fitted.fit
    lines = [f"{printable(target)} = {shown_function(result.supported_function)}"]
    if result.tolerance == "auto":
        misfits = [f"Misfits: {_misfits(result)}."] if result.misfits and not fitted.is_undetermined else []
        lines += map(_wrap, (_choice(fitted), *misfits, *doubts(target, result), *_significance(fitted)))
        bits = [
            {"input": name, "evidence in bits": Decimal(f"{bits:.1f}")}
            for name, bits in result.input_evidence.items()
        ]
        return _with_table(lines, bits)
    lines += map(_wrap, (_agreement(fitted), *_caveats(fitted)))
    deepest = (
        "the same" if _is_all_needed(result) else f"{printable(target)} = {shown_function(result.function)}"
    )
    title = "Deepest rule, which is the one saved" if is_deepest_saved else "Deepest rule"
    lines += ["", f"{title}: {deepest}", _wrap(_evidence_note(result, _SHOWN))]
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


def _wrap(text: str) -> str:
    return fill(printable(text), _WIDTH, break_long_words=False, break_on_hyphens=False)


def _agreeing(fitted: TargetFit) -> str:
    rows, misfits = counted(fitted.rows, "row"), len(fitted.fit.misfits)
    return f"{fitted.rows - misfits:,} of {rows}" if misfits else f"all {rows}"


def _misfits(result: Fit) -> str:
    return listed([f"row {row + 1}" for row in result.misfits], _SHOWN)


def _choice(fitted: TargetFit) -> str:
    if fitted.is_undetermined:
        return UNDETERMINED
    if not fitted.fit.input_evidence:
        return f"The data bear out no input. This constant agrees with {_agreeing(fitted)}."
    return f"The likeliest rule that the search found. It agrees with {_agreeing(fitted)}."


def _significance(fitted: TargetFit) -> list[str]:
    result = fitted.fit
    return (
        [_chance(result.p_value, fitted)]
        if result.p_value and decompose(result.supported_function).layers
        else []
    )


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
        sentences.append(_chance(result.p_value, fitted))
    elif form.recessive_variables and not form.layers:
        sentences.append("No variable is canalizing.")
    if form.recessive_variables and not fitted.is_complete:
        size = counted(len(form.recessive_variables), "variable")
        sentences.append(f"Its core of {size} is no finding by itself: some core matches any outputs.")
        sentences.append("If values may be wrong, --tolerance auto looks for a simple rule behind the noise.")
    return sentences


def _chance(p_value: float, fitted: TargetFit) -> str:
    p = f"p = {p_value:.3g}"
    if fitted.is_against_persistence:
        if p_value <= _LEVEL:
            return f"Other variables predict it ({p}, allowing for persistence and the choice among all)."
        return f"Other variables predict it no better than chance, given how much it persists ({p})."
    if p_value <= _LEVEL:
        return f"Its first layer is significant ({p}, allowing for the choice among all variables)."
    if fitted.is_complete:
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
