"""Weighted thresholds: the diagram beside the recurrence in plain dd, the layers, and refusals."""

import random
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from .isolation import measure

Work = Callable[[], Any]

_WIDE = {
    "alone": "{}",
    "behind two layers": "a & (!b | {})",
    "behind a layer that is not written as one": "a & b & c | a & {}",
}


def weights_of(count: int, least: int, most: int, seed: int) -> list[int]:
    generator = random.Random(seed)
    return [generator.randint(least, most) for _ in range(count)]


def comparison(weights: list[int]) -> str:
    return " + ".join(f"{weight}*x{i}" for i, weight in enumerate(weights)) + f" > {sum(weights) // 2}"


def our_diagram(weights: list[int]) -> Work:
    from bddcanal import BooleanFunction, engine

    text = comparison(weights)
    engine()
    return lambda: BooleanFunction(text)


def our_true_rows(function: Any) -> float:
    from bddcanal import bias

    return float(bias(function) * 2 ** len(function.variables))


def plain_diagram(weights: list[int]) -> Work:
    """The recurrence over partial sums, in the written order and without reordering."""
    from dd import cudd

    bdd = cudd.BDD()
    bdd.configure(reordering=False)
    bdd.declare(*(f"x{i}" for i in range(len(weights))))
    inputs = [bdd.var(f"x{i}") for i in range(len(weights))]
    totals = [sum(weights[i:]) for i in range(len(weights) + 1)]

    @cache
    def reaches(i: int, need: int) -> Any:
        if not 0 < need <= totals[i]:
            return bdd.true if need <= 0 else bdd.false
        return bdd.ite(inputs[i], reaches(i + 1, need - weights[i]), reaches(i + 1, need))

    def work() -> Any:
        root = reaches(0, sum(weights) // 2 + 1)
        reaches.cache_clear()
        return root.count(len(weights))

    return work


def layers(text: str) -> Work:
    from bddcanal import decompose, engine

    engine()
    return lambda: decompose(text).depth


def refusal(text: str) -> Work:
    from bddcanal import BooleanFunction, LimitError, engine

    engine()

    def work() -> str:
        try:
            BooleanFunction(text)
        except LimitError:
            return "refused"
        return "built"

    return work


def report(corpus: Path | None, repeat: int) -> None:
    print("the diagram of 60 inputs with weights up to 100")
    for seed in range(3):
        weights = weights_of(60, 1, 100, seed)
        ours = measure(our_diagram, weights, repeat=repeat, answer=our_true_rows)
        plain = measure(plain_diagram, weights, repeat=repeat)
        if abs(ours.answer / plain.answer - 1) > 1e-9:
            raise SystemExit("the two diagrams differ")
        print(f"  {ours.seconds:6.3f} s, plain dd {plain.seconds:6.3f} s: {ours.seconds / plain.seconds:.2f}")
    print("3,000 inputs with nine-digit weights")
    text = comparison(weights_of(3000, 10**8, 10**9 - 1, 0))
    for name, pattern in _WIDE.items():
        peeled = measure(layers, pattern.format(text), repeat=repeat)
        built = measure(refusal, pattern.format(text), repeat=repeat)
        print(
            f"  {name:42} depth {peeled.answer} in {peeled.seconds:5.2f} s; "
            f"diagram {built.answer} in {built.seconds:5.2f} s"
        )
