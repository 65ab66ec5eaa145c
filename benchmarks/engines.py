"""OxiDD beside CUDD, on the published circuits with their biases and path lengths."""

import os
import signal
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from .isolation import Run, measure

# The search for the best order uses an engine only to reorder. With its whole budget it would take hours, and
# hide the difference between the engines.
_BUDGET = 10_000
# Where the written order is hopeless for output after output, path lengths take far too long.
# A circuit on which CUDD needs more than so many seconds is compared without them.
_PATIENCE = 15
_FOLDERS = ("blif", "pla", "bench", "aiger")
# The bounds and the best order found may depend on the order in which a diagram was built.
_COLUMNS = ("depth", "essential", "bias", "apl_written")


def cells(file: Path, name: str, path_length: bool) -> Callable[[], dict[tuple[str, str], Any]]:
    os.environ["BDDCANAL_ENGINE"] = name
    from bddcanal import analyze, engine

    engine()

    def work() -> dict[tuple[str, str], Any]:
        if path_length and name == "cudd":
            signal.signal(signal.SIGPROF, signal.default_int_handler)
            signal.setitimer(signal.ITIMER_PROF, _PATIENCE)
        try:
            rows = analyze(file, measures=["bias"], path_length=path_length, budget=_BUDGET).rows
        except KeyboardInterrupt:
            return {}
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
        return {
            (row["target"], key): row[key] for row in rows for key in _COLUMNS if row.get(key) is not None
        }

    return work


def compare(file: Path) -> tuple[Run, Run]:
    cudd = measure(cells, file, "cudd", True)
    path_length = bool(cudd.answer)
    if not path_length:
        cudd = measure(cells, file, "cudd", False)
    oxidd = measure(cells, file, "oxidd", path_length)
    assert all(oxidd.answer.get(cell, value) == value for cell, value in cudd.answer.items()), file
    lost, gained = cudd.answer.keys() - oxidd.answer.keys(), oxidd.answer.keys() - cudd.answer.keys()
    if lost or gained or cudd.seconds > 1:
        print(
            f"{file.name:20}{cudd.seconds:9.1f}{oxidd.seconds:9.1f}{cudd.peak_mb:9.0f}{oxidd.peak_mb:9.0f}"
            f"{len(cudd.answer):8}{len(lost):6}{len(gained):7}"
            + ("" if path_length else "  without path lengths"),
            flush=True,
        )
    return cudd, oxidd


def report(corpus: Path | None, repeat: int) -> None:
    files = sorted(file for folder in _FOLDERS for file in corpus.glob(f"{folder}/*.*")) if corpus else []
    if not files:
        print("engines: the folder of models has no circuits")
        return
    print(
        f"{'':20}{'CUDD s':>9}{'OxiDD s':>9}{'CUDD MB':>9}{'OxiDD MB':>9}{'cells':>8}{'lost':>6}{'gained':>7}"
    )
    runs = [compare(file) for file in files]
    for field in ("seconds", "peak_mb"):
        pairs = [(getattr(cudd, field), getattr(oxidd, field)) for cudd, oxidd in runs]
        cudd_total, oxidd_total = map(sum, zip(*pairs, strict=True))
        print(
            f"{field} of {len(files)} circuits, OxiDD over CUDD: {oxidd_total / cudd_total:.2f} in total "
            f"({oxidd_total:.0f} and {cudd_total:.0f}), {median(b / a for a, b in pairs):.2f} on the median"
        )
