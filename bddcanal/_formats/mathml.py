"""The MathML of an SBML-qual condition, as a postfix program."""

import operator
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

from .._syntax.term import AND, FALSE, IMPLIES, NOT, OR, TRUE, XOR
from .xml_tree import Element

Program: TypeAlias = list[str | int]  # species by id, and the operators of a term

_CONNECTIVES = {"and": AND, "times": AND, "or": OR, "plus": OR, "xor": XOR, "implies": IMPLIES}
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "eq": operator.eq,
    "neq": operator.ne,
    "lt": operator.lt,
    "leq": operator.le,
    "gt": operator.gt,
    "geq": operator.ge,
}


class Unreadable(Exception):
    """A transition is damaged or uses what has no Boolean meaning."""

    def __init__(self, cause: str, element: Element) -> None:
        super().__init__(f"{cause} (line {element.line})")


class Scope(NamedTuple):
    species: Mapping[str, object]  # by id
    thresholds: Mapping[str, str | None]  # the id of an input -> its thresholdLevel
    above_one: set[str]  # collects the species whose comparisons set apart a level above 1


def number(text: str | None, what: str, element: Element) -> float:
    try:
        return float(text or "")
    except ValueError:
        raise Unreadable(f"{what} is missing" if text is None else f"{what} is no number", element) from None


def condition(math: Element, scope: Scope) -> Program:
    """Translate a <math> element."""
    if len(math.children) != 1:
        raise Unreadable("a <math> element must hold one expression", math)
    program: Program = []
    stack: list[Element | int] = [math.children[0]]
    while stack:
        item = stack.pop()
        if isinstance(item, int):
            program.append(item)
        elif item.tag != "apply":
            program += _compare(operator.ne, _level(item, scope), 0.0)
        elif len(item.children) < 2:
            raise Unreadable("an <apply> is empty or has no arguments", item)
        else:
            tag, arguments = item.children[0].tag, item.children[1:]
            if tag in _COMPARISONS and len(arguments) > 1:
                program += _chain(tag, [_level(argument, scope) for argument in arguments], scope)
            elif tag == "not" and len(arguments) == 1:
                stack += [NOT, arguments[0]]
            elif tag in _CONNECTIVES and (tag != "implies" or len(arguments) <= 2):
                stack += [*[_CONNECTIVES[tag]] * (len(arguments) - 1), *reversed(arguments)]
            else:
                raise Unreadable(f"<{tag}> with {len(arguments)} argument(s) is not supported", item)
    return program


def _level(element: Element, scope: Scope) -> str | float:
    """Read an operand: the id of a species, or a number."""
    text = element.text.strip()
    if element.tag in ("true", "false"):
        return float(element.tag == "true")
    if element.tag == "cn" and not element.children:
        return number(text, "the text of a <cn>", element)
    if element.tag != "ci":
        raise Unreadable(
            f"<{element.tag}> is not supported where a species or a number should stand", element
        )
    if text in scope.species:
        return text
    if text in scope.thresholds:
        return number(scope.thresholds[text], f"the thresholdLevel of {text}", element)
    raise Unreadable(f"{text!r} is neither a species nor an input of the transition", element)


def _chain(tag: str, levels: list[str | float], scope: Scope) -> Iterator[str | int]:
    for i, (left, right) in enumerate(pairwise(levels)):
        for species, level, strict in ((left, right, ("gt", "leq")), (right, left, ("lt", "geq"))):
            if isinstance(species, str) and isinstance(level, float) and level + (tag in strict) > 1:
                scope.above_one.add(species)
        yield from _compare(_COMPARISONS[tag], left, right)
        if i:
            yield AND


def _compare(compare: Callable[[float, float], bool], left: str | float, right: str | float) -> Program:
    """Write a comparison of Boolean species as the OR of the assignments that satisfy it."""
    species = list(dict.fromkeys(side for side in (left, right) if isinstance(side, str)))
    cubes: list[Program] = []
    for values in product((0, 1), repeat=len(species)):
        levels = (values[species.index(side)] if isinstance(side, str) else side for side in (left, right))
        if compare(*levels):
            literals = [
                item for name, value in zip(species, values, strict=True) for item in (name, NOT)[: 2 - value]
            ]
            cubes.append([*literals, *[AND] * (len(species) - 1)] if species else [TRUE])
    if not cubes:  # the species are still written in the rule
        return [FALSE, *(item for name in species for item in (name, AND))]
    return [*(item for cube in cubes for item in cube), *[OR] * (len(cubes) - 1)]
