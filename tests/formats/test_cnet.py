from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bddcanal import BooleanFunction, ParseError, depth, parse_model

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@given(
    st.sampled_from(["01", "01-"]).flatmap(
        lambda signs: st.lists(st.tuples(st.text(signs, min_size=3, max_size=3), st.sampled_from("01")))
    )
)
def test_later_rows_override_and_the_rest_is_zero(rows):
    table = []
    for point in product("01", repeat=3):
        outputs = [out for cube, out in rows if all(c in ("-", p) for c, p in zip(cube, point, strict=True))]
        table.append(int(outputs[-1]) if outputs else 0)
    f = parse_model(".v 4\n.n 1 3 4 2 3\n" + "".join(f"{cube} {out}\n" for cube, out in rows))["x1"]
    assert (f.variables, f.to_truth_table()) == (("x4", "x2", "x3"), tuple(table))


def test_constants_inputs_and_names_in_comments():
    model = parse_model(".v 3\n# 1 = Cell size\n.n 1 0\n\n# 2 = Cln1,2\n.n 2 0\n 1\n.n 3 2 1 1\n11 1\n")
    size = BooleanFunction('"Cell size"')
    assert model == {"Cell size": size, "Cln1,2": BooleanFunction("1"), "x3": size}


def test_nodes_of_one_label_stay_apart():
    model = parse_model(".v 3\n.l 1 a\n.l 2 a\n.l 3 a_2\n.n 1 2 1 2\n10 1\n.n 2 0\n.n 3 0\n")
    assert model["a"] == BooleanFunction("a & !a_2_2")
    assert "labels repeat" in model.warnings[0]


def test_a_wide_node_needs_no_table():
    rows = "".join("-" * i + "1" + "-" * (199 - i) + " 1\n" for i in range(200))
    model = parse_model(f".v 999999999\n.n 1 200 {' '.join(map(str, range(1, 201)))}\n{rows}")
    assert depth(model["x1"]) == 200


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (".v 2\n.n 1 2 1\n", "line 2, target x1: the node announces 2 inputs, but lists 1"),
        (".v 2\n.n 1 1 3\n1 1", "input 3 is no node"),
        (".v 2\n.n 0 1 1\n1 1", "line 2: expected"),
        (".v 2\n.n 1 2 1 2\n11 1\n1 0", "line 4, target x1: expected a row"),
        (".v 2\n.n 1 2 1 2\n11 -", "expected a row"),
        (".v 1\n.n 1 0\n1\n.n 1 0\n0", "defined twice"),
        (".n 1 1 1\n1 1", "expected '.v'"),
    ],
)
def test_faults(text, words):
    with pytest.raises(ParseError, match=words):
        parse_model(text)


@pytest.mark.parametrize(
    "legend", ["# 0 = off\n# 1 = on\n# 2 = high", "# 1 = active", "# 1 = on, 0 = off\n# 2 = b"]
)
def test_a_legend_names_no_nodes(legend):
    assert list(parse_model(f"{legend}\n.v 2\n.n 1 0\n.n 2 0\n")) == ["x1", "x2"]
