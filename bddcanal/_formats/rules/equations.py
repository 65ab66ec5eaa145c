"""Rules with a sign after the target: Cell Collective's ``=``, bioLQM's ``:`` and mpbn's ``<-``."""

import re

from ..._errors import ParseError
from ..._files.document import Document
from ..._rules import rule_names
from ..._syntax.dialect import LOOSE, LOOSE_WITHOUT_XOR, QUOTED, RULE, SYMBOLS_ONLY
from ..confidence import Confidence
from ..source import Source
from .booleannet import first_starred_line
from .lines import LOOSE_TARGET, Notation, matcher, parse_all, read_rules
from .spaced_names import listed_inputs
from .trial import recognize_by_trial

_TARGET = rf'\s*+(?P<target>{QUOTED}|[^\s\0-\x1f=:<(),&|!"]++)\s*+'
_COMPARISON = (
    r'[^\s=<"]*>=|[^\s=+*:"]*+[+*:][^\s=]*<=|(?:-[^\s=]*)?<='  # a>=1 and 2*a<=b give no target a rule
)
_EQUALS = Notation(matcher(rf"\s*+(?!{_COMPARISON}){LOOSE_TARGET}\s*+:?=(?![=>])"), "'target = rule'")
_COLON = Notation(matcher(rf"{_TARGET}:(?!=)"), "'target: rule'")
_ARROW = Notation(matcher(rf"{_TARGET}<-(?!>)"), "'target <- rule'")
_NEXT_STEP = r"(?i)['′<]\Z|\[t.*|\Anext[ _]|_(?:next|new)\Z"  # Kel', Kel[t+1], Kel_new, and Kel< of Kel<=Vam


def recognize_equations(document: Document) -> Confidence:
    # BooleanNet's initial values look just like these rules.
    if "=" not in document.head or first_starred_line(document.text) is not None:
        return Confidence.NONE
    return recognize_by_trial(document, read_equations, listed=listed_inputs(document))


def recognize_colons(document: Document) -> Confidence:
    return recognize_by_trial(document, read_colons, common=True) if ":" in document.head else Confidence.NONE


def recognize_arrows(document: Document) -> Confidence:
    return recognize_by_trial(document, read_arrows) if "<-" in document.head else Confidence.NONE


def read_equations(text: str, source: Source) -> None:
    rules, _ = read_rules(text, _EQUALS, source)
    parse_all(rules, LOOSE, LOOSE_WITHOUT_XOR, source)
    _refuse_initial_values(text, source)


def _refuse_initial_values(text: str, source: Source) -> None:
    """``Kel = False`` is no rule if the true rules are in another notation, whether that is read or not."""
    constants = [target for target, rule in source.rules.items() if rule_names(rule) in ((), ("Random",))]
    if not constants:
        return
    lines = text.split("\n")
    faults = [error for error in source.errors if isinstance(error, ParseError) and not error.target]
    updated = [lines[error.line - 1].partition("=")[0] for error in faults if error.line]
    updated += [re.sub(_NEXT_STEP, "", target) for target in source.lines if re.search(_NEXT_STEP, target)]
    are_all_that_is_left = source.errors and len(constants) == len(source.rules)
    if are_all_that_is_left or not set(re.findall(r"\w+", " ".join(updated))).isdisjoint(constants):
        for target in constants:
            del source.rules[target]
        cause = "the constants from here on seem to be initial values, so they are left out"
        source.fail(
            f"{cause}; beside such values, write a rule as 'target* = rule'", source.lines[constants[0]]
        )


def read_colons(text: str, source: Source) -> None:
    rules, _ = read_rules(text, _COLON, source)
    parse_all(rules, RULE, SYMBOLS_ONLY, source)


def read_arrows(text: str, source: Source) -> None:
    rules, _ = read_rules(text, _ARROW, source)
    parse_all(rules, RULE, SYMBOLS_ONLY, source)
