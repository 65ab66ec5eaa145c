"""Derrida curves and comparisons with nulls on whole collections, and null models beside BoolForge's."""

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
        large.write_text(made_model(_MANY_NODES).to_bnet())
        print(
            f"network on {_MANY_NODES:,} nodes: {command(large):.1f} s, with the figure "
            f"{command(large, *plot):.1f} s; with no comparison {command(large, '--format', 'csv'):.1f} s"
        )
        if corpus:
            times = {path.name: command(path, *plot) for path in sorted(corpus.glob("bnet/*.bnet"))}
            slowest = max(times, key=times.__getitem__)
            print(
                f"network --plot on {len(times)} models: median {median(times.values()):.1f} s (target 2), "
                f"least {min(times.values()):.1f} s, longest {times[slowest]:.1f} s (target 20) for {slowest}"
            )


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
