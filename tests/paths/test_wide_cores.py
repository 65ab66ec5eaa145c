"""Regular functions, the Fourier bound, the local search, and the interval for a core without a diagram."""

import random
from fractions import Fraction
from itertools import combinations, permutations, product

import pytest

import oracle
from bddcanal import (
    BooleanFunction,
    Formula,
    LimitError,
    Model,
    analyze,
    average_path_length,
    limits,
    minimize_path_length,
)
from bddcanal._diagram.diagram import from_table
from bddcanal._diagram.probability import HALF, correlations
from bddcanal._diagram.sifting import local_search, rearrange
from bddcanal._engines.operations import reorder
from bddcanal._function import diagram_of
from bddcanal._paths import any_order, regular, stages
from bddcanal._paths.blocks import Block
from bddcanal._paths.budget import Budget
from paths_oracle import by_every_order
from strategies import in_order, names


def is_regular(table, n):
    """Try all signs, and compare each pair of variables on every row."""
    for flips in range(1 << n):
        f = [table[row ^ flips] for row in range(1 << n)]

        def beats(x, y, f=f):
            return all(f[row | x] >= f[row | y] for row in range(1 << n) if not row & (x | y))

        bits = [1 << i for i in range(n)]
        if all(beats(x, 0) for x in bits) and all(
            beats(x, y) or beats(y, x) for x, y in combinations(bits, 2)
        ):
            return True
    return False


def strongest_first(table, n, chances):
    diagram = from_table(names(n), table)
    given = {name: chance for name, chance in zip(names(n), chances, strict=True) if name in diagram.order}
    return regular.strongest_first(diagram, correlations(diagram.graph), given, Budget(10**6, 10**9))


def random_regular_table(generator, n):
    """Take all rows that come from a few by turning variables on and by moving an "on" forward."""
    seeds = [[generator.getrandbits(1) for _ in range(n)] for _ in range(generator.randint(1, 4))]
    shuffle, flips = generator.sample(range(n), n), [generator.getrandbits(1) for _ in range(n)]
    rows = ([row[i] ^ flips[i] for i in shuffle] for row in product((0, 1), repeat=n))
    table = [any(all(sum(row[:k]) >= sum(seed[:k]) for k in range(n + 1)) for seed in seeds) for row in rows]
    return list(map(int, table)), flips


@pytest.mark.parametrize("probes", [0, 16])
def test_just_the_regular_functions_are_recognized(probes, monkeypatch):
    """Most of these are regular or one row away from it. Without probes, the kernel decides alone."""
    monkeypatch.setattr(regular, "_PROBES", probes)
    generator = random.Random(0)
    cases = [(list(table), 3) for table in oracle.all_tables(3)]
    for _ in range(600):
        table, _ = random_regular_table(generator, n := generator.randint(4, 5))
        table[generator.randrange(1 << n)] ^= generator.getrandbits(1)
        cases.append((table, n))
    answers = []
    for table, n in cases:
        if len(set(table)) > 1:
            answers.append(is_regular(table, n))
            assert (strongest_first(table, n, [HALF] * n) is not None) == answers[-1]
    assert 300 < sum(answers) < len(answers) - 200


@pytest.mark.parametrize("on", [HALF, Fraction(1, 10), Fraction(2, 3), Fraction(1)])
def test_strongest_first_is_the_best_of_all_orders(on):
    generator = random.Random(1)
    for _ in range(40):
        table, flips = random_regular_table(generator, n := generator.randint(4, 6))
        if len(set(table)) > 1:
            chances = [1 - on if flip else on for flip in flips]
            order = strongest_first(table, n, chances).order
            f, given = BooleanFunction.from_truth_table(table), dict(zip(names(n), chances, strict=True))
            assert average_path_length(f, order, given) == by_every_order(table, chances)


def test_with_unequal_chances_the_strongest_need_not_come_first():
    f, firsts = BooleanFunction("3*a + 2*b + 2*c + d + e >= 5"), set()
    for chances in product([Fraction(1, 10), Fraction(9, 10)], repeat=5):
        best = minimize_path_length(f, probabilities=dict(zip(f.variables, chances, strict=True)))
        assert best.value == by_every_order(f.to_truth_table(), chances)
        firsts.add(best.order[0])
    assert len(firsts) > 1


def test_a_partial_order_of_strength_rules_out_nothing():
    """The example of docs/theory.md."""
    f = BooleanFunction("a & b | b & c | c & d | d & e")
    stronger = ("ba", "ca", "ce", "de")
    orders = [
        order for order in permutations("abcde") if all(order.index(x) < order.index(y) for x, y in stronger)
    ]
    assert min(average_path_length(f, order) for order in orders) == Fraction(49, 16)
    assert minimize_path_length(f).value == Fraction(47, 16)


def test_a_wide_threshold_is_proven_in_whichever_order_it_is_held():
    generator = random.Random(2)
    weights = {name: generator.choice((-1, 1)) * generator.randint(1, 12) for name in names(70)}
    f = BooleanFunction(" + ".join(f"{weight}*{name}" for name, weight in weights.items()) + " > 5")
    best = minimize_path_length(f)
    assert best.optimal
    assert best.order == tuple(sorted(weights, key=lambda name: -abs(weights[name])))
    assert best.value == average_path_length(f, best.order)
    assert minimize_path_length(in_order(f, generator.sample(f.variables, 70))) == best
    assert not minimize_path_length(f, budget=100).optimal


def carry(bits):
    f = Formula("a0 & b0")
    for i in range(1, bits):
        f = f & f"a{i} | b{i}" | f"a{i} & b{i}"
    return f


