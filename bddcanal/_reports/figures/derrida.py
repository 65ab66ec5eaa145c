"""The figure of a model's Derrida curve, beside those of its null models."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import ceil, floor
from operator import sub
from textwrap import fill
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ..._networks.comparison import Comparison
from ..._networks.null_curves import Curves
from ..._networks.nulls import CAVEAT, NULLS, kept_text, with_text
from ..text.nulls import share_text
from .palette import INK, NULL_STYLES, OTHER_NULL
from .paper import new_figure

# By what a null keeps: its colour, as in the figure of an analysis, and its dashes.
_STYLES = {null.keep: (colour, dashes) for null, (colour, _, dashes) in zip(NULLS, NULL_STYLES, strict=True)}
_SIZE = 7.5  # points, at the 7.2 inches of a journal's page
_MARGINS: dict[str, Any] = {"left": 0.085, "right": 0.97, "wspace": 0.46, "hspace": 0.6}
# In inches, from the top down. The legend gets as many lines as it needs.
_TITLES, _PANELS, _X_LABELS, _LEGEND_LINE = 0.36, 1.95, 0.55, 0.165
_HISTOGRAM = 0.85  # inches for each null, if that is more
_LEGEND_WIDTH = 110  # characters
_BINS = 40
_REACH = 3  # times the width of a distribution, up to which its axis is stretched to show D(1) = 1
_LEAST_SPAN = 0.02  # of D(1), so that null models that are all alike still get a bar


def derrida_figure(comparisons: Sequence[Comparison], curves: Sequence[Curves]) -> Figure:
    """Draw the curves, their differences, and D(1). On a large model, the curves alone look all alike."""
    labels = [fill(_label(comparison), _LEGEND_WIDTH, break_on_hyphens=False) for comparison in comparisons]
    styles = [_STYLES.get(tuple(comparison.keep), (OTHER_NULL, "--")) for comparison in comparisons]
    below = _X_LABELS + _LEGEND_LINE * (3 + sum(len(label.splitlines()) for label in labels))
    height = _TITLES + max(_PANELS, _HISTOGRAM * len(comparisons)) + below
    figure = new_figure(7.2, height)
    figure.set_layout_engine(None)  # which would draw everything twice
    grid = figure.add_gridspec(
        len(comparisons), 3, top=1 - _TITLES / height, bottom=below / height, **_MARGINS
    )
    whole, difference = (figure.add_subplot(grid[:, column]) for column in range(2))
    flipped, own = curves[0].flipped, curves[0].model
    handles = whole.plot(flipped, own, color=INK, lw=1, zorder=3, label=f"the model: D(1) = {own[1]:.3f}")
    diagonal = whole.axline(
        (0, 0), slope=1, color=INK, lw=0.8, ls=":", label="as many nodes differ as were flipped"
    )
    difference.axhline(0, color=INK, lw=1)
    for comparison, label, curve, (colour, dashes) in zip(comparisons, labels, curves, styles, strict=True):
        if comparison.verdict == "no test":  # its curve lies on the model's, and would look like a fit
            handles.append(Line2D([], [], ls="", label=label))
            continue
        handles += whole.plot(flipped, curve.mean, color=colour, lw=1.2, ls=dashes, label=label)
        mean, low, high = (list(map(sub, values, own)) for values in (curve.mean, curve.low, curve.high))
        difference.plot(flipped, mean, color=colour, lw=1.2, ls=dashes)
        difference.fill_between(flipped, low, high, color=colour, alpha=0.2, lw=0)
    whole.set_ylim(0, None)
    for axes in (whole, difference):
        axes.set_xlim(0, flipped[-1])
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    _describe(whole, "Derrida curve", "nodes flipped", "nodes that differ one step later")
    _describe(difference, "Null models minus the model", "nodes flipped", "difference: mean and 95% range")
    for row, (comparison, (colour, _)) in enumerate(zip(comparisons, styles, strict=True)):
        axes = figure.add_subplot(grid[row, 2])
        if comparison.verdict == "no test":
            _draw_no_test(axes, comparison, colour)
        else:
            _draw_values(axes, comparison, colour)
        is_last = row == len(comparisons) - 1
        _describe(
            axes,
            "" if row else "One node flipped",
            "nodes that differ, D(1)" if is_last else "",
            "null models",
        )
    caveat = Line2D([], [], ls="", label=f"A low D(1) does not show selection: {CAVEAT}.")
    figure.legend(handles=[*handles, diagonal, caveat], loc="lower center", frameon=False, fontsize=_SIZE)
    return figure


def _label(comparison: Comparison) -> str:
    result = f"{share_text(comparison.as_low, comparison.exact)} have a D(1) as low"
    if comparison.verdict == "no test":
        result = f"no test, since no rule can change{' D(1)' * bool(comparison.varying)}"
    remarks = ["a weak test"] * (comparison.verdict == "weak test")
    remarks.append(f"rules that vary: {comparison.varying:,} of {comparison.rules:,}")
    if comparison.too_wide:
        remarks.append(f"copied as too wide: {comparison.too_wide:,} of {comparison.rules:,}")
    if others := comparison.copied - comparison.too_wide:
        remarks.append(f"copied as not read-once: {others:,} of {comparison.rules:,}")
    return f"null models {with_text(comparison.keep)}: {result} ({'; '.join(remarks)})"


def _draw_no_test(axes: Axes, comparison: Comparison, colour: str) -> None:
    """Write in place of a single bar on the model's value, which would look like agreement."""
    text = f"{kept_text(comparison.keep)}:\nno test"
    if comparison.copied:
        text += f"\n{comparison.copied:,} of {comparison.rules:,} rules copied"
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center", color=colour, size=_SIZE)
    axes.set(xticks=[], yticks=[])


