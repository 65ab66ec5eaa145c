"""The figure of an analysis: the classes of its rules against chance, and their path lengths by depth."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import ceil
from typing import TYPE_CHECKING, TypeAlias

from ..._canalization.decomposition import boolean_class
from ..._ensembles.null_models import MAX_NULL_INPUTS
from ..._errors import BddcanalError
from ..._paths.length import path_length_bounds
from ..._studies.columns import is_multivalued
from ..._studies.summaries import Table
from ..tables import Row
from .canvas import new_figure, require_matplotlib

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_Bars: TypeAlias = dict[str, dict[str, float]]  # bar -> kind of rule -> number of rules

_POOLED = 10  # inputs and depths from here on share a bar
_SMALL, _NORMAL = 6, 7.5  # points, at the 7.2 inches of a journal's page
_MAX_DIGITS = 30  # that fit side by side over a narrow panel
_TITLE_PAD = 21  # points, which leave room for the counts or a key
_MAX_LINEAR = 8  # longer paths get a logarithmic axis

# From the bottom of a bar up. The hues are Okabe and Ito's, and neighbours also differ in lightness.
_COLOURS = {
    "nested": "#0072B2",
    "weakly nested": "#56B4E9",
    "partial, depth 2+": "#E69F00",
    "partial, depth 1": "#F6DD8C",
    "non-canalizing": "#8C8C8C",
}
_SERIES = {
    "rules": ("observed", "#0072B2", "o"),
    "expected_same_bias": ("same bias", "black", "s"),
    "expected_uniform": ("uniform", "#8C8C8C", "^"),
}


def analysis_figure(rules: Table, inputs: Table) -> "Figure":
    """Draw the tables per rule and per inputs."""
    require_matplotlib()
    from matplotlib.patches import Patch

    varying = [row for row in rules.rows if row["essential"]]
    if not varying:
        raise BddcanalError("there is nothing to plot: no rule has an essential input")
    boolean = [row for row in varying if not is_multivalued(row)]
    multivalued = [row for row in varying if is_multivalued(row)]
    bars = {column: _boolean_bars(inputs.rows, column) for column in _SERIES}

    panels: list[tuple[str, Callable[[Axes], None]]] = []
    if boolean:
        title = "Boolean rules" if multivalued else "Observed"
        panels.append((f"{title} (counts on top)", partial(_draw_bars, bars["rules"], counts=True)))
    if any(bars["expected_same_bias"].values()):
        panels.append(("Expected at the same bias", partial(_draw_bars, bars["expected_same_bias"])))
        panels.append(("Nested rules against chance", partial(_draw_nested, bars)))
    if multivalued:
        panels.append(("Multi-valued rules", partial(_draw_bars, _class_bars(multivalued), counts=True)))
    if measured := [row for row in varying if row.get("apl_min") is not None]:
        panels.append(("Average path length", partial(_draw_path_lengths, measured)))

    columns = len(panels) if len(panels) <= 3 else ceil(len(panels) / 2)
    lines = ceil(len(panels) / columns)
    figure = new_figure(7.2 if columns > 1 else 4.8, 0.3 + 2.5 * lines)
    for i, (title, draw) in enumerate(panels):
        last_cell = lines * columns if i == len(panels) - 1 else i + 1
        axes = figure.add_subplot(lines, columns, (i + 1, last_cell))
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=_NORMAL - 0.5, length=2.5, pad=2)
        axes.set_title(title, fontsize=_NORMAL + 0.5, pad=_TITLE_PAD, loc="left")
        axes.annotate(
            "ABCDE"[i],
            (0, 1),
            (-26, _TITLE_PAD),
            "axes fraction",
            "offset points",
            fontsize=11,
            fontweight="bold",
        )
        draw(axes)
    kinds = [kind for kind in _COLOURS if multivalued or kind != "weakly nested"]
    figure.legend(
        handles=[Patch(color=_COLOURS[kind], label=kind) for kind in kinds],
        loc="outside upper center",
        ncols=len(kinds) if columns > 1 else 3,
        frameon=False,
        fontsize=_NORMAL,
        handlelength=1,
    )
    return figure


def _bar_of(n: int) -> str:
    if n > MAX_NULL_INPUTS:
        return f"{MAX_NULL_INPUTS + 1}\n+"
    return str(n) if n < _POOLED else f"{_POOLED}\n–{MAX_NULL_INPUTS}"


def _kind(name: str, depth: int) -> str:
    if name != "partial":
        return name
    return "partial, depth 1" if depth == 1 else "partial, depth 2+"


def _boolean_bars(rows: Sequence[Row], column: str) -> _Bars:
    """Sum one column of the table per inputs. Every column gives the same bars, though some stay empty."""
    sizes = {row["essential"] for row in rows if row["essential"] and row["rules"]}
    bars: _Bars = {_bar_of(n): {} for n in sorted(sizes)}
    for row in rows:
        n, depth = row["essential"], row["depth"]
        if n in sizes and row[column]:
            bar, kind = bars[_bar_of(n)], _kind(boolean_class(n, depth), depth)
            bar[kind] = bar.get(kind, 0) + row[column]
    return bars


def _class_bars(rules: Sequence[Row]) -> _Bars:
    bars: _Bars = {}
    for rule in sorted(rules, key=lambda rule: rule["essential"]):
        bar, kind = bars.setdefault(_bar_of(rule["essential"]), {}), _kind(rule["class"], rule["depth"])
        bar[kind] = bar.get(kind, 0) + 1
    return bars


def _share(bar: Mapping[str, float], kind: str) -> float:
    return bar.get(kind, 0) / sum(bar.values()) if bar else 0


def _share_axes(axes: "Axes", bars: _Bars, label: str) -> None:
    from matplotlib.ticker import PercentFormatter

    axes.set_xticks(range(len(bars)), list(bars))
    axes.set_xlim(-0.6, len(bars) - 0.4)
    axes.set_xlabel("essential inputs", fontsize=_NORMAL, labelpad=2)
    axes.set_ylabel(label, fontsize=_NORMAL, labelpad=0)
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def _draw_bars(bars: _Bars, axes: "Axes", *, counts: bool = False) -> None:
    bottom = [0.0] * len(bars)
    for kind, colour in _COLOURS.items():
        shares = [_share(bar, kind) for bar in bars.values()]
        if any(shares):
            axes.bar(range(len(bars)), shares, 0.8, bottom, color=colour, linewidth=0, label=kind)
        bottom = [low + share for low, share in zip(bottom, shares, strict=True)]
    totals = [f"{sum(bar.values()):.0f}" for bar in bars.values()]
    angle = 90 if len(bars) * max(map(len, totals)) > _MAX_DIGITS else 0
    for x, bar in enumerate(bars.values()):
        if counts:
            axes.text(x, 1.015, totals[x], ha="center", va="bottom", fontsize=_SMALL, rotation=angle)
        elif not bar:
            axes.text(x, 0.5, "too wide to count", ha="center", va="center", rotation=90, fontsize=_SMALL)
    _share_axes(axes, bars, "share of rules")
    axes.set_ylim(0, 1)


def _draw_nested(series: Mapping[str, _Bars], axes: "Axes") -> None:
    compared = {name: bar for name, bar in series["expected_same_bias"].items() if bar}
    for column, (label, colour, marker) in _SERIES.items():
        shares = [_share(series[column][name], "nested") for name in compared]
        # Hollow markers of different sizes stay visible where they coincide.
        size, fill = (3, colour) if column == "rules" else (5, "none")
        axes.plot(shares, color=colour, marker=marker, markersize=size, mfc=fill, mew=0.7, lw=1, label=label)
    _share_axes(axes, compared, "share nested")
    axes.set_ylim(-0.04, 1.04)
    _legend_on_top(axes)


def _draw_path_lengths(rules: Sequence[Row], axes: "Axes") -> None:
    """Draw a dot for each length at each depth, over the range that rules of those sizes could have."""
    from matplotlib.ticker import NullLocator

    deepest = min(max(rule["depth"] for rule in rules), _POOLED)
    bounds: dict[int, list[float]] = {}
    for n, depth in {(rule["essential"], rule["depth"]) for rule in rules if not is_multivalued(rule)}:
        bounds.setdefault(min(depth, _POOLED), []).extend(map(float, path_length_bounds(n, depth)))
    if bounds:
        lows, highs = [min(each) for each in bounds.values()], [max(each) for each in bounds.values()]
        spans = [high - low for low, high in zip(lows, highs, strict=True)]
        places = [depth + 0.17 for depth in bounds]
        label = "Boolean bounds" if any(map(is_multivalued, rules)) else "bounds"
        axes.bar(places, spans, 0.46, lows, color="0.88", edgecolor="0.65", lw=0.6, label=label)

    proven = [rule for rule in rules if rule["apl_min_proven"] and not is_multivalued(rule)]
    unbounded = [rule for rule in rules if rule["apl_min_proven"] and is_multivalued(rule)]
    unproven = [rule for rule in rules if not rule["apl_min_proven"]]
    for label, column, shown, shift, colour, marker in (
        ("as written", "apl_written", rules, -0.23, "#D55E00", "_"),
        ("multi-valued minimum", "apl_min", unbounded, 0.3, "#009E73", "+"),
        ("minimum", "apl_min", proven, 0.17, "black", "."),
        ("not proven", "apl_min", unproven, 0.17, "#CC79A7", "x"),
    ):
        dots = {(min(rule["depth"], _POOLED), rule[column]) for rule in shown if rule[column] is not None}
        if dots:
            xs, ys = zip(*sorted((depth + shift, float(length)) for depth, length in dots), strict=True)
            axes.plot(xs, ys, marker, color=colour, markersize=4, mew=0.7, label=label)

    label = "inputs read"
    longest = axes.dataLim.y1
    axes.use_sticky_edges = False
    if longest > _MAX_LINEAR:
        axes.set_yscale("log")
        ticks = [2**k for k in range(int(longest).bit_length())]
        axes.set_yticks(ticks, map(str, ticks))
        axes.yaxis.set_minor_locator(NullLocator())
        label += " (log scale)"
    depths = range(deepest + 1)
    axes.set_xticks(depths, [f"{depth}+" if depth == _POOLED else str(depth) for depth in depths])
    axes.set_xlim(-0.6, deepest + 0.6)
    axes.set_xlabel("canalizing depth", fontsize=_NORMAL, labelpad=2)
    axes.set_ylabel(label, fontsize=_NORMAL, labelpad=2)
    _legend_on_top(axes)


def _legend_on_top(axes: "Axes") -> None:
    """Put the key between the title and the data, where it hides neither."""
    legend = axes.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=5,
        frameon=False,
        fontsize=_SMALL + 0.5,
        borderaxespad=0,
        borderpad=0.2,
        handlelength=1.2,
        handletextpad=0.3,
        columnspacing=0.7,
    )
    legend.set_in_layout(False)
