import re
import shutil
import subprocess
import warnings

import pytest

from bddcanal import (
    BooleanFunction,
    LimitError,
    Model,
    limits,
    null_model,
    parse_model,
    random_function,
    read_model,
)
from bddcanal._function import diagram_of
from bddcanal._writing.bnet import write_bnet
from bddcanal._writing.shannon import looks_random


def written(rules):
    """Return the file and its warnings, after checking that it reads back."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        text = write_bnet({target: (diagram_of(f), f.variables) for target, f in rules.items()})
    assert dict(parse_model(text)) == rules
    return text, [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("NF-kB", "ASCII letters"),
        ("4EBP1", "start with a digit"),
        ("TGFβ", "ASCII letters"),
        ("a^b(c", "ASCII letters"),
        ("XOR", "quotes"),
        ("True", "quotes"),
        ("MAJ", "BoolNet does not"),
        ("Inf", "BoolForge"),
    ],
)
def test_a_name_that_other_tools_do_not_read(name, words):
    for rules in {name: BooleanFunction("a")}, {"a": BooleanFunction(f'"{name}" & b')}:
        (message,) = written(rules)[1]
        assert words in message
        assert message.endswith(f"rename {name!r}")


def test_a_target_that_looks_like_the_header():
    assert "AEON" in written({"Targets": BooleanFunction("a & b")})[1][0]


@pytest.mark.parametrize(("core", "words"), [("parity", "BoolNet and pyboolnet"), ("majority", "maj")])
def test_an_operator_that_cannot_be_avoided(core, words):
    (message,) = written({"short": BooleanFunction("a ^ b"), "long": random_function(99, 0, core=core)})[1]
    assert words in message
    assert "used in 'long' because" in message


def test_aeon_reads_what_has_no_warning():
    aeon = pytest.importorskip("biodivine_aeon")
    texts = {"on": "1", "off": "0", "_odd": "a ^ b ^ on", "most": "maj(a, b, off)", "Random": "!most"}
    rules = {target: BooleanFunction(text) for target, text in texts.items()}
    rules["wide"] = random_function(8, 0, seed=0)
    text, messages = written(rules)
    assert messages == []
    network = aeon.BooleanNetwork.from_bnet(text)
    assert {target: BooleanFunction(str(network.get_update_function(target))) for target in rules} == rules


ODD = {"NF-kB": "maj(INF, 4EBP1, TGFβ)", "NF_kB": '"NF-kB" ^ "not" ^ all', "targets": "!NF_kB", "on": "1"}


def nulls():
    """Return models that all four tools should load: one with odd names, and some with dense rules."""
    model = read_model("examples/study/wound.bnet")
    wide = Model({"y": random_function(9, 0, seed=0), "x1": " ^ ".join(f"x{i}" for i in range(2, 10))})
    return [parse_model(Model(ODD).to_bnet(rename=True)), wide, null_model(model, keep=(), seed=0)]


def test_renaming_keeps_names_apart():
    text = Model(ODD).to_bnet(rename=True)
    assert parse_model(text) == Model(
        {
            "NF_kB_2": "maj(v_INF, v_4EBP1, TGFbeta)",
            "NF_kB": "NF_kB_2 ^ v_not ^ v_all",
            "v_targets": "!NF_kB",
            "on": "1",
        }
    )
    assert "# NF_kB_2 was named 'NF-kB'\n" in text
    with pytest.warns(UserWarning, match="rename"):
        assert parse_model(Model(ODD).to_bnet()) == Model(ODD)


def test_a_model_keeps_to_the_basic_operators_however_long():
    model = Model({"y": random_function(17, 0, core="majority"), "z": random_function(99, 0, core="parity")})
    assert not re.search(r"\^|\w\(", text := model.to_bnet())
    assert parse_model(text) == model


def test_a_model_with_a_missing_rule_is_not_written():
    with pytest.warns(UserWarning, match="skipped"), pytest.raises(ValueError, match="of b was skipped"):
        parse_model("a* = b\nb* = Random or a").to_bnet()


@pytest.mark.parametrize("peer", ["biodivine_aeon", "boolforge"])
def test_peers_load_the_same_functions(peer):
    network = pytest.importorskip(peer).BooleanNetwork
    for model in nulls():
        loaded = Model((network.from_string if peer == "boolforge" else network.from_bnet)(model.to_bnet()))
        varying = {target: f for target, f in model.items() if f.variables}  # BoolForge takes constants out
        assert {target: loaded[target] for target in varying} == varying


def test_pyboolnet_loads_the_same_functions():
    exchange = pytest.importorskip("pyboolnet.file_exchange")
    for model in nulls():
        primes = exchange.bnet2primes(model.to_bnet())
        for target, function in model.items():
            terms = [["1", *("!" * (1 - bit) + name for name, bit in p.items())] for p in primes[target][1]]
            assert BooleanFunction(" | ".join(["0", *map(" & ".join, terms)])) == function


def test_boolnet_loads_the_same_functions(write):
    if not shutil.which("Rscript") or subprocess.run(["Rscript", "-e", "library(BoolNet)"]).returncode:
        pytest.skip("R with BoolNet is not installed")
    script = """for (file in commandArgs(TRUE)) {
        net <- suppressWarnings(BoolNet::loadNetwork(file))
        for (gene in net$genes) with(net$interactions[[gene]], cat(gene, net$genes[input], "", func, "\\n"))
        cat("\\n")
    }"""
    paths = [write(f"{i}.bnet", model.to_bnet()) for i, model in enumerate(nulls())]
    printed = subprocess.check_output(["Rscript", write("load.R", script), *paths], text=True)
    for model, block in zip(nulls(), printed.split("\n\n"), strict=False):
        loaded = {}
        for line in block.splitlines():
            (target, *names), table = (part.split() for part in line.split("  "))
            loaded[target] = BooleanFunction.from_truth_table(table, names)
        assert {target: loaded[target] for target in model} == model


@pytest.mark.parametrize("seed", range(24))
def test_random_rules_are_written_node_by_node(seed):
    depth = seed % 6
    f = random_function(depth + 6 + seed % 4, depth, seed=seed)
    assert looks_random(diagram_of(f).graph)
    assert written({"y": f})[1] == []


def test_a_rule_with_structure_keeps_it():
    assert written({"y": BooleanFunction("a & b | c & d | e & f")})[0].endswith("y, a & b | c & d | e & f\n")


def test_a_wide_rule_keeps_its_text_and_needs_no_diagram():
    text = " | ".join(f"a{i} & !b{i * j % 7}" for i in range(9) for j in range(2))
    model = Model({"y": text.replace("|", "or"), "z": f"({text}) ^ c"})
    assert parse_model(model.to_bnet()) == model
    with limits(nodes=3):
        assert Model({"y": model.formula("y")}).to_bnet().endswith(f"y, {text}\n")
        with pytest.raises(LimitError, match="target z"):
            Model({"z": model.formula("z")}).to_bnet()
