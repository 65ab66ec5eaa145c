"""Find the models under some paths, in folders and archives, and tell them from the other files there."""

import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..._errors import BddcanalError, LimitError, Message, ParseError, as_message
from ..._files.decoding import BinaryFileError, PackedFileError
from ..._files.document import Document
from ..._files.suffixes import content_suffix, is_document_or_program
from ..._files.walking import File, Folder, file_on_disk, walk_folder, walk_zip
from ..._files.workbook import is_workbook, read_sheets
from ..catalog import BY_NAME, BY_SUFFIX, Format
from ..confidence import Confidence
from ..rules.spaced_names import input_names
from ..source import Source
from ..tables.cell_collective import is_input_list, merge_into, recognize_table, table_set
from ..tables.truth_table import looks_like_table
from .content import UNKNOWN, identify, load, model_in_zip, refusal, shorten_errors
from .data_tables import is_data_table
from .foreign import ForeignFormat

_TEXTS = (".txt", ".csv", ".tsv", ".xml")  # a model may be lost if such a file cannot be opened


class CandidatePath(NamedTuple):
    """A place that may hold models: a file, or the tables of a folder that make one model."""

    place: File | Folder
    named: bool  # by the user, rather than found in a folder

    @property
    def paths(self) -> list[str]:
        """The files that would be read."""
        return (
            [file.path for file in self.place.files] if isinstance(self.place, Folder) else [self.place.path]
        )


class NoModel(NamedTuple):
    """A file in a folder or archive that is passed over."""

    path: str
    note: Message | None = None  # a warning, if the file may have been meant as a model


class ReadOptions(NamedTuple):
    """How the user wants models read."""

    format: str | None
    multistate: bool


def find_candidates(paths: Iterable[str]) -> list[CandidatePath]:
    """Expand folders. A path that comes twice counts once."""
    found: dict[str, CandidatePath] = {}
    for path in paths:
        if path == "-" or not os.path.isdir(path):
            found[os.path.abspath(path)] = CandidatePath(file_on_disk(path), True)
            continue
        for candidate in _candidates(walk_folder(path)):
            found.setdefault(os.path.abspath(candidate.place.path), candidate)
    in_sets = {
        os.path.abspath(path)
        for candidate in found.values()
        if isinstance(candidate.place, Folder)
        for path in candidate.paths
    }
    return [candidate for path, candidate in found.items() if path not in in_sets]


def read_candidate(
    candidate: CandidatePath, format: str | None, *, multistate: bool = False
) -> Iterator[Source | NoModel]:
    """Yield each model, and each file passed over. Nothing is raised: all faults are in ``Source.errors``."""
    place, options = candidate.place, ReadOptions(format, multistate)
    try:
        if isinstance(place, Folder):
            yield from _read_table_set(place, options)
        elif candidate.named:
            yield from read_document(place.open(), options, named=True)
        else:
            yield from _read_found_file(place, options)
    except (BddcanalError, OSError) as error:
        yield _failure(place.path, error)


def read_document(document: Document, options: ReadOptions, *, named: bool) -> Iterator[Source | NoModel]:
    """Yield what a file holds. One that is ``named`` must hold a model."""
    if not document.is_zip:
        yield _read_text(document, options, named)
    elif inner := model_in_zip(document):
        yield _read_text(inner, options, named)
    else:
        read = _read_workbook if is_workbook(document.data) else _read_zip
        has_model = False
        for found in read(document, options, named):
            has_model = has_model or isinstance(found, Source)
            yield found
        if not has_model and (named or document.suffix in BY_SUFFIX):
            raise ParseError(f"what is in this archive or workbook is {UNKNOWN}", file=document.name)


def _candidates(folders: Iterable[Folder]) -> Iterator[CandidatePath]:
    for folder in folders:
        tables = table_set(folder.files)
        if tables or folder.error:
            yield CandidatePath(Folder(folder.path.rstrip("/") or "/", tables, folder.error), False)
        taken = {file.path for file in tables}
        yield from (CandidatePath(file, False) for file in folder.files if file.path not in taken)


