"""Write rules for other tools to read, and as a .bnet file, whose first line gives the format's version."""

import re
import unicodedata
import warnings
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias, cast

from .._diagram.diagram import Diagram
from .._engines.gate_rule import GateRule
from .._engines.lone_threshold import below_layers
from .._engines.threshold import threshold_graph
from .._engines.turn import Turn
from .._errors import LimitError, listed, shorten
from .._limits import MAX_OUTPUT, Deadline, active_limits, too_many_nodes
from .._syntax.dialect import QUOTED, is_plain_name, quote
from .._syntax.term import AND, FALSE, NOT, OR, TRUE, Term, has_weights
from .expression import write_expression
from .program import write_program
from .shannon import looks_random, write_shannon

MARKER = "# bddcanal rules, format "
VERSION = 1
HEADER = f"{MARKER}{VERSION}\ntargets, factors\n"
# The comment above a constant that is no rule. The reader looks for it, so it is part of the format.
UNDETERMINED = "Undetermined: it varies, but the data bear out no input. The constant only holds its place."

_Built: TypeAlias = tuple[Diagram, Sequence[str]]  # a diagram, and its variables in the order to write them
_Writable: TypeAlias = _Built | Term  # or a term that `is_best_as_written`

# Other tools read only ! & |, but with those alone a parity or a majority takes exponential length. So a
# brief rule uses ^ and counting functions once its basic form would pass both of the first two limits, and
# the basic form is not even tried for a diagram that passes the third.
_MAX_BASIC_CHARACTERS = 20_000
_BASIC_CHARACTERS_PER_NODE = 100
_MAX_BASIC_NODES = 5000

_MAX_REWRITTEN = 12  # inputs; the text of a wider rule's diagram can be far longer than the rule itself

# Control characters, and what a reader takes for a line end, for a plain space, or for nothing.
_LOST_IN_A_FILE = (
    r"[\0-\x08\n-\x1f\x85\xa0\u2007\u2009\u200b\u200e\u200f\u2028\u2029\u202f\u2060\ufeff\ud800-\udfff]"
)

_MAX_LISTED = 8
_BOOLNET_WORDS = ("all", "any", "maj", "sumis", "sumgt", "sumlt", "timeis", "timegt", "timelt")

# Each warning, with the test of the names that it is about.
_NAME_PROBLEMS: dict[str, Callable[[str], bool]] = {
    "BoolNet, pyboolnet and AEON share only names of ASCII letters, digits and _ that do not start with a "
    "digit; rename {}": lambda name: not (name.isascii() and name.isidentifier()),
    "BoolNet, pyboolnet and AEON do not read the quotes around a name like an operator or a constant; "
    "rename {}": lambda name: not is_plain_name(name),
    "BoolNet does not read the name of one of its functions as a variable; rename {}": lambda name: (
        name.lower() in _BOOLNET_WORDS
    ),
    "BoolForge takes such a name for a number; rename {}": lambda name: (
        name.lower() in ("inf", "infinity", "nan")
    ),
    "AEON takes the rule of a target of this name for the header; rename {}": lambda name: (
        name.lower() == "targets"
    ),
}
_OPERATOR_PROBLEMS = {
    "BoolNet and pyboolnet do not read ^, used in {} because ! & | alone would be too long": r"\^",
    "pyboolnet and AEON do not read maj, sumgt, sumlt or sumis, used in {} because ! & | alone would be too "
    "long": r"(?<=\w)\(",
}


def write_bnet(
    rules: Mapping[str, _Writable], comments: Mapping[str, str] | None = None, *, brief: bool = True
) -> str:
    """Return the text of the file, with the warnings of `write_rules`."""
    lines = [HEADER]
    for target, text in write_rules(rules.items(), brief=brief):
        if comments and target in comments:
            lines.append(f"# {comments[target]}\n")
        line = bnet_line(target, text)
        if re.search(_LOST_IN_A_FILE, line[:-1]) or not unicodedata.is_normalized("NFC", line):
            raise ValueError(
                f"target {shorten(target)!a}: a name in this rule would not be read back from a .bnet file, "
                "since it has a line end, an invisible character or a separate accent; rename it"
            )
        lines.append(line)
    return "".join(lines)


def bnet_line(target: str, text: str) -> str:
    # The brackets tell a quoted name from a rule that a spreadsheet has quoted, and a rule from the header.
    if re.fullmatch(QUOTED, text) or target.lower() == "targets":
        text = f"({text})"
    return f"{quote(target)}, {text}\n"


