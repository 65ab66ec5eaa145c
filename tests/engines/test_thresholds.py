"""The weighted threshold gate in each method, against sums taken row by row."""

import random
from fractions import Fraction
from math import comb

import pytest

import oracle
from bddcanal import BooleanFunction, Formula, LimitError, Model, analyze, bias, decompose, depth, limits
from bddcanal._canalization.peeled import peel_rule
from bddcanal._canalization.peeling import peel
from bddcanal._engines.building import build_in_manager
from bddcanal._engines.gate_rule import GateRule
from bddcanal._engines.sat.circuit import make_circuit
from bddcanal._engines.schedule import Goal, Method, Schedule
from bddcanal._engines.threshold import threshold_graph
from bddcanal._engines.turn import Turn
from bddcanal._function import diagram_of, function_of
from bddcanal._limits import Deadline
from bddcanal._syntax.parser import parse

N = 7
NAMES = [f"x{i}" for i in range(N)]


def written(weights, operands=None):
    operands = operands or [f"x{i}" for i in range(len(weights))]
    return " + ".join(f"{weight}*{operand}" for weight, operand in zip(weights, operands, strict=True))


def random_weights(rng, count):
    largest = rng.choice([1, 3, 20, 10**9, 10**40])
    return [rng.randint(-largest, largest) // rng.choice([1, 1, 4, 30]) for _ in range(count)]


def random_comparison(rng):
    """Return a text and its table. Some operands are products, and the threshold is near a row's sum."""
    weights = random_weights(rng, N)
    pairs = [(i, rng.randrange(N) if rng.random() < 0.1 else i) for i in range(N)]
    terms = list(zip(weights, pairs, strict=True))
    sums = [sum(weight * row[i] * row[j] for weight, (i, j) in terms) for row in oracle.points(N)]
    threshold, is_equation = rng.choice(sums) + rng.randint(0, 1), rng.random() < 0.2
    text = written(weights, [f"(x{i} & x{j})" for i, j in pairs])
    if is_equation:
        return f"{text} == {threshold}", tuple(int(each == threshold) for each in sums)
    return f"{text} >= {threshold}", tuple(int(each >= threshold) for each in sums)


def random_rules(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        (text, table), (other, other_table) = random_comparison(rng), random_comparison(rng)
        rows = list(zip(table, other_table, oracle.points(N), strict=True))
        yield rng.choice(
            [
                (text, table),
                (f"!({text})", tuple(1 - f for f in table)),
                (f"x0 & (!x1 | {text})", tuple(row[0] & (1 - row[1] | f) for f, _, row in rows)),
                (f"x2 & {text} | x2 & {other}", tuple(row[2] & (f | g) for f, g, row in rows)),
                (f"{text} ^ {other}", tuple(f ^ g for f, g, _ in rows)),
            ]
        )


def test_the_graph_of_any_order_has_the_sums_of_its_rows():
    rng = random.Random(0)
    for _ in range(300):
        weights = random_weights(rng, N)
        sums = [sum(map(int.__mul__, weights, row)) for row in oracle.points(N)]
        threshold = rng.choice(sums) + rng.randint(-1, 1)
        graph, levels = threshold_graph(weights, threshold, 1000, Deadline())
        values = [graph.evaluate([row[level] for level in levels]) for row in oracle.points(N)]
        assert values == [int(each >= threshold) for each in sums]


def test_diagrams_without_tabulation():
    for text, table in random_rules(1, 200):
        rule = GateRule(parse(text))
        assert function_of(build_in_manager(rule), tuple(NAMES)).to_truth_table() == table, text


@pytest.mark.parametrize("batches", [True, False])
def test_layers_and_essential_inputs_without_a_diagram(batches):
    for text, table in random_rules(2, 150):
        rest, steps = make_circuit(GateRule(parse(text)), Turn(Deadline()), simulate=batches), []
        for found, rest in peel(rest):  # noqa: B007, B020
            steps += found
        layers, core = oracle.peel(table)
        if rest.constant is None:
            assert {name for name, _, _ in steps} == {NAMES[i] for inputs, _ in layers for i in inputs}, text
            assert rest.essential_inputs() == {NAMES[i] for i in oracle.essential(core)}, text
        else:
            assert oracle.is_constant(core), text
        for row, output in zip(oracle.points(N), table, strict=True):
            forced = [b for name, a, b in steps if row[NAMES.index(name)] == a] + [rest.constant]
            assert forced[0] in (output, None), text


def test_sixty_inputs_have_as_many_true_rows_as_their_sums_say():
    rng = random.Random(3)
    weights = [rng.choice([-1, 1]) * rng.randint(1, 100) for _ in range(60)]
    rows = {0: 1}
    for weight in weights:
        rows = {s: rows.get(s, 0) + rows.get(s - weight, 0) for s in {*rows, *(s + weight for s in rows)}}
    f = BooleanFunction(f"{written(weights)} > 17")
    counts = [0, 2**60]
    for _, low, high in diagram_of(f).graph.nodes()[2:]:
        counts.append((counts[low] + counts[high]) // 2)
    assert counts[-1] == sum(count for total, count in rows.items() if total > 17)


def test_a_wide_sum_of_products_is_as_large_as_its_count_of_partial_sums():
    n = 151
    f = BooleanFunction(f"{written([1] * n, [f'(x{i} & !y{i})' for i in range(n)])} > {n // 2}")
    assert diagram_of(f).graph.size == 2 + 2 * (n // 2 + 1) ** 2
    assert bias(f) == sum(Fraction(comb(n, k) * 3 ** (n - k), 4**n) for k in range(n // 2 + 1, n + 1))


def wide_sum(count=3000):
    rng = random.Random(4)
    weights = [rng.choice([-1, 1]) * rng.randrange(10**8, 10**9) for _ in range(count)]
    return written(weights), sum(weights) // 2


@pytest.mark.parametrize(
    ("pattern", "layers"),
    [
        ("{sum} > {half}", ()),
        ("a & (!b | {sum} > {half})", (1, 1)),
        ("x0 & (x1 | {sum} > {half})", (1, 1)),
        ("a & b | a & {sum} > {half}", (1, 1)),
        ("4e13*a - 2e13*b + 1e13*c + {sum} > {half} + 3e13", (1, 1, 1)),
    ],
)
def test_the_layers_of_thousands_of_large_weights(pattern, layers):
    text, half = wide_sum()
    known = peel_rule(
        parse(pattern.format(sum=text, half=half)), Schedule(Method.SOLVER), Goal.ESSENTIAL_INPUTS
    )
    assert (known.layer_sizes, known.fictitious) == (layers, ())


def test_weights_that_double_make_a_nested_rule():
    n = 500
    form = decompose(f"{written([2**i for i in range(n)])} >= {int('01' * (n // 2), 2)}")
    assert (form.depth, len(form.layers)) == (n, n - 1)


@pytest.mark.parametrize("pattern", ["{}", "a & ({})", "(a | b) ^ ({})"])
def test_a_diagram_that_does_not_fit_is_refused_before_any_search(pattern, monkeypatch):
    monkeypatch.delattr("bddcanal._engines.bdd.order_search.Workspace")
    with limits(nodes=5000), pytest.raises(LimitError, match="5,000 nodes"):
        BooleanFunction(pattern.format("{} > {}".format(*wide_sum(200))))


def test_the_clock_stops_the_intervals():
    with limits(nodes=10**9, seconds=0.05), pytest.raises(LimitError, match=r"0\.05 s"):
        BooleanFunction("{} > {}".format(*wide_sum(200)))


def test_a_knockout_of_a_rule_without_a_diagram():
    text, half = wide_sum(300)
    model = Model({"y": f"1e12*a + {text} > {half}", "z": "y"})
    assert [row["depth"] for row in analyze(model).rows] == [1, 1]
    assert model.fix({"a": 1})["z"] == BooleanFunction("1")
    rest = model.fix({"a": 0}).formula("y")
    assert (depth(rest), len(rest.variables), Formula(str(rest)) == rest) == (0, 300, True)
