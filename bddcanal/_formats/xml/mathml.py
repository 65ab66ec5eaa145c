"""The MathML of SBML-qual, as conditions on levels."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import chain, pairwise
from math import ceil, floor
from typing import NamedTuple, TypeAlias

from ..._errors import shorten
from ..._multistate.conditions import Condition, between, joined
from ..._syntax.comparison import Number
from ..._syntax.term import AND, FALSE, IMPLIES, NOT, OR, TRUE, XOR
from ..levels import Unreadable
from .arithmetic import (
    MIRRORED,
    RELATIONS,
    Sum,
    add,
    compare_species,
    compare_sums,
    multiply,
    subtract,
    sum_of_species,
)
from .tree import Element

_CONNECTIVES = {"and": AND, "or": OR, "xor": XOR}


class Species(NamedTuple):
    name: str
    size: int  # its number of levels


class _Threshold(NamedTuple):
    """The id of a transition's input."""

    key: str
    level: Number
    species: Species | None


class _Test(NamedTuple):
    """A condition, which as a number is 0 or 1."""

    holds: Condition


_Value: TypeAlias = Species | _Threshold | _Test | Sum


def read_number(text: str | None) -> Number | None:
    """Read a decimal exactly, or return ``None``."""
    try:
        value = float(text or "")
        return int(value) if value.is_integer() else Fraction(repr(value))
    except ValueError:
        return None


def levels_set_apart(
    terms: Iterable[Element], species: Container[str], inputs: Mapping[str, Element]
) -> Iterator[tuple[str, int]]:
    """Yield each species that is compared with a number, and the level that this tells from those below."""

    def number(element: Element) -> Number | None:
        if element.tag == "ci" and element.text.strip() in inputs:
            return read_number(inputs[element.text.strip()].attributes.get("thresholdLevel"))
        return _read_cn(element) if element.tag == "cn" else None

    for element in chain.from_iterable(term.walk() for term in terms):
        if element.tag == "apply" and element.children and (tag := element.children[0].tag) in RELATIONS:
            for first, second in pairwise(element.children[1:]):
                for relation, left, right in ((tag, first, second), (MIRRORED[tag], second, first)):
                    key = left.text.strip()
                    if left.tag == "ci" and key in species and (level := number(right)) is not None:
                        yield key, floor(level) + 1 if relation in ("gt", "leq") else ceil(level)


