import warnings

import pytest

from bddcanal import BooleanFunction, parse_model, random_function
from bddcanal._function import diagram_of
from bddcanal._writing.bnet import write_bnet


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
