"""How many rules of a known network come back from its noisy time series, beside a plain baseline."""

import io
import json
import random
import tempfile
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import redirect_stderr, redirect_stdout
from itertools import accumulate, chain, combinations, pairwise
from math import comb, log2
from operator import xor
from pathlib import Path
from statistics import median
from time import process_time
from typing import NamedTuple

import pandas

import bddcanal
from bddcanal import BooleanFunction, Model
from bddcanal._cli import main

NODES = range(9, 25)
BASELINE_INPUTS = 3
KEEPING = 0.85  # the chance that a gene which persists keeps its value
PERIOD = 8  # of genes that oscillate
NOISE = 0.05  # in their values, and in replicates of independent genes
TARGETS = 600  # of each kind of independent genes

Rules = Mapping[str, BooleanFunction]
Gene = Callable[[int, random.Random], list[int]]  # draws its values at so many times


class Design(NamedTuple):
    runs: int
    states: int  # of each run
    noise: float  # the share of cells that are flipped when they are measured
    slips: float = 0  # the share of updates that go wrong, and so affect what follows
    hidden: float = 0  # the share of the nodes that are not measured
    replicates: int = 1  # how often each run is measured
    updated: float = 1  # the chance that a node is updated in a step

    def __str__(self) -> str:
        slips = f", {self.slips:.0%} of updates wrong" if self.slips else ""
        hidden = f", {self.hidden:.0%} of nodes hidden" if self.hidden else ""
        again = f", {self.replicates} replicates" if self.replicates > 1 else ""
        late = f", {self.updated:.0%} of nodes updated" if self.updated < 1 else ""
        flipped = f"{self.noise:.0%} of cells flipped"
        return f"{self.runs} x {self.states} states, {flipped}{slips}{hidden}{again}{late}"


DESIGNS = (
    Design(60, 5, 0.03),
    Design(300, 5, 0.03),
    Design(30, 8, 0),
    Design(100, 5, 0.1),
    Design(60, 5, 0, 0.03),
    Design(60, 5, 0.03, hidden=0.25),
    Design(1, 20, 0.03),
    Design(1, 20, 0, 0.05),
    Design(60, 5, 0.03, updated=0.5),
)
REPLICATED = (Design(1, 20, 0.03, replicates=3), Design(10, 8, 0.03, replicates=3))
UNSEEN = 50_000  # the first seed of the replicated designs; the search for replicates was tuned on lower ones


def simulate(model: Model, design: Design, seed: int) -> pandas.DataFrame:
    """Update the nodes at once, from random states. An input keeps its value."""
    generator, copies = random.Random(seed), [[] for _ in range(design.replicates)]
    for _ in range(design.runs):
        state = {name: generator.getrandbits(1) for name in (*model, *model.inputs)}
        for time in range(design.states):
            if time:
                state |= {
                    name: rule(state) ^ (generator.random() < design.slips)
                    for name, rule in model.items()
                    if design.updated == 1 or generator.random() < design.updated
                }
            for rows in copies:
                rows.append([time, *(bit ^ (generator.random() < design.noise) for bit in state.values())])
    names = [*model, *model.inputs]
    hidden = generator.sample(names, round(design.hidden * len(names)))
    return pandas.DataFrame(chain(*copies), columns=["time", *names]).drop(columns=hidden)


def coin(times: int, generator: random.Random) -> list[int]:
    return generator.choices((0, 1), k=times)


def persisting(times: int, generator: random.Random) -> list[int]:
    switches = (generator.random() > KEEPING for _ in range(times - 1))
    return list(accumulate(switches, xor, initial=generator.getrandbits(1)))


def switching_once(times: int, generator: random.Random) -> list[int]:
    first, switch = generator.getrandbits(1), generator.randrange(1, times)
    return [first ^ (time >= switch) for time in range(times)]


