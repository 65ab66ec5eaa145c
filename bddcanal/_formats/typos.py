"""Warn of names that are probably typos, or that a spreadsheet has changed. Nothing is ever repaired."""

import re
from collections.abc import Collection

from .._files.spelling import DATE
from .._rules import rule_names
from .source import Source

_ARITHMETIC = r"^[-+]|\+[^\W_]|\*|\[\s*-\d"
_MARKS = "'′’‘`´\u0304\u0305¯.…:;?*+-−–/\\"  # for a negation or the next step, or left over from a sentence


def warn_of_typos(source: Source, *, loose_names: bool) -> None:
    """Check a model's names. ``loose_names`` says that the format lets nearly anything be a name."""
    inputs = source.inputs()
    if _are_plain(source.lines, inputs):
        return
    names = (*source.lines, *inputs)
    for name in filter(re.compile(DATE).fullmatch, names):
        cause = "the name {name!r} is a date; a spreadsheet turns names such as SEPT2 and MARCH1 into dates"
        source.warn(cause, source.lines.get(name), subject=name, name=name)

    spellings: dict[str, list[str]] = {}
    for name in names:
        spellings.setdefault(name.casefold(), []).append(name)
    declared = set(source.species)
    suspects = {}  # name -> what is odd about it, and the name that may have been meant
    for name in inputs:
        same, bare = spellings[name.casefold()], name.strip(_MARKS)
        if name[:3].upper() == "NOT" and name[3:] in spellings.get(name[3:].casefold(), ()):
            suspects[name] = "may be a slip for '{meant}'", f"{name[:3]} {name[3:]}"
        elif len(same) > 1:
            suspects[name] = "differs only in case from {meant}", same[same[0] == name]
        elif bare != name and bare in spellings.get(bare.casefold(), ()) and name not in declared:
            suspects[name] = "is {meant} with a mark on it, but is read as another name", bare
        elif loose_names and re.search(_ARITHMETIC, name):
            suspects[name] = "looks like arithmetic, but is read as one name", ""
    for target, rule in source.rules.items() if suspects else ():
        for name in filter(suspects.__contains__, rule_names(rule)):
            oddity, meant = suspects.pop(name)  # so that only the first rule that reads the name is reported
            cause = "{name} has no rule, and " + oddity
            source.warn(cause, source.lines[target], target, subject=name, name=name, meant=meant)


def _are_plain(targets: Collection[str], inputs: Collection[str]) -> bool:
    """Tell quickly that no name can be a typo, as is true of nearly every model.

    That holds if all names are identifiers, no input differs only in case from another name, and none begins
    with "not". If this returns False, the full check decides.
    """
    if not "".join((*targets, *inputs)).isidentifier():
        return False
    if not inputs:
        return True
    folded = " ".join(("", *inputs)).casefold()
    distinct = set(folded.split())
    all_differ = len(distinct) == len(inputs) and distinct.isdisjoint(" ".join(targets).casefold().split())
    return all_differ and " not" not in folded
