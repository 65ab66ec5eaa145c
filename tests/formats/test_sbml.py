import operator
import pickle
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bddcanal import BooleanFunction, LimitError, MultistateFunction, ParseError, parse_model, read_model

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def apply(tag, *arguments):
    """Write MathML, with a word as <ci> and a number as <cn>."""
    parts = (
        f"<cn>{a}</cn>" if isinstance(a, int) else a if a[0] == "<" else f"<ci> {a} </ci>" for a in arguments
    )
    return f"<apply><{tag}/>{''.join(parts)}</apply>"


def piecewise(value, test, otherwise):
    return f"<piecewise><piece>{value}{test}</piece><otherwise>{otherwise}</otherwise></piecewise>"


def term(math, level=1):
    return f'<q:functionTerm q:resultLevel="{level}"><math>{math}</math></q:functionTerm>'


def transition(*terms, default=0, outputs="z"):
    default_term = "" if default is None else f'<q:defaultTerm q:resultLevel="{default}"/>'
    listed = "".join(f'<q:output q:qualitativeSpecies="{output}"/>' for output in outputs)
    return (
        "\n<q:transition><q:listOfInputs>"
        '<q:input q:id="theta" q:qualitativeSpecies="a" q:thresholdLevel="1"/>'
        f"</q:listOfInputs><q:listOfOutputs>{listed}</q:listOfOutputs>"
        f"<q:listOfFunctionTerms>{default_term}{''.join(terms)}</q:listOfFunctionTerms></q:transition>"
    )


def document(*transitions, **attributes):
    species = "".join(f'<q:qualitativeSpecies q:id="{key}" {attributes.get(key, "")}/>' for key in "abyz")
    return (
        '<?xml version="1.0" encoding="UTF-8"?><sbml xmlns:q="urn:qual"><model><notes><p>z, a</p></notes>'
        f"<q:listOfQualitativeSpecies>{species}</q:listOfQualitativeSpecies>"
        f"<q:listOfTransitions>{''.join(transitions)}</q:listOfTransitions></model></sbml>"
    )


A, B = apply("eq", "a", 1), apply("eq", "b", 1)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (transition(term(apply("geq", "a", "theta"))), "a"),
        (transition(term(apply("lt", "a", "theta"))), "!a"),
        (transition(term(apply("gt", 1, "a"))), "!a"),
        (transition(term(apply("leq", "a", "b"))), "a => b"),
        (transition(term(apply("neq", "a", "b"))), "a ^ b"),
        (transition(term(apply("eq", "a", "b", 1))), "a & b"),
        (transition(term(apply("and", A))), "a"),
        (transition(term(apply("implies", A, apply("not", B)))), "!a | !b"),
        (transition(term(apply("xor", A, "b", "<true/>"))), "a <=> b"),
        (transition(term(apply("plus", A, apply("times", B, "y")))), "a | b & y"),
        (transition(term(A), term(B)), "a | b"),
        (transition(term(A, 0), default=1), "!a"),
        (transition(term(A), term(apply("not", A), 0), default=None), "a"),
        (transition(default=1), "1"),
        (transition(term(apply("eq", A, B))), "a <=> b"),
        (transition(term(apply("neq", A, B))), "a ^ b"),
        (transition(term(f"<semantics>{A}<annotation-xml><x/></annotation-xml></semantics>")), "a"),
        (transition(term(piecewise("<true/>", A, "<false/>"))), "a"),
        (transition(term(apply("and"))), "1"),
        (transition(term(apply("or"))), "0"),
        (transition(term(apply("eq", "a", '<cn type="e-notation"> 10 <sep/> -1 </cn>'))), "a"),
        (transition(term(apply("gt", "a", '<cn type="rational">1<sep/>2</cn>'))), "a"),
        (transition(term(apply("geq", apply("plus", "a", "b", "y"), 2))), "maj(a, b, y)"),
        (transition(term(apply("gt", apply("times", "<cn>0.1</cn>", 3, "a"), "<cn>0.3</cn>"))), "0"),
        (transition(term(apply("plus", "a", apply("minus", "b")))), "a ^ b"),
    ],
)
def test_transitions(rule, expected):
    assert parse_model(document(rule)) == {"z": BooleanFunction(expected)}


def test_several_outputs_names_and_inputs(write):
    names = {"a": 'q:name=" é [b] "', "b": 'q:name="y"', "y": 'q:name="same"', "z": 'q:name="same"'}
    text = "\n" + document(transition(term(apply("or", A, B)), outputs="yz"), **names)
    for content in (text, text.encode("utf-16"), text.replace("UTF-8", "ISO-8859-1").encode("latin-1")):
        model = read_model(write("model.xml", content))
        assert model == dict.fromkeys("yz", BooleanFunction('"é [b]" | b'))
        assert model.inputs == ("é [b]", "b")


