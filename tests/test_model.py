import pickle

import pytest

from bddcanal import (
    BooleanFunction,
    LimitError,
    Model,
    MultistateFunction,
    ParseError,
    analyze,
    limits,
    parse_model,
)


def test_a_model_takes_every_kind_of_function():
    model = Model({"a": "b & !c", "b": BooleanFunction("a | d"), "e": [0, 1, 1, 0]})
    assert model == {
        "a": BooleanFunction("b & !c"),
        "b": BooleanFunction("a | d"),
        "e": BooleanFunction("x1 ^ x2"),
    }
    assert (model.inputs, model.skipped, model.warnings) == (("c", "d", "x1", "x2"), {}, ())
    assert pickle.loads(pickle.dumps(model)) == model


def test_a_copy_keeps_what_was_skipped():
    with pytest.warns(UserWarning, match="skipped"):
        model = parse_model("a* = b\nb* = Random or a")
    assert Model(model) == model
    assert Model(model).skipped == model.skipped != {}


def test_a_rule_past_a_limit_costs_only_itself():
    with limits(variables=2):
        model = Model({"a": "a & b & c", "b": "a"})
        assert model["b"] == BooleanFunction("a")
        with pytest.raises(LimitError, match="target a"):
            model["a"]


@pytest.mark.parametrize(
    ("rules", "error", "words"),
    [
        ({"a": "b &"}, ParseError, "target a"),
        ({"a": None}, TypeError, "target a"),
        ({"a": [0, 1, 1]}, ValueError, "target a"),
        ({1: "b"}, TypeError, "strings"),
        ("model.bnet", TypeError, "read_model"),
    ],
)
def test_faults_name_their_target(rules, error, words):
    with pytest.raises(error, match=words):
        Model(rules)


def test_the_wiring_carries_the_columns_of_analyze():
    least = MultistateFunction.from_table([[0, 0, 0], [0, 1, 1], [0, 1, 2]], ["p", "q"])
    model = Model({"x": "a & (!x | c ^ d) | z & !z", "off": "0", "least": least})
    wiring, analysis = model.to_networkx(), analyze(model)
    assert list(wiring) == [*model, *model.inputs]
    for row in analysis.rows:
        assert wiring.nodes[row["target"]] == {
            column: row[column] for column in (*analysis.columns[2:9], "value")
        }
    assert wiring.nodes["a"] == {"class": "input"}
    frame = analysis.to_frame("regulator").iloc[:, 1:8]
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    assert {(row.pop("regulator"), row.pop("target")): row for row in rows} == dict(wiring.edges)
