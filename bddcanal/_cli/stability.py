"""``bddcanal network`` on a collection of models."""

import os
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, islice

from .._errors import BddcanalError, counted, listed
from .._formats.recognition import NoModel, find_candidates, read_candidate
from .._formats.source import Source
from .._knockouts import UnknownNodeError
from .._networks.comparison import SAMPLES, Comparison
from .._reports.tables import data_table
from .._reports.text.knockout import fixed_heading, lacking_note
from .._reports.text.nulls import collection_text
from .._studies.batch import Findings
from .._studies.knockouts import Knockouts, Place
from .._studies.stability import NULL_KEYS, Compared, compare_collection, null_row
from .._studies.summaries import Table
from .console import UsageError, progress_bar, say, show, terminal_width, workers
from .given import note_no_effect
from .knockouts import fixed_values, say_knockouts
from .messages import Reporter

_FOR_ONE_MODEL = ("draw", "around", "plot", "output", "rename")


def is_collection(paths: Sequence[str], format: str | None, options: Namespace) -> bool:
    """Tell whether there are several paths, or a folder or archive with several models."""
    from zipfile import is_zipfile

    if len(paths) > 1:
        return True
    if not (os.path.isdir(paths[0]) or (os.path.isfile(paths[0]) and is_zipfile(paths[0]))):
        return False
    models = (each for each in chain(*_places(paths, format, options)) if isinstance(each, Source))
    return len(list(islice(models, 2))) > 1


def _places(paths: Sequence[str], format: str | None, options: Namespace) -> list[Place]:
    return [read_candidate(each, format, multistate=options.multistate) for each in find_candidates(paths)]


def run_collection(
    paths: Sequence[str], format: str | None, keeps: Sequence[Sequence[str]], options: Namespace
) -> bool:
    for option in _FOR_ONE_MODEL:
        if getattr(options, option):
            raise UsageError(f"--{option} takes one model, and there are several in {listed(paths, 3)}")
    places = _places(paths, format, options)
    knockouts = Knockouts(fixed_values(options))
    if options.fix:
        try:
            places = knockouts.check_and_apply(places, listed(paths, 3))
        except UnknownNodeError as error:
            raise UsageError(error) from None
    reporter, is_whole = Reporter(paths), False
    models: list[Compared] = []
    others: list[NoModel] = []
    with suppress(KeyboardInterrupt), workers(options.jobs) as executor, progress_bar("comparing") as bar:
        samples = options.count or SAMPLES
        for model in compare_collection(places, keeps, samples, options.seed, executor, others):
            models.append(model)
            reporter(model.messages._replace(errors=()))
            say("error", *model.messages.errors)  # however many, so that each model without rows is named
            bar(model.place + 1, len(places))
        is_whole = True
    _report(models, knockouts, options)
    if is_whole:
        note_if_exact([comparison for model in models for comparison in model.comparisons], options)
    say_knockouts(knockouts.done)
    say("note", *filter(None, [lacking_note(knockouts.lacking)]))
    notes = [each.note for each in others if each.note]
    reporter.close(Findings((), about_no_model=notes, passed_over=[each.path for each in others]), False)
    if not is_whole:
        raise KeyboardInterrupt(f"the results are incomplete, with {counted(len(models), 'model')}")
    if not models:
        raise BddcanalError(f"no model was found in {listed(paths, 3)}")
    return not all(model.comparisons for model in models)


def note_if_exact(comparisons: Sequence[Comparison], options: Namespace) -> None:
    if comparisons and all(comparison.exact for comparison in comparisons):
        idle = "--count" if options.plot else "--count --seed"  # the curves come from samples
        note_no_effect(options, idle, "the comparison is exact, and covers all null models")


def _report(models: Sequence[Compared], knockouts: Knockouts, options: Namespace) -> None:
    if options.format == "table":
        width = terminal_width()
        show(fixed_heading(knockouts.everywhere(), width) + collection_text(models, width))
        return
    rows = [
        {"model": model.name, "derrida": comparison.own, **null_row(comparison)}
        for model in models
        for comparison in model.comparisons
    ]
    table = Table(("model", "derrida", *NULL_KEYS), rows)
    show(data_table(options.format, *(knockouts.labelled(table) if options.fix else table)))
