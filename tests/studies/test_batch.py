import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pytest
from distributed import Client, LocalCluster

from bddcanal import BddcanalError, Model, MultistateFunction, analyze, compare_depths, limits
from strategies import chain, pairs, product_bit

pytestmark = pytest.mark.filterwarnings("ignore:analyze met")


@pytest.fixture
def folder(write, tmp_path):
    write("a/model.bnet", f"x, a & b\nbad, a b\nhard, {product_bit(8)}\nlate, a[-2]\ny, a ^ b\n")
    write("b/model.bnet", "".join(f"r{n}, {chain(n, 'left')}\n" for n in range(2, 40)))
    write("b/copies.txt", "x = y\ny = x\n")
    write("b/pickled.txt", b"\x80\x04K\x01.")
    write("README.md", "x, a & b\n")
    write("notes.txt", "Hello, this is a note.\nSecond, it has commas.\n")
    write("authors.csv", "model,author\n1,A\n2,B\n")
    write("paper.pdf", b"%PDF-1.4\n\xe2\xe3")
    write("layout.xml", "<layout/>")
    write(".hidden/model.bnet", "x, a\n")
    return tmp_path


def test_a_bad_rule_or_file_costs_only_itself(folder):
    with (
        limits(nodes=300),
        pytest.warns(UserWarning, match="3 errors and 1 skipped.*Analysis.errors.*target bad"),
    ):
        analysis = analyze([folder, folder / "missing.bnet"])
    frame = pd.DataFrame(analysis.rows)
    assert tuple(frame.columns) == analysis.columns
    assert frame.groupby("model").size().to_dict() == {
        str(folder / "a/model.bnet"): 3,
        str(folder / "b/copies.txt"): 2,
        str(folder / "b/model.bnet"): 38,
    }
    for message, words in zip(analysis.errors, ("target bad", "pickle", "No such file"), strict=True):
        assert words in message
    assert ["target late" in message for message in analysis.skipped] == [True]
    assert len(analysis.passed_over) == 5


def test_a_limit_costs_only_its_cell(write):
    with limits(nodes=2000), pytest.warns(UserWarning, match="1 warning"):
        rule = f"z, {pairs(16)} | {'&'.join(f'y{i}' for i in range(1, 17))}"
        analysis = analyze(write("m.bnet", rule), path_length=True, measures="all", budget=10**5)
    (row,) = analysis.rows
    assert [column for column in analysis.columns if row[column] is None] == ["apl_written", "value"]
    assert "apl_written is left empty" in analysis.warnings[0]
    assert not analysis.errors


def test_a_folder_without_models_is_an_error(write, tmp_path):
    write("README", "Nothing here")
    assert "no format that bddcanal reads" in analyze(tmp_path).errors[0]


def check_executor(executor, folder):
    with limits(nodes=300):
        assert analyze(folder, path_length=True, executor=executor) == analyze(folder, path_length=True)
    model = Model({"least": MultistateFunction.from_table([[0, 0, 0], [0, 1, 1], [0, 1, 2]]), "y": "a | b"})
    assert (
        analyze(model, executor=executor).to_frame("regulator").equals(analyze(model).to_frame("regulator"))
    )
    assert compare_depths(6, samples=3, executor=executor) == compare_depths(6, samples=3)


def test_threads(folder):
    with ThreadPoolExecutor(4) as pool:
        check_executor(pool, folder)


def test_processes(folder):
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        check_executor(pool, folder)


@pytest.mark.usefixtures("dask")
def test_a_local_dask_cluster(folder):
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "n_workers": 2,
        "threads_per_worker": 1,
    }
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        check_executor(client.get_executor(), folder)


def test_a_dead_worker(folder):
    with ProcessPoolExecutor(1, get_context("spawn"), os._exit, (1,)) as pool:  # noqa: SIM117
        with pytest.raises(BddcanalError, match="worker died"):
            analyze(folder, executor=pool)
