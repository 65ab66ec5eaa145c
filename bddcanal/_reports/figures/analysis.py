"""The figure of an analysis: the classes of its rules against chance, and their path lengths by depth.

The panels stand in one column, so that the bars of one number of inputs line up. Every legend stands to the
right of its panel and every number above it, where no data can reach them.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, NullLocator, PercentFormatter

from ..._canalization.peeled import boolean_class
from ..._errors import BddcanalError
from ..._networks.nulls import CAVEAT, MAX_NULL_INPUTS, NULLS, UNIFORM, kept_text
from ..._paths.length import path_length_bounds
from ..._studies.expected_depths import against_chance, depth_chances
from ..._studies.rows import is_multivalued
from ..._studies.summaries import Table
from ..tables import Row
from .palette import CLASSES, INK, NULL_STYLES
from .paper import new_figure

_Bars: TypeAlias = dict[str, dict[str, float]]  # bar -> kind of rule -> number of rules

_POOLED = 10  # inputs and depths from here on share a bar
_MIN_BARS = 4  # the axis has room for so many, so that a single bar does not fill a panel
_MAX_LINEAR = 8  # longer paths get a logarithmic axis
_MAX_TICKS = 6  # on that axis
# In points, at the 7.2 inches of a journal's page.
_TINY, _SMALL, _NORMAL = 6.2, 7, 8
_ROW = 11  # from one row of numbers above a panel to the next
_BESIDE = 8  # from a panel to its legend

_CLASS_WORDS = {
    "nested": "nested canalizing",
    "weakly nested": "weakly nested",
    "partial, depth 2+": "partially canalizing, depth 2+",
    "partial, depth 1": "partially canalizing, depth 1",
    "non-canalizing": "non-canalizing",
}


class _Null(NamedTuple):
    words: str
    colour: str
    marker: str
    side: float  # its place among the nulls, counted from their middle, so that they keep apart

    @property
    def style(self) -> dict[str, Any]:
        return {"color": self.colour, "marker": self.marker, "markersize": 4, "mfc": "white", "mew": 1}


_NULLS = {
    null.name: _Null(kept_text(null.keep), colour, marker, i - (len(NULLS) - 1) / 2)
    for i, (null, (colour, marker, _)) in enumerate(zip(NULLS, NULL_STYLES, strict=True))
}
_UNIFORM = _Null("any random rule", INK, "^", 0)


def analysis_figure(rules: Table, inputs: Table) -> Figure:
    """Draw the tables per rule and per inputs."""
    varying = [row for row in rules.rows if row["essential"]]
    if not varying:
        raise BddcanalError("there is nothing to plot: no rule has an essential input")
    boolean = [row for row in varying if not is_multivalued(row)]
    multivalued = [row for row in varying if is_multivalued(row)]
    expected = {null: _boolean_bars(inputs.rows, f"expected_{null}") for null in _NULLS}

    panels: list[tuple[str, Callable[[Axes], int]]] = []  # each returns its rows of numbers on top
    if boolean:
        title = "Observed Boolean rules" if multivalued else "Observed"
        panels.append((title, partial(_draw_observed, _boolean_bars(inputs.rows, "rules"))))
    if any(any(bars.values()) for bars in expected.values()):
        panels.append(("Expected by chance", partial(_draw_expected, expected)))
        panels.append(("Nested rules against chance", partial(_draw_nested, boolean)))
    if multivalued:
        panels.append(("Observed multi-valued rules", partial(_draw_observed, _class_bars(multivalued))))
    if measured := [row for row in varying if row.get("apl_min") is not None]:
        panels.append(("Average path length", partial(_draw_path_lengths, measured)))

    figure = new_figure(7.2, 0.45 + 2.1 * len(panels))
    for i, (title, draw) in enumerate(panels):
        axes = figure.add_subplot(len(panels), 1, i + 1)
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=_SMALL, length=2.5, pad=2)
        rows = draw(axes)
        _add_title(axes, "ABCDE"[i], title, rows)
    figure.align_ylabels()
    return figure


def _add_title(axes: Axes, letter: str, title: str, rows: int) -> None:
    """Write the panel's letter and title above so many rows of numbers."""
    pad = 7 + _ROW * rows
    axes.set_title(title, fontsize=_NORMAL + 1, y=1, pad=pad, loc="left")
    axes.annotate(letter, (0, 1), (-32, pad), "axes fraction", "offset points", fontsize=11, weight="bold")


