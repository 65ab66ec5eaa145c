from fractions import Fraction
from math import comb

import pytest
from hypothesis import given, settings

import oracle
from bddcanal import (
    BooleanFunction,
    LimitError,
    average_sensitivity,
    bias,
    fourier_weights,
    limits,
    random_function,
)
from bddcanal._measures import fourier
from strategies import chain, tables


def by_definition(table):
    weights = [Fraction(0)] * (oracle.arity(table) + 1)
    for subset in range(len(table)):
        total = sum((-1) ** (value + (row & subset).bit_count()) for row, value in enumerate(table))
        weights[subset.bit_count()] += Fraction(total, len(table)) ** 2
    return tuple(weights)


@pytest.mark.parametrize("dense", [False, True])
@settings(max_examples=60)
@given(table=tables())
def test_both_methods_follow_the_definition(dense, table):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fourier, "_is_dense", lambda graph: dense)
        assert fourier_weights(table) == by_definition(table)


def test_every_kind_of_gate_below_every_other():
    f = BooleanFunction("!a ^ (b | !c & (d ^ e & f)) ^ maj(g, !h, i)")
    assert fourier_weights(f) == by_definition(f.to_truth_table())


def test_constants():
    assert fourier_weights("1") == (1,)
    assert fourier_weights("a & !a") == (1, 0)


def test_wide_functions_with_known_weights():
    names = [f"x{i}" for i in range(101)]
    assert fourier_weights(" ^ ".join(names)) == (*[0] * 101, 1)
    assert fourier_weights(" & ".join(names))[1:] == tuple(
        Fraction(comb(101, d), 4**100) for d in range(1, 102)
    )
    majority = fourier_weights(f"maj({', '.join(names[:41])})")
    assert majority[1] == 41 * Fraction(comb(40, 20), 2**40) ** 2
    assert not any(majority[::2])


@pytest.mark.parametrize(
    "f",
    [
        lambda: random_function(40, 26, seed=0),
        lambda: random_function(60, 5, core="formula", seed=0),
        lambda: chain(300, "right"),
        # A prime whose diagram is large in this order, and so is sifted.
        lambda: BooleanFunction.from_truth_table(
            [int((row >> 7 & row).bit_count() > 1) for row in range(2**14)]
        ),
    ],
)
def test_the_weights_agree_with_other_measures(f):
    weights = fourier_weights(f := f())
    assert sum(weights) == 1
    assert weights[0] == (1 - 2 * bias(f)) ** 2
    assert sum(d * weight for d, weight in enumerate(weights)) == average_sensitivity(f)


def test_the_limits_hold():
    f = BooleanFunction(f"maj({', '.join(f'x{i}' for i in range(301))})")
    with limits(seconds=0.05), pytest.raises(LimitError, match="seconds"):
        fourier_weights(f)
    with limits(nodes=1000), pytest.raises(LimitError, match="nodes"):
        fourier_weights(f)