def _draw_values(axes: Axes, comparison: Comparison, colour: str) -> None:
    """Draw the distribution of D(1) on a scale of its own, with the model's value and the critical one."""
    own, margin = comparison.own, (comparison.high - comparison.low) / 3
    left, right = min(own, comparison.low - margin), max(own, comparison.high + margin)
    reach = _REACH * (right - left) or 1
    if left - reach <= 1 <= right + reach:
        left, right = min(left, 1), max(right, 1)
    step = (right - left or _LEAST_SPAN) / _BINS
    bins: defaultdict[int, float] = defaultdict(float)
    # A bin spans a whole number of gaps between values, or some bins would get one value more than others.
    gaps = [b - a for (a, _), (b, _) in pairwise(comparison.chances) if b - a > step / 1000]
    gap = min(gaps, default=step)
    width = gap * ceil(step / gap)
    first = comparison.low - gap / 2
    for value, chance in comparison.chances:
        bins[floor((value - first) / width)] += chance
    centres = [first + (i + 0.5) * width for i in bins]
    axes.bar(centres, list(bins.values()), min(width, 2 * step), color=colour, alpha=0.6, lw=0)
    axes.axvline(own, color=INK, lw=1)
    left, right = left - 3 * step, right + 3 * step
    axes.set_xlim(left, right)
    if left < 1 < right:
        axes.axvline(1, color=INK, lw=0.8, ls=":")
        mark, place = "D(1) = 1", (1 - left) / (right - left)
    else:
        mark, place = ("← D(1) = 1", 0) if left > 1 else ("D(1) = 1 →", 1)
    side = "left" if place < 0.2 else "right" if place > 0.8 else "center"
    axes.text(place, 1.02, mark, transform=axes.transAxes, ha=side, va="bottom", fontsize=_SIZE - 0.5)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def _describe(axes: Axes, title: str, x_label: str, y_label: str) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=_SIZE - 0.5, length=2.5, pad=2)
    axes.tick_params("x", pad=4)  # so that a label at the left end clears the lowest one of the y axis
    axes.set_title(title, fontsize=_SIZE + 0.5, loc="left", y=1, pad=15)
    axes.set_xlabel(x_label, fontsize=_SIZE)
    axes.set_ylabel(y_label, fontsize=_SIZE)
