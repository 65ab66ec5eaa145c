"""Read one model, in any format."""

import os
import warnings
from collections.abc import Iterable

from .._errors import ParseError, grouped, public_errors, shorten
from .._files.document import Document, open_document
from .._model import Model, make_model
from .catalog import check_format
from .recognition import UNKNOWN, NoModel, ReadOptions, find_candidates, read_candidate, read_document
from .source import Source


def read_model(path: str | os.PathLike[str], format: str | None = None, *, multistate: bool = False) -> Model:
    """Read one model from a file. To go through many models, use `analyze`.

    Likely mistakes and skipped rules are reported as Python warnings. They are also kept in `Model.warnings`
    and `Model.skipped`.

    Args:
        path: A file, which may be gzipped, or ``"-"`` for standard input. It may also be a zip archive, a
            workbook or a folder that holds one model, such as Cell Collective's truth tables.
        format: The name of a format, such as ``"bnet"`` or ``"sbml"``. docs/formats.md lists them. By default
            the format is told from the content.
        multistate: Whether to read multi-valued rules. By default they are skipped.

    Returns:
        The `Model`.

    Raises:
        ParseError: The file has a fault, is in no known format, or holds several models. Only the first fault
            is reported, whereas `analyze` reads on.
        OSError: The file cannot be opened.
        ValueError: There is no format of that name.

    >>> from bddcanal import read_model
    >>> read_model("examples/models/lac_operon.txt")["mRNA"]
    BooleanFunction('!Glucose_ext & (Lactose | Lactose_ext)')
    """
    options = ReadOptions(check_format(format), multistate)
    with public_errors():
        return _announced(read_source(os.fspath(path), options))


def parse_model(text: str, format: str | None = None, *, multistate: bool = False) -> Model:
    """Read one model from a string, as `read_model` does from a file.

    Args:
        text: What the model's file would hold.
        format: The name of a format, such as ``"bnet"``. By default the format is told from the text.
        multistate: Whether to read multi-valued rules. By default they are skipped.

    Returns:
        The `Model`.

    Raises:
        ParseError: The text has a fault, or is in no known format.
        ValueError: There is no format of that name.

    >>> from bddcanal import parse_model
    >>> model = parse_model("Zor-1* = not(Kel+ or Vam)")
    >>> model["Zor-1"], model.inputs
    (BooleanFunction('!Kel+ & !Vam'), ('Kel+', 'Vam'))
    """
    if not isinstance(text, str):
        raise TypeError(f"parse_model takes a string, not {type(text).__name__}; read_model takes a path")
    options = ReadOptions(check_format(format), multistate)
    return _announced(_only_source(None, read_document(Document.from_text(text), options, named=True)))


def read_source(path: str, options: ReadOptions) -> Source:
    """Read the one model in a file or a folder, with its faults."""
    try:
        document = open_document(path)
    except OSError:
        if not os.path.isdir(path):
            raise
    else:
        return _only_source(path, read_document(document, options, named=True))
    found = (
        each
        for place in find_candidates([path])
        for each in read_candidate(place, options.format, multistate=options.multistate)
    )
    return _only_source(path, found)


def _only_source(path: str | None, found: Iterable[Source | NoModel]) -> Source:
    source = None
    notes = []
    for each in found:
        if isinstance(each, NoModel):
            notes += [each.note] if each.note else []
        elif source is None:
            source = each
        else:
            cause = f"several models are here, such as {source.file} and {each.file}; use analyze"
            raise ParseError(cause, file=path)
    if source is None:
        raise ParseError(f"what is in this folder is {UNKNOWN}", file=path)
    source.warnings += notes
    return source


def model_of(source: Source) -> Model:
    """Raise the first fault, or else return the model. It holds its warnings, for the caller to give."""
    if source.errors:
        raise source.errors[0]
    skipped = {target: message.without_place() for target, message in source.skipped.items()}
    messages = tuple(map(str, grouped(source.warnings)))
    return make_model(source.rules, source.inputs(), skipped, messages, source.undetermined)


def _announced(source: Source) -> Model:
    """Return the model, and give its warnings in Python's way."""
    model = model_of(source)
    for message in model.warnings:
        warnings.warn(message, stacklevel=3)
    if source.skipped:
        targets = shorten(", ".join(source.skipped))
        warnings.warn(
            f"{source.file or 'the model'}: skipped {targets}; Model.skipped says why", stacklevel=3
        )
    return model
