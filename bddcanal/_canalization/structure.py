"""A function as a tree of independent parts, which goes on where the layers stop."""

from typing import Any, Self

from .._diagram.tree import Tree, find_tree
from .._errors import shorten
from .._function import BooleanFunction, FunctionLike, as_function, diagram_of, function_of
from .._values import View


class Gate(View):
    """A part of a function that shares no variable with the rest. `structure` makes that of a whole ``f``.

    Gates are equal if their functions are. ``str`` gives a rule that reads back as the gate's function.

    >>> from bddcanal import structure
    >>> gate = structure("a & c | a & d | b & c | b & d")
    >>> gate.kind, [str(child) for child in gate.children]
    ('and', ['a | b', 'c | d'])
    """

    __slots__ = ("_function", "_place", "_tree")
    _function: BooleanFunction | None

    def __init__(self, f: FunctionLike) -> None:
        function = as_function(f)
        self._tree, self._place = find_tree(diagram_of(function), function.variables), 0
        self._function = function_of(diagram_of(function), self._tree.names)

    @classmethod
    def _at(cls, tree: Tree, place: int) -> Self:
        gate = object.__new__(cls)
        gate._tree, gate._place, gate._function = tree, place, None
        return gate

    @property
    def kind(self) -> str:
        """``constant``, ``literal``, ``and``, ``or``, ``xor`` or, if it is none of those, ``prime``."""
        return self._tree.parts[self._place].kind

    @property
    def children(self) -> tuple["Gate", ...]:
        """The parts of which it is a function. No ``and``, ``or`` or ``xor`` has a child of its own kind.

        They come in the order of their first variables, but those three have their literals first.
        """
        return tuple(self._at(self._tree, child) for child in self._tree.parts[self._place].children)

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables on which it depends, in the order of the whole function's."""
        return self._tree.variables(self._place)

    @property
    def function(self) -> BooleanFunction:
        """What it computes. Negations have gone to the leaves, so an ``and`` is the AND of its children's."""
        if self._function is None:
            self._function = function_of(self._tree.diagram(self._place), self.variables)
        return self._function

    def __str__(self) -> str:
        return self.function.to_expression()

    def __repr__(self) -> str:
        return f"<Gate {self.kind}: {shorten(str(self.function), 200)}>"

    def _state(self) -> Any:
        return self.function


def structure(f: FunctionLike) -> Gate:
    """Return the unique tree of the independent parts of ``f``: its disjoint-support decomposition.

    How the rule was written does not matter. The layers are the literals along the top branch. A ``prime``
    has three children or more, of which no group acts as one.

    >>> from bddcanal import structure
    >>> gate = structure("!a & maj(b | c, d, e)")
    >>> gate.children
    (<Gate literal: !a>, <Gate prime: maj(b | c, d, e)>)
    >>> gate.children[1].children[0].variables
    ('b', 'c')
    """
    return Gate(f)


def is_read_once(f: FunctionLike) -> bool:
    """Tell whether AND, OR and NOT can write ``f`` with each essential variable once. A constant is not.

    >>> from bddcanal import is_read_once
    >>> is_read_once("a & b | a & c"), is_read_once("a ^ b"), is_read_once("maj(a, b, c)")
    (True, False, False)
    """
    function = as_function(f)
    parts = find_tree(diagram_of(function), function.variables).parts
    return all(part.kind in ("literal", "and", "or") for part in parts)
