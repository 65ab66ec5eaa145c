"""The look-up tables of CANA and BNS: ``.n node count inputs...``, and then rows such as ``1-0 1``."""

import re
from array import array
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ..._checks import distinct_names
from ..._errors import shorten
from ..._files.document import Document
from ..._files.lines import Line, content_lines
from ..._syntax.term import AND, FALSE, NOT, OR, Term, cover_code, make_term
from ..confidence import Confidence
from ..source import Source

_NUMBER = r"[0-9]{1,9}"
_MAX_LABEL = 60  # characters; a longer comment is a sentence
_NAME_IN_COMMENT = rf"(?m)^#[ \t]*+({_NUMBER})[ \t]*+=[ \t]*+([^\n=]{{1,{_MAX_LABEL}}})$"


class _Node(NamedTuple):
    line: int
    number: int
    fields: list[str]  # the count of inputs, and their numbers
    rows: list[Line]


def recognize_cnet(document: Document) -> Confidence:
    lines = [line.lower() for _, line in document.head_lines]
    has_count = any(re.fullmatch(r"\s*+\.v\s++\d++", line) for line in lines)
    has_node = any(re.match(r"\s*+\.(?:n\s++\d++\s++\d|l\s++\d)", line) for line in lines)
    if has_count and has_node:
        return Confidence.STRONG
    return Confidence.WEAK if has_count or has_node else Confidence.NONE


def read_cnet(text: str, source: Source) -> None:
    count, labels, nodes = _split(text, source)
    is_from_cana = bool(labels)  # BNS has no .l lines
    labels = labels or _labels_in_comments(text, count)
    numbers = {node.number for node in nodes} | {number for number in labels if 1 <= number <= count}
    numbers.update(int(field) for node in nodes for field in node.fields[1:] if _is_node(field, count))
    names = _names(sorted(numbers), labels, source)
    source.species += names.values()
    for node in nodes:
        target = names[node.number]
        if not source.define(target, node.line):
            continue
        if node.fields == ["0"] and not node.rows:  # an input, which keeps its value, as in CANA
            source.rules[target] = make_term([target])
            if not is_from_cana:
                cause = "the node has no inputs and no value, so it copies itself, as in CANA; BNS takes 0"
                source.warn(cause, node.line, target)
        else:
            _read_node(node, names, count, source)
    _warn_of_gaps(text, nodes, names, source)
    if nodes and (described := len({node.number for node in nodes})) < count:
        source.warn(f"only {described} of the {count} nodes have a .n line, so the others have no rule")


def _split(text: str, source: Source) -> tuple[int, dict[int, str], list[_Node]]:
    """Return the number of nodes, their labels, and the nodes with their rows."""
    count = None
    labels: dict[int, str] = {}
    nodes: list[_Node] = []
    rows: list[Line] | None = None
    lines = iter(content_lines(text))
    for number, line in lines:
        keyword, *fields = line.split() or [""]
        keyword = keyword.lower()
        if keyword[:1] != "." and rows is not None:
            rows.append((number, line))
            continue
        rows = None
        if keyword in (".e", ".end"):
            if following := next(lines, None):
                source.warn(
                    "the network ends on line {end}, so the rest is not read", following[0], end=number
                )
            break
        if keyword == ".v" and count is None and len(fields) == 1 and re.fullmatch(_NUMBER, fields[0]):
            count = int(fields[0])
        elif count is None and keyword[:1] != ".":
            cause = "{text!r} stands above .v, so it is taken as a title"
            source.warn(cause, number, text=shorten(line.strip()))
        elif count is None:
            raise source.error("expected '.v' and the number of nodes first", number)
        elif keyword == ".l" and len(fields) > 1 and _is_node(fields[0], count):
            node, label = int(fields[0]), " ".join(fields[1:])
            if labels.get(node, label) != label:
                cause = "node {node} is called both {earlier} and {label}, and the later label counts"
                source.warn(cause, number, node=node, earlier=labels[node], label=label)
            labels[node] = label
        elif keyword == ".n" and len(fields) > 1 and _is_node(fields[0], count):
            rows = []
            nodes.append(_Node(number, int(fields[0]), fields[1:], rows))
        else:
            source.unexpected(
                line, number, f"'.l node name' or '.n node count inputs', with a node from 1 to {count},"
            )
            rows = []  # they belong to no node
    return count or 0, labels, nodes


def _labels_in_comments(text: str, count: int) -> dict[int, str]:
    """BNS lists the nodes as ``# 3 = SBF``. A legend, like ``# 1 = on``, has a 0 or misses half of them."""
    labels = {int(number): name.strip() for number, name in re.findall(_NAME_IN_COMMENT, text)}
    return labels if 0 not in labels and len(labels) > count / 2 else {}


