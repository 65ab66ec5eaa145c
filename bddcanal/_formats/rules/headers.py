"""Tell a header, such as ``targets, factors`` or ``Gene<TAB>Rule``, from a rule."""

import re
from collections import Counter
from itertools import dropwhile
from string import digits
from typing import NamedTuple

from ..._errors import BddcanalError
from ..._files.lines import Line, unquote
from ..._files.spelling import ERROR_CELL, spoiled_cell
from ..._files.suffixes import content_suffix
from ..._syntax.dialect import LOOSE, quote
from ..._syntax.parser import parse
from ..._syntax.term import has_operator
from ..confidence import is_most
from ..source import Source
from .joining import LOGIC, OPERATOR_WORDS, Head, split_cells

BOOLNET_HEADER = (
    r'(?i)[\s"]*targets[ "]*(?P<delimiter>[,;\t])[\s"]*(?:factor|function)s?[ "]*(?:[,;\t](?P<more>.*))?'
)
MAY_BE_HEADER = "this line is read as a rule, so delete it if it is a header"

_MAX_TITLES = 20  # lines above a header; more are a document that quotes a model
_MAX_COLUMN_NAME = 40  # characters; a longer cell is a sentence
_SHORT_NAME = 2  # letters, as in A or Rb; no column is called so
_FEW_RULES = 2  # so few may read only each other by chance

