"""Rules with a sign after the target: Cell Collective's ``=``, bioLQM's ``:`` and mpbn's ``<-``."""

from ..._files.document import Document
from ..._syntax.dialect import LOOSE, LOOSE_WITHOUT_XOR, QUOTED, RULE, SYMBOLS_ONLY
from ..confidence import Confidence
from ..source import Source
from .booleannet import first_starred_line
from .lines import LOOSE_TARGET, Notation, matcher, parse_all, read_rules
from .survey import survey

_TARGET = rf'\s*+(?P<target>{QUOTED}|[^\s\0-\x1f=:<(),&|!"]++)\s*+'
_EQUALS = Notation(matcher(rf"\s*+{LOOSE_TARGET}\s*+:?=(?![=>])"), "'target = rule'")
_COLON = Notation(matcher(rf"{_TARGET}:(?!=)"), "'target: rule'")
_ARROW = Notation(matcher(rf"{_TARGET}<-(?!>)"), "'target <- rule'")


def recognize_equations(document: Document) -> Confidence:
    # BooleanNet's initial values look just like these rules.
    if "=" not in document.head or first_starred_line(document.text) is not None:
        return Confidence.NONE
    return survey(document, read_equations)


def recognize_colons(document: Document) -> Confidence:
    return survey(document, read_colons, common=True) if ":" in document.head else Confidence.NONE


def recognize_arrows(document: Document) -> Confidence:
    return survey(document, read_arrows) if "<-" in document.head else Confidence.NONE


def read_equations(text: str, source: Source) -> None:
    rules, _ = read_rules(text, _EQUALS, source)
    parse_all(rules, LOOSE, LOOSE_WITHOUT_XOR, source)


def read_colons(text: str, source: Source) -> None:
    rules, _ = read_rules(text, _COLON, source)
    parse_all(rules, RULE, SYMBOLS_ONLY, source)


def read_arrows(text: str, source: Source) -> None:
    rules, _ = read_rules(text, _ARROW, source)
    parse_all(rules, RULE, SYMBOLS_ONLY, source)
