"""BLIF netlists. The targets are the outputs and the latches."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._errors import shorten
from ..._files.document import Document
from ..._syntax.netlist import Cone, Gate, Netlist, cover_code
from ..._syntax.term import NOT
from ..confidence import Confidence
from ..source import Source

_FLATTEN = "flatten the circuit to .names and .latch, as ABC's write_blif does after strash"
_REFUSED = {
    ".subckt": f"a .subckt needs the logic of another model; {_FLATTEN}",
    ".search": f"a .search needs another file; {_FLATTEN}",
    ".gate": f"a .gate needs a cell library; {_FLATTEN}",
    ".mlatch": f"an .mlatch needs a cell library; {_FLATTEN}",
    ".blackbox": "a .blackbox has no logic",
    ".mv": "this is multi-valued BLIF-MV, which is not read",
    ".table": "this is multi-valued BLIF-MV, which is not read",
}
# Timing, layout and notes, none of which changes the logic.
_PASSED_OVER = (
    *(".area", ".delay", ".wire", ".default_", ".input_", ".output_", ".max_input_load", ".cycle"),
    *(".clock_event", ".latch_order", ".code", ".attr", ".param", ".cname", ".and_gate_delay"),
)


class _Cover(NamedTuple):
    line: int
    operands: list[str]
    rows: list[str]  # each a cube, and then its output


@dataclass
class _Circuit:
    inputs: list[str] = field(default_factory=list)  # with the latches' outputs, in the file's order
    covers: dict[str, _Cover] = field(default_factory=dict)
    outputs: dict[str, int] = field(default_factory=dict)  # name -> line
    latches: dict[str, str] = field(default_factory=dict)  # its output -> its input
    driven: dict[str, int] = field(default_factory=dict)  # signal -> line


def recognize_blif(document: Document) -> Confidence:
    head = document.text[:100_000].lower()
    commands = set(re.findall(r"(?m)^[ \t]*(\.[a-z]+)\b", head))
    first = re.search(r"(?m)^[ \t]*([^#\s]\S*)", head)
    starts_well = first and first[1] in (".model", ".inputs", ".outputs")
    return (
        Confidence.STRONG if starts_well and commands & {".inputs", ".outputs", ".names"} else Confidence.NONE
    )


def read_blif(text: str, source: Source) -> None:
    circuit = _read_circuit(text, source)
    netlist, signals, undriven = _connect(circuit, source)
    source.species += circuit.inputs
    # A latch that is also an output has one rule, and that is its next state.
    targets = {name: (name, line) for name, line in circuit.outputs.items()}
    targets |= {name: (signal, circuit.driven[name]) for name, signal in circuit.latches.items()}
    for target, (signal, line) in targets.items():
        source.define(target, line)
        if signal in signals:
            source.rules[target] = Cone(netlist, signals[signal])
        else:
            lacking, where = undriven.get(signal, (signal, line))
            source.fail(f"nothing drives the signal {shorten(lacking)}", where, target)


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the words of each line, joined with those that a backslash continues, and where it begins."""
    parts: list[str] = []
    for number, line in enumerate([*text.split("\n"), ""], 1):
        line = line.partition("#")[0].rstrip()
        parts.append(line.removesuffix("\\"))
        if not line.endswith("\\"):
            if words := "".join(parts).split():
                yield number - len(parts) + 1, words
            parts.clear()


def _read_circuit(text: str, source: Source) -> _Circuit:
    circuit = _Circuit()
    cover = None

    def drive(name: str, line: int) -> None:
        if name in circuit.driven:
            places = f"on line {circuit.driven[name]} and on line {line}"
            raise source.error(f"the signal {shorten(name)} is driven twice, {places}", line)
        circuit.driven[name] = line

    statements = _statements(text)
    for line, (command, *names) in statements:
        if not command.startswith("."):
            _add_row(cover, command + "".join(names), line, source)
            continue
        cover, command = None, command.lower()
        if command == ".names" and names:
            drive(names[-1], line)
            cover = circuit.covers[names[-1]] = _Cover(line, names[:-1], [])
        elif command in (".conn", ".barbuf") and len(names) == 2:
            drive(names[1], line)
            circuit.covers[names[1]] = _Cover(line, names[:1], ["11"])
        elif command == ".latch" and len(names) >= 2:
            drive(names[1], line)
            circuit.inputs.append(names[1])
            circuit.latches[names[1]] = names[0]
        elif command == ".inputs":
            for name in names:
                drive(name, line)
            circuit.inputs += names
        elif command == ".outputs":
            circuit.outputs |= dict.fromkeys(names, line)
        elif command == ".start_kiss":  # the state table from which the logic was made
            next((words for _, words in statements if words[0] == ".end_kiss"), None)
        elif command == ".exdc":
            source.warn("the don't-care network after .exdc is passed over", line)
            break
        elif command == ".end" or (command == ".model" and circuit.driven):
            if rest := (line, []) if command == ".model" else next(statements, None):
                source.warn("only the first model is read, and it ends before this line", rest[0])
            break
        elif command in (".names", ".latch", ".conn", ".barbuf"):
            raise source.error(f"this {command} lacks its signals", line)
        elif command not in (".model", ".clock") and not command.startswith(_PASSED_OVER):
            raise source.error(_REFUSED.get(command, f"{shorten(command)} is no command of BLIF"), line)
    return circuit


def _add_row(cover: _Cover | None, row: str, line: int, source: Source) -> None:
    if cover is None:
        raise source.error(f"expected a command such as .names but found {shorten(row)!r}", line)
    if len(row) != len(cover.operands) + 1 or row.strip("01-") or row[-1] == "-":
        wanted = f"{len(cover.operands)} of 0, 1 or -, and then 0 or 1"
        raise source.error(f"a row of the .names on line {cover.line} must be {wanted}", line)
    if cover.rows and cover.rows[0][-1] != row[-1]:
        raise source.error(
            f"the rows of the .names on line {cover.line} must all end in 1, or all in 0", line
        )
    cover.rows.append(row)


def _connect(circuit: _Circuit, source: Source) -> tuple[Netlist, dict[str, int], dict[str, tuple[str, int]]]:
    """Number the signals. For a gate that has no value, name the undriven signal behind it, with the line."""
    from graphlib import CycleError, TopologicalSorter

    covers = circuit.covers
    try:
        order = list(
            TopologicalSorter({name: cover.operands for name, cover in covers.items()}).static_order()
        )
    except CycleError as error:
        cycle = error.args[1]
        cause = f"the signals {shorten(' -> '.join(cycle), 200)} form a cycle without a latch"
        raise source.error(cause, covers[cycle[0]].line) from None

    signals = {name: i for i, name in enumerate(circuit.inputs)}
    undriven: dict[str, tuple[str, int]] = {}
    gates: list[Gate] = []
    for name in filter(covers.__contains__, order):
        line, operands, rows = covers[name]
        if lacking := [operand for operand in operands if operand not in signals]:
            undriven[name] = undriven.get(lacking[0], (lacking[0], line))
            continue
        code = cover_code(row[:-1] for row in rows)
        if rows and rows[0][-1] == "0":  # the rows list the off-set
            code += (NOT,)
        gates.append((tuple(signals[operand] for operand in operands), code))
        signals[name] = len(signals)
    return Netlist(tuple(circuit.inputs), tuple(gates)), signals, undriven
