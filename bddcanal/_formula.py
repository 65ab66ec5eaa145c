"""A rule as it is written, for which no diagram is built until a question needs one."""

from array import array
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NoReturn, Self

from ._errors import BddcanalError, LimitError, shorten
from ._function import (
    BooleanFunction,
    FunctionLike,
    Unbuilt,
    as_function,
    build_function,
    diagram_of,
    read_polynomial,
    read_rule,
)
from ._limits import MAX_OUTPUT
from ._syntax.netlist import Cone, Netlist
from ._syntax.operation import Operation, Written, multiplexer_term
from ._syntax.parser import parse
from ._syntax.term import AND, NOT, OR, XOR, Term
from ._values import Stored
from ._writing.expression import write_expression
from ._writing.program import write_program

_MAX_SHOWN_CHARACTERS = 300


class Formula(Stored, Unbuilt):
    """A rule or circuit as it is written, for which no decision diagram is built until one is needed.

    Use it to build a long rule in small steps, or to find the depth of a rule whose diagram is too large. The
    operators ``&``, ``|``, ``^`` and ``~`` take constant time on formulas, and a formula is accepted wherever
    a function is.

    Two formulas are equal if they are written alike. To compare their meanings, make a `BooleanFunction` of
    each. ``str`` gives the text, and raises `LimitError` if that would have more than 2^25 characters.

    Args:
        text: A rule such as ``"a & !b"``.

    Raises:
        ParseError: The text is not a rule.

    >>> from bddcanal import Formula, depth
    >>> f = Formula("Kel or (Kel and Vam)")
    >>> print(f)
    Kel or (Kel and Vam)
    >>> g = ~f & "Zor"
    >>> g, g.variables, depth(g)
    (Formula('!(Kel | Kel & Vam) & Zor'), ('Kel', 'Vam', 'Zor'), 2)
    """

    __slots__ = ("_built", "_names", "_written")
    __array_ufunc__ = None  # `array & f` is ours to answer, not NumPy's

    _written: Written
    _names: tuple[str, ...] | None
    _built: BooleanFunction | None

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"a formula is made from a string, not {type(text).__name__}")
        self._written, self._names, self._built = read_rule(text), None, None

    @classmethod
    def _of(cls, written: Written, built: BooleanFunction | None = None) -> Self:
        formula = object.__new__(cls)
        formula._written, formula._names, formula._built = written, None, built
        return formula

    @classmethod
    def from_polynomial(cls, text: str, variables: Iterable[str] | None = None) -> Self:
        """Make a formula from a polynomial over GF(2), as `BooleanFunction.from_polynomial` reads one.

        No diagram is built, so the depth of a polynomial can be found where its diagram is too large.

        Args:
            text: The polynomial, written with names, 0, 1, ``+``, ``*`` and brackets.
            variables: The names of the inputs, in order. The default is the order of first appearance.

        Returns:
            The `Formula`, which is written with ``^`` and ``&``.

        Raises:
            ParseError: The text is not a polynomial.
            ValueError: The polynomial uses a name that is not among the ``variables``.

        >>> Formula.from_polynomial("x*y + y*z + 1")
        Formula('x & y ^ y & z ^ 1')
        """
        term, names = read_polynomial(text, variables)
        position = {name: i for i, name in enumerate(names)}
        code = [position[term.names[item]] if item >= 0 else item for item in array("i", term.code)]
        return cls._of(Term(names, array("i", code).tobytes()))

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the inputs, in order of first appearance or in a circuit's own order."""
        if self._names is None:
            self._names = self._written.names
        return self._names

    def _function(self) -> BooleanFunction:
        if self._built is None:
            self._built = build_function(self._written)
        return self._built

    def __and__(self, other: FunctionLike) -> "Formula":
        return self._of(Operation(AND, self._written, _operand(other)))

    def __or__(self, other: FunctionLike) -> "Formula":
        return self._of(Operation(OR, self._written, _operand(other)))

    def __xor__(self, other: FunctionLike) -> "Formula":
        return self._of(Operation(XOR, self._written, _operand(other)))

    def __rand__(self, other: FunctionLike) -> "Formula":
        return self._of(Operation(AND, _operand(other), self._written))

    def __ror__(self, other: FunctionLike) -> "Formula":
        return self._of(Operation(OR, _operand(other), self._written))

    def __rxor__(self, other: FunctionLike) -> "Formula":
        return self._of(Operation(XOR, _operand(other), self._written))

    def __invert__(self) -> "Formula":
        return self._of(Operation(NOT, self._written))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return NotImplemented
        return self._written.term()[:2] == other._written.term()[:2]

    def __hash__(self) -> int:
        return hash(self._written.term()[:2])

    def __bool__(self) -> NoReturn:
        raise TypeError("a Formula has no truth value: use & | ~ rather than and, or, not")

    def __str__(self) -> str:
        return _text(self._written, MAX_OUTPUT)

    def __repr__(self) -> str:
        with suppress(LimitError):
            if len(text := _text(self._written, _MAX_SHOWN_CHARACTERS)) <= _MAX_SHOWN_CHARACTERS:
                return f"Formula({text!r})"
        return f"<Formula of {len(self.variables)} variables: {shorten(', '.join(self.variables[:30]))}>"

    def _state(self) -> Any:
        return self._built if isinstance(self._written, _Multiplexers) else store_written(self._written)

    @classmethod
    def _from_state(cls, state: Any) -> Self:
        if isinstance(state, BooleanFunction):
            return cls._of(_Multiplexers(state), state)
        return cls._of(restore_written(state))


