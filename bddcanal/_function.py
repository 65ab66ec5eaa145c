"""The one value type."""

from collections.abc import Container, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import filterfalse
from typing import Any, Literal, NoReturn, Self, TypeAlias

from ._checks import as_bit, as_names, check_known, default_names
from ._diagram import diagram as diagrams
from ._diagram.diagram import Diagram
from ._diagram.graph import Store
from ._engines import operations
from ._engines.bdd.exchange import from_node, is_node, to_node
from ._engines.building import build, build_in_manager
from ._engines.gate_rule import GateRule
from ._engines.small import build_term
from ._errors import BddcanalError, LimitError, grouped, shorten, warn_caller
from ._limits import MAX_OUTPUT, check_variables
from ._peers import comes_from, peer_table, table_bits
from ._syntax.dialect import POLYNOMIAL
from ._syntax.from_sympy import sympy_term
from ._syntax.operation import Written
from ._syntax.parser import parse
from ._syntax.products import polynomial_warnings
from ._syntax.slips import typed_doubts
from ._syntax.term import Term
from ._values import Multistate, Stored
from ._writing.dot import write_dot
from ._writing.expression import write_expression
from ._writing.graphviz import render
from ._writing.polynomial import write_polynomial

_MAX_TABLE_VARIABLES = 24
_MAX_SHOWN_CHARACTERS = 1000
_MAX_SHOWN_NODES = 2000
_MAX_DRAWN_NODES = 100  # in a notebook, where a larger picture would be slow and hard to read
_MAX_DRAWING_SECONDS = 5


class Unbuilt:
    """The mark by which this module knows a `Formula`, which lies above it."""

    __slots__ = ()

    def _function(self) -> "BooleanFunction":
        raise NotImplementedError


