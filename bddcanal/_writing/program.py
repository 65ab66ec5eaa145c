"""Write a term's program as a rule, gate by gate. A shared gate is written each time that it is read."""

from array import array
from typing import NamedTuple

from .._errors import LimitError
from .._syntax.dialect import RULE, SUMS, quote
from .._syntax.term import (
    AND,
    AT_LEAST,
    EXACTLY,
    FALSE,
    IFF,
    IMPLIES,
    NOT,
    OR,
    RECALL,
    SAVE,
    TRUE,
    WEIGHS_AT_LEAST,
    WEIGHS_EXACTLY,
    XOR,
    Term,
    has_weights,
    read_weights,
)

_SIGNS = {AND: " & ", OR: " | ", XOR: " ^ ", IMPLIES: " => ", IFF: " <=> "}
_COMPARISON = max(RULE.binding.values()) + 1
_ATOM = _COMPARISON + 1
_JOINED = 1000  # characters; a shorter piece is joined at once, so that each use need not walk its parts


class _Piece(NamedTuple):
    """Pieces share their parts, so the length is known before any long text is made."""

    binding: int
    length: int
    parts: "tuple[str | _Piece, ...]"


def write_program(term: Term, limit: int) -> str:
    """Return a rule of at most ``limit`` characters."""
    dialect = SUMS if has_weights(term) else RULE
    atoms = {i: _piece(_ATOM, quote(name, dialect)) for i, name in enumerate(term.names)}
    atoms |= {FALSE: _piece(_ATOM, "0"), TRUE: _piece(_ATOM, "1")}
    stack: list[_Piece] = []
    saved: list[_Piece] = []
    code = iter(array("i", term.code))
    for item in code:
        if item in atoms:
            stack.append(atoms[item])
        elif item == NOT:
            stack.append(_piece(_ATOM, "!", _within(stack.pop(), _ATOM)))
        elif item == SAVE:
            saved.append(stack.pop())
            continue
        elif item == RECALL:
            stack.append(saved[next(code)])
        elif item in (AT_LEAST, EXACTLY):
            first = len(stack) - next(code)
            stack[first:] = [_threshold(item, stack[first:], next(code))]
        elif item in (WEIGHS_AT_LEAST, WEIGHS_EXACTLY):
            weights, threshold = read_weights(code)
            first = len(stack) - len(weights)
            stack[first:] = [_comparison(item, stack[first:], weights, threshold)]
        else:  # all but => are associative, and that groups to the right
            right, left, binding = stack.pop(), stack.pop(), RULE.binding[item]
            left = _within(left, binding + (item == IMPLIES))
            stack.append(_piece(binding, left, _SIGNS[item], _within(right, binding)))
        if stack[-1].length > limit:
            raise LimitError(f"the written rule would be longer than the limit of {limit:,} characters")
    return _text(stack.pop())


def _piece(binding: int, *parts: "str | _Piece") -> _Piece:
    piece = _Piece(
        binding, sum([len(part) if isinstance(part, str) else part.length for part in parts]), parts
    )
    return _Piece(binding, piece.length, (_text(piece),)) if piece.length <= _JOINED else piece


def _within(piece: _Piece, binding: int) -> _Piece:
    return piece if piece.binding >= binding else _piece(_ATOM, "(", piece, ")")


def _threshold(operator: int, operands: list[_Piece], threshold: int) -> _Piece:
    """The parser counts a repeated argument once, as BoolNet does, so a repeat gets two negations."""
    if not operands:
        return _piece(_ATOM, str(int(threshold == 0 or (threshold < 0 and operator == AT_LEAST))))
    texts: dict[str, None] = {}
    for operand in operands:
        while (text := _text(operand)) in texts:
            operand = _piece(_ATOM, "!!", _within(operand, _ATOM))
        texts[text] = None
    call, number = ("sumis", threshold) if operator == EXACTLY else ("sumgt", threshold - 1)
    return _piece(_ATOM, f"{call}({', '.join(texts)}, {number})")


def _comparison(operator: int, operands: list[_Piece], weights: list[int], threshold: int) -> _Piece:
    parts: list[str | _Piece] = []
    for operand, weight in zip(operands, weights, strict=True):
        sign = (" - " if weight < 0 else " + ") if parts else "-" * (weight < 0)
        parts += sign if abs(weight) == 1 else f"{sign}{abs(weight)}*", _within(operand, _ATOM)
    return _piece(_COMPARISON, *parts, f" {'==' if operator == WEIGHS_EXACTLY else '>='} {threshold}")


def _text(piece: _Piece) -> str:
    text: list[str] = []
    stack: list[str | _Piece] = [piece]
    while stack:
        part = stack.pop()
        if isinstance(part, str):
            text.append(part)
        else:
            stack += reversed(part.parts)
    return "".join(text)
