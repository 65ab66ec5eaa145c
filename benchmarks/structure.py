"""The tree of a function, and what rests on it: text, path lengths in any order, and comparisons."""

from collections.abc import Callable
from pathlib import Path
from statistics import median

from .ensembles import published_functions
from .isolation import measure, time_each
from .rules import nested_left, nested_right, wide_or

Work = Callable[[], object]

WIDTH = 10_000


def published_trees(folder: Path) -> Callable[[], list[tuple[float, bool]]]:
    from bddcanal import is_read_once

    functions = published_functions(folder)
    return lambda: time_each(functions, is_read_once)


def one_tree(text: str) -> Work:
    from bddcanal import BooleanFunction, structure

    function = BooleanFunction(text)
    return lambda: structure(function).kind


def chain_repr(n: int) -> Work:
    from bddcanal import BooleanFunction

    function = BooleanFunction(" | ".join(f"x{i} & x{i + 1}" for i in range(n - 1)))
    return lambda: f"{len(repr(function))} characters"


def float_chances(n: int, minimize: bool) -> Work:
    from bddcanal import BooleanFunction, average_path_length, minimize_path_length

    function = BooleanFunction(wide_or(n))
    chances = {name: 1 / (i + 3) for i, name in enumerate(function.variables)}
    if minimize:
        return lambda: f"{float(minimize_path_length(function, budget=0, probabilities=chances).value):.4f}"
    return lambda: f"{float(average_path_length(function, None, chances)):.4f}"


def comparison(n: int) -> Work:
    from bddcanal import compare_depths

    def work() -> str:
        rows = compare_depths(n)
        empty = sum(row[column] is None for row in rows for column in row if column.endswith("_mean"))
        return f"{empty} means empty, {sum(row['proven'] for row in rows) / len(rows):.0%} of minima proven"

    return work


def report(corpus: Path | None, repeat: int) -> None:
    for label, prepare, *arguments in (
        (f"tree of one OR of {WIDTH:,}", one_tree, wide_or(WIDTH)),
        ("tree of x1 & (x2 | (x3 & ...", one_tree, nested_right(WIDTH)),
        ("tree of ((x1 | x2) & x3) | ...", one_tree, nested_left(WIDTH)),
        ("repr of x0 & x1 | x1 & x2 | ..., 1,000", chain_repr, 1000),
        ("path length, 2,000 float probabilities", float_chances, 2000, False),
        ("its minimum", float_chances, 2000, True),
        ("compare 60", comparison, 60),
        ("compare 100", comparison, 100),
    ):
        run = measure(prepare, *arguments)
        print(f"{label:44}{run.seconds:9.3f} s  {run.answer}", flush=True)
    if corpus is not None:
        run = measure(published_trees, corpus / "bnet")
        seconds, read_once = zip(*run.answer, strict=True)
        print(
            f"trees of {len(seconds):,} published rules: {run.seconds:.2f} s, "
            f"median {median(seconds) * 1e6:.0f} µs, {sum(read_once):,} read-once"
        )
