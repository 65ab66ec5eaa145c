from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import permutations
from statistics import mean, pstdev

import pandas as pd
import pytest

import oracle
from bddcanal import compare_depths, expected_path_length, limits, path_length_bounds


def test_the_means_of_four_variables():
    rows = compare_depths(4)
    assert [str(row["minimum_mean"]) for row in rows] == ["46071/15506", "197/91", "27/14", "7/4", "15/8"]
    assert [row["functions"] for row in rows] == [62024, 2184, 336, 256, 736]
    for row in rows:
        assert (row["minimum_min"], row["minimum_max"]) == (row["lower_bound"], row["upper_bound"])
        assert (row["exact"], row["proven"], row["core"]) == (True, 1, "all")
        assert row["expected_path_length"] == float(row["layers_first_mean"])


def test_the_random_order_covers_every_order():
    for row in compare_depths(3):
        tables = [table for table in oracle.all_tables(3) if oracle.depth(table) == row["depth"]]
        lengths = [oracle.path_length(table, order) for table in tables for order in permutations(range(3))]
        assert (row["random_mean"], row["random_max"]) == (mean(lengths), max(lengths))
        assert row["random_sd"] == pytest.approx(pstdev(lengths))


def test_a_random_order_needs_no_diagram():
    with limits(nodes=2000):
        (row,) = compare_depths(100, depths=[0], samples=3)
    assert row["random_mean"] > row["minimum_mean"] > 2


def test_essential_functions():
    rows = compare_depths(3, essential=True)
    assert [(row["depth"], row["functions"]) for row in rows] == [(0, 130), (1, 24), (3, 64)]
    for row in rows:
        assert row["expected_path_length"] == float(row["layers_first_mean"])
        assert row["minimum_min"] == row["lower_bound"]
    (row,) = compare_depths(5, depths=[3], essential=True)
    assert row["minimum_min"] == row["minimum_max"] == row["expected_path_length"] == 2
    with pytest.raises(ValueError, match="5 essential variables has depth 4"):
        compare_depths(5, depths=[4], essential=True)


def test_a_uniform_core_that_cannot_be_drawn():
    wide, narrow = compare_depths(1000, depths=[0, 995], core="uniform", samples=2)
    assert list(wide) == list(narrow)
    assert list(wide.items())[23] == ("expected_path_length", expected_path_length(1000, 0))
    assert (wide["functions"], wide["random_mean"], wide["minimum_sd"], wide["proven"]) == (
        0,
        None,
        None,
        None,
    )
    assert narrow["random_mean"] > narrow["minimum_mean"] == 2


def test_the_default_core_where_a_formula_is_too_wide():
    rows = compare_depths(101, samples=2)
    assert [row["depth"] for row in rows] == list(range(102))
    assert [row["depth"] for row in rows if row["functions"]] == [
        0,
        1,
        2,
        3,
        4,
        6,
        8,
        10,
        12,
        16,
        32,
        64,
        101,
    ]
    assert (rows[0]["core"], rows[0]["minimum_mean"]) == ("parity", 101)
    assert compare_depths(101, depths=[90], samples=2)[0]["core"] == "formula"


def test_samples_agree_with_the_census():
    for exact, sampled in zip(compare_depths(3), compare_depths(3, core="uniform", samples=100), strict=True):
        assert isinstance(sampled["random_mean"], float)
        assert not sampled["exact"]
        for order in ("random", "layers_first", "minimum"):
            assert abs(sampled[f"{order}_mean"] - exact[f"{order}_mean"]) <= 4 * sampled[f"{order}_se"]


@pytest.mark.parametrize("core", [None, "parity", "majority"])
def test_sampled_rows(core):
    frame = pd.DataFrame(compare_depths(14, samples=3, core=core))
    assert set(frame["core"]) == {core or "formula"}
    assert (frame["lower_bound"] <= frame["minimum_min"]).all()
    assert (frame["minimum_max"] <= frame["upper_bound"]).all()
    assert (frame["minimum_mean"] <= frame["layers_first_mean"]).all()
    assert frame["minimum_mean"].iloc[-1] == 2 - Fraction(2, 2**14)


def test_a_row_depends_on_neither_workers_nor_other_rows():
    calls = []
    with ThreadPoolExecutor(3) as pool:
        rows = compare_depths(7, samples=4, seed=5, executor=pool, progress=lambda *call: calls.append(call))
    assert (
        rows[2:3]
        == compare_depths(7, depths=[2], samples=4, seed=5)
        != compare_depths(7, depths=[2], samples=4)
    )
    assert calls[-1] == (32, 32)


def test_an_order_that_passes_a_limit_leaves_no_biased_mean():
    with limits(nodes=200):
        (row,) = compare_depths(13, depths=[0], core="uniform", samples=2, budget=1000)
    assert row["random_mean"] is None
    assert row["minimum_mean"] > 2


def test_the_columns_of_the_class_are_last_and_the_same_for_any_samples():
    def of_the_class(**choices):
        return [dict(list(row.items())[24:]) for row in compare_depths(9, samples=2, **choices)]

    rows = of_the_class()
    assert rows == of_the_class(core="parity", seed=3)
    assert " ".join(rows[0]) == (
        "class_minimum class_minimum_method class_minimum_error least_path_length greatest_path_length"
    )
    for depth, row in enumerate(rows):
        bounds = (None, None) if depth == 8 else path_length_bounds(9, depth)
        assert (row["least_path_length"], row["greatest_path_length"]) == bounds
