"""The constant of an undetermined target only holds a place, so no knockout spreads it."""

import pickle
from pathlib import Path

import pytest

from bddcanal import BooleanFunction, Model, fit_model, parse_model, read_model

TABLE = Path(__file__).parent / "tables" / "unpredictable-input.csv"
MARK = "# Undetermined: it varies, but the data bear out no input. The constant only holds its place.\n"

pytestmark = pytest.mark.filterwarnings("ignore:.*undetermined")


@pytest.fixture(scope="module")
def fitted():
    return fit_model(TABLE, time="time")


@pytest.mark.parametrize(
    "copy",
    [
        lambda model: model,
        Model,
        lambda model: parse_model(model.to_bnet()),
        lambda model: parse_model(model.to_bnet().replace("\n", "\r\n")),
        lambda model: parse_model(model.fix({}).to_bnet()),
        lambda model: pickle.loads(pickle.dumps(Model(model))),
    ],
)
def test_neither_fix_nor_screen_spreads_it(fitted, copy):
    model = copy(fitted)
    with pytest.warns(UserWarning, match="undetermined targets are left free.*Stim"):
        mutant = model.fix({"Other": 0})
    assert (mutant["Y"], list(mutant)) == (BooleanFunction("Stim & A"), list(model))
    assert model.fix({"Stim": 0})["Y"] == BooleanFunction("0")
    assert model.fix({"Stim": 1}).fix({"A": 1})["Y"] == BooleanFunction("1")
    screen = model.screen()
    assert (screen["Stim", 0], screen["A", 0], screen["A", 1]) == ({"Y": 0}, {"Y": 0}, {})


def test_the_commands_do_not_spread_it(command, tmp_path):
    path, mutant = tmp_path / "m.bnet", tmp_path / "mutant.bnet"
    command("fit", TABLE, "--time", "time", "--tolerance", "auto", "--output", path)
    rows = command("analyze", path, "--fix", "Other=0", "--format", "csv").rows
    assert [(row["depth"], row["value"]) for row in rows if row["target"] == "Y"] == [("2", "")]
    assert {"fixed": "Stim=0", "node": "Y", "value": "0"} in command("knockout", path, "--format", "csv").rows
    command("knockout", path, "--fix", "Other=0", "--output", mutant)
    assert read_model(mutant).fix({})["Y"] == BooleanFunction("Stim & A")


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (MARK + "s, 0", "s & a"),
        (MARK + "# A remark.\ns, 0", "s & a"),
        ("# The data bear out no input. This constant agrees with 1,100 of 2,000 rows.\ns, 0", "s & a"),
        ("# The data bear out no input. This constant agrees with all 20 rows.\ns, 0", "0"),
        (MARK + "t, 1\ns, 0", "0"),
        (MARK + "s, !b", "0"),
    ],
)
def test_only_a_marked_constant_is_a_placeholder(lines, expected):
    model = parse_model(f"# bddcanal rules, format 1\ntargets, factors\n{lines}\ny, s & a\n")
    assert model.fix({"b": 1} if "b" in model.inputs else {})["y"] == BooleanFunction(expected)
