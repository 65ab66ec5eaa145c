"""Write rules for other tools to read, and as a .bnet file, whose first line gives the format's version."""

import re
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

from .._diagram.diagram import Diagram
from .._errors import LimitError, shorten
from .._limits import MAX_OUTPUT
from .._syntax.dialect import QUOTED, is_plain_name, quote
from .expression import write_expression

MARKER = "# bddcanal rules, format "
VERSION = 1

# By target, a diagram and its variables in the order in which to write them.
Rules: TypeAlias = Mapping[str, tuple[Diagram, Sequence[str]]]

# A rule is written with ! & | alone up to this length, or up to the length usual for a diagram of its size.
_MAX_BASIC_CHARACTERS = 20_000
_BASIC_CHARACTERS_PER_NODE = 100
_MAX_BASIC_NODES = 5000

_MAX_LISTED = 8
_BOOLNET_WORDS = ("all", "any", "maj", "sumis", "sumgt", "sumlt", "timeis", "timegt", "timelt")


def write_bnet(rules: Rules, comments: Mapping[str, str] | None = None) -> str:
    """Return the text of the file, with a warning for each reason why another tool will not read it."""
    lines = [f"{MARKER}{VERSION}", "targets, factors"]
    for target, rule in write_rules(rules).items():
        if comments:
            lines.append(f"# {comments[target]}")
        # The brackets tell a quoted name from a rule that a spreadsheet has quoted.
        lines.append(f"{quote(target)}, " + (f"({rule})" if re.fullmatch(QUOTED, rule) else rule))
    return "\n".join(lines) + "\n"


def write_rules(rules: Rules) -> dict[str, str]:
    """Return the text of each rule, with a warning for each reason why another tool will not read it."""
    texts = {target: _write_rule(diagram, variables) for target, (diagram, variables) in rules.items()}
    inputs = [name for diagram, _ in rules.values() for name in diagram.order]
    for message in _name_problems(list(rules), inputs) + _operator_problems(texts):
        warnings.warn(message, stacklevel=2)
    return texts


def _write_rule(diagram: Diagram, variables: Sequence[str]) -> str:
    """Use only ``!``, ``&`` and ``|``, which other tools read too, wherever that is short enough."""
    if diagram.graph.size <= _MAX_BASIC_NODES:
        limit = max(_MAX_BASIC_CHARACTERS, _BASIC_CHARACTERS_PER_NODE * diagram.graph.size)
        with suppress(LimitError):
            return write_expression(diagram, variables, limit, basic=True)
    return write_expression(diagram, variables, MAX_OUTPUT)


def _name_problems(targets: list[str], inputs: list[str]) -> list[str]:
    names = dict.fromkeys(targets + inputs)
    unusual = [name for name in names if not (name.isascii() and name.isidentifier())]
    quoted = [name for name in names if name.isascii() and name.isidentifier() and not is_plain_name(name)]
    problems = [
        (
            unusual,
            "BoolNet, pyboolnet and AEON share only names of ASCII letters, digits and _ "
            "that do not start with a digit",
        ),
        (
            quoted,
            "BoolNet, pyboolnet and AEON do not read the quotes around a name like an operator or a constant",
        ),
        (
            [name for name in names if name.lower() in _BOOLNET_WORDS],
            "BoolNet does not read the name of one of its functions as a variable",
        ),
        (
            [name for name in targets if name.lower() == "targets"],
            "AEON takes the rule of a target of this name for the header",
        ),
    ]
    return [f"{cause}; rename {_listed(culprits)}" for culprits, cause in problems if culprits]


def _operator_problems(texts: Mapping[str, str]) -> list[str]:
    bare = {target: re.sub(QUOTED, "", text) for target, text in texts.items()}
    problems = []
    for pattern, tools, operator in (
        (r"\^", "BoolNet and pyboolnet", "^"),
        (r"\w\(", "pyboolnet and AEON", "maj, sumgt, sumlt or sumis"),
    ):
        if targets := [target for target, text in bare.items() if re.search(pattern, text)]:
            problems.append(
                f"{tools} do not read {operator}, used in {_listed(targets)} "
                "because ! & | alone would be too long"
            )
    return problems


def _listed(names: Sequence[str]) -> str:
    shown = ", ".join(repr(shorten(name)) for name in names[:_MAX_LISTED])
    return shown if len(names) <= _MAX_LISTED else f"{shown} and {len(names) - _MAX_LISTED:,} more"
