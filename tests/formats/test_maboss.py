import pytest

from bddcanal import BooleanFunction, ParseError, analyze, parse_model, read_model

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    ("logic", "rule"),
    [
        ("a | b ^ c", "(a | b) ^ c"),
        ("a xor b OR c && !d", "a ^ (b | c & !d)"),
        ("a /* or b */ &\n# no\n c // | d\n", "a & c"),
        ("a ^ b ? c : d ? 0 : 1", "(a ^ b) & c | !(a ^ b) & !d"),
        ("a ? b ? c : d : 0", "a & (b & c | !b & d)"),
        ("a + b + c >= 2 & d", "maj(a, b, c) & d"),
        ("!a + b == 1 | c ^ d", "((a <=> b) | c) ^ d"),
        ("2 * a - b > 0.5", "a"),
        ("-a < 0 != b", "a ^ b"),
        ("1 & 2", "1"),
        ("@either & c", "(a | b) & c"),
    ],
)
def test_logic(logic, rule):
    model = parse_model(f"NODE z {{ either = a | b; Logic = {logic}; }}")
    assert model == {"z": BooleanFunction(rule)}


def test_inputs_keep_their_written_order():
    assert parse_model("node z { logic = c ? b : a + 0 * d; }")["z"].variables == ("c", "b", "a", "d")


def test_short_forms_keep_the_precedence_of_maboss(write):
    model = read_model(write("m.bnd", "targets, factors\nz, a | b\n  ^ c\ny : NOT a; x: y\n"))
    assert model == {
        "z": BooleanFunction("(a | b) ^ c"),
        "y": BooleanFunction("!a"),
        "x": BooleanFunction("y"),
    }


def test_rates():
    model = parse_model(
        "node a { rate_up = 1; }\nnode b { logic = $knockout ? 0 : a; }\nnode c { }\n"
        "node d { logic = c; rate_up = @logic; rate_down = 0; }\n"
        "node e { logic = c; r = @logic * $k; rate_up = @r; }"
    )
    assert (list(model), model.inputs) == (["d", "e"], ("c",))
    assert "rates but no logic" in model.skipped["a"]
    assert "parameter $knockout" in model.skipped["b"]
    assert model.warnings == (
        "line 4, target d: the logic is analysed, but a simulation ignores it in rate_down",
    )


@pytest.mark.parametrize(
    ("node", "words"),
    [
        ("node z {\n logic = a &\n  & b; }", "line 4, column 3, target z"),
        ("node z { logic = a\n rate_up = $u; }", "semicolon"),
        ("node z { logic = a;", "never closed"),
        ("node z { logic = a ? b; }", "do not match"),
        ("node z { logic = (a > 0; }", "never closed"),
        ("node z { logic = a > 0); }", "closes no bracket"),
        ("node z { logic = @logic; }", "limited to"),
        ("node z { logic = @other; }", "no attribute"),
        ("node z { logic = a; } node z { logic = b; }", "defined twice"),
        ("stray words", "line 2: expected 'node"),
    ],
)
def test_a_bad_node_costs_only_itself(write, node, words):
    path = write("m.bnd", f"node x {{ logic = a; }}\n{node}\nnode y {{ logic = x; }}")
    analysis = analyze(path)
    assert ([row["target"] for row in analysis.rows], len(analysis.errors)) == (["x", "y"], 1)
    with pytest.raises(ParseError, match=words):
        read_model(path)


@pytest.mark.parametrize(
    ("rates", "departure"),
    [
        ("rate_up = @logic ? $u : 0; rate_down = @logic ? 0 : 2.5;", None),
        ("rate_up = @logic / $t; rate_down = (1 - @LOGIC) * 0.1;", None),
        ("rate_up = a & b; rate_down = z & !(b & a);", None),
        ("rate_up = @logic ? $u : $v;", "departs from it in rate_up"),
        ("g = @logic & c; rate_down = !@g;", "departs from it in rate_down"),
        ("rate_up = @logic & !a | c; rate_down = !c;", "runs c, which the rates give"),
        ("rate_up = 0; rate_down = 0;", "ignores it in rate_up and rate_down"),
        ("rate_up = exp(@logic);", "may depart from it in rate_up"),
    ],
)
def test_whether_the_rates_follow_the_logic(rates, departure):
    model = parse_model(f"node z {{ logic = a & b; {rates} }}")
    assert model == {"z": BooleanFunction("a & b")}
    assert [each.partition("a simulation ")[2] for each in model.warnings] == [departure] * bool(departure)


@pytest.mark.parametrize(
    ("rates", "is_input"),
    [
        ("rate_up = 0.0;", True),
        ("k = 0; rate_up = @k * $u; rate_down = !a;", True),
        ("rate_down = $d;", False),
    ],
)
def test_a_node_that_cannot_change_is_an_input(rates, is_input):
    model = parse_model(f"node a {{ {rates} }} node z {{ logic = a; }}")
    assert ("a" in model.inputs, "a" in model.skipped) == (is_input, not is_input)


def test_a_short_form_ends_where_the_next_begins():
    model = parse_model("x: a ?\n b ? c :\n d :\n e y, !a z: (a ? b : 0) node w { logic = a; }", "maboss")
    rules = {"x": "a & (b & c | !b & d) | !a & e", "y": "!a", "z": "a & b", "w": "a"}
    assert model == {target: BooleanFunction(rule) for target, rule in rules.items()}
