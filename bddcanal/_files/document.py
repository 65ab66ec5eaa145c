"""The content of one file, whether it lies on disk, in an archive or in a string."""

import os
import sys
from collections.abc import Callable
from functools import partial
from typing import IO, Self

from .._errors import LimitError, Message
from .._limits import MAX_FILE_BYTES
from .archives import GZIP_MARK, ZIP_MARKS, Allowance, Zip, gunzip
from .decoding import decode, normalize
from .lines import Line, content_lines, first_lines
from .suffixes import content_suffix

HEAD_LINES = 200  # that tell a format: enough to get past titles and lists of inputs, and quick to read

_BLOCK = 2**16


class Document:
    """A file's bytes, already free of gzip. Its text, head and members are worked out when first needed."""

    def __init__(
        self, name: str | None, data: bytes, allowance: Allowance | None = None, depth: int = 0
    ) -> None:
        self.allowance = allowance or Allowance()
        while data.startswith(GZIP_MARK):
            data = gunzip(data, name, self.allowance, depth)
            depth += 1
        self.name = name  # as messages show it: a member of an archive is models.zip/yeast.bnet
        self.suffix = content_suffix(name or "")
        self.data = data
        self.is_zip = data.startswith(ZIP_MARKS)
        self.warnings: list[Message] = []  # from decoding
        self.beside: Callable[[str], Document | None] = _nothing  # opens another file of the same folder
        self._depth = depth
        self._text: str | None = None
        self._head: str | None = None
        self._head_lines: list[Line] | None = None
        self._zip: Zip | None = None

    @classmethod
    def from_text(cls, text: str, name: str | None = None) -> Self:
        document = cls(name, b"")
        document._text = normalize(text)
        return document

    @property
    def text(self) -> str:
        """The text, with ``\\n`` as its line end. A file that has none raises BinaryFileError."""
        if self._text is None:
            self._text = decode(self.data, self.name, self.warnings)
        return self._text

    @property
    def head(self) -> str:
        """Enough of the text to tell its format by."""
        if self._head is None:
            self._head = first_lines(self.text, HEAD_LINES)
        return self._head

    @property
    def head_lines(self) -> list[Line]:
        if self._head_lines is None:
            self._head_lines = content_lines(self.head)
        return self._head_lines

    @property
    def members(self) -> tuple[str, ...]:
        """The paths of the files in a zip. Asking for them checks the archive against the limit on size."""
        return self._archive().names if self.is_zip else ()

    def member(self, path: str, name: str | None = None) -> "Document":
        """Expand one file of a zip, and call it by ``name`` or else by its path."""
        data = self._archive().read(path)
        member = Document(name or f"{self.name}/{path}", data, self.allowance, self._depth + 1)
        member.beside = partial(self._member_beside, path)
        return member

    def _member_beside(self, path: str, name: str) -> "Document | None":
        other = path[: path.rfind("/") + 1] + name
        return self.member(other) if other in self._archive() else None

    def _archive(self) -> Zip:
        if self._zip is None:
            self._zip = Zip(self.data, self.name, self.allowance, self._depth)
        return self._zip


def open_document(path: str) -> Document:
    """Read a file, or standard input if the path is ``-``."""
    if path == "-":
        return Document("<stdin>", _read_all(sys.stdin.buffer, 0, "<stdin>"))
    with open(path, "rb", buffering=0) as stream:
        document = Document(path, _read_all(stream, os.fstat(stream.fileno()).st_size, path))
    document.beside = partial(_file_beside, path)
    return document


def _file_beside(path: str, name: str) -> Document | None:
    other = os.path.join(os.path.dirname(path), name)
    return open_document(other) if os.path.isfile(other) else None


def _nothing(_: str) -> None:
    return None


def _read_all(stream: IO[bytes], expected: int, name: str) -> bytes:
    blocks: list[bytes] = []
    size = 0
    while max(expected, size) <= MAX_FILE_BYTES:
        block = stream.read(expected + 1 if expected and not size else _BLOCK)
        if not size and len(block) == expected:  # all that there is, since we asked for more
            return block
        if not block:
            return b"".join(blocks)
        blocks.append(block)
        size += len(block)
    raise LimitError(f"{name}: the file is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