def test_a_carry_and_the_sum_above_it_are_proven():
    best = minimize_path_length(carry(64))
    assert best.optimal
    assert best.value == 4 - Fraction(5, 2**64)
    assert minimize_path_length(carry(64) ^ "a64 ^ b64").lower_bound == best.value + 2


def test_the_fourier_bound_is_that_of_the_table_and_holds():
    generator = random.Random(3)
    for _ in range(200):
        table = [generator.random() < 0.3 for _ in range(16)]
        if len(set(table)) > 1:
            signs = [2 * y - 1 for y in table]
            slopes = [sum(y if row >> i & 1 else -y for row, y in enumerate(signs)) for i in range(4)]
            expected = Fraction(sum(map(abs, slopes)), 16) ** 2 / (1 - Fraction(sum(signs), 16) ** 2)
            graph = from_table(names(4), table).graph
            assert stages._fourier_bound(graph, correlations(graph)) == expected
            assert expected <= by_every_order(table, [HALF] * 4)


def test_the_fourier_bound_closes_in_on_a_wide_core_that_is_not_regular():
    """The lowest carry is a parity here."""
    f = Formula("a0 ^ b0")
    for i in range(1, 40):
        f = f & f"a{i} | b{i}" | f"a{i} & b{i}"
    best = minimize_path_length(f, budget=10**6)
    assert 4 - Fraction(1, 10**9) < best.lower_bound <= best.value < 4


def random_dnf(generator, n, terms):
    literals = [
        [generator.choice(("", "!")) + x for x in generator.sample(names(n), 3)] for _ in range(terms)
    ]
    return BooleanFunction("|".join(map("&".join, literals)))


def test_swaps_give_the_graph_of_the_new_order():
    generator = random.Random(4)
    for _ in range(30):
        diagram = diagram_of(random_dnf(generator, 12, 9))
        levels = generator.sample(range(diagram.graph.levels), diagram.graph.levels)
        expected = reorder(diagram, [diagram.order[level] for level in levels]).graph
        assert rearrange(diagram.graph, levels, 10**6, 10**6) == expected
        assert (
            rearrange(diagram.graph, levels, 10, 10**6) is rearrange(diagram.graph, levels, 10**6, 5) is None
        )


def test_the_local_search_finds_the_best_of_all_orders():
    generator = random.Random(5)
    for _ in range(25):
        f = random_dnf(generator, generator.randint(3, 6), 4)
        diagram = diagram_of(f)
        given = {name: Fraction(generator.randint(1, 9), 10) for name in f.variables}
        blocks = [Block((name,), Fraction(1), given[name]) for name in diagram.order]
        graph, levels = local_search(diagram.graph, blocks, 2**62)  # it must end by itself
        order = [diagram.order[level] for level in levels]
        assert graph == reorder(diagram, order).graph
        if len(order) > 3:
            assert average_path_length(f, order, given) == by_every_order(
                f.to_truth_table(), [*given.values()]
            )


def test_more_budget_gives_a_better_order_which_is_the_same_on_every_machine():
    f = random_dnf(random.Random(6), 45, 22)
    results = [minimize_path_length(f, budget=budget) for budget in (10**4, 10**5, 10**6, 5 * 10**6)]
    assert all(best.value == average_path_length(f, best.order) for best in results[1:])
    assert [round(float(best.value), 4) for best in results] == [10.2145, 9.2962, 8.665, 8.237]


def hopeless(depth):
    """Return a rule of that depth, whose core of 24 inputs has no diagram of 100 nodes."""
    generator = random.Random(7)
    core = " ^ ".join("&".join(generator.sample(names(24), 3)) for _ in range(60))
    return "".join(f"y{i} {'&|'[i % 2]} (" for i in range(depth)) + core + ")" * depth


@pytest.mark.parametrize(
    ("depth", "interval"), [(20, "[2, 2.0001]"), (2, "[2.1249, 7.5]"), (0, "[2.4999, 24]")]
)
def test_a_core_without_a_diagram_gets_an_interval(depth, interval, command):
    with limits(nodes=100), pytest.raises(LimitError, match="limit of 100 nodes") as caught:
        minimize_path_length(hopeless(depth))
    assert interval in str(caught.value)
    assert f"lies in {interval}." in command("rule", hopeless(depth), "--max-nodes", 100).out
    with limits(nodes=100), pytest.warns(UserWarning, match="left empty"):
        (row,) = analyze(Model({"f": hopeless(depth)}), path_length=True).rows
    assert row["apl_lower_bound"] == 2 + (Fraction(1, 2) - Fraction(4, 2**24)) / 2**depth
    assert row["apl_min"] is row["apl_min_proven"] is None


def test_the_interval_is_for_fair_inputs():
    with limits(nodes=100), pytest.raises(LimitError) as caught:
        minimize_path_length(hopeless(20), probabilities={"y0": 0.9})
    assert "lies in" not in str(caught.value)


def test_an_order_whose_diagram_is_too_large_is_tried_once(monkeypatch):
    f = BooleanFunction("|".join(f"x{i} & x{i + 1}" for i in range(1, 30)), names(30)[::2] + names(30)[1::2])
    tries = []
    monkeypatch.setattr(any_order, "reorder", lambda *given: tries.append(1) or reorder(*given))
    with limits(nodes=300):
        with pytest.raises(LimitError):
            average_path_length(f)
        assert not minimize_path_length(f, budget=1000).optimal
    assert len(tries) == 1
    assert average_path_length(f) > 10
