import copy
import inspect
import pickle
from dataclasses import replace
from pathlib import Path

import pytest
from pandas import DataFrame

import bddcanal
from bddcanal import BddcanalError, BooleanFunction
from bddcanal._values import PICKLE_VERSION, Stored, restore

EXAMPLES = Path(__file__).parent.parent / "examples"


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


def later_results():
    """The kinds that format 2 added. pickles/2.pickle holds them after those of `results`."""
    multistate = bddcanal.read_model(EXAMPLES / "multistate" / "damage.ginml", multistate=True)
    return [
        multistate["p53"],
        bddcanal.decompose(multistate["p53"]),
        multistate,
        bddcanal.read_model(EXAMPLES / "circuits" / "arbiter.blif"),
        bddcanal.analyze(bddcanal.Model({"y": "a & !b"})),
        bddcanal.fit([[0], [1], [1], [1]], [0, 1, 1, 0], tolerance=0.4, permutations=9, seed=0),
    ]


def latest_results():
    """The kinds that format 3 added. pickles/3.pickle holds them after all the others."""
    formula = bddcanal.Formula("a AND b")
    circuit = bddcanal.read_model(EXAMPLES / "circuits" / "arbiter.blif")
    tree = bddcanal.structure("a & maj(b | c, d, e)")
    return [tree, tree.children[1], formula, formula | ~formula & "c", *map(circuit.formula, circuit)]


def fitted_results():
    """The kind that format 4 added. pickles/4.pickle holds it after all the others."""
    with pytest.warns(UserWarning, match="undetermined"):
        return [bddcanal.fit_model(DataFrame({"a": [0, 1] * 6, "b": [0] * 11 + [1]}))]


def weighted_results():
    """The codes that format 5 added. pickles/5.pickle holds them after all the others."""
    rule = "2.5*a - 1e20*(b | c) + d >= 1 | a + 2*b == 3*c"
    return [bddcanal.Formula(rule), ~bddcanal.Formula(rule), bddcanal.Model({"y": rule}).fix({"d": 1})]


def stored(version):
    return pickle.loads((Path(__file__).parent / "pickles" / f"{version}.pickle").read_bytes())


def test_results_pickle_and_copy():
    for result in results() + later_results() + latest_results() + fitted_results() + weighted_results():
        assert pickle.loads(pickle.dumps(result)) == result == copy.deepcopy(result)
        assert " at 0x" not in repr(result)


def without_value(analysis):
    columns = tuple(column for column in analysis.columns if column != "value")
    rows = tuple({column: row[column] for column in columns} for row in analysis.rows)
    return replace(analysis, columns=columns, rows=rows)


def assert_same_results(old, new, columns):
    """A comparison has gained columns at its end since it had so many, and an analysis has gained one."""
    new = [without_value(each) if isinstance(each, bddcanal.Analysis) else each for each in new]
    old = [without_value(each) if isinstance(each, bddcanal.Analysis) else each for each in old]
    for row, fuller in zip(old[7], new[7], strict=True):
        assert list(row.items()) == list(fuller.items())[:columns]
    assert old[:7] + old[8:] == new[:7] + new[8:]


def test_pickles_of_format_1_open_whole():
    old = stored(1)
    assert_same_results(old, results(), columns=23)
    assert old[0].variables == old[-1].inputs == ("a", "b c", "d", "e", "z")


def test_pickles_of_format_3_open_whole():
    old = stored(3)
    assert_same_results(old, results() + later_results() + latest_results(), columns=24)
    assert str(old[9].formula("y")) == 'a & !"b c" & (d ^ e) | a & !a & z'


@pytest.mark.filterwarnings("ignore:the undetermined")
def test_pickles_of_format_4_open_whole():
    *old, fitted = stored(4)
    assert_same_results(old, results() + later_results() + latest_results(), columns=len(old[7][0]))
    assert (fitted, fitted.undetermined) == (bddcanal.Model({"a": "!a", "b": "0"}), ("b",))
    assert fitted.fix({}, propagate=False).warnings[-1].startswith("the undetermined targets are left free")
    assert (list(fitted.fits["a"].input_evidence), fitted.fits["b"].misfits) == (["a"], (11,))


def test_pickles_of_format_5_open_whole():
    *old, _, formula, negated, model = stored(5)
    assert_same_results(old, results() + later_results() + latest_results(), columns=len(old[7][0]))
    assert [formula, negated, model] == weighted_results()
    assert BooleanFunction(formula) == BooleanFunction("(a | d) & !b & !c | (a <=> b) & (b <=> c)")


def test_pickles_of_format_2_open_whole():
    assert_same_results(stored(2), results() + later_results(), columns=24)


@pytest.mark.parametrize("version", range(1, PICKLE_VERSION + 1))
@pytest.mark.filterwarnings("ignore:BoolNet", "ignore:the undetermined")
def test_every_method_of_a_stored_result_works_or_says_what_it_lacks(version):
    refused = {}
    for result in filter(lambda each: isinstance(each, Stored), stored(version)):
        for name in filter(lambda name: not name.startswith("_"), dir(result)):
            member = getattr(result, name)
            if inspect.ismethod(member) and all(
                p.default is not p.empty for p in inspect.signature(member).parameters.values()
            ):
                try:
                    member()
                except BddcanalError as error:
                    refused[name] = str(error)
                except ValueError as error:
                    assert "multi-valued" in str(error)
    assert list(refused) == ["plot"]  # this Analysis has only a column of depths
    assert "essential" in refused["plot"]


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
