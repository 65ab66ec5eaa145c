from collections.abc import Callable

from .engine import Ref
from .graph import Graph

def export(root: Ref, limit: int) -> tuple[Graph, tuple[int, ...]]: ...
def load(
    graph: Graph, variables: list[Ref], constants: tuple[Ref, Ref], ite: Callable[[Ref, Ref, Ref], Ref]
) -> Ref: ...
