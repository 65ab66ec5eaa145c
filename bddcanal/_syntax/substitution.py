"""Put constants in the place of some names of a written rule, without building its diagram."""

from array import array
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from .netlist import Cone, Netlist
from .term import (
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
    read_weights,
    weighted_code,
)


class _Gate(NamedTuple):
    code: tuple[int, ...]  # the operator, with the numbers that follow it in a program
    operands: Sequence["_Part"]


_Part: TypeAlias = _Gate | int  # or else FALSE, TRUE, or the position of a name

# By an operator and the value of its right operand, what becomes of the left one. None leaves it as it is.
_WITH_CONSTANT = {
    (AND, FALSE): FALSE,
    (AND, TRUE): None,
    (OR, FALSE): None,
    (OR, TRUE): TRUE,
    (XOR, FALSE): None,
    (XOR, TRUE): NOT,
    (IFF, FALSE): NOT,
    (IFF, TRUE): None,
    (IMPLIES, FALSE): NOT,
    (IMPLIES, TRUE): TRUE,
}


def constant_term(bit: int) -> Term:
    return Term((), array("i", [TRUE if bit else FALSE]).tobytes())


def substitute(term: Term, bits: Mapping[str, int]) -> Term:
    """Return a term without the given names, and without the parts that their values make idle.

    The names that are left keep their order.
    """
    leaves = [(TRUE if bits[name] else FALSE) if name in bits else i for i, name in enumerate(term.names)]
    stack: list[_Part] = []
    saved: list[_Part] = []
    code = iter(array("i", term.code))
    for item in code:
        if item >= 0:
            stack.append(leaves[item])
        elif item in (FALSE, TRUE):
            stack.append(item)
        elif item == NOT:
            stack.append(_negation(stack.pop()))
        elif item == SAVE:
            saved.append(stack.pop())
        elif item == RECALL:
            stack.append(saved[next(code)])
        elif item in (AT_LEAST, EXACTLY):
            first = len(stack) - next(code)
            stack[first:] = [_count(item, stack[first:], next(code))]
        elif item in (WEIGHS_AT_LEAST, WEIGHS_EXACTLY):
            weights, threshold = read_weights(code)
            first = len(stack) - len(weights)
            stack[first:] = [_weigh(item, stack[first:], weights, threshold)]
        else:
            right = stack.pop()
            stack.append(_binary(item, stack.pop(), right))
    return _as_term(stack.pop(), term.names)


def substitute_cones(cones: Sequence[Cone], bits: Mapping[str, int]) -> list[Cone]:
    """Tie inputs to constants in the netlist of some cones. The new cones share their gates, as these do."""
    netlist = cones[0].netlist
    count = len(netlist.inputs)
    # Two constant gates go first, so the others move up by two.
    moved = [count + bool(bits[name]) if name in bits else i for i, name in enumerate(netlist.inputs)]
    moved += range(count + 2, count + 2 + len(netlist.gates))
    gates = [(tuple([moved[signal] for signal in operands]), program) for operands, program in netlist.gates]
    outputs = [moved[cone.signal] for cone in cones]
    tied = Netlist(netlist.inputs, (((), (FALSE,)), ((), (TRUE,)), *gates), outputs)
    return [Cone(tied, signal) for signal in outputs]


def _is_constant(part: _Part) -> bool:
    return isinstance(part, int) and part < 0


def _negation(part: _Part) -> _Part:
    if isinstance(part, _Gate) and part.code == (NOT,):
        return part.operands[0]
    if _is_constant(part):
        return FALSE if part == TRUE else TRUE
    return _Gate((NOT,), (part,))


def _binary(operator: int, left: _Part, right: _Part) -> _Part:
    if _is_constant(left):
        if operator == IMPLIES:
            return right if left == TRUE else TRUE
        left, right = right, left
    if isinstance(right, _Gate) or right >= 0:
        return _Gate((operator,), (left, right))
    outcome = _WITH_CONSTANT[operator, right]
    return left if outcome is None else _negation(left) if outcome == NOT else outcome


def _count(operator: int, operands: list[_Part], threshold: int) -> _Part:
    threshold -= operands.count(TRUE)
    free = [part for part in operands if not _is_constant(part)]
    if operator == AT_LEAST and threshold <= 0:
        return TRUE
    if not 0 <= threshold <= len(free):
        return FALSE
    return _Gate((operator, len(free), threshold), free) if free else TRUE


def _weigh(operator: int, operands: list[_Part], weights: list[int], threshold: int) -> _Part:
    terms = list(zip(operands, weights, strict=True))
    threshold -= sum(weight for part, weight in terms if part == TRUE)
    weights = [weight for part, weight in terms if not _is_constant(part)]
    least, greatest = sum(min(weight, 0) for weight in weights), sum(max(weight, 0) for weight in weights)
    if operator == WEIGHS_AT_LEAST and threshold <= least:
        return TRUE
    if not least <= threshold <= greatest:
        return FALSE
    free = [part for part in operands if not _is_constant(part)]
    return _Gate(tuple(weighted_code(operator, weights, threshold)), free) if free else TRUE


def _as_term(root: _Part, names: Sequence[str]) -> Term:
    """Write a program that computes each gate below a root once."""
    uses: Counter[int] = Counter()  # by the identity of a gate
    read: set[int] = set()
    parts = [root]
    while parts:
        part = parts.pop()
        if isinstance(part, _Gate):
            uses[id(part)] += 1
            if uses[id(part)] == 1:
                parts += part.operands
        elif part >= 0:
            read.add(part)
    position = {old: new for new, old in enumerate(sorted(read))}

    code: list[int] = []
    saved: dict[int, int] = {}  # by the identity of a gate, the number under which it is recalled
    stack = [(root, False)]  # each with whether its operands are written
    while stack:
        part, is_ready = stack.pop()
        if not isinstance(part, _Gate):
            code.append(position.get(part, part))
        elif id(part) in saved:
            code += RECALL, saved[id(part)]
        elif not is_ready:
            stack.append((part, True))
            stack += [(operand, False) for operand in reversed(part.operands)]
        else:
            code += part.code
            if uses[id(part)] > 1:
                code += SAVE, RECALL, saved.setdefault(id(part), len(saved))
    return Term(tuple([names[old] for old in position]), array("i", code).tobytes())
