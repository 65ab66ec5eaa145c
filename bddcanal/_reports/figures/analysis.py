"""The figure of an analysis: the classes of its rules against chance, and their path lengths by depth."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from math import ceil
from typing import Any, TypeAlias

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator, PercentFormatter

from ..._canalization.peeled import boolean_class
from ..._errors import BddcanalError
from ..._paths.length import path_length_bounds
from ..._studies.expected_depths import MAX_NULL_INPUTS, against_chance, profiles
from ..._studies.rows import is_multivalued
from ..._studies.summaries import Table
from ..tables import Row
from .paper import new_figure

_Bars: TypeAlias = dict[str, dict[str, float]]  # bar -> kind of rule -> number of rules

_POOLED = 10  # inputs and depths from here on share a bar
_SMALL, _NORMAL = 6, 7.5  # points, at the 7.2 inches of a journal's page
_MAX_DIGITS = 60  # that fit side by side over a panel
_TITLE_PAD = 21  # points, which leave room for the counts or two lines of p-values
_MAX_LINEAR = 8  # longer paths get a logarithmic axis

# From the bottom of a bar up. The hues are Okabe and Ito's, and neighbours also differ in lightness.
_COLOURS = {
    "nested": "#0072B2",
    "weakly nested": "#56B4E9",
    "partial, depth 2+": "#E69F00",
    "partial, depth 1": "#F6DD8C",
    "non-canalizing": "#8C8C8C",
}
# Each with its colour, its marker, and a shift that keeps the intervals apart.
_NULLS = {
    "same_bias": ("black", "s", -0.12),
    "uniform": ("#8C8C8C", "^", 0),
    "same_signs": ("#D55E00", "D", 0.12),
}


def analysis_figure(rules: Table, inputs: Table) -> Figure:
    """Draw the tables per rule and per inputs."""
    varying = [row for row in rules.rows if row["essential"]]
    if not varying:
        raise BddcanalError("there is nothing to plot: no rule has an essential input")
    boolean = [row for row in varying if not is_multivalued(row)]
    multivalued = [row for row in varying if is_multivalued(row)]
    observed, expected = (_boolean_bars(inputs.rows, column) for column in ("rules", "expected_same_bias"))

    panels: list[tuple[str, Callable[[Axes], None]]] = []
    if boolean:
        title = "Boolean rules" if multivalued else "Observed"
        panels.append((f"{title} (counts on top)", partial(_draw_bars, observed, counts=True)))
    if any(expected.values()):
        panels.append(("Expected at the same bias", partial(_draw_bars, expected)))
        panels.append(("Nested rules against chance", partial(_draw_nested, boolean)))
    if multivalued:
        panels.append(("Multi-valued rules", partial(_draw_bars, _class_bars(multivalued), counts=True)))
    if measured := [row for row in varying if row.get("apl_min") is not None]:
        panels.append(("Average path length (counts on top)", partial(_draw_path_lengths, measured)))

    columns = min(len(panels), 2)
    lines = ceil(len(panels) / columns)
    figure = new_figure(7.2 if columns > 1 else 4.8, 0.3 + 2.5 * lines)
    for i, (title, draw) in enumerate(panels):
        last_cell = lines * columns if i == len(panels) - 1 else i + 1
        axes = figure.add_subplot(lines, columns, (i + 1, last_cell))
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=_NORMAL - 1, length=2.5, pad=2)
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


def _bar_label(n: int) -> str:
    if n > MAX_NULL_INPUTS:
        return f"{MAX_NULL_INPUTS + 1}+"
    return str(n) if n < _POOLED else f"{_POOLED}–{MAX_NULL_INPUTS}"


def _kind(name: str, depth: int) -> str:
    if name != "partial":
        return name
    return "partial, depth 1" if depth == 1 else "partial, depth 2+"


def _boolean_bars(rows: Sequence[Row], column: str) -> _Bars:
    """Sum one column of the table per inputs. Every column gives the same bars, though some stay empty."""
    sizes = {row["essential"] for row in rows if row["essential"] and row["rules"]}
    bars: _Bars = {_bar_label(n): {} for n in sorted(sizes)}
    for row in rows:
        n, depth = row["essential"], row["depth"]
        if n in sizes and row[column]:
            bar, kind = bars[_bar_label(n)], _kind(boolean_class(depth, has_core=depth < n), depth)
            bar[kind] = bar.get(kind, 0) + row[column]
    return bars


def _class_bars(rules: Sequence[Row]) -> _Bars:
    bars: _Bars = {}
    for rule in sorted(rules, key=lambda rule: rule["essential"]):
        bar, kind = bars.setdefault(_bar_label(rule["essential"]), {}), _kind(rule["class"], rule["depth"])
        bar[kind] = bar.get(kind, 0) + 1
    return bars


def _share(bar: Mapping[str, float], kind: str) -> float:
    return bar.get(kind, 0) / sum(bar.values()) if bar else 0


def _share_axes(axes: Axes, bars: Collection[str], label: str) -> None:
    axes.set_xticks(range(len(bars)), list(bars))
    axes.set_xlim(-0.6, len(bars) - 0.4)
    axes.set_xlabel("essential inputs", fontsize=_NORMAL, labelpad=2)
    axes.set_ylabel(label, fontsize=_NORMAL, labelpad=0)
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def _draw_bars(bars: _Bars, axes: Axes, *, counts: bool = False) -> None:
    bottom = [0.0] * len(bars)
    for kind, colour in _COLOURS.items():
        shares = [_share(bar, kind) for bar in bars.values()]
        if any(shares):
            axes.bar(range(len(bars)), shares, 0.8, bottom, color=colour, linewidth=0, label=kind)
        bottom = [low + share for low, share in zip(bottom, shares, strict=True)]
    if counts:
        _write_on_top(axes, {x: f"{sum(bar.values()):.0f}" for x, bar in enumerate(bars.values())})
    for x, bar in enumerate(bars.values()):
        if not bar:
            axes.text(x, 0.5, "too wide to count", ha="center", va="center", rotation=90, fontsize=_SMALL)
    _share_axes(axes, bars, "share of rules")
    axes.set_ylim(0, 1)


def _write_on_top(axes: Axes, texts: Mapping[int, str], line: int = 0, colour: str = "black") -> None:
    """Write a short text over each of some places of the x axis."""
    angle = 90 if len(texts) * max(map(len, texts.values()), default=0) > _MAX_DIGITS else 0
    style: dict[str, Any] = {
        "ha": "center",
        "va": "bottom",
        "fontsize": _SMALL,
        "rotation": angle,
        "color": colour,
    }
    for x, text in texts.items():
        axes.annotate(text, (x, 1), (0, 2 + 8 * line), ("data", "axes fraction"), "offset points", **style)


def _draw_nested(rules: Sequence[Row], axes: Axes) -> None:
    groups: dict[str, list[Row]] = {}
    for rule in sorted(rules, key=lambda rule: rule["essential"]):
        if rule["essential"] <= MAX_NULL_INPUTS:
            groups.setdefault(_bar_label(rule["essential"]), []).append(rule)
    sizes = [len(group) for group in groups.values()]
    nested = [sum(rule["depth"] == rule["essential"] for rule in group) for group in groups.values()]
    nulls = [
        against_chance(profiles(group), None, k) for group, k in zip(groups.values(), nested, strict=True)
    ]

    def shares(column: str) -> list[float]:
        return [cells[column] / size for cells, size in zip(nulls, sizes, strict=True) if column in cells]

    observed = [k / size for k, size in zip(nested, sizes, strict=True)]
    axes.plot(observed, "o-", color=_COLOURS["nested"], markersize=3, lw=1.2, label="observed", zorder=3)
    line = 0
    for null, (colour, marker, shift) in _NULLS.items():
        places = [x for x, cells in enumerate(nulls) if f"expected_{null}" in cells]
        if not places:
            continue
        xs, label = [x + shift for x in places], null.replace("_", " ")
        style: dict[str, Any] = {
            "color": colour,
            "marker": marker,
            "markersize": 3.5,
            "mfc": "white",
            "mew": 0.7,
            "lw": 0.8,
        }
        axes.plot(xs, shares(f"expected_{null}"), label=label, **style)
        if null != "uniform":
            axes.vlines(xs, shares(f"low_{null}"), shares(f"high_{null}"), colour, lw=0.8, zorder=1)
            _write_on_top(axes, {x: _p_value(nulls[x][f"p_{null}"]) for x in places}, line, colour)
            line += 1
    axes.annotate("p", (0, 1), (-9, 6), "axes fraction", "offset points", fontsize=_NORMAL, style="italic")
    _share_axes(axes, groups, "share nested")
    axes.set_xlabel(
        "essential inputs\nThe 95% intervals and p take the rules as independent.",
        fontsize=_NORMAL,
        labelpad=2,
    )
    axes.set_ylim(-0.04, 1.04)
    _legend(axes)


def _p_value(p: float) -> str:
    if p < 0.001:
        return "<.001"
    return f"{p:.{3 if p < 0.1 else 2}f}".lstrip("0").replace("1.00", "1")


def _draw_path_lengths(rules: Sequence[Row], axes: Axes) -> None:
    """Draw the median and quartiles at each depth, over the range that rules of those sizes could have."""
    from statistics import quantiles

    bounds: dict[int, list[float]] = {}
    for n, depth in {(rule["essential"], rule["depth"]) for rule in rules if not is_multivalued(rule)}:
        bounds.setdefault(min(depth, _POOLED), []).extend(map(float, path_length_bounds(n, depth)))
    if bounds:
        lows, highs = [min(each) for each in bounds.values()], [max(each) for each in bounds.values()]
        spans = [high - low for low, high in zip(lows, highs, strict=True)]
        places = [depth + 0.1 for depth in bounds]
        label = "Boolean bounds" if any(map(is_multivalued, rules)) else "bounds"
        axes.bar(places, spans, 0.36, lows, color="0.9", edgecolor="0.7", lw=0.6, label=label)

    boolean = [rule for rule in rules if not is_multivalued(rule)]
    for label, column, shown, shift, colour, marker in (
        ("as written", "apl_written", rules, -0.22, "#D55E00", "s"),
        ("minimum", "apl_min", boolean, 0.1, "black", "o"),
        ("multi-valued minimum", "apl_min", list(filter(is_multivalued, rules)), 0.38, "#009E73", "^"),
    ):
        lengths: dict[int, list[float]] = {}
        for rule in shown:
            if rule[column] is not None:
                lengths.setdefault(min(rule["depth"], _POOLED), []).append(float(rule[column]))
        if not lengths:
            continue
        if column == "apl_min" and (unproven := sum(not rule["apl_min_proven"] for rule in shown)):
            label += f" ({unproven:,} not proven)"
        xs = [depth + shift for depth in sorted(lengths)]
        samples = [lengths[depth] * (1 + (len(lengths[depth]) == 1)) for depth in sorted(lengths)]
        lower, medians, upper = zip(*(quantiles(each, method="inclusive") for each in samples), strict=True)
        axes.vlines(xs, lower, upper, colour, lw=0.8)
        axes.plot(xs, medians, marker, color=colour, markersize=2.5, label=label)
    counts = Counter(min(rule["depth"], _POOLED) for rule in rules)
    _write_on_top(axes, {depth: str(count) for depth, count in counts.items()})
    deepest = max(counts)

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
    axes.set_xlabel(
        "canalizing depth\nMarks are medians, and lines join the quartiles.", fontsize=_NORMAL, labelpad=2
    )
    axes.set_ylabel(label, fontsize=_NORMAL, labelpad=2)
    _legend(axes)


def _legend(axes: Axes) -> None:
    axes.legend(frameon=False, fontsize=_SMALL + 0.5, handlelength=1.4, labelspacing=0.25, borderaxespad=0.2)
