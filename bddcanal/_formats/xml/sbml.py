"""SBML-qual: species, and transitions that give them levels."""

from collections import Counter
from collections.abc import Container, Mapping, Sequence
from itertools import chain
from math import ceil
from typing import NamedTuple

from ..._errors import LimitError, shorten
from ..._multistate.conditions import Condition, find_overlap, find_state, joined
from ..._syntax.term import NOT, OR
from ..levels import (
    Invalid,
    Unreadable,
    declare_input,
    describe_state,
    set_rule,
    skip_if_multivalued,
    skip_unreadable,
    warn_of_unused,
)
from ..source import Source
from .mathml import MathReader, Species, levels_set_apart, read_number
from .tree import Element, read_xml

_IGNORED = {"annotation", "annotation-xml", "notes", "listOfLayouts", "listOfReactions", "listOfSpecies"}
_TRUE = ("true", "1")


class _Transition(NamedTuple):
    line: int
    inputs: list[Element]
    outputs: list[Element]
    terms: list[Element]

    def inputs_by_id(self) -> dict[str, Element]:
        return {each.attributes["id"]: each for each in self.inputs if "id" in each.attributes}


def read_sbml(text: str, source: Source) -> None:
    document = read_xml(text, source, "SBML", "sbml", _IGNORED)
    declared = _declared_species(document, source)
    transitions = [
        _Transition(
            element.line,
            list(element.all("listOfInputs", "input")),
            list(element.all("listOfOutputs", "output")),
            [term for terms in element.all("listOfFunctionTerms") for term in terms.children],
        )
        for element in document.all("sbml", "model", "listOfTransitions", "transition")
    ]
    _put_in_parameters(document, transitions)
    names, sizes = _names(declared), _sizes(declared, transitions, source)
    species = {key: Species(names[key], sizes[key]) for key in declared}
    levels = {names[key]: sizes[key] for key in declared}
    assumed = {
        names[key] for key in declared if "maxLevel" not in declared[key].attributes and sizes[key] == 2
    }
    source.species += names.values()

    for transition in transitions:
        if not transition.outputs:
            source.fail("this transition has no output", transition.line)
        for output in transition.outputs:
            key = _species_id(output)
            if key not in species:
                source.fail(f"the output {shorten(key)!r} is no species of the model", output.line)
            elif not transition.inputs and not transition.terms:
                continue  # the transition says nothing, so its output is an input
            elif source.define(names[key], transition.line):
                _read_rule(source, names[key], transition, species, levels, assumed)

    for key, element in declared.items():
        if names[key] in source.lines:
            continue
        if (level := _fixed_level(element)) is None:
            declare_input(source, names[key], sizes[key], element.line)
        else:
            source.define(names[key], element.line)
            set_rule(source, names[key], [], level, {names[key]: 2})
            cause = "this is read as the constant {level}, as in BoolNet; AEON and bioLQM see an input"
            source.warn(cause, element.line, names[key], level=level)


def _declared_species(document: Element, source: Source) -> dict[str, Element]:
    species: dict[str, Element] = {}
    for element in document.all("sbml", "model", "listOfQualitativeSpecies", "qualitativeSpecies"):
        if not (key := element.attributes.get("id")):
            source.fail("a species has no id", element.line)
        elif species.setdefault(key, element) is not element:
            cause = f"species {key} is declared twice, on line {species[key].line} too"
            raise source.error(cause, element.line)
    if not species and any(document.all("sbml", "model", "listOfTransitions")):
        raise source.error("the list of species is missing: there are transitions, but no qualitativeSpecies")
    if not species:
        raise source.error("this SBML file has no qual content, so it holds no logical model")
    return species


def _put_in_parameters(document: Element, transitions: Sequence[_Transition]) -> None:
    """Write its number in place of each constant parameter, unless an assignment overrides that number."""
    assignments = document.all("sbml", "model", "listOfInitialAssignments", "initialAssignment")
    assigned = {each.attributes.get("symbol") for each in assignments}
    parameters = [each.attributes for each in document.all("sbml", "model", "listOfParameters", "parameter")]
    values = {
        each.get("id"): each["value"]
        for each in parameters
        if "value" in each and each.get("constant", "true") in _TRUE and each.get("id") not in assigned
    }
    for transition in transitions if values else ():
        for element in chain.from_iterable(term.walk() for term in transition.terms):
            if element.tag == "ci" and element.text.strip() in values:
                element.tag, element.text = "cn", values[element.text.strip()]


def _species_id(element: Element) -> str:
    return element.attributes.get("qualitativeSpecies", "")


def _names(species: Mapping[str, Element]) -> dict[str, str]:
    """Call a species by its name where no other has that name or id, and else by its id."""
    given = {key: element.attributes.get("name", "") for key, element in species.items()}
    uses = Counter(given.values())
    return {
        key: name if uses[name] == 1 and name and name not in species else key for key, name in given.items()
    }


