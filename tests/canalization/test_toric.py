"""The equations on the coefficients of k-canalizing functions, from docs/theory.md, by brute force.

A set of variables is a bit mask, and bit U of a polynomial is the coefficient of the monomial U.
"""

from itertools import permutations

import pytest

from bddcanal import count_k_canalizing
from oracle import depth, points


def solves_the_equations(polynomial, n, k):
    def c(monomial):
        return polynomial >> monomial & 1

    def holds(u, t):
        r = min(u.bit_length(), k)
        factors = [c(first & ~(1 << i) | t) for i in range(r) if not u >> i & 1]
        return c(u) == (c(u | (1 << r) - 1) and all(factors))

    first = (1 << k) - 1
    return any(c(first | t) and all(holds(u, t) for u in range(1, 2**n)) for t in range(0, 2**n, 2**k))


def truth_table(polynomial, order):
    monomials = [u for u in range(2 ** len(order)) if polynomial >> u & 1]
    rows = [sum(point[variable] << i for i, variable in enumerate(order)) for point in points(len(order))]
    return tuple(sum(u & row == u for u in monomials) % 2 for row in rows)


@pytest.mark.parametrize(("n", "k"), [(n, k) for n in range(1, 5) for k in range(1, n + 1)])
def test_the_solutions_are_the_k_canalizing_functions(n, k):
    solutions = [polynomial for polynomial in range(2**2**n) if solves_the_equations(polynomial, n, k)]
    tables = {truth_table(polynomial, order) for polynomial in solutions for order in permutations(range(n))}
    assert min(map(depth, tables)) >= k
    assert len(tables) == count_k_canalizing(n, k)
