"""Write a file whole or not at all."""

import os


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
        if os.path.exists(target):
            copymode(target, partial)
        os.replace(partial, target)
    finally:
        if os.path.exists(partial):
            os.remove(partial)


def _write(path: str, content: bytes) -> None:
    with open(path, "wb") as stream:
        stream.write(content)


def same_file(output: str, source: str) -> bool:
    """Tell whether writing ``output`` would replace ``source``, which is ``"-"`` for standard input."""
    try:
        return os.path.samestat(os.stat(output), os.fstat(0) if source == "-" else os.stat(source))
    except OSError:
        return False
