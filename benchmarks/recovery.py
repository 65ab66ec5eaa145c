"""How many rules of a known network come back from its noisy time series, beside a plain baseline."""

import random
import warnings
from collections.abc import Callable, Iterable, Mapping
from itertools import combinations, pairwise
from math import comb, log2
from pathlib import Path
from statistics import median
from time import process_time
from typing import NamedTuple

import pandas

import bddcanal
from bddcanal import BooleanFunction, Model

NODES = range(9, 25)
BASELINE_INPUTS = 3

Rules = Mapping[str, BooleanFunction]


class Design(NamedTuple):
    runs: int
    states: int  # of each run
    noise: float  # the share of cells that are flipped when they are measured
    slips: float = 0  # the share of updates that go wrong, and so affect what follows

    def __str__(self) -> str:
        slips = f", {self.slips:.0%} of updates wrong" if self.slips else ""
        return f"{self.runs} runs of {self.states}, {self.noise:.0%} of cells flipped{slips}"


DESIGNS = (
    Design(60, 5, 0.03),
    Design(300, 5, 0.03),
    Design(30, 8, 0),
    Design(100, 5, 0.1),
    Design(60, 5, 0, 0.03),
)


def simulate(model: Model, design: Design, seed: int) -> pandas.DataFrame:
    """Update all nodes at once, from random states. An input keeps its value."""
    generator, rows = random.Random(seed), []
    for _ in range(design.runs):
        state = {name: generator.getrandbits(1) for name in (*model, *model.inputs)}
        for time in range(design.states):
            if time:
                state |= {
                    name: rule(state) ^ (generator.random() < design.slips) for name, rule in model.items()
                }
            rows.append([time, *(value ^ (generator.random() < design.noise) for value in state.values())])
    return pandas.DataFrame(rows, columns=["time", *model, *model.inputs])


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


METHODS: dict[str, Callable[[pandas.DataFrame], Rules]] = {
    "baseline": baseline,
    "fit, target by target": one_by_one,
    "fit_model": together,
}


def score(model: Model, found: Rules) -> tuple[int, int, int]:
    """Count the exact rules, the false edges and the missed ones."""
    edges, true = (
        {(name, target) for target in model for name in rules[target].essential_variables}
        for rules in (found, model)
    )
    return sum(found[target] == model[target] for target in model), len(edges - true), len(true - edges)


def compare(models: list[Model], design: Design, seed: int = 0, titles: Iterable[str] = METHODS) -> None:
    print(f"{design!s:52}{'exact':>7}{'median':>8}{'false':>7}{'missed':>8}{'s':>7}")
    frames = [simulate(model, design, seed + i) for i, model in enumerate(models)]
    for title in titles:
        start = process_time()
        scores = [score(model, METHODS[title](frame)) for model, frame in zip(models, frames, strict=True)]
        exact, false, missed = map(sum, zip(*scores, strict=True))
        share = median(each[0] / len(model) for model, each in zip(models, scores, strict=True))
        print(
            f"  {title:50}{exact:7}{share:8.0%}{false:7}{missed:8}{process_time() - start:7.1f}", flush=True
        )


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


def edges_from_noise(genes: int, rows: int, tables: int) -> int:
    generator, edges = random.Random(0), 0
    for _ in range(tables):
        columns = {f"g{i}": generator.choices((0, 1), k=rows) for i in range(genes)}
        edges += sum(len(rule.variables) for rule in bddcanal.fit_model(pandas.DataFrame(columns)).values())
    return edges


def report(corpus: Path | None, repeat: int) -> None:
    models = published(corpus) if corpus else [invented(nodes, nodes) for nodes in NODES]
    edges = sum(len(rule.essential_variables) for model in models for rule in model.values())
    print(f"{len(models)} models with {sum(map(len, models))} rules and {edges:,} edges")
    print("The median is that of the share of a model's rules that are exact.")
    for design in DESIGNS:
        compare(models, design)
    print("100 genes with nested rules, and 1,000 steps")
    compare([invented(100, 0)], Design(250, 5, 0.03), titles=["fit_model"])  # the baseline takes minutes
    for rows in (20, 100, 1000):
        edges = edges_from_noise(20, rows, 10)
        print(f"Edges from 10 tables of pure noise, of 20 genes and {rows:,} rows: {edges}")
