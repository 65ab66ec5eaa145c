"""Find the model files under a path, and tell them from the other files of a folder."""

import os
from collections.abc import Iterable
from typing import NamedTuple

from .._errors import LimitError
from .decoding import BinaryFileError
from .detection import guess_format
from .reading import open_source, read_source
from .source import Source

_MODEL_SUFFIXES = {".bnet", ".bn", ".boolnet", ".booleannet", ".aeon", ".sbml"}
_OTHER_SUFFIXES = {
    *(".md", ".rst", ".tex", ".bib", ".html", ".svg", ".dot", ".log"),  # documents
    *(".py", ".ipynb", ".r", ".rmd", ".m", ".jl", ".sh", ".c", ".cpp", ".java", ".js"),  # programs
    *(".json", ".toml", ".yml", ".yaml", ".ini", ".cfg", ".conf"),  # settings
}
_OTHER_NAMES = {"readme", "license", "licence", "copying", "changelog", "makefile"}


class File(NamedTuple):
    path: str
    named: bool  # by the user, rather than found in a folder


def list_files(paths: Iterable[str]) -> list[File]:
    """Expand folders, in a fixed order and without hidden entries. A path that comes twice counts once."""
    files: dict[str, File] = {}

    def add(path: str, named: bool) -> None:
        if named or os.path.abspath(path) not in files:
            files[os.path.abspath(path)] = File(path, named)

    for path in paths:
        if path == "-" or not os.path.isdir(path):
            add(path, True)
            continue
        # A folder that cannot be listed is added as a file, so that opening it reports the cause.
        for folder, folders, names in os.walk(path, onerror=lambda error: add(error.filename, True)):
            folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
            for name in sorted(names):
                if not name.startswith("."):
                    add(os.path.join(folder, name), False)
    return list(files.values())


def read_file(file: File, format: str | None) -> Source | None:
    """Read a model file. Return ``None`` for a file in a folder that is plainly no model."""
    stem, suffix = os.path.splitext(os.path.basename(file.path).lower())
    if file.named or (suffix in _MODEL_SUFFIXES and os.path.isfile(file.path)):
        source, text = open_source(file.path)
        return read_source(text, format, source)
    special = os.path.exists(file.path) and not os.path.isfile(file.path)  # opening a pipe would block
    if special or suffix in _OTHER_SUFFIXES or stem in _OTHER_NAMES:
        return None
    try:
        source, text = open_source(file.path)
    except (BinaryFileError, LimitError):
        if suffix in (".txt", ".csv", ".tsv", ".xml"):
            raise
        return None
    guess = guess_format(text)
    return read_source(text, format or guess.format, source) if guess.convincing else None
