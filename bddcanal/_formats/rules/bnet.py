"""BoolNet and pyboolnet files: ``target, rule``."""

import re
from collections import Counter
from collections.abc import Container
from functools import cache

from ..._files.document import Document
from ..._files.lines import Line, content_lines, first_lines, unquote
from ..._files.spelling import ERROR_CELL
from ..._rules import rule_names
from ..._syntax.dialect import QUOTED, RULE, SYMBOLS_ONLY, is_plain_name
from ..._syntax.parser import parse_lines
from ..._writing.bnet import HEADER, MARKER, UNDETERMINED, VERSION
from ..confidence import Confidence, is_most
from ..source import Source
from .headers import BOOLNET_HEADER, Header, find_header, pick_columns
from .joining import Head, split_columns
from .lines import Notation, RuleLine, parse_again, split_rules, try_parse, without_headings
from .spaced_names import quote_spaced_names
from .trial import BNET_SUFFIXES, recognize_by_trial

_TARGET = rf'\s*+(?!;)(?P<target>{QUOTED}|[^\s\0-\x1f,()&|!"]'
_HEADS = {",": rf"{_TARGET}++)\s*+,", ";": rf"{_TARGET}+?)\s*+;", "\t": rf"{_TARGET}++)\s*?\t"}
_THIRD_CELL = r'\s*+[^\t,]++\t[^\t]*[\w)"]\t[\w"]'
_PROBABILITY = r"(?i)\s*(?:\d+(?:[.,]\d*)?|\.\d+)(?:e-?\d+)?\s*"
_ONE_STEP_BACK = rf"{QUOTED}|(\[\s*-\s*1\s*\])"
_TEMPORAL = r"(?i)\[\s*-\s*\d|\b(?:all|any|maj|sum(?:gt|lt|is))\s*\[|\btime(?:is|gt|lt)\s*\("
_FACTOR = r"\s*+(?:\(\s*+1\s*+-\s*+(?P<negated>[^\W\d][\w.]*+)\s*+\)|(?P<plain>[^\W\d][\w.]*+))\s*+"
_VERSION_LINE = rf"\s*+{MARKER}(\d{{1,9}})"
_WRITTEN_RULE = rf'(?P<target>{QUOTED}|[^\s,"]++), (?!{QUOTED}\Z)(?:{QUOTED}|[^"\[\t]++)++'
# A comment that marks a placeholder, with any further comments. Earlier releases wrote the second wording.
_PLACEHOLDER = (
    rf"(?m)^# (?:{re.escape(UNDETERMINED)}|The data bear out no input\. This constant agrees with [\d,]+ of )"
    r".*+\n(?:#.*+\n)*+"
)
# Comments, and then BoolNet's header or a first rule that cannot be mistaken for a header.
_CLEAN_OPENING = r"(?:[ \t]*+(?:#.*+)?\n)*+(?:targets, ?factors *+\n|(?=[^\n#]*[&|!]))"
# A file with a suffix of ours is taken as a .bnet if so many first lines are plain rules. That only saves the
# trial reading of its head, which decides in all other cases.
_OPENING_LINES = 6


def recognize_bnet(document: Document) -> Confidence:
    text = document.text
    if text.startswith(MARKER) or (text.startswith("targets,") and document.suffix in BNET_SUFFIXES):
        return Confidence.STRONG
    if document.suffix in BNET_SUFFIXES:
        opening = content_lines(first_lines(text, _OPENING_LINES))
        if opening and all(_is_clean_rule(line) for _, line in opening):
            return Confidence.STRONG
    lines = [line for _, line in document.head_lines]
    for titles, line in enumerate(lines):
        if re.fullmatch(BOOLNET_HEADER, line):
            # Much prose around the rules is a document that quotes a model.
            rules = sum(bool(_head(",")(line)) for line in lines[titles:])
            return Confidence.STRONG if not titles or is_most(rules, len(lines)) else Confidence.WEAK
    return recognize_by_trial(document, read_bnet)