class BooleanFunction(Stored):
    """A Boolean function of named variables, which you can evaluate, combine and convert.

    It is immutable and hashable, and is held as a reduced ordered decision diagram. Two functions are equal
    if they are the same function of the same essential variables, however they were written.

    The operators ``&``, ``|``, ``^`` and ``~`` make new functions, and the other operand may be a function in
    any accepted form. Python's ``and``, ``or`` and ``not`` raise TypeError.

    Args:
        text: A rule such as ``"a & !b"``, or a `Formula`.
        variables: The names of the inputs, in order. They may include some that the rule does not use. By
            default they are the rule's names in order of first appearance.

    Raises:
        ParseError: The text is not a rule.
        ValueError: The rule uses a name that is not among the ``variables``.
        LimitError: The diagram cannot be built within the `limits`.

    >>> from bddcanal import BooleanFunction
    >>> f = BooleanFunction("Kel | (Kel & Vam)")
    >>> f.variables, f.essential_variables
    (('Kel', 'Vam'), ('Kel',))
    >>> f & "!Zor" == BooleanFunction("not Zor and Kel")
    True
    """

    __slots__ = ("_diagram", "_variables")
    __array_ufunc__ = None  # `array & f` is ours to answer, not NumPy's
    _diagram: Diagram
    _variables: tuple[str, ...]

    def __init__(self, text: str | Unbuilt, variables: Iterable[str] | None = None) -> None:
        if isinstance(text, Unbuilt):
            built = text._function()
            self._diagram, self._variables = built._diagram, _declared(built._variables, variables)
        elif isinstance(text, str):
            declared = None if variables is None else as_names(variables)
            self._diagram, self._variables = _build(read_rule(text, declared or ()), declared)
        else:
            raise TypeError(
                f"a rule must be a string, not {type(text).__name__}; see from_truth_table and from_bdd"
            )

    @classmethod
    def _of(cls, diagram: Diagram, variables: tuple[str, ...]) -> Self:
        function = object.__new__(cls)
        function._diagram, function._variables = diagram, variables
        return function

    @classmethod
    def from_truth_table(cls, values: Iterable[Any], variables: Iterable[str] | None = None) -> Self:
        """Make a function from the output column of its truth table.

        Args:
            values: The 2^n outputs, each 0 or 1. Row 0 has all inputs at 0, and the first variable is the
                most significant bit of a row's number.
            variables: The names of the n inputs. The default is ``x1``, ``x2`` and so on.

        Returns:
            The `BooleanFunction` that has this table.

        Raises:
            ValueError: The number of outputs is not a power of two, an output is not 0 or 1, or the number of
                names is not n.

        >>> BooleanFunction.from_truth_table([0, 0, 1, 0])
        BooleanFunction('x1 & !x2')
        """
        bits = table_bits(values)
        n = len(bits).bit_length() - 1
        names = default_names(n) if variables is None else as_names(variables)
        if len(names) != n:
            raise ValueError(f"a truth table of length {len(bits)} has {n} variables, not {len(names)}")
        return cls._of(diagrams.from_table(names, bits), names)

    @classmethod
    def from_polynomial(cls, text: str, variables: Iterable[str] | None = None) -> Self:
        """Make a function from a polynomial over GF(2), in which ``+`` is XOR and ``*`` is AND.

        A bracket needs no ``*`` beside it, but two names do, because ``xy`` and ``x1x2`` are names
        themselves. A name that looks like a product gets a warning, unless it is in double quotes or among
        the ``variables``.

        Args:
            text: The polynomial, written with names, 0, 1, ``+``, ``*`` and brackets.
            variables: The names of the inputs, in order. The default is the order of first appearance.

        Returns:
            The `BooleanFunction` that the polynomial computes.

        Raises:
            ParseError: The text is not a polynomial.
            ValueError: The polynomial uses a name that is not among the ``variables``.

        >>> BooleanFunction.from_polynomial("x*y + x + y")
        BooleanFunction('x | y')
        >>> BooleanFunction.from_polynomial("(x + 1)(y + 1)")
        BooleanFunction('!x & !y')
        """
        term, names = read_polynomial(text, variables)
        return cls._of(build(term), names)

    @classmethod
    def from_bdd(cls, node: Any) -> Self:
        """Make a function from a decision diagram of the package dd.

        Args:
            node: A node of a ``dd.cudd`` or ``dd.autoref`` manager. It is copied, and the manager stays
                yours.

        Returns:
            A `BooleanFunction` whose variables are the node's support, in the manager's present order.

        Raises:
            TypeError: The value is not such a node.
        """
        if not is_node(node):
            raise TypeError(f"expected a node of dd.cudd or dd.autoref, not {type(node).__name__}")
        diagram = from_node(node)
        return cls._of(diagram, diagram.order)

    @classmethod
    def from_sympy(cls, expression: Any) -> Self:
        """Make a function from a Boolean expression of SymPy.

        Args:
            expression: The expression. Its symbols become the variables.

        Returns:
            The `BooleanFunction` that the expression computes.

        Raises:
            TypeError: The expression is not Boolean, as with ``x + 1``.
            ValueError: Two different symbols have the same name.
        """
        return cls._of(*_build(sympy_term(expression), None))

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of all inputs, including the fictitious ones, which cannot change the output."""
        return self._variables

    @property
    def essential_variables(self) -> tuple[str, ...]:
        """The names of the inputs that can change the output, in the order of `variables`."""
        if len(self._diagram.order) == len(self._variables):
            return self._variables
        return tuple(filter(set(self._diagram.order).__contains__, self._variables))

    def to_truth_table(self) -> tuple[int, ...]:
        """List the output for every combination of the `variables`.

        Returns:
            A tuple of 2^n zeros and ones, in the order that `from_truth_table` reads.

        Raises:
            LimitError: The function has more than 24 variables.
        """
        if (n := len(self._variables)) > _MAX_TABLE_VARIABLES:
            raise LimitError(f"the table would have 2^{n} rows, past the limit of 2^{_MAX_TABLE_VARIABLES}")
        order, graph = operations.reorder(self._diagram, self._variables)
        return diagrams.to_table(graph, self._variables, order)

    def to_polynomial(self) -> str:
        """Write the function as a polynomial over GF(2), which is its algebraic normal form.

        Returns:
            A text that `from_polynomial` reads.

        Raises:
            LimitError: The polynomial has more than 2^20 monomials.

        >>> BooleanFunction("a | !b").to_polynomial()
        'a*b + b + 1'
        """
        return write_polynomial(self._diagram, self._variables)

    def to_expression(self) -> str:
        """Write the function as a rule, without its fictitious variables.

        Returns:
            A text that reads back as an equal function.

        Raises:
            LimitError: The text would have more than 2^25 characters.

        >>> BooleanFunction("a & b | a & c").to_expression()
        'a & (b | c)'
        """
        return write_expression(self._diagram, self._variables, MAX_OUTPUT)

    def to_bdd(self, manager: Any) -> Any:
        """Copy the function into a manager of the package dd.

        Args:
            manager: A ``dd.cudd.BDD`` or ``dd.autoref.BDD``. It keeps its order of variables, and the names
                that it lacks are declared in it.

        Returns:
            The function's node in that manager.

        Raises:
            TypeError: The value is not such a manager.
        """
        node = to_node(self._diagram, manager)
        manager.declare(*self._variables)
        return node

    def to_dot(self) -> str:
        """Describe the function's decision diagram, so that Graphviz can draw it.

        Returns:
            A text in the DOT language. The layers come first and in colour, and then the core.
        """
        return write_dot(self._diagram, self._variables)

    def __call__(self, values: Mapping[str, Any]) -> int:
        """Evaluate the function, as in ``f({"a": 1, "b": 0})``.

        Args:
            values: A mapping from names to 0 or 1. It needs every essential variable, and other names are
                ignored.

        Returns:
            The output, 0 or 1.

        Raises:
            ValueError: An essential variable has no value, or one that is not 0 or 1.
        """
        _check_mapping(values)
        for name in self.essential_variables:
            if name not in values:
                raise ValueError(f"no value is given for {name!r}")
        return self._diagram.graph.evaluate([_bit(name, values[name]) for name in self._diagram.order])

    def cofactor(self, values: Mapping[str, Any]) -> "BooleanFunction":
        """Fix some variables, to see what the function then does with the others.

        Args:
            values: A mapping from the names to fix to 0 or 1.

        Returns:
            A `BooleanFunction` of the remaining variables.

        Raises:
            ValueError: A name is not a variable of the function, or a value is not 0 or 1.

        >>> BooleanFunction("a & (b | c)").cofactor({"a": 1})
        BooleanFunction('b | c')
        """
        _check_mapping(values)
        bits = {name: _bit(name, value) for name, value in values.items()}
        check_known(self._variables, bits, "the assignment")
        remaining = tuple(name for name in self._variables if name not in bits)
        return self._of(self._diagram.cofactor(bits), remaining)

    def _combine(self, operation: Literal["and", "or", "xor"], other: "FunctionLike") -> "BooleanFunction":
        right = as_function(other)
        shared = set(right._variables).intersection(self._variables)
        variables = self._variables + tuple(filterfalse(shared.__contains__, right._variables))
        return self._of(operations.combine(operation, self._diagram, right._diagram), variables)

    def __and__(self, other: "BooleanFunction | str | Sequence[int] | Any") -> "BooleanFunction":
        return self._combine("and", other)

    def __or__(self, other: "BooleanFunction | str | Sequence[int] | Any") -> "BooleanFunction":
        return self._combine("or", other)

    def __xor__(self, other: "BooleanFunction | str | Sequence[int] | Any") -> "BooleanFunction":
        return self._combine("xor", other)

    def __rand__(self, other: "BooleanFunction | str | Sequence[int] | Any") -> "BooleanFunction":
        return as_function(other) & self

    def __ror__(self, other: "BooleanFunction | str | Sequence[int] | Any") -> "BooleanFunction":
        return as_function(other) | self

    def __rxor__(self, other: "BooleanFunction | str | Sequence[int] | Any") -> "BooleanFunction":
        return as_function(other) ^ self

    def __invert__(self) -> "BooleanFunction":
        return self._of(diagrams.negate(self._diagram), self._variables)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, BooleanFunction):
            return NotImplemented
        mine, theirs = self._diagram, other._diagram
        if mine.order == theirs.order:
            return mine.graph == theirs.graph
        # The hashes rule out nearly all unequal pairs, for which reordering might explode.
        if set(mine.order) != set(theirs.order) or hash(self) != hash(other):
            return False
        return operations.reorder(theirs, mine.order) == mine

    def __hash__(self) -> int:
        return diagrams.fingerprint(self._diagram)

    def __bool__(self) -> NoReturn:
        raise TypeError("a BooleanFunction has no truth value: use & | ~ rather than and, or, not")

    def __str__(self) -> str:
        return short_expression(self) or f"(a long rule of {self._listed()})"

    def _listed(self) -> str:
        return f"{len(self._variables)} variables: {shorten(', '.join(self._variables[:30]))}"

    def _repr_svg_(self) -> str | None:
        """Give a notebook the diagram. Without Graphviz, or for a large function, it falls back on `repr`."""
        if self._diagram.graph.size <= _MAX_DRAWN_NODES:
            with suppress(BddcanalError, OSError):
                dot = write_dot(self._diagram, self._variables, fold=True, title=shorten(str(self)))
                return render(dot, "svg", _MAX_DRAWING_SECONDS).decode()
        return None

    def __repr__(self) -> str:
        if (text := short_expression(self)) is None:
            return f"<BooleanFunction of {self._listed()}>"
        if parse(text).names == self._variables:
            return f"BooleanFunction({text!r})"
        if len(self._variables) > 30:
            return f"<BooleanFunction of {len(self._variables)} variables: {text}>"
        return f"BooleanFunction({text!r}, variables={self._variables!r})"

    def _state(self) -> Any:
        order, graph = self._diagram
        return self._variables, order, graph.root, [item for node in graph.nodes()[2:] for item in node]

    @classmethod
    def _from_state(cls, state: Any) -> Self:
        variables, order, root, items = state
        store = Store()
        for i in range(0, len(items), 3):
            store.add(*items[i : i + 3])
        return cls._of(diagrams.named(order, *store.graph(root)), variables)


# A BooleanFunction, a Formula, a rule, a truth table, or an object of dd, SymPy, BoolForge or CANA, whose
# types we cannot name. The class above spells it out, since a quoted annotation is shown as it is written.
FunctionLike: TypeAlias = BooleanFunction | str | Sequence[int] | Any


# The doors through which other modules get at a function's diagram.


def diagram_of(function: BooleanFunction) -> Diagram:
    return function._diagram


def short_expression(function: BooleanFunction) -> str | None:
    """Write the function as a rule, if that is short enough to show."""
    if function._diagram.graph.size > _MAX_SHOWN_NODES:
        return None
    try:
        return write_expression(function._diagram, function._variables, _MAX_SHOWN_CHARACTERS)
    except LimitError:
        return None


def function_of(diagram: Diagram, variables: tuple[str, ...]) -> BooleanFunction:
    """Wrap a diagram. ``variables`` holds its names, and any fictitious ones."""
    return BooleanFunction._of(diagram, variables)


def build_function(rule: Written) -> BooleanFunction:
    """Build the diagram of a written rule."""
    function = object.__new__(BooleanFunction)  # as in `_of`, whose call would add a tenth to a small rule
    if type(rule) is Term:  # the usual case, which goes straight to the remembered shapes
        function._diagram = build_term(rule) or build_in_manager(GateRule(rule))
    else:
        function._diagram = build(rule)
    function._variables = rule.names
    return function


def as_function(f: FunctionLike) -> BooleanFunction:
    """Accept all that the public functions take as a Boolean function."""
    if isinstance(f, BooleanFunction):
        return f
    if isinstance(f, str):
        return BooleanFunction(f)
    if isinstance(f, Unbuilt):
        return f._function()
    if is_node(f):
        return BooleanFunction.from_bdd(f)
    if isinstance(f, list | tuple) or getattr(f, "ndim", 0) > 0:
        return BooleanFunction.from_truth_table(f)
    if comes_from(f, "sympy", "Basic"):
        return BooleanFunction.from_sympy(f)
    if table := peer_table(f):
        return BooleanFunction.from_truth_table(*table)
    if isinstance(f, Multistate):
        raise TypeError(
            "this is for Boolean functions only, and was given a MultistateFunction; depth, decompose, the "
            "is_... tests and the two path-length functions accept one"
        )
    raise TypeError(f"expected a rule, a truth table, a dd node or a BooleanFunction, not {type(f).__name__}")


def read_rule(text: str, declared: Container[str] = ()) -> Term:
    """Parse a user's rule, and give the doubts about it as warnings."""
    term = parse(text)
    if doubts := typed_doubts(term, declared):
        warn_caller(grouped(doubts))
    return term


