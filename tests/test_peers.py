"""Functions and networks as other packages hold them."""

import doctest
from pathlib import Path

import pandas as pd
import pytest
import sympy

from bddcanal import BooleanFunction, Model, analyze, bias, decompose, depth, parse_model


def test_a_frame_of_one_column_is_its_values():
    frame = pd.DataFrame([0, 0, 0, 1])
    assert BooleanFunction.from_truth_table(frame) == BooleanFunction("x1 & x2")
    assert depth(frame.rename(columns={0: "y"}).astype(bool)) == 2


def test_other_frames_are_refused():
    with pytest.raises(ValueError, match="this frame has 2"):
        depth(pd.DataFrame([[0, 0], [1, 1]]))
    with pytest.raises(ValueError, match="out of order"):
        depth(pd.DataFrame([0, 0, 0, 1], index=[3, 2, 1, 0]))


def test_a_zdd_manager_is_refused():
    manager = pytest.importorskip("dd.cudd_zdd").ZDD()
    with pytest.raises(TypeError, match="ZDD"):
        BooleanFunction("a | b").to_bdd(manager)
    assert not manager.vars


def test_sympy_expressions_are_functions():
    a, b, c = sympy.symbols("a b c")
    assert decompose(a & (b | ~c)).layer_sizes == (1, 2)
    assert (bias(a), bias(sympy.true)) == (0.5, 1)
    assert BooleanFunction("d") & (a | b) == Model({"y": sympy.Symbol("d") & (a | b)})["y"]
    with pytest.raises(TypeError, match="Add"):
        depth(a + b)


@pytest.mark.parametrize("other", [sympy.Dummy("x"), sympy.Symbol("_x")])
def test_different_symbols_of_one_name_are_refused(other):
    with pytest.raises(ValueError, match="both written _x"):
        BooleanFunction.from_sympy(sympy.Dummy("x") ^ other)


def test_boolforge_functions_keep_their_names():
    boolforge = pytest.importorskip("boolforge")
    assert decompose(boolforge.BooleanFunction("b & !a")).to_function() == BooleanFunction("b & !a")
    assert bias(boolforge.BooleanFunction([1])) == 1


def test_cana_nodes_take_the_names_of_their_network():
    network = pytest.importorskip("cana.boolean_network").BooleanNetwork.from_dict(
        {
            0: {"name": "Zor", "in": [1, 0], "out": [0, 0, 1, 0]},
            1: {"name": "Kel", "in": [], "out": [1]},
        }
    )
    assert Model({node.name: node for node in network.nodes}) == Model({"Zor": "Kel & !Zor", "Kel": "1"})
    alone = pytest.importorskip("cana.boolean_node").BooleanNode.from_output_list([0, 1, 0, 0])
    assert decompose(alone).to_function() == BooleanFunction("!x1 & x2")


BNET = "Zor, Kel & !Vam\nKel, Zor | (Lum & !Kel)\nVam, !Zor\n"


def test_a_network_of_boolforge():
    boolforge = pytest.importorskip("boolforge")
    network = boolforge.BooleanNetwork.from_string(BNET)
    assert Model(network) == parse_model(BNET + "Lum, Lum")
    # BoolForge puts a constant's value into the rules that read it.
    without = boolforge.BooleanNetwork.from_string("c, 1\nx, c & !y | z\ny, x\nz, !y")
    assert Model(without) == Model({"x": "!y | z", "y": "x", "z": "!y"})


def test_a_network_of_cana():
    network = pytest.importorskip("cana.boolean_network").BooleanNetwork.from_dict(
        {
            0: {"name": "Zor", "in": [1, 2], "out": [0, 0, 1, 0]},
            1: {"name": "Kel", "in": [], "out": [1]},
            2: {"name": "Vam", "in": [], "out": [0, 1]},
        }
    )
    model = Model(network)
    assert (model, model.inputs) == (Model({"Zor": "Kel & !Vam", "Kel": "1"}), ("Vam",))
    network.nodes[0].set_constant(True, "1")
    assert Model(network)["Zor"] == BooleanFunction("1")


def test_a_network_of_aeon():
    network = pytest.importorskip("biodivine_aeon").BooleanNetwork
    model = Model(network.from_bnet(BNET))
    assert (model, model.inputs) == (parse_model(BNET), ("Lum",))
    text = "a -? or\n2 -? or\n$or: (a ^ 2) & a => 2\na -> c\n$c: f(a)\nor -> d\n"
    model = Model(network.from_aeon(text))
    assert model == Model({"or": '(a ^ "2") & a => "2"'})
    assert (sorted(model.skipped), sorted(model.inputs)) == (["c", "d"], ["2", "a"])


def test_a_network_of_minibn():
    minibn = pytest.importorskip("colomoto.minibn")
    assert Model(minibn.BooleanNetwork(BNET)) == parse_model(BNET)
    network = minibn.BooleanNetwork({"a.1": "b-c & d & !e | 0", "on": 1, "off": False})
    assert Model(network) == Model({"a.1": '"b-c" & d & !e', "on": "1", "off": "0"})
    with pytest.raises(TypeError, match="multi-valued"):
        Model(minibn.MultiValuedNetwork())


def test_analyze_takes_networks():
    network = pytest.importorskip("biodivine_aeon").BooleanNetwork.from_bnet(BNET)
    assert analyze(network).rows == analyze(Model(network)).rows != ()
    assert analyze({"a": network}).rows == analyze({"a": Model(network)}).rows
    assert analyze([network]).rows == analyze([Model(network)]).rows


def test_repeated_names_of_cana_are_numbered_as_in_its_file():
    text = ".v 3\n.l 1 wg\n.l 2 en\n.l 3 wg\n.n 1 1 2\n1 1\n\n.n 2 2 1 3\n10 1\n\n.n 3 1 1\n0 1\n\n.e\n"
    network = pytest.importorskip("cana.boolean_network").BooleanNetwork.from_string_cnet(text)
    with pytest.warns(UserWarning, match="labels repeat"):
        assert dict(Model(network)) == dict(parse_model(text))
    assert Model(network)["en"] == BooleanFunction("wg & !wg_3")
    assert Model({"y": network.nodes[1]})["y"] == BooleanFunction("wg & !wg_3")


def test_the_recipe_for_a_weight_matrix_gives_the_yeast_network_of_cana():
    published = Model(pytest.importorskip("cana.datasets.bio").BUDDING_YEAST())
    page = (Path(__file__).parent.parent / "docs" / "recipes.md").read_text("utf-8")
    names = {}
    for example in doctest.DocTestParser().get_examples(page.partition("## Make a model from a weight")[2]):
        exec(example.source, names)
    assert dict(names["yeast"]) == {target: published[target] for target in published if target != "CellSize"}