class MathReader:
    """Translates the <math> elements of one transition."""

    def __init__(self, species: Mapping[str, Species], inputs: Mapping[str, Element]) -> None:
        self._species = species  # by id
        self._inputs = inputs  # by id
        self.used: dict[str, int] = {}  # the species that were read, with their numbers of levels
        self.counted: dict[str, None] = {}  # those among them that stood in arithmetic, or beside each other
        self.guesses: dict[str, str] = {}  # an input's id that stood as a condition -> its reading

    def condition(self, math: Element) -> Condition:
        if len(math.children) != 1:
            raise Unreadable("a <math> element must hold one expression", math.line)
        # Each element is visited before and after its operands, and knows whether only its truth is asked.
        values: list[_Value] = []
        stack: list[tuple[Element, bool, int | None]] = [(math.children[0], True, None)]
        unsigned = not any(each.tag == "minus" or each.text.lstrip()[:1] == "-" for each in math.walk())
        while stack:
            element, as_test, start = stack.pop()
            if element.tag not in ("apply", "piecewise", "semantics"):
                values.append(self._leaf(element))
            elif start is None:
                stack.append((element, as_test, len(values)))
                stack += [(*operand, None) for operand in reversed(_operands(element, as_test, unsigned))]
            elif element.tag != "semantics":
                values[start:] = [self._combine(element, values[start:], as_test, unsigned)]
        return self._truth(values[0])

    def _leaf(self, element: Element) -> _Value:
        if element.tag in ("true", "false"):
            return Sum(int(element.tag == "true"))
        if element.tag == "cn":
            if (number := _read_cn(element)) is None:
                raise Unreadable("the text of a <cn> is no number", element.line)
            return Sum(number)
        if element.tag != "ci":
            cause = "<{tag}> is not supported where a species or a number should stand"
            raise Unreadable(cause, element.line, tag=element.tag)
        key = element.text.strip()
        if key in self._species:
            return self._use(self._species[key])
        if key not in self._inputs:
            cause = "{name!r} is no species, no input of the transition and no constant parameter"
            raise Unreadable(cause, element.line, name=shorten(key))
        attributes = self._inputs[key].attributes
        if (level := read_number(attributes.get("thresholdLevel"))) is None:
            raise Unreadable("the thresholdLevel of {name} is missing or no number", element.line, name=key)
        return _Threshold(key, level, self._species.get(attributes.get("qualitativeSpecies", "")))

    def _use(self, species: Species) -> Species:
        self.used[species.name] = species.size
        return species

    def _combine(self, element: Element, operands: list[_Value], as_test: bool, unsigned: bool) -> _Value:
        if element.tag == "piecewise":
            return self._piecewise(operands, as_test)
        tag, count = element.children[0].tag, len(operands)
        if tag in RELATIONS and count > 1:
            return _Test(joined(AND, [self._compare(tag, left, right) for left, right in pairwise(operands)]))
        if (connective := _connective(tag, as_test, unsigned)) is not None:
            return _Test(joined(connective, [self._truth(operand) for operand in operands]))
        if tag == "not" and count == 1:
            return _Test((self._truth(operands[0]), NOT))
        if tag == "implies" and count in (1, 2):
            return _Test(joined(IMPLIES, [self._truth(operand) for operand in operands]))
        if tag == "plus":
            return add([self._as_sum(operand) for operand in operands])
        if tag == "times":
            return reduce(multiply, map(self._as_sum, operands), Sum(1))
        if tag == "minus" and count in (1, 2):
            return subtract(self._as_sum(operands[0]) if count == 2 else Sum(0), self._as_sum(operands[-1]))
        raise Unreadable(
            "<{tag}> with {count} argument(s) is not supported", element.line, tag=tag, count=count
        )

    def _piecewise(self, operands: list[_Value], as_test: bool) -> _Value:
        """Take the value of the first piece whose condition holds. The last operand is the <otherwise>."""
        *pieces, rest = operands
        for value, test in reversed(list(zip(pieces[::2], pieces[1::2], strict=True))):
            holds = self._truth(test)
            if as_test:
                rest = _Test((holds, self._truth(value), AND, holds, NOT, self._truth(rest), AND, OR))
            else:
                chosen = multiply(self._as_sum(_Test(holds)), self._as_sum(value))
                rest = add([chosen, multiply(self._as_sum(_Test((holds, NOT))), self._as_sum(rest))])
        return rest

    def _compare(self, relation: str, left: _Value, right: _Value) -> Condition:
        if isinstance(left, Species) and (number := _constant(right)) is not None:
            return compare_species(relation, *left, number)
        if isinstance(right, Species) and (number := _constant(left)) is not None:
            return compare_species(MIRRORED[relation], *right, number)
        return compare_sums(relation, self._as_sum(left), self._as_sum(right))

    def _as_sum(self, value: _Value) -> Sum:
        if isinstance(value, Species):
            self.counted[value.name] = None
            return sum_of_species(*value)
        if isinstance(value, _Threshold):
            return Sum(value.level)
        return Sum(0, ((1, value.holds),)) if isinstance(value, _Test) else value

    def _truth(self, value: _Value) -> Condition:
        """A number holds if it is not 0. An input's id holds if its species has reached its threshold."""
        if isinstance(value, _Test):
            return value.holds
        if isinstance(value, Species):
            return between(value.name, 1, value.size, value.size)
        if isinstance(value, Sum):
            return compare_sums("neq", value, Sum(0)) if value.parts else TRUE if value.constant else FALSE
        if value.species is None:
            cause = "the input {name} stands as a condition, but names no species of the model"
            raise Unreadable(cause, self._inputs[value.key].line, name=value.key)
        self.guesses[value.key] = f"{value.species.name} >= {value.level}"
        return compare_species("geq", *self._use(value.species), value.level)


def _connective(tag: str, as_test: bool, unsigned: bool) -> int | None:
    """As a condition, a product is an AND. A sum is an OR, if nothing is negative."""
    if as_test and tag == "times":
        return AND
    if as_test and unsigned and tag == "plus":
        return OR
    return _CONNECTIVES.get(tag)


def _operands(element: Element, as_test: bool, unsigned: bool) -> Sequence[tuple[Element, bool]]:
    """Return the operands of an element, each with whether only its truth is asked."""
    if not element.children:
        raise Unreadable("<{tag}> is empty", element.line, tag=element.tag)
    if element.tag == "semantics":
        return [(element.children[0], as_test)]
    if element.tag == "apply":
        tag = element.children[0].tag
        if tag in ("apply", "ci", "cn"):
            raise Unreadable("an <apply> begins with <{tag}>, not with an operator", element.line, tag=tag)
        logical = tag in ("not", "implies") or _connective(tag, as_test, unsigned) is not None
        return [(operand, logical) for operand in element.children[1:]]
    *pieces, last = element.children
    if last.tag != "otherwise" or len(last.children) != 1:
        raise Unreadable("a <piecewise> must end in an <otherwise> with one value", element.line)
    operands = []
    for piece in pieces:
        if piece.tag != "piece" or len(piece.children) != 2:
            raise Unreadable("expected a <piece> with a value and a condition", piece.line)
        operands += [(piece.children[0], as_test), (piece.children[1], True)]
    return [*operands, (last.children[0], as_test)]


def _constant(value: _Value) -> Number | None:
    if isinstance(value, _Threshold):
        return value.level
    return value.constant if isinstance(value, Sum) and not value.parts else None


def _read_cn(element: Element) -> Number | None:
    """Read a number, which may be in two parts around a <sep/>."""
    if element.attributes.get("base", "10") != "10":
        return None
    if not element.children:
        return read_number(element.text)
    if [child.tag for child in element.children] != ["sep"]:
        return None
    first, second = element.text.strip(), element.children[0].tail.strip()
    if element.attributes.get("type") == "e-notation":
        return read_number(f"{first}e{second}")
    numerator, denominator = read_number(first), read_number(second)
    if element.attributes.get("type") != "rational" or numerator is None or not denominator:
        return None
    return Fraction(numerator, denominator)