def _warn_of_gaps(text: str, nodes: list[_Node], names: dict[int, str], source: Source) -> None:
    lines = text.split("\n")
    for node in nodes:
        among_rows = range(node.line + 1, node.rows[-1][0]) if node.rows else ()
        if blank := next((number for number in among_rows if not lines[number - 1].strip()), None):
            cause = "the node's rows below this blank line are read, but CANA stops here"
            source.warn(cause, blank, names[node.number])


def _is_node(field: str, count: int) -> bool:
    return bool(re.fullmatch(_NUMBER, field)) and 1 <= int(field) <= count


def _names(numbers: list[int], labels: dict[int, str], source: Source) -> dict[int, str]:
    """Call a node by its label, or else x1, x2, ... A label that is taken gets the node's number added."""
    wanted = {number: labels.get(number) or f"x{number}" for number in numbers}
    names = distinct_names(wanted)
    if renamed := [number for number in numbers if names[number] != wanted[number]]:
        first = renamed[0]
        source.warn(f"labels repeat, so later nodes get their numbers added: node {first} is {names[first]}")
    return names


def _read_node(node: _Node, names: dict[int, str], count: int, source: Source) -> None:
    target = names[node.number]
    width, *inputs = node.fields
    if width != str(len(inputs)):
        source.fail(f"the node announces {shorten(width)} inputs, but lists {len(inputs)}", node.line, target)
        return
    if wrong := [field for field in inputs if not _is_node(field, count)]:
        source.fail(f"the input {shorten(wrong[0])} is no node from 1 to {count}", node.line, target)
        return
    rows = []
    for number, line in node.rows:
        row = "".join(line.split())
        if len(row) != len(inputs) + 1 or row[-1] not in "01" or row.strip("01-"):
            wanted = f"a row of {len(inputs)} times 0, 1 or -, and then 0 or 1"
            source.fail(f"expected {wanted}, but found {shorten(line.strip())!r}", number, target)
            return
        rows.append((row[:-1], row[-1]))
    _warn_of_doubtful_rows(node, rows, target, source)
    source.rules[target] = _term([names[int(field)] for field in inputs], rows)


def _warn_of_doubtful_rows(node: _Node, rows: list[tuple[str, str]], target: str, source: Source) -> None:
    """Unlisted rows are 0, and later rows override earlier ones. Say where that seems to hide a mistake."""
    if not rows:
        source.warn("the node has inputs but no rows, so it is the constant 0", node.line, target)
        return
    if all(output == "1" for _, output in rows):
        return
    if clash := _first_clash(rows):
        earlier, later = (node.rows[i][0] for i in clash)
        cause = "this row overrides line {earlier}, which has the other output for the same inputs"
        source.warn(cause, later, target, earlier=earlier)
    # Who lists a row of 0 means to list all rows.
    if sum(2 ** cube.count("-") for cube in dict(rows)) < 2 ** len(rows[0][0]):
        cause = "the node lists rows with the output 0, but not all rows; the missing ones are 0 too"
        source.warn(cause, node.line, target)


def _first_clash(rows: list[tuple[str, str]]) -> tuple[int, int] | None:
    """Return the positions of two rows that overlap and differ in output. A set of rows is a bit mask."""
    cubes = [cube for cube, _ in rows]
    if len(set(cubes)) == len(cubes) and "-" not in "".join(cubes):
        return None

    def rows_without(sign: str, column: Sequence[str]) -> int:
        return int("".join("01"[cell != sign] for cell in reversed(column)), 2)

    fitting = [
        {"0": rows_without("1", each), "1": rows_without("0", each)} for each in zip(*cubes, strict=True)
    ]
    opposite = {sign: rows_without(sign, [output for _, output in rows]) for sign in "01"}
    for later, (cube, output) in enumerate(rows):
        earlier = opposite[output] & ((1 << later) - 1)
        for sign, masks in zip(cube, fitting, strict=True):
            if sign != "-":
                earlier &= masks[sign]
        if earlier:
            return earlier.bit_length() - 1, later
    return None


def _term(inputs: list[str], rows: list[tuple[str, str]]) -> Term:
    """Start from 0, and let each run of rows with one output add its cubes or take them away."""
    if not any("-" in cube for cube, _ in rows):  # such rows overlap only if they are equal
        rows = [(cube, output) for cube, output in dict(rows).items() if output == "1"]
    positions = {name: position for position, name in enumerate(dict.fromkeys(inputs))}
    columns = [positions[name] for name in inputs]  # an input may be listed twice
    code = [FALSE]
    for output, run in groupby(rows, key=lambda row: row[1]):
        code += [columns[item] if item >= 0 else item for item in cover_code(cube for cube, _ in run)]
        code += [OR] if output == "1" else [NOT, AND]
    return Term(tuple(positions), array("i", code).tobytes())
