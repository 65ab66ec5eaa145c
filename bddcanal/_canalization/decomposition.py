"""A function as its layers and its core (He and Macauley, Theorem 4.5)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self, overload

from .._diagram.diagram import Diagram, negate, split, stack
from .._engines.schedule import Schedule
from .._errors import shorten
from .._formula import as_rule
from .._function import BooleanFunction, FunctionLike, build_function, diagram_of, function_of
from .._multistate.decomposition import MultistateDecomposition
from .._multistate.function import MultistateFunction
from .._values import FrozenDict, Stored
from .._writing.html import html_table
from .monomial_form import LATEX, MATHML, TEXT, Notation, write_monomial_form
from .peeled import Peeled, out_of_reach, peel_rule, restore_peeled


@dataclass(frozen=True)
class Layer(Stored):
    """One layer of a `Decomposition`: canalizing variables that have equal priority.

    Unless an outer layer has already decided, any one of these variables decides the output by taking its
    canalizing value (He and Macauley, Theorem 4.5).

    Attributes:
        inputs: A mapping from each variable of the layer to its canalizing value, 0 or 1.
        output: The output that the layer forces, 0 or 1.

    >>> from bddcanal import decompose
    >>> decompose("a & !b & (c ^ d)").layers
    (Layer(inputs={'a': 0, 'b': 1}, output=0),)
    """

    inputs: Mapping[str, int]
    output: int


class Decomposition(Stored):
    """The layers and the core of a Boolean function, as `decompose` returns them.

    ``str`` writes the standard monomial form, ``M1 * (M2 * (... (Mr * p + 1) ...) + 1) + b``. Each M is the
    product of the literals of one layer, and p is the core polynomial (He and Macauley, Theorem 4.5).

    The layers of a rule or a `Formula` are found even if its decision diagram is too large to build. The
    parts that describe the core are then worked out when you ask for them, and may raise `LimitError`.

    Args:
        f: The Boolean function, as a rule, a truth table or any other accepted form.

    >>> from bddcanal import decompose
    >>> form = decompose("a & (b | c ^ d)")
    >>> form.depth, form.layer_sizes, form.recessive_variables, form.canalizing_class
    (2, (1, 1), ('c', 'd'), 'partial')
    """

    __slots__ = ("_known", "_layers", "_rest")

    def __init__(self, f: FunctionLike) -> None:
        self._fill(peel_rule(as_rule(f)))

    @classmethod
    def _of(cls, known: Peeled) -> Self:
        form = object.__new__(cls)
        form._fill(known)
        return form

    def _fill(self, known: Peeled) -> None:
        self._known = known
        self._rest: Diagram | None = None
        self._layers = tuple(
            Layer(FrozenDict({name: value for name, value, _ in layer}), layer[0][2])
            for layer in known.layers
        )

    @property
    def _function(self) -> BooleanFunction:
        """Build the diagram, if the layers were found without it."""
        if (rule := self._known.rule) is not None:
            self._known.learn(build_function(rule))
        assert self._known.function is not None
        return self._known.function

    @property
    def _core(self) -> Diagram:
        if self._rest is None:
            _, self._rest = split(diagram_of(self._function), self._known.variables)
        return self._rest

    @property
    def depth(self) -> int:
        """The number of variables in the layers."""
        return len(self._known.steps)

    @property
    def strict_depth(self) -> int:
        """The same number as `depth`. The two differ only in a `MultistateDecomposition`."""
        return len(self._known.steps)

    @property
    def canalizing_class(self) -> str:
        """The kind of function, judged by its essential variables.

        It is ``"constant"``, ``"nested"`` (layers and no core), ``"partial"`` (layers and a core) or
        ``"non-canalizing"`` (a core and no layer).
        """
        return self._known.canalizing_class

    @property
    def layers(self) -> tuple[Layer, ...]:
        """A tuple with each `Layer`, the outermost first. Their outputs alternate."""
        return self._layers

    @property
    def layer_sizes(self) -> tuple[int, ...]:
        """The number of variables in each layer, the outermost first."""
        return tuple(len(layer.inputs) for layer in self._layers)

    @property
    def offset(self) -> int:
        """The constant b of the form. It is the output of the first layer, or 0 if there is no layer."""
        return self._layers[0].output if self._layers else 0

    @property
    def recessive_variables(self) -> tuple[str, ...]:
        """The names of the variables on which the core depends."""
        if self._known.recessive is None and self._known.find_recessive(Schedule()) is None:
            raise out_of_reach("which inputs matter", self._known)
        return self._known.recessive or ()

    @property
    def fictitious_variables(self) -> tuple[str, ...]:
        """The names of the variables that cannot change the output."""
        essential = {name for name, _, _ in self._known.steps}.union(self.recessive_variables)
        return tuple(name for name in self._known.variables if name not in essential)

    @property
    def core_function(self) -> BooleanFunction | None:
        """The `BooleanFunction` that is left when no layer decides, or ``None`` if that is a constant."""
        return function_of(self._core, self.recessive_variables) if self._core.order else None

    @property
    def core_polynomial(self) -> BooleanFunction:
        """The factor p of the form, as a `BooleanFunction`.

        It is the core function plus the last layer's output, modulo 2. For a nested function it is 1, and
        without layers it is the function itself.
        """
        flipped = self._layers and self._layers[-1].output
        return function_of(negate(self._core) if flipped else self._core, self.recessive_variables)

    def to_function(self) -> BooleanFunction:
        """Put the layers and the core together again.

        Returns:
            A `BooleanFunction` that equals the one that was decomposed.

        Raises:
            LimitError: The diagram cannot be built within the `limits`.
        """
        return function_of(stack(self._known.steps, self._core), self._known.variables)

    def to_dot(self) -> str:
        """Describe the function's decision diagram, so that Graphviz can draw it.

        Returns:
            The text that `BooleanFunction.to_dot` gives.

        Raises:
            LimitError: The diagram cannot be built within the `limits`.
        """
        return self._function.to_dot()

    def _write(self, notation: Notation) -> str:
        inputs = [layer.inputs for layer in self._layers]
        if self._known.function is None and self._known.find_function(Schedule(), briefly=True) is None:
            return write_monomial_form(inputs, None, self._known.recessive or (), self.offset, notation)
        core = self.core_polynomial
        return write_monomial_form(inputs, diagram_of(core), core.variables, self.offset, notation)

    def __str__(self) -> str:
        return self._write(TEXT)

    def __repr__(self) -> str:
        return f"<Decomposition of depth {self.depth}: {shorten(str(self), 200)}>"

    def _repr_latex_(self) -> str:
        return f"${self._write(LATEX)}$"

    def _repr_html_(self) -> str:
        rows: list[tuple[object, ...]] = [
            (i, " or ".join(f"{name} = {value}" for name, value in layer.inputs.items()), layer.output)
            for i, layer in enumerate(self._layers, 1)
        ]
        formula = self._write(MATHML)
        if self._known.recessive is None:
            rows.append(("core", "not settled yet; recessive_variables finds them", ""))
        else:
            parts = {"core": self.recessive_variables, "fictitious": self.fictitious_variables}
            rows += [(part, ", ".join(names), "") for part, names in parts.items() if names]
        return f"<div>{formula}{html_table(('layer', 'variables', 'output'), rows)}</div>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Decomposition):
            return NotImplemented
        if self._layers != other._layers:
            return False
        mine, theirs = self._known.rule, other._known.rule
        if mine is not None and theirs is not None and mine.term()[:2] == theirs.term()[:2]:
            return True
        return self._function == other._function

    def __hash__(self) -> int:
        return hash((self._layers, self._known.sample_core()))

    def _state(self) -> Any:
        return self._known.stored()

    @classmethod
    def _from_state(cls, state: Any) -> Self:
        return cls._of(restore_peeled(state))


def decomposition_of(known: Peeled) -> Decomposition:
    """Wrap what `peel_rule` has found."""
    return Decomposition._of(known)


def core_diagram(form: Decomposition) -> Diagram:
    """Return what is left when no layer decides, a constant included."""
    return form._core


@overload
def decompose(f: MultistateFunction) -> MultistateDecomposition: ...
@overload
def decompose(f: FunctionLike) -> Decomposition: ...
def decompose(f: FunctionLike) -> Decomposition | MultistateDecomposition:
    """Split a function into its layers of canalizing variables and the core that is left.

    The result is unique. It is the standard monomial form of He and Macauley (Theorem 4.5).

    Args:
        f: The function, in any accepted form. It may be a `MultistateFunction`.

    Returns:
        A `Decomposition`, or a `MultistateDecomposition` if ``f`` is a multistate function.

    >>> from bddcanal import decompose
    >>> form = decompose("!Ge & (L & !E | Le & E)")
    >>> print(form)
    (Ge + 1)*(L*E + E*Le + L)
    >>> form.layers
    (Layer(inputs={'Ge': 1}, output=0),)
    """
    return MultistateDecomposition(f) if isinstance(f, MultistateFunction) else Decomposition(f)
