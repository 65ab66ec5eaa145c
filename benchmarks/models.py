"""From model files to depths, beside a script on AEON's diagrams, and the command as a whole process."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from time import perf_counter

from .isolation import measure, time_each
from .rules import made_rules

Timings = list[tuple[float, list[int]]]  # by file: seconds and depths

_LARGEST = 5
_NAME = re.compile(r"\w+")
_EXAMPLE = Path(__file__).parent.parent / "examples" / "models" / "lac_operon.txt"


def ours(files: list[str]) -> Callable[[], Timings]:
    from bddcanal import depth, engine, read_model

    engine()  # loads dd, as imports are left out on both sides
    return lambda: time_each(files, lambda file: [depth(f) for f in read_model(file).values()])


def aeon(files: list[str]) -> Callable[[], Timings]:
    """AEON has no function for depth. The script splits the lines itself, and checks nothing."""
    from biodivine_aeon import BddVariableSet

    def depth(rule: str) -> int:
        names = [name for name in dict.fromkeys(_NAME.findall(rule)) if name not in ("true", "false")]
        f, total = BddVariableSet(names).eval_expression(rule), 0
        while not (f.is_true() or f.is_false()):
            forced = f.clause_necessary()
            if not len(forced) and not len(forced := f.l_not().clause_necessary()):
                break
            f, total = f.r_restrict(forced), total + len(forced)
        return total

    def depths(file: str) -> list[int]:
        with open(file, encoding="utf-8") as stream:
            pairs = [line.partition("#")[0].partition(",") for line in stream]
        return [depth(rule) for target, _, rule in pairs if rule and target.strip().lower() != "targets"]

    return lambda: time_each(files, depths)


def best_by_file(files: list[str], repeat: int) -> list[Timings]:
    """Return AEON's timings and ours. The sides take turns, so that a slow spell of the machine hits both.

    Each run is a fresh process that reads every file once, so none finds a file's rules remembered.
    """
    rounds = [[measure(side, files).answer for side in (aeon, ours)] for _ in range(repeat)]
    return [[min(timings) for timings in zip(*runs, strict=True)] for runs in zip(*rounds, strict=True)]


def compare(label: str, files: list[str], repeat: int) -> None:
    files = sorted(files, key=lambda file: Path(file).stat().st_size)
    they, we = best_by_file(files, repeat)
    agree = all(a == b for (_, a), (_, b) in zip(they, we, strict=True))
    pairs = [(a, b) for (a, _), (b, _) in zip(they, we, strict=True)]

    def line(what: str, theirs: float, mine: float, ratio: float) -> None:
        print(
            f"{what:44}{1000 * theirs:10.2f}{1000 * mine:10.2f}{ratio:8.1f}  {'agree' if agree else 'DIFFER'}"
        )

    def total(what: str, chosen: list[tuple[float, float]]) -> None:
        theirs, mine = map(sum, zip(*chosen, strict=True))
        line(what, theirs, mine, theirs / mine)

    total(label, pairs)
    if len(files) > _LARGEST:
        total(f"  without the {_LARGEST} largest", pairs[:-_LARGEST])
        theirs, mine = map(median, zip(*pairs, strict=True))
        line("  median model", theirs, mine, median(a / b for a, b in pairs))


def whole_process(*arguments: str) -> float:
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode

    def once() -> float:
        start = perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True, env=environment)
        return perf_counter() - start

    return min(once() for _ in range(15))


def report(corpus: Path | None, repeat: int) -> None:
    if find_spec("biodivine_aeon"):
        print(f"{'file to depths':44}{'AEON ms':>10}{'our ms':>10}{'ratio':>8}  depths")
        if corpus and (files := list(map(str, (corpus / "bnet").glob("*.bnet")))):
            compare(f"{len(files)} models", files, repeat)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "random.bnet")
            path.write_text("".join(f"t{i}, {rule}\n" for i, rule in enumerate(made_rules())))
            compare("10,000 random rules", [str(path)], repeat)
    command = whole_process("-m", "bddcanal", "analyze", str(_EXAMPLE))
    bare, with_dd = whole_process("-c", ""), whole_process("-c", "import dd")
    print(f"analyze {_EXAMPLE.name} as a process: {command:.3f} s")
    print(f"Python alone: {bare:.3f} s, and importing dd: {with_dd:.3f} s")
