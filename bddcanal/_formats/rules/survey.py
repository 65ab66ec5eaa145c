"""Weigh the evidence that a text holds rules, by reading its head.

Any list of pairs reads as a .bnet without a header, and any file of settings as equations. What tells a
model from them is logic, and rules that read each other's targets.
"""

import re
from collections.abc import Callable

from ..._errors import ParseError
from ..._files.document import Document
from ..._files.lines import content_lines
from ..._rules import Rule, rule_names
from ..._syntax.term import Term, has_operator
from ..confidence import Confidence
from ..source import Source
from .lines import LOGIC

_FREE_TITLES = 3
_SHEETS = (".csv", ".tsv", ".xlsx")
_TEXTS = (".txt", ".tab", ".dat")
_LIKE_A_NAME = r"\[?\w[^\\~^'`]*+'?\Z"
_SYNONYMS = r"[^\s&|!(,;]++[,;\t][^\s&|!(]++(?:\|[^\s&|!(]++)++"  # as gene databases list them: TP53,P53|LFS1
_PEOPLE = r"[A-Z][a-z]++, [A-Z][a-z]++(?: (?:and|&) [A-Z][a-z]++)++"  # Smith, John and Mary


def survey(
    document: Document,
    read: Callable[[str, Source], None],
    head: str | None = None,
    *,
    distinctive: bool = False,
    common: bool = False,
) -> Confidence:
    """Judge a document by what a reader makes of its head.

    A ``distinctive`` notation is seen in models only. A ``common`` one is also that of prose and settings.
    """
    head = document.head if head is None else head
    source = Source(None)
    try:
        read(head, source)
    except ParseError:
        return Confidence.NONE
    good = len(source.rules) + len(source.skipped)
    damaged = sum(getattr(error, "target", None) in source.lines for error in source.errors)
    total = good + len(source.errors) + max(len(source.remarks) - min(_FREE_TITLES, good), 0)
    if not source.lines or 4 * max(good + damaged, len(source.lines)) < total:
        return Confidence.NONE
    if distinctive and good == total:
        return Confidence.STRONG
    lines = dict(content_lines(head))
    if not any(re.search(LOGIC, line) for line in lines.values()):
        return _without_logic(document, source, total, distinctive)

    convincing = _is_network(source, lines, common)
    if convincing and 2 * good >= total and 3 * (good + damaged) >= 2 * total:
        return Confidence.STRONG
    if convincing and (_links(source) or 2 * good >= total):
        return Confidence.DOUBTFUL
    if good == total and _logical(source, lines, common):
        return Confidence.DOUBTFUL
    return Confidence.WEAK if 2 * good >= total else Confidence.FAINT


def _logical(source: Source, lines: dict[int, str], common: bool) -> list[str]:
    """Return the targets whose rules have logic."""
    return [
        target
        for target, rule in source.rules.items()
        if rule_names(rule) and _has_logic(rule) and _is_logic(lines[source.lines[target]], common)
    ]


def _is_network(source: Source, lines: dict[int, str], common: bool) -> bool:
    """Tell whether half of the rules have logic, or a quarter have logic or links and some have links."""
    rules = [target for target, rule in source.rules.items() if rule_names(rule)]
    if 4 * sum(bool(re.match(_LIKE_A_NAME, target)) for target in rules) < 3 * len(rules):
        return False
    with_operators = [target for target in rules if _has_logic(source.rules[target])]
    logical = _logical(source, lines, common)
    if logical and 2 * len(logical) >= len(rules):
        return True
    links = _links(source)
    return bool(with_operators and links) and 4 * len({*links, *logical}) >= len(rules)


def _without_logic(document: Document, source: Source, total: int, distinctive: bool) -> Confidence:
    """Judge a list of pairs: a model of copies, or else aliases, edges, initial states or settings."""
    if all(target.isdigit() for target in source.lines):
        return Confidence.NONE
    links = _links(source)
    is_sheet = document.suffix in _SHEETS or (document.suffix in _TEXTS and "\t" in document.head)
    if links and not source.errors and not source.skipped:
        may_be_edges = is_sheet or source.inputs() or source.remarks
        return Confidence.DOUBTFUL if may_be_edges else Confidence.STRONG
    if "=" in document.head and not source.errors and all(map(rule_names, source.rules.values())):
        return Confidence.WEAK  # equations that copy names, where initial states would have values
    if not distinctive and ((is_sheet and total > 1) or (document.suffix in _TEXTS and total > 2)):
        return Confidence.NONE
    return Confidence.WEAK if 2 * len(source.errors) < total else Confidence.FAINT


def _links(source: Source) -> list[str]:
    """Return the targets whose rules read another target."""
    return [
        target
        for target, rule in source.rules.items()
        if any(name != target and name in source.lines for name in rule_names(rule))
    ]


def _has_logic(rule: Rule) -> bool:
    return not isinstance(rule, Term) or has_operator(rule)


def _is_logic(line: str, common: bool) -> bool:
    """Tell whether the operators of a line are more than a list of synonyms, or "Smith and Jones"."""
    if common:
        return bool(re.search(r"!\s*+[\w(]", line)) or ("&" in line and "|" in line)
    return not re.fullmatch(f"{_SYNONYMS}|{_PEOPLE}", line)
