"""The figure of path lengths by depth, for random functions."""

from collections.abc import Sequence
from math import inf, nan
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator, ScalarFormatter

from ..tables import Row
from ..text.comparison import ORDER_WORDS, describe_comparison
from .paper import new_figure

# The colours are distinct in colour blindness, and the markers in print. Two markers are hollow and the third
# fits inside them, so that all three show where the means agree.
_STYLES: dict[str, dict[str, Any]] = {
    "random": {"color": "#D55E00", "marker": "D", "markersize": 5.5, "markerfacecolor": "none"},
    "layers_first": {"color": "#009E73", "marker": "s", "markersize": 5.5, "markerfacecolor": "none"},
    "minimum": {"color": "#0072B2", "marker": "o", "markersize": 2},
}
_MAX_MARKERS = 42  # that fit along the axis
_MAX_LINEAR_DEPTHS = 64
_MAX_LINEAR_LENGTH = 16


def comparison_figure(rows: Sequence[Row], essential: bool) -> Figure:
    """Draw the mean path lengths by depth, and the whole class's, over the band of possible minima."""
    figure = new_figure(6.4, 4.6)
    axes = figure.subplots()
    depths = _column(rows, "depth")
    lower, upper = _column(rows, "lower_bound"), _column(rows, "upper_bound")
    handles: list[Any] = []
    _set_scales(axes, depths, max(upper))
    if measured := [row for row in rows if row["functions"]]:
        marked = _spaced(axes, _column(measured, "depth"), depths)
        handles += [_draw_means(axes, measured, order, marked) for order in ORDER_WORDS]
        if unproven := [row for row in measured if row["proven"] < 1]:
            handles += _mark_unproven(axes, unproven)
    handles += axes.plot(
        depths,
        _column(rows, "expected_path_length"),
        color="black",
        linewidth=0.9,
        linestyle=(0, (3, 4)),
        zorder=3,
        marker="_" if len(rows) == 1 else "",
        markersize=24,
        label="expected over the whole class, layers first",
    )
    # The edge keeps the band visible where there is only one depth.
    handles.append(
        axes.fill_between(depths, lower, upper, color="0.9", zorder=0, label="bounds on the minimum")
    )
    if axes.get_yscale() == "log":
        axes.set_ylim(1.7, max(axes.get_ylim()[1], 1.2 * max(upper)))
    axes.set_title("\n".join(describe_comparison(rows, essential)), fontsize=10)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(handles=handles, frameon=False, fontsize=9, loc="outside lower center", ncols=2)
    return figure


def _column(rows: Sequence[Row], name: str) -> list[float]:
    return [nan if row[name] is None else float(row[name]) for row in rows]


def _set_scales(axes: Axes, depths: list[float], longest: float) -> None:
    if depths[-1] > _MAX_LINEAR_DEPTHS and depths[-1] > 4 * depths[0]:
        axes.set_xscale("symlog", base=2, linthresh=1, linscale=0.5)
        axes.set_xlim(depths[0] * 0.8 - 0.3, depths[-1] * 1.3)
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.set_xlabel("canalizing depth (log scale from 1)")
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set_xlabel("canalizing depth")
    if longest > _MAX_LINEAR_LENGTH:
        axes.set_yscale("log", base=2)
        axes.yaxis.set_major_formatter(ScalarFormatter())
        axes.yaxis.set_minor_locator(NullLocator())
        axes.set_ylabel("average path length (log scale)")
    else:
        axes.set_ylabel("average path length")


def _spaced(axes: Axes, measured: list[float], depths: list[float]) -> list[int]:
    """Choose among the measured depths those that get markers, so that the markers do not touch."""
    first, last, *places = axes.xaxis.get_transform().transform([depths[0], depths[-1], *measured])
    chosen, previous = [], -inf
    for i, place in enumerate(places):
        if place - previous >= (last - first) / _MAX_MARKERS:
            chosen.append(i)
            previous = place
    return chosen


def _draw_means(axes: Axes, rows: Sequence[Row], order: str, marked: list[int]) -> object:
    return axes.errorbar(
        _column(rows, "depth"),
        _column(rows, f"{order}_mean"),
        None if rows[0]["exact"] else _column(rows, f"{order}_se"),
        linewidth=0.9,
        markeredgewidth=0.9,
        markevery=marked,
        label=ORDER_WORDS[order],
        **_STYLES[order],
    )


def _mark_unproven(axes: Axes, rows: Sequence[Row]) -> Sequence[object]:
    shares = _column(rows, "proven")
    extent = " to ".join(dict.fromkeys(f"{min(share, 0.99):.0%}" for share in (min(shares), max(shares))))
    return axes.plot(
        _column(rows, "depth"),
        _column(rows, "minimum_mean"),
        linestyle="",
        marker="x",
        markersize=4.5,
        markeredgewidth=0.8,
        color="black",
        zorder=4,
        label=f"best found: only {extent} of the minima are proven",
    )
