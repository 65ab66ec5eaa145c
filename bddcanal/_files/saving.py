"""Write a file whole or not at all."""

import errno
import os
import sys
from itertools import count

HELD = "is read-only, or open in another program such as Excel"


def write_whole(path: str, content: bytes) -> None:
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
            _write(path, content)
        else:
            _replace(os.path.realpath(path), content)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None


def _replace(target: str, content: bytes) -> None:
    from shutil import copymode

    partial = os.path.join(os.path.dirname(target), f".bddcanal-{os.getpid()}.partial")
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
    """Tell whether Windows would refuse to replace a file. Other systems replace even an open one."""
    if sys.platform != "win32" or not os.path.isfile(path):
        return False
    try:
        os.rename(path, path)  # changes nothing, but needs the same access
    except PermissionError:
        return True
    return not os.access(path, os.W_OK)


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
