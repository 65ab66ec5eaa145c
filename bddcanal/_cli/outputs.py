"""Check the names of the outputs before the work starts, not after."""

import os
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from itertools import combinations

from .._files.saving import HELD, is_held, same_file, try_folder
from .._files.suffixes import extension, is_document_or_program
from .._formats.catalog import BY_SUFFIX
from .._reports.extras import require_matplotlib
from .._writing.graphviz import find_graphviz
from .console import UsageError, say
from .given import note_no_effect

_OUTPUTS = ("--output", "--draw", "--plot")
_DATA_SUFFIXES = (".csv", ".tsv", ".json", ".xlsx", ".xls", ".xml", ".zip", ".gz")


def output_file(*suffixes: str) -> Callable[[str], str]:
    """Return the type of an option that names a file to write."""

    def convert(text: str) -> str:
        if suffixes and f".{extension(text)}" not in suffixes:
            raise ArgumentTypeError(f"{text!r} must end in {', '.join(suffixes[:-1])} or {suffixes[-1]}")
        if os.path.isdir(text or "."):
            raise ArgumentTypeError(f"{text!r} is a folder")
        if not os.path.isdir(folder := os.path.dirname(text) or "."):
            raise ArgumentTypeError(f"there is no folder {folder}")
        if obstacle := why_unwritable(text):
            raise ArgumentTypeError(obstacle)
        return text

    return convert


def why_unwritable(path: str) -> str | None:
    if is_held(path):
        return f"{path} {HELD}; choose another name, or make it writable"
    try:
        try_folder(path)
    except OSError as error:
        return f"{path} cannot be written: {error.strerror}"
    return None


def check_outputs(options: Namespace, inputs: Sequence[str] = ()) -> None:
    """Refuse outputs that would replace each other or an input, or that need a missing package or program."""
    outputs = {name: options.given[name][-1] for name in _OUTPUTS if name in options.given}
    for (one, path), (other, second) in combinations(outputs.items(), 2):
        if _full_name(path) == _full_name(second) or same_file(path, second):
            raise UsageError(f"{one} and {other} would both write {path}; give each a name of its own")
    for name, path in outputs.items():
        protect_inputs(name, path, inputs)
    if "--plot" in outputs:
        require_matplotlib()
    if "--draw" in outputs:
        from .._reports.figures.graphviz import PICTURES

        if extension(options.draw) in PICTURES:
            find_graphviz()


def _full_name(path: str) -> str:
    """Ignore case even where it may count, since on macOS and on many shared drives it does not."""
    return os.path.realpath(path).casefold()


def protect_inputs(option: str, output: str, inputs: Sequence[str]) -> None:
    """Refuse to write over an input, by whatever name or link it is reached."""
    if not os.path.isdir(output) and any(same_file(output, path) for path in inputs):
        raise UsageError(f"{option} would overwrite the input {output}")


def output_format(options: Namespace) -> str:
    """Return the format of the results. The name of an --output decides it, and --format must agree."""
    if not options.output:
        return str(options.format)
    kind = extension(options.output)
    if options.format == "table":
        note_no_effect(options, "--format", f"the name {options.output} decides the format")
    elif options.format != kind:
        raise UsageError(f"--format {options.format} does not go with {options.output}: its name decides")
    return kind


def belies(path: str, *kinds: str) -> bool:
    """Tell whether a name promises some known kind of content, other than these kinds."""
    suffix = f".{extension(path)}"
    if suffix in BY_SUFFIX:
        return BY_SUFFIX[suffix].name not in kinds
    return suffix[1:] not in kinds and (suffix in _DATA_SUFFIXES or is_document_or_program("", suffix))


def note_content(path: str, content: str, advice: str) -> None:
    say("note", f"in spite of its name, {path} will be {content}; {advice}")
