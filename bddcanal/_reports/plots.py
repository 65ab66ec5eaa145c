"""Figures for papers. matplotlib is optional, so it is imported only when one is drawn."""

import io
from collections import Counter
from collections.abc import Sequence
from importlib.util import find_spec
from math import nan
from pathlib import Path
from typing import TYPE_CHECKING

from .._counting import count_functions
from .._errors import BddcanalError
from .ensembles import CORE_WORDS, ORDER_WORDS
from .files import write_whole
from .tables import Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LAST_BIN = 10  # inputs and depths from here on are pooled
_STYLES = (("#D55E00", "^"), ("#009E73", "s"), ("#0072B2", "o"))  # distinct in colour blindness and in print


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise BddcanalError(
            "plotting needs matplotlib: install bddcanal's extra 'plot', or pip install matplotlib"
        )


def plot_comparison(rows: Sequence[Row], path: str) -> None:
    """Draw the mean path lengths by depth, over the band of possible minima."""
    from matplotlib.ticker import MaxNLocator, NullFormatter, ScalarFormatter

    def column(name: str) -> list[float]:
        return [nan if row[name] is None else float(row[name]) for row in rows]

    first, depths = rows[0], column("depth")
    figure = _figure(6.4, 4.2)
    axes = figure.subplots()
    bounds = column("lower_bound"), column("upper_bound")
    axes.fill_between(depths, *bounds, color="0.9", linewidth=0, label="bounds on the minimum")
    for (order, label), (colour, marker), size in zip(ORDER_WORDS.items(), _STYLES, (5, 5.5, 3), strict=True):
        if order == "minimum" and min(column("proven")) < 1:
            label += f" or best found ({sum(column('proven')) / len(rows):.0%} proven)"
        errors = None if first["exact"] else column(f"{order}_se")
        style = {"color": colour, "marker": marker, "markersize": size, "linewidth": 1.2, "label": label}
        axes.errorbar(depths, column(f"{order}_mean"), errors, **style)  # type: ignore[arg-type]
    if max(bounds[1]) > 16:
        axes.set_yscale("log", base=2)
        axes.set_ylim(bottom=1.7)
        axes.yaxis.set_major_formatter(ScalarFormatter())
        axes.yaxis.set_minor_formatter(NullFormatter())
    method = (
        "exact means"
        if first["exact"]
        else f"mean ± standard error of {first['functions']} samples per depth"
    )
    axes.set_title(f"n = {first['n']}: {CORE_WORDS[first['core']]}\n{method}", fontsize=10)
    axes.set(xlabel="canalizing depth", ylabel="average path length")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    _save(figure, path)


def plot_depth_shares(rows: Sequence[Row], path: str) -> None:
    """Draw the share of rules at each depth by essential inputs, beside that of random functions."""
    from matplotlib import colormaps
    from matplotlib.ticker import PercentFormatter

    found = Counter(
        (min(row["essential"], _LAST_BIN), min(row["depth"], _LAST_BIN)) for row in rows if row["essential"]
    )
    if not found:
        raise BddcanalError("there is nothing to plot: no rule has an essential input")
    sizes = range(1, max(n for n, _ in found) + 1)
    depths = range(sizes.stop)
    observed = [[found[n, depth] for depth in depths] for n in sizes]
    expected = [[count_functions(n, depth, essential=True) for depth in depths] for n in sizes]
    labels = [f"{i}+" if i == _LAST_BIN else str(i) for i in depths]

    figure = _figure(9, 3.9)
    left, right = figure.subplots(1, 2, sharey=True)
    for axes, counts in ((left, observed), (right, expected)):
        bottom = [0.0] * len(sizes)
        for depth in depths:
            shares = [bar[depth] / max(sum(bar), 1) for bar in counts]
            colour = colormaps["viridis"]((depth - 1) / max(len(depths) - 2, 1)) if depth else "0.8"
            axes.bar(
                sizes,
                shares,
                bottom=bottom,
                color=colour,
                edgecolor="white",
                linewidth=0.4,
                label=labels[depth],
            )
            bottom = [low + share for low, share in zip(bottom, shares, strict=True)]
        axes.set_xticks(sizes, labels[1:])
        axes.set_xlabel("essential inputs")
        axes.spines[["top", "right"]].set_visible(False)
    for n, bar in zip(sizes, observed, strict=True):
        left.text(n, 1.01, f"{sum(bar):,}", ha="center", va="bottom", fontsize=7)
    left.set_title(f"{found.total():,} non-constant rules (counts on top)", fontsize=10, pad=14)
    right.set_title("uniformly random functions", fontsize=10, pad=14)
    left.set(ylabel="share", ylim=(0, 1))
    left.yaxis.set_major_formatter(PercentFormatter(1))
    right.legend(
        title="depth", frameon=False, reverse=True, loc="center left", bbox_to_anchor=(1, 0.5), fontsize=9
    )
    _save(figure, path)


def _figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def _save(figure: "Figure", path: str) -> None:
    stream = io.BytesIO()
    figure.savefig(stream, format=Path(path).suffix.lower()[1:], dpi=200)
    write_whole(path, stream.getvalue())
