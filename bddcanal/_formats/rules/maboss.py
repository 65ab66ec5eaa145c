"""MaBoSS networks: ``node X { logic = ...; rate_up = ...; }``, or in short ``X: rule`` and ``X, rule``."""

import re
from bisect import bisect_left
from collections.abc import Container, Iterator
from contextlib import suppress
from typing import NamedTuple

from ..._errors import BddcanalError, LimitError, shorten
from ..._files.document import Document
from ..._function import BooleanFunction, build_function
from ..._syntax.dialect import MABOSS
from ..._syntax.term import Term
from ..confidence import Confidence
from ..source import Source
from .maboss_logic import LOGIC, NoFunctionError, as_comparison, attribute_name, evaluate, expand, variable

_COMMENT_OR_STRING = r'(?ms)//[^\n]*+|^#[^\n]*+|/\*.*?(?:\*/|\Z)|"(?:[^"\\]|\\.)*+"?'
_NODE = r"(?i:\bnode)\s++(?P<node>\w++)\s*+\{"
_SHORT = r"(?P<short>\w++)[ \t]*+[:,]"
# What decides where a short form ends. It needs no semicolon, and no line of its own.
_LANDMARK = rf"(?P<end>;|{_NODE})|(?:\b(?P<name>\w++)[ \t]*+)?(?P<sign>[:,])|[?()]"
_ATTRIBUTE = r"\s*+(?P<name>\w++)\s*+=(?!=)"
_UNUSUAL = r"[^\w\s()!&|^]|\b(?![01]\b)\d"  # anything but names, 0, 1 and Boolean operators
_SPEED = r"(?:\$\w+|[1-9]\d*\.?\d*)"
# As GINsim and bioLQM write nearly every node's rates, here without white space. These need no evaluating.
_USUAL_RATES = {"rate_up": rf"@logic\?{_SPEED}:0\.?0*", "rate_down": rf"@logic\?0\.?0*:{_SPEED}"}
_MAX_INDENT = 200  # characters before a rule that a message shows, so that a file of one line stays quick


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
    text, has_suffix = document.text, document.suffix == ".bnd"
    if not has_suffix and not ("{" in text and re.search(_NODE, text)):
        return Confidence.NONE
    code = re.sub(_COMMENT_OR_STRING, " ", text)
    starts_well = re.match(rf"\s*+(?:{_NODE}|{_SHORT})", code)
    if has_suffix and (starts_well or re.search(_NODE, code)):
        return Confidence.STRONG
    if not re.search(rf"{_NODE}[^{{}}]*?(?i:\b(?:logic|rate_up|rate_down))\s*+=", code):
        return Confidence.NONE
    return Confidence.STRONG if starts_well else Confidence.WEAK


def read_maboss(text: str, source: Source) -> None:
    network = _Network(text)
    for found in re.finditer(_COMMENT_OR_STRING, text) if "/*" in text else ():
        if found[0].startswith("/*") and not found[0][2:].endswith("*/"):
            source.warn("this comment is never closed, so the rest is not read", network.line(found.start()))
    nodes = list(_nodes(network, source))
    source.species += [node.name for node in nodes]
    names = set(source.species)
    for node in nodes:
        line = network.line(node.start)
        expressions = {name: network.text[start:end] for name, (start, end) in node.attributes.items()}
        if "logic" in expressions:
            if source.define(node.name, line):
                _read_logic(node, expressions, names, network, source)
                _check_rates(node.name, expressions, source)
        elif not _keeps_its_value(node.name, expressions) and source.define(node.name, line):
            source.skip(node.name, "the node has rates but no logic")


def _blank(match: re.Match[str]) -> str:
    """Turn a comment into spaces, and a string into its opening quote and spaces."""
    spaces = "\n".join(" " * len(line) for line in match[0].split("\n"))
    return '"' + spaces[1:] if match[0].startswith('"') else spaces


def _nodes(network: _Network, source: Source) -> Iterator[_Node]:
    text = network.text
    visible, statement = re.compile(r"[^\s;]"), re.compile(f"{_NODE}|{_SHORT}")
    braces, next_node = re.compile("[{}]"), re.compile(_NODE)
    place = 0
    while found := visible.search(text, place):
        start = found.start()
        match = statement.match(text, start)
        if match and match["short"]:
            place = _end_of_short_form(text, match.end())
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