_CELL = rf"[^\W\d][\w ./()-]{{0,{_MAX_COLUMN_NAME}}}?"
_ANY_HEADER = (
    rf'\s*+"?(?P<first>{_CELL})"? *+(?P<delimiter>[,;\t]|[*:]? *=|:|<-)'
    rf'\s*+"?(?P<second>{_CELL})"? *+(?:[,;\t](?P<more>.*))?'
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
RULE_WORDS = set().union(*_FOR_RULES)
_COLUMN_WORDS = _TARGET_WORDS | RULE_WORDS | {"next", "new", "state", "input", "regulatory", "transfer"}
_NUMBERED_COLUMNS = r"0(?P<delimiter>[,;\t])1(?P<more>)"  # as pandas writes a table without names
CONSTANT_WORDS = {"0", "1", "true", "false"}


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
                if head(title):
                    source.warn("this line stands above the header, so it is taken as a title", above)
            return _header(i, match)
        if head(line) and ("&" in line or "|" in line or "!" in line):
            break
    for i, (number, line) in enumerate(lines[:_MAX_TITLES]):
        if match := re.fullmatch(_NUMBERED_COLUMNS, line):
            source.warn("this line is taken as a header that numbers the columns", number)
            return _header(i, match)
        match = re.fullmatch(_ANY_HEADER, line)
        if match and _names_columns(match, number, lines[i + 1 :], head, source):
            return _header(i, match)
        if head(line):
            break
    return None


def is_usual_header(line: str) -> bool:
    """Tell whether a line has the usual words for a column of targets and one of rules."""
    match = re.fullmatch(_ANY_HEADER, line)
    return bool(match and are_column_names(match["first"], match["second"]))


def are_column_names(first: str, second: str) -> bool:
    return _names_a_column(first, _TARGET_WORDS) and _names_a_column(second, RULE_WORDS)


def below_header(lines: list[Line], header: Header | None, head: Head, source: Source) -> list[Line]:
    """Return the lines below the header, if there is one. Files that were put together may repeat it."""
    first = lines[header.position][1] if header else None
    is_boolnet = re.compile(BOOLNET_HEADER).fullmatch
    body: list[Line] = []
    repeat = None  # the line of the last header after the first
    targets: set[str] = set()  # those above that line
    done = 0
    for number, line in lines[header.position + 1 if header else 0 :]:
        if line == first or is_boolnet(line):
            targets.update(match["target"] for _, above in body[done:] if (match := head(above)))
            repeat, done = number, len(body)
        elif repeat and (match := head(line)) and match["target"] in targets:
            cause = f"this second header begins another network, which has {match['target']} again"
            raise source.error(f"{cause}; give each network a file of its own", repeat)
        else:
            body.append((number, line))
    return body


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
    has_other_header = any(re.fullmatch(BOOLNET_HEADER, line) for _, line in sample)
    if has_other_header or not is_most(fitting, len(sample)):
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
        elif line == header:
            picked.append((number, picked[0][1]))
        elif spoiled := [i for i in kept if i < len(cells) and re.fullmatch(ERROR_CELL, cells[i])]:
            source.fail(spoiled_cell(cells[spoiled[0]], number, spoiled[0] + 1), number)
        elif max(target, rule) < len(cells) <= len(names) and line.count('"') % 2 == 0 and cells[target]:
            if not cells[rule]:
                if source.define(cells[target], number):
                    source.fail_empty(cells[target], number)
                continue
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
    return named if is_most(logic[named], logic[fullest]) else fullest


def _holds_logic(cell: str) -> bool:
    try:
        return has_operator(parse(cell, LOOSE))
    except BddcanalError:
        return False


def _column(names: list[str], ranks: tuple[set[str], ...], taken: int | None) -> int | None:
    for words in ranks:
        for i, name in enumerate(names):
            if i != taken and len(name) <= _MAX_COLUMN_NAME and _mentions(name, words):
                return i
    return None


def _is_swapped(first: str, second: str) -> bool:
    if _mentions(first, _TARGET_WORDS) or _mentions(second, RULE_WORDS):
        return False
    return _names_a_column(first, RULE_WORDS) and _names_a_column(second, _TARGET_WORDS)


def _header(position: int, match: re.Match[str]) -> Header:
    more_columns = re.split("[,;\t]", match["more"]) if match["more"] else []
    is_boolnet = bool(re.match(r'(?i)[\s"]*targets?[\s",;]+(?:factor|function)', match.string))
    return Header(position, match["delimiter"], more_columns, is_boolnet)


def _names_columns(match: re.Match[str], number: int, below: list[Line], head: Head, source: Source) -> bool:
    """Tell whether two cells name columns. Words that the rules below use are no such names."""
    if _is_plainly_a_rule(match):
        return False
    first, second = match["first"], match["second"]
    rules = [line for _, line in below if line != match.string]
    words = set(re.findall(r"\w+", "\n".join(rules)))
    if not words.isdisjoint((first, second)):
        if are_column_names(first, second) and not words.issuperset((first, second)):
            source.warn(MAY_BE_HEADER, number)
        return False
    _refuse_other_columns(first, second, number, source)
    if are_column_names(first, second):
        return True
    if not rules:
        return False
    cause = "no other line uses {first} or {second}"
    if _is_own_header(match, rules, words, source):
        source.warn(cause + ", so this line is taken as a header", number, first=first, second=second)
        return True
    if _could_be_header(match, head) and not _is_like_a_node(first, second, words):
        source.warn(f"{cause}; {MAY_BE_HEADER}", number, first=first, second=second)
    return False


def _is_plainly_a_rule(match: re.Match[str]) -> bool:
    """Tell whether a line has logic, or gives a constant."""
    first, second = match["first"], match["second"]
    remainder = match.string[match.end("delimiter") :]
    has_logic = bool(re.search(LOGIC, f"{first}, {second}")) or _holds_logic(remainder)
    return has_logic or second.lower() in CONSTANT_WORDS


def _refuse_other_columns(first: str, second: str, number: int, source: Source) -> None:
    if (first.lower(), second.lower()) in (("source", "target"), ("from", "to")):
        raise source.error("this is a list of edges, which holds no rules", number)
    if _is_swapped(first, second):
        raise source.error("the columns are swapped: the targets must come first", number)


def _is_own_header(match: re.Match[str], rules: list[str], words: set[str], source: Source) -> bool:
    """Tell whether one cell has a usual word for its column, or both are strangers to a closed network."""
    if _names_a_column(match["second"], RULE_WORDS):
        return True
    if not _is_in_cells(match):
        return False
    if _names_a_column(match["first"], _FOR_TARGETS[0]):
        return True
    # No tool writes a header of its own into a .bnet.
    return _are_words(match) and content_suffix(source.file or "") != ".bnet" and _has_no_inputs(rules, words)


def _could_be_header(match: re.Match[str], head: Head) -> bool:
    """Tell whether a line that is read as a rule has the shape of a header too."""
    has_shape = (_is_in_cells(match) or _are_words(match)) and "*" not in match["delimiter"]
    return has_shape and bool(head(match.string))


def _is_in_cells(match: re.Match[str]) -> bool:
    return match["delimiter"] in ",;\t"


def _are_words(match: re.Match[str]) -> bool:
    return all(cell.isalpha() and len(cell) > _SHORT_NAME for cell in match.group("first", "second"))


def _is_like_a_node(first: str, second: str, words: set[str]) -> bool:
    """Tell whether the first cell is in a series such as x1, x2, or the second is a letter but f or y."""
    stem = first.rstrip(digits)
    in_series = stem != first and any(word != stem == word.rstrip(digits) for word in words)
    return in_series or (len(second) == 1 and second not in "fy")


def _names_a_column(cell: str, vocabulary: set[str]) -> bool:
    """``Growth_factor`` could be a node, while ``Update_rule`` and ``Rule of the node`` could not."""
    is_no_node = " " in cell or _COLUMN_WORDS.issuperset(_words(cell))
    return is_no_node and _mentions(cell, vocabulary)


def _words(cell: str) -> list[str]:
    """Split a cell such as ``Update rules`` or ``NodeName`` into words in the singular."""
    words = [word.lower() for word in re.findall(r"[A-Z]?[a-z]+\d*|[A-Z]+\d*|\d+", cell)]
    return [word if word in _COLUMN_WORDS else word.removesuffix("s") for word in words]


def _mentions(cell: str, vocabulary: set[str]) -> bool:
    return not vocabulary.isdisjoint(_words(cell))


def _has_no_inputs(rules: list[str], words: set[str]) -> bool:
    """Tell whether several rules read only each other, so that two strangers above them would be odd."""
    targets = {match[0] for rule in rules if (match := re.search(r"\w+", rule))}
    others = {word.lower() for word in words - targets}
    return len(rules) > _FEW_RULES and others <= OPERATOR_WORDS | CONSTANT_WORDS
