"""What fixing a node adds to reading a published model, and a screen against a loop in AEON."""

import warnings
from collections import Counter
from collections.abc import Callable
from importlib.util import find_spec
from operator import add
from pathlib import Path
from statistics import median
from typing import Any

from bddcanal import Model, read_model

from .isolation import measure, time_each

_MAX_BYTES = 1_500_000  # AEON 1.4.2 crashes on the one published file that is larger


def knock_out_hubs(paths: list[Path]) -> Callable[[], list[tuple[float, float]]]:
    """For each model, time it as it is, and at the slower value of the node that most rules read."""
    warnings.simplefilter("ignore")  # of slips in the files

    def both(path: Path) -> tuple[float, float]:
        ((plain, functions),) = time_each([path], lambda path: list(read_model(path).values()))
        ((hub, _),) = Counter(name for f in functions for name in f.variables).most_common(1)
        runs = time_each((0, 1), lambda value: list(read_model(path).fix({hub: value}).values()))
        return plain, max(seconds for seconds, _ in runs)

    return lambda: list(map(both, paths))


def screen_each(paths: list[Path]) -> Callable[[], list[float]]:
    """Time the screen of each model, which has been read but has no diagram yet."""
    models = list(map(read_model, paths))
    return lambda: [seconds for seconds, _ in time_each(models, lambda model: len(model.screen()))]


def percolate_each(paths: list[Path]) -> Callable[[], list[list[float]]]:
    """Time AEON's two steps for each model: building the diagrams, and the loop over its percolation."""
    from biodivine_aeon import AsynchronousGraph, BooleanNetwork, Percolation

    networks = [BooleanNetwork.from_file(str(path)).infer_valid_graph() for path in paths]

    def loop(graph: Any) -> int:
        nodes = graph.network_variables()
        return sum(
            len(Percolation.percolate_subspace(graph, {node: bit})) for node in nodes for bit in (0, 1)
        )

    def both() -> list[list[float]]:
        built = time_each(networks, AsynchronousGraph)
        return [[seconds for seconds, _ in each] for each in (built, time_each([g for _, g in built], loop))]

    return both


def fix_cascade(length: int) -> Callable[[], Any]:
    """Each rule has 34 inputs and reads the one before it, and one hub reads them all."""
    others = " | ".join(f"x{j}" for j in range(33))
    rules = {f"n{i + 1}": f"n{i} & ({others})" for i in range(length)}
    model = Model(rules | {"hub": " | ".join([*rules, "z"])})
    return lambda: len(model.fix({"n0": 0}))


def _report_screen(paths: list[Path], repeat: int) -> None:
    ours = measure(screen_each, paths, repeat=repeat).answer
    building, loops = measure(percolate_each, paths, repeat=repeat).answer
    print(f"Screening {len(paths)} models takes {sum(ours):.2f} s, with building their diagrams")
    for what, theirs in (("loop alone", loops), ("loop and diagrams", list(map(add, building, loops)))):
        ratios = [aeon / own for own, aeon in zip(ours, theirs, strict=True)]
        print(
            f"  AEON's {what}: {sum(theirs) / sum(ours):.1f} times as long (target 1), and "
            f"{median(ratios):.1f} times for the median model; faster on {sum(each < 1 for each in ratios)}"
        )


def report(corpus: Path | None, repeat: int) -> None:
    short, long = (measure(fix_cascade, length, repeat=repeat).seconds for length in (1000, 2000))
    print(
        f"Fixing the head of a cascade with a hub takes {short:.2f} s for 1,000 rules, and "
        f"{long / short:.1f} times that for 2,000 (target 2.5)"
    )
    if corpus and find_spec("biodivine_aeon"):
        paths = sorted(corpus.glob("bnet/*.bnet"))
        _report_screen([path for path in paths if path.stat().st_size < _MAX_BYTES], repeat)
    if corpus:
        pairs = measure(knock_out_hubs, sorted(corpus.glob("bnet/*.bnet")), repeat=repeat).answer
        added = [fixed - plain for plain, fixed in pairs]
        print(
            f"Fixing the hub of {len(pairs)} models adds at most {max(added):.2f} s (target 1) to reading "
            f"and building; in the median {1000 * median(added):.1f} ms, for "
            f"{median(fixed / plain for plain, fixed in pairs):.1f} times the time"
        )
