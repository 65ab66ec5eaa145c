"""Tell whether a text holds rules, by a trial reading of its first lines.

Any list of pairs reads as a .bnet without a header, and any file of settings as equations. What tells a
model from them is logic, and rules that read each other's targets.
"""

import re
from collections.abc import Callable, Sequence

from ..._errors import ParseError
from ..._files.document import Document
from ..._files.lines import content_lines
from ..._rules import rule_names
from ..._syntax.term import Term, has_operator
from ..confidence import Confidence, is_most
from ..source import Source
from .headers import is_usual_header
from .joining import LOGIC, SUM_COMPARED

BNET_SUFFIXES = (".bnet", ".bn", ".boolnet")  # which rules in the other notations are given too

# A name, an author and a source may stand above the rules. Any more prose counts against the file.
_FREE_TITLES = 3
# So few lines without logic are an example that someone has typed, rather than a list of data.
_FEW_PAIRS = 2
_SHEETS = (".csv", ".tsv", ".xlsx")
_COLUMNS = r"[;\t]|,.*,"
_LIKE_A_NAME = r"\[?\w[^\\~^'`]*+'?\Z"
_SYNONYMS = r"[^\s&|!(,;]++[,;\t][^\s&|!(]++(?:\|[^\s&|!(]++)++"  # as gene databases list them: TP53,P53|LFS1
_PEOPLE = r"[A-Z][a-z]++, [A-Z][a-z]++(?: (?:and|&) [A-Z][a-z]++)++"  # Smith, John and Mary
_FORMULA = r"[&|!^~¬∧∨⊕*<>]|==|\b(?:AND|OR|NOT|XOR|(?i:xor))\b|\w\("  # what no sentence has
_PLAIN_WORD = r"(?:[a-z]{2,}+|[A-Z][a-z]{3,}+)(?:[ -][a-z]++)*+[.?]?"  # but Ras and Akt are genes


def recognize_by_trial(
    document: Document,
    read: Callable[[str, Source], None],
    head: str | None = None,
    *,
    listed: Sequence[str] = (),
    distinctive: bool = False,
    common: bool = False,
) -> Confidence:
    """Judge a document by what a reader makes of its head.

    A ``distinctive`` notation is seen in models only. A ``common`` one is also that of prose and settings.
    """
    head = document.head if head is None else head
    source = Source(None, listed=listed)
    try:
        read(head, source)
    except ParseError:  # the reader knows what this is, and will say so
        return Confidence.FAINT
    # A damaged rule has a target but a faulty expression. That still speaks for the format, while a line
    # without even a target speaks against it.
    sound = len(source.rules) + len(source.skipped)
    damaged = sum(getattr(error, "target", None) in source.lines for error in source.errors)
    # A target with an empty rule, as some tools write an input, speaks neither for it nor against it.
    empty = source.empty_rules
    if empty and empty == len(source.errors) == len(source.lines):  # so that the reader can name the targets
        return Confidence.FAINT
    titles = max(len(source.warnings) - min(_FREE_TITLES, sound), 0)
    total = sound + len(source.errors) + titles - empty
    if not source.lines or not is_most(max(sound + damaged, len(source.lines)) - empty, total):
        return Confidence.NONE
    if distinctive and sound == total:
        return Confidence.STRONG

    content = dict(content_lines(head))
    first = min(source.lines.values())
    lines = {number: line for number, line in content.items() if number >= first}
    if distinctive or any(re.search(LOGIC, line) for line in lines.values()):
        is_declared = distinctive or any(is_usual_header(content[n]) for n in content if n < first)
        is_model = _is_network(source, lines, common) and (is_declared or not _is_prose(source, lines))
    elif _is_list(document, source, list(lines.values())):
        return Confidence.NONE
    else:
        is_model = sound == total and _is_closed(source)
    if not is_most(sound, total):
        return Confidence.FAINT
    return Confidence.STRONG if is_model else Confidence.WEAK


def _is_prose(source: Source, lines: dict[int, str]) -> bool:
    """Tell whether the rules may be sentences, such as ``recall = high and stable``.

    Those join plain words by "and", "or" and "not", and no more than half of these words have a rule.
    """
    if any(re.search(_FORMULA, lines.get(source.lines[target], "")) for target in source.rules):
        return False
    read = {name for rule in source.rules.values() for name in rule_names(rule)}
    words = sum(bool(re.fullmatch(_PLAIN_WORD, name)) for name in read)
    return is_most(words, len(read)) and is_most(len(read - source.lines.keys()), len(read))


def _is_network(source: Source, lines: dict[int, str], common: bool) -> bool:
    """Tell whether there is an operator, and most rules have logic or read another target."""
    has_operators = False
    regulated = convincing = 0
    for target, rule in source.rules.items():
        names = rule_names(rule)
        is_compound = isinstance(rule, Term) and has_operator(rule)
        if not names or (names == (target,) and not is_compound):  # a constant or an input
            continue
        has_logic = is_compound and _is_logic(lines[source.lines[target]], common)
        has_link = any(name != target and name in source.lines for name in names)
        has_operators |= is_compound
        regulated += 1
        convincing += (has_logic or has_link) and bool(re.match(_LIKE_A_NAME, target))
    return has_operators and is_most(convincing, regulated)


def _is_logic(line: str, common: bool) -> bool:
    """Tell whether the operators of a line are more than a list of synonyms, or "Smith and Jones"."""
    if common:
        return bool(re.search(rf"!\s*+[\w(]|{SUM_COMPARED}", line)) or ("&" in line and "|" in line)
    return not re.fullmatch(f"{_SYNONYMS}|{_PEOPLE}", line)


def _is_list(document: Document, source: Source, lines: list[str]) -> bool:
    """Tell whether lines without any logic are edges, aliases, initial states or settings."""
    in_columns = document.suffix in _SHEETS or any(re.search(_COLUMNS, line) for line in lines)
    if in_columns or all(map(str.isdigit, source.lines)):
        return True
    are_copies = not source.errors and all(map(rule_names, source.rules.values()))
    is_linked = not source.errors and _is_closed(source)
    if (re.search("=|<-", lines[0]) and (are_copies or is_linked)) or (are_copies and is_linked):
        return False
    return document.suffix not in ("", *BNET_SUFFIXES) and len(lines) > _FEW_PAIRS


def _is_closed(source: Source) -> bool:
    """Tell whether the rules read each other, and nothing else."""
    reads_another = any(set(rule_names(rule)) - {target} for target, rule in source.rules.items())
    return reads_another and not source.inputs()
