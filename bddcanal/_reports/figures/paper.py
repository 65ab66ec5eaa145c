"""Make and save figures for papers.

matplotlib is optional and slow to load. So this module, and each that draws with it, is imported only once
`require_matplotlib` has passed.
"""

import io
from textwrap import fill
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from ..._errors import printable
from ..._files.saving import write_whole
from ..._files.suffixes import extension


class PaperFigure(Figure):
    """A figure whose text stays text in PDF and SVG, whoever saves it, so that a journal can edit it."""

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with rc_context({"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "none"}):
            super().savefig(*args, **kwargs)

    def _repr_png_(self) -> bytes:
        """Show in a notebook, even if pyplot was never imported."""
        stream = io.BytesIO()
        self.savefig(stream, format="png", dpi=120)
        return stream.getvalue()


def new_figure(width: float, height: float) -> Figure:
    return PaperFigure(figsize=(width, height), layout="constrained")


def save_figure(figure: Figure, path: str, fixed: str = "") -> None:
    """If some nodes were ``fixed``, the page grows by a line above the figure that says so."""
    if fixed:
        figure.text(
            0.01,
            1,
            fill(f"Fixed: {printable(fixed)}", 80),
            size=8,
            weight="bold",
            va="bottom",
            parse_math=False,
        )
    stream = io.BytesIO()
    figure.savefig(stream, format=extension(path), dpi=300, bbox_inches="tight" if fixed else None)
    write_whole(path, stream.getvalue())
