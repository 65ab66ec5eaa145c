"""Wide rules from the textbooks, as text and by operators, beside plain dd.cudd with its defaults."""

import operator
import random
import re
from collections.abc import Callable
from functools import reduce
from itertools import combinations, product
from pathlib import Path
from typing import Any

from .isolation import measure

Variable = Callable[[str], Any]  # gives something that has &, |, ^ and ~
Family = Callable[[Variable], Any]


class Text(str):
    """A rule that the operators write out."""

    def __and__(self, other: str) -> "Text":
        return Text(f"({self} & {other})")

    def __or__(self, other: str) -> "Text":
        return Text(f"({self} | {other})")

    def __xor__(self, other: str) -> "Text":
        return Text(f"({self} ^ {other})")

    def __invert__(self) -> "Text":
        return Text(f"!{self}")


def xor(f: Any, g: Any) -> Any:
    return f.bdd.apply("xor", f, g) if hasattr(f, "bdd") else f ^ g  # dd's nodes lack the operator


def every(parts: Any) -> Any:
    return reduce(operator.and_, parts)


def some(parts: Any) -> Any:
    return reduce(operator.or_, parts)


def parity_checks(x: Variable) -> Any:
    generator = random.Random(0)
    checks = ([f"c{i}", *(f"d{j}" for j in sorted(generator.sample(range(48), 14)))] for i in range(12))
    return every(reduce(xor, map(x, check)) for check in checks)


def adder(x: Variable) -> Any:
    carry = x("c")
    for i in range(256):
        a, b = x(f"a{i}"), x(f"b{i}")
        carry = a & b | carry & xor(a, b)
    return carry


def multiplexer(x: Variable) -> Any:
    def address(i: int) -> Any:
        return every(x(f"s{j}") if i >> j & 1 else ~x(f"s{j}") for j in range(8))

    return some(x(f"d{i}") & address(i) for i in range(256))


def grid(x: Variable) -> Any:
    """The independent sets of a 12 by 12 grid."""
    cells = list(product(range(12), repeat=2))
    edges = [(a, b) for a, b in combinations(cells, 2) if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    return every(~(x("g{}_{}".format(*a)) & x("g{}_{}".format(*b))) for a, b in edges)


def queens(x: Variable) -> Any:
    def square(row: int, column: int) -> Any:
        return x(f"q{row}_{column}")

    def attacked(i: int, j: int) -> Any:
        lines = (
            c for c in cells if c != (i, j) and (i == c[0] or j == c[1] or abs(i - c[0]) == abs(j - c[1]))
        )
        return some(square(*cell) for cell in lines)

    cells = list(product(range(8), repeat=2))
    rows = [some(square(i, j) for j in range(8)) for i in range(8)]
    return every(rows + [~(square(*cell) & attacked(*cell)) for cell in cells])


def queens_by_pairs(x: Variable) -> Any:
    def attack(a: tuple[int, int], b: tuple[int, int]) -> bool:
        return a[0] == b[0] or a[1] == b[1] or abs(a[0] - b[0]) == abs(a[1] - b[1])

    squares = {cell: x("q{}_{}".format(*cell)) for cell in product(range(8), repeat=2)}
    rows = [some(squares[i, j] for j in range(8)) for i in range(8)]
    return every(rows + [~(squares[a] & squares[b]) for a, b in combinations(squares, 2) if attack(a, b)])


def random_clauses(x: Variable) -> Any:
    generator = random.Random(0)

    def clause() -> Any:
        return some(
            x(f"v{i}") if generator.getrandbits(1) else ~x(f"v{i}") for i in generator.sample(range(40), 3)
        )

    return every(clause() for _ in range(120))


def overlapping_votes(x: Variable) -> Any:
    """Majorities of five random voters each, all of which must pass."""
    generator = random.Random(0)
    boards = (generator.sample(range(44), 5) for _ in range(20))
    return every(
        some(every(x(f"v{i}") for i in three) for three in combinations(board, 3)) for board in boards
    )


def sliding_votes(x: Variable) -> Any:
    windows = (range(start, start + 5) for start in range(196))
    return every(some(every(x(f"v{i}") for i in three) for three in combinations(w, 3)) for w in windows)


def disjoint_terms(x: Variable) -> Any:
    return some(x(f"a{i}") & x(f"b{i}") for i in range(2000))


FAMILIES = (
    parity_checks,
    adder,
    multiplexer,
    grid,
    queens,
    queens_by_pairs,
    random_clauses,
    overlapping_votes,
    sliding_votes,
    disjoint_terms,
)


def ours(family: Family, way: str) -> Callable[[], Any]:
    from bddcanal import BooleanFunction, Formula, engine

    engine()  # loads dd
    text = str(family(Text))
    return {
        "as text": lambda: BooleanFunction(text),
        "by formulas": lambda: BooleanFunction(family(Formula)),
        "by operators": lambda: family(BooleanFunction),
    }[way]


def plain_dd(family: Family, as_text: bool) -> Callable[[], Any]:
    from dd.cudd import BDD

    text = str(family(Text))
    names = list(dict.fromkeys(re.findall(r"\w+", text)))
    warm = BDD()
    warm.add_expr("TRUE")  # this builds dd's parser

    def work() -> Any:
        manager = BDD()
        manager.declare(*names)
        return manager.add_expr(text) if as_text else family(manager.var)

    return work


def our_bias(function: Any) -> float:
    from bddcanal import bias

    return float(bias(function))


def dd_bias(node: Any) -> float:
    known = {node.bdd.true: 1.0, node.bdd.false: 0.0}
    stack = [node]
    while stack:
        top = stack.pop()
        children = (~top.low, ~top.high) if top.negated else (top.low, top.high)
        if waiting := [child for child in children if child not in known]:
            stack += [top, waiting[0]]
        else:
            known[top] = sum(known[child] for child in children) / 2
    return known[node]


def report(corpus: Path | None, repeat: int) -> None:
    print(f"{'wide rule':20}{'built':14}{'dd s':>9}{'our s':>9}{'ours / dd':>11}  bias")
    for family, way in product(FAMILIES, ("as text", "by formulas", "by operators")):
        theirs = measure(plain_dd, family, way == "as text", repeat=repeat, answer=dd_bias)
        we = measure(ours, family, way, repeat=repeat, answer=our_bias)
        agree = abs(theirs.answer - we.answer) <= 1e-9 * we.answer
        print(
            f"{family.__name__.replace('_', ' '):20}{way:14}"
            f"{theirs.seconds:9.3f}{we.seconds:9.3f}{we.seconds / theirs.seconds:11.2f}"
            f"  {'agrees' if agree else 'DIFFERS'}",
            flush=True,
        )
