"""Bytes to text: the one place that knows about encodings and line ends."""

import codecs
import re
import unicodedata
from contextlib import suppress
from typing import BinaryIO

from .._errors import LimitError, ParseError
from .._limits import MAX_FILE_BYTES
from .source import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = {
    rb"%PDF": "a PDF",
    rb"\x80[\x02-\x05]": "a Python pickle, which is never loaded",
    rb"PK\x03\x04": "a zip archive or a workbook; unpack it, or save it as CSV",
    rb"\x1f\x8b": "compressed with gzip; unpack it",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_SAMPLE = 4096


class BinaryFileError(ParseError):
    """The bytes are not text."""


def read_text(stream: BinaryIO, source: Source) -> str:
    size = 0
    if stream.seekable():
        here = stream.tell()
        size = stream.seek(0, 2) - stream.seek(here)
    data = bytearray()
    while max(size, len(data)) <= MAX_FILE_BYTES:
        if not (block := stream.read(2**20)):
            return _decode(data, source)
        data += block
    raise LimitError(f"{source.file}: the file is larger than the limit of {MAX_FILE_BYTES >> 20} MB")


def normalize(text: str) -> str:
    """Even out what editors vary: line ends, composed accents and odd spaces."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if text.isascii():
        return text
    text = re.sub("[\u0085\u2028\u2029]", "\n", unicodedata.normalize("NFC", text))
    text = re.sub("[\ufeff\u200b\u200e\u200f\u2060]", "", text)
    return re.sub("[\u00a0\u2007\u2009\u202f]", " ", text)


def _decode(data: bytearray, source: Source) -> str:
    for signature, kind in _SIGNATURES.items():
        if re.match(signature, data):
            raise BinaryFileError(f"this is a binary file, not text: it is {kind}", file=source.file)
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise source.error(
                f"the file begins as {marked.upper()}, but byte {error.start} is not"
            ) from None
        text = _decode_legacy(data, source, data.count(b"\n", 0, error.start) + 1)
    if _CONTROL.search(text, 0, _SAMPLE) or "\0" in text:
        raise BinaryFileError("this is a binary file, not text", file=source.file)
    return normalize(text)


def _unmarked_utf16(data: bytearray) -> str | None:
    """Recognize UTF-16 by the zero half of its ASCII characters."""
    even, odd = data[0:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if min(even, odd) == 0 and 4 * max(even, odd) > min(len(data), _SAMPLE):
        return "utf-16-le" if odd else "utf-16-be"
    return None


def _decode_legacy(data: bytearray, source: Source, line: int) -> str:
    if declared := _XML_ENCODING.match(data):
        with suppress(LookupError, UnicodeError):
            return data.decode(declared[1].decode())
    # Only the bytes that are no UTF-8 are reread, so a file that mixes the two keeps each name whole.
    escaped = data.decode("utf-8", "surrogateescape")
    try:
        text = re.sub(
            "[\udc80-\udcff]+",
            lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252"),
            escaped,
        )
    except UnicodeDecodeError:
        cause = "this is a binary file, or text in neither UTF-8, UTF-16 nor Windows-1252"
        raise BinaryFileError(cause, file=source.file) from None
    source.warn("the file is not UTF-8, so it is read as Windows-1252", line)
    return text