def _sizes(
    species: Mapping[str, Element], transitions: Sequence[_Transition], source: Source
) -> dict[str, int]:
    """Return each species' number of levels: by its maxLevel, or else by the highest level that is named.

    Without the multistate option, all that counts is whether a level above 1 shows anywhere.
    """
    highest = dict.fromkeys(species, 1)
    unbounded = set()
    for key, element in species.items():
        text = element.attributes.get("maxLevel")
        level = read_number(text)
        if source.multistate and text is not None and not (isinstance(level, int) and level >= 0):
            cause = f"the maxLevel of {key} is {shorten(text)!r}, but a level is a whole number from 0 up"
            raise source.error(cause, element.line)
        if level is None:
            unbounded.add(key)
            level = read_number(element.attributes.get("initialLevel"))
        highest[key] = max(1, ceil(level or 0))

    for transition in transitions:
        results = [ceil(read_number(term.attributes.get("resultLevel")) or 0) for term in transition.terms]
        for key in map(_species_id, transition.outputs):
            if key in unbounded or (key in species and not source.multistate):
                highest[key] = max([highest[key], *results])
        if unbounded:
            for key, level in levels_set_apart(transition.terms, unbounded, transition.inputs_by_id()):
                highest[key] = max(highest[key], level)

    for key, element in species.items():
        if source.multistate and key in unbounded and highest[key] > 1:
            cause = "{name} has no maxLevel, and is read with levels 0 to {highest}"
            source.warn(cause, element.line, subject=key, name=key, highest=highest[key])
    return {key: level + 1 for key, level in highest.items()}


def _fixed_level(species: Element) -> int | None:
    """Return the constant rule that BoolNet's toSBML writes as a species without a transition.

    BoolNet repeats the id as the name, and the initial level as the highest. That tells its constants from
    the inputs of other tools, which are constant species too, and may have an initial level.
    """
    get = species.attributes.get
    level = get("initialLevel")
    if get("constant") not in _TRUE or level not in ("0", "1"):
        return None
    return int(level) if get("maxLevel", level) == level and get("name") == get("id") else None


def _read_rule(
    source: Source,
    target: str,
    transition: _Transition,
    species: Mapping[str, Species],
    levels: Mapping[str, int],
    assumed: Container[str],
) -> None:
    """``assumed`` has the species that are taken as Boolean only because nothing says otherwise."""
    if skip_if_multivalued(source, target, levels[target]):
        return
    reader = MathReader(species, transition.inputs_by_id())
    try:
        conditions, default = _read_terms(transition, reader, levels[target])
        multi_valued = max([levels[target], *reader.used.values()]) > 2
        default = _check_terms(conditions, default, levels, transition.line, multi_valued)
        set_rule(source, target, [case for case in conditions.items() if case[0] != default], default, levels)
    except Invalid as error:
        if source.multistate:
            source.fail(str(error), error.line, target)
        else:
            skip_unreadable(source, target, error)
    except (Unreadable, LimitError) as error:
        skip_unreadable(source, target, error)

    if reader.guesses and target in source.rules:
        readings = ", ".join(f"{key} as {reading}" for key, reading in sorted(reader.guesses.items()))
        cause = "an input's id stands as a condition, which tools read differently; read {readings}"
        source.warn(cause, transition.line, target, readings=readings)
    if (unsure := [name for name in reader.counted if name in assumed]) and target in source.rules:
        names = shorten(", ".join(unsure))
        cause = "the rule computes with {names}; with no maxLevel, the levels 0 and 1 are assumed"
        source.warn(cause, transition.line, target, names=names)
    regulators = [species[key].name for key in map(_species_id, transition.inputs) if key in species]
    warn_of_unused(source, target, regulators, reader.used)


def _read_terms(
    transition: _Transition, reader: MathReader, size: int
) -> tuple[dict[int, Condition], int | None]:
    """Return the condition for each level that has terms, and the default level."""
    if not transition.terms:
        raise Unreadable("its rule is unknown: the transition has no terms", transition.line)
    for element in (*transition.inputs, *transition.outputs):
        if (effect := element.attributes.get("transitionEffect")) in ("consumption", "production"):
            raise Unreadable(
                "the transition has the effect {effect}, as in a Petri net", element.line, effect=effect
            )
    default = None
    conditions: dict[int, list[Condition]] = {}
    for term in transition.terms:
        text = term.attributes.get("resultLevel", "")
        if (level := read_number(text)) is None:
            raise Unreadable("a resultLevel is missing or no number", term.line)
        if not isinstance(level, int) or not 0 <= level < size:
            cause = "a term has the level {level}, but the species has levels 0 to {highest}"
            raise Invalid(cause, term.line, level=shorten(text), highest=size - 1)
        if term.tag == "defaultTerm":
            if default not in (None, level):
                raise Unreadable("the transition has two defaultTerms, of different levels", term.line)
            default = level
        elif (math := next(term.all("math"), None)) is None:
            raise Unreadable("a functionTerm has no <math>", term.line)
        else:
            conditions.setdefault(level, []).append(reader.condition(math))
    return {level: joined(OR, parts) for level, parts in conditions.items()}, default


def _check_terms(
    conditions: Mapping[int, Condition],
    default: int | None,
    levels: Mapping[str, int],
    line: int,
    multi_valued: bool,
) -> int:
    """Check that each state gets one level, and return the level of the states that no term takes."""
    if (overlap := find_overlap(conditions, levels)) is not None:
        first, second, state = overlap
        cause = "the terms for level {first} and level {second} hold at once {where}"
        fault = Invalid if multi_valued else Unreadable
        raise fault(cause, line, first=first, second=second, where=describe_state(state))
    if default is not None:
        return default
    if (state_left := find_state((joined(OR, list(conditions.values())), NOT), levels)) is not None:
        cause = "the transition has no defaultTerm, so it gives no level {where}"
        raise Unreadable(cause, line, where=describe_state(state_left))
    return 0
