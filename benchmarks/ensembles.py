"""Redundancy, alone and beside CANA; the same-bias null; and a comparison of depths at 1,000 variables."""

import warnings
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from math import isclose
from pathlib import Path
from statistics import median
from time import process_time
from typing import Any

from .isolation import measure
from .rules import nested_right

WIDE_RULES = {
    "nested, 100 inputs": nested_right(100),
    "OR of 20 pairs": " | ".join(f"a{i} & b{i}" for i in range(20)),
    "majority of 21": f"maj({', '.join(f'x{i}' for i in range(21))})",
}


def our_effectiveness(rule: Any) -> Callable[[], list[float]]:
    from bddcanal import edge_effectiveness, engine

    engine()  # imports dd
    return lambda: list(map(float, edge_effectiveness(rule).values()))


def cana_effectiveness(table: tuple[int, ...]) -> Callable[[], list[float]]:
    from cana.boolean_node import BooleanNode

    return lambda: list(BooleanNode.from_output_list(list(table)).edge_effectiveness(bound="mean"))


def published_functions(folder: Path) -> list[Any]:
    from bddcanal import read_model

    warnings.simplefilter("ignore")
    return [function for file in sorted(folder.glob("*.bnet")) for function in read_model(file).values()]


def corpus_redundancy(folder: Path) -> Callable[[], list[tuple[float, bool]]]:
    """Give the seconds that each rule takes, and whether it gets a value."""
    from bddcanal import LimitError, input_redundancy

    def timed(function: Any) -> tuple[float, bool]:
        start = process_time()
        try:
            input_redundancy(function)
        except LimitError:
            return process_time() - start, False
        return process_time() - start, True

    functions = published_functions(folder)
    return lambda: list(map(timed, functions))


def corpus_null(folder: Path) -> Callable[[], int]:
    from bddcanal import bias
    from bddcanal._networks.nulls import MAX_NULL_INPUTS
    from bddcanal._studies.expected_depths import depth_shares

    sizes = [(len(f.essential_variables), bias(f)) for f in published_functions(folder)]
    classes = [(n, int(share * 2**n)) for n, share in sizes if n <= MAX_NULL_INPUTS]
    shares = cache(depth_shares)  # as the analysis remembers them
    return lambda: len([shares(n, weight) for n, weight in classes])


def wide_comparison() -> Callable[[], int]:
    from bddcanal import compare_depths

    return lambda: sum(row["functions"] for row in compare_depths(1000, samples=2))


def report(corpus: Path | None, repeat: int) -> None:
    from bddcanal import random_function

    for name, rule in WIDE_RULES.items():
        print(f"redundancy, {name}: {measure(our_effectiveness, rule, repeat=repeat).seconds:.3f} s")
    for n, depth in ((8, 8), (12, 12), (12, 4), (12, 0)) if find_spec("cana") else ():
        table = random_function(n, depth, seed=0).to_truth_table()
        ours = measure(our_effectiveness, table, repeat=repeat)
        theirs = measure(cana_effectiveness, table)
        verdict = "the same" if all(map(isclose, ours.answer, theirs.answer)) else "DIFFERENT"
        print(
            f"redundancy, {n} inputs of depth {depth}: {ours.seconds:.3f} s, "
            f"CANA {theirs.seconds / ours.seconds:.1f} times as long, {verdict} values"
        )
    run = measure(wide_comparison)
    print(f"compare 1000: {run.seconds:.1f} s for {run.answer} samples")
    if corpus is None:
        return
    run = measure(corpus_null, corpus / "bnet", repeat=repeat)
    print(f"same-bias null of {run.answer:,} published rules: {run.seconds:.2f} s")
    run = measure(corpus_redundancy, corpus / "bnet")
    seconds, answered = zip(*run.answer, strict=True)
    print(
        f"redundancy of {len(answered):,} published rules: {sum(answered) / len(answered):.2%} answered, "
        f"{run.seconds:.1f} s, median {median(seconds) * 1e6:.0f} µs, longest {max(seconds):.1f} s, "
        f"{run.peak_mb:.0f} MB"
    )
