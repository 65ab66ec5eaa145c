"""The figure of a model's Derrida curve, beside those of its null models."""

from collections import Counter
from collections.abc import Sequence
from math import fsum

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..._errors import counted
from ..text.network import kept_text
from .paper import new_figure

_MODEL, _NULL, _BAND = "#0072B2", "#555555", "#D0D0D0"
_SIZE = 7.5  # points, at the 7.2 inches of a journal's page
_BINS = 16
_LEAST_SPAN = 0.02  # of D(1), so that null models that are all alike still get a bar


def derrida_figure(curve: Sequence[float], nulls: Sequence[Sequence[float]], keep: Sequence[str]) -> Figure:
    """Draw the whole curves, and beside them D(1), where they are too close to tell apart."""
    figure = new_figure(7.2, 3)
    whole, start = figure.subplots(1, 2)
    distances = range(len(curve))
    by_distance = list(zip(*nulls, strict=True))
    lows, highs = list(map(min, by_distance)), list(map(max, by_distance))
    whole.plot(curve, color=_MODEL, lw=1.5, label="the model", zorder=3)
    means = [fsum(values) / len(nulls) for values in by_distance]
    whole.plot(means, color=_NULL, lw=1, ls="--", label="mean of the null models")
    whole.fill_between(distances, lows, highs, color=_BAND, lw=0, label="their range")
    whole.set(xlim=(0, distances[-1]), ylim=(0, None))
    whole.axline((0, 0), slope=1, color="black", lw=0.6, ls=":", label="no change in distance")
    whole.xaxis.set_major_locator(MaxNLocator(integer=True))
    whole.legend(frameon=False, fontsize=_SIZE - 0.5, loc="best")

    # One bin has the model's value at its centre, so that null models of that value stand on its line.
    step = max(max(highs[1], curve[1]) - min(lows[1], curve[1]), _LEAST_SPAN) / _BINS
    bins = Counter(round((value - curve[1]) / step) for value in by_distance[1])
    start.bar(
        [curve[1] + i * step for i in bins], list(bins.values()), step, color=_BAND, edgecolor=_NULL, lw=0.4
    )
    start.set_xlim(curve[1] + (min(0, *bins) - 3) * step, curve[1] + (max(0, *bins) + 3) * step)
    start.axvline(curve[1], color=_MODEL, lw=1.5, label=f"the model: {curve[1]:.3f}")
    start.margins(y=0.15)
    start.yaxis.set_major_locator(MaxNLocator(integer=True))
    start.legend(fontsize=_SIZE - 0.5, loc="upper right", edgecolor="none", framealpha=1)

    figure.suptitle(f"{counted(len(nulls), 'null model')} with the {kept_text(keep)}", fontsize=_SIZE + 1)
    for axes, title, x_label, y_label in (
        (whole, "Derrida curve", "nodes flipped", "nodes that differ one step later"),
        (start, "One node flipped", "D(1): below 1, perturbations tend to die out", "null models"),
    ):
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=_SIZE - 0.5, length=2.5, pad=2)
        axes.set_title(title, fontsize=_SIZE + 0.5, loc="left")
        axes.set_xlabel(x_label, fontsize=_SIZE)
        axes.set_ylabel(y_label, fontsize=_SIZE)
    return figure
