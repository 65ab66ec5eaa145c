import json

import pytest

from strategies import chain


def test_rule(command):
    outcome = command("rule", "(b | c) & !a | a & !a & z")
    assert (outcome.status, outcome.err) == (0, "")
    for words in (
        "Layer 1: If a is ON, the output is OFF.",
        "Layer 2: Otherwise, if b is ON or c is ON, the output is ON.",
        "never depends on z",
        "as written: 9/4",
        "minimum:    7/4 (1.75), proven",
        "in order:   a, b, c, z",
        "{b, c}",
    ):
        assert words in outcome.out
    assert "always ON" in command("rule", "a | !a").out
    assert "not proven" in command("rule", "a & b | c & d | e & !a", "--budget", 0).out
    assert json.loads(command("rule", "a | b & c", "--format", "json").out)["strength"] == "5/9"
    assert command("rule", "a b")[:2] == (1, "")


def test_the_core_is_explained_part_by_part(command):
    out = command("rule", "!z & (u | v) & (s & (a | !b & (p ^ q)) | !s & sumis(c, d, e & f, g, 1))").out
    assert out[out.index("  Core:") :].split("\n\n")[0].splitlines() == [
        "  Core: Otherwise, the output is ON exactly if all of these hold:",
        "    - u is ON or v is ON",
        '    - this rule holds, which splits no further: s & "part 1" | !s & "part 2"',
        "      - part 1: any of these holds:",
        "        - a is ON",
        "        - all of these hold:",
        "          - b is OFF",
        "          - an odd number of these hold: p is ON, q is ON",
        "      - part 2: exactly 1 of these holds:",
        "        - c is ON",
        "        - d is ON",
        "        - e is ON and f is ON",
        "        - g is ON",
    ]
    assert ("read-once" in out, "It is read-once" in command("rule", "a & b | c & d").out) == (False, True)


def test_a_wide_or_deep_core_is_cut_short(command):
    wide = " | ".join(f"a{i} & b{i}" for i in range(50))
    assert "- ... and 11 more" in command("rule", wide).out
    assert (
        "a further part holds, which reads x7, x8" in command("rule", f"(a & b) ^ ({chain(30, 'right')})").out
    )


def test_released_columns_keep_their_places(command):
    (row,) = command("rule", "a | b & c", "--format", "csv").rows
    assert " ".join(row) == (
        "inputs essential depth layers core class fictitious apl_written apl_min apl_min_proven "
        "apl_lower_bound apl_min_order bias sensitivity normalized_sensitivity strength activities signs "
        "symmetry input_redundancy effective_connectivity edge_effectiveness read_once unate monomial_form "
        "value"
    )
    assert list(row.values())[-7:-2] == ["23/16", "25/16", "a=13/16 b=3/8 c=3/8", "true", "true"]


def test_new_measures_follow_the_multistate_columns(command):
    (row,) = command("rule", "a ^ b", "--multistate", "--format", "csv").rows
    assert list(row.items())[-7:-2] == [
        ("edge_effectiveness", "a=1 b=1"),
        ("levels", "2"),
        ("strict_depth", "0"),
        ("read_once", "false"),
        ("unate", "false"),
    ]


@pytest.mark.parametrize(
    "line",
    ["A = B AND NOT C", "A* = B and not C", "1: A *= B and not C", "A, B & !C", "A: B & !C", "A=B&!C"],
)
def test_a_pasted_line(command, line):
    assert command("rule", line, "--format", "json") == command("rule", "B & !C", "--format", "json")


@pytest.mark.parametrize(
    ("text", "words"),
    [("A = B C", "column 7"), ("A = B\nB = A", "2 rules"), ("A, B[-2]", "target A"), ("A =", "target A")],
)
def test_a_pasted_line_that_is_no_rule(command, text, words):
    outcome = command("rule", text)
    assert (outcome.status, outcome.out, words in outcome.err) == (1, "", True)


