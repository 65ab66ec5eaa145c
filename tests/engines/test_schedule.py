"""The schedule, driven by attempts whose costs we choose, and circuits of words, which need it to go well."""

import random
from fractions import Fraction
from itertools import islice, pairwise

import pytest

from bddcanal import Model, analyze, bias, engine, limits, parse_model
from bddcanal._canalization import peeled
from bddcanal._canalization.peeled import Peeled, peel_rule
from bddcanal._engines.gate_rule import GateRule
from bddcanal._engines.ordering import proposed_orders
from bddcanal._engines.schedule import Goal, Method, Schedule
from bddcanal._engines.turn import TurnOver
from bddcanal._limits import active_limits
from bddcanal._model import rules_of
from word_circuits import least_of_words, product_bits

DIAGRAM, SOLVER = Method.DIAGRAM, Method.SOLVER
NEVER = 10**12
needs_speed = pytest.mark.skipif(engine() == "dd.autoref", reason="too slow on dd.autoref")


def named_bit(word, bit):
    return f"w{word}[{bit}]"


def reach(schedule, costs, width=30, goal=Goal.LAYERS, **options):
    """Let each method need so much work in one turn. Return whether one won, and the turns."""
    turns = []

    def attempt(method):
        def use(turn):
            turns.append((method, turn.work))
            turn.spent += min(costs[method], turn.work)
            turn.spend(costs[method] > turn.work)

        return use

    return schedule.reach(goal, width, {method: attempt(method) for method in costs}, **options), turns