@pytest.mark.parametrize(
    ("rule", "attributes", "cause"),
    [
        (transition(term(A)), {"z": 'q:maxLevel="2"'}, "species is multi-valued"),
        (transition(term(A, 2)), {}, "species is multi-valued"),
        (transition(term(A)), {"a": 'q:maxLevel="3"'}, "reads the multi-valued species a"),
        (transition(term(A)) + transition(default=2, outputs="a"), {}, "reads the multi-valued species a"),
        (transition(term(apply("geq", "a", 2))), {}, "reads the multi-valued species a"),
        (transition(term(apply("gt", "a", 1))), {}, "reads the multi-valued species a"),
        (transition(term(A), default=None), {}, "no defaultTerm"),
        (transition(default=None), {}, "unknown"),
        (transition(term("<apply/>")), {}, "empty"),
        (transition(term(apply("eq", "ghost", 1))), {}, "ghost"),
        (transition(term(apply("sin", "a"))), {}, "<sin>"),
        (transition(term(A), term(A, 0)), {}, "at once where a = 1"),
        (transition(term(A, -1)), {}, "the level -1"),
        (transition(term(A)), {"a": 'q:maxLevel="2"'}, "--multistate"),
        (transition(term(apply("eq", "a", "<cn>1e999</cn>"))), {}, "no number"),
        (transition(term(f"<piecewise><piece><true/>{A}</piece></piecewise>")), {}, "<otherwise>"),
        (transition(term(apply("gt", apply("plus", *"a" * 5001), "b"))), {}, "limit"),
        (transition(term(f"<apply>{A}</apply>")), {}, "not with an operator"),
    ],
)
def test_what_is_no_function_is_skipped(rule, attributes, cause):
    model = parse_model(document(rule, transition(term(B), outputs="y"), **attributes))
    assert list(model) == ["y"]
    assert cause in model.skipped["z"]


def test_a_summand_may_have_any_weight():
    total = apply("plus", apply("times", "a", 10**9), apply("times", "b", -(10**9 - 1)))
    assert parse_model(document(transition(term(apply("gt", total, 1)))))["z"] == BooleanFunction("a & !b")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("<sbml><model/></sbml>", "no qual content"),
        ("<html/>", "not SBML"),
        (document(transition())[:-20], "line 2, column .*not well-formed"),
        (document(transition(), transition()), "line 2 and on line 3"),
        ('<!DOCTYPE sbml [<!ENTITY a "aaa">]><sbml>&a;</sbml>', "entity"),
        ('<!DOCTYPE sbml [<!ENTITY a SYSTEM "other.txt">]><sbml>&a;</sbml>', "entity"),
        ('<!DOCTYPE sbml SYSTEM "other.dtd"><sbml>&a;</sbml>', "entity"),
    ],
)
def test_faults(text, words):
    with pytest.raises(ParseError, match=words):
        parse_model(text)


def test_nesting():
    deep = "<apply><not/>" * 20_001 + A + "</apply>" * 20_001
    assert parse_model(document(transition(term(deep))))["z"] == BooleanFunction("!a")
    with pytest.raises(LimitError, match="nest deeper"):
        parse_model("<sbml><notes>" + "<p>" * 1_000_001)


def test_an_input_as_a_condition_is_its_threshold():
    model = parse_model(document(transition(term(apply("not", "theta")))))
    assert model == {"z": BooleanFunction("!a")}
    assert "read theta as a >= 1" in model.warnings[0]
    assert not parse_model(document(transition(term(apply("lt", "a", apply("plus", "theta", 0)))))).warnings


def test_an_unused_regulator():
    model = parse_model(document(transition(term(B))))
    assert model["z"].variables == ("b",)
    assert model.warnings == ("line 2, target z: a is declared as a regulator, but the rule does not use it",)


def test_the_constants_of_boolnet_are_no_inputs():
    attributes = {
        "a": 'q:constant="true" q:name="a" q:initialLevel="1" q:maxLevel="1"',
        "b": 'q:constant="true" q:name="b" q:initialLevel="0" q:maxLevel="0"',
        "y": 'q:constant="true" q:initialLevel="0" q:maxLevel="1"',
    }
    for multistate in (False, True):
        model = parse_model(
            document(transition(term(apply("or", A, B))), **attributes), multistate=multistate
        )
        assert model == {"z": BooleanFunction("a | b"), "a": BooleanFunction("1"), "b": BooleanFunction("0")}
        assert model.inputs == ("y",)
        assert ["as in BoolNet" in each and "2 in all" in each for each in model.warnings] == [True]


SIZES = {"a": 3, "b": 2, "y": 4}
BINARY = {
    "eq": operator.eq,
    "neq": operator.ne,
    "lt": operator.lt,
    "leq": operator.le,
    "gt": operator.gt,
    "geq": operator.ge,
    "plus": operator.add,
    "minus": operator.sub,
    "times": operator.mul,
    "and": lambda x, y: bool(x and y),
    "or": lambda x, y: bool(x or y),
    "xor": lambda x, y: bool(x) != bool(y),
    "implies": lambda x, y: bool(not x or y),
}
expressions = st.recursive(
    st.sampled_from([*SIZES, *SIZES, -1, 0, 0.5, 1, 2, 3, 4]),
    lambda inner: (
        st.tuples(st.sampled_from(list(BINARY)), inner, inner) | st.tuples(st.just("if"), inner, inner, inner)
    ),
    max_leaves=7,
)


