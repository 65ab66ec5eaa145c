"""ISCAS .bench netlists: ``INPUT(a)``, ``OUTPUT(z)`` and ``z = NAND(a, b)``."""

import re
from functools import lru_cache

from ..._errors import shorten
from ..._files.document import Document
from ..._files.lines import each_line
from ..._syntax.term import AND, FALSE, NOT, OR, TRUE, XOR, chain_code, cover_code
from ..confidence import Confidence
from ..source import Source
from .wiring import Wiring, check_gates

_PORT = r"(?i)(input|output)\s*+\(\s*+([^\s,=]+)\s*+\)"
_GATE = r"([^\s,=]++)\s*+=\s*+(\w++)\s*+(?:(?i:0x)?([0-9A-Fa-f]++)\s*+)?(?:\((.*)\))?"
_CHAINS = {"AND": AND, "OR": OR, "XOR": XOR}
_NEGATED_CHAINS = {"NAND": AND, "NOR": OR, "XNOR": XOR, "NXOR": XOR}
_OF_ONE_SIGNAL = {"NOT": (0, NOT), "BUF": (0,), "BUFF": (0,)}
_LATCHES = ("DFF", "DFF0", "DFF1")  # the digit is an initial value, which is no part of the rule
_MUX = cover_code(["11-", "0-1"])  # as in ABC, MUX(s, a, b) is a where s is 1, and else b
_CONSTANTS = {"VDD": TRUE, "GND": FALSE}
_MAX_LUT_INPUTS = 16  # ABC writes up to 15


def recognize_bench(document: Document) -> Confidence:
    """A netlist declares its ports, which no list of equations does."""
    declares = re.search(r"(?im)^[ \t]*+(?:in|out)put[ \t]*+\([^\n,=]+\)[ \t]*+(?:#|$)", document.text)
    first = re.search(r"(?m)^[ \t]*+([^#\s][^#\n]*+)", document.text) if declares else None
    starts_well = first and re.fullmatch(f"{_PORT}|{_GATE}", first[1].strip())
    return Confidence.STRONG if starts_well else Confidence.WEAK if declares else Confidence.NONE


def read_bench(text: str, source: Source) -> None:
    check_gates(text.count("="), source)
    wiring = Wiring(source)
    port, gate = re.compile(_PORT).fullmatch, re.compile(_GATE).fullmatch
    for number, line in enumerate(each_line(text), 1):
        line = line.partition("#")[0].strip()
        if match := gate(line):
            _add_gate(wiring, match, number)
        elif match := port(line):
            if match[1].upper() == "INPUT":
                wiring.add_input(match[2], number)
            else:
                wiring.outputs[match[2]] = match[2], number
        elif line:
            wanted = "INPUT(name), OUTPUT(name) or name = GATE(inputs)"
            raise source.error(f"expected {wanted} but found {shorten(line)!r}", number)
    for name, constant in _CONSTANTS.items():
        if not wiring.is_driven(name.lower()):
            wiring.add_gate(name.lower(), [], (constant,), 1)
    wiring.define_targets()


def _add_gate(wiring: Wiring, match: re.Match[str], line: int) -> None:
    name, kind, table = match[1], match[2].upper(), match[3]
    listed = (match[4] or "").strip()
    operands = list(map(str.strip, listed.split(","))) if listed else []
    if kind == "DFFRSE" and operands[1:] == ["gnd"] * 4:  # ABC's latch, without reset, set or enable
        kind, operands = "DFF", operands[:1]
    try:
        if " ".join(operands).split() != operands:
            raise ValueError("the inputs of a gate must be names, with a comma between each two")
        if (table is not None) != (kind == "LUT"):
            raise ValueError("a LUT has a hexadecimal table before its inputs, and no other gate does")
        code = _table_code(int(table, 16), len(operands)) if table else _gate_code(kind, len(operands))
    except ValueError as error:
        raise wiring.source.error(str(error), line) from None
    if kind in _LATCHES:
        wiring.add_latch(name, operands[0], line)
    else:
        wiring.add_gate(name, operands, code, line)


@lru_cache(maxsize=256)
def _gate_code(kind: str, count: int) -> tuple[int, ...]:
    if kind in _CHAINS or kind in _NEGATED_CHAINS:
        if not count:
            raise ValueError(f"this {kind} has no inputs")
        return chain_code(_CHAINS.get(kind) or _NEGATED_CHAINS[kind], count) + (NOT,) * (kind not in _CHAINS)
    if kind == "MUX":
        if count != 3:
            raise ValueError(f"MUX takes three inputs, not {count}")
        return _MUX
    if kind not in (*_OF_ONE_SIGNAL, *_LATCHES, *_CONSTANTS):
        known = "AND, NAND, OR, NOR, XOR, XNOR, NOT, BUF, MUX, DFF and LUT"
        raise ValueError(f"{shorten(kind)} is no gate of .bench; those are {known}")
    if count != (kind not in _CONSTANTS):
        raise ValueError(f"{kind} takes {'no' if kind in _CONSTANTS else 'one'} input, not {count}")
    return (_CONSTANTS[kind],) if kind in _CONSTANTS else _OF_ONE_SIGNAL.get(kind, (0,))


def _table_code(table: int, count: int) -> tuple[int, ...]:
    """Bit r of the table is the output in row r, whose lowest bit is the first input."""
    if count > _MAX_LUT_INPUTS:
        raise ValueError(f"this LUT has {count} inputs, more than the limit of {_MAX_LUT_INPUTS}")
    if table.bit_length() > max(2**count, 4):  # one digit holds four rows
        raise ValueError(f"the table of this LUT has more than the 2^{count} rows of its inputs")
    rows = (row for row in range(2**count) if table >> row & 1)
    return cover_code("".join(str(row >> i & 1) for i in range(count)) for row in rows)
