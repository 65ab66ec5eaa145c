"""What `fit` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import cast

from .._canalization.decomposition import core_diagram, decompose
from .._diagram.diagram import Step, constant, stack
from .._function import BooleanFunction, function_of
from .._values import Stored


@dataclass(frozen=True)
class Evidence(Stored):
    """What the data say about one canalizing variable, whose ``input`` forces ``output`` in its ``layer``.

    ``rows`` counts the distinct rows that reach the layer and have that input. The variable is ``supported``
    if there are such rows, and others that reach the layer and have the other output. Otherwise it is there
    only because nothing contradicts it. Noise can support a variable too: see `Fit.p_value`.

    >>> from bddcanal import fit
    >>> fit([[0, 0], [0, 1], [1, 1]], [0, 0, 1]).evidence["x1"]
    Evidence(layer=1, input=0, output=0, rows=2, supported=True)
    """

    layer: int
    input: int
    output: int
    rows: int
    supported: bool


@dataclass(frozen=True)
class Fit(Stored):
    """The rules that `fit` finds. Both agree with every row but the misfits.

    - ``supported_function`` has only variables that the rows need: with any one of them fixed, it would
      contradict a row. If the output never varies, it is that constant.
    - ``function`` has the greatest canalizing ``depth`` that any function which agrees with the rows has.
    - ``evidence`` has an `Evidence` for each variable in the layers of ``function``, outermost first.
    - ``misfits`` are the rows that were overruled, counted from 0 in the order given.
    - ``p_value`` estimates how often shuffled outputs give as good a first layer, on whichever variable. It
      is ``None`` without permutations.
    - ``tolerance`` is the one given. Above 0 the result is a heuristic: other misfits might give a deeper
      or a simpler rule.

    >>> from bddcanal import fit
    >>> result = fit([[0, 0], [0, 1], [1, 0]], [0, 0, 0])
    >>> print(result.supported_function, "but not", result.function)
    0 but not x1 & x2
    """

    function: BooleanFunction
    depth: int
    evidence: Mapping[str, Evidence]
    supported_function: BooleanFunction = field(default=cast(BooleanFunction, None), compare=False)
    misfits: tuple[int, ...] = ()
    p_value: float | None = None
    tolerance: float = 0

    def __post_init__(self) -> None:
        if self.supported_function is None:  # as in a pickle from before there was this field
            object.__setattr__(self, "supported_function", _without_unsupported(self.function, self.evidence))


def _without_unsupported(function: BooleanFunction, evidence: Mapping[str, Evidence]) -> BooleanFunction:
    """Keep what the evidence supports. Without the rows, a variable that others make needless stays in."""
    steps: list[Step] = []
    rest = core_diagram(decompose(function))
    for name, each in evidence.items():
        if each.supported:
            steps.append((name, each.input, each.output))
        elif each.rows:  # all rows that get this far have its output
            rest = constant(each.output)
            break
    return function_of(stack(steps, rest), function.variables)
