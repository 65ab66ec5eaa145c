from collections.abc import Sequence

from .._diagram.graph import Graph
from .gates import GateGraph

MOST_VARIABLES: int

def is_small(variables: int, steps: int) -> bool: ...
def invert_order(order: Sequence[int]) -> list[int]: ...
def build_small(graph: GateGraph, root: int, placement: Sequence[int]) -> tuple[Graph, tuple[int, ...]]: ...
def combine_small(
    operation: str,
    left: Graph,
    left_placement: Sequence[int],
    right: Graph,
    right_placement: Sequence[int],
    levels: int,
) -> tuple[Graph, tuple[int, ...]]: ...
def reorder_small(graph: Graph, placement: Sequence[int]) -> Graph: ...