class _Multiplexers:
    """A function that has no text, as a circuit with a choice for each node of its diagram."""

    def __init__(self, function: BooleanFunction) -> None:
        self.function, self.names = function, function.variables

    def term(self) -> Term:
        order, graph = diagram_of(self.function)
        return multiplexer_term(self.names, order, graph.nodes(), graph.root)


# BooleanFunction lies below Formula, and so can name only its private mark. Users should see the class.
BooleanFunction.__init__.__annotations__["text"] = str | Formula


def formula_of(rule: Written | BooleanFunction, built: BooleanFunction | None = None) -> Formula:
    """Wrap what a reader found, with its function if that is at hand."""
    if isinstance(rule, BooleanFunction):
        return Formula._of(_Multiplexers(rule), rule)
    return Formula._of(rule, built)


def as_rule(f: FunctionLike) -> Written | BooleanFunction:
    """Accept all that `as_function` does, but build no diagram for text or a formula."""
    if isinstance(f, str):
        return read_rule(f)
    if isinstance(f, Formula):
        return f._written if f._built is None else f._built
    return as_function(f)


def written_of(formula: Formula) -> Written:
    return formula._written


def shown_rule(rule: Written | BooleanFunction, most: int) -> str:
    """Return a rule as it is written, cut to ``most`` characters, or else say that it is too long."""
    written = _Multiplexers(rule) if isinstance(rule, BooleanFunction) else rule
    if isinstance(written, Term) and written.text:
        return shorten(" ".join(written.text.split()), most)
    try:
        return _text(written, most)
    except LimitError:
        return f"(a rule of {len(written.names):,} inputs, too long to show)"


def store_written(written: Written) -> Any:
    """Return plain data for a pickle."""
    if isinstance(written, Cone):  # pickle writes the parts that the cones of a netlist share once
        parts = {part: getattr(written.netlist, part) for part in ("inputs", "gates", "outputs")}
        return {"kind": "cone", **parts, "signal": written.signal}
    names, code, text, _ = written.term()
    return names, array("i", code).tolist(), text


def restore_written(stored: Any, netlists: dict[int, Netlist] | None = None) -> Written:
    """Undo `store_written`, of any format. Cones that are restored with one dict share their netlists."""
    if isinstance(stored, tuple):
        return Term(stored[0], array("i", stored[1]).tobytes(), *stored[2:])
    netlist = Netlist(stored["inputs"], stored["gates"], stored.get("outputs", ()))
    if netlists is not None and netlist.gates:
        netlist = netlists.setdefault(id(netlist.gates), netlist)
    return Cone(netlist, stored["signal"])


def _operand(f: FunctionLike) -> Written:
    if isinstance(f, Formula):
        return f._written
    return read_rule(f) if isinstance(f, str) else _Multiplexers(as_function(f))


def _text(written: Written, limit: int) -> str:
    """Give the text that was read, unless it means something else outside its file. Otherwise write one."""
    if isinstance(written, _Multiplexers):
        return write_expression(diagram_of(written.function), written.names, limit)
    term = written.term()
    with suppress(BddcanalError):
        if term.text and parse(term.text)[:2] == term[:2]:
            return term.text
    return write_program(term, limit)