def _read_found_file(file: File, options: ReadOptions) -> Iterator[Source | NoModel]:
    suffix = content_suffix(file.path)
    if is_input_list(file):  # it is read with the rules beside it
        return
    if suffix not in BY_SUFFIX and is_document_or_program(file.path, suffix):
        yield NoModel(file.path)
        return
    if file.special:
        is_lost = (suffix in BY_SUFFIX or suffix in _TEXTS) and not os.path.exists(file.path)
        yield NoModel(file.path, Message("this link leads to no file", file=file.path) if is_lost else None)
        return
    try:
        yield from read_document(file.open(), options, named=False)
    except (ParseError, LimitError) as error:
        is_binary = isinstance(error, BinaryFileError)
        may_hide_model = isinstance(error, PackedFileError) or not is_binary
        if suffix in BY_SUFFIX or suffix == ".zip" or (suffix in _TEXTS and may_hide_model):
            raise
        yield NoModel(file.path, None if is_binary and suffix not in _TEXTS else as_message(error))


def _read_text(document: Document, options: ReadOptions, named: bool) -> Source | NoModel:
    """Read a text if it is named, has a model's suffix, or shows by its content that it is a model."""
    path = str(document.name)
    wanted = BY_NAME[options.format] if options.format else None
    trusted = named or document.suffix in BY_SUFFIX
    if wanted and trusted:
        return _load(document, wanted, options)
    if not trusted and is_data_table(document):
        return NoModel(path)
    format, confidence = identify(document)
    if isinstance(format, ForeignFormat):
        if named or format.has_rules:
            return _load(document, format, options)
        return NoModel(path, as_message(refusal(document, format)))
    if trusted or (confidence is Confidence.STRONG and document.suffix != ".json"):
        return _load(document, wanted or format, options)
    return NoModel(path)


def _read_zip(archive: Document, options: ReadOptions, named: bool) -> Iterator[Source | NoModel]:
    """Read a zip as a folder. To name one that holds a single file is to name that file."""
    members = list(_candidates(walk_zip(archive)))
    if not members:
        yield NoModel(str(archive.name))
    for member in members:
        alone = named and len(members) == 1
        yield from read_candidate(
            CandidatePath(member.place, alone), options.format, multistate=options.multistate
        )
        if archive.allowance.is_spent:  # the member has said so
            return


def _read_workbook(book: Document, options: ReadOptions, named: bool) -> Iterator[Source | NoModel]:
    """Read each sheet as a text. The truth tables among several sheets make one model."""
    sheets = read_sheets(book.data, book.name)
    documents = []
    for sheet in sheets:
        name = book.name if len(sheets) == 1 else f"{book.name}[{sheet.name}]"
        document = Document.from_text(sheet.text, name)
        document.suffix = ".xlsx"
        document.warnings += sheet.warnings
        documents.append(document)
    if len(documents) == 1:
        yield _read_text(documents[0], options, named)
        return
    verdicts = {document: recognize_table(document) for document in documents}
    enough = Confidence.WEAK if named else Confidence.STRONG
    tables = [document for document in documents if verdicts[document] >= enough]
    others = [_read_text(document, options, False) for document in documents if verdicts[document] < enough]
    yield from others
    # A sheet of bits is a table, whose faults must be reported, unless it is only data beside some rules.
    if Confidence.STRONG not in verdicts.values() and any(isinstance(each, Source) for each in others):
        yield from (NoModel(str(table.name)) for table in tables)
        return
    model = Source(book.name)
    for table in tables:
        merge_into(model, _load(table, BY_NAME["table"], options))
    if model.lines or model.errors:
        shorten_errors(model)
        yield model


def _read_table_set(folder: Folder, options: ReadOptions) -> Iterator[Source | NoModel]:
    if folder.error:
        raise folder.error
    model = Source(folder.path)
    for file in folder.files:
        try:
            document = file.open()
            if is_input_list(file):
                model.species += input_names(document)
            elif looks_like_table(document.text) or not document.text.strip():
                merge_into(model, _load(document, BY_NAME["table"], options))
            else:
                found = _read_text(document, options, False)
                note = Message("this is no truth table, so it is left out of the model", file=file.path)
                yield NoModel(file.path, found.note or note) if isinstance(found, NoModel) else found
        except (BddcanalError, OSError) as error:
            merge_into(model, _failure(file.path, error))
    if model.lines or model.errors:
        shorten_errors(model)
        yield model


def _load(document: Document, format: Format | ForeignFormat | None, options: ReadOptions) -> Source:
    try:
        return load(document, format, options.multistate)
    except BddcanalError as error:
        return _failure(document.name, error)


def _failure(path: str | None, error: BddcanalError | OSError) -> Source:
    if isinstance(error, OSError):
        error = ParseError(as_message(error).cause, file=path)
    return Source(path, errors=[error])
