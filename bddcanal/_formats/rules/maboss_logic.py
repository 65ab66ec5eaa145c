"""MaBoSS logic that goes beyond Boolean operators: attributes, arithmetic, comparisons and ``?:``."""

import operator
import re
from collections.abc import Callable, Container, Mapping
from contextlib import suppress
from typing import TypeAlias

from ..._errors import LimitError, ParseError, shorten
from ..._function import BooleanFunction
from ..._limits import Deadline
from ..._syntax.dialect import MABOSS
from ..._syntax.parser import parse
from ..._syntax.term import Term

_Cases: TypeAlias = dict[float, BooleanFunction]  # each value of an expression, and where it takes it

_TOKEN = r"(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?|[$@]?\w++|&&|\|\||[=!<>]=|\S"
_SPELLINGS = {"not": "!", "and": "&", "&&": "&", "or": "|", "||": "|", "xor": "^", "true": "1", "false": "0"}
_UNARY = 10  # how tightly !, + and - bind before an operand
_BINARY: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "*": (9, operator.mul),
    "/": (9, operator.truediv),
    "+": (8, operator.add),
    "-": (8, operator.sub),
    "<": (7, operator.lt),
    "<=": (7, operator.le),
    ">": (7, operator.gt),
    ">=": (7, operator.ge),
    "==": (6, operator.eq),
    "!=": (6, operator.ne),
    "&": (5, lambda a, b: bool(a and b)),
    "|": (4, lambda a, b: bool(a or b)),
    "^": (3, lambda a, b: bool(a) != bool(b)),
}
_CHOICE = 2  # the colon of ?:
_BARRIER = 0  # an opening bracket, or a ? before its colon
_MAX_TOKENS = 2000  # each costs an operation on diagrams, and attributes may refer to each other without end
_MAX_VALUES = 64  # an operator combines each value of one side with each of the other
_KEYWORDS = ("logic", "rate_up", "rate_down")

LOGIC = "@logic"


class NoFunctionError(Exception):
    """The logic is no Boolean function of the nodes alone."""


def _tokenize(expression: str) -> list[str]:
    return [_SPELLINGS.get(token.lower(), token) for token in re.findall(_TOKEN, expression)]


def attribute_name(written: str, known: Container[str]) -> str:
    """Only the keywords may be in any letter case: ``up`` and ``UP`` are two attributes."""
    return written.lower() if written.lower() in _KEYWORDS and written not in known else written


def expand(expression: str, attributes: Mapping[str, str], *, keep_logic: bool = False) -> list[str]:
    """Return the tokens of an expression, with the node's attributes in place of each ``@name``."""
    result: list[str] = []
    pending = _tokenize(expression)[::-1]
    while pending:
        token = pending.pop()
        if len(result) + len(pending) > _MAX_TOKENS:
            raise LimitError(f"logic with @, ?: or arithmetic is limited to {_MAX_TOKENS:,} symbols")
        if not token.startswith("@"):
            result.append(token)
        elif (name := attribute_name(token[1:], attributes)) not in attributes:
            raise ParseError(f"the node has no attribute {shorten(token)}")
        elif keep_logic and name == "logic":
            result.append(LOGIC)
        else:
            result.append("(")
            pending += [")", *reversed(_tokenize(attributes[name]))]
    return result


def evaluate(tokens: list[str], logic: BooleanFunction | None = None) -> BooleanFunction:
    """Return where an expression is not 0. ``logic`` is what ``@logic`` stands for."""
    values: list[_Cases] = []
    pending: list[tuple[int, str]] = [(_BARRIER, "(")]
    want_operand = True
    deadline = Deadline()
    for token in [*tokens, ")"]:
        deadline.check()
        if not pending:
            raise ParseError("a ')' in the logic closes no bracket")
        if want_operand and token in ("!", "+", "-", "("):
            pending.append((_BARRIER if token == "(" else _UNARY, token))
        elif want_operand:
            values.append(_operand(token, logic))
            want_operand = False
        elif token in _BINARY:
            _unwind(_BINARY[token][0], pending, values)
            pending.append((_BINARY[token][0], token))
            want_operand = True
        elif token == "?":
            _unwind(_CHOICE + 1, pending, values)
            pending.append((_BARRIER, token))
            want_operand = True
        elif token in (":", ")"):
            _unwind(_CHOICE, pending, values)
            if pending.pop()[1] != ("?" if token == ":" else "("):
                raise ParseError("the logic has a '?' and a ':' that do not match")
            if token == ":":
                pending.append((_CHOICE, token))
                want_operand = True
        elif token == "(":
            raise NoFunctionError("the logic calls a function")
        else:
            raise ParseError(f"expected an operator in the logic, but found {shorten(token)!r}")
    if pending:
        raise ParseError("a '(' in the logic is never closed")
    names = dict.fromkeys(token for token in tokens if token.isidentifier())
    return BooleanFunction("0", list(names)) | _truth(values[0])


def as_comparison(expression: str, names: Container[str]) -> Term | None:
    """Read logic that has nothing but Boolean operators and comparisons of sums, without evaluating it."""
    with suppress(ParseError):
        return parse(" ".join(_tokenize(expression)), MABOSS, names)
    return None


def variable(name: str) -> BooleanFunction:
    return BooleanFunction.from_truth_table([0, 1], [name])


def _operand(token: str, logic: BooleanFunction | None) -> _Cases:
    function = variable(token) if token.isidentifier() else logic if token == LOGIC else None
    if function is not None:
        return {1: function, 0: ~function}
    try:
        return {float(token): BooleanFunction("1")}
    except ValueError:
        raise ParseError(f"expected a name or a number in the logic, but found {shorten(token)!r}") from None


def _unwind(binding: int, pending: list[tuple[int, str]], values: list[_Cases]) -> None:
    """Apply the pending operators that bind at least this tightly."""
    while pending[-1][0] >= binding:
        level, token = pending.pop()
        right = values.pop()
        if level == _CHOICE:
            left, condition = values.pop(), _truth(values.pop())
            cases = [(value, where & condition) for value, where in left.items()]
            values.append(_merge(cases + [(value, where & ~condition) for value, where in right.items()]))
        elif token == "!":
            values.append({1: ~_truth(right), 0: _truth(right)})
        else:
            left = {0: BooleanFunction("1")} if level == _UNARY else values.pop()
            values.append(_combine(_BINARY[token][1], left, right))


def _combine(operation: Callable[[float, float], float], left: _Cases, right: _Cases) -> _Cases:
    try:
        return _merge([(operation(a, b), f & g) for a, f in left.items() for b, g in right.items()])
    except ZeroDivisionError:
        raise NoFunctionError("the logic may divide by zero") from None


def _merge(cases: list[tuple[float, BooleanFunction]]) -> _Cases:
    merged: _Cases = {}
    for value, where in cases:
        merged[value] = merged[value] | where if value in merged else where
    if len(merged) > _MAX_VALUES:
        raise LimitError(f"a part of the logic takes more than the limit of {_MAX_VALUES} values")
    return merged


def _truth(cases: _Cases) -> BooleanFunction:
    return ~cases[0] if 0 in cases else BooleanFunction("1")
