"""Tell the names in a sum from its numbers and signs, and word the doubts about how it was read.

Genes have signs and digits in their names, as ``Ca2+``, ``NF-kB`` and ``14-3-3`` do. Those stay names.
"""

import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence

from .._errors import Message, shorten
from .dialect import IN_SUMMAND, MAX_ODD_NAME, NUMBER, QUOTED

_RELATION = rf"{QUOTED}|<?[-=]>|(?P<relation>[<>≤≥≠]|[=!]=)"
_NUMBER = rf"{NUMBER}(?:(?!{IN_SUMMAND})|(?=[-+]++(?![^\W_])))"
_WORD = rf"(?:{IN_SUMMAND})++"
_WORD_END = r'[-+*]|(?P<last>[][{}()&|^!~,"¬∧∨⊕<=>\s]|\Z)'
_BEFORE_OPERAND = r'(?i)\s*+(?!(?:and|or|xor)\b|!=)[\w.(\[{!~¬"]'
_LETTER = r"[A-Za-z](?:_?[0-9]++|\[[0-9]++\])?"  # perhaps with an index
_SIMPLE = rf"[!~¬]?(?:{QUOTED}|\w*+\([^()]*+\)|[^\s&|^∧∨⊕<=>()]++)"
_CALL_RELATIONS = {"sumgt": ">", "sumlt": "<", "sumis": "==", "maj": ">"}
_MAX_ADVICE = 200  # characters
_ADVICE = {
    "!=": "write !(a == b) for 'not equal'",
    "≠": "write !(a == b) for 'not equal'",
    "≥": "write >=",
    "≤": "write <=",
    "=": "compare by >, >=, <, <= or ==",
    "<- ": "write < -1 to compare with a negative number",
}


def has_relation(text: str, start: int) -> bool:
    """Tell whether a text has the sign of a comparison, outside its quotes and arrows."""
    return any(match["relation"] for match in re.compile(_RELATION).finditer(text, start))


def wrong_relation(text: str, start: int) -> str | None:
    """Explain a sign that looks like a relation and is none."""
    sign = next((sign for sign in _ADVICE if text.startswith(sign, start)), None)
    if sign is None or text.startswith("==", start):
        return None
    return f"{sign.strip()!r} is no operator; {_ADVICE[sign]}"


def number_end(text: str, start: int) -> int:
    """Return where a number ends, or 0 if what begins at ``start`` is none."""
    match = re.compile(_NUMBER).match(text, start)
    return match.end() if match else 0


def name_end(text: str, start: int, declared: Container[str]) -> int:
    """Return where a name ends. A declared one may hold any signs."""
    match = re.compile(_WORD).match(text, start)
    end = match.end() if match else start + 1
    for longer in reversed(list(_places_to_end(text, start, end))) if declared else ():
        if text[start:longer] in declared:
            return longer
    if text[end - 1] in "+-" and re.compile(_BEFORE_OPERAND).match(text, end):  # as in a+(b | c) and a-!b
        return end - (2 if text.endswith("+-", start, end) else 1)
    return end


def _places_to_end(text: str, start: int, least: int) -> Iterator[int]:
    for match in re.compile(_WORD_END).finditer(text, least, start + MAX_ODD_NAME):
        yield match.start()
        if match["last"] is not None:
            return


def name_doubts(text: str, spans: Iterable[tuple[int, int]], *known: Container[str]) -> Iterator[Message]:
    """Doubt names such as ``a-b`` and ``2a``, if their pieces are terms too or the sum has no spaces."""

    def is_term(piece: str) -> bool:
        return any(piece in names for names in known) or bool(re.fullmatch(f"{NUMBER}|{_LETTER}", piece))

    for name, (start, end) in {text[start:end]: (start, end) for start, end in spans}.items():
        if re.fullmatch(r"\d+(?:-\d+){2,}", name):  # as in 14-3-3, which nobody means as arithmetic
            continue
        pieces = re.split(r"\+?[-−–]", name)
        is_tight = bool(re.search("[-+<=>]", text[max(start - 1, 0) : start] + text[end : end + 1]))
        if len(pieces) > 1 and all(pieces) and (is_tight or all(map(is_term, pieces))):
            meant = " - ".join(pieces)
        elif (product := re.fullmatch(rf"({NUMBER})(.+)", name)) and is_term(product[2]):
            meant = f"{product[1]}*{product[2]}"
        else:
            continue
        cause = '{name} is read as one name; write {meant} for arithmetic, or "{name}" for a name'
        yield Message(cause, {"name": shorten(name), "meant": shorten(meant)}, subject=shorten(name))


def constant_doubt(comparison: str, outcome: bool) -> Message:
    cause = "the comparison {text} is always {outcome}, since each name stands for 0 or 1"
    return Message(cause, {"text": shorten(" ".join(comparison.split())), "outcome": str(outcome).lower()})


def repeat_doubt(call: str, arguments: Sequence[str], threshold: int | None) -> Message:
    """Show the comparison that counts each argument as often as it is written."""
    terms = [
        f"{count}*" * (count > 1) + (argument if re.fullmatch(_SIMPLE, argument) else f"({argument})")
        for argument, count in Counter(" ".join(argument.split()) for argument in arguments).items()
    ]
    number = len(arguments) // 2 if threshold is None else threshold
    meant = f"{shorten(' + '.join(terms), _MAX_ADVICE)} {_CALL_RELATIONS[call]} {number}"
    cause = "{call} counts a repeated argument once, as BoolNet does; to give it a weight, write {meant}"
    return Message(cause, {"call": call, "meant": meant})
