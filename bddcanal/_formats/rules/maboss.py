"""MaBoSS networks: ``node X { logic = ...; rate_up = ...; }``, or in short ``X: rule`` and ``X, rule``."""

import re
from bisect import bisect_left
from collections.abc import Container, Iterator
from typing import NamedTuple

from ..._errors import LimitError, ParseError
from ..._files.document import Document
from ..._syntax.dialect import MABOSS
from ..confidence import Confidence
from ..source import Source
from .maboss_logic import NoFunctionError, evaluate, tokenize, with_attributes

_COMMENT_OR_STRING = r'(?ms)//[^\n]*+|^#[^\n]*+|/\*.*?(?:\*/|\Z)|"(?:[^"\\]|\\.)*+"?'
_NODE = r"(?i:\bnode)\s++(?P<node>\w++)\s*+\{"
_SHORT = r"(?P<short>\w++)[ \t]*+[:,]"
_NEXT_STATEMENT = r"(?m);|(?=(?i:\bnode)\s++\w++\s*+\{)|^(?=[ \t]*+\w++[ \t]*+[:,])"
_ATTRIBUTE = r"\s*+(?P<name>\w++)\s*+=(?!=)"
_UNUSUAL = r"[^\w\s()!&|^]|\b(?![01]\b)\d"  # anything but names, 0, 1 and Boolean operators
_MAX_INDENT = 200
_HEAD = 2**20


class _Node(NamedTuple):
    name: str
    start: int
    attributes: dict[str, tuple[int, int]]  # name -> where its expression starts and ends


class _Network:
    """A text without its comments and strings, in which everything has kept its place."""

    def __init__(self, text: str) -> None:
        self.text = re.sub(_COMMENT_OR_STRING, _blank, text)
        self._line_ends = [match.start() for match in re.finditer("\n", text)]

    def line(self, place: int) -> int:
        return bisect_left(self._line_ends, place) + 1


def recognize_maboss(document: Document) -> Confidence:
    head = document.text[:_HEAD]
    if document.suffix != ".bnd" and not ("{" in head and re.search(_NODE, head)):
        return Confidence.NONE
    code = re.sub(_COMMENT_OR_STRING, " ", head)
    starts_well = re.match(rf"\s*+(?:{_NODE}|{_SHORT})", code)
    if document.suffix == ".bnd" and (starts_well or re.search(_NODE, code)):
        return Confidence.STRONG
    if not re.search(rf"{_NODE}[^{{}}]*?(?i:\b(?:logic|rate_up|rate_down))\s*+=", code):
        return Confidence.NONE
    return Confidence.STRONG if starts_well else Confidence.DOUBTFUL


def read_maboss(text: str, source: Source) -> None:
    network = _Network(text)
    nodes = list(_nodes(network, source))
    source.species += [node.name for node in nodes]
    names = set(source.species)
    for node in nodes:
        line = network.line(node.start)
        rates = [name for name in ("rate_up", "rate_down") if name in node.attributes]
        if not ("logic" in node.attributes or rates) or not source.define(node.name, line):
            continue
        if "logic" not in node.attributes:
            source.skip(node.name, "the node has rates but no logic")
            continue
        expressions = {name: network.text[start:end] for name, (start, end) in node.attributes.items()}
        _read_logic(node, expressions, names, network, source)
        ignoring = [rate for rate in rates if not _reads_logic(rate, expressions)]
        if ignoring and node.name in source.rules:
            cause = f"the logic is analysed, but a simulation ignores it in {' and '.join(ignoring)}"
            source.warn(cause, line, node.name)


def _blank(match: re.Match[str]) -> str:
    """Turn a comment into spaces, and a string into its opening quote and spaces."""
    spaces = "\n".join(" " * len(line) for line in match[0].split("\n"))
    return '"' + spaces[1:] if match[0].startswith('"') else spaces


def _nodes(network: _Network, source: Source) -> Iterator[_Node]:
    text = network.text
    visible, statement = re.compile(r"[^\s;]"), re.compile(f"{_NODE}|{_SHORT}")
    braces, next_statement, next_node = re.compile("[{}]"), re.compile(_NEXT_STATEMENT), re.compile(_NODE)
    place = 0
    while found := visible.search(text, place):
        start = found.start()
        match = statement.match(text, start)
        if match and match["short"]:
            end = next_statement.search(text, match.end())
            place = end.start() if end else len(text)
            if (match["short"] + text[match.end() : place].strip()).lower() != "targetsfactors":
                yield _Node(match["short"], start, {"logic": (match.end(), place)})
            continue
        brace = braces.search(text, match.end()) if match else None
        if match and brace and brace[0] == "}":
            if node := _read_body(match, brace.start(), network, source):
                yield node
            place = brace.end()
            continue
        if match:
            source.define(match["node"], network.line(start))
            source.fail("this node's '{' is never closed", network.line(start), match["node"])
        else:
            source.unexpected(
                text[start : start + 80].partition("\n")[0], network.line(start), "'node NAME {'"
            )
        following = next_node.search(text, match.end() if match else start + 1)
        place = following.start() if following else len(text)


def _read_body(opening: re.Match[str], end: int, network: _Network, source: Source) -> _Node | None:
    node = _Node(opening["node"], opening.start(), {})
    for part in re.compile(r"[^;\s][^;]*+").finditer(network.text, opening.end(), end):
        match = re.match(_ATTRIBUTE, part[0])
        if match is None or re.search(r"(?<![=!<>])=(?!=)", part[0][match.end() :]):
            source.define(node.name, network.line(node.start))
            source.fail(
                "expected 'attribute = value;', with its semicolon", network.line(part.start()), node.name
            )
            return None
        node.attributes[match["name"].lower()] = part.start() + match.end(), part.end()
    return node


def _read_logic(
    node: _Node, expressions: dict[str, str], names: Container[str], network: _Network, source: Source
) -> None:
    start, end = node.attributes["logic"]
    line = network.line(start)
    if not re.search(_UNUSUAL, expressions["logic"]):
        before = network.text[max(start - _MAX_INDENT, 0) : start].rpartition("\n")[2]
        source.parse(node.name, line, before + network.text[start:end].rstrip(), len(before), MABOSS, names)
        return
    try:
        source.rules[node.name] = evaluate(with_attributes(tokenize(expressions["logic"]), expressions))
    except NoFunctionError as error:
        source.skip(node.name, str(error))
    except (ParseError, LimitError) as error:
        source.fail(str(error), line, node.name)


def _reads_logic(rate: str, expressions: dict[str, str]) -> bool:
    """Tell whether a rate depends on the logic, directly or through other attributes."""
    reached, pending = {rate}, [rate]
    while pending:
        for name in re.findall(r"@(\w+)", expressions.get(pending.pop(), "").lower()):
            if name not in reached:
                reached.add(name)
                pending.append(name)
    return "logic" in reached
