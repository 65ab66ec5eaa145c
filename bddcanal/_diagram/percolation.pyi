from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from .graph import Graph

_Test: TypeAlias = Graph | Callable[[dict[str, int]], int | None]

class Percolation:
    baseline: dict[str, int]
    def __init__(
        self,
        nodes: Sequence[str],
        rules: Mapping[str, tuple[Sequence[str], _Test]],
        background: dict[str, int],
    ) -> None: ...
    def follow(self, fixed: dict[str, int]) -> dict[str, int]: ...