def oscillating(times: int, generator: random.Random) -> list[int]:
    phase = generator.randrange(PERIOD)
    return [
        int((time + phase) % PERIOD < PERIOD // 2) ^ (generator.random() < NOISE) for time in range(times)
    ]


INDEPENDENT_REPLICATES = (  # the kind of gene, the runs, their replicates, and the noise
    (persisting, 1, 2, NOISE),
    (persisting, 1, 3, NOISE),
    (persisting, 1, 6, NOISE),
    (persisting, 1, 3, 2 * NOISE),
    (persisting, 4, 3, NOISE),
    (coin, 1, 3, NOISE),
    (switching_once, 1, 3, NOISE),
)


def replicated(frame: pandas.DataFrame, replicates: int, noise: float, seed: int) -> pandas.DataFrame:
    """Measure a series several times."""
    generator, copies = random.Random(f"noise {seed}"), pandas.concat([frame] * replicates, ignore_index=True)
    genes = copies.drop(columns="time")
    return genes.map(lambda bit: int(bit ^ (generator.random() < noise))).assign(time=copies["time"])


def independent(gene: Gene, times: int, genes: int, seed: int) -> pandas.DataFrame:
    """Return one series of genes that have nothing to do with each other."""
    generator = random.Random(seed)
    return pandas.DataFrame({"time": range(times)} | {f"g{i}": gene(times, generator) for i in range(genes)})


def steps(frame: pandas.DataFrame) -> tuple[pandas.DataFrame, pandas.DataFrame]:
    states = frame.drop(columns="time")
    starts = [row for row, (now, then) in enumerate(pairwise(frame["time"])) if then > now]
    return states.iloc[starts], states.iloc[[row + 1 for row in starts]]


def baseline(frame: pandas.DataFrame) -> Rules:
    """Fill the table of every small set of inputs by vote. Take the fewest bits for set, table and errors."""
    before, after = steps(frame)
    given, following = (
        {name: int("".join(map(str, part[name])), 2) for name in part} for part in (before, after)
    )
    error_bits = [log2(comb(len(before), errors)) for errors in range(len(before) + 1)]
    best: dict[str, tuple[float, list[int], tuple[str, ...]]] = {}
    for size in range(BASELINE_INPUTS + 1):
        rule_bits = log2(comb(len(given), size)) + 2**size
        for inputs in combinations(given, size):
            cells = [(1 << len(before)) - 1]
            for name in inputs:
                cells = [part for cell in cells for part in (cell & ~given[name], cell & given[name])]
            for target, outputs in following.items():
                votes = [((cell & ~outputs).bit_count(), (cell & outputs).bit_count()) for cell in cells]
                bits = rule_bits + error_bits[sum(map(min, votes))]
                if target not in best or bits < best[target][0]:
                    best[target] = bits, [int(ones > zeros) for zeros, ones in votes], inputs
    return {target: BooleanFunction.from_truth_table(*found[1:]) for target, found in best.items()}


def one_by_one(frame: pandas.DataFrame) -> Rules:
    before, after = steps(frame)
    return {
        name: bddcanal.fit(before, after[name].to_numpy(), tolerance="auto").supported_function
        for name in after
    }


def together(frame: pandas.DataFrame) -> Rules:
    return bddcanal.fit_model(frame, time="time")


def apart(frame: pandas.DataFrame) -> Rules:
    return bddcanal.fit_model(frame, time="time", replicates="none")


METHODS: dict[str, Callable[[pandas.DataFrame], Rules]] = {
    "baseline": baseline,
    "fit, target by target": one_by_one,
    "fit_model": together,
    "fit_model, replicates kept apart": apart,
}
USUAL = ("baseline", "fit, target by target", "fit_model")


def edges(rules: Rules, targets: Iterable[str]) -> set[tuple[str, str]]:
    return {(name, target) for target in targets for name in rules[target].essential_variables}


def score(model: Model, found: Rules) -> tuple[int, int, int]:
    """Count the exact rules, the true edges and the false ones, of the targets that were measured."""
    targets = [target for target in model if target in found]
    claimed, true = edges(found, targets), edges(model, targets)
    return sum(found[name] == model[name] for name in targets), len(claimed & true), len(claimed - true)


def compare(models: list[Model], design: Design, seed: int = 0, titles: Iterable[str] = USUAL) -> None:
    print(f"{design!s:58}{'exact':>7}{'median':>8}{'true':>7}{'false':>7}{'s':>7}")
    frames = [simulate(model, design, seed + i) for i, model in enumerate(models)]
    for title in titles:
        start = process_time()
        scores = [score(model, METHODS[title](frame)) for model, frame in zip(models, frames, strict=True)]
        exact, true, false = map(sum, zip(*scores, strict=True))
        share = median(each[0] / len(model) for model, each in zip(models, scores, strict=True))
        print(f"  {title:56}{exact:7}{share:8.0%}{true:7}{false:7}{process_time() - start:7.1f}", flush=True)


def command_fits(frame: pandas.DataFrame) -> list[dict]:
    """Return the records of ``bddcanal fit --tolerance auto``, which have the p-values."""
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()) as out:
        frame.to_csv(path := Path(folder) / "series.csv", index=False)
        with redirect_stderr(io.StringIO()):
            main(["fit", str(path), "--time", "time", "--tolerance", "auto", "--format", "json"])
    return json.loads(out.getvalue())


