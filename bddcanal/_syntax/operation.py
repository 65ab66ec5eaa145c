"""Operators applied to rules. They share their operands, and become one term only when that is asked for."""

from array import array
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import Protocol

from .term import (
    AND,
    AT_LEAST,
    EXACTLY,
    FALSE,
    NOT,
    OR,
    RECALL,
    SAVE,
    TRUE,
    WEIGHS_AT_LEAST,
    WEIGHS_EXACTLY,
    Term,
)


class Written(Protocol):
    """A rule that has no diagram yet: a `Term`, the `Cone` of a circuit's output, or an `Operation`."""

    @property
    def names(self) -> tuple[str, ...]: ...

    def term(self) -> Term: ...


class Operation:
    __slots__ = ("operands", "operator")

    def __init__(self, operator: int, *operands: Written) -> None:
        self.operator, self.operands = operator, operands

    @property
    def names(self) -> tuple[str, ...]:
        return self.term().names

    def term(self) -> Term:
        """Return a program that computes each operand once, however often it is used."""
        uses = self._uses()
        program = _Program()
        stack: list[tuple[Written, bool]] = [(self, False)]  # each with whether its operands are done
        while stack:
            rule, is_ready = stack.pop()
            if id(rule) in program.saved:
                program.code += RECALL, program.saved[id(rule)]
                continue
            if not isinstance(rule, Operation):
                if program.append(rule.term()) == 1:  # a lone name is as short as a recall
                    continue
            elif is_ready:
                program.code.append(rule.operator)
            else:
                stack.append((rule, True))
                stack += [(operand, False) for operand in reversed(rule.operands)]
                continue
            if uses[id(rule)] > 1:
                program.save(id(rule))
        return Term(tuple(program.positions), array("i", program.code).tobytes())

    def _uses(self) -> Counter[int]:
        uses: Counter[int] = Counter()
        stack = [self]
        while stack:
            for operand in stack.pop().operands:
                uses[id(operand)] += 1
                if uses[id(operand)] == 1 and isinstance(operand, Operation):
                    stack.append(operand)
        return uses


def multiplexer_term(
    names: tuple[str, ...], order: Sequence[str], nodes: Sequence[tuple[int, int, int]], root: int
) -> Term:
    """Write a diagram as a program with a choice for each of its nodes, which are (level, low, high)."""
    position = {name: i for i, name in enumerate(names)}
    code = [FALSE, SAVE, TRUE, SAVE]
    for level, low, high in nodes[2:]:
        x = position[order[level]]
        if min(low, high) > 1:
            code += x, RECALL, high, AND, x, NOT, RECALL, low, AND, OR
        else:
            code += (x, NOT) if high == 0 or low == 1 else (x,)
            if max(low, high) > 1:
                code += RECALL, max(low, high), OR if min(low, high) else AND
        code.append(SAVE)
    return Term(names, array("i", [*code, RECALL, root]).tobytes())


class _Program:
    def __init__(self) -> None:
        self.code: list[int] = []
        self.positions: dict[str, int] = {}
        self.saved: dict[int, int] = {}  # by a rule's identity, the number under which it is recalled
        self.saves = 0

    def save(self, identity: int) -> None:
        self.saved[identity] = self.saves
        self.code += SAVE, RECALL, self.saves
        self.saves += 1

    def append(self, term: Term) -> int:
        """Add a term's code, with its variables and saved values renumbered. Return its length."""
        places = [self.positions.setdefault(name, len(self.positions)) for name in term.names]
        first_save, own = self.saves, array("i", term.code)
        items = iter(own)
        for item in items:
            self.code.append(places[item] if item >= 0 else item)
            if item == SAVE:
                self.saves += 1
            elif item == RECALL:
                self.code.append(first_save + next(items))
            elif item in (AT_LEAST, EXACTLY):
                self.code += next(items), next(items)
            elif item in (WEIGHS_AT_LEAST, WEIGHS_EXACTLY):
                count, length = islice(items, 2)
                self.code += count, length, *islice(items, length)
        return len(own)
