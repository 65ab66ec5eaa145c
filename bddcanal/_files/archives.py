"""Expand gzip and zip data in memory, within one limit on all that a file expands to."""

import io
from collections.abc import Iterator
from contextlib import contextmanager

from .._errors import BddcanalError, LimitError, ParseError, shorten
from .._limits import MAX_FILE_BYTES

GZIP_MARK = b"\x1f\x8b"
ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")  # the second begins an empty archive

_MAX_DEPTH = 8  # far more than people pack, and it stops an archive that holds itself
_BLOCK = 2**20
_STORED, _DEFLATED = 0, 8


class Allowance:
    """What a file on disk may still expand to. The archives inside it draw on the same allowance."""

    def __init__(self) -> None:
        self._left = MAX_FILE_BYTES

    @property
    def is_spent(self) -> bool:
        return self._left < 0

    def spend(self, size: int, file: str | None, depth: int) -> None:
        if depth >= _MAX_DEPTH:
            raise LimitError(f"{file}: archives nest deeper than the limit of {_MAX_DEPTH}")
        self._left -= size
        if self._left < 0:
            raise LimitError(f"{file}: the archive expands past the limit of {MAX_FILE_BYTES >> 20} MB")


def gunzip(data: bytes, file: str | None, allowance: Allowance, depth: int) -> bytes:
    import gzip

    blocks = []
    allowance.spend(0, file, depth)
    with _reporting_damage(file), gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        while block := stream.read(_BLOCK):
            allowance.spend(len(block), file, depth)
            blocks.append(block)
    return b"".join(blocks)


class Zip:
    """A zip archive. It is charged for all its members when it is opened, before any is expanded."""

    def __init__(self, data: bytes, file: str | None, allowance: Allowance, depth: int) -> None:
        import zipfile

        self._file = file
        with _reporting_damage(file):
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        entries = self._archive.infolist()
        allowance.spend(sum(entry.file_size for entry in entries), file, depth)
        # Old Windows tools write backslashes. As in unpacking, the last of two equal names wins.
        by_name = {entry.filename.replace("\\", "/"): entry for entry in entries}
        self._entries = {name: entry for name, entry in by_name.items() if name and not name.endswith("/")}
        self.names = tuple(self._entries)
        for entry in entries:
            if entry.flag_bits & 1:
                raise ParseError("the archive is encrypted; unpack it", file=file)
            if entry.compress_type not in (_STORED, _DEFLATED):  # zipfile expands the others without bound
                raise ParseError("the archive is packed by a method other than deflate; unpack it", file=file)

    def __contains__(self, name: str) -> bool:
        return name in self._entries

    def read(self, name: str) -> bytes:
        entry = self._entries[name]
        with _reporting_damage(f"{self._file}/{name}"), self._archive.open(entry) as stream:
            return stream.read(entry.file_size + 1)  # bounded, even if the stated size is a lie


@contextmanager
def _reporting_damage(file: str | None) -> Iterator[None]:
    try:
        yield
    except (BddcanalError, MemoryError):
        raise
    except Exception as error:  # gzip and zipfile raise a dozen unrelated types
        raise ParseError(f"the archive is damaged: {shorten(str(error))}", file=file) from None
