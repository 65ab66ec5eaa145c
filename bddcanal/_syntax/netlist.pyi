from typing import Any

from .term import Term

class Netlist:
    inputs: tuple[str, ...]
    gates: tuple[tuple[tuple[int, ...], tuple[int, ...]], ...]
    outputs: tuple[int, ...]
    simulation: Any
    def __init__(
        self,
        inputs: tuple[str, ...],
        gates: tuple[tuple[tuple[int, ...], tuple[int, ...]], ...],
        outputs: tuple[int, ...] = (),
    ) -> None: ...

class Cone:
    netlist: Netlist
    signal: int
    def __init__(self, netlist: Netlist, signal: int) -> None: ...
    @property
    def names(self) -> tuple[str, ...]: ...
    def term(self) -> Term: ...
