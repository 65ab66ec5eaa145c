import math
import random
from pathlib import Path
from statistics import pvariance

import pytest

from bddcanal._formats.tables.thresholds import split_in_two

TABLES = Path(__file__).parent / "tables"


@pytest.mark.parametrize("share", [0.5, 0.1])
@pytest.mark.parametrize(
    "draw",
    [
        lambda generator, high: generator.gauss(8 * high - 3, 1),
        lambda generator, high: generator.lognormvariate(8 * high, 1),
        lambda generator, high: generator.randint(40, 400) if high else generator.choice((0, 0, 1, 2)),
        lambda generator, high: generator.gauss(8 * high - 3, 1) * 1e300,
    ],
)
def test_two_groups_are_found(draw, share):
    generator = random.Random(0)
    groups = [generator.random() < share for _ in range(200)]
    values = [draw(generator, high) for high in groups]
    threshold, is_clear = split_in_two(values)
    assert is_clear and [value > threshold for value in values] == groups


@pytest.mark.parametrize("count", [20, 500])
@pytest.mark.parametrize(
    ("law", "arguments"),
    [("gauss", (5, 1)), ("uniform", (0, 1)), ("lognormvariate", (0, 1)), ("expovariate", (1,))],
)
def test_one_group_is_seldom_taken_for_two(law, arguments, count):
    draw = getattr(random.Random(0), law)
    assert sum(split_in_two([draw(*arguments) for _ in range(count)]).is_clear for _ in range(40)) <= 6


def test_the_split_has_the_least_variance():
    generator = random.Random(0)
    for _ in range(50):
        values = [-1.0, *(generator.randint(-9, 9) + generator.random() for _ in range(8))]

        def spread(threshold, values=values):
            groups = [v for v in values if v <= threshold], [v for v in values if v > threshold]
            return sum(len(group) * pvariance(group) for group in groups if group)

        assert spread(split_in_two(values).threshold) == pytest.approx(min(map(spread, values)))


def test_odd_columns():
    assert split_in_two([5.0, 5.0]) == (5, False)
    assert split_in_two([1.0, 2.0, 2.0]) == (1.5, True)
    assert not split_in_two([4.0, 5.0, 6.0, 4.5, 5.5, 900.0]).is_clear
    assert split_in_two([1.0, 1.0000000000000002]).threshold == 1


@pytest.mark.parametrize("zeros", [0.3, 0.6, 0.9, 1])
@pytest.mark.parametrize("scale", [float, math.log1p])
@pytest.mark.parametrize(
    "draw",
    [
        lambda generator, high: abs(generator.gauss(high, 0.06)),
        lambda generator, high: generator.gauss(40, 6) if high else generator.expovariate(2),
        lambda generator, high: generator.lognormvariate(6 * high, 0.6),
        lambda generator, high: generator.randint(30, 200) if high else generator.choice((1, 1, 1, 2)),
    ],
)
def test_zeros_do_not_draw_the_cut_into_the_low_group(draw, scale, zeros):
    for generator in map(random.Random, range(5)):
        groups = [generator.random() < 0.45 for _ in range(200)]
        values = [scale(draw(generator, high)) * (high or generator.random() > zeros) for high in groups]
        threshold, is_clear = split_in_two(values)
        assert is_clear and [value > threshold for value in values] == groups


def test_zeros_beside_one_group_that_reaches_them_are_seldom_clear():
    generator = random.Random(0)
    for draw in (lambda: generator.expovariate(1), lambda: generator.choice((1, 1, 1, 2, 2, 3, 4))):
        columns = ([draw() * (generator.random() < 0.6) for _ in range(300)] for _ in range(20))
        assert sum(split_in_two(values).is_clear for values in columns) <= 3


def test_a_table_with_many_zeros(command):
    outcome = command("fit", TABLES / "binarize-zeros.csv", "--binarize", "--tolerance", "auto")
    assert [line.split()[-4] for line in outcome.err.splitlines()] == ["67", "56", "36"]
    assert outcome.out.startswith("Tgt = Act & !Rep\n") and "all 120 rows" in outcome.out


def test_the_messages_of_a_wide_table_are_gathered(command):
    call = "fit", TABLES / "binarize-flood.csv", "--binarize", "--target", "g0", "--tolerance", "auto"
    err = command(*call).err
    assert len(err.splitlines()) == 2 and "60 columns do not fall into two groups" in err
    assert command(*call, "--thresholds").err.count("is 1 above") == 60
