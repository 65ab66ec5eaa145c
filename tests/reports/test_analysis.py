import copy
import dataclasses
import pickle
from collections import Counter
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from pandas.api.types import is_numeric_dtype

import oracle
from bddcanal import (
    Analysis,
    BddcanalError,
    BooleanFunction,
    Model,
    MultistateFunction,
    analyze,
    decompose,
    depth,
    derrida_curve,
    limits,
    parse_model,
)
from bddcanal._studies import expected_depths
from bddcanal._studies.rows import known_of, rule_row, size_behind
from monotone_oracle import monotone_tables
from strategies import chain, pairs, tables

RULES = {"x": "a & (!b | c ^ d) | z & !z", "y": "a & b & !c", "off": "0"}
LEAST = MultistateFunction.from_table([[0, 0, 0], [0, 1, 1], [0, 1, 2]], ["p", "q"])
PERS = ("rule", "regulator", "model", "inputs")


def records(frame):
    return [tuple(row) for row in frame.astype(object).where(frame.notna(), None).to_numpy()]


@settings(max_examples=60)
@given(tables())
def test_a_row_agrees_with_the_decomposition(table):
    form = decompose(table)
    (row,) = analyze(Model({"f": table})).rows
    assert (row["depth"], row["layers"], row["class"]) == (
        form.depth,
        form.layer_sizes,
        form.canalizing_class,
    )
    assert (row["core"], row["fictitious"]) == (len(form.recessive_variables), form.fictitious_variables)


def test_models_in_memory(write):
    model = Model(RULES)
    for given_, names in (({"a": model, "b": model}, "ab"), ([model], ["model 1"]), (model, ["model"])):
        assert list(analyze(given_).to_frame("model")["model"]) == list(names)
    with pytest.warns(UserWarning, match="skipped"):
        delayed = parse_model("x, a[-2]\ny, a")
    assert "model, target x: " in analyze(delayed).skipped[0]
    with pytest.raises(TypeError, match=r"Model\(rules\)"):
        analyze(RULES)
    assert len(analyze({write("m.bnet", "x, a"): "a note on this file"}).rows) == 1


def test_per_regulator():
    frame = analyze(Model(RULES), measures=["activities", "symmetry"]).to_frame(per="regulator")
    assert list(frame.columns[2:]) == [
        *("regulator", "role", "layer", "canalizing_input", "canalized_output", "sign"),
        *("activity", "symmetry_group"),
    ]
    assert records(frame.iloc[:5, 2:]) == [
        ("a", "canalizing", 1, 0, 0, "activating", 0.75, 1),
        ("b", "canalizing", 2, 0, 1, "inhibiting", 0.25, 2),
        ("c", "core", None, None, None, "both", 0.25, 3),
        ("d", "core", None, None, None, "both", 0.25, 3),
        ("z", "fictitious", None, None, None, "none", 0, 4),
    ]
    assert all(is_numeric_dtype(frame[column]) for column in ("layer", "canalizing_input", "activity"))


def test_per_model():
    (row,) = analyze(Model(RULES), measures=["strength"]).to_frame(per="model").to_dict("records")
    counts = {"rules": 3, "constant": 1, "nested": 1, "partial": 1, "non_canalizing": 0, "fictitious": 1}
    assert row.items() >= {**counts, "rules_3plus": 2, "nested_3plus": 1, "mean_depth": 5 / 3}.items()
    assert 0.5 < row["mean_strength"] < 1  # the constant has none, and does not count


def test_an_empty_column_is_numeric():
    with limits(nodes=2000):
        frame = analyze(Model({"z": pairs(16)}), path_length=True, budget=0).to_frame()
    assert (frame["apl_written"].dtype, frame["apl_min"].dtype) == (float, float)
    assert all(analyze([]).to_frame(per).empty for per in PERS)
    with pytest.raises(ValueError, match="regulator"):
        analyze([]).to_frame("gene")


