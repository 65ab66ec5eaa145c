"""Depth where no diagram fits: the ISCAS and EPFL circuits, file by file, against reference values."""

import csv
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from .isolation import measure

_SHOWN = 2  # seconds, from which a file gets a line of its own


def ours(file: str) -> Callable[[], Any]:
    from bddcanal import analyze

    return lambda: analyze(file)


def cells(analysis: Any) -> dict[str, tuple[str, str]]:
    """Return the layers and the essential inputs by target, as the reference writes them."""
    return {
        row["target"]: (
            " ".join(map(str, row["layers"])),
            "" if row["essential"] is None else str(row["essential"]),
        )
        for row in analysis.rows
    }


def count_outputs(file: str) -> Callable[[], int]:
    from bddcanal import read_model

    return lambda: len(read_model(file))


def report(corpus: Path | None, repeat: int) -> None:
    if corpus is None or not (corpus / "expected-wide.tsv").exists():
        print("this needs bench/, aiger/ and expected-wide.tsv")
        return
    with (corpus / "expected-wide.tsv").open(encoding="utf-8") as stream:
        expected = {(row["file"], row["target"]): row for row in csv.DictReader(stream, delimiter="\t")}
    totals, times = [0] * 5, []

    def line(name: str, counts: list[int], rest: str) -> None:
        print(f"{name:24}" + "".join(f"{count:11,}" for count in counts) + rest, flush=True)

    print(
        f"{'':24}"
        + "".join(f"{title:>11}" for title in ("outputs", "layers", "essential", "compared", "wrong"))
    )
    for path in sorted([*corpus.glob("bench/*"), *corpus.glob("aiger/*"), *corpus.glob("blif/[Cc]6288*")]):
        name, run = path.relative_to(corpus).as_posix(), measure(ours, str(path), answer=cells)
        known = [
            (found, expected[name, target])
            for target, found in run.answer.items()
            if (name, target) in expected
        ]
        wrong = sum(
            layers != row["layers"] or bool(essential and row["essential"] and essential != row["essential"])
            for (layers, essential), row in known
        )
        settled = sum(bool(essential) for _, essential in run.answer.values())
        counts = [measure(count_outputs, str(path)).answer, len(run.answer), settled, len(known), wrong]
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
        times.append(run.seconds)
        if run.seconds >= _SHOWN or wrong or path.suffix == ".blif":
            line(name, counts, f"{run.seconds:8.1f} s{run.peak_mb:6.0f} MB")
    line(f"all {len(times)} files", totals, f"{sum(times):8.1f} s, median {median(times):.2f} s")
