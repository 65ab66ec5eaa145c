from collections.abc import Sequence

from .._diagram.graph import Graph
from .blocks import Block
from .budget import Budget
from .ties import Solution

MAX_VARIABLES: int

def search(
    graph: Graph,
    blocks: Sequence[Block],
    earlier: Sequence[int],
    to_beat: float,
    unit: float,
    budget: Budget,
    units: Sequence[Sequence[Sequence[int]]] = (),
) -> tuple[float, Solution | None]: ...
