"""The value type of multistate rules."""

from collections.abc import Iterable, Mapping
from math import prod
from typing import Any, Self

from .._checks import as_names, default_names
from .._diagram.diagram import Diagram
from .._errors import LimitError, shorten
from .._function import BooleanFunction, function_of
from .._values import FrozenDict, Multistate, Stored
from .mdd import Mdd
from .tables import as_level, read_nested, write_nested
from .thresholds import diagram_where, reorder_mdd

_MAX_TABLE_ENTRIES = 2**24  # the lists then take 128 MB or more
_MAX_SHOWN_ENTRIES = 36  # in a repr, which then fills about two lines
_PRIME = 2**61 - 1  # the modulus of the hash


class MultistateFunction(Stored, Multistate):
    """An immutable function of named variables, each with levels 0, 1, ..., to output levels 0, 1, ...

    `from_table` makes one, and so do `read_model` and `parse_model` with ``multistate=True``. It is held as a
    decision diagram. Two functions are equal if they are the same function of the same essential names, with
    the same levels. `depth`, `decompose`, the ``is_...`` tests, `average_path_length` and
    `minimize_path_length` accept one.

    >>> from bddcanal import MultistateFunction
    >>> f = MultistateFunction.from_table([[0, 0], [0, 1], [2, 2]], ["Kel", "Vam"])
    >>> f.levels, f({"Kel": 1, "Vam": 1})
    ({'Kel': 3, 'Vam': 2}, 1)
    """

    __slots__ = ("_levels", "_mdd", "_output_levels", "_variables")
    _mdd: Mdd
    _levels: Mapping[str, int]
    _variables: tuple[str, ...]
    _output_levels: int

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError(
            "make a MultistateFunction with its from_table, or with read_model(..., multistate=True)"
        )

    @classmethod
    def _wrap(cls, mdd: Mdd, levels: Mapping[str, int], output_levels: int) -> Self:
        function = object.__new__(cls)
        function._mdd = mdd
        function._levels = FrozenDict(levels)
        function._variables = tuple(levels)
        function._output_levels = output_levels
        return function

    @classmethod
    def from_table(cls, values: Any, variables: Iterable[str] | None = None) -> Self:
        """Read a nested list or array with an axis per variable: ``values[a][b]`` is the output at a, b.

        The length of an axis is that variable's number of levels. ``variables`` names the axes, which are
        ``x1``, ``x2``, ... by default.

        >>> MultistateFunction.from_table([[0, 0, 0], [0, 1, 1], [0, 1, 2]]).levels
        {'x1': 3, 'x2': 3}
        """
        shape, forest, root = read_nested(values)
        names = default_names(len(shape)) if variables is None else as_names(variables)
        if len(names) != len(shape):
            raise ValueError(
                f"the table needs an axis per variable, but its shape is {shorten(str(tuple(shape)))} and "
                f"the variables are {shorten(str(names))}"
            )
        mdd = forest.mdd(root, names)
        return cls._wrap(mdd, dict(zip(names, shape, strict=True)), max(mdd.outputs()[-1] + 1, 2))

    @property
    def variables(self) -> tuple[str, ...]:
        """All the inputs, the fictitious ones too."""
        return self._variables

    @property
    def essential_variables(self) -> tuple[str, ...]:
        """The inputs on which the function depends, in the order of `variables`."""
        return tuple(filter(set(self._mdd.order).__contains__, self._variables))

    @property
    def levels(self) -> Mapping[str, int]:
        """The number of levels of each variable."""
        return self._levels

    @property
    def output_levels(self) -> int:
        """The number of levels of the output: the target's in a model, else the fewest, from 2, that fit."""
        return self._output_levels

    def to_table(self) -> Any:
        """Return the nested lists that `from_table` reads, if they hold at most 2^24 outputs."""
        shape = list(self._levels.values())
        if prod(shape) > _MAX_TABLE_ENTRIES:
            raise LimitError("the table would have more entries than the limit of 2^24")
        return write_nested(reorder_mdd(self._mdd, self._variables), self._variables, shape)

    def __call__(self, values: Mapping[str, Any]) -> int:
        """Evaluate at a level for each name. It needs the essential variables; other names are ignored."""
        if not hasattr(values, "keys"):
            raise TypeError(f"expected a mapping from names to levels, not {type(values).__name__}")
        order, nodes, u = self._mdd
        state = [self._level_in(values, name) for name in order]
        while u >= 0:
            rank, children = nodes[u]
            u = children[state[rank]]
        return ~u

    def _level_in(self, values: Mapping[str, Any], name: str) -> int:
        if name not in values:
            raise ValueError(f"no value is given for {name!r}")
        level, size = as_level(values[name]), self._levels[name]
        if level is None or level >= size:
            shown = shorten(repr(values[name]))
            raise ValueError(f"the value of {name!r} must be a level from 0 to {size - 1}, not {shown}")
        return level

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MultistateFunction):
            return NotImplemented
        mine, theirs = self._mdd, other._mdd
        # The hashes rule out nearly all unequal pairs, for which reordering might explode.
        if set(mine.order) != set(theirs.order) or hash(self) != hash(other):
            return False
        return reorder_mdd(theirs, mine.order) == mine

    def __hash__(self) -> int:
        """Take the mean output, as if each level of each variable had a probability set by its name.

        The "probabilities" are numbers modulo a prime that sum to 1, and no order of the variables changes
        the mean.
        """
        order, nodes, root = self._mdd
        values: list[int] = []

        def value(u: int) -> int:
            return hash(str(u)) if u < 0 else values[u]

        for rank, children in nodes:
            first, *others = map(value, children)
            steps = (hash(f"{a} {order[rank]}") * (other - first) for a, other in enumerate(others))
            values.append((first + sum(steps)) % _PRIME)
        return value(root) % _PRIME

    def __repr__(self) -> str:
        if len(self._levels) <= _MAX_SHOWN_ENTRIES and prod(self._levels.values()) <= _MAX_SHOWN_ENTRIES:
            return f"MultistateFunction.from_table({self.to_table()}, {list(self._variables)})"
        names = shorten(", ".join(self._variables[:30]))
        return f"<MultistateFunction of {len(self._variables)} variables: {names}>"

    def _state(self) -> Any:
        return tuple(self._mdd), dict(self._levels), self._output_levels

    @classmethod
    def _from_state(cls, state: Any) -> Self:
        mdd, levels, output_levels = state
        return cls._wrap(Mdd(*mdd), levels, output_levels)


