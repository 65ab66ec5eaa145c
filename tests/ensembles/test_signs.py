from collections import Counter
from itertools import product
from math import comb

import pytest

import oracle
from bddcanal import Model, analyze, count_functions
from bddcanal._ensembles.signs import count_signed
from monotone_oracle import monotone_tables


@pytest.mark.parametrize(("n", "both"), [(2, 2), (3, 1), (3, 2), (3, 3), (4, 1), (4, 2), (5, 1)])
def test_counts_against_all_tables(n, both):
    signs = ["both"] * both + ["activating"] * (n - both)
    tables = (sum(slices, ()) for slices in product(monotone_tables(n - both), repeat=2**both))
    found = Counter(
        (oracle.depth(t), sum(t)) for t in tables if all(oracle.sign(t, v) == signs[v] for v in range(n))
    )
    for depth, weight in product(range(n + 1), range(1, 2**n)):
        assert count_signed(n, depth, weight, both) == found[depth, weight]


@pytest.mark.parametrize("n", [4, 5, 6])
def test_all_signs_together_give_all_functions(n):
    for depth, weight in product(range(n + 1), range(1, 2**n)):
        total = sum(comb(n, b) * 2 ** (n - b) * count_signed(n, depth, weight, b) for b in range(n + 1))
        assert total == count_functions(n, depth, essential=True, weight=weight)


def test_a_rule_with_both_signs_is_not_expected_to_be_nested():
    frame = analyze(Model({"y": "a & b & c | !b & !c"})).to_frame("inputs").set_index("depth")
    assert frame.loc[3, "expected_same_bias"] > 0
    assert (frame.loc[3, "expected_same_signs"], frame.loc[0, "p_same_signs"]) == (0, 1)
