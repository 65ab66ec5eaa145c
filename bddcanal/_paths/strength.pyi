from .._diagram.graph import Graph
from .budget import Budget

def is_strongest_first(graph: Graph, signs: list[bool], budget: Budget) -> bool: ...
