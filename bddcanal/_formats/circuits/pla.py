"""Espresso's PLA files. Each output's rule is its on-set."""

import re
from dataclasses import dataclass, field

from ..._checks import as_names
from ..._diagram.diagram import Diagram, negate
from ..._diagram.probability import reach
from ..._engines.building import build
from ..._engines.operations import combine
from ..._errors import LimitError, shorten
from ..._files.document import Document
from ..._syntax.netlist import Cone, Netlist
from ..._syntax.term import NOT, NetlistGate, any_of, cover_code
from ..confidence import Confidence
from ..source import Source

_TYPES = ("f", "fd", "fr", "fdr", "r", "dr")
_MULTI_VALUED = (".mv", ".kiss", ".symbolic", ".symbolic-output", ".label", ".s", ".r")
_PASSED_OVER = (".phase", ".pair", ".model", ".name")  # hints to a minimizer, and titles
_SPELLINGS = str.maketrans("243", "-10", " \t|")
_LABELS = r"\s*+\.(?i:ilb|ol?b)\b"
_PHASE = r"(?m)^#\.phase[ \t]++([01]++)[ \t]*+$"  # espresso's note of the outputs whose cubes it has negated
_MAX_COLUMNS = 1_000_000  # each gets a name before any cube is read


@dataclass
class _Array:
    settings: dict[str, tuple[int, list[str]]] = field(default_factory=dict)  # keyword -> line, words
    pieces: list[tuple[int, str]] = field(default_factory=list)  # line, its part of the stream of cubes


def recognize_pla(document: Document) -> Confidence:
    keywords = set(re.findall(r"(?m)^[ \t]*+(\.(?:i|o|mv))[ \t]++\d", document.head.lower()))
    return Confidence.STRONG if {".i", ".o"} <= keywords or ".mv" in keywords else Confidence.NONE


def read_pla(text: str, source: Source) -> None:
    array = _scan(text, source)
    inputs = _labels(array, ".i", ".ilb", "x", source)
    outputs = _labels(array, ".o", ".ob", "f", source)
    line, words = array.settings.get(".type", (0, ["fd"]))
    if (kind := "".join(words).lower()) not in _TYPES:
        raise source.error(f"the .type must be one of {', '.join(_TYPES)}, not {shorten(kind)!r}", line)

    gates: list[NetlistGate] = []
    cubes_by_mark: list[dict[str, list[int]]] = [{"1": [], "0": [], "-": []} for _ in outputs]
    for cube, marks in _cubes(array, len(inputs), len(outputs), source):
        for cubes, mark in zip(cubes_by_mark, marks, strict=True):
            if mark == "1" or (mark == "0" and "r" in kind) or (mark == "-" and "d" in kind):
                cubes[mark].append(len(inputs) + len(gates))
        operands = tuple(i for i, value in enumerate(cube) if value != "-")
        gates.append((operands, cover_code([cube.replace("-", "")])))
    first_output = len(inputs) + len(gates)
    kinds = [kind] * len(outputs)
    for i in _negated_outputs(text, outputs, source):  # their on-sets and off-sets have changed places
        cubes = cubes_by_mark[i]
        cubes["1"], cubes["0"], kinds[i] = cubes["0"], cubes["1"], kind.translate(str.maketrans("fr", "rf"))
    gates += map(_on_set, cubes_by_mark, kinds)
    gates += [any_of(cubes["0"]) for cubes in cubes_by_mark]
    netlist = Netlist(inputs, tuple(gates))

    source.species += inputs
    unspecified = []
    for i, (target, cubes) in enumerate(zip(outputs, cubes_by_mark, strict=True)):
        source.define(target, array.settings.get(".ob", array.settings[".o"])[0])
        on_set = source.rules[target] = Cone(netlist, first_output + i)
        off_set = Cone(netlist, on_set.signal + len(outputs))
        gaps = _compare_sets(target, on_set, off_set, source) if kind in ("fr", "fdr") else []
        unspecified += gaps or ([target] if cubes["-"] else [])
    if unspecified:
        targets = shorten(", ".join(unspecified), 120)
        source.warn(f"the file leaves don't-cares in {targets}; each rule is the on-set, and is 0 elsewhere")


def _scan(text: str, source: Source) -> _Array:
    array = _Array()
    labels = None  # a list that the next line may continue
    for number, line in enumerate(text.split("\n"), 1):
        if "#" in line:  # a comment, unless it is within a label such as a#1
            has_labels = re.match(_LABELS, line) or (labels is not None and re.match(r"\s*+[^\W\d]", line))
            line = re.split(r"(?<!\S)#" if has_labels else "#", line)[0]
        keyword, *words = line.rstrip().removesuffix("\\").split() or [""]
        if keyword.startswith("."):
            keyword = keyword.lower()
        if keyword in (".e", ".end"):
            break
        if keyword in _MULTI_VALUED:
            raise source.error(
                f"{keyword} makes this a multi-valued PLA or a state table, which is not read", number
            )
        if keyword in (".i", ".o", ".p", ".ilb", ".ob", ".olb", ".type"):
            keyword = keyword.replace(".olb", ".ob")
            if keyword in array.settings:
                raise source.error(f"{keyword} stands on line {array.settings[keyword][0]} already", number)
            array.settings[keyword] = number, words
            labels = words if keyword in (".ilb", ".ob") else None
        elif keyword.startswith("."):
            labels = None
            if keyword not in _PASSED_OVER:
                source.warn("the unknown keyword {word} is passed over", number, word=shorten(keyword))
        elif keyword:
            piece = (keyword + "".join(words)).translate(_SPELLINGS)
            if labels is not None and piece.strip("01-~"):
                labels += keyword, *words
            elif array.settings or not piece.strip("01-~"):  # other text above the keywords is a title
                labels = None
                array.pieces.append((number, piece))
    return array


