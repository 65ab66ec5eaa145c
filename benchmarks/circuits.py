"""Every output of the benchmark circuits, beside plain dd.cudd with reordering."""

from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from .isolation import measure, time_each

Timings = list[tuple[float, int]]  # by file: seconds, and outputs answered


def ours(files: list[str]) -> Callable[[], Timings]:
    from bddcanal import analyze, engine

    engine()
    return lambda: time_each(files, lambda file: len(analyze(file).rows))


def plain_dd(files: list[str]) -> Callable[[], Timings]:
    """dd reads neither format, so it gets our netlist. It builds all gates in one manager, and no depths."""
    from dd.cudd import BDD

    from bddcanal import read_model
    from bddcanal._model import rules_of
    from bddcanal._syntax.term import AND, FALSE, NOT, OR, TRUE

    def build(file: str) -> int:
        cones: list[Any] = list(rules_of(read_model(file)).values())
        inputs, gates = cones[0].netlist.inputs, cones[0].netlist.gates
        manager = BDD()
        manager.declare(*inputs)
        signals = list(map(manager.var, inputs))
        for operands, code in gates:
            stack = []
            for item in code:
                if item >= 0:
                    stack.append(signals[operands[item]])
                elif item == NOT:
                    stack.append(~stack.pop())
                elif item in (AND, OR):
                    stack.append(stack.pop() & stack.pop() if item == AND else stack.pop() | stack.pop())
                else:
                    stack.append({FALSE: manager.false, TRUE: manager.true}[item])
            signals.append(stack.pop())
        return len([signals[cone.signal] for cone in cones])

    return lambda: time_each(files, build)


def report(corpus: Path | None, repeat: int) -> None:
    paths = [*corpus.glob("blif/*.blif"), *corpus.glob("pla/*.pla")] if corpus else []
    files = sorted(str(path) for path in paths if path.stem.lower() != "c6288")  # a multiplier
    if not files:
        print("circuits: the folder of models has no blif/ or pla/")
        return
    print(f"{f'{len(files)} circuits':20}{'outputs':>9}{'s':>9}{'median ms':>11}{'peak MB':>9}")
    for label, side in (("bddcanal", ours), ("plain dd", plain_dd)):
        run = measure(side, files, repeat=repeat)
        seconds, outputs = zip(*run.answer, strict=True)
        print(
            f"{label:20}{sum(outputs):9,}{run.seconds:9.2f}{1000 * median(seconds):11.1f}{run.peak_mb:9.0f}"
        )