def test_the_methods_alternate_and_their_turns_double():
    is_reached, turns = reach(Schedule(DIAGRAM, SOLVER), {DIAGRAM: NEVER, SOLVER: 5_000_000})
    methods, works = zip(*turns, strict=True)
    assert is_reached
    assert methods == (DIAGRAM, SOLVER) * (len(turns) // 2)
    assert works[0] == works[1] < 1_000_000
    assert works[2:] == tuple(2 * work for work in works[:-2])


def test_the_method_that_has_wasted_less_goes_first():
    schedule = Schedule(DIAGRAM, SOLVER)
    _, [(_, first_turn), _] = reach(schedule, {DIAGRAM: NEVER, SOLVER: 10})
    assert reach(schedule, {DIAGRAM: NEVER, SOLVER: 10}) == (True, [(SOLVER, first_turn)])


@pytest.mark.parametrize("solver", [350_000, 3_000_000])
@pytest.mark.parametrize("diagram", [4_250_000, 12_000_000])
def test_a_solver_that_wins_each_rule_earns_the_diagram_a_long_turn(diagram, solver):
    schedule = Schedule(DIAGRAM, SOLVER)
    for _ in range(1000):
        is_reached, turns = reach(schedule, {DIAGRAM: diagram, SOLVER: solver})
        assert is_reached
        if turns[-1][0] is DIAGRAM:
            break
    assert turns[-1][0] is DIAGRAM
    assert schedule.spent[SOLVER] < 5 * diagram


def test_long_turns_double_and_cost_no_more_than_the_solver_spends():
    schedule = Schedule(DIAGRAM, SOLVER)
    turns = [turn for _ in range(400) for turn in reach(schedule, {DIAGRAM: NEVER, SOLVER: 150_000})[1]]
    long = [work for method, work in turns if method is DIAGRAM and work > 200_000]
    assert len(long) > 3
    assert all(
        later >= 2 * earlier for earlier, later in pairwise(long[:-1])
    )  # the last is the whole allowance
    assert sum(long) <= schedule.spent[SOLVER]


def test_rules_that_the_solver_settles_at_once_earn_no_long_turn():
    schedule = Schedule(DIAGRAM, SOLVER)
    for _ in range(100):
        reach(schedule, {DIAGRAM: NEVER, SOLVER: 90_000})
    assert schedule.spent == {DIAGRAM: 100_000, SOLVER: 9_000_000}
    assert reach(schedule, {DIAGRAM: NEVER, SOLVER: 150_000})[1][1] == (DIAGRAM, 100_000)


def test_the_clock_is_shared_only_by_turns_that_are_slow_for_their_work():
    def spin(turn):
        while True:
            turn.deadline.check()

    schedule = Schedule()
    with limits(seconds=0.4):
        reach(schedule, {DIAGRAM: NEVER})
        assert not schedule.timed_out
        assert not schedule.reach(Goal.LAYERS, 30, {DIAGRAM: spin})
        assert schedule.timed_out
        seconds = []
        for goal in Goal.LAYERS, Goal.DIAGRAM:
            schedule.reach(goal, 30, {DIAGRAM: lambda _: seconds.append(active_limits().seconds)})
    assert seconds == [0.4 / 16, 0.4]


@pytest.mark.parametrize("is_slow", [False, True])
def test_the_message_says_whether_the_clock_has_decided(is_slow, monkeypatch):
    def build_nothing(rule, search, turn):
        while is_slow:
            turn.deadline.check()
        raise TurnOver

    monkeypatch.setattr(peeled, "build_in_turn", build_nothing)
    model = Model({"f": " ^ ".join(f"x{i} & x{i + 1}" for i in range(30))})
    with limits(seconds=0.3 if is_slow else 25), pytest.warns(UserWarning, match="left empty"):
        (warning,) = analyze(model, measures=["bias"]).warnings
    assert ("the clock cut the work short" in warning) == is_slow


def work_on(text, goal):
    """Return the work of each method on a netlist, and what is known of its outputs."""
    schedule = Schedule()
    known = [peel_rule(rule, schedule, goal) for rule in rules_of(parse_model(text)).values()]
    assert not schedule.timed_out
    return schedule.spent, known


def alone(text, output):
    schedule = Schedule()
    assert peel_rule(list(rules_of(parse_model(text)).values())[output], schedule, Goal.DIAGRAM).rule is None
    return schedule.spent[DIAGRAM]


@needs_speed
def test_outputs_that_share_their_gates_cost_little_more_than_one():
    text = least_of_words(4, 32, named_bit)
    spent, known = work_on(text, Goal.DIAGRAM)
    assert all(each.function is not None for each in known)
    assert spent[DIAGRAM] < 8 * alone(text, 0)


@needs_speed
def test_the_solver_does_not_settle_one_by_one_what_one_diagram_would_bring():
    text = least_of_words(4, 64, named_bit)
    spent, known = work_on(text, Goal.ESSENTIAL_INPUTS)
    assert [len(each.recessive) + len(each.steps) for each in known] == [4 * (64 - i) for i in range(64)]
    assert sum(spent.values()) < 12 * alone(text, 0)


@needs_speed
def test_the_work_on_a_file_is_the_same_in_every_run():
    text = product_bits(10)
    assert len({tuple(work_on(text, Goal.DIAGRAM)[0].values()) for _ in range(3)}) == 1


def test_hopeless_rules_share_one_allowance_that_grows_with_the_limit():
    def work(schedule, **options):
        is_reached, turns = reach(schedule, {DIAGRAM: NEVER, SOLVER: NEVER}, **options)
        assert not is_reached
        return sum(work for _, work in turns)

    schedule = Schedule(DIAGRAM, SOLVER)
    first = work(schedule)
    assert sum(work(schedule) for _ in range(100)) < 5 * first
    assert work(schedule, width=20) == pytest.approx(first, rel=0.1)
    assert work(schedule, goal=Goal.ESSENTIAL_INPUTS) == pytest.approx(first, rel=0.1)
    assert work(Schedule(DIAGRAM, SOLVER), unpromising=True) == work(schedule) < first / 10
    with limits(seconds=100):
        assert work(Schedule(DIAGRAM, SOLVER)) > 3 * first


@needs_speed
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


@needs_speed
@pytest.mark.parametrize("name", [named_bit, lambda word, bit: f"i{100 * word + bit}"])
def test_every_bit_of_the_least_of_four_words_gets_its_diagram(name):
    model = parse_model(least_of_words(4, 32, name))
    rows = analyze(model, measures=["bias"]).rows
    assert [row["essential"] for row in rows] == [4 * (32 - bit) for bit in range(32)]
    generator = random.Random(0)
    for _ in range(20):
        words = [generator.getrandbits(32) >> generator.randrange(3) * 12 for _ in range(4)]
        values = {name(word, bit): words[word] >> bit & 1 for word in range(4) for bit in range(32)}
        assert sum(f(values) << bit for bit, f in enumerate(model.values())) == min(words)