def _labels(array: _Array, size: str, keyword: str, prefix: str, source: Source) -> tuple[str, ...]:
    if size not in array.settings:
        raise source.error("a PLA needs .i and .o, the numbers of its inputs and outputs")
    line, words = array.settings[size]
    least = int(size == ".o")
    if not (words and re.fullmatch("[0-9]{1,9}", words[0]) and least <= int(words[0]) <= _MAX_COLUMNS):
        raise source.error(f"{size} must be followed by a number from {least} to {_MAX_COLUMNS:,}", line)
    if len(words) > 1:
        raise source.error(f"only a number may follow {size}", line)
    count = int(words[0])
    line, labels = array.settings.get(keyword, (line, []))
    if len(labels) > count:
        raise source.error(f"{keyword} has {len(labels)} labels, but {size} is {count}", line)
    if 0 < len(labels) < count:
        rest = f"the rest are named from {prefix}{len(labels) + 1}"
        source.warn(f"{keyword} has {len(labels)} of {count} labels; {rest}", line)
    try:
        return as_names([*labels, *(f"{prefix}{i + 1}" for i in range(len(labels), count))], keyword)
    except ValueError as error:
        raise source.error(str(error), line) from None


def _cubes(array: _Array, inputs: int, outputs: int, source: Source) -> list[tuple[str, str]]:
    """Cut the stream into each cube's inputs and outputs. Line ends mean nothing in it."""
    width = inputs + outputs
    stream = "".join(piece for _, piece in array.pieces)

    def line_at(position: int) -> int:
        for line, piece in array.pieces:
            if (position := position - len(piece)) < 0:
                return line
        raise IndexError(position)

    if stray := re.search("[^01~-]", stream):
        raise source.error(f"{stray[0]!r} cannot stand in a cube", line_at(stray.start()))
    if len(stream) % width:
        odd = (line for line, piece in array.pieces if len(piece) != len(array.pieces[0][1]))
        cause = f"the cubes do not come out even: each must have {inputs} inputs and {outputs} outputs"
        raise source.error(cause, next(odd, array.pieces[0][0]))
    cubes = []
    for start in range(0, len(stream), width):
        cube = stream[start : start + inputs]
        if "~" in cube:
            raise source.error("'~' cannot stand for an input", line_at(start + cube.index("~")))
        cubes.append((cube, stream[start + inputs : start + width]))
    line, stated = array.settings.get(".p", (0, []))
    if stated and stated[0].lstrip("0") != str(len(cubes)).lstrip("0"):
        source.warn(f".p says {shorten(stated[0])} cubes, but the file has {len(cubes)}", line)
    return cubes


def _negated_outputs(text: str, outputs: tuple[str, ...], source: Source) -> list[int]:
    """Return the outputs whose cubes give their negation, as espresso writes them with -epos or -Dopo."""
    match = re.search(_PHASE, text)
    if match is None or "0" not in match[1]:
        return []
    line = text.count("\n", 0, match.start()) + 1
    if len(match[1]) != len(outputs):
        raise source.error(f"#.phase has {len(match[1])} digits, but .o is {len(outputs)}", line)
    negated = [i for i, phase in enumerate(match[1]) if phase == "0"]
    targets = shorten(", ".join(outputs[i] for i in negated), 120)
    source.warn(f"by espresso's #.phase, the cubes give the negation of {targets}, and are read so", line)
    return negated


def _on_set(cubes: dict[str, list[int]], kind: str) -> NetlistGate:
    if "f" in kind:
        return any_of(cubes["1"])
    operands, code = any_of(cubes["0"] + cubes["-"])  # the on-set is all that is not listed
    return operands, (*code, NOT)


def _compare_sets(target: str, on_set: Cone, off_set: Cone, source: Source) -> list[str]:
    """Refuse an output whose two sets overlap. Describe it if they leave rows out, or may."""
    try:
        on, off = build(on_set), build(off_set)
        both, neither = combine("and", on, off), negate(combine("or", on, off))
    except LimitError:
        return [f"perhaps {target}"]
    if both.graph.root:
        del source.rules[target]
        source.fail("a row is in both the on-set and the off-set", source.lines[target], target)
    elif neither.graph.root:
        return [f"{target} ({_count_rows(neither, len(on_set.netlist.inputs))} unspecified)"]
    return []


def _count_rows(diagram: Diagram, inputs: int) -> str:
    rows = reach(diagram.graph)[1] << inputs - len(diagram.order)
    if rows.bit_length() > 40:
        return f"over 2^{rows.bit_length() - 2} rows"
    return "1 row" if rows == 1 else f"{rows:,} rows"
