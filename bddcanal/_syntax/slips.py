"""Find names that are probably other names mistyped, such as ``q'`` or ``NOTq`` beside ``q``."""

import re
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from .._errors import Message, shorten
from .dialect import QUOTED
from .term import Term

_MARKS = "'′’‘`´\u0304\u0305¯.…:;?*+-−–/\\"  # for a negation or the next step, or left over from a sentence


class Slip(NamedTuple):
    oddity: str  # what a message says of the name
    meant: str  # what may have been meant


def find_slips(suspects: Iterable[str], names: Sequence[str], declared: Container[str]) -> dict[str, Slip]:
    """Compare some names with all that occur. A ``declared`` name may have marks."""
    spellings: dict[str, list[str]] = {}
    for name in names:
        spellings.setdefault(name.casefold(), []).append(name)
    known = set(names)
    slips = {}
    for name in suspects:
        same, bare = spellings[name.casefold()], name.strip(_MARKS)
        if name[:3].upper() == "NOT" and name[3:] in known:
            slips[name] = Slip("may be a slip for '{meant}'", f"{name[:3]} {name[3:]}")
        elif len(same) > 1:
            slips[name] = Slip("differs only in case from {meant}", same[same[0] == name])
        elif bare != name and bare in known and name not in declared:
            slips[name] = Slip("is {meant} with a mark on it, but is read as another name", bare)
    return slips


def typed_doubts(term: Term, declared: Container[str] = ()) -> list[Message]:
    """Return all doubts about a rule that is in no file. A quoted or declared name is meant as it is."""
    return [*term.doubts, *_slip_doubts(term, declared)]


def _slip_doubts(term: Term, declared: Container[str]) -> list[Message]:
    folded = " ".join(("", *term.names)).casefold()
    are_plain = "".join(term.names).isidentifier() and " not" not in folded
    if are_plain and len(set(folded.split())) == len(term.names):  # as in nearly every rule
        return []
    quoted = {name[1:-1].replace('""', '"') for name in re.findall(QUOTED, term.text)}
    meant = quoted.union(name for name in term.names if name in declared)
    return [
        Message("{name} " + oddity, {"name": shorten(name), "meant": shorten(other)}, subject=shorten(name))
        for name, (oddity, other) in find_slips(term.names, term.names, ()).items()
        if name not in meant and not (other in meant and other.casefold() == name.casefold())
    ]
