"""Recognize the formats that we do not read. The table at the end says what to do about each."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ..._files.document import Document
from ..confidence import is_most

_TITLES = 2  # lines that may stand above the header of a sheet
_NAME = r"[^\s&^,;]++"
_SIF_RELATIONS = r"(?i:-?1|[-+]|pp|pd|->|-\||activat\w++|inhibit\w++|repress\w++|stimulat\w++)"

_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_GAP = r"(?:\s|(?://|#).*+)*+"
_JSON_OPENING = rf"{_GAP}(?:(?:\[{_GAP})*+\{{{_GAP}{_STRING}\s*+:|(?:\[{_GAP})++{_STRING}\s*+[,\]])"


class ForeignFormat(NamedTuple):
    """A format that we know and do not read."""

    title: str
    recognize: Callable[[Document], bool]
    has_rules: bool
    advice: str


def is_celldesigner(document: Document) -> bool:
    return _is_sbml_without_qual(document) and "celldesigner" in document.text


def is_reaction_sbml(document: Document) -> bool:
    return _is_sbml_without_qual(document) and bool(re.search("listOf(?:Reactions|Species)", document.text))


def is_bma(document: Document) -> bool:
    text = document.text
    if re.match(r"\s*+\{", text):
        return all(re.search(f'(?i)"{key}"', text) for key in ("variables", "relationships", "rangeTo"))
    return bool(re.match(r"\s*+<", text)) and "<RangeTo>" in text and "<Variable" in text


def is_json(document: Document) -> bool:
    """The opening decides, so that a file with comments, or one that is cut short, is known too."""
    return bool(re.match(_JSON_OPENING, document.text))


def is_biotapestry(document: Document) -> bool:
    return bool(re.match(r"\s*+<", document.text)) and "<BioTapestry" in document.text


def is_tabular_qual(document: Document) -> bool:
    for _, line in document.head_lines[: _TITLES + 1]:
        cells = {cell.strip('" ').lower() for cell in re.split("[,;\t]", line)}
        if {"target", "rule"} <= cells and not cells.isdisjoint(("level", "transitions_id", "transition_id")):
            return True
    return False


def is_boolsim(document: Document) -> bool:
    """Arrows from conjunctions, as in ``a&^b -> c``. Without any, only the suffix tells it from SIF."""
    name = r"(?:(?!-[>|])[^\s&^,;])++"
    if not _has_arrows_only(document, rf"\s*+\^?{name}(?:\s*+&\s*+\^?{name})*+\s*+-[>|]\s*+{name}"):
        return False
    return document.suffix in (".net", ".boolsim") or bool(re.search("[&^]", document.head))


def is_sif(document: Document) -> bool:
    if document.suffix == ".sif":
        return _all_match(document, r"\s*+\S++(?:\s++\S++\s++\S.*+)?") and "$" not in document.head
    edge = rf"\s*+(?!\d++\s){_NAME}\s++{_SIF_RELATIONS}\s++(?![01]\Z){_NAME}"
    return not re.search("[&|!] ?[A-Za-z]|=", document.head.replace("-|", "")) and _has_arrows_only(
        document, edge
    )


def is_mnet(document: Document) -> bool:
    """bioLQM's multi-valued rules, as in ``a:2 <- b:1 & c``."""
    lines = [line for _, line in document.head_lines]
    rules = [line for line in lines if re.match(r"\s*+\w++(?::\d++)?\s*+<-", line)]
    return is_most(len(rules), len(lines)) and any(re.search(r"\b[^\W\d]\w*+:\d", rule) for rule in rules)


def is_polynomial_system(document: Document) -> bool:
    """The input of ADAM and Cyclone, as in ``f1 = x1*x2 + 1``."""
    return _all_match(document, r"\s*+f\d++\s*+=[x\d\s+*^()]++") and bool(
        re.search(r"[+*]\s*+x", document.head)
    )


def _is_sbml_without_qual(document: Document) -> bool:
    text = document.text
    return bool(re.match(r"\s*+<", text)) and "sbml" in text and "ualitativeSpecies" not in text


def _has_arrows_only(document: Document, pattern: str) -> bool:
    """AEON writes the same arrows. A string, or a file that has AEON's suffix or rules, is left to it."""
    if document.name is None or document.suffix == ".aeon":
        return False
    return _all_match(document, pattern) and not re.search(r"\$|-[>|]?\?", document.text)


def _all_match(document: Document, pattern: str) -> bool:
    """Tell whether the first lines match, but for a header above several that do."""
    lines = [line for _, line in document.head_lines]
    rows = lines[1:] if lines[2:] else lines
    return bool(rows) and all(re.fullmatch(pattern, line) for line in rows)


FOREIGN_FORMATS = (
    ForeignFormat(
        "a CellDesigner map, with no qual content",
        is_celldesigner,
        False,
        "turn it into SBML-qual with CaSQ",
    ),
    ForeignFormat(
        "SBML of reactions, with no qual content",
        is_reaction_sbml,
        False,
        "export a logical model as SBML-qual",
    ),
    ForeignFormat("a BMA model", is_bma, True, "convert it to SBML-qual or .aeon with AEON"),
    ForeignFormat("a BioTapestry model", is_biotapestry, True, "load it in BoolNet and save it as .bnet"),
    ForeignFormat("a TabularQual model", is_tabular_qual, True, "convert it to SBML-qual with tabularqual"),
    ForeignFormat("a boolSim model", is_boolsim, True, "convert it to .bnet or SBML-qual with bioLQM"),
    ForeignFormat("a multi-valued mnet model", is_mnet, True, "convert it to SBML-qual with bioLQM"),
    ForeignFormat(
        "a system of polynomials, as for ADAM",
        is_polynomial_system,
        True,
        "export it as .bnet, or read each with BooleanFunction.from_polynomial",
    ),
    ForeignFormat(
        "a SIF list of interactions without rules",
        is_sif,
        False,
        "export the rules as .bnet or SBML-qual",
    ),
)
