"""Hypothesis strategies that make rules together with their truth tables."""

import operator
import random
from itertools import pairwise

import dd.autoref
from hypothesis import strategies as st

from bddcanal import BooleanFunction
from oracle import points

OPERATORS = {
    operator.and_: ["&", "&&", "and", "AND", "∧"],
    operator.or_: ["|", "||", "or", "Or", "∨"],
    operator.xor: ["^", "xor", "⊕"],
    operator.le: ["=>", "->"],
    operator.eq: ["<=>", "<->"],
}


def names(n):
    return [f"x{i + 1}" for i in range(n)]


@st.composite
def formulas(draw, least=1, most=6):
    """Draw (text, table) over x1 to xn. The table comes from evaluating the formula's own tree."""
    n = draw(st.integers(least, most))
    generator = draw(st.randoms(use_true_random=True))
    columns = dict(zip(names(n), zip(*points(n), strict=True), strict=True))
    leaves = [generator.choice(list(columns.items())) for _ in range(draw(st.integers(1, 3 * n)))]
    leaves += [("true", (1,) * 2**n), ("0", (0,) * 2**n)][: draw(st.sampled_from([0, 0, 0, 1, 2]))]
    while len(leaves) > 1:
        operands = [leaves.pop(generator.randrange(len(leaves))) for _ in range(2)]
        for i, (text, table) in enumerate(operands):
            if generator.random() < 0.3:
                operands[i] = generator.choice(["!", "~", "not ", "¬"]) + text, tuple(1 - x for x in table)
        (left, a), (right, b) = operands
        (function,) = generator.choices(list(OPERATORS), [6, 6, 2, 1, 1])
        text = f"({left} {generator.choice(OPERATORS[function])} {right})"
        leaves.append((text, tuple(int(function(x, y)) for x, y in zip(a, b, strict=True))))
    return leaves[0]


def tables(least=1, most=6):
    """Draw dense tables and the tables of formulas, which have more structure."""
    dense = st.integers(least, most).flatmap(lambda n: st.tuples(*[st.integers(0, 1)] * 2**n))
    return dense | formulas(least, most).map(operator.itemgetter(1))


def chain(n, side):
    """Write a nested rule of n variables with n - 1 brackets, opening to the right or the left."""
    if side == "right":
        return "".join(f"x{i} {'&|'[i % 2]} (" for i in range(n - 1)) + "y" + ")" * (n - 1)
    return "(" * (n - 1) + "y" + "".join(f" {'&|'[i % 2]} x{i})" for i in range(n - 1))


def nested_parts(generator, leaves, primes=True):
    """Write a rule that splits into independent parts at every depth: gates, and some small primes."""
    if len(leaves) == 1:
        return generator.choice(["", "!"]) + leaves[0]
    forms = ["{0} & {1}", "{0} | {1}", "{0} ^ {1}"]
    if primes and len(leaves) > 2:
        forms += ["maj({0}, {1}, {2})", "{0} & {1} | !{0} & {2}", "sumis({0}, {1}, {2}, 1)"]
    form = generator.choice(forms)
    cuts = [0, *sorted(generator.sample(range(1, len(leaves)), 1 + ("{2}" in form))), len(leaves)]
    return f"({form.format(*(nested_parts(generator, leaves[i:j], primes) for i, j in pairwise(cuts)))})"


def in_order(f, order):
    """Return the same function, with its diagram in another order."""
    manager = dd.autoref.BDD()
    manager.declare(*order)
    return BooleanFunction("0", f.variables) | BooleanFunction.from_bdd(f.to_bdd(manager))


def product_bit(n):
    """Write the middle bit of an n-bit product, whose diagram is exponential in every order."""
    columns = [[f"(a{i}&b{k - i})" for i in range(k + 1)] for k in range(n)] + [[]]
    for k, column in enumerate(columns[:n]):
        while len(column) > 1:
            column.sort(key=len)
            added, column[:3] = column[:3], []
            column.append(f"({'^'.join(added)})")
            columns[k + 1].append(f"maj({','.join(added)})")
    return columns[n - 1][0]


def pairs(n):
    """Write a rule that is exponential in order of first appearance, and linear in a good order."""
    return f"({'|'.join(names(n))}) & ({'|'.join(f'x{i}&y{i}' for i in range(1, n + 1))})"


def parity_checks(count, bits, width, seed=0):
    """Return the variables of some parity checks. Each has a check bit of its own, so all can hold."""
    generator = random.Random(seed)
    return [
        [f"c{seed}_{i}", *(f"d{j}" for j in sorted(generator.sample(range(bits), width)))]
        for i in range(count)
    ]


def all_odd(checks):
    return " & ".join(f"({' ^ '.join(check)})" for check in checks)
