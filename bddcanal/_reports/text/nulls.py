"""The D(1) of a model, or of each in a collection, beside those of its null models."""

from collections import Counter
from collections.abc import Sequence

from ..._errors import counted, listed, printable
from ..._networks.comparison import TAIL, VERDICTS, Comparison
from ..._networks.nulls import CAVEAT, kept_text, with_text
from ..._studies.stability import Compared
from .layout import Number, common_folder, text_table, wrapped

_MAX_DIGITS = 6
_MAX_LISTED = 10  # models that have no rows

_FINDINGS = {
    "lower": "lower than that of null models",
    "higher": "higher than that of null models",
    "within range": "within the range of null models",
}


def nulls_text(comparisons: Sequence[Comparison], width: int) -> str:
    rows = list(map(_row, comparisons))
    paragraphs = [conclusion(comparisons), " ".join(_untested(comparisons))]
    notes = "".join(wrapped(text, width) for text in paragraphs if text)
    return f"{wrapped(_heading(comparisons), width)}\n{text_table(list(rows[0]), rows, width)}\n{notes}"


def collection_text(models: Sequence[Compared], width: int) -> str:
    """Give a row for each model and null, and then count the verdicts of each null."""
    tested = [model for model in models if model.comparisons]
    if not tested:
        return ""
    folder = common_folder([model.name for model in tested])
    rows = [
        {"model": model.name.removeprefix(folder), **_collection_row(comparison)}
        for model in tested
        for comparison in model.comparisons
    ]
    counts = []
    for group in zip(*(model.comparisons for model in tested), strict=True):
        verdicts = Counter(comparison.verdict for comparison in group)
        counts.append(
            {
                "null models": kept_text(group[0].keep),
                **{verdict: verdicts[verdict] for verdict in VERDICTS},
                "with copied rules": sum(comparison.copied > 0 for comparison in group),
            }
        )
    heading = _heading([comparison for model in tested for comparison in model.comparisons])
    heading += " A rule is copied, and so not tested, if it is too wide to draw, or if the null is read-once "
    heading += "and the rule is not."
    summary = f"Verdicts on {counted(len(tested), 'model')}"
    if lacking := [model.name.removeprefix(folder) for model in models if not model.comparisons]:
        summary += (
            f", without {len(lacking):,} whose D(1) is unknown ({printable(listed(lacking, _MAX_LISTED))})"
        )
    note = (
        f"By chance alone, up to {TAIL:.1%} of models are lower, and as many higher. D(1) is about one step, "
        f"and a low one does not show that canalization was selected, since {CAVEAT}."
    )
    return "\n".join(
        [
            *[wrapped(f"Models in {printable(folder)}", width)] * bool(folder),
            wrapped(heading, width),
            text_table(list(rows[0]), rows, width, keys=2),
            wrapped(f"{summary}:", width) + text_table(list(counts[0]), counts, width),
            wrapped(note, width),
        ]
    )


def share_text(share: float, exact: bool) -> str:
    """Write a share, but none as 0% or 100% that may not be."""
    if share < 0.001:
        return "<0.1%"
    text = ">99.9%" if 0.999 < share < 1 else f"{share:.1%}".replace("100.0", "100")
    return text if exact or text[0] == ">" else f"≈{text}"


def _heading(comparisons: Sequence[Comparison]) -> str:
    return (
        "Null models have the same wiring and random rules. "
        '"As low" is the share of them whose D(1) is at most the model\'s.'
    ) + " A figure with ≈ is an estimate." * (not all(comparison.exact for comparison in comparisons))


def _digits(comparison: Comparison) -> int:
    """Return enough digits to tell the model from an end of the range that differs from it."""
    values = {comparison.own, comparison.low, comparison.high}
    return next(
        (d for d in range(3, _MAX_DIGITS) if len({round(v, d) for v in values}) == len(values)), _MAX_DIGITS
    )


def _row(comparison: Comparison) -> dict[str, object]:
    digits, about = _digits(comparison), "" if comparison.exact else "≈"
    return {
        "null models": kept_text(comparison.keep),
        "rules that vary": Number(f"{comparison.varying:,} of {comparison.rules:,}"),
        "affect D(1)": comparison.informative,
        "mean D(1)": Number(f"{about}{comparison.mean:.{digits}f}"),
        "95% range": Number(f"{about}{comparison.low:.{digits}f} to {comparison.high:.{digits}f}"),
        "as low": Number(share_text(comparison.as_low, comparison.exact)),
        "verdict": comparison.verdict,
    }


def _collection_row(comparison: Comparison) -> dict[str, object]:
    row = _row(comparison)
    return {
        "null models": row["null models"],
        "rules that vary": row["rules that vary"],
        "copied": comparison.copied,
        "D(1)": Number(f"{comparison.own:.{_digits(comparison)}f}"),
        **{title: row[title] for title in ("95% range", "as low", "verdict")},
    }


def conclusion(comparisons: Sequence[Comparison]) -> str:
    """Say what the verdicts show, and what follows from them. The nulls come from the least strict on."""
    findings = [
        f"{words} {'of all these kinds' if len(group) == len(comparisons) > 1 else _nulls(group)}"
        for verdict, words in _FINDINGS.items()
        if (group := [each for each in comparisons if each.verdict == verdict])
    ]
    if not findings:
        return "Nothing follows about whether the model's D(1) is low."
    found = f"The model's D(1) is {'; it is '.join(findings)}."
    verdicts = [each.verdict for each in comparisons]
    if "lower" not in verdicts:
        return f"{found} That is no evidence that canalization lowers D(1), nor proof that it does not."
    # Only a null that replaces every rule, and that no stricter one contradicts, can account for a low D(1).
    stricter = comparisons[len(verdicts) - verdicts[::-1].index("lower") :]
    for each in stricter:
        if each.verdict == "within range" and not each.copied and "higher" not in verdicts:
            return f"{found} So random models {with_text(each.keep)} are enough to account for it."
    return f"{found} That does not show that canalization was selected, since {CAVEAT}."


def _nulls(comparisons: Sequence[Comparison]) -> str:
    return ", and ".join(with_text(comparison.keep) for comparison in comparisons)


def _untested(comparisons: Sequence[Comparison]) -> list[str]:
    """Say what each null could not test. Nulls with the same gap share a sentence."""
    by_gap: dict[str, list[Comparison]] = {}
    for comparison in comparisons:
        if gaps := _gaps(comparison):
            by_gap.setdefault(gaps, []).append(comparison)
    return [f"W{_nulls(group)[1:]}, {gaps}." for gaps, group in by_gap.items()]


def _gaps(comparison: Comparison) -> str:
    gaps = []
    if comparison.verdict == "no test" and not comparison.varying:
        gaps.append("there is no test, since every null model is the model itself")
    elif comparison.verdict == "no test":
        gaps.append(
            f"there is no test, since {counted(comparison.varying, 'rule')} can change but D(1) cannot"
        )
    elif comparison.verdict == "weak test":
        share = share_text(comparison.chances[0][1], comparison.exact)
        gaps.append(
            f"the test is too weak to find a low D(1), since {share} of the null models tie for the least"
        )
    copies = [
        f"{counted(count, 'rule')} {why}"
        for count, why in (
            (comparison.too_wide, "too wide to draw"),
            (comparison.copied - comparison.too_wide, "that cannot be written read-once"),
        )
        if count
    ]
    if copies:
        gaps.append(f"the null models copy {' and '.join(copies)}, which the test leaves out")
    return "; ".join(gaps)