def _bar_label(n: int) -> str:
    if n > MAX_NULL_INPUTS:
        return f"{MAX_NULL_INPUTS + 1}+"
    return str(n) if n < _POOLED else f"{_POOLED}–{MAX_NULL_INPUTS}"


def _kind(name: str, depth: int) -> str:
    if name != "partial":
        return name
    return "partial, depth 1" if depth == 1 else "partial, depth 2+"


def _boolean_bars(rows: Sequence[Row], column: str) -> _Bars:
    """Sum one column of the table per inputs.

    Every column gives the same bars. A bar stays empty unless the column covers all of its rules.
    """
    sizes = {row["essential"] for row in rows if row["essential"] and row["rules"]}
    lacking = {_bar_label(row["essential"]) for row in rows if row["rules"] and row[column] is None}
    bars: _Bars = {_bar_label(n): {} for n in sorted(sizes)}
    for row in rows:
        n, depth = row["essential"], row["depth"]
        if n in sizes and row[column] and _bar_label(n) not in lacking:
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


def _set_places(axes: Axes, places: Collection[str], label: str) -> None:
    margin = 0.6 + max(_MIN_BARS - len(places), 0) / 2
    axes.set_xticks(range(len(places)), list(places))
    axes.set_xlim(-margin, len(places) - 1 + margin)
    axes.set_xlabel(label, fontsize=_NORMAL, labelpad=3)


def _share_axes(axes: Axes, bars: Collection[str], label: str) -> None:
    _set_places(axes, bars, "number of essential inputs")
    axes.set_ylabel(label, fontsize=_NORMAL, labelpad=3)
    axes.set_yticks([0, 0.25, 0.5, 0.75, 1])
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def _stack(axes: Axes, bars: _Bars, places: Sequence[float], width: float) -> None:
    bottom = [0.0] * len(bars)
    for kind, colour in CLASSES.items():
        shares = [_share(bar, kind) for bar in bars.values()]
        if any(shares):
            axes.bar(places, shares, width, bottom, color=colour, linewidth=0, label=kind)
        bottom = [low + share for low, share in zip(bottom, shares, strict=True)]
    axes.set_ylim(0, 1)


def _draw_observed(bars: _Bars, axes: Axes) -> int:
    _stack(axes, bars, range(len(bars)), 0.78)
    _write_on_top(axes, "rules", {x: f"{sum(bar.values()):.0f}" for x, bar in enumerate(bars.values())})
    _share_axes(axes, bars, "share of rules")
    # The other classes are always listed, since the panel of the nulls may have them.
    has_weak = any("weakly nested" in bar for bar in bars.values())
    kinds = [kind for kind in reversed(CLASSES) if has_weak or kind != "weakly nested"]
    _legend(axes, [Patch(color=CLASSES[kind], label=_CLASS_WORDS[kind]) for kind in kinds])
    return 1


def _draw_expected(expected: Mapping[str, _Bars], axes: Axes) -> int:
    """Draw a bar for each null side by side, under the marker that the null has in the next panel."""
    handles, step = [], 0.84 / len(_NULLS)
    for name, null in _NULLS.items():
        bars = expected[name]
        places = [x + step * null.side for x in range(len(bars))]
        _stack(axes, bars, places, 0.9 * step)
        empty = [x for x, bar in zip(places, bars.values(), strict=True) if not bar]
        for x in empty:
            axes.text(x, 0.5, "not computed", ha="center", va="center", rotation=90, fontsize=_TINY)
        handles += axes.plot(
            places, [1.07] * len(places), ls="", clip_on=False, label=null.words, **null.style
        )
    _share_axes(axes, bars, "share of rules")
    _legend(
        axes,
        handles,
        "Each rule is replaced by a\nrandom rule of its inputs.\n"
        "Colours are as in A, and the\nmark above a bar is its null.",
    )
    return 1