def _end_of_short_form(text: str, start: int) -> int:
    """Find where the next statement begins. The ``B :`` of ``A ? B : C`` is none, nor is an argument."""
    choices = brackets = 0
    for match in re.compile(_LANDMARK).finditer(text, start):
        if match["sign"] == ":" and choices:
            choices -= 1
        elif match["end"] or (match["name"] and (match["sign"] == ":" or brackets <= 0)):
            return match.start()
        choices += match[0] == "?"
        brackets += (match[0] == "(") - (match[0] == ")")
    return len(text)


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
        if match["name"].lower() == "logic" and any(name.lower() == "logic" for name in node.attributes):
            source.warn(
                "the node has a second logic, and only one counts", network.line(part.start()), node.name
            )
        node.attributes[match["name"]] = part.start() + match.end(), part.end()
    spans = {attribute_name(name, ()): span for name, span in node.attributes.items()}
    return node._replace(attributes=spans | node.attributes)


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
        tokens = expand(expressions["logic"], expressions)
        if parameters := [token for token in tokens if token.startswith("$")]:
            source.skip(node.name, "the logic reads the parameter {name}", name=shorten(parameters[0]))
        else:
            source.rules[node.name] = evaluate(tokens)
    except NoFunctionError as error:
        source.skip(node.name, str(error))
    except BddcanalError as error:
        # A long sum has too many values to go through one by one.
        if isinstance(error, LimitError) and (term := as_comparison(expressions["logic"], names)):
            source.rules[node.name] = term
        else:
            source.fail(str(error), line, node.name)


def _keeps_its_value(name: str, expressions: dict[str, str]) -> bool:
    """Tell whether a node without logic is an input, since no rate ever lets it change."""
    never = BooleanFunction("0")
    with suppress(BddcanalError, NoFunctionError):
        rates = {rate: _where_positive(rate, expressions, None) for rate in expressions.keys() & _USUAL_RATES}
        return all(_where_it_counts(rate, name) & positive == never for rate, positive in rates.items())
    return False


def _check_rates(name: str, expressions: dict[str, str], source: Source) -> None:
    """Warn if a simulation, which goes by the rates, does not follow the logic."""
    rule = source.rules.get(name)
    unusual = [
        rate
        for rate, usual in _USUAL_RATES.items()
        if rate in expressions and not re.fullmatch(usual, "".join(expressions[rate].split()))
    ]
    if not unusual or not isinstance(rule, Term | BooleanFunction):
        return
    try:
        logic = build_function(rule) if isinstance(rule, Term) else rule
        departure = _departure(name, logic, unusual, expressions)
    except (BddcanalError, NoFunctionError):
        departure = f"may depart from it in {' and '.join(unusual)}"
    if departure:
        cause = "the logic is analysed, but a simulation {departure}"
        source.warn(cause, source.lines[name], name, departure=departure)


def _departure(
    name: str, logic: BooleanFunction, rates: list[str], expressions: dict[str, str]
) -> str | None:
    """Say what a simulation does instead of following the logic, if anything."""
    due = {"rate_up": logic, "rate_down": ~logic}
    actual = due | {rate: _where_positive(rate, expressions, logic) for rate in rates}
    odd = [
        rate
        for rate in rates
        if (actual[rate] ^ due[rate]) & _where_it_counts(rate, name) != BooleanFunction("0")
    ]
    if not odd:
        return None
    if actual["rate_up"] == ~actual["rate_down"]:
        return f"runs {shorten(str(actual['rate_up']))}, which the rates give"
    mentions_logic = any(LOGIC in expand(expressions[rate], expressions, keep_logic=True) for rate in odd)
    return f"{'departs from' if mentions_logic else 'ignores'} it in {' and '.join(odd)}"


def _where_positive(rate: str, expressions: dict[str, str], logic: BooleanFunction | None) -> BooleanFunction:
    """Parameters, which another file sets, count as positive."""
    tokens = expand(expressions[rate], expressions, keep_logic=True)
    return evaluate(["1" if token.startswith("$") else token for token in tokens], logic)


def _where_it_counts(rate: str, name: str) -> BooleanFunction:
    return variable(name) if rate == "rate_down" else ~variable(name)
