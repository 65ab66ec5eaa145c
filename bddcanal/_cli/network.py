"""bddcanal network"""

import os
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

from .._columns.rules import check_measures, is_measure
from .._errors import BddcanalError, as_message, counted, grouped
from .._files.saving import write_whole
from .._files.suffixes import extension
from .._formats.catalog import check_format
from .._formats.read_model import model_of, read_source
from .._formats.recognition import ReadOptions
from .._knockouts import settings_text
from .._model import Model
from .._networks.comparison import SAMPLES, Comparison, compare_with_null, gather_rules
from .._networks.null_model import draw_null
from .._networks.nulls import NULLS, PROPERTIES, READ_ONCE, check_keep, with_text
from .._reports.tables import csv_table, json_text
from .._reports.text.network import network_data, network_text
from .._studies.network import ODD_COLUMNS, Network, summarize_network
from .._studies.stability import null_row
from .console import UsageError, checking_arguments, progress_bar, say, show, terminal_width, write_outputs
from .given import note_no_effect, warn_last_counts
from .knockouts import add_fix, apply_fix, fixed_comment
from .options import add_jobs, add_plot, add_reading, add_seed, reclaim_path, whole_number
from .outputs import belies, check_outputs, note_content, protect_inputs, why_unwritable
from .shell import expanded, is_path, quoted
from .stability import is_collection, note_if_exact, run_collection
from .wiring import add_wiring, check_wiring, save_wiring

if TYPE_CHECKING:
    from .._networks.null_curves import Curves

_KEPT = (*PROPERTIES, READ_ONCE, "none")
_FILES = 100
_NULL_FILE = r"null-\d+\.bnet"


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    paths = add(
        "path",
        nargs="+",
        metavar="PATH",
        help="a model file, or - for standard input; several files, a folder or a zip give a row for each "
        "model and null",
    )
    paths.required = False  # --keep may have swallowed it
    add_reading(command)
    add_fix(command)
    add_wiring(command)
    add_plot(command, "how a perturbation spreads in the model and its null models (the Derrida curve)")
    add("--output", metavar="FOLDER", help="write null models, which have random rules, to this folder")
    add(
        "--keep",
        nargs="+",
        action="extend",
        default=[],
        metavar="WHAT",
        help=f"what the null models keep besides the wiring: any of {', '.join(PROPERTIES)}; or {READ_ONCE} "
        f"or none (default: compare with 'bias', 'bias signs' and '{READ_ONCE}', and write 'bias')",
    )
    add(
        "--count",
        type=whole_number(1),
        metavar="M",
        help=f"the number of null models to draw (default: {_FILES} for --output, "
        f"and {SAMPLES:,} where the comparison is an estimate)",
    )
    add_seed(command, 0)
    add("--rename", action="store_true", help="with --output, replace names that other tools do not read")
    add_jobs(command)


def run(options: Namespace) -> bool:
    paths = expanded(_reclaim_paths(options.path or [], options.keep, options.measures))
    nulls = [_check_keep(_kept_words(options))] if options.keep else [null.keep for null in NULLS]
    with checking_arguments():
        format = check_format(options.input_format)
        measures = check_measures(name for word in options.measures for name in word.split(",") if name)
    if measures and not options.draw:
        raise UsageError("--measures goes with --draw; for a table of the edges, use analyze --per regulator")
    if is_collection(paths, format, options):
        return run_collection(paths, format, nulls, options)
    (path,) = paths
    files = _check_outputs(options, path)
    note_no_effect(options, "--jobs", "it shares out models, and there is only one")
    if not files:
        note_no_effect(options, "--rename", "no --output writes null models")
    model = model_of(read_source(path, ReadOptions(format, options.multistate)))
    say("warning", *model.warnings)
    model, fixed = apply_fix(path, model, options)
    check_wiring(path, model, options)
    network = summarize_network(path, model, measures, fixed)
    comparisons, curves, failed = _compare(model, network, nulls, options)
    _report(path, network, comparisons, curves, options)
    found = network.findings
    say("warning", *found.warnings)
    say("skipped", *grouped(found.skipped))
    say("error", *found.errors)
    failed |= write_outputs(
        (options.draw, lambda file: save_wiring(model, network, options, file)),
        (
            options.plot if curves else None,
            lambda file: _save_plot(comparisons, curves, settings_text(fixed), file),
        ),
        (options.output, lambda _: _write_nulls(model, nulls[0], files, fixed, options)),
    )
    return failed or bool(found.skipped or found.errors)


def _reclaim_paths(paths: list[str], keep: list[str], measures: list[str]) -> list[str]:
    """Take back the paths that an option has swallowed, as in ``--keep bias a.bnet b.bnet``."""
    for words, is_own in ((keep, _KEPT.__contains__), (measures, is_measure)):
        swallowed = [word for word in words[1:] if not is_own(word) and is_path(word)]
        words[1:] = [word for word in words[1:] if word not in swallowed]
        paths = paths + swallowed
    return paths or [reclaim_path(keep if len(keep) > 1 else measures, "PATH")]


def _kept_words(options: Namespace) -> list[str]:
    """Repeats of --keep add up, except that nothing can be added to none."""
    *earlier, last = ([word for word in words if word in options.keep] for words in options.given["--keep"])
    if ["none"] not in (*earlier, last):
        return list(options.keep)
    if any(words != last for words in earlier):
        warn_last_counts("--keep", last)
    return last


