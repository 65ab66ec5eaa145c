"""How bddcanal scales, and how long its largest jobs take."""

import random
from collections.abc import Callable
from itertools import product
from typing import Any

import bddcanal
from bddcanal import BooleanFunction, decompose, depth, minimize_path_length

from .isolation import measure, peak_mb
from .rules import made_rules, nested_left, nested_right, random_rule, wide_or

Work = Callable[[], Any]


def one_rule(write: Callable[[int], str], n: int) -> Work:
    text = write(n)
    return lambda: depth(text)


def one_model(count: int) -> Work:
    text = "".join(f"t{i}, {rule}\n" for i, rule in enumerate(made_rules(count)))
    parse_model = bddcanal.parse_model
    return lambda: sum(map(depth, parse_model(text).values()))


def minimize_all(rules: list[str]) -> Work:
    def work() -> str:
        results = [
            (len(decompose(f).recessive_variables), minimize_path_length(f).optimal)
            for f in map(BooleanFunction, rules)
        ]
        large = [proven for core, proven in results if core >= 20]
        unproven = sum(not proven for _, proven in results)
        return f"{unproven} unproven; {sum(large)} of {len(large)} cores of 20+ variables proven"

    return work


def dense_core(n: int) -> Work:
    f = bddcanal.random_function(n, 0, seed=0)
    return lambda: "proven" if minimize_path_length(f).optimal else "NOT PROVEN"


def every_measure(text: str) -> Work:
    names = "bias activities average_sensitivity input_signs symmetry_groups canalizing_strength"
    measures = [getattr(bddcanal, name) for name in names.split()]

    def work() -> None:
        for each in measures:
            each(text)
        bddcanal.kset_canalizing_proportion(text, 50)

    return work


def counts() -> Work:
    return lambda: f"{sum(bddcanal.count_functions(1000, k).bit_length() for k in (1000, 990)):,} bits"


def comparison() -> Work:
    return lambda: f"{len(bddcanal.compare_depths(40))} depths"


def fitting(planted: bool) -> Work:
    generator = random.Random(0)
    rows = [list(map(int, f"{generator.getrandbits(100):0100b}")) for _ in range(100_000)]
    f = bddcanal.random_function(100, 100, seed=0)
    outputs = [
        f(dict(zip(f.variables, row, strict=True))) if planted else generator.getrandbits(1) for row in rows
    ]
    return lambda: f"depth {bddcanal.fit(rows, outputs).depth}"


def a_million_rules() -> Work:
    def work() -> str:
        generator = random.Random(0)
        peaks = []
        for tenth, i in product(range(10), range(100_000)):
            depth(f"r{tenth}_{i} ^ {random_rule(generator, 4)}")
            if i == 99_999:
                peaks.append(peak_mb())
        return f"peak {peaks[0]:.0f} MB after 100,000, ratio {peaks[-1] / peaks[0]:.2f} at the end"

    return work


def report(rules: list[str], repeat: int) -> None:
    print(f"\n{'ten times the size':44}{'small s':>9}{'large s':>9}{'time ratio':>12}{'memory ratio':>14}")
    for label, prepare, arguments, size in (
        ("one OR, 1,000 to 10,000 variables", one_rule, (wide_or,), 1000),
        ("x1 & (x2 | (x3 & ...", one_rule, (nested_right,), 1000),
        ("((x1 | x2) & x3) | ...", one_rule, (nested_left,), 1000),
        ("a model, 10,000 to 100,000 rules", one_model, (), 10_000),
    ):
        small, large = (measure(prepare, *arguments, n, repeat=repeat) for n in (size, 10 * size))
        memory = f"{large.added_mb / small.added_mb:.1f}" if small.added_mb else "-"
        ratio = large.seconds / small.seconds
        print(f"{label:44}{small.seconds:9.3f}{large.seconds:9.3f}{ratio:12.1f}{memory:>14}")

    print(f"\n{'job':44}{'s':>9}{'peak MB':>9}")
    for label, prepare, *arguments in (
        (f"minimize {len(rules):,} rules", minimize_all, rules),
        ("minimize a dense core of 14 variables", dense_core, 14),
        ("every measure, 100 nested inputs", every_measure, nested_right(100)),
        ("every measure, majority of 101", every_measure, f"maj({wide_or(101).replace('|', ',')})"),
        ("B(1000, 1000) and B(1000, 990)", counts),
        ("compare_depths(40)", comparison),
        ("fit 100,000 x 100, planted rule", fitting, True),
        ("fit 100,000 x 100, random outputs", fitting, False),
        ("a million different rules", a_million_rules),
    ):
        run = measure(prepare, *arguments)
        print(f"{label:44}{run.seconds:9.2f}{run.peak_mb:9.0f}  {run.answer or ''}", flush=True)