def read_bnet(text: str, source: Source) -> None:
    if (marker := re.match(_VERSION_LINE, text)) and int(marker[1]) > VERSION:
        raise source.error(f"this file has format {marker[1]}, and this bddcanal reads format {VERSION}", 1)
    if not read_clean_file(text, source) and not _read_written_file(text, source):
        read_any_file(text, source)
    if "bear out no input" in text:
        source.undetermined = _placeholders(text, source)


def _placeholders(text: str, source: Source) -> tuple[str, ...]:
    """Return the targets that a fit has left undetermined, unless the user has since given them rules."""
    marked, line, position = set(), 1, 0
    for comment in re.finditer(_PLACEHOLDER, text):
        line, position = line + text.count("\n", position, comment.end()), comment.end()
        marked.add(line)
    return tuple(
        target
        for target, rule in source.rules.items()
        if source.lines[target] in marked and not rule_names(rule)
    )


def read_clean_file(text: str, source: Source) -> bool:
    """Read the usual file in one pass, to the same result as `read_any_file`. Tell whether it was one."""
    opening = re.match(_CLEAN_OPENING, text)
    found = opening and parse_lines(text, opening.end())
    if not found or ("#" in text and re.search(ERROR_CELL, text)):  # that is no comment
        return False
    source.rules, source.lines, source.known_inputs = found
    return True


def _read_written_file(text: str, source: Source) -> bool:
    """Read a file that is still as we wrote it, and tell whether it was one.

    Its quotes always hold a name, even one that looks like a comment, a rule or a spreadsheet's error.
    """
    if not text.startswith(HEADER):
        return False
    rules, lines = {}, {}
    for number, line in enumerate(text[len(HEADER) :].split("\n"), HEADER.count("\n") + 1):
        if not line or line.startswith("# "):
            continue
        match = re.fullmatch(_WRITTEN_RULE, line)
        if not match or re.fullmatch(BOOLNET_HEADER, line):
            return False
        target = unquote(match["target"])
        term = try_parse(line, match.end("target") + 1, RULE, ())
        if not term or target in rules or not (line.startswith('"') or is_plain_name(target)):
            return False
        rules[target], lines[target] = term, number
    source.rules.update(rules)
    source.lines.update(lines)
    return True


def read_any_file(text: str, source: Source) -> None:
    header, rules = _split(text, source)
    more_columns = header.more_columns if header else []
    targets = Counter([target for _, target, _ in rules])
    # BoolNet, whose files have its header, takes the rules of a repeated target as equally likely.
    repeats_are_random = header is not None and header.is_boolnet
    for number, target, match in rules:
        line, start = match.string, match.end()
        probability = None
        if more_columns or line[start - 1] != "," or '"' in line or line.find(",", start) > 0:
            line, probability = _rule_and_probability(match, more_columns, targets)
        if targets[target] > 1 and (
            repeats_are_random or probability is not None or target in source.skipped
        ):
            source.lines.setdefault(target, number)
            cause = "the rule is probabilistic: one of {count} is chosen at random"
            source.skip(target, cause, count=targets[target])
        elif not source.define(target, number):
            continue
        elif probability not in (None, 1):
            source.skip(
                target, "the rule is probabilistic: it has the probability {chance:g}", chance=probability
            )
        elif "[" not in line and (term := try_parse(line, start, RULE, targets)):
            source.rules[target] = term
        else:
            _read_unusual_rule(target, number, line, start, targets, source)


@cache
def _head(first_delimiter: str) -> Head:
    """Return a function that matches a target and the delimiter after it, trying one delimiter first."""
    first = re.compile(_HEADS[first_delimiter]).match
    others = [pattern for delimiter, pattern in _HEADS.items() if delimiter != first_delimiter]
    return lambda line: first(line) or re.match(others[0], line) or re.match(others[1], line)