def _check_keep(words: list[str]) -> tuple[str, ...]:
    names = [name for word in words for name in word.split(",") if name]
    if names == ["none"]:
        return ()
    if unknown := [name for name in names if name not in _KEPT or name == "none"]:
        raise UsageError(
            f"--keep takes any of {', '.join(PROPERTIES)}, or {READ_ONCE} or none alone; not {unknown[0]!r}"
        )
    with checking_arguments():
        return check_keep(names)


def _check_outputs(options: Namespace, path: str) -> list[str]:
    """Refuse, before the work starts, what could not be written after it. Return the null models' files."""
    folder = options.output
    if folder is not None and (not folder or (os.path.exists(folder) and not os.path.isdir(folder))):
        raise UsageError(f"--output takes a folder, and {folder!r} is none")
    check_outputs(options, [path])
    if folder is None:
        return []
    if extension(folder) == "bnet":
        say(
            "warning",
            f"{folder} will be a folder of null models, which have random rules; to save a mutant, use "
            f"bddcanal knockout {quoted(path)} --fix NAME=0 --output FILE.bnet",
        )
    elif belies(folder) and not os.path.isdir(folder):
        note_content(folder, "a folder of null models", "--format csv or json prints the report as data")
    count = options.count or _FILES
    names = [f"null-{i:0{len(str(count))}}.bnet" for i in range(1, count + 1)]
    present = os.listdir(folder) if os.path.isdir(folder) else []
    if stale := sorted(name for name in {*present} - {*names} if re.fullmatch(_NULL_FILE, name)):
        raise UsageError(
            f"{folder} holds null models of another run, such as {stale[0]}; choose a new folder"
        )
    files = [os.path.join(folder, name) for name in names]
    for file in files:
        protect_inputs("--output", file, [path])
    for file in files if os.path.isdir(folder) else [_first_to_make(folder)]:
        if obstacle := why_unwritable(file):
            raise UsageError(obstacle)
    return files


def _first_to_make(folder: str) -> str:
    """Return the outermost folder on this path that does not exist yet."""
    parent = os.path.dirname(os.path.normpath(folder))
    return folder if parent in ("", folder) or os.path.exists(parent) else _first_to_make(parent)


def _compare(
    model: Model, network: Network, nulls: Sequence[Sequence[str]], options: Namespace
) -> tuple[list[Comparison], list["Curves"], bool]:
    """Compare the model with its nulls if an output needs that, and tell whether it failed.

    A model without a quick D(1) is tried only for a plot. A failure costs none of the other outputs.
    """
    comparisons: list[Comparison] = []
    curves: list[Curves] = []
    shown = options.format != "csv" and network.derrida is not None
    try:
        if shown or options.plot:
            rules = gather_rules(model)
            samples = options.count or SAMPLES
            comparisons = [compare_with_null(rules, keep, samples, Random(options.seed)) for keep in nulls]
        if options.plot:
            from .._networks.null_curves import null_curves

            curves = [null_curves(rules, comparison, Random(options.seed)) for comparison in comparisons]
    except (BddcanalError, ValueError) as error:
        say("error", as_message(error))
        return comparisons, [], True
    if not (options.output or comparisons):
        cause = "CSV lists only the odd rules" if options.format == "csv" else "the model has no D(1)"
        note_no_effect(options, "--keep --count --seed", cause)
    elif not options.output:
        note_if_exact(comparisons, options)
    return comparisons, curves, False


def _report(
    path: str, network: Network, comparisons: list[Comparison], curves: list["Curves"], options: Namespace
) -> None:
    fixed = {"fixed": settings_text(network.fixed)} if network.fixed else {}
    if options.format == "csv":
        show(csv_table((*ODD_COLUMNS, *fixed), [{**row, **fixed} for row in network.odd_rules]))
    elif options.format == "json":
        nulls = [dict(null_row(comparison)) for comparison in comparisons]
        for null, curve in zip(nulls, curves, strict=False):
            null["curves"] = curve._asdict()
        show(
            json_text(
                {**network_data(path, network), "nulls": nulls, "constants": network.constants, **fixed}
            )
        )
    else:
        show(network_text(path, network, comparisons, terminal_width()))


def _save_plot(comparisons: list[Comparison], curves: list["Curves"], fixed: str, file: str) -> None:
    from .._reports.figures.derrida import derrida_figure
    from .._reports.figures.paper import save_figure

    save_figure(derrida_figure(comparisons, curves), file, fixed)


def _write_nulls(
    model: Model, keep: Sequence[str], files: list[str], fixed: dict[str, int], options: Namespace
) -> None:
    generator = Random(options.seed)
    messages: dict[str, None] = {}
    with progress_bar("null models") as progress:
        for done, file in enumerate(files, 1):
            null = draw_null(model, keep, True, generator)
            messages.update(dict.fromkeys(null.warnings))
            text = null.to_bnet(rename=options.rename) + fixed_comment(fixed)
            os.makedirs(options.output, exist_ok=True)
            write_whole(file, text.encode())
            progress(done, len(files))
    say("warning", *(f"in the null models, {message}" for message in messages))
    say("note", f"wrote {counted(len(files), 'null model')} {with_text(keep)} to {options.output}")
