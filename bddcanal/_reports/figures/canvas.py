"""Figures for papers. matplotlib is optional, so it is imported only when one is drawn."""

import io
from typing import TYPE_CHECKING

from ..._files.saving import write_whole
from ..._files.suffixes import extension
from ..extras import require_extra

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def require_matplotlib() -> None:
    require_extra("matplotlib", "plot", "plotting")


def new_figure(width: float, height: float) -> "Figure":
    from .paper import PaperFigure

    return PaperFigure(figsize=(width, height), layout="constrained")


def save_figure(figure: "Figure", path: str) -> None:
    stream = io.BytesIO()
    figure.savefig(stream, format=extension(path), dpi=300)
    write_whole(path, stream.getvalue())