# The doors through which other modules get at a function's diagram.


def mdd_of(function: MultistateFunction) -> Mdd:
    return function._mdd


def wrap_mdd(mdd: Mdd, levels: Mapping[str, int], output_levels: int) -> MultistateFunction:
    """Wrap a diagram. ``levels`` holds its variables, and any fictitious ones."""
    return MultistateFunction._wrap(mdd, levels, output_levels)


def boolean_twin(function: MultistateFunction) -> BooleanFunction | None:
    """Return the Boolean function that differs only in its outputs' names, if there is one.

    The lower of two outputs becomes 0 and the higher 1. A constant keeps its value, so 2 has no twin.
    """
    mdd = function._mdd
    outputs = mdd.outputs()
    if len(outputs) > 2 or any(size > 2 for size in mdd.sizes()) or (len(outputs) == 1 and outputs[0] > 1):
        return None
    return function_of(
        Diagram(mdd.order, diagram_where(mdd, set(outputs[1:]) or {1}).graph), function.variables
    )


def twin_renaming(function: MultistateFunction) -> str | None:
    """Say which levels the 0 and 1 of a function's `boolean_twin` stand for, if they are other levels."""
    outputs = function._mdd.outputs()
    if outputs[-1] <= 1 or boolean_twin(function) is None:
        return None
    return (
        f"the rule has only the outputs {outputs[0]} and {outputs[1]}, which are given as 0 (OFF) and 1 (ON)"
    )
