"""A function as its layers and its core (He and Macauley, Theorem 4.5)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, overload

from .._diagram.diagram import Diagram, negate, split, stack
from .._errors import shorten
from .._function import BooleanFunction, FunctionLike, as_function, diagram_of, function_of
from .._multistate.decomposition import MultistateDecomposition
from .._multistate.function import MultistateFunction
from .._values import FrozenDict, Stored, View
from .._writing.html import html_table
from .monomial_form import LATEX, MATHML, TEXT, Notation, write_monomial_form

CLASSES = ("constant", "nested", "partial", "non-canalizing")


@dataclass(frozen=True)
class Layer(Stored):
    """Variables of equal dominance.

    Unless an outer layer has decided, any of them that takes its value in ``inputs`` forces ``output``
    (He and Macauley, Theorem 4.5).

    >>> from bddcanal import decompose
    >>> decompose("a & !b & (c ^ d)").layers
    (Layer(inputs={'a': 0, 'b': 1}, output=0),)
    """

    inputs: Mapping[str, int]
    output: int


class Decomposition(View):
    """A function in standard monomial form, M1 * (M2 * (... (Mr * p + 1) ...) + 1) + b.

    Each M is a product of the literals of one layer, and p is the core polynomial (He and Macauley, Theorem
    4.5). `decompose` makes one of a function ``f``, and ``str`` writes the form.

    >>> from bddcanal import decompose
    >>> form = decompose("a & (b | c ^ d)")
    >>> form.depth, form.layer_sizes, form.recessive_variables, form.canalizing_class
    (2, (1, 1), ('c', 'd'), 'partial')
    """

    __slots__ = ("_function", "_layers", "_rest", "_steps")

    def __init__(self, f: FunctionLike) -> None:
        self._function = function = as_function(f)
        layers, self._rest = split(diagram_of(function), function.variables)
        self._steps = [step for layer in layers for step in layer]
        self._layers = tuple(
            Layer(FrozenDict({name: value for name, value, _ in layer}), layer[0][2]) for layer in layers
        )

    @property
    def depth(self) -> int:
        """The number of variables in the layers."""
        return len(self._steps)

    @property
    def strict_depth(self) -> int:
        """The depth: unlike that of a `MultistateDecomposition`, every variable in a layer is strict."""
        return len(self._steps)

    @property
    def canalizing_class(self) -> str:
        """``constant``, ``nested`` (no core), ``partial`` or ``non-canalizing`` (no layer)."""
        return boolean_class(len(diagram_of(self._function).order), self.depth)

    @property
    def layers(self) -> tuple[Layer, ...]:
        """The layers, outermost first. Their outputs alternate."""
        return self._layers

    @property
    def layer_sizes(self) -> tuple[int, ...]:
        """The number of variables in each layer."""
        return tuple(len(layer.inputs) for layer in self._layers)

    @property
    def offset(self) -> int:
        """The constant b: the output of the first layer, or 0 if there is none."""
        return self._layers[0].output if self._layers else 0

    @property
    def recessive_variables(self) -> tuple[str, ...]:
        """The variables on which the core depends."""
        return tuple(filter(set(self._rest.order).__contains__, self._function.variables))

    @property
    def fictitious_variables(self) -> tuple[str, ...]:
        """The variables on which the function does not depend."""
        essential = set(diagram_of(self._function).order)
        return tuple(name for name in self._function.variables if name not in essential)

    @property
    def core_function(self) -> BooleanFunction | None:
        """What is left when no layer decides, or ``None`` if that is a constant."""
        return function_of(self._rest, self.recessive_variables) if self._rest.order else None

    @property
    def core_polynomial(self) -> BooleanFunction:
        """The factor p: the core function plus the last layer's output, and 1 for a nested function.

        Without layers it is the function itself.
        """
        flipped = self._layers and self._layers[-1].output
        return function_of(negate(self._rest) if flipped else self._rest, self.recessive_variables)

    def to_function(self) -> BooleanFunction:
        """Rebuild the function from the layers and the core."""
        return function_of(stack(self._steps, self._rest), self._function.variables)

    def to_dot(self) -> str:
        """Return the function's diagram in Graphviz's DOT language."""
        return self._function.to_dot()

    def _write(self, notation: Notation) -> str:
        core = self.core_polynomial
        inputs = [layer.inputs for layer in self._layers]
        return write_monomial_form(inputs, diagram_of(core), core.variables, self.offset, notation)

    def __str__(self) -> str:
        return self._write(TEXT)

    def __repr__(self) -> str:
        return f"<Decomposition of depth {self.depth}: {shorten(str(self), 200)}>"

    def _repr_latex_(self) -> str:
        return f"${self._write(LATEX)}$"

    def _repr_html_(self) -> str:
        rows: list[tuple[object, ...]] = [
            (i, ", ".join(f"{name} = {value}" for name, value in layer.inputs.items()), layer.output)
            for i, layer in enumerate(self._layers, 1)
        ]
        for part, names in (("core", self.recessive_variables), ("fictitious", self.fictitious_variables)):
            if names:
                rows.append((part, ", ".join(names), ""))
        table = html_table(("layer", "variables", "output"), rows)
        return f"<div><p><math>{self._write(MATHML)}</math></p>{table}</div>"

    def _state(self) -> Any:
        return self._function


def core_diagram(form: Decomposition) -> Diagram:
    """Return what is left when no layer decides, a constant included."""
    return form._rest


def boolean_class(essential: int, depth: int) -> str:
    """Return the one of `CLASSES` that so many essential variables and such a depth make."""
    if depth == essential:
        return "nested" if depth else "constant"
    return "partial" if depth else "non-canalizing"


@overload
def decompose(f: MultistateFunction) -> MultistateDecomposition: ...
@overload
def decompose(f: FunctionLike) -> Decomposition: ...
def decompose(f: FunctionLike) -> Decomposition | MultistateDecomposition:
    """Return the unique standard monomial form of a function ``f`` (He and Macauley, Theorem 4.5).

    A `MultistateFunction` gives a `MultistateDecomposition`.

    >>> from bddcanal import decompose
    >>> form = decompose("!Ge & (L & !E | Le & E)")
    >>> print(form)
    (Ge + 1)*(L*E + E*Le + L)
    >>> form.layers
    (Layer(inputs={'Ge': 1}, output=0),)
    """
    return MultistateDecomposition(f) if isinstance(f, MultistateFunction) else Decomposition(f)
