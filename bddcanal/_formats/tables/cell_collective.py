"""Truth tables that make one model: Cell Collective's export, with a CSV file for each target."""

import os
import re
from contextlib import suppress

from ..._errors import BddcanalError
from ..._files.document import Document
from ..._files.suffixes import content_suffix, is_document_or_program
from ..._files.walking import File
from ..confidence import Confidence
from ..rules.spaced_names import INPUT_LIST
from ..source import Source
from .truth_table import is_truth_table, letters, looks_like_table

_MAX_NAME = 300  # characters, which is more than a file's name can have


def recognize_table(document: Document) -> Confidence:
    if not looks_like_table(document.text):
        return Confidence.NONE
    return Confidence.STRONG if is_truth_table(document.text, _stem(document.name or "")) else Confidence.WEAK


def table_set(files: list[File]) -> list[File]:
    """Return the files of a folder that make such a model.

    They are known by the list of inputs beside them. A folder without it must hold nothing but tables that
    are called after their last columns.
    """
    files = [
        file
        for file in files
        if not file.special and not is_document_or_program(file.path, content_suffix(file.path))
    ]
    tables = [file for file in files if content_suffix(file.path) == ".csv"]
    input_lists = [file for file in files if is_input_list(file)]
    if tables and input_lists:
        return tables + input_lists
    if len(files) == len(tables) > 1 and all(map(_is_named_after_target, tables)):
        return tables
    return []


def is_input_list(file: File) -> bool:
    return os.path.basename(file.path).lower().removesuffix(".gz") == INPUT_LIST.lower()


def merge_into(model: Source, table: Source) -> None:
    """Add a table's rule to a model, with all that was found wrong with it."""
    model.errors += table.errors
    model.warnings += table.warnings
    model.species += table.species
    for target, line in table.lines.items():
        if target in model.lines:
            model.rules.pop(target, None)
            model.skipped.pop(target, None)
            model.errors.append(
                table.error("another table has this target too, so neither counts", None, target)
            )
            continue
        model.lines[target] = line
        if target in table.rules:
            model.rules[target] = table.rules[target]
        elif target in table.skipped:
            model.skipped[target] = table.skipped[target]


def ends_in_file_name(header: str, path: str) -> bool:
    """Tell whether a header's last cell is the name of its file, as `is_truth_table` compares the two."""
    last = re.split("[,;\t]", header.rstrip(',;\t "')[-_MAX_NAME:])[-1]
    return letters(_stem(path)) in map(letters, [last, *last.split()[-1:]])


def _is_named_after_target(file: File) -> bool:
    with suppress(BddcanalError, OSError):
        text = file.open().text
        header = text.lstrip().partition("\n")[0]
        return re.split("[,;\t]", header)[-1].strip('" ') == _stem(file.path) and looks_like_table(text)
    return False


def _stem(path: str) -> str:
    """Return the name of a file without its suffixes, or the name of a sheet, as in ``book.xlsx[Zor]``."""
    if path.endswith("]"):
        return path[:-1].rpartition("[")[2]
    return os.path.splitext(os.path.basename(path).removesuffix(".gz"))[0]