def _is_clean_rule(line: str) -> bool:
    match = _head(",")(line)
    return bool(match and not match["target"].isdigit() and try_parse(line, match.end(), RULE, ()))


def _split(text: str, source: Source) -> tuple[Header | None, list[RuleLine]]:
    lines = quote_spaced_names(pick_columns(content_lines(text), source), _head(","), source)
    header = find_header(lines, _head(","), source)
    delimiter = header.delimiter if header and header.delimiter in _HEADS else ","
    notation = Notation(_head(delimiter), "'target, rule'", bare_targets=True)
    body = without_headings(lines, header, notation, source)
    if "\t" in text and any(re.match(_THIRD_CELL, line) for _, line in lines):
        body = _full_rows(body, lines[header.position if header else 0][1], source)
    rules, _ = split_rules(text, body, notation, source)
    return header, rules


def _full_rows(rows: list[Line], first_row: str, source: Source) -> list[Line]:
    """Report the empty targets and rules of a sheet with tabs and a third column.

    Those tabs would pass for white space, and a remark for the rule.
    """
    empty_cell = "\t" * (len(first_row) - len(first_row.lstrip("\t")) + 1)
    kept = []
    for number, row in rows:
        match = _head("\t")(row)
        if match and match[0].endswith("\t") and row.startswith(empty_cell):
            source.fail("the cell for the target is empty", number)
        elif match and row.startswith("\t\t", match.end() - 1):
            kept.append((number, match[0]))
        else:
            kept.append((number, row))
    return kept


def _rule_and_probability(
    match: re.Match[str], more_columns: list[str], targets: Container[str]
) -> tuple[str, float | None]:
    """Return the line up to the end of its rule. Columns that the header names may hold any remark."""
    line, start = match.string, match.end()
    delimiter = line[start - 1]
    columns = split_columns(line[start:], delimiter, targets)
    if any("probabilit" not in name.lower() for name in more_columns):
        named = zip(more_columns, columns[1:], strict=False)
        columns[1:] = [cell for name, cell in named if "probabilit" in name.lower() and cell.strip()]
    probability = None
    if len(columns) > 1 and re.fullmatch(_PROBABILITY, columns[-1]):
        probability = float(columns.pop().replace(",", "."))
    # What else follows is left in the rule: after a tab it may well belong there, and if not, it is an error.
    # A semicolon would become part of a name.
    return line[:start] + delimiter.replace(";", ",").join(columns), probability


def _read_unusual_rule(
    target: str, number: int, line: str, start: int, targets: Container[str], source: Source
) -> None:
    """Read a rule with time, with arithmetic, or with a gene that is called like an operator."""
    rule = re.sub(_ONE_STEP_BACK, lambda found: " " * len(found[0]) if found[1] else found[0], line[start:])
    if re.search(_TEMPORAL, re.sub(QUOTED, "", rule)):
        source.skip(target, "the rule is temporal: it reads the time, or steps before the last")
        return
    line = line[:start] + (_from_arithmetic(rule) or rule)
    if term := try_parse(line, start, RULE, targets):
        source.rules[target] = term
    else:
        parse_again(target, number, line, start, (RULE, SYMBOLS_ONLY), targets, source)


def _from_arithmetic(rule: str) -> str | None:
    """Rewrite a sum of distinct minterms, as BoolForge writes it. No other sum is sure to be 0 or 1."""
    if " * " not in rule and "(1 - " not in rule:
        return None
    minterms = []
    for product in rule.split("+"):
        literals = []
        for factor in product.split("*"):
            if not (match := re.fullmatch(_FACTOR, factor)):
                return None
            literals.append(match["plain"] or "!" + match["negated"])
        minterms.append(literals)
    variables = {frozenset(literal.lstrip("!") for literal in literals) for literals in minterms}
    if len(variables) > 1 or len(set(map(frozenset, minterms))) < len(minterms):
        return None
    return " | ".join(" & ".join(literals) for literals in minterms)
