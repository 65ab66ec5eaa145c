import warnings

import pytest

from bddcanal import BooleanFunction, ParseError

polynomial = BooleanFunction.from_polynomial


def warnings_of(*arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        polynomial(*arguments)
    return [str(each.message) for each in caught]


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("(x+1)(y+1)", "!x & !y"),
        ("x1(x2+1)", "x1 & !x2"),
        ("(x+1)y + z", "(!x & y) ^ z"),
        ("z + x (y+1) (w+1)", "z ^ (x & !y & !w)"),
        ("x1(x2+1)[x3*x4(x5+x6+1)+1]", "x1 & !x2 & !(x3 & x4 & !(x5 ^ x6))"),
        ("x[y+1]+[z+1]*w", "(x & !y) ^ (!z & w)"),
        ('"a b"(c+1)"d"', '"a b" & !c & d'),
    ],
)
def test_a_bracket_beside_an_operand_is_a_product(text, rule):
    assert warnings_of(text) == []
    assert polynomial(text) == BooleanFunction(rule)


@pytest.mark.parametrize("text", ["x y", "x()", "(x+1)(", "x[1] + x[2]", "x_{1}", "(x)(y, z)"])
def test_what_is_still_no_polynomial(text):
    with pytest.raises(ParseError):
        polynomial(text)


def test_a_rule_has_no_such_products():
    with pytest.raises(ParseError, match="operator is missing"):
        BooleanFunction("(a | b)(c | d)")


@pytest.mark.parametrize(
    ("text", "product"),
    [
        ("x1x2 + x3", "x1*x2"),
        ("xy*(z+w)", "x*y"),
        ("x(yz+1)", "y*z"),
        ("x_1x_2 + Kel", "x_1*x_2"),
        ("x₁x₂", "x₁*x₂"),
        ("X1X2", "X1*X2"),
        ("s1s2s10", "s1*s2*s10"),
        ("ab + bc + ca", "a*b"),
        ("abc + 1", "a*b*c"),
        ("a1b1 + a2b2", "a1*b1"),
        ("pq + r", "p*q"),
        ("AB + A + B", "A*B"),
    ],
)
def test_a_name_like_a_product_stays_one_name_with_a_warning(text, product):
    with pytest.warns(UserWarning, match="read as one variable") as caught:
        f = polynomial(text)
    (warning,) = caught
    assert f"write {product} for" in str(warning.message)
    assert warning.filename == __file__
    assert product.replace("*", "") in f.variables


def test_genes_get_no_warning():
    genes = "E2F1 e2f1 S6K1 p70S6K p53 p50p65 wg en hh ci ptc bax bad src UV AC CD4 Wnt NF-kB x12 H2AX C3G"
    for gene in [*genes.split(), "tp53", "YY1", "c5a"]:
        assert warnings_of(f"{gene} + x") == [], gene
    assert warnings_of("bcd*hb + cad") == warnings_of("RbE2F + Rb*E2F") == []


def test_a_quoted_or_declared_name_gets_no_warning():
    assert warnings_of('"xy" + z') == warnings_of("xy + z", iter(["xy", "z"])) == []


@pytest.mark.parametrize("text", ["x1(t)*x2(t)", "x(0) + x(1)", "not(a + b)"])
def test_what_looks_like_a_call_gets_a_warning(text):
    (message,) = warnings_of(text)
    assert "is read as a product" in message
