"""What the tree says of a best order: which variables stay together, and which come before others.

Some best order keeps the literals of a parity together, and also those of an AND or OR that decide it at the
same *ratio* of cost to chance. Such a group acts as one variable with a cost and a chance of its own, which
we call a block, and blocks can merge in the same way. docs/theory.md has the proofs.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from math import inf, prod
from typing import NamedTuple

from .._diagram.diagram import Diagram, Shape
from .._diagram.influence import switches
from .._diagram.symmetry import symmetric_levels, trade_places
from .._diagram.tree import Tree
from .._errors import LimitError

_TINY = 1e-300  # stands in for any smaller chance, so that none underflows to 0
_ONE = Fraction(1)


class Block(NamedTuple):
    """Variables that are tested in a row, and act on the function as one. The first stands for them all."""

    names: tuple[str, ...]
    cost: Fraction  # the expected number of tests
    chance: Fraction  # that the block has the value 1

    def chance_to_be(self, value: int) -> Fraction:
        return self.chance if value else 1 - self.chance

    def kind(self) -> tuple[int, ...]:
        """Return what blocks of equal costs and chances share. It hashes much faster than fractions do."""
        return *self.cost.as_integer_ratio(), *self.chance.as_integer_ratio()

    def ratio(self, value: int) -> Fraction | float:
        """Return the price of seeing a value: the cost over its chance."""
        chance = self.chance_to_be(value)
        return self.cost / chance if chance else inf

    def rounded_chances(self) -> tuple[float, float]:
        """Return the chances of 0 and 1 as floats, of which only an impossible one is zero."""
        ones, whole = self.chance.as_integer_ratio()
        return _rounded(whole - ones, whole), _rounded(ones, whole)


class Merged(NamedTuple):
    """A function whose variables are blocks, each under the name of its first variable."""

    diagram: Diagram
    blocks: dict[str, Block]
    classes: list[list[str]]  # of blocks that can trade places without changing any length
    # By block: the block of literals of the nearest parity above it. Some best order has that one first.
    leaders: dict[str, str]

    def blocks_by_level(self, diagram: Diagram) -> list[Block]:
        """Return the block at each level of the function in some order."""
        return [self.blocks[name] for name in diagram.order]


class _Input(NamedTuple):
    """A child that is one block. The block has the child's value, which may negate its first variable."""

    block: Block
    negated: int


def merge(tree: Tree, diagram: Diagram, chances: Mapping[str, Fraction], most_pairs: int) -> Merged:
    """Merge blocks from the leaves up, in a tree whose diagram is given.

    ``most_pairs`` bounds the pairs of nodes that are compared to find the symmetries of a prime.
    """
    whole: dict[int, _Input] = {}  # the parts that have become one block, which may merge further
    final: list[_Input] = []  # the blocks that cannot
    neutral: dict[str, int] = {}  # of each block that has joined another, the value that lets that one decide
    classes, heads = [], {}
    for i in reversed(range(len(tree.parts))):
        kind, first, at_zero, children, prime, _ = tree.parts[i]
        if not children:
            chance = chances[tree.names[first]]
            whole[i] = _Input(Block((tree.names[first],), _ONE, 1 - chance if at_zero else chance), at_zero)
            continue
        inputs = {child: whole.pop(child) for child in children if child in whole}
        if prime:
            with suppress(LimitError):
                classes += _classes(prime, inputs, most_pairs)
            final += inputs.values()
            continue
        groups = defaultdict(list)  # all inputs of a parity are one group, and the others go by their ratios
        for each in inputs.values():
            groups[kind == "xor" or len(inputs) == 1 or each.block.ratio(kind == "or")].append(each)
        joined = []
        for head, *others in groups.values():
            neutral |= {block.names[0]: (kind == "and") ^ negated for block, negated in others}
            joined.append(_Input(_join(kind, [each.block for each in (head, *others)]), head.negated))
        if len(inputs) == len(children) and len(joined) == 1:
            whole[i] = joined[0]
            continue
        final += joined
        if kind == "xor" and joined:
            heads[i] = joined[0].block.names[0]
    blocks = {
        block.names[0]: block._replace(chance=1 - block.chance) if negated else block
        for block, negated in [*final, *whole.values()]
    }
    return Merged(diagram.cofactor(neutral), blocks, classes, _leaders(tree, heads))


def _leaders(tree: Tree, heads: Mapping[int, str]) -> dict[str, str]:
    """Return, for each variable, the block of the nearest parity above it, unless that is its own.

    ``heads`` has the block of each parity that also has children outside that block.
    """
    leaders = {}
    around: list[tuple[int, str]] = []  # the parities above a part: where each ends, and its block
    for i, part in enumerate(tree.parts):
        while around and around[-1][0] <= i:
            around.pop()
        if i in heads:
            around.append((part.end, heads[i]))
        elif not part.children:
            name = tree.names[part.first]
            if others := [head for _, head in around[-2:] if head != name]:
                leaders[name] = others[-1]
    return leaders


def _join(kind: str, blocks: Sequence[Block]) -> Block:
    """Join the inputs of a parity, or those of an AND or OR that mask each other at one ratio."""
    if len(blocks) == 1:
        return blocks[0]
    names = tuple(name for block in blocks for name in block.names)
    if kind == "xor":
        # The mean of (-1)^x is 1 - 2 P(x = 1), and that of a parity is the product of its inputs'.
        mean_sign = prod((1 - 2 * block.chance for block in blocks), start=Fraction(1))
        return Block(names, sum((block.cost for block in blocks), Fraction(0)), (1 - mean_sign) / 2)
    masking = int(kind == "or")
    masks = 1 - prod((block.chance_to_be(1 - masking) for block in blocks), start=Fraction(1))
    # Every input has the same ratio of cost to chance of masking, and so has the whole.
    cost = Fraction(blocks[0].ratio(masking)) * masks if masks else sum(block.cost for block in blocks)
    return Block(names, Fraction(cost), masks if masking else 1 - masks)


def _classes(prime: Shape, inputs: Mapping[int, _Input], most_pairs: int) -> list[list[str]]:
    """Group the blocks that a prime cannot tell apart, and that have the same costs and chances."""
    graph, children = prime
    tries = 1 + most_pairs // (graph.levels * graph.size)
    classes = defaultdict(list)
    for first, *others in symmetric_levels(
        graph, dict(enumerate(switches(graph, most_pairs))), negation=True, most_tries=tries
    ):
        for level in (first, *others):
            if children[level] in inputs:
                block = inputs[children[level]].block
                alike = level == first or trade_places(graph, first, level, 0)
                classes[first, block.cost, block.chance_to_be(alike)].append(block.names[0])
    return list(classes.values())


def _rounded(part: int, whole: int) -> float:
    return max(part / whole, _TINY) if part else 0
