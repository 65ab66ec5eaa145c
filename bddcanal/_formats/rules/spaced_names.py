"""Names with spaces, as Cell Collective writes them. They get quotes where the model leaves no doubt."""

import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from math import inf

from ..._errors import BddcanalError
from ..._files.document import Document
from ..._files.lines import Line, unquote
from ..._syntax.dialect import LOOSE, QUOTED, quote
from ..._syntax.parser import parse
from ..source import Source
from .headers import CONSTANT_WORDS, is_usual_header
from .joining import LOGIC, OPERATOR_WORDS, Head, split_columns

INPUT_LIST = "external_components.ALL.txt"

_MAX_WORDS = 12  # in a name; a longer run is a sentence
_PART = r'[^\s=,;:*<>()\[\]{}&|!^~"¬∧∨⊕]++'
_WORD = rf"{_PART}(?::{_PART})*+"  # as in Cyclin B:Cdk1
_OPENING = rf'\s*+(?:(?:\d++|equation)\s*+:\s*+)?+"?(?P<name>{_WORD}(?: ++{_WORD})++)'  # perhaps after a rank
_UNREAD = "{name!r} is taken as a target, though no rule reads it"
_NO_NODE = r"(?i)(?:\d++\.|initial|start(?:ing)?|default|number) "  # as in "2. Kel" or "Initial state"


def listed_inputs(document: Document) -> list[str]:
    """Return the inputs that Cell Collective lists in a file beside its rules."""
    with suppress(BddcanalError, OSError):
        if beside := document.beside(INPUT_LIST):
            return input_names(beside)
    return []


def input_names(input_list: Document) -> list[str]:
    return [name for line in input_list.text.split("\n") if (name := line.strip())]


def spaced_target(line: str, head: Head) -> str | None:
    """Return the words that begin a line, if in quotes they would make it a rule."""
    opening = re.match(_OPENING, line)
    if opening and not head(line) and head(line.replace(opening["name"], quote(opening["name"]), 1)):
        return opening["name"]
    return None


def quote_spaced_names(lines: list[Line], head: Head, source: Source) -> list[Line]:
    """Quote the listed inputs and the targets that have spaces.

    Prose can look like such a target too. So one counts only if a rule reads it, or its own rule reads a
    name that the model has elsewhere or stands below a header, and the line is no numbered or introduced
    rule of another name.
    """
    listed = source.listed
    opens_with_words = re.compile(_OPENING).match
    spaced_lines = [line for _, line in lines if opens_with_words(line)]
    if not spaced_lines and not any(" " in name for name in listed):
        return lines
    certain = {*listed, *(unquote(match["target"]) for _, line in lines if (match := head(line)))}
    doubtful = {name for line in spaced_lines if (name := spaced_target(line, head))}
    text = "\n".join(line for _, line in lines)
    words = Counter(re.findall(_WORD, text))

    def stands_alone(word: str, name: str) -> bool:
        return word in certain or words[word] > text.count(name)

    def may_be_logic(name: str) -> bool:
        """``Growth and survival`` is a name, unless Growth is one too. ``A AND B`` must be listed."""
        operands = [word for word in name.split() if word.lower() not in OPERATOR_WORDS]
        operators = [word for word in name.split() if word not in operands]
        if name in listed:
            return bool(operators) and all(word in certain for word in operands)
        return bool(operators) and (
            any(map(str.isupper, operators)) or any(stands_alone(word, name) for word in operands)
        )

    names = {name for name in certain | doubtful if " " in name and not may_be_logic(name)}
    quoted = [_with_quotes(line, names) for _, line in lines]
    rules = [line[match.end() :] if (match := head(line)) else line for line in quoted]
    certain.update(unquote(name) for rule in rules for name in re.findall(QUOTED, rule))

    read = {name for rule in rules for name in _names_in(rule)}
    known = certain.union(*(_names_in(line[match.end() :]) for _, line in lines if (match := head(line))))
    header = next((number for number, line in lines if is_usual_header(line)), inf)

    def is_settled(number: int, line: str, new: str, rule: str) -> bool:
        target = spaced_target(line, head)
        if target is None or target in certain:
            return True
        last = target.split()[-1]
        lacks_rule = last not in certain and last in read  # as in "where Zor = ..." or "1. Kel = ..."
        if lacks_rule or new == line:
            return False
        sign = new.removesuffix(rule).rpartition('"')[2].strip()
        if sign.startswith("*"):  # no prose has BooleanNet's star
            return True
        if header < number and sign in ("", ",", ";"):  # a row of a sheet, which may have more cells
            rule = split_columns(rule, sign or "\t", ())[0]
            if known.isdisjoint(_names_in(rule)) and (
                _names_in(rule) or rule.strip().lower() in CONSTANT_WORDS
            ):
                source.warn(_UNREAD, number, name=target)
                return True
        if known.isdisjoint(_names_in(rule)):
            return False
        if listed or re.search(rf"{LOGIC}|\(", rule):
            return True
        if re.match(_NO_NODE, target):
            return False
        if sign in ("=", ":"):  # as a setting or a remark has
            source.warn(_UNREAD, number, name=target)
        return True

    return [
        (number, new if is_settled(number, line, new, rule) else line)
        for (number, line), new, rule in zip(lines, quoted, rules, strict=True)
    ]


def _with_quotes(line: str, names: Collection[str]) -> str:
    """Quote the longest name that begins at each word."""
    words = list(re.finditer(f"{QUOTED}|{_WORD}", line))
    pieces: list[str] = []
    done = 0
    for i, word in enumerate(words):
        ends = [
            last.end() for last in words[i + 1 : i + _MAX_WORDS] if line[word.start() : last.end()] in names
        ]
        if ends and word.start() >= done:
            pieces += line[done : word.start()], quote(line[word.start() : ends[-1]])
            done = ends[-1]
    return "".join(pieces) + line[done:]


def _names_in(rule: str) -> tuple[str, ...]:
    with suppress(BddcanalError):
        return parse(rule, LOOSE).names
    return ()
