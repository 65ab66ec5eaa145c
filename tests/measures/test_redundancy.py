import pickle
import random
from fractions import Fraction
from itertools import product
from math import comb

import pytest

import oracle
from bddcanal import (
    BooleanFunction,
    LimitError,
    edge_effectiveness,
    effective_connectivity,
    input_redundancy,
    limits,
    random_function,
)


def naive_effectiveness(table):
    """List every cube on which the function is constant, and keep those that no larger one holds."""
    n = oracle.arity(table)
    value = dict(zip(oracle.points(n), table, strict=True))
    for cube in product((0, 1, None), repeat=n):
        if None in cube:
            i = cube.index(None)
            low, high = (value.get((*cube[:i], a, *cube[i + 1 :])) for a in (0, 1))
            if low == high is not None:
                value[cube] = low
    primes = [
        cube
        for cube in value
        if not any(cube[i] is not None and (*cube[:i], None, *cube[i + 1 :]) in value for i in range(n))
    ]
    totals = [Fraction(0)] * n
    for point in oracle.points(n):
        covering = [cube for cube in primes if all(a in (b, None) for a, b in zip(cube, point, strict=True))]
        for i in range(n):
            totals[i] += Fraction(sum(cube[i] is not None for cube in covering), len(covering))
    return [total / 2**n for total in totals]


def random_table(n, seed):
    generator = random.Random(seed)
    chance = generator.choice([0.1, 0.5, 0.8])
    return [int(generator.random() < chance) for _ in range(2**n)]


def test_the_reference_rule():
    assert (input_redundancy("a | b & c"), effective_connectivity("a | b & c")) == (23 / 16, 25 / 16)
    assert effective_connectivity("a | b & c", normalized=True) == Fraction(25, 48)
    edges = edge_effectiveness("a | b & c")
    assert edges == pickle.loads(pickle.dumps(edges)) == {"a": 13 / 16, "b": 3 / 8, "c": 3 / 8}


def test_constants_and_fictitious_variables():
    assert (input_redundancy("1"), input_redundancy("1", normalized=True), edge_effectiveness("0")) == (
        0,
        0,
        {},
    )
    assert (input_redundancy("a & !a | b & !b"), input_redundancy("a | !a", normalized=True)) == (2, 1)
    assert list(edge_effectiveness("b & !b | a").items()) == [("b", 0), ("a", 1)]


def test_against_the_definition():
    tables = [*oracle.all_tables(3), *(random_table(n, seed) for n in (4, 5, 6) for seed in range(12))]
    tables += [random_function(7, depth, core="formula", seed=0).to_truth_table() for depth in range(8)]
    tables.append(random_table(9, 0))  # wide enough to be sifted
    for table in tables:
        expected = naive_effectiveness(table)
        assert list(edge_effectiveness(table).values()) == expected
        assert input_redundancy(table) == len(expected) - sum(expected)


@pytest.mark.parametrize("n", range(2, 9))
def test_against_cana(n):
    node = pytest.importorskip("cana.boolean_node").BooleanNode.from_output_list(table := random_table(n, n))
    assert input_redundancy(table, normalized=True) == pytest.approx(node.input_redundancy())
    assert effective_connectivity(table) == pytest.approx(node.effective_connectivity(norm=False))
    assert list(edge_effectiveness(table).values()) == pytest.approx(node.edge_effectiveness(bound="mean"))


def test_wide_rules_with_known_values():
    names = [f"x{i}" for i in range(100)]
    assert effective_connectivity(" ^ ".join(names)) == 100
    assert effective_connectivity(" | ".join(names)) == 1 + Fraction(99, 2**100)
    # More than 2^64 primes cover one input, and each fixes a bare majority.
    assert comb(71, 36) > 2**64
    assert set(edge_effectiveness(f"maj({', '.join(names[:71])})").values()) == {Fraction(36, 71)}
    # A true input is covered by pairs, and a false one by one variable of each pair.
    false = Fraction(3, 4) ** 20
    pairs = " | ".join(f"a{i} & b{i}" for i in range(20))
    assert effective_connectivity(pairs) == 2 * (1 - false) + 20 * false


def test_counts_of_primes_beyond_a_machine_word():
    """In a parity of two functions, each prime of one joins each of the other, so both keep their shares."""
    wide = f"maj({', '.join(f'x{i}' for i in range(101))})"
    edges = dict(edge_effectiveness(f"{wide} ^ (a | b & c)"))
    assert [edges.pop(name) for name in "abc"] == [Fraction(13, 16), Fraction(3, 8), Fraction(3, 8)]
    assert set(edges.values()) == {Fraction(51, 101)}


def test_limits(ticking_clock):
    wide = BooleanFunction(" | ".join(f"x{i}" for i in range(300)))
    with limits(nodes=2000), pytest.raises(LimitError, match=r"prime implicants.*2,000 nodes"):
        input_redundancy(wide)
    with limits(seconds=1e-9), pytest.raises(LimitError, match="seconds"):
        input_redundancy(wide)
