"""BoolNet and pyboolnet files: ``target, rule``."""

import re
from collections import Counter
from collections.abc import Container, Mapping
from itertools import pairwise

from .._errors import LimitError, shorten
from .._function import BooleanFunction
from .._limits import MAX_OUTPUT
from .._syntax.dialect import RULE, quote
from .._writing.expression import write_expression
from .lines import QUOTED, Line, content_lines, drop_title, unquote, unquote_in_place
from .source import Source

VERSION = 1  # of the files that write_bnet writes

HEADER = re.compile(
    r'\s*"?\s*targets?\s*"? *(?P<delimiter>[,;\t])\s*"?\s*(?:factors?|functions?)\s*"?'
    r'(?:\s*[,;\t]\s*"?\s*probabilit(?:y|ies)\s*"?)?\s*',
    re.IGNORECASE,
)
_TARGET = rf'\s*(?P<target>{QUOTED}|[^\s,()&|!"]+?)'
_BY_DELIMITER = {d: re.compile(rf"{_TARGET}\s*?(?P<delimiter>{d})") for d in ",;\t"}

_MARKER = re.compile(r"\s*# bddcanal rules, format (\d{1,9})")
_PROBABILITY = re.compile(r"[,;]\s*(\d+(?:[.,]\d*)?(?:e-?\d+)?|\.\d+)\s*\Z", re.IGNORECASE)
_ONE_STEP_BACK = re.compile(rf"{QUOTED}|(\[\s*-\s*1\s*\])")
_TEMPORAL = re.compile(
    r"\[\s*-\s*\d|\b(?:all|any|maj|sum(?:gt|lt|is))\s*\[|\btime(?:is|gt|lt)\s*\(", re.IGNORECASE
)
_OPERATOR = re.compile(r"[&|!]")
_ENDS_OPERAND = re.compile(
    r"(?<![&|!^(,>\s])(?<!\band)(?<!\bor)(?<!\bxor)(?<!\bnot)(?<=.)\s*\Z", re.IGNORECASE
)
_STARTS_OPERAND = re.compile(r'\s*(?!(?:and|or|xor)\b)(?:[\w(!"]|-\d)', re.IGNORECASE)
_MAX_BASIC_RULE = 20_000  # characters


def match_rule(text: str, delimiters: str = ",;\t") -> re.Match[str] | None:
    """Match the target of a line and the delimiter after it."""
    for delimiter in delimiters:
        if match := _BY_DELIMITER[delimiter].match(text):
            return match
    return None


def read_bnet(text: str, source: Source) -> None:
    if (marker := _MARKER.match(text)) and int(marker[1]) > VERSION:
        raise source.error(f"this file has format {marker[1]}, and this bddcanal reads format {VERSION}", 1)
    lines, delimiters = _below_header(list(content_lines(text)), source)
    entries = []
    for number, line in lines:
        if match := match_rule(line, delimiters):
            if not HEADER.fullmatch(line):
                entries.append((number, unquote(match["target"]), match))
        elif len(line.split()) == 1 and not _OPERATOR.search(line):
            source.fail("the target has no rule", number, line.strip())
        else:
            source.fail(f"expected 'target, rule' but found {shorten(line.strip())!r}", number)

    targets = Counter(target for _, target, _ in entries)
    probabilistic: set[str] = set()
    for number, target, match in entries:
        line, start = match.string, match.end()
        if '"' in line or match["delimiter"] != ",":
            line = line[:start] + _join_cells(line[start:], match["delimiter"], targets)
        chance = _PROBABILITY.search(line, max(start, len(line) - 64)) if line[-1] != ")" else None
        if chance and line.count("(", start) == line.count(")", start):
            line = line[: chance.start()]
            if targets[target] > 1 or float(chance[1].replace(",", ".")) != 1:
                probabilistic.add(target)
        if target in probabilistic:
            source.lines.setdefault(target, number)
            source.skip(target, "the rule is probabilistic: one of several is chosen at random")
        elif source.define(target, number):
            if "[" in line or "time" in line.lower():
                line = _ONE_STEP_BACK.sub(lambda m: " " * len(m[0]) if m[1] else m[0], line)
                if _TEMPORAL.search(re.sub(QUOTED, "", line[start:])):
                    source.skip(
                        target, "the rule is temporal: it reads the time, or earlier steps than the last"
                    )
                    continue
            source.parse(target, number, line, start, RULE, targets)


def _below_header(lines: list[Line], source: Source) -> tuple[list[Line], str]:
    """Return the lines of rules, and the delimiters to try on them."""
    for i, (_, text) in enumerate(lines):
        match = match_rule(text)
        if header := HEADER.fullmatch(text):
            for number, title in lines[:i]:
                if re.fullmatch(r"\s*[^\s,]+\s*,\s*\S+", title):
                    source.warn("this line stands above the header, so it is taken as a title", number)
            return lines[i + 1 :], header["delimiter"] + ",;\t"
        if match and _OPERATOR.search(text):
            break
    return drop_title(lines, match_rule, source), ",;\t"


def _join_cells(rule: str, delimiter: str, targets: Container[str]) -> str:
    """Undo what a spreadsheet does to a rule: quotes around cells, and another delimiter between them."""
    cells = re.findall(rf"((?:{QUOTED}|[^{delimiter}\"]++|\")*+){delimiter}", rule + delimiter)
    for i, cell in enumerate(cells):
        # A spreadsheet puts its quote right after the delimiter. After a space, quotes are a name's own,
        # unless they hold a whole rule.
        whole_rule = len(cells) == 1 and _OPERATOR.search(cell)
        if (
            re.fullmatch(QUOTED, cell.strip())
            and (cell[0] == '"' or whole_rule)
            and unquote(cell) not in targets
        ):
            cells[i] = unquote_in_place(cell)
    joined = cells[:1]
    depth = cells[0].count("(") - cells[0].count(")")
    for before, cell in pairwise(cells):
        # A delimiter stands for a comma between two arguments and before a probability. Elsewhere a tab is
        # only white space, and a semicolon may be part of a name.
        arguments = depth > 0 and _ENDS_OPERAND.search(before[-64:]) and _STARTS_OPERAND.match(cell)
        joined += ["," if arguments or _PROBABILITY.fullmatch("," + cell) else delimiter, cell]
        depth += cell.count("(") - cell.count(")")
    return "".join(joined)


def write_bnet(rules: Mapping[str, BooleanFunction], comments: Mapping[str, str] | None = None) -> str:
    """Write rules as a .bnet file, using only ``!``, ``&`` and ``|`` where that is short enough."""
    lines = [f"# bddcanal rules, format {VERSION}", "targets, factors"]
    for target, function in rules.items():
        try:
            rule = write_expression(function._diagram, function.variables, _MAX_BASIC_RULE, basic=True)
        except LimitError:
            rule = write_expression(function._diagram, function.variables, MAX_OUTPUT)
        if comments:
            lines.append(f"# {comments[target]}")
        # The brackets tell a quoted name from a rule that a spreadsheet has quoted.
        lines.append(f"{quote(target)}, " + (f"({rule})" if re.fullmatch(QUOTED, rule) else rule))
    return "\n".join(lines) + "\n"
