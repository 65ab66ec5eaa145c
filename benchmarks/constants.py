"""What each tuned constant of `fit` is worth: the same made-up data, fitted with one constant changed."""

import random
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from time import process_time
from unittest.mock import patch

import bddcanal
from bddcanal import BooleanFunction, Model

from .recovery import Design, simulate

COLUMNS = 20
NAMES = [f"x{i + 1}" for i in range(COLUMNS)]
NOISE = 0.03  # the share of cells that are flipped, of inputs and outputs alike
SHAPES = (
    *("0 & 1", "0 & (1 | 2)", "0 & 1 & (2 | 3)", "0 | 1 & (2 | 3 & 4)", "0 & 1 & 2 & 3 & 4"),
    *("0 & 1 & (2 | 3 | 4 | 5)", "0 & 1 | 2 & 3", "(0 | 1) & (2 | 3) & 4", "maj(0, 1, 2)", "0 & (1 ^ 2)"),
    *("0 ^ 1 ^ 2", "0 & 1 | !0 & 2 & 3"),
)

# By module of bddcanal._fitting, the values to try in place of each constant.
ONE_TARGET = {
    "rules": {"_ANY_INPUT": (0, 4), "_EACH_INPUT": (0, 1.4), "_FEW_CELLS": (1,)},
    "trees": {"_LAYER": (0, 2), "_BRANCH": (0, 3), "_REPEAT": (0,)},
    "search": {
        "_SHORTLIST": (5,),
        "_BEAM": (2, 12),
        "_HOPELESS": (1000,),
        "_LOOKAHEAD": (0,),
        "_PURSUIT": (0,),
        "_RARE": (0,),
        "_TABLE_BEAM": (1, 8),
        "_TABLE": (0,),
        "_PARITY_SIZE": (0,),
    },
    "selection": {"_DEVIATIONS": (0,), "_FEW_HINTS": (0,), "_HINTED": (0, 100)},
}
NETWORK = {
    "rules": {"_EACH_IN_SERIES": (0, 0.7)},
    "network": {"_ROUNDS": (0, 1, 8), "_SWEEPS": (1, 16), "_POOLING": (0, 10**6), "_FAILING": (0,)},
}


def random_rule(names: list[str], shapes: tuple[str, ...], generator: random.Random) -> BooleanFunction:
    literals = [generator.choice(("", "!")) + name for name in generator.sample(names, 6)]
    return BooleanFunction("".join(literals[int(c)] if c.isdigit() else c for c in generator.choice(shapes)))


def tables(generator: random.Random) -> Iterator[tuple[list[list[int]], list[int], BooleanFunction | None]]:
    """Yield 120 tables with a rule, of which 40 have columns that go together, and 60 of pure noise."""
    for count, alike in [(60, 0), (200, 0), (600, 0.7)] * 40:
        rule, rows, outputs = random_rule(NAMES, SHAPES, generator), [], []
        for _ in range(count):
            row = generator.choices((0, 1), k=COLUMNS)
            for i in range(1, COLUMNS, 2):
                row[i] = row[i - 1] if generator.random() < alike else row[i]
            outputs.append(rule(dict(zip(NAMES, row, strict=True))) ^ (generator.random() < NOISE))
            rows.append([value ^ (generator.random() < NOISE) for value in row])
        yield rows, outputs, rule
    for count in (20, 60) * 30:
        rows = [generator.choices((0, 1), k=COLUMNS) for _ in range(count)]
        yield rows, generator.choices((0, 1), k=count), None


def variants(constants: dict[str, dict[str, tuple[float, ...]]]) -> Iterator[str]:
    """Yield a title for each change, while that change is in force."""
    yield "as they are"
    for module, changes in constants.items():
        for name, values in changes.items():
            for value in values:
                with patch.object(import_module(f"bddcanal._fitting.{module}"), name, value):
                    yield f"{name} = {value}"


def score(pairs: list[tuple[BooleanFunction, BooleanFunction]]) -> str:
    exact = sum(found == true for found, true in pairs)
    false = sum(len({*found.essential_variables} - {*true.essential_variables}) for found, true in pairs)
    return f"{exact} of {len(pairs)} rules exact, {false} false inputs"


def report(corpus: Path | None, repeat: int) -> None:
    generator = random.Random(0)
    cases = list(tables(generator))
    for title in variants(ONE_TARGET):
        start = process_time()
        fits = [(bddcanal.fit(*case, tolerance="auto").supported_function, rule) for *case, rule in cases]
        alarms = sum(bool(found.essential_variables) for found, rule in fits if rule is None)
        planted = score([(found, rule) for found, rule in fits if rule is not None])
        print(f"{title}: {planted}, {alarms} rules in noise, {process_time() - start:.1f} s", flush=True)

    genes = NAMES[:12]
    models = [Model({name: random_rule(genes, SHAPES[:8], generator) for name in genes}) for _ in range(8)]
    frames = [simulate(model, Design(60, 5, 0.05), seed) for seed, model in enumerate(models)]
    for title in variants(NETWORK):
        start = process_time()
        fitted = [bddcanal.fit_model(frame, time="time") for frame in frames]
        pairs = [
            (found[name], true[name]) for found, true in zip(fitted, models, strict=True) for name in genes
        ]
        print(f"networks, {title}: {score(pairs)}, {process_time() - start:.1f} s", flush=True)
