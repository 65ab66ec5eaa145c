"""The best order of a tree without a prime, for fair variables: a dynamic programme that needs no diagram.

Some best order tests the literals of each gate in a row, before all else below that gate. So the sets of
variables that it starts with are *order ideals*: with a variable, they hold the literals of all gates above.
The programme finds the cheapest way through these sets. All that it must know of a set is, for each subtree,
the chances that the set has already made it 0, and 1. To keep the sets few, the literals of successive gates
are first joined into *runs*, which no other variable need interrupt. docs/theory.md has the proofs.

The arithmetic is exact. The chances and costs of a subtree of n variables are numerators over 2^n.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple, TypeAlias

from .._diagram.tree import Tree

# The states of a subtree are numbered from the end, so that all its variables are placed in state 0. A move
# is how far it lowers that number, its expected number of tests, and the variables that it places.
_Move: TypeAlias = tuple[int, int, Sequence[str]]
# The chances that the subtree is already 0 and already 1, and the moves that may come next.
_State: TypeAlias = tuple[int, int, list[_Move]]

_STOP: _Move = (0, 0, ())

# What the budget is charged for a move, which takes about a microsecond. A step of the compiled search takes
# some tens of nanoseconds.
_MOVE_STEPS = 16
_MOVE_BYTES = 200  # for the Python objects of a move and its share of a state, beside their digits
_LONG_NUMBER = 1000  # bits; with numbers of this length, a move takes twice as long as with short ones


class _Run(NamedTuple):
    """Variables of a stem that some best order tests in a row."""

    names: list[str]
    cost: int
    gains: tuple[int, int]  # what it adds to the chances that the top of the stem is already 0, and 1


class Branch(NamedTuple):
    """A subtree: a *stem* of gates, each the only child of the last that is no literal, and then a fork.

    The runs hold the literals of the stem. The fork is the last gate, if several of its children are gates.
    """

    runs: list[_Run]
    passes: int  # the chance that no literal of the stem decides its gate
    scrambled: bool  # a parity in the stem has literals, so any value of the fork is as likely to give 0 as 1
    fork: str  # its kind
    below: list["Branch"]
    size: int  # the number of variables
    states: int
    width: int  # no state has more moves than this

    def steps_needed(self) -> int:
        return self.states * self.width * _MOVE_STEPS * (1 + self.size**2 // _LONG_NUMBER**2)

    def bytes_needed(self) -> int:
        return self.states * self.width * (_MOVE_BYTES + self.size // 4)


def find_branches(tree: Tree) -> Branch:
    """Describe a tree without a prime as a branch, which also tells how much work `best_order` would be."""
    stems = [_stem(tree, 0)]
    for _, forks in stems:
        stems += [_stem(tree, child) for child in forks]
    # The children of the first fork matter to each other only through the value that decides that gate.
    trunk, limbs = stems[0]
    deciding = {"and": (0,), "or": (1,), "xor": ()}[tree.parts[trunk[-1]].kind]
    watched = dict.fromkeys(limbs, deciding)
    branches: dict[int, Branch] = {}  # by the top of the stem
    for gates, forks in reversed(stems):
        below = [branches.pop(child) for child in forks]
        branches[gates[0]] = _branch(tree, gates, below, watched.get(gates[0], (0, 1)))
    return branches[0]


def _stem(tree: Tree, top: int) -> tuple[list[int], list[int]]:
    """Return the gates of the stem that starts at a gate, and the gates that are children of its last."""
    gates = [top]
    while True:
        below = [child for child in tree.parts[gates[-1]].children if tree.parts[child].kind != "literal"]
        if len(below) != 1:
            return gates, below
        gates += below


def _branch(tree: Tree, gates: Sequence[int], below: list[Branch], watched: Sequence[int]) -> Branch:
    """Go down a stem, and gather its literals in runs. Only its ``watched`` values mask other variables."""
    children = [[tree.parts[child] for child in tree.parts[gate].children] for gate in gates]
    literals = [[part for part in parts if part.kind == "literal"] for parts in children]
    size = sum(map(len, literals)) + sum(branch.size for branch in below)
    runs: list[_Run] = []
    passes, scrambled = 1 << size, False
    for gate, own in zip(gates, literals, strict=True):
        if not own:
            continue
        kind = tree.parts[gate].kind
        if kind == "xor":
            cost, decided, scrambled = passes * len(own), 0, True
        else:
            decided = passes - (passes >> len(own))
            cost = 2 * decided  # each test decides with chance 1/2
        passes -= decided
        gains = [0, decided] if kind == "or" else [decided, 0]
        if gate == gates[-1] and not below:  # the last literals settle the gate, one way or the other
            gains[kind != "or"] += passes
        if scrambled:
            gains = [sum(gains) // 2] * 2
        _append(runs, _Run([tree.names[part.first] for part in own], cost, (gains[0], gains[1])), watched)
    states = len(runs) + prod(branch.states for branch in below)
    width = sum(branch.width for branch in below) or 1
    return Branch(runs, passes, scrambled, tree.parts[gates[-1]].kind, below, size, states, width)


def _append(runs: list[_Run], run: _Run, watched: Sequence[int]) -> None:
    """Add a run to a stem. It joins the one before if it gains at least as much for its cost."""
    while runs and all(
        run.gains[value] * runs[-1].cost >= runs[-1].gains[value] * run.cost for value in watched
    ):
        names, cost, (zero, one) = runs.pop()
        run = _Run(names + run.names, cost + run.cost, (zero + run.gains[0], one + run.gains[1]))
    runs.append(run)


def best_order(root: Branch) -> tuple[list[str], Fraction]:
    """Return a best order and its length. Of equally good moves, it makes the first in the tree."""
    lengths: list[int] = []  # by state: the least cost of the variables that are left
    choices: list[_Move] = []  # by state: the first move of a way at that cost
    for number, (_, _, moves) in enumerate(_states(root)):
        least, choice = 0, _STOP
        for move in moves:
            length = move[1] + lengths[number - move[0]]
            if choice is _STOP or length < least:
                least, choice = length, move
        lengths.append(least)
        choices.append(choice)
    order: list[str] = []
    number = len(choices) - 1
    while number:
        jump, _, names = choices[number]
        order += names
        number -= jump
    return order, Fraction(lengths[-1], 1 << root.size)


def _states(branch: Branch) -> Iterator[_State]:
    """Yield the states of a branch, from the last to the first: those of its fork, and then of its stem."""
    zero, one = (sum(run.gains[value] for run in branch.runs) for value in (0, 1))
    if not branch.below:
        yield zero, one, []
    elif not branch.runs:
        yield from _fork_states(branch)
    else:
        passes = branch.passes >> sum(child.size for child in branch.below)  # over the stem's own denominator
        for fork_zero, fork_one, moves in _fork_states(branch):
            to_zero, to_one = passes * fork_zero, passes * fork_one
            if branch.scrambled:
                to_zero = to_one = (to_zero + to_one) // 2
            yield zero + to_zero, one + to_one, [(jump, passes * cost, names) for jump, cost, names in moves]
    for names, cost, gains in reversed(branch.runs):
        zero, one = zero - gains[0], one - gains[1]
        yield zero, one, [(1, cost, names)]


def _fork_states(branch: Branch) -> Iterable[_State]:
    first, *others = branch.below
    states, size = _states(first), first.size
    for other in others:
        states = _pair_states(branch.fork, states, 1 << size, list(_states(other)), 1 << other.size)
        size += other.size
    return states


def _pair_states(
    kind: str, lefts: Iterable[_State], left_whole: int, rights: Sequence[_State], right_whole: int
) -> Iterator[_State]:
    """Yield the states of a gate of two children. A move in one is paid for unless the other has decided."""
    stride = len(rights)
    for left_zero, left_one, left_moves in lefts:
        left_open = left_whole - (left_zero if kind == "and" else left_one if kind == "or" else 0)
        left_moves = [(jump * stride, cost, names) for jump, cost, names in left_moves]
        for right_zero, right_one, right_moves in rights:
            if kind == "and":
                right_open = right_whole - right_zero
                zero, one = left_zero * right_whole + left_open * right_zero, left_one * right_one
            elif kind == "or":
                right_open = right_whole - right_one
                zero, one = left_zero * right_zero, left_one * right_whole + left_open * right_one
            else:
                right_open = right_whole
                zero = left_zero * right_zero + left_one * right_one
                one = left_zero * right_one + left_one * right_zero
            moves = [(jump, cost * right_open, names) for jump, cost, names in left_moves]
            moves += [(jump, cost * left_open, names) for jump, cost, names in right_moves]
            yield zero, one, moves
