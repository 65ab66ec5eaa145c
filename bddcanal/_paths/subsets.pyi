from collections.abc import Sequence

from .._diagram.graph import Graph

MAX_VARIABLES: int

def work_needed(variables: int) -> int: ...
def best_order(graph: Graph, ranking: Sequence[int]) -> list[int]: ...
