"""The definitions, followed naively on truth tables. Nothing here imports bddcanal.

A table is a tuple of 2^n outputs, with variable 0 as the most significant bit of the row number.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product


def arity(table):
    return len(table).bit_length() - 1


def points(n):
    return list(product((0, 1), repeat=n))


def all_tables(n):
    return product((0, 1), repeat=2**n)


@cache
def fix(table, variable, value):
    """Set a variable, but keep it as a fictitious one."""
    bit = 1 << arity(table) - 1 - variable
    return tuple(table[row | bit if value else row & ~bit] for row in range(len(table)))


def is_constant(table):
    return len(set(table)) == 1


def depends(table, variable):
    return fix(table, variable, 0) != fix(table, variable, 1)


def essential(table):
    return [v for v in range(arity(table)) if depends(table, v)]


def peel(table):
    """Return the layers as (inputs by variable, output), and the table that is left."""
    layers = []
    while True:
        forcing = [
            (v, a, fix(table, v, a)[0])
            for v in essential(table)
            for a in (0, 1)
            if is_constant(fix(table, v, a))
        ]
        if not forcing:
            return layers, table
        if len(essential(table)) == 1:  # only a whole function can be a lone literal, and its output is 0
            assert not layers
            forcing = [step for step in forcing if step[2] == 0]
        (output,) = {b for _, _, b in forcing}
        layers.append(({v: a for v, a, _ in forcing}, output))
        for v, a, _ in forcing:
            table = fix(table, v, 1 - a)


def depth(table):
    return sum(len(inputs) for inputs, _ in peel(table)[0])


def path_length(table, order, probabilities=None):
    """Walk the order, testing a variable only if what is left depends on it."""
    if is_constant(table):
        return Fraction(0)
    v, *rest = order
    if not depends(table, v):
        return path_length(table, rest, probabilities)
    p = (probabilities or {}).get(v, Fraction(1, 2))
    low, high = (path_length(fix(table, v, a), rest, probabilities) for a in (0, 1))
    return 1 + (1 - p) * low + p * high


def minimum_path_length(table):
    """Try every order, in whole multiples of 2^-n."""
    n = arity(table)
    return Fraction(min(_scaled_length(table, order) for order in permutations(range(n))), 2**n)


@cache
def _scaled_length(table, order):
    if not order:
        return 0
    low, high = fix(table, order[0], 0), fix(table, order[0], 1)
    return (low != high) * 2 ** len(order) + _scaled_length(low, order[1:]) + _scaled_length(high, order[1:])


def activity(table, variable):
    pairs = zip(fix(table, variable, 0), fix(table, variable, 1), strict=True)
    return Fraction(sum(low != high for low, high in pairs), len(table))


def sign(table, variable):
    changes = {high - low for low, high in zip(fix(table, variable, 0), fix(table, variable, 1), strict=True)}
    return ("none", "activating", "inhibiting", "both")[(1 in changes) + 2 * (-1 in changes)]


def symmetric(table, x, y):
    return x == y or fix(fix(table, x, 0), y, 1) == fix(fix(table, x, 1), y, 0)


def kset_proportion(table, k):
    outcomes = []
    for chosen in combinations(range(arity(table)), k):
        for values in points(k):
            rest = table
            for variable, value in zip(chosen, values, strict=True):
                rest = fix(rest, variable, value)
            outcomes.append(is_constant(rest))
    return Fraction(sum(outcomes), len(outcomes))


def modules(table):
    """Return the sets of essential variables whose values, together, leave just two different functions."""
    found = set()
    variables = essential(table)
    for size in range(1, len(variables) + 1):
        for chosen in combinations(variables, size):
            rests = {table}
            for variable in chosen:
                rests = {fix(rest, variable, value) for rest in rests for value in (0, 1)}
            if len(rests) == 2:
                found.add(frozenset(chosen))
    return found


def tree(table):
    """Return the variables of each part of the tree: the modules that cut across no other."""
    every = modules(table)
    return {s for s in every if all(s <= t or t <= s or not s & t for t in every)}
