"""The canalizing variables that a gate graph shows without any search."""

from collections.abc import Sequence

from .._diagram.diagram import Step
from .gates import GateGraph


def written_steps(names: Sequence[str], graph: GateGraph, root: int) -> list[Step]:
    """Read off the literals of ``a & (b | c & (...))``, so that many layers cost as little as one."""
    steps: dict[int, Step] = {}
    literal, output = root, 0
    while True:
        literal, output = literal & ~1, output ^ literal & 1  # the output if this AND fails
        gates, waiting, seen = [], [literal], set()
        while waiting:
            if (factor := waiting.pop()) in seen:
                continue
            seen.add(factor)
            if (variable := factor // 2 - 1) < graph.inputs:
                if variable in steps:  # it is fixed by now, which only a cofactor works out
                    return list(steps.values())
                steps[variable] = names[variable], factor & 1, output
            elif factors := graph.factors(factor):
                waiting += factors
            else:
                gates.append(factor)
        if len(gates) != 1 or gates == [literal]:
            return list(steps.values())
        (literal,) = gates
