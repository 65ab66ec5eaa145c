"""BLIF netlists. The targets are the outputs and the latches."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..._errors import shorten
from ..._files.document import Document
from ..._syntax.term import NOT, cover_code
from ..confidence import Confidence
from ..source import Source
from .netlist import Driver, Wiring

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


def recognize_blif(document: Document) -> Confidence:
    head = document.text[:100_000].lower()
    commands = set(re.findall(r"(?m)^[ \t]*(\.[a-z]+)\b", head))
    first = re.search(r"(?m)^[ \t]*([^#\s]\S*)", head)
    starts_well = first and first[1] in (".model", ".inputs", ".outputs")
    return (
        Confidence.STRONG if starts_well and commands & {".inputs", ".outputs", ".names"} else Confidence.NONE
    )


def read_blif(text: str, source: Source) -> None:
    wiring = Wiring(source)
    for name, (line, operands, rows) in _read_covers(text, wiring, source).items():
        lists_off_set = bool(rows) and rows[0][-1] == "0"
        code = cover_code(row[:-1] for row in rows) + (NOT,) * lists_off_set
        wiring.gates[name] = Driver(line, operands, code)
    wiring.define_targets()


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


def _read_covers(text: str, wiring: Wiring, source: Source) -> dict[str, _Cover]:
    """Return the covers by the signal that they drive, and put all else into the wiring."""
    covers: dict[str, _Cover] = {}
    cover = None
    statements = _statements(text)
    for line, (command, *names) in statements:
        if not command.startswith("."):
            _add_row(cover, command + "".join(names), line, source)
            continue
        cover, command = None, command.lower()
        if command == ".names" and names:
            wiring.drive(names[-1], line)
            cover = covers[names[-1]] = _Cover(line, names[:-1], [])
        elif command in (".conn", ".barbuf") and len(names) == 2:
            wiring.drive(names[1], line)
            covers[names[1]] = _Cover(line, names[:1], ["11"])
        elif command == ".latch" and len(names) >= 2:
            wiring.add_latch(names[1], names[0], line)
        elif command == ".inputs":
            for name in names:
                wiring.add_input(name, line)
        elif command == ".outputs":
            wiring.outputs |= {name: (name, line) for name in names}
        elif command == ".start_kiss":  # the state table from which the logic was made
            next((words for _, words in statements if words[0] == ".end_kiss"), None)
        elif command == ".exdc":
            source.warn("the don't-care network after .exdc is passed over", line)
            break
        elif command == ".end" or (command == ".model" and wiring.driven):
            if rest := (line, []) if command == ".model" else next(statements, None):
                source.warn("only the first model is read, and it ends before this line", rest[0])
            break
        elif command in (".names", ".latch", ".conn", ".barbuf"):
            raise source.error(f"this {command} lacks its signals", line)
        elif command not in (".model", ".clock") and not command.startswith(_PASSED_OVER):
            raise source.error(_REFUSED.get(command, f"{shorten(command)} is no command of BLIF"), line)
    return covers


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
