import random
from statistics import pvariance

import pytest

from bddcanal._formats.tables.thresholds import split_in_two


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
