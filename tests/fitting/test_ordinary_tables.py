import random

import pandas as pd
import pytest

from bddcanal import BooleanFunction, Model, ParseError, fit, fit_model, read_model

MODEL = Model({"NO": "B & !C", "B": "NO | C", "C": "NO ^ B"})


def runs(count=60):
    generator = random.Random(0)
    for _ in range(count):
        state = {name: generator.getrandbits(1) for name in MODEL}
        yield pd.DataFrame([state, {name: MODEL[name](state) for name in MODEL}])


def test_a_gene_may_be_called_like_a_label(command, tmp_path):
    generator = random.Random(1)
    frame = pd.concat(runs()).map(lambda bit: round(4 + 4 * bit + generator.random(), 2))
    frame.rename_axis("time").to_csv(tmp_path / "levels.csv")
    options = "--time", "time", "--binarize", "--tolerance", "auto", "--output", tmp_path / "m.bnet"
    assert command("fit", tmp_path / "levels.csv", *options).status == 0
    assert read_model(tmp_path / "m.bnet") == MODEL


@pytest.mark.parametrize("keys", [None, range(60)])
def test_runs_that_only_the_index_tells_apart(keys):
    assert fit_model(pd.concat(runs(), keys=keys)) == MODEL


def test_a_frame_with_the_genes_in_rows_is_refused():
    with pytest.raises(ParseError, match="in rows"):
        fit_model(pd.concat(runs(), ignore_index=True).T.add_prefix("t"))


def test_the_deepest_rule_keeps_the_core_that_auto_chose():
    generator = random.Random(0)
    rows = [[generator.getrandbits(1) for _ in range(20)] for _ in range(300)]
    result = fit(rows, [row[2] ^ row[16] for row in rows], tolerance="auto")
    assert result.function == result.supported_function == BooleanFunction("x3 ^ x17")
