"""The search and its rules, against the plain programme, which prunes nothing."""

import random
from fractions import Fraction

import pytest

from bddcanal import BooleanFunction, average_path_length, minimize_path_length, read_model
from bddcanal._diagram.symmetry import symmetric_units
from bddcanal._function import diagram_of
from bddcanal._paths import ideals, search, stages, subsets
from bddcanal._paths.blocks import Block
from bddcanal._paths.budget import Budget
from bddcanal._paths.heuristics import _measure
from strategies import names, nested_parts

FAIR = [Fraction(1, 2)]
BIASED = [Fraction(p) for p in ("1/2", "1/2", "1/4", "3/4", "1/8", "7/8", "1/3", "0", "1")]


def random_formula(generator, leaves):
    """Gates and multiplexers over literals, which are rich in masking, siblings and blocks."""
    if len(leaves) == 1:
        return generator.choice(["", "!"]) + leaves[0]
    if len(leaves) > 2 and generator.random() < 0.25:
        cut = generator.randrange(2, len(leaves))
        then, otherwise = random_formula(generator, leaves[1:cut]), random_formula(generator, leaves[cut:])
        return f"({leaves[0]} & {then} | !{leaves[0]} & {otherwise})"
    cut = generator.randrange(1, len(leaves))
    left, right = random_formula(generator, leaves[:cut]), random_formula(generator, leaves[cut:])
    return f"({left} {generator.choice('&&&|||^')} {right})"


def unsifted(merged, ranked, work):
    """A poor first guess, so that the search has to find the best order and not only confirm it."""
    return _measure(merged, merged.diagram)


def check_against_the_programme(f, given, budget=10**8):
    order, graph = diagram_of(f)
    expected = subsets.solve(graph, [Block((name,), Fraction(1), given[name]) for name in order]).length
    result = minimize_path_length(f, probabilities=given, budget=budget)
    assert result.optimal
    assert result.value == average_path_length(f, result.order, given) == pytest.approx(expected, abs=1e-11)


def random_functions(generator, count):
    for _ in range(count):
        variables = names(generator.randint(4, 11))
        leaves = variables + generator.choices(variables, k=generator.choice([0, 2, 6]))
        generator.shuffle(leaves)
        f = BooleanFunction(random_formula(generator, leaves))
        if f.essential_variables:
            yield f


@pytest.mark.parametrize("chances", [FAIR, BIASED])
def test_dominance_and_bounds_hold_for_any_costs(chances, count=500):
    generator = random.Random(1)
    for f in random_functions(generator, count):
        order, graph = diagram_of(f)
        costs = generator.choice([[1], [1, 1, 1.5, 1.75, 3]])
        blocks = [
            Block((name,), Fraction(generator.choice(costs)), generator.choice(chances)) for name in order
        ]
        expected = subsets.solve(graph, blocks).length
        arguments = graph, blocks, [0] * graph.levels, 100, 0
        _, solution = search.search(*arguments, Budget(10**8, 10**9))
        assert solution.length == pytest.approx(expected, abs=1e-11)
        bound, _ = search.search(*arguments, Budget(generator.randrange(3000), 10**9))
        assert bound <= expected


@pytest.mark.parametrize("chances", [FAIR, BIASED])
def test_layers_blocks_and_symmetry_keep_the_minimum(chances, monkeypatch, count=300):
    monkeypatch.setattr(stages, "_MAX_SMALL", 0)
    monkeypatch.setattr(subsets, "steps_needed", lambda n: 10**9)  # so that the search does it all
    generator = random.Random(2)
    for f in random_functions(generator, count):
        order = diagram_of(f).order
        given = {name: generator.choice(chances) for name in order}
        check_against_the_programme(f, given)


@pytest.mark.parametrize("chances", [FAIR, BIASED])
def test_what_the_tree_says_keeps_the_minimum(chances, monkeypatch, count=200):
    monkeypatch.setattr(subsets, "steps_needed", lambda n: 10**9)
    monkeypatch.setattr(stages, "first_guess", unsifted)
    monkeypatch.setattr(ideals, "_MOVE_STEPS", 10**9)
    generator = random.Random(3)
    for i in range(count):
        f = BooleanFunction(nested_parts(generator, names(generator.randint(6, 12)), primes=i % 2))
        order = diagram_of(f).order
        given = {name: generator.choice(chances) for name in order}
        check_against_the_programme(f, given)


@pytest.mark.parametrize("chances", [FAIR, BIASED])
def test_units_that_trade_places_keep_the_minimum(chances, monkeypatch, count=60):
    """Each rule sees its inputs of two or three bits only through counts, so they can be swapped."""
    monkeypatch.setattr(subsets, "steps_needed", lambda n: 10**9)
    monkeypatch.setattr(stages, "first_guess", unsifted)
    found = []
    monkeypatch.setattr(
        stages, "symmetric_units", lambda *given: found.append(symmetric_units(*given)) or found[-1]
    )
    generator = random.Random(4)
    for _ in range(count):
        bits = "abc"[: generator.randint(2, 3)]
        inputs = range(generator.randint(2, 10 // len(bits)))
        tests = [
            random_formula(generator, [f"{bit}{{0}}" for bit in generator.sample(bits, 2)]) for _ in range(3)
        ]
        counts = [
            f"sumgt({', '.join(map(test.format, inputs))}, {generator.randrange(len(inputs))})"
            for test in tests
        ]
        f = BooleanFunction(random_formula(generator, [*counts, "y", "z"]))
        order = diagram_of(f).order
        by_bit = {bit: generator.choice(chances) for bit in "abcyz"}
        given = {name: by_bit[name[0]] for name in order}
        if order:
            check_against_the_programme(f, given, generator.choice([10**6, 10**8]))
    assert sum(map(bool, found)) > count // 4


def test_a_published_rule_that_only_its_units_decide(corpus):
    assert minimize_path_length(read_model(corpus / "bnet" / "248.bnet")["v_v15_b1"]).optimal


def test_symmetric_variables_with_unequal_chances_are_not_interchangeable():
    chances = dict(zip(names(5), (0.5, 0.5, 0.9, 0.9, 0.8), strict=True))
    result = minimize_path_length(f"maj({','.join(names(5))})", probabilities=chances)
    assert result.optimal
    assert set(result.order[:3]) == {"x3", "x4", "x5"}


def test_a_module_need_not_stay_together():
    """So only parities and equal siblings are merged."""
    text = "a & (b | c & d & e & f) | x & y & z"
    best = minimize_path_length(text)
    assert "".join(best.order) == "abxyzcdef"
    assert best.value < min(average_path_length(text, list(order)) for order in ("abcdefxyz", "xyzabcdef"))
