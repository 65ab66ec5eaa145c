"""A rule as read: its names and a postfix program over their positions."""

import struct
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

from .._errors import Message

# A number from 0 up pushes that variable. Pickled models hold these codes, so they never change.
FALSE, TRUE, NOT, AND, OR, XOR, IMPLIES, IFF = range(-1, -9, -1)
AT_LEAST, EXACTLY = -9, -10  # each followed by the number of operands and the threshold
SAVE, RECALL = -11, -12  # put the top value aside, and push the one whose number follows: for shared gates
# Each is followed by the number of operands, the number of further items, and those: the threshold and then a
# weight for each operand. They are integers of any sign and size, each as its length and its 32-bit digits.
WEIGHS_AT_LEAST, WEIGHS_EXACTLY = -13, -14

# The signals that a gate of a netlist reads, and a program of constants, NOT, AND, OR and XOR over their
# positions. It is a plain tuple, as pickled models hold it.
NetlistGate: TypeAlias = tuple[tuple[int, ...], tuple[int, ...]]


class Term(NamedTuple):
    """Rules that differ only in their names have the same ``code``."""

    names: tuple[str, ...]  # in order of first appearance
    code: bytes  # C ints
    text: str = ""  # as it was read, in whichever dialect
    doubts: tuple[Message, ...] = ()  # whether that text means what its writer thinks

    def term(self) -> "Term":
        return self


def make_term(program: Iterable[str | int]) -> Term:
    """Assemble a postfix program in which strings are variables and ints are operators."""
    positions: dict[str, int] = {}
    code = [positions.setdefault(item, len(positions)) if isinstance(item, str) else item for item in program]
    return Term(tuple(positions), array("i", code).tobytes())


def weighted_code(operator: int, weights: Sequence[int], threshold: int) -> list[int]:
    """Return what follows the operands of WEIGHS_AT_LEAST or WEIGHS_EXACTLY in a program."""
    items: list[int] = []
    for number in (threshold, *weights):
        length = number.bit_length() // 32 + 1
        items += length, *struct.unpack(f"<{length}i", number.to_bytes(4 * length, "little", signed=True))
    return [operator, len(weights), len(items), *items]


def read_weights(code: Iterator[int]) -> tuple[list[int], int]:
    """Take the weights and the threshold from a program whose last item was one of those operators."""
    count, _ = islice(code, 2)
    threshold, *weights = (
        int.from_bytes(struct.pack(f"<{length}i", *islice(code, length)), "little", signed=True)
        for length in islice(code, count + 1)
    )
    return weights, threshold


def has_weights(term: Term) -> bool:
    """Tell whether a term has a comparison."""
    code = iter(array("i", term.code))
    for item in code:
        if item in (AT_LEAST, EXACTLY):
            next(code), next(code)
        elif item in (WEIGHS_AT_LEAST, WEIGHS_EXACTLY):
            return True
    return False


def has_operator(term: Term) -> bool:
    """Tell whether a term is more than a lone name or constant."""
    return len(array("i", term.code)) > 1


def cover_code(cubes: Iterable[str]) -> tuple[int, ...]:
    """Return the OR of cubes such as ``1-0``, which have a character for each operand."""
    code: list[int] = []
    for i, cube in enumerate(cubes):
        start = len(code)
        for position, value in enumerate(cube):
            if value != "-":
                joined = len(code) > start
                code += (position,) if value == "1" else (position, NOT)
                if joined:
                    code.append(AND)
        if len(code) == start:
            code.append(TRUE)
        if i:
            code.append(OR)
    return tuple(code) or (FALSE,)


def chain_code(operator: int, count: int) -> tuple[int, ...]:
    """Return the AND, OR or XOR of so many operands, of which there is at least one."""
    return 0, *(item for position in range(1, count) for item in (position, operator))


def any_of(signals: Iterable[int]) -> NetlistGate:
    operands = tuple(signals)
    return operands, chain_code(OR, len(operands)) if operands else (FALSE,)
