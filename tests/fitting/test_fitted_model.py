import pickle
import random
from pathlib import Path

import pandas as pd
import pytest

from bddcanal import BooleanFunction, Fit, FittedModel, Model, fit_model, parse_model
from bddcanal._studies import table_fits

TABLES = Path(__file__).parent / "tables"


@pytest.fixture(scope="module")
def frame():
    generator, rows = random.Random(0), []
    for _ in range(25):
        a, b, c, reset = generator.choices((0, 1), k=4)
        for time in range(4):
            rows.append([time, a, b, c, reset, generator.getrandbits(1), 0])
            a, b, c, reset = 1 - c, a, a ^ b, 1
    return pd.DataFrame(rows, columns=["time", "a", "b", "c", "reset", "coin β", "silent"])


@pytest.fixture(scope="module")
def model(frame):
    with pytest.warns(UserWarning, match="1 of 6 targets undetermined: coin β") as caught:
        model = fit_model(frame, time="time")
    assert [(str(each.message), each.filename) for each in caught] == [(model.warnings[0], __file__)]
    return model


def test_unknown_is_not_constant(model):
    assert isinstance(model, FittedModel) and isinstance(model, Model)
    assert model.undetermined == ("coin β",)
    assert (model["reset"], model["silent"]) == (BooleanFunction("1"), BooleanFunction("0"))
    assert "1 undetermined" in repr(model) and ">undetermined<" in model._repr_html_()


def test_one_switch_does_not_make_a_constant():
    with pytest.warns(UserWarning, match="undetermined"):
        assert fit_model(pd.DataFrame({"a": [1] + [0] * 9, "b": [0] * 10})).undetermined == ("a",)


def test_each_target_has_its_fit(model):
    assert list(model.fits) == list(model)
    for target, fit in model.fits.items():
        assert isinstance(fit, Fit) and fit.supported_function == model[target]


def test_a_row_for_each_edge(model):
    edges = model.to_frame()
    assert list(edges) == ["target", "regulator", "sign", "bits", "persistence"]
    assert edges.drop(columns=["bits", "persistence"]).values.tolist() == [
        ["a", "c", "inhibiting"],
        ["b", "a", "activating"],
        ["c", "a", "both"],
        ["c", "b", "both"],
    ]
    assert edges["bits"][0] == model.fits["a"].input_evidence["c"] > 10
    empty = fit_model(pd.DataFrame({"a": [0, 0, 0]})).to_frame()
    assert (empty.shape, empty["bits"].dtype) == ((0, 5), float)


def test_persistence_is_no_edge(command, model):
    path = TABLES / "one-node-at-a-time.csv"
    text = command("fit", path, "--time", "time", "--tolerance", "auto").out
    assert "The data support no edge.\n# 10 genes only persist" in text
    assert fit_model(path, time="time").to_frame()["persistence"].tolist() == [True] * 10
    assert not model.to_frame()["persistence"].any()


def test_persistence_is_no_edge_of_exact_data_either(command, write):
    text = command("fit", write("d.csv", "t,a\n0,0\n1,0\n0,1\n1,1\n"), "--time", "t").out
    assert "0 edges, of which the data support 0.\n# 1 gene only persists" in text


@pytest.mark.filterwarnings("ignore:.*undetermined")
def test_an_input_of_no_bits_is_no_edge():
    model = fit_model(TABLES / "oscillators.csv", time="time")
    bits = model.to_frame().query("not persistence")["bits"]
    assert f"support {(bits > 0).sum()} edges" in model.to_bnet()
    assert f"Not counted: {(bits == 0).sum()} inputs with 0.0 bits" in model.to_bnet()


@pytest.mark.filterwarnings("ignore:BoolNet")
def test_the_written_file_keeps_the_evidence_and_reads_back(model):
    text = model.to_bnet()
    assert parse_model(text) == model and not parse_model(text).warnings
    assert f"# Evidence in bits: c {model.fits['a'].input_evidence['c']}.\na, !c\n" in text
    assert "The data support 4 edges" in text and "prediction, not regulation" in text
    assert "only holds its place.\ncoin_beta, " in model.to_bnet(rename=True)
    assert "Evidence" not in Model(model).to_bnet()


def test_it_is_immutable_and_pickles_whole(model):
    copy = pickle.loads(pickle.dumps(model))
    assert (type(copy), copy, copy.warnings) == (FittedModel, model, model.warnings)
    assert (copy.fits, copy.undetermined) == (model.fits, model.undetermined)
    for each in (model, copy):
        with pytest.raises(TypeError):
            each.fits["a"] = None
        for name in ("fits", "undetermined", "other"):
            with pytest.raises(AttributeError):
                setattr(each, name, ())


@pytest.fixture
def slow_clock(monkeypatch):
    """Let each step of the work take a minute."""
    monkeypatch.setattr(table_fits, "monotonic", iter(range(0, 10**6, 60)).__next__)


@pytest.mark.usefixtures("slow_clock")
def test_long_work_is_announced_once_for_each_stage(frame, command, tmp_path):
    with pytest.warns(UserWarning, match="may take") as caught:
        fit_model(frame[["time", "a", "b", "c"]], time="time")
    stages = ["searching may take about 5 minutes more", "fitting may take about 2 minutes more"]
    assert [str(each.message).partition(";")[0] for each in caught] == stages
    frame.to_csv(path := tmp_path / "series.csv", index=False)
    err = command("fit", path, "--time", "time", "--tolerance", "auto").err
    assert err.count("note: searching may take about 11 minutes more; --ignore") == 1


def test_one_target_of_a_wide_series_is_fitted_alone(command, tmp_path, monkeypatch):
    generator = random.Random(0)
    frame = pd.DataFrame({f"g{i}": generator.choices((0, 1), k=60) for i in range(150)})
    frame.assign(y=frame["g7"].shift(fill_value=0)).to_csv(path := tmp_path / "wide.csv", index=False)
    monkeypatch.delattr(table_fits, "choose_network")
    outcome = command("fit", path, "--time-series", "--tolerance", "auto", "--target", "y")
    assert outcome.out.endswith("\ny, g7\n") and "y is fitted alone" in outcome.err
