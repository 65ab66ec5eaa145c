"""AIGER and-inverter graphs, as text (.aag) and in binary (.aig).

A literal is twice a variable, plus one if it is negated, and variable 0 is false.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from ..._errors import ParseError, shorten
from ..._files.document import Document
from ..._limits import MAX_GATES, active_limits
from ..._syntax.term import AND, FALSE, NOT
from ..confidence import Confidence
from ..source import Source
from .wiring import Wiring, check_gates

BINARY_HEADER = re.compile(rb"aig(?: \d++){5}")
# By which of the two operands are negated.
_AND_CODES = [(0, 1, AND), (0, NOT, 1, AND), (0, 1, NOT, AND), (0, NOT, 1, NOT, AND)]
# What the header counts after the variables, by the letter of its symbols.
_KINDS = {"i": "input", "l": "latch", "o": "output", "b": "bad state", "c": "constraint"}
_MAX_DIGITS = 18
_PLAIN_GATES = re.compile(r"(?:[0-9]{1,18} [0-9]{1,18} [0-9]{1,18}\r?\n){1,1000}")


def recognize_aiger(document: Document) -> Confidence:
    return Confidence.STRONG if re.match(r"\s*+aag(?:[ \t]++\d++){5}", document.text) else Confidence.NONE


def read_aiger(text: str, source: Source) -> None:
    """``text`` has a character for each byte of a binary file. Bad states and constraints are outputs."""
    file, wiring = _File(text, source), Wiring(source)
    sizes, gates = file.header()
    if len(text) > MAX_GATES:  # in a shorter file the header is wrong, and reading will say where
        check_gates(gates, source)
    signals: dict[str, list[tuple[int, int]]] = {kind: [] for kind in sizes}  # each a literal and its line
    variables, next_states = count(2, 2), []  # the binary form leaves out the literals that it defines
    for kind, size in sizes.items():
        for _ in range(size):
            literals = [next(variables)] if file.is_binary and kind in "il" else []
            wanted = 1 + (kind == "l") - len(literals)
            literals += file.literals(_KINDS[kind], wanted, optional=kind == "l") if wanted else []
            if kind in "il":
                wiring.drive(file.defined(literals[0]), file.line)
            signals[kind].append((literals[0], file.line))
            next_states += literals[1:2]
    wiring.add_gate(0, [], (FALSE,), 1)
    for gate, left, right in file.binary_gates(gates, variables) if file.is_binary else file.gates(gates):
        code = _AND_CODES[left % 2 + 2 * (right % 2)]
        wiring.add_gate(file.defined(gate), (left & ~1, right & ~1), code, file.line)
    _name_ports(wiring, signals, next_states, _port_names(signals, file.symbols(sizes), source))
    wiring.define_targets()


def _port_names(
    signals: dict[str, list[tuple[int, int]]], symbols: dict[str, str], source: Source
) -> dict[str, str]:
    """Return a name for each of ``i0``, ``l0``, ... One that is taken gets that added, as in ``y_o1``."""
    wanted = {f"{kind}{i}": f"{kind}{i}" for kind, ports in signals.items() for i in range(len(ports))}
    wanted |= symbols | _first_aliases(symbols, source)
    reserved = set(wanted.values())
    names: dict[str, str] = {}
    inputs: set[str] = set()
    latches: dict[str, int] = {}
    outputs: set[str] = set()

    def is_taken(name: str, kind: str, literal: int) -> bool:
        if kind in "il":
            return name in inputs or name in latches
        # An output may be called like an input, and like a latch if it is that latch.
        return name in outputs or latches.get(name, literal) != literal

    for kind, ports in signals.items():
        for i, (literal, _) in enumerate(ports):
            port = f"{kind}{i}"
            name = wanted[port]
            while is_taken(name, kind, literal) or (name != wanted[port] and name in reserved):
                name += f"_{port}"
            if name != wanted[port]:
                cause = "two signals have the name {wanted}, so the later is called {name}"
                source.warn(cause, subject=name, wanted=shorten(wanted[port]), name=shorten(name))
            names[port] = name
            if kind == "l":
                latches[name] = literal
            else:
                (inputs if kind == "i" else outputs).add(name)
    return names


def _first_aliases(symbols: dict[str, str], source: Source) -> dict[str, str]:
    """Yosys lists all names of a latch in its symbol. A first word that two latches share is no such name."""
    words = {port: symbol.split() or [symbol] for port, symbol in symbols.items() if port[0] == "l"}
    uses = Counter(each[0] for each in words.values())
    aliases = {port: each[0] for port, each in words.items() if len(each) > 1 and uses[each[0]] == 1}
    for port, name in aliases.items():
        cause = "the latch {symbol!r} is taken to have several names, and goes by the first"
        source.warn(cause, subject=name, symbol=shorten(symbols[port]))
    return aliases


def _name_ports(
    wiring: Wiring,
    signals: dict[str, list[tuple[int, int]]],
    next_states: list[int],
    names: dict[str, str],
) -> None:
    def driven_signal(literal: int, line: int) -> int:
        if literal % 2 and not wiring.is_driven(literal):
            wiring.add_gate(literal, [literal - 1], (0, NOT), line)
        return literal

    for kind, ports in signals.items():
        for i, (literal, line) in enumerate(ports):
            name = names[f"{kind}{i}"]
            if kind in "il":
                wiring.inputs[literal] = name
            else:
                wiring.outputs[name] = driven_signal(literal, line), line
            if kind == "l":
                wiring.latches[name] = driven_signal(next_states[i], line), line


class _File:
    """A place in the file. Nothing is allocated by what the header claims."""

    def __init__(self, text: str, source: Source) -> None:
        self.text, self.source = text, source
        self.at = self.line = self.most = 0
        self.is_binary = text.startswith("aig")

    def error(self, cause: str) -> ParseError:
        return self.source.error(cause, self.line)

    def next_line(self) -> str | None:
        """Return the next line that is not blank, or ``None`` at the end."""
        while self.at < len(self.text):
            end = self.text.find("\n", self.at) + 1 or len(self.text)
            line, self.at = self.text[self.at : end].strip(" \t\r\n"), end
            self.line += 1
            if line:
                return line
        return None

    def header(self) -> tuple[dict[str, int], int]:
        """Return how many signals there are of each kind, and how many gates."""
        form, *words = (self.next_line() or "-").split() or ["-"]
        if form not in ("aag", "aig") or not 5 <= len(words) <= 9 or not all(map(_is_number, words)):
            raise self.error("an AIGER file starts with aag or aig and five to nine counts")
        self.most, inputs, latches, outputs, gates, bad, constraints, *liveness = [*map(int, words), 0, 0]
        if any(liveness):
            raise self.error("justice and fairness properties are not read, as they are no rules of one step")
        if self.is_binary and self.most != inputs + latches + gates:
            raise self.error("the header's first count must be the sum of the inputs, latches and gates")
        if self.is_binary and inputs > max(len(self.text), active_limits().variables):
            raise self.error(f"the header claims {inputs:,} inputs, far more than this file can use")
        return dict(zip(_KINDS, (inputs, latches, outputs, bad, constraints), strict=True)), gates

    def literals(self, what: str, wanted: int, *, optional: bool = False) -> list[int]:
        """Read a line of literals. With ``optional``, one more may follow: a latch's initial value."""
        if (line := self.next_line()) is None:
            raise self.error(f"the file ends before the last {what} that its header counts")
        words = line.split()
        if not wanted <= len(words) <= wanted + optional or not all(map(_is_number, words)):
            raise self.error(f"expected the literals of one {what} but found {shorten(line)!r}")
        if (largest := max(map(int, words))) // 2 > self.most:
            raise self.error(f"the literal {largest} is past the header's last variable, {self.most}")
        return list(map(int, words[:wanted]))

    def defined(self, literal: int) -> int:
        if literal % 2 or not literal:
            raise self.error(f"an input, latch or gate must have an even literal above 0, not {literal}")
        return literal

    def gates(self, gates: int) -> Iterator[Sequence[int]]:
        """Read a gate from each line. Most lines are written plainly, and those are taken many at a time."""
        while gates:
            plain = _PLAIN_GATES.match(self.text, self.at)
            numbers = list(map(int, plain[0].split())) if plain else []
            if plain and len(numbers) <= 3 * gates and max(numbers) // 2 <= self.most:
                self.at, items = plain.end(), iter(numbers)
                for gate in zip(items, items, items, strict=True):
                    self.line += 1
                    yield gate
                gates -= len(numbers) // 3
            else:
                for _ in range(lines := min(gates, len(numbers) // 3 + 1)):
                    yield self.literals("gate", 3)
                gates -= lines

    def binary_gates(self, gates: int, variables: Iterator[int]) -> Iterator[Sequence[int]]:
        """A gate is given by two differences: from itself to one operand, and from that to the other."""
        differences = self._numbers()
        for number, gate in zip(range(1, gates + 1), variables, strict=False):
            first, second = next(differences, None), next(differences, None)
            if first is None or second is None:
                if self.at < len(self.text):
                    raise self.source.error(f"the bytes of gate {number:,} give a number that is too long")
                raise self.source.error(f"the file ends within gate {number:,}, before its header says")
            if not first or first + second > gate:
                raise self.source.error(f"the bytes of gate {number:,} give no literals of earlier signals")
            yield gate, gate - first, gate - first - second

    def _numbers(self) -> Iterator[int]:
        """Read seven bits to a byte, low bits first. A byte's top bit says that more follow."""
        value = shift = 0
        for at, byte in enumerate(self.text[self.at :].encode("latin-1", "replace"), self.at + 1):
            if byte < 0x80:
                self.at = at
                yield value | byte << shift
                value = shift = 0
            elif shift > 56:
                return
            else:
                value |= (byte & 0x7F) << shift
                shift += 7
        self.at = len(self.text)

    def symbols(self, sizes: dict[str, int]) -> dict[str, str]:
        """Return the names by ``i0``, ``l0``, ... A ``c`` that is no symbol starts the comments."""
        names: dict[str, str] = {}
        while (line := self.next_line()) is not None:
            match = re.fullmatch(rf"([iolbc])([0-9]{{1,{_MAX_DIGITS}}})[ \t]+(.+)", line)
            if line[0] == "c" and not (match and int(match[2]) < sizes["c"]):
                break
            if not match or int(match[2]) >= sizes[match[1]]:
                wanted = "a name for a signal that the header counts, or c and comments,"
                raise self.error(f"expected {wanted} but found {shorten(line)!r}")
            name = (
                match[3].encode("latin-1", "replace").decode(errors="replace") if self.is_binary else match[3]
            )
            port = f"{match[1]}{int(match[2])}"
            if names.setdefault(port, name) != name:
                cause = "{port} has a second name, {name}, and goes by its first"
                self.source.warn(cause, subject=port, port=port, name=shorten(name))
        return names


def _is_number(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= _MAX_DIGITS
