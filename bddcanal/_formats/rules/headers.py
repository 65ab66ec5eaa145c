"""Tell a header, such as ``targets, factors`` or ``Gene<TAB>Rule``, from a rule."""

import re
from collections import Counter
from itertools import dropwhile
from typing import NamedTuple

from ..._errors import BddcanalError
from ..._files.lines import Line, unquote
from ..._files.suffixes import suffix_of
from ..._syntax.dialect import LOOSE, quote
from ..._syntax.parser import parse
from ..._syntax.term import has_operator
from ..source import Source
from .cells import split_cells
from .continuation import Head

BOOLNET_HEADER = (
    r'(?i)[\s"]*targets[ "]*(?P<delimiter>[,;\t])[\s"]*(?:factor|function)s?[ "]*(?:[,;\t](?P<more>.*))?'
)

_CELL = r'"?(?P<{}>[^\W\d][\w /()-]{{0,40}}?)"?'
_ANY_HEADER = (
    rf"\s*+{_CELL.format('first')} *+(?P<delimiter>[,;\t]|[*:]? *=|:|<-)"
    rf"\s*+{_CELL.format('second')} *+(?:[,;\t](?P<more>.*))?"
)
# The words for each column, the surest first.
_FOR_TARGETS = (
    {"target", "node", "gene", "species", "variable", "var", "component", "lhs"},
    {"name", "symbol", "protein", "element", "output", "molecule", "entity", "regulated"},
    {"id"},
)
_FOR_RULES = (
    {"rule", "logic", "logical", "boolean", "formula", "formulae", "equation", "rhs"},
    {"function", "factor", "expression", "expr", "update"},
    {"regulation", "regulator", "transition", "condition", "definition"},
)
_TARGET_WORDS = set().union(*_FOR_TARGETS)
_RULE_WORDS = set().union(*_FOR_RULES)
_COLUMN_WORDS = _TARGET_WORDS | _RULE_WORDS | {"next", "new", "state", "input", "regulatory", "transfer"}
_OPERATOR_WORDS = {"and", "or", "not", "xor"}
_CONSTANT_WORDS = {"0", "1", "true", "false"}
_MAX_TITLES = 20


class Header(NamedTuple):
    position: int  # among the content lines
    delimiter: str
    more_columns: list[str]  # the names of those after the rule's
    is_boolnet: bool


def find_header(lines: list[Line], head: Head, source: Source) -> Header | None:
    """Find the header. Only titles may stand above it."""
    for i, (_, line) in enumerate(lines[:_MAX_TITLES]):
        if match := re.fullmatch(BOOLNET_HEADER, line):
            for above, title in lines[:i]:
                if re.fullmatch(r"\s*[^\s,]+\s*,\s*\S+", title):
                    source.warn("this line stands above the header, so it is taken as a title", above)
            return _header(i, match)
        if head(line) and ("&" in line or "|" in line or "!" in line):
            break
    for i, (number, line) in enumerate(lines[:_MAX_TITLES]):
        match = re.fullmatch(_ANY_HEADER, line)
        if match and _names_columns(match, number, lines[i + 1 :], source):
            return _header(i, match)
        if head(line):
            break
    return None


def pick_columns(lines: list[Line], source: Source) -> list[Line]:
    """Reduce a sheet to its targets and rules, if its header puts them beyond the first two columns."""
    lines_from_header = list(dropwhile(lambda line: not re.search("[,;\t&|!]", line[1]), lines[:_MAX_TITLES]))
    if not lines_from_header:
        return lines
    (number, header), *sample = lines_from_header
    delimiter = max("\t;,", key=header.count)
    if (
        header.count(delimiter) < 2
        or re.fullmatch(BOOLNET_HEADER, header)
        or re.search(r"[&|!=]|\w\(", header)
    ):
        return lines
    names = _cells(header, delimiter)
    rule = _rule_column(names, [_cells(line, delimiter) for _, line in sample])
    target = _column(names, _FOR_TARGETS, rule)
    if target is None or rule is None or max(target, rule) < 2:
        return lines
    # A title may have the same words, but the rows below it do not have its columns.
    fitting = sum(len(_cells(line, delimiter)) > max(target, rule) for _, line in sample)
    if 2 * fitting < len(sample) or any(re.fullmatch(BOOLNET_HEADER, line) for _, line in sample):
        return lines
    return _picked([line for line in lines if line[0] >= number], delimiter, target, rule, source)


def _picked(lines: list[Line], delimiter: str, target: int, rule: int, source: Source) -> list[Line]:
    """Write a header and its rows again, with the target's column first and the rule's second."""
    number, header = lines[0]
    names = _cells(header, delimiter)
    kept = [target, rule, *(i for i, name in enumerate(names) if "probabilit" in name.lower())]
    picked = [(number, "targets, factors" if names[target].lower() == "targets" else "target, rule")]
    for number, line in lines[1:]:
        cells = _cells(line, delimiter)
        if len(cells) == 1:  # it may continue a rule
            picked.append((number, line))
        elif max(target, rule) < len(cells) <= len(names) and line.count('"') % 2 == 0 and cells[target]:
            cells[target] = quote(cells[target])
            picked.append((number, ", ".join(cells[i] for i in kept if i < len(cells) and cells[i])))
        else:
            source.unexpected(line, number, f"a row with the columns {names[target]} and {names[rule]}")
    return picked


