from collections.abc import Sequence

from .._diagram.diagram import Shape
from .._limits import Deadline

WORK_PER_NODE: int

def threshold_graph(
    weights: Sequence[int], threshold: int, most: float, deadline: Deadline
) -> Shape | None: ...
