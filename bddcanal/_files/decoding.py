"""Bytes to text: the one place that knows about encodings and line ends."""

import codecs
import re
import unicodedata
from contextlib import suppress

from .._errors import Message, ParseError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\xd0\xcf\x11\xe0": "an old Office file; save a workbook as .xlsx or CSV",
    b"\xfd7zXZ": "compressed with xz; unpack it",
    b"7z\xbc\xaf": "a 7z archive; unpack it",
    b"Rar!\x1a": "a RAR archive; unpack it",
    **{bytes([0x80, protocol]): "a Python pickle, which is never loaded" for protocol in range(2, 6)},
}
_ALL_MARKS = tuple(mark for mark, _ in _MARKS)
_ALL_SIGNATURES = tuple(_SIGNATURES)
_CONTROL = bytes([*range(0x09), *range(0x0E, 0x1A), *range(0x1C, 0x20)])
_XML_ENCODING = rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)"
_SAMPLE = 4096  # bytes in which any binary file shows a control character


class BinaryFileError(ParseError):
    """The bytes are not text."""


class PackedFileError(BinaryFileError):
    """The bytes are an archive, a workbook or a pickle, so there may be a model in them."""


def normalize(text: str) -> str:
    """Even out what editors vary: line ends, composed accents and odd spaces."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a")
    if text.isascii():
        return text
    text = re.sub("[\u0085\u2028\u2029]", "\n", unicodedata.normalize("NFC", text))
    text = re.sub("[\ufeff\u200b\u200e\u200f\u2060]", "", text)
    return re.sub("[\u00a0\u2007\u2009\u202f]", " ", text)


def decode(data: bytes, file: str | None, warnings: list[Message]) -> str:
    """Return the normalized text of a file. A guessed encoding is noted in ``warnings``."""
    if data.startswith(b"%PDF"):
        raise BinaryFileError("this is a binary file, not text: it is a PDF", file=file)
    if kind := _binary_kind(data):
        raise PackedFileError(f"this is a binary file, not text: it is {kind}", file=file)
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            cause = f"the file begins as {encoding.upper()}, but byte {error.start} is not"
            raise ParseError(cause, file=file) from None
        if (declared := _decode_as_declared(data)) is not None:
            text = declared
        else:
            text = _decode_as_windows(data, file)
            cause = "the file is not UTF-8, so it is read as Windows-1252"
            warnings.append(Message(cause, file=file, line=data.count(b"\n", 0, error.start) + 1))
    head = text[:_SAMPLE].encode("utf-8", "replace")
    if "\0" in text or len(head.translate(None, _CONTROL)) < len(head):
        raise BinaryFileError("this is a binary file, not text", file=file)
    return normalize(text)


def _binary_kind(data: bytes) -> str | None:
    if data.startswith(_ALL_SIGNATURES):
        return next(kind for signature, kind in _SIGNATURES.items() if data.startswith(signature))
    return (
        "a tar archive; unpack it, or pack it as a zip"
        if data.startswith(b"ustar", 257) and b"\0" in data[:257]
        else None
    )


def _unicode_encoding(data: bytes) -> str | None:
    """Go by a byte-order mark, or recognize UTF-16 by the zero half of its ASCII characters."""
    if data.startswith(_ALL_MARKS):
        return next(name for mark, name in _MARKS if data.startswith(mark))
    if data.find(0, 0, _SAMPLE) < 0:
        return None
    even, odd = data[0:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    characters = min(len(data), _SAMPLE) // 2
    if min(even, odd) == 0 and max(even, odd) > characters / 2:  # most are ASCII, in a model of any language
        return "utf-16-le" if odd else "utf-16-be"
    return None


def _decode_as_declared(data: bytes) -> str | None:
    if declared := re.match(_XML_ENCODING, data):
        with suppress(LookupError, UnicodeError):
            return data.decode(declared[1].decode())
    return None


def _decode_as_windows(data: bytes, file: str | None) -> str:
    """Reread only the bytes that are no UTF-8, so that a file that mixes the two keeps each name whole."""
    if b"\0" not in data:
        with suppress(UnicodeDecodeError):
            return re.sub(
                "[\udc80-\udcff]+",
                lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252"),
                data.decode("utf-8", "surrogateescape"),
            )
    cause = "this is a binary file, or text in neither UTF-8, UTF-16 nor Windows-1252"
    raise BinaryFileError(cause, file=file)
