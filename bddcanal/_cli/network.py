"""bddcanal network"""

import os
import re
from argparse import ArgumentParser, Namespace
from fractions import Fraction
from random import Random

from .._errors import counted, grouped
from .._files.saving import write_whole
from .._formats.catalog import check_format
from .._formats.read_model import read_model
from .._model import Model
from .._networks.derrida import derrida_curve
from .._networks.null_model import PROPERTIES, draw_null
from .._reports.extras import require_matplotlib
from .._reports.tables import csv_table, json_text
from .._reports.text.network import network_data, network_text, nulls_text
from .._studies.network import ODD_COLUMNS, summarize_network
from .console import UsageError, checking_arguments, progress_bar, say, show, terminal_width, write_outputs
from .knockouts import add_fix, apply_fix
from .options import add_plot, add_reading, protect_inputs, reclaim_path, whole_number
from .wiring import add_wiring, check_wiring, save_wiring

_NULLS = 100
_NULL_FILE = r"null-\d+\.bnet"


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    path = add("path", metavar="FILE", help="a model file, or - for standard input")
    path.required = False  # --keep may have swallowed it
    add_reading(command)
    add_fix(command)
    add_wiring(command)
    add_plot(command, "the Derrida curve beside those of the null models")
    add("--output", metavar="FOLDER", help="write the null models there, as .bnet files")
    add(
        "--keep",
        nargs="+",
        default=["bias"],
        metavar="WHAT",
        help=f"what null models keep beside the wiring: {', '.join(PROPERTIES)}, or none (default: bias)",
    )
    add("--count", type=whole_number(1), default=_NULLS, metavar="M", help=f"null models (default: {_NULLS})")
    add("--seed", type=int, default=0, help="default: 0")
    add("--rename", action="store_true", help="in --output, replace names that other tools do not read")


def run(options: Namespace) -> bool:
    path = options.path or reclaim_path(options.keep, "FILE")
    keep = _check_keep(options.keep)
    with checking_arguments():
        format = check_format(options.input_format)
    files = _check_outputs(options, path)
    model = apply_fix(path, read_model(path, format, multistate=options.multistate), options)
    check_wiring(path, model, options)
    network = summarize_network(path, model)
    if options.format == "table":
        show(network_text(path, network, terminal_width()))
    elif options.format == "csv":
        show(csv_table(ODD_COLUMNS, network.odd_rules))
    else:
        show(json_text(network_data(path, network)))
    found = network.findings
    say("warning", *found.warnings)
    say("skipped", *grouped(found.skipped))
    say("error", *found.errors)
    failed = write_outputs(
        (options.draw, lambda file: save_wiring(model, network, options, file)),
        # One pass over the null models serves both the plot and the folder.
        (options.plot or options.output, lambda _: _use_nulls(model, keep, files, options)),
    )
    return failed or bool(found.skipped or found.errors)


def _check_keep(words: list[str]) -> list[str]:
    names = [name for word in words for name in word.split(",") if name]
    if names != ["none"] and (unknown := [name for name in names if name not in PROPERTIES]):
        raise UsageError(f"--keep takes any of {', '.join(PROPERTIES)}, or none alone; not {unknown[0]!r}")
    return [name for name in PROPERTIES if name in names]


def _check_outputs(options: Namespace, path: str) -> list[str]:
    """Refuse, before the work starts, what could not be written after it. Return the null models' files."""
    protect_inputs("--draw", options.draw, [path])
    protect_inputs("--plot", options.plot, [path])
    if options.plot:
        require_matplotlib()
    if (folder := options.output) is None:
        return []
    if not folder or (os.path.exists(folder) and not os.path.isdir(folder)):
        raise UsageError(f"--output takes a folder, and {folder!r} is none")
    names = [f"null-{i:0{len(str(options.count))}}.bnet" for i in range(1, options.count + 1)]
    present = os.listdir(folder) if os.path.isdir(folder) else []
    if stale := sorted(name for name in {*present} - {*names} if re.fullmatch(_NULL_FILE, name)):
        raise UsageError(
            f"{folder} holds null models of another run, such as {stale[0]}; choose a new folder"
        )
    files = [os.path.join(folder, name) for name in names]
    for file in files:
        protect_inputs("--output", file, [path])
    return files


def _use_nulls(model: Model, keep: list[str], files: list[str], options: Namespace) -> None:
    """Draw the null models one at a time, to write them and to find their curves."""
    own = derrida_curve(model) if options.plot else ()
    generator = Random(options.seed)
    curves: list[list[float]] = []
    values: list[Fraction] = []
    messages: dict[str, None] = {}
    with progress_bar("null models") as progress:
        for i in range(options.count):
            null = draw_null(model, frozenset(keep), True, generator)
            messages.update(dict.fromkeys(null.warnings))
            if files:
                text = null.to_bnet(rename=options.rename)
                os.makedirs(options.output, exist_ok=True)
                write_whole(files[i], text.encode())
            if own:
                curve = derrida_curve(null)
                curves.append(list(map(float, curve)))
                values.append(curve[1])
            progress(i + 1, options.count)
    say("warning", *(f"in the null models, {message}" for message in messages))
    if files:
        say("note", f"wrote {counted(len(files), 'null model')} to {options.output}")
    if own:
        from .._reports.figures.derrida import derrida_figure
        from .._reports.figures.paper import save_figure

        if options.format == "table":
            show("\n" + nulls_text(own[1], values, keep, terminal_width()))
        save_figure(derrida_figure(list(map(float, own)), curves, keep), options.plot)
