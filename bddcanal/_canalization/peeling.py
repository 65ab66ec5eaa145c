"""The paper's method (Section 4): find the literals that force the output, take the cofactor, and repeat.

It runs on anything that can answer those two questions. A `Diagram` reads the answers off its nodes, and a
`Circuit`, for a rule whose diagram does not fit, asks simulation and a SAT solver. For small rules, where
these calls would be most of the cost, ``_diagram/peeling.pyx`` has the same loop in compiled form.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Protocol, Self, TypeVar

from .._diagram.diagram import Step


class Peelable(Protocol):
    def forcing_literals(self) -> Sequence[Step]:
        """Return steps (x, a, b) such that x = a forces the output b, unless an earlier step has decided.

        There are none only if the function has no canalizing variable.
        """

    def cofactor(self, values: Mapping[str, int]) -> Self:
        """Return the function that is left when some variables have these values."""


F = TypeVar("F", bound=Peelable)


def peel(f: F) -> Iterator[tuple[Sequence[Step], F]]:
    """Yield the canalizing variables from the outside in, each time with the function that is left.

    The last of those functions is the core. A layer is a run of steps that force the same output.
    """
    while steps := f.forcing_literals():
        f = f.cofactor({x: 1 - a for x, a, _ in steps})
        yield steps, f
