"""Tell the format of a text by its content, and run its reader with the checks that all formats share."""

import re

from ..._errors import ParseError, and_more
from ..._files.document import Document
from ..._writing.bnet import MARKER
from ..catalog import BY_NAME, BY_SUFFIX, FORMATS, Format, format_names
from ..confidence import Confidence, is_most
from ..rules.spaced_names import listed_inputs
from ..source import Source
from ..typos import warn_of_typos
from .foreign import FOREIGN_FORMATS, ForeignFormat, is_json

UNKNOWN = "in no format that bddcanal reads"  # which is not to say that it holds no model

_ERRORS_SHOWN = 5  # enough to show what is wrong with a file, and few enough for one screen
_PAIR = r"[^\s,;&|!(]++(?: *+[,;\t] *+[^\s,;&|!(]++)++"  # perhaps with more cells, such as a weight
_BINARY_FORMATS = [format for format in FORMATS if format.binary_header]


def read_as(document: Document, format: str | None, multistate: bool) -> Source:
    """Read a text in the named format, or else in the likeliest."""
    return load(document, BY_NAME[format] if format else identify(document)[0], multistate)


def identify(document: Document) -> tuple[Format | ForeignFormat | None, Confidence]:
    """Return the likeliest format and the confidence. The suffix wins a tie, even where nothing fits."""
    for format in _BINARY_FORMATS:
        if _is_binary(document, format):
            return format, Confidence.STRONG
    best = expected = BY_SUFFIX.get(document.suffix)
    if document.text.startswith(MARKER):  # we wrote it, and its quoted names may look like any format
        best = expected = BY_NAME["bnet"]
    most = expected.recognize(document) if expected else Confidence.NONE
    if most is Confidence.STRONG:
        return expected, most
    for foreign in FOREIGN_FORMATS:
        if foreign.recognize(document):
            return foreign, Confidence.STRONG
    for format in FORMATS:
        if most is Confidence.STRONG:
            break
        if format is not expected and (confidence := format.recognize(document)) > most:
            best, most = format, confidence
    return best, most


def model_in_zip(archive: Document) -> Document | None:
    """Return the text of a zip that is one format's way to save a model."""
    for format in FORMATS:
        for member in format.members:
            if member in archive.members:
                return archive.member(member, archive.name)
    return None


def load(document: Document, format: Format | ForeignFormat | None, multistate: bool) -> Source:
    """Return what a document holds. A fault of the whole file is raised; faults of single rules are kept."""
    if not isinstance(format, Format):
        raise refusal(document, format)
    source = Source(document.name, multistate, listed_inputs(document) if format.name == "text" else ())
    if _is_binary(document, format):
        format.read(document.data.decode("latin-1"), source)
    elif _is_blank(document) or is_json(document):  # some lines of JSON look like 'target: rule'
        raise refusal(document, None)
    else:
        format.read(document.text, source)
    if not source.lines and not source.errors:
        raise source.error(f"there are no rules in this file, read as {format.name}")
    source.errors.sort(key=lambda error: error.line or 0 if isinstance(error, ParseError) else 0)
    shorten_errors(source)
    if not format.circuit:
        source.pass_on_doubts()
        warn_of_typos(source, loose_names=format.loose_names)
    source.warnings[:0] = document.warnings
    return source


def shorten_errors(source: Source) -> None:
    """Keep the first few of many errors, and count the rest."""
    rest = len(source.errors) - _ERRORS_SHOWN
    if rest > 1:
        source.errors[_ERRORS_SHOWN:] = [source.error(and_more(rest, noun="error"))]


def refusal(document: Document, format: ForeignFormat | None) -> ParseError:
    """Say why a document gives no model."""
    lines = document.head_lines
    if format is not None:
        cause = f"this is {format.title}, which bddcanal does not read; {format.advice}"
    elif _is_blank(document):
        cause = "the file is empty"
    elif is_json(document):
        cause = f"this is JSON, and so {UNKNOWN}; write each rule on a line of its own, as in 'A, B & !C'"
    elif is_most(sum(bool(re.fullmatch(_PAIR, line)) for _, line in lines), len(lines)):
        cause = "this is a list without logic, such as edges, and so no model; if it is one, name its format"
    else:
        cause = f"this seems to be {UNKNOWN}; if it is in one, name that: {format_names()}"
    return ParseError(cause, file=document.name)


def _is_binary(document: Document, format: Format) -> bool:
    return bool(format.binary_header and format.binary_header.match(document.data))


def _is_blank(document: Document) -> bool:
    return not document.text or document.text.isspace()
