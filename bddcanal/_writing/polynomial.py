"""Write a diagram as a polynomial over GF(2)."""

from collections.abc import Sequence

from .._diagram.diagram import Diagram
from .._engines.bdd.expansion import monomials
from .._errors import LimitError
from .._syntax.dialect import POLYNOMIAL, quote

MAX_MONOMIALS = 2**20


def list_monomials(diagram: Diagram, variables: Sequence[str], limit: int) -> list[tuple[str, ...]]:
    """Return the monomials, highest degree first and then in the order of ``variables``."""
    rows, root = monomials(diagram.graph)
    counts = [0, 1]
    for _, (without, having) in rows[2:]:
        counts.append(min(counts[without] + counts[having], limit + 1))
    if counts[root] > limit:
        raise LimitError(f"the polynomial has more than the limit of {limit:,} monomials")

    position = {name: i for i, name in enumerate(variables)}
    found = []
    stack: list[tuple[int, tuple[int, ...]]] = [(root, ())]
    while stack:
        u, factors = stack.pop()
        if u == 1:
            found.append(sorted(factors))
        elif u:
            level, (without, having) = rows[u]
            stack += [(without, factors), (having, (*factors, position[diagram.order[level]]))]
    found.sort(key=lambda factors: (-len(factors), factors))
    return [tuple(variables[i] for i in factors) for factors in found]


def write_polynomial(diagram: Diagram, variables: Sequence[str]) -> str:
    written = {name: quote(name, POLYNOMIAL) for name in diagram.order}
    terms = list_monomials(diagram, variables, MAX_MONOMIALS)
    return " + ".join("*".join(map(written.__getitem__, term)) or "1" for term in terms) or "0"
