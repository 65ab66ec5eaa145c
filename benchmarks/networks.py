"""Derrida curves and comparisons with nulls on whole collections, and null models beside BoolForge's."""

import re
import resource
import subprocess
import sys
import warnings
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from bddcanal import BooleanFunction, Model, derrida_curve, null_model, random_function, read_model

from .isolation import measure, time_each

Work = Callable[[], Any]

_NODES = 100
_MANY_NODES = 100_000
_SHAPES = 3000  # of the rules in that model
_EVERY, _LARGEST = 12, 4  # which of the published models the command is timed on
_NULLS = 50
_INPUTS = (1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 8)  # about as in published models


def made_model(nodes: int = _NODES) -> Model:
    """Return a network of mostly nested rules, in which every input is essential, as BoolForge needs."""
    generator = Random(0)
    names = [f"g{i}" for i in range(nodes)]
    rules = {}
    for target in names:
        n = generator.choice(_INPUTS)
        depth = n if n < 3 or generator.random() < 0.75 else generator.randrange(n - 2)
        table = random_function(n, depth, essential=True, seed=generator).to_truth_table()
        rules[target] = BooleanFunction.from_truth_table(table, generator.sample(names, n))
    return Model(rules)


def curves(paths: list[Path]) -> Work:
    warnings.simplefilter("ignore")  # of slips in the files
    return lambda: [seconds for seconds, _ in time_each(paths, lambda path: derrida_curve(read_model(path)))]


def large_model() -> str:
    """Return the text of a large model, whose rules are renamed copies of those of a smaller one."""
    generator, lines = Random(0), []
    shapes = [line.partition(",")[2] for line in made_model(_SHAPES).to_bnet().splitlines()[2:]]
    for target in range(_MANY_NODES):
        shift = generator.randrange(_MANY_NODES - _SHAPES)
        parts = re.split(r"g(\d+)", generator.choice(shapes))
        parts[1::2] = [f"g{int(number) + shift}" for number in parts[1::2]]
        lines.append(f"g{target},{''.join(parts)}\n")
    return "".join(lines)


def command(path: Path, *options: str) -> float:
    """Return the processor seconds that ``bddcanal network`` takes, from its start."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    call = [sys.executable, "-m", "bddcanal", "network", str(path), *options]
    subprocess.run(call, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def report_comparisons(corpus: Path | None) -> None:
    with TemporaryDirectory() as folder:
        large, plot = Path(folder, "large.bnet"), ("--plot", str(Path(folder, "curve.png")))
        large.write_text(large_model())
        print(
            f"network on {_MANY_NODES:,} nodes: {command(large):.1f} s, with the figure "
            f"{command(large, *plot):.1f} s; with no comparison {command(large, '--format', 'csv'):.1f} s"
        )
        if corpus:
            # Each call loads matplotlib anew, so all the models would take many minutes.
            paths = sorted(corpus.glob("bnet/*.bnet"))
            print(f"network on all {len(paths)} models: {command(corpus / 'bnet'):.0f} s (target 60)")
            times = [command(path, *plot) for path in paths[::_EVERY]]
            longest = max(command(path, *plot) for path in sorted(paths, key=count_edges)[-_LARGEST:])
            print(
                f"network --plot: median of {len(times)} models {median(times):.1f} s (target 2), least "
                f"{min(times):.1f} s; longest of the {_LARGEST} largest {longest:.1f} s (target 20)"
            )


def count_edges(path: Path) -> int:
    with warnings.catch_warnings(action="ignore"):
        return sum(len(function.variables) for function in read_model(path).values())


def our_nulls(keep: tuple[str, ...]) -> Work:
    model = made_model()
    warnings.simplefilter("ignore")  # of the rules that are too wide to draw with their signs
    return lambda: len([null_model(model, keep=keep, seed=seed) for seed in range(_NULLS)])


def boolforge_nulls(keep: tuple[str, ...]) -> Work:
    from boolforge import BooleanNetwork, random_null_model

    network = BooleanNetwork.from_string(made_model().to_bnet().replace("targets, factors", ""))
    kept = {"preserve_bias": "bias" in keep, "preserve_canalizing_depth": "depth" in keep}
    return lambda: len([random_null_model(network, rng=seed, **kept) for seed in range(_NULLS)])


def report(corpus: Path | None, repeat: int) -> None:
    if corpus:
        run = measure(curves, sorted(corpus.glob("bnet/*.bnet")), repeat=repeat)
        print(
            f"Derrida curves of {len(run.answer)} models, from their files: {run.seconds:.2f} s (target 10); "
            f"median {1000 * median(run.answer):.1f} ms, longest {max(run.answer):.2f} s"
        )
    report_comparisons(corpus)
    title = f"a null model of {_NODES} nodes keeps"
    print(f"{title:34}{'our ms':>8}{'BoolForge ms':>14}{'ratio':>7}{'target':>8}")
    for keep in (("bias",), ("depth",), ("bias", "depth"), (), ("bias", "signs")):
        ours = 1000 * measure(our_nulls, keep, repeat=repeat).seconds / _NULLS
        line = f"{', '.join(keep) or 'only the wiring':34}{ours:8.2f}"
        if "signs" not in keep and find_spec("boolforge"):
            theirs = 1000 * measure(boolforge_nulls, keep, repeat=repeat).seconds / _NULLS
            line += f"{theirs:14.2f}{theirs / ours:7.1f}{1:8}"
        print(line, flush=True)
