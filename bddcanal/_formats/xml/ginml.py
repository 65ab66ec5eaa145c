"""GINsim's GINML: a graph whose nodes take levels according to which incoming interactions are active."""

import re
from array import array
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..._errors import LimitError, ParseError, shorten
from ..._multistate.conditions import Condition, between, find_overlap, joined
from ..._rules import rule_names
from ..._syntax.dialect import RULE
from ..._syntax.parser import parse
from ..._syntax.term import AND, AT_LEAST, NOT, OR
from ..levels import (
    Case,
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
from .tree import Element, read_xml

_IGNORED = {"annotation", "nodevisualsetting", "edgevisualsetting"}


class _Interaction(NamedTuple):
    regulator: str
    threshold: int


class _Regulators:
    """The interactions that reach one node."""

    def __init__(self, edges: Sequence[Element], levels: Mapping[str, int]) -> None:
        self._levels = levels
        self._by_id: dict[str, _Interaction] = {}
        found: dict[str, set[int]] = {}
        for edge in edges:
            regulator, key = edge.attributes.get("from", ""), edge.attributes.get("id", "")
            if regulator not in levels:
                cause = "an edge comes from {name!r}, which is no node of the graph"
                raise Invalid(cause, edge.line, name=shorten(regulator))
            effects = edge.attributes.get("effects", "").split()
            for text in [effect.partition(":")[0] for effect in effects] or [
                edge.attributes.get("minvalue", "1")
            ]:
                threshold = _whole_number(text, "the threshold of an edge", edge.line, least=1)
                found.setdefault(regulator, set()).add(threshold)
                self._by_id[f"{key}:{threshold}" if effects else key] = _Interaction(regulator, threshold)
        self.thresholds = {regulator: sorted(each) for regulator, each in found.items()}

        # By regulator, and by the threshold of its one active interaction, or 0 for none.
        self._conditions: dict[str, dict[int, Condition]] = {}
        for regulator, thresholds in self.thresholds.items():
            size = levels[regulator]
            self._conditions[regulator] = {
                low: between(regulator, low, next_up - 1, size)
                for low, next_up in zip([0, *thresholds], [*thresholds, size], strict=True)
            }

    def active_in(self, parameter: Element) -> frozenset[_Interaction]:
        active = set()
        for key in parameter.attributes.get("idActiveInteractions", "").split():
            # Old files add a suffix to the id of an edge.
            forms = (key, key.rpartition(":")[0], key.rpartition("#")[0])
            interaction = next((self._by_id[form] for form in forms if form and form in self._by_id), None)
            if interaction is None:
                cause = "a parameter names {name!r}, which is no interaction of the node"
                raise Unreadable(cause, parameter.line, name=shorten(key))
            active.add(interaction)
        return frozenset(active)

    def exactly(self, active: Mapping[str, int]) -> Condition:
        """Say that these interactions are active, and no others."""
        return joined(AND, [each[active.get(regulator, 0)] for regulator, each in self._conditions.items()])

    def expression(self, text: str, line: int) -> Condition:
        dialect = RULE._replace(words={}, name=re.compile(r"[^=<>]+"))
        try:
            term = parse(text, dialect)
        except ParseError as error:
            cause = "in the expression {text!r}, {fault}"
            raise Unreadable(cause, line, text=shorten(text), fault=error.cause) from None
        code = array("i", term.code)
        if min(code) < OR:
            cause = "the expression {text!r} has operators other than !, & and |"
            raise Unreadable(cause, line, text=shorten(text))
        operands = [self._operand(word, line) for word in term.names]
        return tuple(operands[item] if item >= 0 else item for item in code)

    def _operand(self, word: str, line: int) -> Condition:
        """Read ``A``: any interaction from A; ``A:2``: that of threshold 2; or ``A#2``: the second one."""
        if word in self._conditions:
            size = self._levels[word]
            return between(word, self.thresholds[word][0], size, size)
        if (match := re.fullmatch(r"(.+)([:#])([0-9]{1,9})", word)) and match[1] in self._conditions:
            regulator, mark, number = match[1], match[2], int(match[3])
            for position, threshold in enumerate(self.thresholds[regulator], 1):
                if number == (threshold if mark == ":" else position):
                    return self._conditions[regulator][threshold]
        cause = "an expression names {name!r}, which is no interaction of the node"
        raise Unreadable(cause, line, name=shorten(word))


def read_ginml(text: str, source: Source) -> None:
    graph = _regulatory_graph(read_xml(text, source, "GINML", "gxl", _IGNORED), source)
    nodes: dict[str, Element] = {}
    levels = {}
    for node in graph.all("node"):
        if not (name := node.attributes.get("id")):
            source.fail("a node has no id", node.line)
            continue
        if nodes.setdefault(name, node) is not node:
            raise source.error(f"node {name} is declared twice, on line {nodes[name].line} too", node.line)
        try:
            highest = _whole_number(
                node.attributes.get("maxvalue", "1"), f"the maxvalue of {name}", node.line
            )
        except Invalid as error:
            raise source.error(str(error), error.line) from None
        levels[name] = max(highest, 1) + 1
    source.species += nodes

    incoming: dict[str, list[Element]] = {name: [] for name in nodes}
    for edge in graph.all("edge"):
        if (target := edge.attributes.get("to", "")) in incoming:
            incoming[target].append(edge)
        else:
            source.fail(f"an edge leads to {shorten(target)!r}, which is no node of the graph", edge.line)

    for name, node in nodes.items():
        if node.attributes.get("input", "").lower() in ("true", "1"):
            declare_input(source, name, levels[name], node.line)
        elif source.define(name, node.line) and not skip_if_multivalued(source, name, levels[name]):
            try:
                _read_rule(source, name, node, _Regulators(incoming[name], levels), levels)
            except Invalid as error:
                source.fail(str(error), error.line, name)
            except (Unreadable, LimitError) as error:
                skip_unreadable(source, name, error)


def _regulatory_graph(document: Element, source: Source) -> Element:
    graphs = [
        graph for graph in document.all("gxl", "graph") if graph.attributes.get("class") == "regulatory"
    ]
    if not graphs:
        raise source.error("this file holds no regulatory graph; in GINsim, save the model, not its dynamics")
    if len(graphs) > 1:
        raise source.error("this is a second regulatory graph, and a file can hold only one", graphs[1].line)
    return graphs[0]


def _read_rule(
    source: Source, target: str, node: Element, regulators: _Regulators, levels: Mapping[str, int]
) -> None:
    """Parameters come first. As in GINsim, expressions of different levels cancel where they overlap."""
    parameters = _parameters(source, target, node, regulators, levels[target])
    conditions = _expressions(source, target, node, regulators, levels[target])
    cases = list(parameters)
    no_parameter = joined(OR, [condition for _, condition in parameters]), NOT
    if overlap := find_overlap(conditions, levels, within=no_parameter):
        first, second, state = overlap
        cause = (
            "the expressions for level {first} and level {second} hold at once {where}; "
            "as in GINsim, neither counts there"
        )
        source.warn(cause, node.line, target, first=first, second=second, where=describe_state(state))
        cases.append((0, (*conditions.values(), AT_LEAST, len(conditions), 2)))
    set_rule(source, target, [*cases, *conditions.items()], 0, levels)
    if target in source.rules:
        warn_of_unused(source, target, regulators.thresholds, set(rule_names(source.rules[target])))


def _expressions(
    source: Source, target: str, node: Element, regulators: _Regulators, size: int
) -> dict[int, Condition]:
    """Return the condition for each level that has expressions."""
    values: dict[int, Element] = {}
    for value in node.all("value") if regulators.thresholds else ():
        level = _result(value.attributes.get("val"), size, value.line)
        if level in values:
            cause = "level {level} has more than one <value>; as in GINsim, only the last counts"
            source.warn(cause, value.line, target, level=level)
        values[level] = value
    conditions = {}
    for level, value in values.items():
        texts = [(element.attributes.get("str"), element.line) for element in value.all("exp")]
        if parts := [regulators.expression(text, line) for text, line in texts if text]:
            conditions[level] = joined(OR, parts)
    return conditions


def _parameters(source: Source, target: str, node: Element, regulators: _Regulators, size: int) -> list[Case]:
    """Return a case for each level that parameters give. They exclude each other."""
    results: dict[frozenset[_Interaction], int] = {}
    if base := _result(node.attributes.get("basevalue", "0"), size, node.line):
        results[frozenset()] = base
    for parameter in node.all("parameter"):
        level = _result(parameter.attributes.get("val"), size, parameter.line)
        active = regulators.active_in(parameter)
        if len(dict(active)) < len(active):
            cause = "a parameter needs two interactions from one node at once, so it never applies"
            source.warn(cause, parameter.line, target)
        elif results.setdefault(active, level) != level:
            cause = "a parameter repeats another with a different level; as in GINsim, the first counts"
            source.warn(cause, parameter.line, target)
    cubes: dict[int, list[Condition]] = {}
    for active, level in results.items():
        cubes.setdefault(level, []).append(regulators.exactly(dict(active)))
    return [(level, joined(OR, parts)) for level, parts in cubes.items()]


def _result(text: str | None, size: int, line: int) -> int:
    level = _whole_number(text, "a level of the rule", line)
    if level >= size:
        cause = "the rule gives the level {level}, but the node has levels 0 to {highest}"
        raise Invalid(cause, line, level=level, highest=size - 1)
    return level


def _whole_number(text: str | None, what: str, line: int, least: int = 0) -> int:
    if text is None:
        raise Invalid("{what} is missing", line, what=what)
    if not re.fullmatch(r"[0-9]{1,9}", text) or int(text) < least:
        cause = "{what} is {text!r}, but must be a whole number from {least} up"
        raise Invalid(cause, line, what=what, text=shorten(text), least=least)
    return int(text)
