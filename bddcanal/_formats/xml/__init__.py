"""Tell the XML formats apart. Their readers are large, and load on first use."""

import re

from ..._files.document import Document
from ..confidence import Confidence
from ..source import Source


def recognize_sbml(document: Document) -> Confidence:
    """Other XML is weak evidence, so that the reader says what it is. SBML without qual may be foreign."""
    if not re.match(r"\s*+<[?!\w]", document.text):
        return Confidence.NONE
    is_qual = re.search(r"<(?:\w++:)?sbml\b", document.text) and "ualitativeSpecies" in document.text
    return Confidence.STRONG if is_qual else Confidence.WEAK


def recognize_ginml(document: Document) -> Confidence:
    text = document.text
    is_gxl = re.match(r"\s*+<", text) and re.search(r"<gxl\b", text)
    is_regulatory = is_gxl and re.search(r"""class\s*=\s*["']regulatory["']""", text)
    return Confidence.STRONG if is_regulatory else Confidence.NONE


def read_sbml(text: str, source: Source) -> None:
    from . import sbml

    sbml.read_sbml(text, source)


def read_ginml(text: str, source: Source) -> None:
    from . import ginml

    ginml.read_ginml(text, source)