def compare_on_independent(gene: Gene, times: int, genes: int, seed: int = 0) -> None:
    """Count the edges between two genes, which are all false, and the targets that they make significant."""
    frames = [independent(gene, times, genes, seed + i) for i in range(TARGETS // genes)]
    plain = sum(a != b for rules in map(baseline, frames) for a, b in edges(rules, rules))
    fits = [fit for frame in frames for fit in command_fits(frame)]
    others = [len(fit["input_evidence"].keys() - {fit["target"]}) for fit in fits]
    alarms = sum(count > 0 and fit["p_value"] <= 0.05 for count, fit in zip(others, fits, strict=True))
    title = f"{gene.__name__}, {times} times, {genes} genes"
    print(f"  {title:56}{plain:9}{sum(others):9}{alarms / len(fits):11.1%}", flush=True)


def compare_on_replicates(gene: Gene, runs: int, replicates: int, noise: float, seed: int = UNSEEN) -> None:
    """Count the edges between independent genes, 12 to a table, whose runs of 15 times are measured again."""
    frames = []
    for first in range(seed, seed + runs * TARGETS // 12, runs):
        series = pandas.concat(independent(gene, 15, 12, first + i) for i in range(runs))
        frames.append(replicated(series, replicates, noise, first))
    counts = [
        sum(a != b for rules in map(method, frames) for a, b in edges(rules, rules))
        for method in (baseline, together)
    ]
    title = f"{gene.__name__}, {runs} x {replicates} replicates, {noise:.0%} of cells flipped"
    print(f"  {title:56}" + "".join(f"{count:9}" for count in counts), flush=True)


def published(corpus: Path) -> list[Model]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        models = map(bddcanal.read_model, sorted(corpus.glob("bnet/*.bnet")))
        return [model for model in models if len(model) + len(model.inputs) in NODES]


def invented(nodes: int, seed: int) -> Model:
    """Give each node a nested rule of one to five inputs."""
    generator, names = random.Random(seed), [f"g{i}" for i in range(nodes)]

    def rule(k: int) -> BooleanFunction:
        table = bddcanal.random_function(k, k, seed=generator).to_truth_table()
        return BooleanFunction.from_truth_table(table, generator.sample(names, k))

    return Model({name: rule(generator.randint(1, 5)) for name in names})


def report(corpus: Path | None, repeat: int) -> None:
    models = published(corpus) if corpus else [invented(nodes, nodes) for nodes in NODES]
    count = sum(len(edges(model, model)) for model in models)
    print(f"{len(models)} models with {sum(map(len, models))} rules and {count:,} edges")
    print("The median is that of the share of a model's rules that are exact.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of undetermined rules, and of rows that are alike
        for design in DESIGNS:
            compare(models, design)
        for design in REPLICATED:
            compare(models, design, UNSEEN, [title for title in METHODS if METHODS[title] is not one_by_one])
        title = f"False edges of {TARGETS} replicated independent genes"
        print(f"{title:58}{'baseline':>9}{'fit':>9}")
        for gene, runs, replicates, noise in INDEPENDENT_REPLICATES:
            compare_on_replicates(gene, runs, replicates, noise)
        print("100 genes with nested rules, and 1,000 steps")
        compare([invented(100, 0)], Design(250, 5, 0.03), titles=["fit_model"])  # the baseline takes minutes
    title = f"False edges of {TARGETS} independent genes"
    print(f"{title:58}{'baseline':>9}{'fit':>9}{'p <= 0.05':>11}")
    for gene, times, genes in (
        *((coin, 20, 20), (persisting, 20, 20), (persisting, 10, 10)),
        *((switching_once, 15, 20), (switching_once, 25, 5), (oscillating, 24, 12)),
    ):
        compare_on_independent(gene, times, genes)
