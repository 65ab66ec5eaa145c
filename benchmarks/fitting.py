"""How honest, how robust and how quick `fit` is."""

import io
import random
import tempfile
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path

import bddcanal
from bddcanal._cli import main

from .isolation import measure

ROWS, VARIABLES = 100_000, 100
NOISE_TABLES = 400
SEEDS = 25


def random_rows(count: int, n: int, generator: random.Random) -> list[list[int]]:
    return [list(map(int, f"{generator.getrandbits(n):0{n}b}")) for _ in range(count)]


def plant(n: int, layers: tuple[int, ...], generator: random.Random) -> tuple[list[int], tuple[int, ...]]:
    """Return the columns and the truth table of a nested rule."""
    k = sum(layers)
    function = bddcanal.random_function(k, k, layers=layers, seed=generator)
    return generator.sample(range(n), k), function.to_truth_table()


def output(row: list[int], columns: list[int], table: tuple[int, ...]) -> int:
    position = 0
    for column in columns:
        position = 2 * position + row[column]
    return table[position]


def false_alarms(count: int, n: int, repeats: int, tolerance: float) -> float:
    generator = random.Random(0)
    alarms = 0
    for _ in range(NOISE_TABLES):
        rows, outputs = random_rows(count, n, generator), generator.choices((0, 1), k=count)
        result = bddcanal.fit(
            rows * repeats, outputs * repeats, tolerance=tolerance, permutations=199, seed=generator
        )
        alarms += result.p_value is not None and result.p_value <= 0.05
    return alarms / NOISE_TABLES


def recoveries(layers: tuple[int, ...], tolerance: float | str) -> int:
    generator = random.Random(0)
    found = 0
    for _ in range(SEEDS):
        rows, (columns, table) = random_rows(3000, 30, generator), plant(30, layers, generator)
        flipped = set(generator.sample(range(3000), 60))
        outputs = [output(row, columns, table) ^ (i in flipped) for i, row in enumerate(rows)]
        result = bddcanal.fit(rows, outputs, tolerance=tolerance)
        planted = bddcanal.BooleanFunction.from_truth_table(table, [f"x{i + 1}" for i in columns])
        found += result.supported_function == planted and set(result.misfits) == flipped
    return found


def one_target(noise: float, tolerance: float) -> Callable[[], object]:
    generator = random.Random(0)
    rows, rule = random_rows(ROWS, VARIABLES, generator), plant(VARIABLES, (1, 1, 2), generator)
    outputs = [output(row, *rule) ^ (generator.random() < noise) for row in rows]
    return lambda: bddcanal.fit(rows, outputs, tolerance=tolerance, permutations=999, seed=0).p_value


def wide_table(n: int) -> Callable[[], object]:
    rows = random_rows(50, n, random.Random(0))
    return lambda: bddcanal.fit(rows, [row[0] & row[1] for row in rows]).depth


def write_series(path: Path) -> None:
    """Write runs of four states of a network of nested rules."""
    generator = random.Random(0)
    rules = [plant(VARIABLES, (1, 2), generator) for _ in range(VARIABLES)]
    lines = [",".join(["time", *(f"g{i}" for i in range(VARIABLES))])]
    for state in random_rows(ROWS // 4, VARIABLES, generator):
        for time in range(4):
            state = [output(state, *rule) for rule in rules] if time else state
            lines.append(",".join(map(str, [time, *state])))
    path.write_text("\n".join(lines))


def command(*arguments: str) -> Callable[[], object]:
    def run() -> int:
        with redirect_stdout(io.StringIO()):
            return main(["fit", *arguments])

    return run


def report(corpus: Path | None, repeat: int) -> None:
    print(f"Share of {NOISE_TABLES} tables of noise with p <= 0.05")
    for count, n, repeats, tolerance in ((12, 20, 1, 0), (30, 50, 1, 0), (12, 20, 4, 0), (30, 20, 2, 0.25)):
        share = false_alarms(count, n, repeats, tolerance)
        print(f"  {count} x {n}, each row {repeats} times, tolerance {tolerance}: {share:.1%}")

    print(f"Rule and flips recovered, of {SEEDS}: 4 of 30 variables, 3,000 rows, 2% flipped")
    for layers in ((4,), (1, 3), (2, 2), (1, 1, 2)):
        counts = (
            f"{recoveries(layers, tolerance)} at tolerance {tolerance}" for tolerance in (0.05, 0.1, "auto")
        )
        print(f"  layers {layers}: {', '.join(counts)}")

    narrow, wide = (measure(wide_table, n, repeat=repeat).seconds for n in (3000, 9000))
    print(f"50 rows of 9,000 variables: {wide:.2f} s, or {wide / narrow:.1f} times the time for 3,000")

    print(f"{ROWS:,} rows of {VARIABLES} variables, with p-values")
    for title, noise, tolerance in (("nested", 0, 0), ("2% flipped", 0.02, 0.05), ("random", 0.5, 0)):
        run = measure(one_target, noise, tolerance, repeat=repeat)
        print(f"  {title}: {run.seconds:.1f} s, {run.peak_mb:.0f} MB")
    with tempfile.TemporaryDirectory() as folder:
        write_series(path := Path(folder) / "series.csv")
        one = measure(command, str(path), "--time", "time", "--target", "g0")
        every = measure(command, str(path), "--time", "time")
    assert one.answer == every.answer == 0
    print(f"  a time series from CSV, all {VARIABLES} targets: {every.seconds:.1f} s, {every.peak_mb:.0f} MB")
    print(f"  that is {every.seconds / one.seconds:.1f} times the time for one target")
