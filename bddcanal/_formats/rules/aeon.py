"""AEON files: regulations ``a -> b`` and rules ``$b: rule``."""

import re

from ..._files.document import Document
from ..._files.lines import content_lines
from ..._rules import rule_names
from ..._syntax.dialect import AEON
from ..confidence import Confidence, is_most
from ..levels import warn_of_unused
from ..source import Source
from .lines import Notation, drop_title, matcher, split_rules

_REGULATION = matcher(r"\s*+(?>(?P<regulator>[^\s,=$|]+?)\s*+-[>|?]\??)\s*+(?P<target>[^\s,]++)\s*+\Z")
_UPDATE = matcher(r"\s*+\$\s*+(?P<target>[^\s:]++)\s*+:")
_NOTATION = Notation(_UPDATE, "'a -> b' or '$b: rule'", other=_REGULATION)
_CALL = r"(?<!\w)(\w++)\s*+\("


def recognize_aeon(document: Document) -> Confidence:
    lines = [line for _, line in document.head_lines]
    updates = [line for line in lines if _UPDATE(line)]
    regulations = [line for line in lines if _REGULATION(line)]
    if not is_most(len(updates) + len(regulations), len(lines)):
        return Confidence.NONE
    if regulations:  # a plain list of arrows has neither rules nor AEON's question marks
        is_aeon = re.search(r"(?m)^[^\S\n]*+\$|-[>|]?\?", document.text)
    else:
        is_aeon = re.search("[&|!]", "".join(updates))
    return Confidence.STRONG if is_aeon else Confidence.WEAK


def read_aeon(text: str, source: Source) -> None:
    updates, others = split_rules(text, drop_title(content_lines(text), _NOTATION, source), _NOTATION, source)
    regulators: dict[str, dict[str, int]] = {}  # target -> regulator -> line
    mentions = [(number, target) for number, target, _ in updates]
    for number, line in others:
        if match := _REGULATION(line):
            regulators.setdefault(match["target"], {}).setdefault(match["regulator"], number)
            mentions += [(number, match["regulator"]), (number, match["target"])]
    source.species += [name for _, name in sorted(mentions, key=lambda mention: mention[0])]

    variables = set(source.species)
    for number, target, match in updates:
        if not source.define(target, number):
            continue
        if call := re.search(_CALL, match.string[match.end() :]):
            source.skip(target, "the rule calls the unknown function {name}", name=call[1])
            continue
        term = source.parse(target, number, match.string, match.end(), AEON, variables)
        if term and (unknown := [name for name in term.names if name not in variables]):
            cause = "the rule reads {name}, an unknown constant: no regulation names it"
            source.skip(target, cause, name=unknown[0])
    for target, declared in regulators.items():
        if target not in source.lines:
            source.define(target, min(declared.values()))
            source.skip(target, "its rule is unknown: it has regulators but no $ line")
        elif target in source.rules:
            warn_of_unused(source, target, declared, set(rule_names(source.rules[target])))
