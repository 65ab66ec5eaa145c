import copy
import pickle
from pathlib import Path

import pytest

import bddcanal
from bddcanal import BddcanalError, BooleanFunction
from bddcanal._values import PICKLE_VERSION, restore


def results():
    """One of each kind of result. pickles/1.pickle holds this list as format 1 stores it."""
    rule = 'a & !"b c" & (d ^ e) | a & !a & z'
    model = bddcanal.parse_model(f"y, {rule}\nw, sumis(a, d, 1)")
    model["y"]  # one rule built and one not
    return [
        BooleanFunction(rule),
        bddcanal.decompose(rule),
        bddcanal.decompose(rule).layers,
        bddcanal.minimize_path_length(rule),
        bddcanal.activities(rule),
        bddcanal.estimate_count(40, 3),
        bddcanal.fit([[0, 1], [1, 1]], [0, 1]),
        bddcanal.compare_depths(1),
        bddcanal.Analysis(("depth",), ({"depth": 1},), ("error",), (), (), ()),
        model,
    ]


def test_results_pickle_and_copy():
    for result in results():
        assert pickle.loads(pickle.dumps(result)) == result == copy.deepcopy(result)
        assert " at 0x" not in repr(result)


def test_stored_pickles_still_open():
    stored = pickle.loads((Path(__file__).parent / "pickles" / "1.pickle").read_bytes())
    assert stored == results()
    assert stored[0].variables == ("a", "b c", "d", "e", "z")
    assert stored[-1].inputs == ("a", "b c", "d", "e", "z")


def test_a_newer_pickle_is_refused():
    with pytest.raises(BddcanalError, match="upgrade"):
        restore(PICKLE_VERSION + 1, "BooleanFunction", None)


def test_results_are_immutable():
    form = bddcanal.decompose("a & b")
    with pytest.raises(TypeError):
        form.layers[0].inputs["a"] = 1
    with pytest.raises(AttributeError):
        form.depth = 1
    assert len({form, bddcanal.decompose("b & a"), form.layers[0]}) == 2
