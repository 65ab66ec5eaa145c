from collections import defaultdict
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from bddcanal import (
    BooleanFunction,
    LimitError,
    Model,
    MultistateFunction,
    average_sensitivity,
    derrida_curve,
    limits,
    parse_model,
    read_model,
)


def random_model(seed, nodes, targets):
    generator = Random(seed)
    names = [f"g{i}" for i in range(nodes)]
    rules = {}
    for target in names[:targets]:
        inputs = generator.sample(names, generator.randint(1, min(nodes, 4)))
        table = [generator.getrandbits(1) for _ in range(2 ** len(inputs))]
        rules[target] = BooleanFunction.from_truth_table(table, inputs)
    return Model(rules)


def by_brute_force(model):
    names = [*model, *model.inputs]
    after = {}
    for state in product((0, 1), repeat=len(names)):
        values = dict(zip(names, state, strict=True))
        after[state] = [model[name](values) if name in model else values[name] for name in names]
    distances = defaultdict(list)
    for x, y in product(after, repeat=2):
        distances[sum(map(int.__xor__, x, y))].append(sum(map(int.__xor__, after[x], after[y])))
    return tuple(Fraction(sum(found), len(found)) for _, found in sorted(distances.items()))


@pytest.mark.parametrize("seed", range(18))
def test_the_curve_agrees_with_brute_force(seed):
    nodes = seed % 6 + 1
    model = random_model(seed, nodes, nodes - seed % 3 * nodes // 3)
    assert derrida_curve(model) == by_brute_force(model)


def test_the_curve_agrees_with_the_exact_method_of_cana():
    network = pytest.importorskip("cana.datasets.bio").BUDDING_YEAST()
    _, theirs = network.derrida_curve(method="sensitivity")
    assert [value / network.Nnodes for value in derrida_curve(network)] == pytest.approx(theirs)


def test_models_without_variation():
    assert derrida_curve(Model({})) == (0,)
    assert derrida_curve(Model({"a": "1"})) == (0, 0)


def test_a_rule_of_36_inputs():
    model = read_model("examples/models/cell_fate.bnet")
    curve = derrida_curve(model)
    assert len(curve) - 1 == len(model) + len(model.inputs)
    assert curve[1] * (len(curve) - 1) == sum(map(average_sensitivity, model.values())) + len(model.inputs)


def test_errors_name_the_rule():
    model = Model({"a": "b", "vote": f"maj({', '.join(f'x{i}' for i in range(301))})"})
    assert model["vote"] is not None
    with limits(seconds=0.05), pytest.raises(LimitError, match="target vote"):
        derrida_curve(model)
    with pytest.warns(UserWarning, match="skipped"), pytest.raises(ValueError, match="of b was skipped"):
        derrida_curve(parse_model("a* = b\nb* = Random or a"))
    with pytest.raises(ValueError, match="of m is multi-valued"):
        derrida_curve(Model({"m": MultistateFunction.from_table([[0, 0], [0, 0], [0, 1]])}))
