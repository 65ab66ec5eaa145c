"""Tell the XML formats apart. Their readers are large, and load on first use."""

import re

from ..._files.document import Document
from ..confidence import Confidence
from ..source import Source

_HEAD = 2**20


def recognize_sbml(document: Document) -> Confidence:
    """Other XML is weak evidence, so that the reader says what it is. SBML without qual may be foreign."""
    if not re.match(r"\s*+<[?!\w]", document.text):
        return Confidence.NONE
    if not re.search(r"<(?:\w++:)?sbml\b", document.text[:_HEAD]):
        return Confidence.WEAK
    return Confidence.STRONG if "ualitativeSpecies" in document.text else Confidence.DOUBTFUL


def recognize_ginml(document: Document) -> Confidence:
    text = document.text
    is_gxl = re.match(r"\s*+<", text) and re.search(r"<gxl\b", text[:_HEAD])
    is_regulatory = is_gxl and re.search(r"""class\s*=\s*["']regulatory["']""", text)
    return Confidence.STRONG if is_regulatory else Confidence.NONE


def read_sbml(text: str, source: Source) -> None:
    from . import sbml

    sbml.read_sbml(text, source)


def read_ginml(text: str, source: Source) -> None:
    from . import ginml

    ginml.read_ginml(text, source)
