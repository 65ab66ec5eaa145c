from collections.abc import Sequence

from .._diagram.graph import Graph
from .blocks import Block

def sift(
    graph: Graph, blocks: Sequence[Block], variables: Sequence[int], work: int
) -> tuple[Graph, tuple[int, ...], float, int]: ...
