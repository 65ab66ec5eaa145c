"""What differs between the languages that the one parser reads, and what a name may look like."""

import re
from collections.abc import Container
from typing import NamedTuple

from .._errors import shorten
from .term import AND, FALSE, IFF, IMPLIES, NOT, OR, TRUE, XOR

QUOTED = r'"(?:[^"]|"")*+"'  # a name or a cell in double quotes

_CONSTANTS = {"0": FALSE, "1": TRUE, "false": FALSE, "true": TRUE}
_WORDS = {**_CONSTANTS, "not": NOT, "and": AND, "or": OR, "xor": XOR}

# Letters, digits and the punctuation of gene names. A plus before a letter or digit reads as a sum.
_PLAIN_NAME = re.compile(r"(?!\d+\Z)\w(?:[\w\u0300-\u036f/.;:'′⁺⁻−‐‑–-]|\+(?![^\W_]))*(?<![;:])")
# Model files whose names end only at white space or a bracket. A comparison or #NAME? is still no name.
_LOOSE_NAME = re.compile(r"(?!\d+\Z|#)(?=.*\w)[^=<>\0-\x1f]+")
_PIECE = r'[^][{}()&|^!~,"¬∧∨⊕<=>\s]'
_BRACKETED_NAME = rf"(?:{_PIECE}|\[{_PIECE}*+\]|\{{{_PIECE}*+\}})++"
_BRACKETED_FACTOR = _BRACKETED_NAME.replace("<=>", "<=>+*")  # in a polynomial, x[y+1] is a product
MAX_ODD_NAME = 200  # characters of a name with brackets or signs, so that trying at each stays linear

NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?+"
# A character of a name in a sum. A sign is one too, as in Ca2+ and NF-kB, unless it can only start a term.
IN_SUMMAND = (
    rf"(?!\+[\w.\[{{]|\+-{NUMBER}(?!\w)|--?{NUMBER}\s*+\*(?!\s*+{NUMBER}(?!\w))|(?<=[\]}}])[-+]|->|\*)"
    rf"(?![\u200b\ufeff]){_PIECE}"
)
_BRACKETED_SUMMAND = _BRACKETED_NAME.replace(_PIECE, IN_SUMMAND, 1)


class Dialect(NamedTuple):
    binding: dict[int, int]  # how tightly each binary operator binds
    words: dict[str, int]  # reserved words, in lower case
    name: re.Pattern[str] = _PLAIN_NAME  # what passes as a name without quotes
    polynomial: bool = False  # whether + and * are operators, and a bracket beside an operand multiplies it
    sums: bool = False  # whether +, - and * join terms, as they do in a text that has a comparison


RULE = Dialect({AND: 5, XOR: 4, OR: 3, IMPLIES: 2, IFF: 1}, _WORDS)
SUMS = RULE._replace(sums=True)
LOOSE = RULE._replace(name=_LOOSE_NAME)
AEON = Dialect({XOR: 5, AND: 4, OR: 3, IMPLIES: 2, IFF: 1}, _CONSTANTS)
MABOSS = Dialect({AND: 5, OR: 4, XOR: 3}, _WORDS)
POLYNOMIAL = Dialect({AND: 2, XOR: 1}, _CONSTANTS, polynomial=True)

# For a second try, where a gene is called like an operator that the file's own language lacks.
SYMBOLS_ONLY = RULE._replace(words=_CONSTANTS)
LOOSE_WITHOUT_XOR = LOOSE._replace(words={word: token for word, token in _WORDS.items() if token != XOR})

ARITHMETIC_ADVICE = (
    "write | for 'or', ^ for 'exclusive or' and & for 'and', compare a sum as in a + b > 1, or put a name in "
    "double quotes; BooleanFunction.from_polynomial reads + as 'exclusive or'"
)


def is_plain_name(name: str) -> bool:
    """Tell whether a name needs no quotes in a rule."""
    return bool(_PLAIN_NAME.fullmatch(name)) and name.lower() not in _WORDS


def quote(name: str, dialect: Dialect = RULE) -> str:
    """Write a name so that the parser reads it back."""
    is_arithmetic = (dialect.polynomial and "+" in name) or (dialect.sums and re.search(r"^\d|[-+]", name))
    if is_plain_name(name) and not is_arithmetic:
        return name
    return '"' + name.replace('"', '""') + '"'


def bracketed_name_end(text: str, start: int, dialect: Dialect, declared: Container[str]) -> int:
    """Return where a name with square brackets or braces ends, or 0 if those at ``start`` group instead."""
    pattern = (
        _BRACKETED_FACTOR if dialect.polynomial else _BRACKETED_SUMMAND if dialect.sums else _BRACKETED_NAME
    )
    match = re.compile(pattern).match(text, start, start + MAX_ODD_NAME)
    if match is None:
        return 0
    pieces = re.split("[][{}]", match[0])
    outside = pieces[::2]
    if len(pieces) == 1:
        return 0
    if match[0] in declared or (
        any(outside) and not any(piece.lower() in dialect.words for piece in outside)
    ):
        return match.end()
    return 0


def why_no_name(word: str) -> str:
    """Explain why a run of characters is not accepted as a name."""
    shown = repr(shorten(word))
    if "+" in word or "*" in word:
        return f"{shown} looks like arithmetic: {ARITHMETIC_ADVICE}"
    if word.startswith("#"):
        return f"{shown} is no name, but a spreadsheet's error or a comment"
    if word in ("'", "′", "’"):
        return "a prime does not negate; write !(a | b) for (a | b)'"
    if word.isdigit():
        return f"{shown} is a number, and the only constants are 0 and 1"
    return f"{shown} is neither an operator nor a name; put an unusual name in double quotes"