def _write_on_top(axes: Axes, name: str, texts: Mapping[int, str], row: int = 0) -> None:
    """Write a row of numbers over some places of the x axis, and its name beside it."""
    rise = 4 + _ROW * row
    for x, text in texts.items():
        axes.annotate(
            text, (x, 1), (0, rise), ("data", "axes fraction"), "offset points", ha="center", fontsize=_TINY
        )
    axes.annotate(name, (1, 1), (_BESIDE, rise), "axes fraction", "offset points", fontsize=_SMALL)


def _draw_nested(rules: Sequence[Row], axes: Axes) -> int:
    groups: dict[str, list[Row]] = {}
    for rule in sorted(rules, key=lambda rule: rule["essential"]):
        groups.setdefault(_bar_label(rule["essential"]), []).append(rule)
    sizes = [len(group) for group in groups.values()]
    nested = [sum(rule["depth"] == rule["essential"] for rule in group) for group in groups.values()]
    chances = [
        against_chance(depth_chances(group, []), None, k)
        for group, k in zip(groups.values(), nested, strict=True)
    ]

    def shares(column: str) -> list[float]:
        return [cells[column] / size for cells, size in zip(chances, sizes, strict=True) if column in cells]

    observed = [k / size for k, size in zip(nested, sizes, strict=True)]
    handles = axes.plot(observed, "o-", color=INK, markersize=3.5, lw=1.2, label="observed", zorder=3)
    rows = 0
    for name, null in {**_NULLS, UNIFORM.name: _UNIFORM}.items():
        places = [x for x, cells in enumerate(chances) if f"expected_{name}" in cells]
        if not places:
            continue
        shift = 0.12 * (null.side + 0.5) if name in _NULLS else 0  # so that no range hides an observed dot
        xs, style = [x + shift for x in places], null.style
        if name in _NULLS:
            axes.vlines(xs, shares(f"low_{name}"), shares(f"high_{name}"), null.colour, lw=1, zorder=1)
            p_values = {x: _p_value(chances[x][f"p_{name}"]) for x in places}
            _write_on_top(axes, f"p, {null.words}", p_values, rows)
            rows += 1
        else:
            style |= {"ls": ":", "mew": 0.6, "zorder": 1}
        handles += axes.plot(xs, shares(f"expected_{name}"), lw=0.8, label=null.words, **style)
    _share_axes(axes, groups, "share that is nested")
    axes.set_ylim(-0.05, 1.05)
    _legend(axes, [*handles, _upright("95% range by chance")])
    _add_note(
        axes,
        "p is the chance of at least so many nested rules. Ranges and p take the rules as independent.\n"
        f"An excess does not show selection: {CAVEAT}.",
    )
    return rows


def _p_value(p: float) -> str:
    return "<0.001" if p < 0.001 else f"{p:.{3 if p < 0.1 else 2}f}".replace("1.00", "1")