def test_both_nulls_against_all_functions_of_three_inputs():
    found = Counter()
    for table in product((0, 1), repeat=8):
        if len(BooleanFunction.from_truth_table(table).essential_variables) == 3:
            found[sum(table), depth(table)] += 1
    rules = {"1": "a & b & c | z & !z", "5": "a | b & c", "3": "a & (b | c)", "2": "a & (b ^ c)"}
    frame = analyze(Model(rules)).to_frame(per="inputs")
    assert list(frame.columns) == [
        *("essential", "depth", "rules", "expected_uniform", "expected_same_bias", "expected_same_signs"),
        *(
            "p_same_bias",
            "p_same_signs",
            "low_same_bias",
            "high_same_bias",
            "low_same_signs",
            "high_same_signs",
        ),
        *("expected_read_once", "p_read_once", "low_read_once", "high_read_once"),
    ]
    assert list(frame["rules"]) == [0, 1, 0, 3]
    for _, k, _, uniform, same_bias, *_ in records(frame):
        assert uniform == pytest.approx(4 * sum(found[w, k] for w in range(9)) / found.total())
        shares = [found[w, k] / sum(found[w, j] for j in range(4)) for w in map(int, rules)]
        assert same_bias == pytest.approx(sum(shares))


def test_the_same_signs_null():
    rules = ["a & (b | c & (d | e))", "!a & (b | !c & (d | e))", "a & (b & c | d & e)", "a & (b ^ c ^ d ^ e)"]
    frame = analyze(Model(dict(zip("wxyz", rules, strict=True)))).to_frame("inputs").set_index("depth")
    # Of the 387 monotone functions of weight 11, 60 are nested, and weight 7 is as the oracle counts it.
    monotone = [t for t in monotone_tables(5) if sum(t) == 7 and len(oracle.essential(t)) == 5]
    seven = sum(oracle.depth(table) == 5 for table in monotone) / len(monotone)
    eleven = 60 / 387  # and the last rule, which is not unate, has a weight that no nested one has
    assert frame.loc[5, "expected_same_signs"] == pytest.approx(2 * eleven + seven)
    assert frame.loc[5, "p_same_signs"] == pytest.approx(eleven**2 + 2 * eleven * (1 - eleven) * seven)
    assert frame.loc[5, ["low_same_signs", "high_same_signs"]].tolist() == [0, 2]
    assert frame["expected_same_signs"].sum() == pytest.approx(4)


def test_the_published_same_signs_expectation(corpus):
    frame = analyze(corpus / "bnet").to_frame(per="inputs").query("3 <= essential == depth <= 6")
    assert list(frame["expected_same_signs"].round(2)) == [1537.00, 849.15, 459.60, 164.05]


def test_totals_per_model():
    model = Model(RULES)
    analysis = analyze(model, path_length=True)
    (row,) = analysis.to_frame("model").to_dict("records")
    assert list(row)[-4:] == ["apl_min_unproven", "derrida", "sum_apl_written", "sum_apl_min"]
    assert (
        row["derrida"]
        == derrida_curve(model)[1]
        == analyze(model, measures="all").to_frame("model").derrida[0]
    )
    assert row["sum_apl_written"] == row["sum_apl_min"] == 2 + 1.75


def test_totals_over_some_of_the_rules_are_empty(write):
    whole = analyze(Model(RULES), path_length=True)
    with pytest.warns(UserWarning):
        damaged = analyze(
            [write("a.bnet", "x, a & b\ny, a &\nz, b"), write("b.bnet", "x, a[-2]\ny, a")], path_length=True
        )
    for analysis in (dataclasses.replace(whole, rows=whole.rows[1:]), damaged):
        assert analysis.to_frame("model")[["derrida", "sum_apl_written", "sum_apl_min"]].isna().all(axis=None)
    first = rule_row(
        {**whole.rows[0], "apl_written": None}, known_of(whole.rows[0]), size_behind(whole.rows[0])
    )
    frame = dataclasses.replace(whole, rows=(first, *whole.rows[1:])).to_frame("model")
    assert records(frame[["sum_apl_written", "sum_apl_min"]]) == [(None, 3.75)]


def test_a_large_rule_leaves_the_derrida_value_empty(monkeypatch):
    monkeypatch.setattr("bddcanal._studies.summaries._QUICK_PAIRS", 5)
    with pytest.warns(UserWarning, match="derrida is left empty for model"):
        assert analyze(Model(RULES)).to_frame("model")["derrida"].isna().all()
    assert analyze(Model(RULES), measures=["sensitivity"]).to_frame("model")["derrida"].notna().all()


