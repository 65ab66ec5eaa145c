"""Warn where a polynomial may not be read as its writer meant it.

Mathematicians write ``xy`` and ``x1x2`` for products, but ``wg`` and ``E2F1`` are genes. The parser takes
each of them for one name, so this module tells the two kinds apart by the habits of mathematicians.
"""

import re
from collections.abc import Container, Sequence

from .._errors import listed, shorten
from .dialect import QUOTED

_SYMBOL = r"[A-Za-z](?:_?[0-9₀-₉]+)?"  # a letter, perhaps with an index
_UNKNOWNS = (set("uvwxyz"), set("WXYZ"))  # of which no gene's name is made; UV is a common input, though
_COMMON_LETTERS = (set("abcdefuvwxyz"), set("pqrst"))  # which also spell genes such as bax and src
_PROTEINS = r"e2f\d|(?:p\d\d+)+"  # such as e2f1 and the dimer p50p65, which look just like products
# x(t), x(1) and not(...) are products too, but more likely meant as calls.
_CALL = r"(?<!\w)(?:\w+\(\s*\w+\s*\)|(?i:not)\s*\([^()]*\)?)"
_MAX_LISTED = 5


def polynomial_warnings(text: str, names: Sequence[str], declared: Container[str] = ()) -> list[str]:
    """Return the doubts about a polynomial with these names. A quoted or declared name raises none."""
    unquoted = re.sub(QUOTED, '""', text)
    bare = set(re.findall(r"\w+", unquoted))
    messages = []
    if doubted := [name for name in _like_products(names) if name in bare and name not in declared]:
        reading = "is read as one variable" if len(doubted) == 1 else "are each read as one variable"
        first = doubted[0]
        messages.append(
            f"{listed([*map(shorten, doubted)], _MAX_LISTED)} {reading}; write "
            f'{shorten("*".join(_factors(first)))} for a product, or "{shorten(first)}" for a name'
        )
    if call := re.search(_CALL, unquoted):
        messages.append(f"{shorten(call[0])} is read as a product, since a polynomial has no functions")
    return messages


def _like_products(names: Sequence[str]) -> list[str]:
    """Return the names that look like products. Weak signs count only if no name is an ordinary word."""
    symbols = {name for name in names if re.fullmatch(_SYMBOL, name)}
    factors = {name: _factors(name) for name in names if name not in symbols}
    likely = [name for name in factors if _is_likely_product(factors[name], symbols)]
    if all(_is_likely_product(each, symbols) or _is_possible_product(each) for each in factors.values()):
        return list(factors)
    return likely


def _factors(name: str) -> list[str]:
    """Split a name into different symbols, or return none if it is not made of such."""
    factors = [] if re.fullmatch(_PROTEINS, name) else re.findall(_SYMBOL, name)
    return factors if "".join(factors) == name and len(set(factors)) == len(factors) else []


def _is_likely_product(factors: Sequence[str], symbols: set[str]) -> bool:
    """Tell whether the factors occur alone too, are unknowns such as x and y, or differ only by index."""
    letters = {factor[0] for factor in factors}
    is_indexed = len(letters) == 1 and all(len(factor) > 1 for factor in factors)
    are_unknowns = len(letters) > 1 and any(letters <= unknowns for unknowns in _UNKNOWNS)
    return bool(factors) and (symbols.issuperset(factors) or are_unknowns or is_indexed)


def _is_possible_product(factors: Sequence[str]) -> bool:
    """Tell whether the factors have common letters, and are only two or in alphabetical order."""
    if len({len(factor) > 1 for factor in factors}) != 1:  # some have an index and some not, as in tp53
        return False
    letters = [factor[0] for factor in factors]
    is_common = any(common.issuperset(letters) for common in _COMMON_LETTERS)
    return is_common and (len(letters) == 2 or letters == sorted(letters))