def _draw_path_lengths(rules: Sequence[Row], axes: Axes) -> int:
    """Draw the median and quartiles at each depth, over the range that rules of those sizes could have."""
    from statistics import quantiles

    boolean = [rule for rule in rules if not is_multivalued(rule)]
    handles: list[Artist] = []
    for label, column, shown, shift, marker, face in (
        ("in the order as written", "apl_written", rules, -0.22, "v", "white"),
        ("in the best order", "apl_min", boolean, 0.1, "o", INK),
        ("multi-valued, in the best order", "apl_min", list(filter(is_multivalued, rules)), 0.38, "x", INK),
    ):
        lengths: dict[int, list[float]] = {}
        for rule in shown:
            if rule[column] is not None:
                lengths.setdefault(min(rule["depth"], _POOLED), []).append(float(rule[column]))
        if not lengths:
            continue
        if column == "apl_min" and (unproven := sum(not rule["apl_min_proven"] for rule in shown)):
            label += f"\n({unproven:,} not proven best)"
        xs = [depth + shift for depth in sorted(lengths)]
        samples = [lengths[depth] * (1 + (len(lengths[depth]) == 1)) for depth in sorted(lengths)]
        lower, medians, upper = zip(*(quantiles(each, method="inclusive") for each in samples), strict=True)
        axes.vlines(xs, lower, upper, INK, lw=0.8)
        handles += axes.plot(xs, medians, marker, color=INK, mfc=face, mew=0.7, markersize=3.5, label=label)
    handles.append(_upright("middle half of the rules"))
    if boolean:
        whose = "Boolean rules" if len(boolean) < len(rules) else "rules"
        handles.append(_draw_bounds(boolean, axes, f"bounds in the best order, for\n{whose} of these sizes"))

    counts = Counter(min(rule["depth"], _POOLED) for rule in rules)
    _write_on_top(axes, "rules", {depth: str(count) for depth, count in counts.items()})
    depths = [f"{depth}+" if depth == _POOLED else str(depth) for depth in range(max(counts) + 1)]
    _set_places(axes, depths, "canalizing depth")
    _set_length_axis(axes)
    _legend(axes, handles)
    _add_note(
        axes, "A rule's average path length is the mean number of inputs that are read. Marks are medians."
    )
    return 1


def _draw_bounds(rules: Sequence[Row], axes: Axes, label: str) -> Patch:
    bounds: dict[int, list[float]] = {}
    for n, depth in {(rule["essential"], rule["depth"]) for rule in rules}:
        bounds.setdefault(min(depth, _POOLED), []).extend(map(float, path_length_bounds(n, depth)))
    lows = [min(each) for each in bounds.values()]
    spans = [max(each) - min(each) for each in bounds.values()]
    style: dict[str, Any] = {"facecolor": "none", "edgecolor": INK, "lw": 0.4}
    axes.bar([depth + 0.1 for depth in bounds], spans, 0.32, lows, **style)
    return Patch(label=label, **style)


def _set_length_axis(axes: Axes) -> None:
    label, longest = "inputs read", axes.dataLim.y1
    axes.use_sticky_edges = False
    if longest > _MAX_LINEAR:
        axes.set_yscale("log")
        powers = int(longest).bit_length()
        ticks = [2**k for k in range(0, powers, 1 + (powers - 1) // _MAX_TICKS)]
        axes.set_yticks(ticks, map(str, ticks))
        axes.yaxis.set_minor_locator(NullLocator())
        label += " (log scale)"
    else:
        axes.set_ylim(0, longest + 0.3)
        axes.yaxis.set_major_locator(MaxNLocator(_MAX_TICKS, integer=True))
    axes.set_ylabel(label, fontsize=_NORMAL, labelpad=3)


def _upright(label: str) -> Line2D:
    return Line2D([], [], color=INK, ls="", marker="|", markersize=8, mew=0.8, label=label)


def _add_note(axes: Axes, note: str) -> None:
    axes.annotate(note, (0, 0), (0, -30), "axes fraction", "offset points", va="top", fontsize=_SMALL)


def _legend(axes: Axes, handles: Sequence[Artist], title: str | None = None) -> None:
    axes.legend(
        handles=handles,
        title=title,
        loc="center left",
        bbox_to_anchor=(1, 0.5),
        alignment="left",
        frameon=False,
        fontsize=_SMALL,
        title_fontsize=_SMALL,
        handlelength=1.6,
        borderpad=0,
        borderaxespad=_BESIDE / _SMALL,
    )
