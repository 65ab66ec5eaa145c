"""Trees of and and or over literals: the form of nested rules, and of nearly all other published ones."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache, partial
from math import lgamma, log
from typing import NamedTuple, TypeAlias

from .._diagram.peeling import peel
from .data import Pair, by_variable
from .rules import ColumnRule, table_rule

# These lengths are the prior on a tree's shape. Most published rules are nested and have few layers, so such
# a rule comes cheapest. Setting one of the three to 0 gives 9, 7 and 8 false inputs in turn, and about as
# many exact rules.
_LAYER = 1.0  # for each gate below the root
_BRANCH = 1.5  # for each gate beside another, with which the rule is no longer nested
_REPEAT = 2.2  # for each use of an input but the first


class Literal(NamedTuple):
    column: int
    value: int  # that makes it true


class AndOr(NamedTuple):
    deciding: int  # the value of a child that decides it: 0 for and, 1 for or
    children: frozenset["Tree"]  # none is a gate of the same kind


Tree: TypeAlias = Literal | AndOr
Having: TypeAlias = Sequence[Pair] | Mapping[int, Pair]


class Site(NamedTuple):
    """A place for one more literal, which then forces ``output`` in the ``rows`` where it has that value."""

    output: int
    rows: int  # in all of which the tree has the other output now
    put: Callable[[Tree], Tree]


@lru_cache(maxsize=4096)
def tree_columns(tree: Tree) -> tuple[int, ...]:
    """List the column of each literal."""
    if isinstance(tree, Literal):
        return (tree.column,)
    return tuple([column for child in tree.children for column in tree_columns(child)])


def tree_ones(tree: Tree, having: Having) -> int:
    """Return the rows in which a tree is 1."""
    if isinstance(tree, Literal):
        return having[tree.column][tree.value]
    rows = 0 if tree.deciding else -1
    for child in tree.children:
        rows = rows | tree_ones(child, having) if tree.deciding else rows & tree_ones(child, having)
    return rows


@lru_cache(maxsize=4096)
def tree_rule(tree: Tree) -> ColumnRule:
    columns = sorted(set(tree_columns(tree)))
    return table_rule(columns, tree_ones(tree, dict(zip(columns, _all_rows(len(columns)), strict=True))))


def nested_tree(rule: ColumnRule) -> Tree | None:
    """Return the tree of a rule that is nested canalizing."""
    steps, core, _ = peel(rule.graph)
    if core.levels or not steps:
        return None
    *outer, tree = [Literal(rule.inputs[level], int(value == output)) for level, value, output in steps]
    nested: Tree = tree
    for literal, (_, _, output) in zip(reversed(outer), reversed(steps[:-1]), strict=True):
        nested = _gate(output, (literal, nested))
    return nested


@cache
def _all_rows(n: int) -> list[Pair]:
    return by_variable([bytes(row >> shift & 1 for shift in reversed(range(n))) for row in range(1 << n)], n)


def tree_length(tree: Tree, columns: int) -> float:
    """Return the length of a tree's description, in a table of so many columns."""
    uses = tree_columns(tree)
    inputs = len(set(uses))
    naming = inputs * log(2 * columns) + (len(uses) - inputs) * (log(inputs) + _REPEAT)
    shape = log(2) + _shape_length(tree) if isinstance(tree, AndOr) else 0
    return naming + shape


def _shape_length(gate: AndOr) -> float:
    inner = [_LAYER + _shape_length(child) for child in gate.children if isinstance(child, AndOr)]
    orders = lgamma(len(gate.children) - len(inner) + 1)  # of its literals, which need not be told apart
    return sum(sorted(inner)) + max(len(inner) - 1, 0) * _BRANCH - orders


def smaller_trees(tree: Tree) -> Iterator[Tree]:
    """Leave out each literal in turn."""
    if isinstance(tree, AndOr):
        for child in tree.children:
            others = tree.children - {child}
            if isinstance(child, Literal):
                yield _gate(tree.deciding, others)
            for smaller in smaller_trees(child):
                yield _gate(tree.deciding, (*others, smaller))


def sites(tree: Tree, having: Having, rows: int) -> Iterator[Site]:
    """Yield each place where a literal can join a part of the tree."""

    def below(part: Tree, heeded: int, rebuild: Callable[[Tree], Tree], above: int | None) -> Iterator[Site]:
        """``heeded`` are the rows in which the whole tree has the value of this part."""
        ones = tree_ones(part, having)
        for deciding in {0, 1} - {above}:  # a gate like the one above would be that gate
            yield Site(
                deciding, _undecided(heeded, ones, deciding), partial(_put, rebuild, deciding, (part,))
            )
        if isinstance(part, AndOr):
            for child in part.children:
                others = AndOr(part.deciding, part.children - {child})
                open_rows = _undecided(heeded, tree_ones(others, having), part.deciding)
                yield from below(child, open_rows, partial(_put, rebuild, *others), part.deciding)

    return below(tree, rows, lambda whole: whole, None)


def _undecided(rows: int, ones: int, deciding: int) -> int:
    return rows & ~ones if deciding else rows & ones


def _put(rebuild: Callable[[Tree], Tree], deciding: int, others: Iterable[Tree], new: Tree) -> Tree:
    return rebuild(_gate(deciding, (*others, new)))


def _gate(deciding: int, children: Iterable[Tree]) -> Tree:
    flat: set[Tree] = set()
    for child in children:
        flat.update(child.children if isinstance(child, AndOr) and child.deciding == deciding else (child,))
    return flat.pop() if len(flat) == 1 else AndOr(deciding, frozenset(flat))