def test_a_file_is_no_variable(command, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("here", "x = a")
    for name in ("here", "lac_operon.txt", "models/m.bnet.gz"):
        outcome = command("rule", name)
        assert (outcome.status, outcome.out, f"--model {name} --target" in outcome.err) == (2, "", True)
    for text in ("(here)", "Nkx2.5", "a & b.txt"):
        assert command("rule", text).status == 0


def test_a_rule_of_a_model(command, write):
    path = write("m.bnet", "Zor, Kel & !Vam\nKel, a b\nLate, Zor[-2]\n")
    outcome = command("rule", "--model", path, "Zor")
    assert (outcome.status, outcome.out.split("\n")[0]) == (0, "Rule: Zor = Kel & !Vam")
    for target, words in (("Kel", "line 2, column 8"), ("Late", "line 3, target Late")):
        outcome = command("rule", target, "--model", path)
        assert (outcome.status, words in outcome.err) == (1, True)
    path = write("m.bnet", "Zor, Kel & !Vam\nKel, Zor\n")
    for target, words in ((["zor"], "did you mean Zor"), (["Vam"], "is an input"), ([], "Zor, Kel")):
        outcome = command("rule", "--model", path, *target)
        assert (outcome.status, words in outcome.err) == (2, True)
    assert "always ON" in command("rule", "--model", write("one.bnet", "targets, factors\nx, 1")).out


def test_a_multivalued_rule(command, corpus, tmp_path):
    call = "rule", "--model", corpus / "multistate" / "073.sbml", "EGR2"
    assert "--multistate" in command(*call).err
    out = command(*call, "--multistate").out
    for words in ("Spi1 (0 to 2)", "weakly nested", "strict depth is 1", "5/3 (1.667), proven"):
        assert words in out
    (row,) = command(*call, "--multistate", "--format", "csv").rows
    assert (row["layers"], row["bias"], list(row)[-6:-4]) == ("2 2", "", ["levels", "strict_depth"])
    assert "Boolean rules only" in command(*call, "--multistate", "--draw", tmp_path / "f.dot").err


def test_a_line_of_aeon(command):
    assert (
        command("rule", "$A: B ^ C & D", "--format", "csv").rows[0]["depth"] == "1"
    )  # ^ binds tightest there


@pytest.mark.parametrize(
    ("option", "text", "depth"),
    [("--polynomial", "(a + 1)*(b*c + b + c)", "3"), ("--truth-table", "0001 0111", "0")],
)
def test_other_notations(command, option, text, depth):
    assert command("rule", option, text, "--format", "csv").rows[0]["depth"] == depth
    assert option in command("rule", text).err


def test_a_name_that_looks_like_a_product_gets_a_warning(command):
    outcome = command("rule", "--polynomial", "xy(z+w)", "--format", "csv")
    assert (outcome.status, outcome.rows[0]["inputs"]) == (0, "3")
    assert "warning: xy is read as one variable; write x*y" in outcome.err
    assert command("rule", "--polynomial", "x*y(z+w)").err == ""
    assert "--polynomial" not in command("rule", "f(a)").err


def test_the_monomial_form_is_in_the_data(command):
    form = "(a + 1)*((b + 1)*(c + 1) + 1)"
    assert f"Standard monomial form: {form}\n" in command("rule", "(b | c) & !a").out
    assert command("rule", "(b | c) & !a", "--format", "csv").rows[0]["monomial_form"] == form
    assert json.loads(command("rule", "(b | c) & !a", "--format", "json").out)["monomial_form"] == form


def test_a_models_rule_is_shown_as_written(command, write):
    path = write("m.txt", "Zor = Kel OR (Kel AND Vam)\n")
    assert command("rule", "--model", path, "Zor").out.startswith("Rule: Zor = Kel OR (Kel AND Vam)\n")


@pytest.mark.parametrize("start", ["", "y = ", "y, ", "y* = ", "y <- ", "$y: "])
def test_the_core_of_a_comparison_keeps_its_weights(command, start):
    outcome = command("rule", f"{start}2.5*a+2*b-1.5*c+d+e+0.5*f+10*g>=12.5")
    words = " ".join(outcome.out.split())
    assert (outcome.status, outcome.err) == (0, "")
    assert "Layer 1: If g is OFF, the output is OFF." in words
    assert "0 for OFF: 5*a + 4*b - 3*c + 2*d + 2*e + f >= 5 " in words
    assert words.index("c core inhibiting") < words.index("Average path length")


def test_a_comparison_without_a_diagram_is_explained(command):
    total = " + ".join(f"{10**8 + 7**i % 10**8}*x{i}" for i in range(200))
    words = " ".join(command("rule", f"a & {total} > 15e9", "--max-nodes", 5000).out.split())
    assert "depth is 1, of 201 essential inputs" in words
    assert "100000001*x0 + 100000007*x1" in words
    assert "*x199 >= 15000000001" in words


@pytest.mark.parametrize(
    ("text", "words"), [("sumgt(a,a,a,b,c,d,2)", "write 3*a + b + c + d > 2"), ("CycE>=2", "always false")]
)
def test_a_doubtful_rule_is_explained_with_a_warning(command, text, words):
    outcome = command("rule", text)
    assert (outcome.status, words in outcome.err) == (0, True)


def test_a_long_part_is_listed_as_its_prime_implicants(command):
    name = "a_rather_long_name_of_a_gene_{}".format
    cycle = [f"{name(i)} & {name(i + 1)}" for i in range(9)]
    out = command("rule", " | ".join([*cycle, f"{name(9)} & !z", f"!z & (p | q) & {name(0)}"])).out
    core = " ".join(out[out.index("  Core:") :].split("\n\n")[0].split())
    opening, *cases, last, part = core.split(" - ")
    assert "any of these 11 cases holds" in opening
    assert set(cases) == {
        *(f"{name(i)} is ON and {name(i + 1)} is ON" for i in range(9)),
        f"{name(9)} is ON and z is OFF",
    }
    assert (last, part) == (
        f"{name(0)} is ON and z is OFF and part 1 holds where",
        "part 1: p is ON or q is ON",
    )
