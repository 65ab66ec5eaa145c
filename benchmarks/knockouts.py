"""What fixing a node adds to reading a published model and building its rules."""

import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from statistics import median

from bddcanal import read_model

from .isolation import measure, time_each


def knock_out_hubs(paths: list[Path]) -> Callable[[], list[tuple[float, float]]]:
    """For each model, time it as it is, and at the slower value of the node that most rules read."""
    warnings.simplefilter("ignore")  # of slips in the files

    def both(path: Path) -> tuple[float, float]:
        ((plain, functions),) = time_each([path], lambda path: list(read_model(path).values()))
        ((hub, _),) = Counter(name for f in functions for name in f.variables).most_common(1)
        runs = time_each((0, 1), lambda value: list(read_model(path).fix({hub: value}).values()))
        return plain, max(seconds for seconds, _ in runs)

    return lambda: list(map(both, paths))


def report(corpus: Path | None, repeat: int) -> None:
    if corpus:
        pairs = measure(knock_out_hubs, sorted(corpus.glob("bnet/*.bnet")), repeat=repeat).answer
        added = [fixed - plain for plain, fixed in pairs]
        print(
            f"Fixing the hub of {len(pairs)} models adds at most {max(added):.2f} s (target 1) to reading "
            f"and building; in the median {1000 * median(added):.1f} ms, for "
            f"{median(fixed / plain for plain, fixed in pairs):.1f} times the time"
        )
