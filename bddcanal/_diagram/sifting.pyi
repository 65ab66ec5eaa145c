from collections.abc import Sequence
from typing import Protocol

from .._limits import Deadline
from .graph import Graph, Store

class _Block(Protocol):
    @property
    def cost(self) -> object: ...
    def rounded_chances(self) -> tuple[float, float]: ...

def sift(
    graph: Graph, blocks: Sequence[_Block], variables: Sequence[int], work: int
) -> tuple[Graph, tuple[int, ...], float, int]: ...
def sift_for_size(
    store: Store, roots: list[int], levels: int, deadline: Deadline
) -> tuple[Store, list[int], tuple[int, ...]]: ...
