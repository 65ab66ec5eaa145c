from collections.abc import Iterable
from typing import Any

from .term import NetlistGate, Term

class Netlist:
    inputs: tuple[str, ...]
    outputs: tuple[int, ...]
    shared: Any
    def __init__(
        self, inputs: Iterable[str], gates: Iterable[NetlistGate], outputs: Iterable[int] = ()
    ) -> None: ...
    @property
    def gates(self) -> tuple[NetlistGate, ...]: ...

class Cone:
    netlist: Netlist
    signal: int
    def __init__(self, netlist: Netlist, signal: int) -> None: ...
    def extent(self) -> tuple[list[int], int]: ...
    @property
    def names(self) -> tuple[str, ...]: ...
    def term(self) -> Term: ...
