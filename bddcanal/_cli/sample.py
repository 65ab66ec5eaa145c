"""bddcanal sample"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap
from time import monotonic

from .._checks import as_generator
from .._diagram.diagram import Diagram
from .._ensembles.sampling import random_function
from .._files.saving import write_whole
from .._function import diagram_of
from .._reports.tables import csv_table, json_text
from .._writing.bnet import HEADER, bnet_line, write_rules
from .console import UsageError, checking_arguments, show, write_outputs
from .given import note_no_effect
from .options import CORES, add_class, add_n, add_seed, add_weight, whole_number
from .outputs import belies, note_content, output_file

_COLUMNS = ("targets", "factors")  # which make the CSV a .bnet file too
_BATCH_SECONDS = 0.05  # too short to notice, and far longer than a write


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add_n(command)
    text = "the canalizing depth; with --weight, leave it out to draw from all depths"
    add("--depth", dest="named_depth", type=whole_number(0), metavar="K", help=text)
    # With nargs="?", argparse would not find a depth that comes after an option.
    add("depth", type=whole_number(0), metavar="[K]", help="the same as --depth K").required = False
    add(
        "--count",
        type=whole_number(1),
        default=1,
        metavar="M",
        help="the number of rules to draw (default: 1)",
    )
    add_class(command)
    add_weight(command)
    text = (
        f"the function of the variables that are in no layer: {', '.join(CORES)}, or a rule of your own "
        "(default: uniform, with which all functions are equally likely)"
    )
    add("--core", default="uniform", help=text)
    add_seed(command, None)
    add(
        "--output",
        type=output_file(),
        metavar="FILE",
        help="write the rules to this file instead of showing them",
    )


def run(options: Namespace) -> bool:
    if options.depth is None:
        options.depth = options.named_depth
    elif options.named_depth not in (None, options.depth):
        raise UsageError(f"the depth is given twice, as {options.depth} and as {options.named_depth}")
    if options.depth is None and options.weight is None:
        raise UsageError("give a --depth, or a --weight to draw from all depths")
    if options.depth == options.n:
        note_no_effect(options, "--core", "all the variables are in layers")
    if options.output:
        _check_suffix(options.output, options.format)
    with checking_arguments():
        pieces = _pieces(options.format, write_rules(_draw(options)))
        if options.output:
            text = "".join(pieces)
            return write_outputs((options.output, lambda path: write_whole(path, text.encode())))
        for piece in pieces:
            if not show(piece):
                break
    return False


def _check_suffix(path: str, format: str) -> None:
    kinds = {"table": ["bnet"], "csv": ["csv", "bnet"], "json": ["json"]}[format]
    if belies(path, *kinds):
        content = "a .bnet model" if format == "table" else format.upper()
        note_content(path, content, "--format chooses between table (which is .bnet), csv and json")


def _draw(options: Namespace) -> Iterator[tuple[str, tuple[Diagram, Sequence[str]]]]:
    choices = {name: getattr(options, name) for name in ("layers", "essential", "weight", "core")}
    generator = as_generator(options.seed)
    for i in range(1, options.count + 1):
        function = random_function(options.n, options.depth, seed=generator, **choices)
        yield f"f{i}", (diagram_of(function), function.variables)


def _pieces(format: str, rules: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Yield the output as it is made.

    Not even a header comes before the first rule. Drawing that rule checks the arguments, so a wrong call
    leaves standard output empty.
    """
    for i, batch in enumerate(_batches(rules)):
        rows = [dict(zip(_COLUMNS, rule, strict=True)) for rule in batch]
        if format == "table":
            yield HEADER * (i == 0) + "".join(starmap(bnet_line, batch))
        elif format == "csv":
            yield csv_table(_COLUMNS, rows, header=i == 0)
        else:
            yield (",\n" if i else "[\n") + json_text(rows).removeprefix("[\n").removesuffix("\n]\n")
    if format == "json":
        yield "\n]\n"


def _batches(rules: Iterable[tuple[str, str]]) -> Iterator[list[tuple[str, str]]]:
    """Gather the rules that are drawn in quick succession, so that each does not cost a write."""
    batch, due = [], monotonic()
    for rule in rules:
        batch.append(rule)
        if monotonic() >= due:
            yield batch
            batch, due = [], monotonic() + _BATCH_SECONDS
    if batch:
        yield batch
