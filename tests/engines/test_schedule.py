"""The schedule, driven by attempts whose costs we choose, and circuits of words, which need it to go well."""

import random
from fractions import Fraction
from itertools import islice

import pytest

from bddcanal import analyze, bias, engine, limits, parse_model
from bddcanal._canalization.peeled import Peeled
from bddcanal._engines.gate_rule import GateRule
from bddcanal._engines.ordering import proposed_orders
from bddcanal._engines.schedule import Goal, Method, Schedule
from bddcanal._model import rules_of
from word_circuits import least_of_words, product_bits

DIAGRAM, SOLVER = Method.DIAGRAM, Method.SOLVER


def race(schedule, costs, width=30, goal=Goal.LAYERS, **options):
    """Let each method need so much work in one turn. Return whether one won, and the turns."""
    turns = []

    def attempt(method):
        def take_turn(turn):
            turns.append((method, turn.work))
            turn.spent += min(costs[method], turn.work)
            turn.spend(costs[method] > turn.work)

        return take_turn

    return schedule.reach(goal, width, {method: attempt(method) for method in costs}, **options), turns


def test_the_methods_alternate_and_their_turns_double():
    is_reached, turns = race(Schedule(DIAGRAM, SOLVER), {DIAGRAM: 10**12, SOLVER: 350_000})
    assert is_reached
    assert turns == [(method, work) for work in (100_000, 200_000, 400_000) for method in (DIAGRAM, SOLVER)]


def test_the_method_that_has_wasted_less_goes_first():
    schedule = Schedule(DIAGRAM, SOLVER)
    race(schedule, {DIAGRAM: 10**12, SOLVER: 10})
    assert race(schedule, {DIAGRAM: 10**12, SOLVER: 10}) == (True, [(SOLVER, 100_000)])


def test_hopeless_rules_share_one_allowance_that_grows_with_the_limit():
    def work(schedule, **options):
        is_reached, turns = race(schedule, {DIAGRAM: 10**12, SOLVER: 10**12}, **options)
        assert not is_reached
        return sum(work for _, work in turns)

    schedule = Schedule()
    first = work(schedule)
    assert sum(work(schedule) for _ in range(100)) < 5 * first
    assert work(schedule, width=20) == work(schedule, goal=Goal.ESSENTIAL_INPUTS) == first
    assert work(Schedule(), unpromising=True) == work(schedule) < first / 10
    with limits(seconds=100):
        assert work(Schedule()) > 3 * first


@pytest.mark.skipif(engine() == "dd.autoref", reason="too slow on dd.autoref")
def test_the_large_parts_of_a_hopeless_output_get_a_short_try_and_the_small_ones_their_diagrams():
    short_tries = []

    class Watched(Schedule):
        def reach(self, goal, width, attempts, **options):
            short_tries.append(options["unpromising"])
            return super().reach(goal, width, attempts, **options)

    def build(rule, schedule):
        with limits(seconds=1, nodes=20_000):
            return Peeled(rule.names, rule=rule).find_function(schedule)

    rules, schedule = list(rules_of(parse_model(product_bits(20))).values()), Watched()
    functions = [build(rule, schedule) for rule in rules]
    assert short_tries[:4] == [False, True, True, True]
    assert not short_tries[-1]
    assert [bias(f) for f in functions[:-9:-1]] == [Fraction(1, 2) - Fraction(1, 4 << k) for k in range(8)]
    build(rules[1], Watched())  # another run, perhaps with higher limits, starts afresh
    assert not short_tries[-1]


def test_words_that_no_names_show_are_found_by_their_places():
    model = parse_model(least_of_words(3, 20, lambda word, bit: f"i{20 * word + bit}"))
    rule = GateRule(next(iter(rules_of(model).values())))
    side_by_side = [f"i{20 * word + bit}" for bit in reversed(range(20)) for word in range(3)]
    orders = islice(proposed_orders(*rule.gates, rule.names, True), 2)
    assert side_by_side in [[rule.names[variable] for variable in order] for order in orders]


@pytest.mark.skipif(engine() == "dd.autoref", reason="too slow on dd.autoref")
@pytest.mark.parametrize(
    "name", [lambda word, bit: f"w{word}[{bit}]", lambda word, bit: f"i{100 * word + bit}"]
)
def test_every_bit_of_the_least_of_four_words_gets_its_diagram(name):
    model = parse_model(least_of_words(4, 32, name))
    rows = analyze(model, measures=["bias"]).rows
    assert [row["essential"] for row in rows] == [4 * (32 - bit) for bit in range(32)]
    generator = random.Random(0)
    for _ in range(20):
        words = [generator.getrandbits(32) >> generator.randrange(3) * 12 for _ in range(4)]
        values = {name(word, bit): words[word] >> bit & 1 for word in range(4) for bit in range(32)}
        assert sum(f(values) << bit for bit, f in enumerate(model.values())) == min(words)