def _cells(line: str, delimiter: str) -> list[str]:
    return [unquote(cell).strip() for cell in split_cells(line, delimiter)]


def _rule_column(names: list[str], rows: list[list[str]]) -> int | None:
    """Go by the header, unless the logic is in another column: "Rule source" holds no rules."""
    named = _column(names, _FOR_RULES, None)
    if named is None:
        return None
    logic = Counter(i for cells in rows for i, cell in enumerate(cells[: len(names)]) if _holds_logic(cell))
    fullest = max(logic, key=logic.__getitem__, default=named)
    return named if 2 * logic[named] >= logic[fullest] else fullest


def _holds_logic(cell: str) -> bool:
    try:
        return has_operator(parse(cell, LOOSE))
    except BddcanalError:
        return False


def _column(names: list[str], ranks: tuple[set[str], ...], taken: int | None) -> int | None:
    for words in ranks:
        for i, name in enumerate(names):
            if i != taken and len(name) <= 40 and _mentions(name, words):
                return i
    return None


def is_swapped_header(line: str) -> bool:
    match = re.fullmatch(_ANY_HEADER, line)
    if match is None or _mentions(match["first"], _TARGET_WORDS) or _mentions(match["second"], _RULE_WORDS):
        return False
    return _names_a_column(match["first"], _RULE_WORDS) and _names_a_column(match["second"], _TARGET_WORDS)


def _header(position: int, match: re.Match[str]) -> Header:
    more_columns = re.split("[,;\t]", match["more"]) if match["more"] else []
    is_boolnet = bool(re.match(r'(?i)[\s"]*targets?[\s",;]+(?:factor|function)', match.string))
    return Header(position, match["delimiter"], more_columns, is_boolnet)


def _names_columns(match: re.Match[str], number: int, below: list[Line], source: Source) -> bool:
    """Tell whether two cells name columns. Words that the rules below use are no such names."""
    first, second = match["first"], match["second"]
    if _mentions(first + " " + second, _OPERATOR_WORDS) or second.lower() in _CONSTANT_WORDS:
        return False
    rules = [line for _, line in below if line != match.string]
    words = set(re.findall(r"\w+", "\n".join(rules)))
    if first in words or second in words:
        return False
    if (first.lower(), second.lower()) in (("source", "target"), ("from", "to")):
        raise source.error("this is a list of edges, which holds no rules", number)
    if is_swapped_header(match.string):
        raise source.error("the columns are swapped: the targets must come first", number)
    names_rules = _names_a_column(second, _RULE_WORDS)
    if names_rules and _names_a_column(first, _TARGET_WORDS):
        return True
    if not rules or not (names_rules or match["delimiter"] in ",;\t"):
        return False
    cause = f"no other line uses {first} or {second}"
    if not names_rules and not _names_a_column(first, _FOR_TARGETS[0]):
        plain_words = first.isalpha() and second.isalpha() and min(len(first), len(second)) > 2
        if not plain_words or not _has_no_inputs(rules, words):
            return False
        if suffix_of(source.file or "") == ".bnet":  # where no tool writes a header of its own
            source.warn(f"{cause}; this line is read as a rule, so delete it if it is a header", number)
            return False
    source.warn(f"{cause}, so this line is taken as a header", number)
    return True


def _names_a_column(cell: str, vocabulary: set[str]) -> bool:
    """``Growth_factor`` could be a node, while ``Update_rule`` and ``Rule of the node`` could not."""
    is_no_node = " " in cell or _COLUMN_WORDS.issuperset(_words(cell))
    return is_no_node and _mentions(cell, vocabulary)


def _words(cell: str) -> list[str]:
    """Split a cell such as ``Update rules`` or ``NodeName`` into words in the singular."""
    words = [word.lower() for word in re.findall(r"[A-Z]?[a-z]+\d*|[A-Z]+\d*", cell)]
    return [word if word in _COLUMN_WORDS else word.removesuffix("s") for word in words]


def _mentions(cell: str, vocabulary: set[str]) -> bool:
    return not vocabulary.isdisjoint(_words(cell))


def _has_no_inputs(rules: list[str], words: set[str]) -> bool:
    """Tell whether several rules read only each other, so that two strangers above them would be odd."""
    targets = {match[0] for rule in rules if (match := re.search(r"\w+", rule))}
    others = {word.lower() for word in words - targets}
    return len(rules) > 2 and others <= _OPERATOR_WORDS | _CONSTANT_WORDS
