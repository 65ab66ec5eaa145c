"""Remember results by graph, since most published rules repeat the shape of another under different names."""

from collections.abc import Callable
from functools import lru_cache
from typing import Concatenate, ParamSpec, TypeVar

from .graph import Graph

# Of the 11,251 published rules, 98% have a graph of at most 24 nodes, and among those are only 1,617
# different ones. So these bounds catch nearly all repeats, and keep what each function remembers to a few
# megabytes.
MAX_SHAPES = 4096
MAX_SHAPE_NODES = 24

P = ParamSpec("P")
T = TypeVar("T")


def remember_small(compute: Callable[Concatenate[Graph, P], T]) -> Callable[Concatenate[Graph, P], T]:
    """Decorate a function of a graph and hashable arguments. Its callers must not change the result."""
    remembered = lru_cache(maxsize=MAX_SHAPES)(compute)

    def either(graph: Graph, /, *args: P.args, **kwargs: P.kwargs) -> T:
        return (remembered if graph.size <= MAX_SHAPE_NODES else compute)(graph, *args, **kwargs)  # type: ignore[arg-type]

    return either
