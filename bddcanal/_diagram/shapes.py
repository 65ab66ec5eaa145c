"""Remember results by graph, since most published rules repeat the shape of another under different names."""

from collections.abc import Callable
from functools import lru_cache
from typing import Concatenate, ParamSpec, TypeVar

from .graph import Graph

# Together these keep each function's memory to a few megabytes.
_MAX_SHAPES = 4096
_MAX_NODES = 24

P = ParamSpec("P")
T = TypeVar("T")


def remember_small(compute: Callable[Concatenate[Graph, P], T]) -> Callable[Concatenate[Graph, P], T]:
    """Decorate a function of a graph and hashable arguments. Its callers must not change the result."""
    remembered = lru_cache(maxsize=_MAX_SHAPES)(compute)

    def either(graph: Graph, /, *args: P.args, **kwargs: P.kwargs) -> T:
        return (remembered if graph.size <= _MAX_NODES else compute)(graph, *args, **kwargs)  # type: ignore[arg-type]

    return either
