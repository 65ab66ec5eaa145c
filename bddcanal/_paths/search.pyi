from collections.abc import Sequence

from .._diagram.graph import Graph

MAX_VARIABLES: int

def search(
    graph: Graph,
    ranking: Sequence[int],
    groups: Sequence[Sequence[int]],
    activities: Sequence[int],
    to_beat: int,
    work: int,
) -> tuple[int, list[int] | None]: ...