def write_rules(rules: Iterable[tuple[str, _Writable]], *, brief: bool = True) -> Iterator[tuple[str, str]]:
    """Yield each target with its text, and then warn of each reason why another tool will not read them.

    Unless they are to be ``brief``, rules keep to ``!``, ``&`` and ``|`` up to the limit on output.
    """
    culprits: dict[str, dict[str, None]] = {message: {} for message in (*_NAME_PROBLEMS, *_OPERATOR_PROBLEMS)}
    checked: set[str] = set()
    for target, rule in rules:
        try:
            text = write_program(rule, MAX_OUTPUT) if isinstance(rule, Term) else _basic_rule(*rule, brief)
            if text is None:
                text = write_expression(*cast(_Built, rule), MAX_OUTPUT)
                for message, pattern in _OPERATOR_PROBLEMS.items():
                    if re.search(pattern, re.sub(QUOTED, "", text)):
                        culprits[message][target] = None
        except LimitError as error:
            raise LimitError(f"target {target}: {error}" if brief else _unwritable(target, error)) from None
        inputs = rule.names if isinstance(rule, Term) else rule[0].order
        for name in (target, *(name for name in inputs if name not in checked)):
            if problem := _name_problem(name):
                culprits[problem][name] = None
        checked.update(inputs)
        yield target, text
    for message, names in culprits.items():
        if names:
            quoted = [repr(shorten(name)) for name in names]
            warnings.warn(message.format(listed(quoted, _MAX_LISTED)), stacklevel=2)


def is_best_as_written(term: Term) -> bool:
    """Tell whether a rule is wide, and already has only the operators that other tools read."""
    return len(term.names) > _MAX_REWRITTEN and {item for item in array("i", term.code) if item < 0} <= {
        FALSE,
        TRUE,
        NOT,
        AND,
        OR,
    }


def check_threshold(target: str, term: Term) -> None:
    """Refuse a weighted threshold at once if it is far too long, which writing it would take long to show.

    A threshold has no parts but its layers, so its text has an input for each way to reach a node.
    """
    if not has_weights(term):
        return
    turn = Turn(Deadline())
    _, graph, root = below_layers(term.names, *GateRule(term).gates, turn)
    weighted = graph.weighted_inputs(root)
    if not weighted or len(set(map(abs, weighted[0].values()))) == 1:  # that can still be written as a count
        return
    most = active_limits().nodes
    shape = threshold_graph(list(weighted[0].values()), weighted[1], most, turn.deadline)
    if shape is None:
        raise LimitError(_unwritable(target, too_many_nodes()))
    inputs = [0, 0]
    for _, low, high in shape[0].nodes()[2:]:
        inputs.append(min(1 + inputs[low] + inputs[high], MAX_OUTPUT))
    if 2 * inputs[-1] > MAX_OUTPUT:
        cause = f"it would be longer than the limit of {MAX_OUTPUT:,} characters"
        raise LimitError(_unwritable(target, cause))


def _unwritable(target: str, cause: object) -> str:
    return f"target {target}: the rule cannot be written in !, & and |: {cause}"


def portable_names(names: Sequence[str]) -> dict[str, str]:
    """Find a new name for each that some other tool does not read, as close to the old one as may be."""
    taken = set(names)
    renamed = {}
    for name in filter(_name_problem, names):
        stem = "".join(map(_portable_letter, unicodedata.normalize("NFKD", name)))
        if _name_problem(stem):
            stem = f"v_{stem}"
        new, number = stem, 1
        while new in taken:
            number += 1
            new = f"{stem}_{number}"
        taken.add(new)
        renamed[name] = new
    return renamed


def _portable_letter(letter: str) -> str:
    if letter.isascii() and letter.isalnum():
        return letter
    if greek := re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(letter, "")):
        return greek[1].lower()
    return "" if unicodedata.combining(letter) else "_"


def _name_problem(name: str) -> str | None:
    for message, applies in _NAME_PROBLEMS.items():
        if applies(name):
            return message
    return None


def _basic_rule(diagram: Diagram, variables: Sequence[str], brief: bool) -> str | None:
    """Write a rule with only ``!``, ``&`` and ``|``, which other tools read too, if that is short enough."""
    if looks_random(diagram.graph):
        return write_shannon(diagram, variables)
    if brief and diagram.graph.size > _MAX_BASIC_NODES:
        return None
    usual = max(_MAX_BASIC_CHARACTERS, _BASIC_CHARACTERS_PER_NODE * diagram.graph.size)
    with suppress(LimitError):
        return write_expression(diagram, variables, usual if brief else MAX_OUTPUT, basic=True)
    return None
