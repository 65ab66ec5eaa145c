"""What it costs to test a variable after a set of others, which is all that a search for an order asks.

Variables go by their rank in one diagram, and sets of them are bit masks. Probabilities are counts of states.
"""

from collections.abc import Iterator, Sequence
from math import prod

from .mdd import Forest, Mdd, fold
from .path_length import states_through


class OutOfWork(Exception):
    """The work that was granted is used up."""


class OrderCosts:
    """The cofactors that are left once some variables are tested, found as they are asked for.

    ``work`` falls by one for each thing that is stored, so it bounds both time and memory.
    """

    def __init__(self, mdd: Mdd) -> None:
        self.sizes = mdd.sizes()
        self.states = prod(self.sizes)
        self.work = 0
        self._mdd = mdd
        self._price = 1 + self.states.bit_length() // 1000  # of an item; a long count takes more memory
        self._forest = Forest(mdd.nodes)
        self._supports: list[int] = []  # by node
        self._cofactors: list[dict[int, tuple[int, ...]]] = [{} for _ in self.sizes]  # by variable and node
        # The cut of each tested set: the cofactors that are not constant, each with the states that lead to
        # it.
        self._cuts = {0: {mdd.root: self.states}}

    def spend(self, items: int) -> None:
        self.work -= items * self._price
        if self.work < 0:
            raise OutOfWork

    def cost(self, tested: int, x: int) -> int:
        """Count the states in which x is tested if it comes next."""
        cut = self._cuts[tested]
        self.spend(1 + len(cut) // 16)  # reading an item costs a small part of storing one
        supports, bit = self._all_supports(), 1 << x
        return sum([states for u, states in cut.items() if supports[u] & bit])

    def advance(self, tested: int, x: int) -> int:
        """Add a variable to a set, and return the larger one. The set must be empty or come from here."""
        after = tested | 1 << x
        if after not in self._cuts:
            size = self.sizes[x]
            self.spend(1 + len(self._cuts[tested]))
            cut: dict[int, int] = {}
            for u, states in self._cuts[tested].items():
                for v in self._split(u, x):
                    if v >= 0:
                        cut[v] = cut.get(v, 0) + states // size
            self._cuts[after] = cut
        return after

    def steps(self, order: Sequence[int]) -> Iterator[tuple[int, int]]:
        """Yield each variable of an order, after the set of those before it."""
        tested = 0
        for x in order:
            yield tested, x
            tested = self.advance(tested, x)

    def length(self, order: Sequence[int]) -> int:
        return sum(self.cost(tested, x) for tested, x in self.steps(order))

    def interchangeable(self, tested: int, x: int, y: int) -> bool:
        """Tell whether swapping two untested variables keeps the function, as is or mirrored."""
        if self.sizes[x] != self.sizes[y]:
            return False
        same = mirrored = True
        for u in self._cuts[tested]:
            self.spend(self.sizes[x])
            table = [self._split(v, y) for v in self._split(u, x)]
            same = same and table == list(zip(*table, strict=True))
            mirrored = mirrored and table[::-1] == list(zip(*table[::-1], strict=True))
            if not same and not mirrored:
                return False
        return True

    def pivotal(self) -> list[int]:
        """Count, for each variable, the states in which another level of it alone would change the output.

        Every order must test the variable in those states.
        """
        forest = self._forest

        def split(nodes: frozenset[int]) -> list[frozenset[int]]:
            self.spend(len(nodes))
            if len(nodes) == 1 or sum(u < 0 for u in nodes) > 1:
                return []
            x = min(map(forest.rank, nodes))
            rows = [forest.children(u) if forest.rank(u) == x else (u,) * self.sizes[x] for u in nodes]
            return [frozenset(column) for column in zip(*rows, strict=True)]

        def join(nodes: frozenset[int], parts: list[int]) -> int:
            if parts:
                return sum(parts) // len(parts)
            return 0 if len(nodes) == 1 else self.states

        disagreeing: dict[frozenset[int], int] = {}  # functions -> the states in which some differ
        counts = [0] * len(self.sizes)
        self.spend(len(self._mdd.nodes))
        for (x, children), states in zip(self._mdd.nodes, states_through(self._mdd), strict=True):
            counts[x] += states * fold(frozenset(children), split, join, disagreeing) // self.states
        return counts

    def _split(self, root: int, x: int) -> tuple[int, ...]:
        """Return the cofactor of a function for each level of a variable."""
        memo = self._cofactors[x]
        if root in memo:
            return memo[root]
        forest, supports, size = self._forest, self._all_supports(), self.sizes[x]

        def split(u: int) -> Sequence[int]:
            return forest.children(u) if forest.rank(u) < x and supports[u] >> x & 1 else ()

        def join(u: int, parts: list[tuple[int, ...]]) -> tuple[int, ...]:
            rank = forest.rank(u)
            if parts:
                self.spend(size * len(parts) // 2)
                return tuple([forest.add(rank, column) for column in zip(*parts, strict=True)])
            return forest.children(u) if rank == x else (u,) * size

        self.spend(1)
        return fold(root, split, join, memo)

    def _all_supports(self) -> list[int]:
        supports = self._supports
        for rank, children in self._forest.nodes[len(supports) :]:
            support = 1 << rank
            for child in children:
                if child >= 0:
                    support |= supports[child]
            supports.append(support)
        return supports
