"""BooleanNet files, ``A* = rule`` below initial values, and gitsbe's, which put ``equation:`` first."""

import re

from ..._files.document import HEAD_LINES, Document
from ..._files.lines import first_lines
from ..._rules import rule_names
from ..._syntax.dialect import LOOSE, LOOSE_WITHOUT_XOR
from ..confidence import Confidence
from ..source import Source
from .lines import LOOSE_TARGET, Notation, RuleLine, matcher, parse_all, read_rules
from .trial import recognize_by_trial

_STARRED = rf"{LOOSE_TARGET}\s*+\*\s*+="
_BOOLEANNET = Notation(
    matcher(rf"\s*+(?:\d++\s*+:\s*+)?{_STARRED}"), "'target* = rule'", other=matcher(r"[^*=]*+=[^*]*+\Z")
)
_GITSBE = Notation(
    matcher(rf"(?i)\s*+equation\s*+:\s*+{_STARRED}"),
    "'equation: target *= rule'",
    other=matcher(r"(?i)\s*+(?!equation)[a-z]++\s*+:"),
)
_INITIAL_VALUE = r"(?i)(?:[^=]++=)++\s*+(?:true|false|random|[01]|\([-\d.,\s]*+\))\s*+"


def first_starred_line(text: str) -> int | None:
    """Return where the first starred rule begins. Any number of initial values may precede it."""
    if "*" not in text:
        return None
    match = re.search(r"(?m)^[^#\n=*]*+\*[^\S\n]*+=", text)
    return match.start() if match else None


def recognize_booleannet(document: Document) -> Confidence:
    start = first_starred_line(document.text)
    if start is None:
        return Confidence.NONE
    head = document.head
    if start >= len(head):
        head += "\n" + first_lines(document.text[start:], HEAD_LINES)
    return recognize_by_trial(document, read_booleannet, head, distinctive=True)


def recognize_gitsbe(document: Document) -> Confidence:
    if not any(_GITSBE.head(line) for _, line in document.head_lines):
        return Confidence.NONE
    return recognize_by_trial(document, read_gitsbe, distinctive=True)


def read_booleannet(text: str, source: Source) -> None:
    rules, initial_values = read_rules(text, _BOOLEANNET, source)
    for number, line in initial_values:
        if not re.fullmatch(_INITIAL_VALUE, line):
            source.warn("this line has no star, so it sets an initial value and is no rule", number)
    _parse(rules, source)


def read_gitsbe(text: str, source: Source) -> None:
    rules, settings = read_rules(text, _GITSBE, source)
    for number, line in settings:
        if "*=" in line:
            source.unexpected(line, number, _GITSBE.wanted)
    _parse(rules, source)


def _parse(rules: list[RuleLine], source: Source) -> None:
    if "Random" not in parse_all(rules, LOOSE, LOOSE_WITHOUT_XOR, source):
        for target, rule in list(source.rules.items()):
            if "Random" in rule_names(rule):
                source.skip(target, "the rule reads Random, so it is no function of its inputs")
