"""What the tables, the figure and the drawings cost, beside the analysis that they report."""

import os
import shutil
import subprocess
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from bddcanal import BooleanFunction, Model, analyze

from .isolation import measure, time_each
from .rules import made_rules, nested_right


def report(corpus: Path | None, repeat: int) -> None:
    folder = corpus / "bnet" if corpus else None
    base = measure(_analysis, folder, repeat=repeat, answer=len)
    print(f"analyze on {base.answer:,} rules: {base.seconds:.2f} s. What each table adds:")
    for per in ("regulator", "model", "inputs"):
        seconds = measure(_table, folder, per, repeat=repeat, answer=len).seconds
        print(f"  per {per:9} {seconds:5.2f} s, {seconds / base.seconds:.1f} times the analysis")
    if folder:
        _commands(folder, repeat)
        plain, full = (median(measure(_each_model, folder, measures).answer) for measures in ((), "all"))
        print(
            f"The median model takes {1000 * plain:.1f} ms, and {1000 * full:.1f} ms with all measures, "
            f"which is {full / plain:.1f} times as long."
        )
    if shutil.which("dot"):
        seconds = min(_drawing(nested_right(100)) for _ in range(repeat))
        print(f"Drawing a nested rule of 100 inputs as PNG: {seconds:.2f} s on the clock")


def _commands(folder: Path, repeat: int) -> None:
    """Time whole commands, start-up included, in units of a plain analysis."""
    with TemporaryDirectory() as scratch:
        unit = min(_command("analyze", folder, "--format", "csv") for _ in range(repeat))
        print(f"bddcanal analyze --format csv: {unit:.2f} s. In that unit:")
        for label, target, arguments in (
            ("analyze --per model", "", ("analyze", folder, "--per", "model", "--format", "csv")),
            ("analyze --per inputs", "", ("analyze", folder, "--per", "inputs", "--format", "csv")),
            (
                "analyze --measures all",
                " (target 20)",
                ("analyze", folder, "--measures", "all", "--format", "csv"),
            ),
            (
                "analyze --output x.xlsx",
                " (target 4)",
                ("analyze", folder, "--output", Path(scratch, "x.xlsx")),
            ),
            ("sample 8 2 --count 10000", " (target 2.5)", ("sample", "8", "2", "--count", "10000")),
        ):
            print(f"  {label:25}{min(_command(*arguments) for _ in range(repeat)) / unit:5.1f}{target}")


def _command(*arguments: str | Path) -> float:
    before = os.times()
    subprocess.run([sys.executable, "-m", "bddcanal", *arguments], capture_output=True, check=True)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def _models(folder: Path | None) -> Path | Model:
    return folder or Model({f"f{i}": rule for i, rule in enumerate(made_rules())})


def _analysis(folder: Path | None) -> Callable[[], object]:
    models = _models(folder)
    return lambda: analyze(models).rows


def _each_model(folder: Path, measures: tuple[str, ...] | str) -> Callable[[], list[float]]:
    """Time the models one after another in one process, as the analysis of a folder meets them."""
    warnings.simplefilter("ignore")
    files = sorted(folder.glob("*.bnet"))
    return lambda: [
        seconds for seconds, _ in time_each(files, lambda file: len(analyze(file, measures=measures).rows))
    ]


def _table(folder: Path | None, per: str) -> Callable[[], object]:
    analysis = analyze(_models(folder))
    analyze([]).to_frame()  # loads pandas off the clock
    return lambda: analysis.to_frame(per)


def _drawing(rule: str) -> float:
    start = perf_counter()
    dot = BooleanFunction(rule).to_dot().encode()
    subprocess.run(["dot", "-Tpng"], input=dot, capture_output=True, check=True)
    return perf_counter() - start