def write_math(expression):
    if not isinstance(expression, tuple):
        return f"<ci>{expression}</ci>" if expression in SIZES else f"<cn>{expression}</cn>"
    tag, operands = expression[0], map(write_math, expression[1:])
    return piecewise(*operands) if tag == "if" else apply(tag, *operands)


def evaluate(expression, state):
    if not isinstance(expression, tuple):
        return state.get(expression, expression)
    tag, values = expression[0], [evaluate(operand, state) for operand in expression[1:]]
    return (values[0] if values[1] else values[2]) if tag == "if" else BINARY[tag](*values)


@settings(max_examples=200)
@given(expressions, expressions)
def test_mathml_against_plain_arithmetic(first, second):
    terms = term(write_math(first), 2), term(write_math(second), 0)
    attributes = {name: f'q:maxLevel="{size - 1}"' for name, size in {**SIZES, "z": 3}.items()}
    states = [dict(zip(SIZES, x, strict=True)) for x in product(*map(range, SIZES.values()))]
    if any(evaluate(first, x) and evaluate(second, x) for x in states):
        with pytest.raises(
            ParseError, match="line 2, target z: the terms for level 0 and level 2 hold at once"
        ):
            parse_model(document(transition(*terms, default=1), **attributes), multistate=True)
        terms, second = terms[:1], 0
    f = parse_model(document(transition(*terms, default=1), **attributes), multistate=True)["z"]
    assert [f(x) for x in states] == [
        2 if evaluate(first, x) else 0 if evaluate(second, x) else 1 for x in states
    ]


@pytest.mark.parametrize(
    ("rule", "attributes", "words"),
    [
        (transition(term(A, 3)), {"z": 'q:maxLevel="2"'}, "line 2, target z: .* level 3, but .* 0 to 2"),
        (transition(term(A, 2)), {"z": 'q:maxLevel="1"'}, "line 2, target z: .* level 2, but .* 0 to 1"),
        (transition(default=-1), {"z": 'q:maxLevel="2"'}, "line 2, target z: .* level -1"),
        (transition(term(A)), {"a": 'q:maxLevel="-2"'}, "line 1: the maxLevel of a is '-2'"),
        (transition(term(A), term(B, 2)), {}, "level 1 and level 2 hold at once where a = 1, b = 1"),
    ],
)
def test_multivalued_faults(rule, attributes, words):
    with pytest.raises(ParseError, match=words):
        parse_model(document(rule, **attributes), multistate=True)


def test_levels_without_a_maximum_are_inferred():
    text = document(transition(term(apply("gt", "a", 2), 2), term(apply("lt", "a", 3)), default=None))
    model = parse_model(text, multistate=True)
    assert model == {"z": MultistateFunction.from_table([1, 1, 1, 2], ["a"])}
    assert "a has no maxLevel, and is read with levels 0 to 3" in model.warnings[0]


def test_too_many_levels_cost_only_their_readers():
    text = document(transition(term(A)), transition(term(B), outputs="y"), a='q:maxLevel="2147483647"')
    model = parse_model(text, multistate=True)
    assert model["y"] == BooleanFunction("b")
    with pytest.raises(LimitError, match="target z: a has 2,147,483,648 levels"):
        model["z"]


def test_samples():
    samples = Path(__file__).parent / "samples"
    assert read_model(samples / "boolean.sbml")["Zor"] == BooleanFunction("Kel & !Vam")
    assert set(read_model(samples / "multivalued.sbml").skipped) == {"Kel", "Zor"}
    model = pickle.loads(pickle.dumps(read_model(samples / "multivalued.sbml", multistate=True)))
    assert model["Zor"] == MultistateFunction.from_table([[0, 0], [1, 0], [2, 1]], ["Kel", "Vam"])
    assert model.inputs == ("Kel", "Vam")


@pytest.mark.parametrize(
    ("parameter", "math", "expected"),
    [
        ('value="-1" constant="true"', apply("plus", "a", "k"), "!a"),
        ('value="2" constant="true"', apply("geq", "a", "k"), "multi-valued species a"),
        ('value="1" constant="false"', apply("geq", "a", "k"), "no constant parameter"),
        ('constant="true"', apply("geq", "a", "k"), "no constant parameter"),
    ],
)
def test_parameters(parameter, math, expected):
    listed = f'<listOfParameters><parameter id="k" {parameter}/></listOfParameters>'
    model = parse_model(document(transition(term(math))).replace("<notes>", listed + "<notes>"))
    assert model["z"] == BooleanFunction(expected) if "z" in model else expected in model.skipped["z"]


@pytest.mark.parametrize(("bound", "warnings"), [("", 1), ('q:maxLevel="1"', 0)])
def test_assumed_levels_are_announced_where_they_matter(bound, warnings):
    model = parse_model(document(transition(term(apply("gt", "a", "b"))), a=bound, b=bound))
    assert ["are assumed" in warning for warning in model.warnings] == [True] * warnings
