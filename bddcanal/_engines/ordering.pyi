from collections.abc import Iterator, Sequence

from .gates import GateGraph

def proposed_orders(
    graph: GateGraph, root: int, names: Sequence[str], is_netlist: bool
) -> Iterator[list[int]]: ...
def interleaved_order(graph: GateGraph, root: int, heavy_first: bool) -> list[int]: ...