def test_wide_rules_have_only_the_read_once_expectation():
    analysis = analyze(Model({"wide": chain(40, "right"), "exact": chain(16, "right")}))
    with pytest.warns(UserWarning, match="target wide: past the limits of the read-once null"):
        frame = analysis.to_frame(per="inputs")
    assert records(frame)[-1] == (40, 40, 1, *[None] * 9, 1, 1, 1, 1)
    assert frame["expected_read_once"].sum() == pytest.approx(2)
    assert frame["expected_same_bias"].sum() == pytest.approx(1)


def test_the_published_expectation(corpus):
    frame = analyze(corpus / "text").to_frame(per="inputs").query("3 <= essential == depth <= 5")
    assert list(frame["rules"]) == [453, 291, 124]
    assert list(frame["expected_same_bias"].round(2)) == [346.29, 125.27, 45.43]


def test_the_nulls_are_computed_only_when_asked_for(monkeypatch):
    monkeypatch.setattr(expected_depths, "against_chance", lambda *_: 1 / 0)
    analysis = analyze(Model(RULES))
    assert [len(analysis.to_frame(per)) for per in PERS[:3]] == [3, 8, 1]
    with pytest.raises(ZeroDivisionError):
        analysis.to_frame("inputs")


def test_multivalued_rules():
    both = MultistateFunction.from_table([[0, 0], [0, 1]], ["a", "b"])
    analysis = analyze(Model({"least": LEAST, "both": both}), measures=["bias"], path_length=True)
    assert analysis.columns[-5:] == ("bias", "levels", "strict_depth", "apl_min_order", "value")
    assert [tuple(row) for row in analysis.rows] == [analysis.columns] * 2
    frame = analysis.to_frame()[["class", "depth", "apl_min", "bias", "levels", "strict_depth"]]
    assert records(frame) == [("weakly nested", 2, 5 / 3, None, 3, 0), ("nested", 2, 1.5, 0.25, 2, 2)]
    assert records(analysis.to_frame("regulator"))[0][2:] == (
        "p",
        "canalizing",
        1,
        0,
        0,
        None,
        3,
        "0->0 1->1",
    )
    assert records(analysis.to_frame("inputs"))[-1][:6] == (2, 2, 1, 0.8, 1, 1)
    assert list(analysis.to_frame("model")["weakly_nested"]) == [1]


def test_copies_keep_their_tables():
    analysis = analyze(Model({**RULES, "least": LEAST}))
    rebuilt = Analysis(*(getattr(analysis, field.name) for field in dataclasses.fields(analysis)))
    for twin in (pickle.loads(pickle.dumps(analysis)), copy.deepcopy(analysis), rebuilt):
        assert twin == analysis
        assert all(twin.to_frame(per).equals(analysis.to_frame(per)) for per in PERS)
    assert Analysis(*dataclasses.astuple(analysis)) == analysis


def test_a_pickle_of_the_first_release(write, tmp_path, monkeypatch):
    plain, with_bias = pickle.loads((Path(__file__).parent / "first-release.pickle").read_bytes())
    monkeypatch.chdir(tmp_path)
    write("m.bnet", "x, a & b & !c\ny, a ^ b\n")
    fresh = analyze("m.bnet")
    assert plain == pickle.loads(pickle.dumps(plain))
    assert plain.to_frame().equals(fresh.to_frame().drop(columns="value"))
    # D(1) needs the rules themselves.
    assert plain.to_frame("model").equals(fresh.to_frame("model").assign(derrida=float("nan")))
    assert with_bias.to_frame("inputs").equals(fresh.to_frame("inputs"))
    for call in (plain.plot, lambda: plain.to_frame("inputs"), lambda: plain.to_frame("regulator")):
        with pytest.raises(BddcanalError, match="run analyze again"):
            call()
    with pytest.raises(BddcanalError, match="lacks: essential"):
        Analysis(("depth",), ({"depth": 1},), (), (), (), ()).plot()
