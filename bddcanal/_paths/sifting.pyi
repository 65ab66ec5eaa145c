from collections.abc import Sequence

from .._diagram.graph import Graph

def sift(graph: Graph, variables: Sequence[int], work: int) -> tuple[Graph, tuple[int, ...], int]: ...
