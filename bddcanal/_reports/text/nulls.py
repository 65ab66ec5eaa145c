"""A model's D(1) beside those of its null models, in words and as data."""

from collections.abc import Sequence
from typing import Any

from ..._errors import counted
from ..._networks.comparison import Comparison
from .layout import Number, text_table, wrapped

_MAX_DIGITS = 6


def null_data(comparison: Comparison) -> dict[str, Any]:
    keys = "keep varying mean low high as_low as_high informative too_wide exact verdict"
    return {key: getattr(comparison, key) for key in keys.split()}


def nulls_text(comparisons: Sequence[Comparison], rules: int, width: int) -> str:
    rows = [_row(comparison, rules) for comparison in comparisons]
    heading = (
        "Null models have the same wiring and random rules. "
        '"As low" is the share of them whose D(1) is at most the model\'s.'
    )
    if not all(comparison.exact for comparison in comparisons):
        heading += " A figure with ≈ is an estimate."
    paragraphs = [_conclusion(comparison) for comparison in comparisons]
    if len(comparisons) > 1 and comparisons[0].verdict == "lower" != comparisons[-1].verdict:
        paragraphs.append(
            "So the bias alone does not explain the model's D(1), but the signs may. That is no evidence for "
            "an effect of canalization beyond theirs, nor proof that there is none."
        )
    table = text_table(list(rows[0]), rows, width)
    return f"{wrapped(heading, width)}\n{table}\n{''.join(wrapped(text, width) for text in paragraphs)}"


def kept_text(keep: Sequence[str]) -> str:
    *others, last = keep or ["wiring"]
    return f"same {', '.join(others)} and {last}" if others else f"same {last}"


def share_text(share: float, exact: bool) -> str:
    """Write a share, but none as 0% or 100% that may not be."""
    if share < 0.001:
        return "<0.1%"
    text = ">99.9%" if 0.999 < share < 1 else f"{share:.1%}".replace("100.0", "100")
    return text if exact or text[0] == ">" else f"≈{text}"


def _row(comparison: Comparison, rules: int) -> dict[str, object]:
    # The table shows enough digits to tell the model from an end of the range that differs from it.
    values = {comparison.own, comparison.low, comparison.high}
    digits = next(
        (d for d in range(3, _MAX_DIGITS) if len({round(v, d) for v in values}) == len(values)), _MAX_DIGITS
    )
    about = "" if comparison.exact else "≈"
    return {
        "null models": kept_text(comparison.keep),
        "rules that vary": Number(f"{comparison.varying:,} of {rules:,}"),
        "mean D(1)": Number(f"{about}{comparison.mean:.{digits}f}"),
        "95% range": Number(f"{about}{comparison.low:.{digits}f} to {comparison.high:.{digits}f}"),
        "as low": Number(share_text(comparison.as_low, comparison.exact)),
        "verdict": comparison.verdict,
    }


def _conclusion(comparison: Comparison) -> str:
    verdict = comparison.verdict
    if verdict == "no test" and not comparison.varying:
        text = "there is no test, since every null model is the model itself."
    elif verdict == "no test":
        text = f"there is no test. {counted(comparison.varying, 'rule')} can change, but D(1) cannot."
    else:
        text = {
            "lower": "the model's D(1) is lower than chance would give.",
            "higher": "the model's D(1) is higher than chance would give.",
            "within range": "the model's D(1) is within the range of chance.",
            "weak test": "the test is too weak to find a low D(1), since even the least possible value is "
            f"that of {share_text(comparison.chances[0][1], comparison.exact)} of the null models.",
        }[verdict]
        if comparison.informative < comparison.varying:
            text += f" Only {comparison.informative:,} of the rules that vary can change D(1)."
    if wide := comparison.too_wide:
        text += f" The null models copy {counted(wide, 'rule')} too wide to draw, which the test leaves out."
    return f"With the {kept_text(comparison.keep)}, {text}"
