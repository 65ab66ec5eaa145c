"""A rule that stands alone gets the warnings and hints that it needs."""

import pytest

from bddcanal import BooleanFunction, Formula, Model, ParseError, depth

PRIMES = "p & q' | p' & q"
MARKED = "q' is q with a mark on it, but is read as another name (2 in all; also p')"


@pytest.mark.parametrize("read", [BooleanFunction, Formula, depth, lambda text: Model({"y": text})])
@pytest.mark.parametrize(
    ("text", "words"),
    [(PRIMES, MARKED), ("p53 | NOTp53", "slip for 'NOT p53'"), ("p53 & !P53", "differs only in case")],
)
def test_likely_slips_are_pointed_out(read, text, words):
    with pytest.warns(UserWarning) as caught:
        read(text)
    assert [words in str(warning.message) for warning in caught] == [True]


def test_the_command_warns_of_primes(command):
    assert MARKED in command("rule", PRIMES).err
    assert MARKED in command("rule", "--polynomial", "p*q' + p'*q").err
    with pytest.warns(UserWarning, match="with a mark"):
        assert len(BooleanFunction.from_polynomial("p*q' + p'*q").variables) == 4


@pytest.mark.filterwarnings("error")
def test_names_that_are_meant_get_no_warning():
    assert BooleanFunction('q & "q\'"').variables == ("q", "q'")
    assert BooleanFunction('a & "A"').variables == ("a", "A")
    assert BooleanFunction("q & q'", iter(["q'", "q"])).variables == ("q'", "q")
    assert BooleanFunction("F' & NOTCH1 | Ca2+").variables == ("F'", "NOTCH1", "Ca2+")
    assert Model({"q": "r", "q'": "q & !q'"}).inputs == ("r",)


@pytest.mark.parametrize("text", ["A*B + C", "A + B", "A+B", "(A + B)(C + D)", "A*B' + A'*B"])
def test_the_hint_for_a_plus_tells_or_from_exclusive_or(command, text):
    outcome = command("rule", text)
    assert outcome.status and "if + means 'or', write | for +" in outcome.err
    assert "only if it means 'exclusive or', use --polynomial" in outcome.err
    assert "from_polynomial" not in outcome.err


def test_other_hints_for_arithmetic(command):
    assert "write & for *" in command("rule", "A*B").err
    with pytest.raises(ParseError, match=r"\| for 'or'.*from_polynomial reads \+ as 'exclusive or'"):
        BooleanFunction("A*B + C")


@pytest.mark.parametrize("text", ["(p | q)' & r", "r | (p & q)′", '"p q"\' & r'])
def test_a_prime_after_a_bracket_is_explained(text):
    with pytest.raises(ParseError, match="a prime does not negate"):
        BooleanFunction(text)
