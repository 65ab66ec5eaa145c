"""What the formats with a rule on each line share: titles, headers, stray lines and parsing."""

import re
from collections.abc import Container
from typing import NamedTuple, TypeAlias

from ..._errors import BddcanalError, shorten
from ..._files.lines import Line, content_lines, unquote
from ..._files.spelling import ERROR_CELL, spoiled_cell
from ..._syntax.dialect import LOOSE, QUOTED, Dialect
from ..._syntax.parser import parse
from ..._syntax.term import Term, has_operator
from ..source import Source
from .headers import Header, below_header, find_header
from .joining import LOGIC, Head, is_doubtful_join, statements
from .spaced_names import quote_spaced_names, spaced_target

RuleLine: TypeAlias = tuple[int, str, re.Match[str]]  # line number, target, and the head of the rule's text

LOOSE_TARGET = rf'(?P<target>{QUOTED}|=?[^\s\0-\x1f=(),&|!"]+?)'

_NO_TITLE = r"[&|!=]|\s(?:AND|OR|NOT)\s"
_SPOILED = rf'(?P<first_cell>[^,;\t]*+[,;\t])??\s*+"?(?P<error>{ERROR_CELL})'  # as the target, or as the rule
_IN_QUOTES = "the whole rule is in quotes; delete them, or put brackets around them if they hold one name"


class Notation(NamedTuple):
    """How a format writes a rule on a line."""

    head: Head  # has a group called target
    wanted: str  # what a line should look like, for messages
    other: Head | None = None  # matches the lines that belong to the format and are no rules
    bare_targets: bool = False  # whether a line of one word is a target that lacks its rule


def matcher(pattern: str) -> Head:
    """Return a function that matches a pattern at the start of a line. It is compiled on first use."""
    return lambda line: re.match(pattern, line)


def read_rules(text: str, notation: Notation, source: Source) -> tuple[list[RuleLine], list[Line]]:
    """Return the rules of a text that may have a header, and the format's other lines."""
    lines = quote_spaced_names(content_lines(text), notation.head, source)
    header = find_header(lines, notation.head, source)
    return split_rules(text, without_headings(lines, header, notation, source), notation, source)


def without_headings(
    lines: list[Line], header: Header | None, notation: Notation, source: Source
) -> list[Line]:
    """Return the lines without titles and headers."""
    untitled = lines if header else drop_title(lines, notation, source)
    return below_header(untitled, header, notation.head, source)


def drop_title(lines: list[Line], notation: Notation, source: Source) -> list[Line]:
    """Pass over the prose above the first rule, and say so."""
    for i, (number, line) in enumerate(lines):
        if notation.head(line) or (notation.other and notation.other(line)) or re.search(_NO_TITLE, line):
            return lines[i:]
        source.warn("{text!r} is no rule, so it is taken as a title", number, text=shorten(line.strip()))
    return []


def split_rules(
    text: str, lines: list[Line], notation: Notation, source: Source
) -> tuple[list[RuleLine], list[Line]]:
    """Sort some content lines of a text into rules and the format's other lines. The rest are errors."""
    rules: list[RuleLine] = []
    others = []
    after_rule = False
    for number, line, match in statements(text, lines, notation.head, notation.other):
        if "#" in line and (spoiled := re.match(_SPOILED, line)):
            source.fail(spoiled_cell(spoiled["error"], number, 2 if spoiled["first_cell"] else 1), number)
            match = None
        elif match:
            target = match["target"]
            rules.append((number, unquote(target) if target[0] == '"' else target, match))
            if "\n" in line and is_doubtful_join(match):
                cause = "the rule is taken to go on to line {last}"
                source.warn(cause, number, rules[-1][1], last=number + line.count("\n"))
        elif notation.other and notation.other(line):
            others.append((number, line))
        elif notation.bare_targets and len(line.split()) == 1 and not re.search("[&|!]", line):
            source.fail("the target has no rule", number, line.strip())
        elif after_rule and _is_expression(line):
            start, target, _ = rules.pop()
            source.define(target, start)
            hint = f"; it may continue the rule of target {target}, which is left out"
            source.unexpected(line, number, notation.wanted, hint)
        elif name := spaced_target(line, notation.head):
            hint = f"; if {shorten(name)!r} is one name with a space in it, put that in double quotes"
            source.unexpected(line, number, notation.wanted, hint)
        else:
            source.unexpected(line, number, notation.wanted)
        after_rule = match is not None
    return rules, others


def parse_all(rules: list[RuleLine], dialect: Dialect, plainer: Dialect, source: Source) -> set[str]:
    """Define and parse rules, and return their targets."""
    targets = {target for _, target, _ in rules}
    for number, target, match in rules:
        if source.define(target, number):
            text, start = match.string, match.end()
            if '"' in text and _is_rule_in_quotes(text[start:].strip(), dialect, targets, source):
                source.fail(_IN_QUOTES, number, target)
            elif term := try_parse(text, start, dialect, targets):
                source.rules[target] = term
            else:
                parse_again(target, number, text, start, (dialect, plainer), targets, source)
    return targets


def _is_rule_in_quotes(text: str, dialect: Dialect, targets: Container[str], source: Source) -> bool:
    """YAML, TOML and programs put a whole rule in quotes, which here would make it the name of an input."""
    match = re.fullmatch(rf"({QUOTED})\s*+[,;]?", text)
    if not match or (content := unquote(match[1])) in targets or content in source.listed:
        return False
    term = try_parse(content, 0, dialect, targets)
    return bool(term and (has_operator(term) or not term.names))


def try_parse(text: str, start: int, dialect: Dialect, declared: Container[str]) -> Term | None:
    try:
        return parse(text, dialect, declared, start)
    except BddcanalError:
        return None


def parse_again(
    target: str,
    number: int,
    text: str,
    start: int,
    dialects: tuple[Dialect, Dialect],
    declared: Container[str],
    source: Source,
) -> None:
    """Read a rule that the first dialect refuses in the second, which reserves fewer words, or report it."""
    if not text[start:].strip():
        source.fail_empty(target, number)
        return
    dialect, plainer = dialects
    term = try_parse(text, start, plainer, declared)
    if term is None:
        source.parse(target, number, text, start, dialect, declared)
        return
    source.rules[target] = term
    for name in term.names:
        if name.lower() in ("and", "or", "not") and name not in declared:
            cause = "{name} is read as a name, since it cannot be an operator here"
            source.warn(cause, number, target, name=name)


def _is_expression(line: str) -> bool:
    """Tell whether a line is an expression, or the beginning of one."""
    if not re.search(rf"{LOGIC}|\(", line):
        return False
    unclosed = ")" * (line.count("(") - line.count(")"))
    return any(try_parse(line + operand + unclosed, 0, LOOSE, ()) for operand in ("", " x"))
