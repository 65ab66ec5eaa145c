"""The figure of path lengths by depth: the whole class as a line and a band, and samples as marks."""

from collections.abc import Sequence
from math import inf, nan
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from ..._studies.comparison import essential_classes
from ..tables import Row
from ..text.comparison import ORDER_WORDS, describe_class, describe_measured, is_near_two
from .palette import INK, LAYERS_FIRST, RANDOM_ORDER
from .paper import new_figure

# The colours are distinct in colour blindness, and the markers in print. Two markers are hollow and the third
# fits inside them, so that all three show where the means agree.
_STYLES: dict[str, dict[str, Any]] = {
    "random": {"color": RANDOM_ORDER, "marker": "D", "markersize": 5.5, "markerfacecolor": "none"},
    "layers_first": {"color": LAYERS_FIRST, "marker": "s", "markersize": 5.5, "markerfacecolor": "none"},
    "minimum": {"color": INK, "marker": "o", "markersize": 2.5},
}
_MAX_MARKERS = 33  # that fit along the axis
_MAX_LINEAR_DEPTHS = 32
_MAX_LINEAR_LENGTH = 16
_MIN_HALVINGS = 4  # depths; fewer make no line that is worth a panel
_PLAIN_NUMBERS = FuncFormatter(lambda value, _: f"{value:,g}")


def comparison_figure(rows: Sequence[Row], essential: bool) -> Figure:
    """Draw the minima of the whole class by depth, and beside that how their excess over 2 halves.

    The measured functions need not be typical of the class, so they have a panel of their own.
    """
    classes, measured = essential_classes(rows), [row for row in rows if row["functions"]]
    halving = [row for row in classes if not is_near_two(row) and row["least_path_length"] > 2]
    has_excess = len(halving) >= _MIN_HALVINGS
    figure = new_figure(9 if has_excess else 7.6, 7.6 if measured else 4.8)
    grid = figure.add_gridspec(2 if measured else 1, 1 + has_excess, hspace=0.08)
    axes = figure.add_subplot(grid[0, 0])
    _set_scales(axes, classes, max(_column(classes, "greatest_path_length")))
    title = f"The whole class: {describe_class(classes)}"
    _add_legend(figure, _draw_class(axes, classes, less=0), title, "outside upper center")
    if has_excess:
        _draw_excess(figure.add_subplot(grid[0, 1]), halving)
    if measured:
        axes = figure.add_subplot(grid[1, :])
        axes.set_title(describe_measured(measured, essential), fontsize=10)
        _add_legend(figure, _draw_measured(axes, measured), None, "outside lower center")
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def _column(rows: Sequence[Row], name: str, less: int = 0) -> list[float]:
    return [nan if row[name] is None else float(row[name]) - less for row in rows]


def _add_legend(figure: Figure, handles: list[Any], title: str | None, place: Any) -> None:
    figure.legend(handles=handles, title=title, loc=place, ncols=len(handles), frameon=False, fontsize=9)


def _set_scales(axes: Axes, rows: Sequence[Row], longest: float) -> None:
    first, last = rows[0]["depth"], rows[-1]["depth"]
    if last > _MAX_LINEAR_DEPTHS and last > 4 * first:
        axes.set_xscale("symlog", base=2, linthresh=1, linscale=0.5)
        axes.set_xlim(first * 0.8 - 0.3, last * 1.3)
        step = 1 + last.bit_length() // 6  # so that the labels do not touch
        axes.set_xticks([k for k in (0, *(2**i for i in range(0, last.bit_length(), step))) if k >= first])
        axes.xaxis.set_major_formatter(_PLAIN_NUMBERS)
        axes.xaxis.set_minor_locator(NullLocator())
        axes.set_xlabel("canalizing depth (log scale from 1)")
    else:
        _count_depths(axes)
    if longest > _MAX_LINEAR_LENGTH:
        axes.set_yscale("log", base=2)
        axes.set_ylim(1.7, 1.3 * longest)
        axes.yaxis.set_major_formatter(_PLAIN_NUMBERS)
        axes.yaxis.set_minor_locator(NullLocator())
        axes.set_ylabel("average path length (log scale)")
    else:
        axes.set_ylabel("average path length")


def _count_depths(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axes.set_xlabel("canalizing depth")


def _draw_class(axes: Axes, rows: Sequence[Row], less: int) -> list[Any]:
    """Draw the mean minimum between the least and the greatest, each with ``less`` taken off."""
    line = axes.plot(
        _column(rows, "depth"),
        _column(rows, "class_minimum", less),
        color="black",
        linewidth=1.4,
        marker="_" if len(rows) == 1 else "",
        markersize=24,
        label="mean minimum",
    )
    band = axes.fill_between(
        _column(rows, "depth"),
        _column(rows, "least_path_length", less),
        _column(rows, "greatest_path_length", less),
        facecolor="0.9",
        edgecolor="0.6",  # which keeps the band visible where there is only one depth
        linewidth=0.7,
        zorder=0,
        label="least to greatest minimum",
    )
    return [*line, band]


def _draw_excess(axes: Axes, rows: Sequence[Row]) -> None:
    """On a logarithmic scale, what halves with each depth falls on a straight line."""
    _draw_class(axes, rows, less=2)
    _count_depths(axes)
    axes.set_yscale("log")
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set_ylabel("excess over 2 (log scale)")
    axes.set_title("Each further depth at least halves the excess over 2", fontsize=9)


def _draw_measured(axes: Axes, rows: Sequence[Row]) -> list[object]:
    _set_scales(axes, rows, float(max(row[f"{order}_mean"] or 0 for row in rows for order in ORDER_WORDS)))
    marked = _spaced(axes, rows)
    handles = [_draw_means(axes, marked, order) for order in ORDER_WORDS]
    if unproven := [row for row in marked if row["proven"] < 1]:
        handles += _mark_unproven(axes, unproven)
    return handles


def _spaced(axes: Axes, rows: Sequence[Row]) -> list[Row]:
    """Choose the rows that get markers, so that the markers do not touch."""
    places = axes.xaxis.get_transform().transform(_column(rows, "depth"))
    chosen, previous = [], -inf
    for row, place in zip(rows, places, strict=True):
        if place - previous >= (places[-1] - places[0]) / _MAX_MARKERS:
            chosen.append(row)
            previous = place
    return chosen


def _draw_means(axes: Axes, rows: Sequence[Row], order: str) -> object:
    return axes.errorbar(
        _column(rows, "depth"),
        _column(rows, f"{order}_mean"),
        None if rows[0]["exact"] else _column(rows, f"{order}_se"),
        linestyle="",
        elinewidth=0.9,
        markeredgewidth=0.9,
        zorder=3,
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
        label=f"best found: only {extent} are proven",
    )
