"""Write a file whole or not at all."""

import errno
import os
import sys
from contextlib import suppress
from itertools import count

HELD = "is read-only" + (", or open in another program such as Excel" if sys.platform == "win32" else "")


def write_whole(path: str, content: bytes) -> None:
    try:
        if _is_stream(path):
            _write(path, content)
        else:
            _replace(os.path.realpath(path), content)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None


def try_folder(path: str) -> None:
    """Raise the OSError that `write_whole` would meet because of the file's name or folder."""
    with suppress(FileNotFoundError):
        os.stat(path)
    if not _is_stream(path):
        _write(partial := _partial(os.path.realpath(path)), b"")
        os.remove(partial)


def _is_stream(path: str) -> bool:
    """Tell a pipe or a device, which cannot be replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def _partial(target: str) -> str:
    return os.path.join(os.path.dirname(target), f".bddcanal-{os.getpid()}.partial")


def _replace(target: str, content: bytes) -> None:
    from shutil import copymode

    partial = _partial(target)
    try:
        _write(partial, content)
        if is_held(target):  # and the work may have taken hours
            os.replace(partial, spare := _unused_name(target))
            cause = f"this file {HELD}, so the results are in {os.path.basename(spare)}"
            raise PermissionError(errno.EACCES, cause)
        if os.path.exists(target):
            copymode(target, partial)
        os.replace(partial, target)
    finally:
        if os.path.exists(partial):
            os.remove(partial)


def is_held(path: str) -> bool:
    """Tell whether a file is read-only, or open so that Windows would refuse to replace it."""
    if not os.path.isfile(path):
        return False
    if sys.platform == "win32":
        try:
            os.rename(path, path)  # changes nothing, but needs the same access
        except PermissionError:
            return True
    return not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222)  # root has access to everything


def _unused_name(path: str) -> str:
    stem, suffix = os.path.splitext(path)
    return next(name for i in count(2) if not os.path.lexists(name := f"{stem}-{i}{suffix}"))


def _write(path: str, content: bytes) -> None:
    with open(path, "wb") as stream:
        stream.write(content)


def same_file(output: str, source: str) -> bool:
    """Tell whether writing ``output`` would replace ``source``, which is ``"-"`` for standard input."""
    try:
        return os.path.samestat(os.stat(output), os.fstat(0) if source == "-" else os.stat(source))
    except OSError:
        return False
