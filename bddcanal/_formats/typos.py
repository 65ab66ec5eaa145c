"""Warn of names that are probably typos, or that a spreadsheet has changed. Nothing is ever repaired."""

import re
from collections.abc import Collection

from .._files.spelling import DATE
from .._rules import rule_names
from .._syntax.slips import Slip, find_slips
from .._syntax.term import Term, has_operator
from .rules.headers import CONSTANT_WORDS, MAY_BE_HEADER, RULE_WORDS, are_column_names
from .source import Source

_ARITHMETIC = r"^[-+]|\+[^\W_]|\*|\[\s*-\d"
# How a name is marked for the next step or the present one: Kel', Kel*, Kel[t+1], Kel_next, next_Kel, Kel[t].
_STEP = r"(?i)(?:['′’`´*+⁺]|[\[{][tnk](?:\+1)?[\]}]|_(?:t\+?1|t|next|new))\Z|\A(?:next|new)[ _]"
_HEADER_WORDS = {word + plural for word in RULE_WORDS for plural in ("", "s")}


def warn_of_typos(source: Source, *, loose_names: bool) -> None:
    """Check a model's names. ``loose_names`` says that the format lets nearly anything be a name."""
    inputs = source.inputs()
    if _are_plain(source.lines, inputs):
        return
    names = (*source.lines, *inputs)
    for name in filter(re.compile(DATE).fullmatch, names):
        cause = "the name {name!r} is a date; a spreadsheet turns names such as SEPT2 and MARCH1 into dates"
        source.warn(cause, source.lines.get(name), subject=name, name=name)

    _warn_of_next_steps(source)
    _warn_of_headers(source)
    _warn_of_swapped_cells(source)

    suspects = find_slips(inputs, names, set(source.species))
    for name in filter(re.compile(_ARITHMETIC).search, inputs) if loose_names else ():
        suspects.setdefault(name, Slip("looks like arithmetic, but is read as one name", ""))
    for target, rule in source.rules.items() if suspects else ():
        for name in filter(suspects.__contains__, rule_names(rule)):
            oddity, meant = suspects.pop(name)  # so that only the first rule that reads the name is reported
            cause = "{name} has no rule, and " + oddity
            source.warn(cause, source.lines[target], target, subject=name, name=name, meant=meant)


def _warn_of_next_steps(source: Source) -> None:
    """Warn of targets such as ``Kel'`` that no rule reads, where ``Kel`` is read and has no rule."""
    marked = {target: bare for target in source.lines if (bare := re.sub(_STEP, "", target)) != target}
    if not marked:
        return
    read = {name for rule in source.rules.values() for name in rule_names(rule)}
    present = {re.sub(_STEP, "", name): name for name in source.inputs()}
    steps = [target for target, bare in marked.items() if bare in present and target not in read]
    if len(steps) == 1 < len(marked):  # in this model, such marks belong to the names
        return
    for target in steps:
        cause = "{name} and {meant} are read as two nodes; if they are one, write them alike"
        source.warn(cause, source.lines[target], subject=target, name=target, meant=present[marked[target]])


def _warn_of_headers(source: Source) -> None:
    """Warn of a line such as ``Gene, Rule`` among the rules, where sorting or pasting may have left it."""
    inputs = {name for name in source.inputs() if name.casefold() in _HEADER_WORDS}
    doubted = {warning.line for warning in source.warnings}
    for target, rule in source.rules.items() if inputs else ():
        is_copy = isinstance(rule, Term) and len(rule.names) == 1 and not has_operator(rule)
        if not is_copy or source.lines[target] in doubted:
            continue
        if (name := rule_names(rule)[0]) in inputs and are_column_names(target, name):
            source.warn(MAY_BE_HEADER, source.lines[target], target)


def _warn_of_swapped_cells(source: Source) -> None:
    """Warn of a target such as ``1`` or ``!Kel``, and of each rule that then reads this as a name."""
    if not any(isinstance(rule, Term) and rule.text for rule in source.rules.values()):
        return  # a table of values has no cell with a rule, and its labels may be anything
    names = dict.fromkeys(
        name for name in source.lines if name.lower() in CONSTANT_WORDS or re.search("[&|!]", name)
    )
    if not names or all(map(str.isdigit, source.lines)):
        return
    for name in names:
        cause = "the target {name!r} looks like a rule; are the cells swapped?"
        source.warn(cause, source.lines[name], subject=name, name=name)
    for target, rule in source.rules.items():
        for name in filter(names.__contains__, rule_names(rule)):
            cause = "{name!r} is read as the name of the target on line {defined}"
            source.warn(cause, source.lines[target], target, name=name, defined=source.lines[name])


def _are_plain(targets: Collection[str], inputs: Collection[str]) -> bool:
    """Tell quickly that no name can be a typo, as is true of nearly every model.

    That holds if all names are identifiers, no target is named like a constant or a next step, and no input
    differs only in case from another name, begins with "not" or is a header's word. If this returns False,
    the full check decides.
    """
    if not "".join((*targets, *inputs)).isidentifier():
        return False
    defined = " ".join(targets).casefold()
    if "1" in targets or "0" in targets or "true" in defined or "false" in defined:
        return False
    if not inputs:
        return True
    folded = " ".join(("", *inputs)).casefold()
    distinct = set(folded.split())
    all_differ = len(distinct) == len(inputs) and distinct.isdisjoint(defined.split())
    has_steps = "next" in defined or "new" in defined or "_t1" in defined
    return all_differ and " not" not in folded and not has_steps and distinct.isdisjoint(_HEADER_WORDS)
