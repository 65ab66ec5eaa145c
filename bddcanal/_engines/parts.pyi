from collections.abc import Callable

from .._diagram.diagram import Shape
from .._diagram.graph import Graph

def build_from_parts(
    code: bytes, count: int, build_small: Callable[[bytes, int], tuple[Graph, tuple[int, ...] | None] | None]
) -> Shape | None: ...
