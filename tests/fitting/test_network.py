import random
from itertools import product
from math import log, prod

import numpy as np
import pandas as pd
import pytest

from bddcanal import BooleanFunction, Model, ParseError, fit_model
from bddcanal._fitting.beliefs import Beliefs
from bddcanal._fitting.rules import table_rule

NETWORK = Model(
    {
        "a": "a",
        "b": "a & !e",
        "c": "b | d & !a",
        "d": "c ^ f",
        "e": "maj(b, c, d)",
        "f": "!f & (a | b) | g & h",
        "g": "!c",
        "h": "g & (d | !e & f)",
    }
)


def simulate(model, runs, noise, slips=0, seed=0):
    generator, rows = random.Random(seed), []
    for run in range(runs):
        state = {name: generator.getrandbits(1) for name in model}
        for time in range(5):
            rows.append(
                [f"r{run}", time, *(value ^ (generator.random() < noise) for value in state.values())]
            )
            state = {name: rule(state) ^ (generator.random() < slips) for name, rule in model.items()}
    return pd.DataFrame(rows, columns=["run", "time", *model])


@pytest.mark.parametrize(
    ("runs", "noise", "slips"), [(40, 0, 0), (80, 0.03, 0), (250, 0.1, 0), (80, 0, 0.05)]
)
def test_a_network_is_recovered(runs, noise, slips):
    assert fit_model(simulate(NETWORK, runs, noise, slips), time="time", series="run") == NETWORK


def test_frames_and_files_agree(tmp_path):
    frame = simulate(Model({"a": "!b", "b": "a", "c": "a & b"}), 25, 0.03)
    frame.to_csv(path := tmp_path / "series.csv", index=False)
    frame.to_excel(workbook := tmp_path / "series.xlsx", index=False)
    spelt = frame.assign(a=frame["a"] == 1, b=frame["b"] * 1.0, time=pd.to_timedelta(frame["time"], unit="h"))
    for table in (frame, path, str(workbook), frame.set_index(["run", "time"]), spelt):
        model = fit_model(table, time="time", series="run")
        assert (model, model.inputs, model.warnings) == (Model({"a": "!b", "b": "a", "c": "a & b"}), (), ())
    assert model["c"].variables == ("a", "b")


def test_columns_of_noise_get_constants_and_spoil_nothing():
    frame = simulate(NETWORK, 80, 0.03)
    noise = pd.DataFrame(np.random.default_rng(0).integers(0, 2, (400, 10))).add_prefix("n")
    model = fit_model(frame.join(noise), time="time", series="run")
    assert {name: model[name] for name in NETWORK} == dict(NETWORK)
    for found in (model, fit_model(noise)):
        assert not any(found[name].variables for name in noise)


def test_max_inputs():
    model = fit_model(simulate(NETWORK, 60, 0.01), series="run", time="time", max_inputs=2)
    assert max(len(rule.variables) for rule in model.values()) == 2
    assert model["d"] == NETWORK["d"]


def test_missing_values_and_rivals_are_reported():
    frame = simulate(Model({"a": "!a", "b": "a"}), 20, 0).drop(columns="run").astype(float)
    frame.loc[2, "b"] = None
    with pytest.warns(UserWarning, match="79 of 80 steps") as caught:
        model = fit_model(frame.assign(twin=frame["a"]), time="time")
    assert (model["b"], caught[0].filename) == (BooleanFunction("a"), __file__)
    assert "target b: these rules do about as well: twin" in "".join(model.warnings)


def test_a_column_that_is_never_measured_after_a_step_is_skipped():
    frame = pd.DataFrame({"t": [0, 1] * 20, "a": [0, 0, 1, 1] * 10, "b": [0, None, 1, None] * 10})
    with pytest.warns(UserWarning, match="skipped b"):
        model = fit_model(frame.assign(a=[0, 0, 0, 1, 1, 0, 1, 1] * 5), time="t")
    assert (dict(model), model.inputs, list(model.skipped)) == ({"a": BooleanFunction("b")}, ("b",), ["b"])


@pytest.mark.parametrize(
    ("table", "options", "error", "words"),
    [
        ([[0], [1]], {}, TypeError, "frame or a path"),
        ({"a": [0, 1]}, {"time": 0}, TypeError, "time must be the name"),
        ({"a": [0, 1]}, {"max_inputs": 0}, ValueError, "max_inputs"),
        ({"a": [0, 1]}, {"time": "t"}, ValueError, "no column 't'"),
        ({"a": []}, {}, ParseError, "no values"),
        ({"a": [0]}, {}, ParseError, "at least two rows"),
        ({"a": [0, 1, 1, 2]}, {}, ParseError, "row 3, column a is '2'"),
        ({"a": [0.3, 5.1, 0.2, 4.4]}, {}, ParseError, "bddcanal fit --binarize"),
        ({"t": [0, 2, 1], "a": [0, 1, 0]}, {"time": "t"}, ParseError, "row 2, column t .* with series="),
    ],
)
def test_refusals(table, options, error, words):
    with pytest.raises(error, match=words):
        fit_model(pd.DataFrame(table) if isinstance(table, dict) else table, **options)


def test_beliefs_are_exact_where_the_factors_form_no_loop():
    generator, noise, failure = random.Random(0), 0.1, 0.05
    for _ in range(20):
        table, cells = generator.getrandbits(8), bytes(generator.choices((0, 1), k=6))
        beliefs, rule = Beliefs(cells, 3, [(0, 1)]), table_rule(range(3), table)
        for variable in range(3):
            beliefs.set_noise(variable, noise)
        beliefs.set_rule(0, table_rule(range(3), 0b10010110), 0.01)  # which must leave no trace
        beliefs.set_rule(0, rule, failure)

        def weight(true, failure, table=table, cells=cells):
            follows = table >> (4 * true[0] + 2 * true[1] + true[2]) & 1 == true[3]
            seen = prod(1 - noise if a == b else noise for a, b in zip(true, cells, strict=True))
            return seen * (1 - failure if follows else failure)

        states = list(product((0, 1), repeat=6))
        total = sum(weight(true, failure) for true in states)
        for variable in range(3):
            wrong = sum(
                weight(true, failure) * (true[i] != cells[i])
                for true in states
                for i in (variable, variable + 3)
            )
            assert beliefs.wrong(variable) == pytest.approx(wrong / total, abs=1e-5)
        assert b"".join(beliefs.focus(0)) == cells[:4]
        _, likeliest, rate = beliefs.weigh(rule)
        assert likeliest == pytest.approx(log(sum(weight(true, rate) for true in states)), abs=1e-5)