def read_polynomial(text: str, variables: Iterable[str] | None) -> tuple[Term, tuple[str, ...]]:
    """Do the same for a polynomial, and also return its variables."""
    if not isinstance(text, str):
        raise TypeError(f"a polynomial must be a string, not {type(text).__name__}")
    term = parse(text, POLYNOMIAL)
    declared = None if variables is None else as_names(variables)
    warn_caller(polynomial_warnings(text, term.names, declared or ()))
    warn_caller(grouped(typed_doubts(term, declared or ())))
    return term, _declared(term.names, declared)


def _build(term: Term, variables: Iterable[str] | None) -> tuple[Diagram, tuple[str, ...]]:
    names = _declared(term.names, variables)
    return build(term), names


def _declared(used: tuple[str, ...], variables: Iterable[str] | None) -> tuple[str, ...]:
    if variables is None:
        return used
    names = as_names(variables)
    check_variables(len(names))
    if missing := set(used).difference(names):
        raise ValueError(f"the rule uses {min(missing)!r}, which is not among the variables")
    return names


def _check_mapping(values: object) -> None:
    if not hasattr(values, "keys"):  # a row of pandas is no Mapping, but serves as one
        raise TypeError(f"expected a mapping from names to 0 or 1, not {type(values).__name__}")


def _bit(name: str, value: object) -> int:
    if (bit := as_bit(value)) is None:
        raise ValueError(f"the value of {name!r} must be 0 or 1, not {shorten(repr(value))}")
    return bit
