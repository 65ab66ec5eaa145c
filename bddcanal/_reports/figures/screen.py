"""The figure of a screen: a row for each perturbation, and a column for each node that one decides."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..._errors import counted, printable, shorten
from ..._screen import Effect, Levels, ranked
from ..text.knockout import perturbation_text, state_word
from .paper import new_figure

_COLOURS = ("#332288", "#E69F00", "#CC3311")  # of OFF, ON and all higher levels
_FREE = "#F2F2F2"
_SIZE = 7  # points
_CELL = 0.125  # inches, in which a name of that size fits
_CHARACTER = 0.062  # inches
_MAX_NAME = 30  # characters
# With more rows or columns than these, a page has no room for all names. The whole screen is then drawn
# without them, above its strongest part.
_MAX_ROWS, _MAX_COLUMNS = 50, 70
_MAX_STRIPS = 10  # over which the row of a lone perturbation goes on
_OVERVIEW, _HEADING, _MIN_WIDTH = 3.2, 0.6, 3.2  # inches
_MAX_PIXELS = 2000  # of the overview in each direction, beyond which rows and columns are passed over


def screen_figure(effects: Sequence[Effect], background: Levels) -> Figure:
    rows = ranked(effects)
    if not rows:
        figure = new_figure(4, 0.6)
        figure.text(0.5, 0.5, "No other node becomes constant.", ha="center", va="center", size=_SIZE + 2)
        return figure
    columns, top = _columns(rows, None), rows[:_MAX_ROWS]
    named = _columns(top, _MAX_COLUMNS * (_MAX_STRIPS if len(rows) == 1 else 1))
    strips = [named[start : start + _MAX_COLUMNS] for start in range(0, len(named), _MAX_COLUMNS)]
    is_part = (len(top), len(named)) != (len(rows), len(columns))
    row_names = [
        f"{_name(perturbation_text(effect, background))}  ({len(effect.decided):,})" for effect in top
    ]

    # All in inches, so that each cell is square and each name has room.
    left = 0.45 + _CHARACTER * max(map(len, row_names))
    below, up = 0.4 + _CHARACTER * max(len(_name(node)) for node in named), _CELL * len(top)
    wide, tall = max(_CELL * len(strips[0]), _MIN_WIDTH), (below + up) * len(strips) + _HEADING
    width, height = left + wide + 0.2, tall + is_part * (_OVERVIEW + _HEADING)
    figure = new_figure(width, height)
    figure.set_layout_engine(None)

    def panel(bottom: float, across: float, up: float, title: str) -> Axes:
        axes = figure.add_axes((left / width, bottom / height, across / width, up / height))
        axes.set_title(title, size=_SIZE + 1, loc="left")
        axes.tick_params(labelsize=_SIZE, length=0)
        for spine in axes.spines.values():
            spine.set(linewidth=0.4, color="#808080")
        return axes

    title = f"{counted(len(rows), 'perturbation')} and the {counted(len(columns), 'node')} decided"
    if is_part:
        _draw_overview(panel(tall, wide, _OVERVIEW, f"All: {title}"), rows, columns)
        title = f"The strongest {len(top)}, and the {counted(len(named), 'node')} decided most often by them"
    for i, strip in enumerate(strips):
        axes = panel(tall - _HEADING - up - i * (below + up), _CELL * len(strip), up, "" if i else title)
        _draw_named(axes, _image(top, strip), row_names, list(map(_name, strip)))
    _add_key(figure, rows, (left / width, 1 - 0.05 / height))
    return figure


def _name(text: str) -> str:
    """Cut a long name in the middle, so that a value at its end stays."""
    text = printable(text)
    return text if len(text) <= _MAX_NAME else shorten(text, _MAX_NAME - 10) + text[-10:]


def _columns(rows: Sequence[Effect], most: int | None) -> list[str]:
    """Choose the nodes that are decided most often. Those that the same rows decide stand together."""
    deciders: dict[str, list[int]] = {}
    for i, effect in enumerate(rows):
        for node in effect.decided:
            deciders.setdefault(node, []).append(i)
    chosen = Counter({node: len(found) for node, found in deciders.items()}).most_common(most)
    return sorted((node for node, _ in chosen), key=lambda node: [*deciders[node], len(rows)])


def _image(rows: Sequence[Effect], columns: Sequence[str]) -> np.ndarray:
    place = {node: j for j, node in enumerate(columns)}
    kinds = np.full((len(rows), len(columns)), len(_COLOURS), np.uint8)
    for i, effect in enumerate(rows):
        for node, level in effect.decided.items():
            if node in place:
                kinds[i, place[node]] = min(level, len(_COLOURS) - 1)
    return np.array([to_rgb(colour) for colour in (*_COLOURS, _FREE)], np.float32)[kinds]


def _draw_overview(axes: Axes, rows: Sequence[Effect], columns: Sequence[str]) -> None:
    image = _image(rows[:: 1 + len(rows) // _MAX_PIXELS], columns[:: 1 + len(columns) // _MAX_PIXELS])
    axes.imshow(image, aspect="auto", extent=(0.5, len(columns) + 0.5, len(rows) + 0.5, 0.5))
    axes.locator_params(integer=True, min_n_ticks=1)
    axes.set_xlabel("nodes", size=_SIZE)
    axes.set_ylabel("perturbations, by rank", size=_SIZE)


def _draw_named(axes: Axes, image: np.ndarray, rows: Sequence[str], columns: Sequence[str]) -> None:
    axes.pcolormesh(image, edgecolors="white", linewidth=0.5)
    axes.invert_yaxis()
    axes.set_xticks(np.arange(len(columns)) + 0.5, columns, rotation=90, parse_math=False)
    axes.set_yticks(np.arange(len(rows)) + 0.5, rows, parse_math=False)
    axes.set_xlabel("node", size=_SIZE)
    axes.set_ylabel("fixed (nodes decided)" if len(rows) > 6 else "fixed", size=_SIZE)


def _add_key(figure: Figure, rows: Sequence[Effect], corner: tuple[float, float]) -> None:
    kinds = sorted({min(level, len(_COLOURS) - 1) for effect in rows for level in effect.decided.values()})
    handles = [
        Patch(color=_COLOURS[kind], label=state_word(kind) + " or higher" * (kind > 1)) for kind in kinds
    ]
    handles.append(Patch(facecolor=_FREE, edgecolor="#808080", linewidth=0.4, label="not decided by it"))
    figure.legend(
        handles=handles,
        loc="upper left",
        bbox_to_anchor=corner,
        ncols=len(handles),
        fontsize=_SIZE,
        frameon=False,
        borderpad=0,
        borderaxespad=0.3,
        handlelength=1,
    )
