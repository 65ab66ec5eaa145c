"""Walk folders and zip archives alike, in a fixed order and without hidden entries."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from .document import Document, open_document


class File(NamedTuple):
    path: str
    open: Callable[[], Document]
    special: bool = False  # a pipe or a device, where opening may block, or a link that leads nowhere


class Folder(NamedTuple):
    path: str
    files: list[File]
    error: OSError | None = None  # why it cannot be listed


def file_on_disk(path: str) -> File:
    return File(path, partial(open_document, path), not os.path.isfile(path) and os.path.lexists(path))


def walk_folder(top: str) -> Iterator[Folder]:
    """Yield a folder and each one below it. Links to folders are not followed."""
    errors: list[OSError] = []
    for path, folders, names in os.walk(top, onerror=errors.append):
        folders[:] = sorted(name for name in folders if not _is_hidden(name))
        visible = sorted(name for name in names if not _is_hidden(name))
        yield Folder(path, [file_on_disk(os.path.join(path, name)) for name in visible])
    for error in errors:
        yield Folder(error.filename, [], error)


def walk_zip(archive: Document) -> Iterator[Folder]:
    """Yield the folders of a zip that hold files, in the order of `walk_folder`."""
    folders: dict[tuple[str, ...], list[File]] = {}
    for member in sorted(archive.members):
        parts = member.split("/")
        if not any(map(_is_hidden, parts)):
            file = File(f"{archive.name}/{member}", partial(archive.member, member))
            folders.setdefault(tuple(parts[:-1]), []).append(file)
    for path in sorted(folders):
        yield Folder("/".join((str(archive.name), *path)), folders[path])


def _is_hidden(name: str) -> bool:
    return (name.startswith(".") and name not in (".", "..")) or name == "__MACOSX"
