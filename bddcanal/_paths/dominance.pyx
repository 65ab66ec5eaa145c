"""The rules that say which variables need not come next. docs/theory.md proves them.

The *ratio* of a literal is the cost of its variable over the chance of its value. A literal *masks* a variable if it
makes that variable irrelevant, and two variables that mask each other are *siblings*. In short, a variable need not
come next if another one masks it in every cofactor of the cut, at a ratio that is no worse.
"""

cimport cython

from .bits cimport bit, count_bits, lowest
from .cofactors cimport Halves, common


@cython.final
cdef class Dominance:
    def __init__(self, Cofactors cofactors not None, blocks, earlier):
        cdef int x, y, value
        self.cofactors = cofactors
        kinds = [block.kind() for block in blocks]
        ratios = {kind: (block.ratio(0), block.ratio(1)) for kind, block in dict(zip(kinds, blocks)).items()}
        ranks = {ratio: i for i, ratio in enumerate(sorted({ratio for pair in ratios.values() for ratio in pair}))}
        ranked = {kind: (ranks[zero], ranks[one]) for kind, (zero, one) in ratios.items()}
        for x in range(cofactors.n):
            self.earlier[x] = earlier[x]
            self.rank[x][0], self.rank[x][1] = ranked[kinds[x]]
        for x in range(cofactors.n):
            for y in range(cofactors.n):
                for value in range(2):
                    if self.rank[x][value] <= min(self.rank[y][0], self.rank[y][1]):
                        self.dear[x][value] |= bit(y)
                        if value:
                            self.cheap[y].one |= bit(x)
                        else:
                            self.cheap[y].zero |= bit(x)

    cdef uint64_t candidates(self, const Share* cut, size_t size, uint64_t unplaced) except 0:
        """Return variables of which one starts a best order for a cut."""
        cdef uint64_t kept = 0
        cdef Literals rivals
        cdef size_t i
        cdef int y
        if size > 1:
            unplaced = self.smallest_component(cut, size)
        for y in range(self.cofactors.n):
            if unplaced & bit(y) and not self.earlier[y] & unplaced:
                if size != 1 and self.may_lead(cut, size, y):  # for one cofactor, masking says as much
                    return bit(y)
                kept |= bit(y)
        for y in range(self.cofactors.n - 1, -1, -1):  # of two that dominate each other, the upper one stays
            if not kept & bit(y):
                continue
            rivals, i = Literals(kept & ~bit(y), kept & ~bit(y)), 0
            while rivals.zero | rivals.one and i < size:
                rivals = self.dominators(cut[i].node, y, rivals)
                i += 1
            self.cofactors.budget.spend(1 + i // 4)
            if rivals.zero | rivals.one:
                kept &= ~bit(y)
        return kept

    cdef uint64_t smallest_component(self, const Share* cut, size_t size) noexcept:
        """Return the smallest set of variables that shares no cofactor with the others."""
        cdef uint64_t[64] components
        cdef uint64_t joined
        cdef int j, kept, count = 0
        cdef size_t i
        for i in range(size):
            joined, kept = self.cofactors.facts[cut[i].node].support, 0
            for j in range(count):
                if components[j] & joined:
                    joined |= components[j]
                else:
                    components[kept] = components[j]
                    kept += 1
            components[kept], count = joined, kept + 1
        cdef uint64_t best = components[0]
        for j in range(1, count):
            if count_bits(components[j]) < count_bits(best):
                best = components[j]
        return best

    cdef bint may_lead(self, const Share* cut, size_t size, int x) except -1:
        """Tell whether x canalizes each cofactor that depends on it, at a ratio that no other variable beats."""
        cdef uint64_t others
        cdef Halves halves
        cdef size_t i
        for i in range(size):
            if self.cofactors.facts[cut[i].node].support & bit(x):
                others = self.cofactors.facts[cut[i].node].support & ~bit(x)
                halves = self.cofactors.split(cut[i].node, x)
                if not (
                    halves.low <= 1 and not others & ~self.dear[x][0]
                    or halves.high <= 1 and not others & ~self.dear[x][1]
                ):
                    return False
        return True

    cdef Literals dominators(self, int u, int y, Literals among) except *:
        """Keep the literals whose variable may take the first place from y, as far as one cofactor is concerned."""
        cdef uint64_t support = self.cofactors.facts[u].support
        if not support & bit(y):
            return Literals(among.zero & ~support, among.one & ~support)
        cdef Literals maskers = common(among, self.cofactors.maskers(u, y))
        return Literals(
            maskers.zero & self.cheap[y].zero | self.better_siblings(u, y, maskers.zero & ~self.cheap[y].zero, 0),
            maskers.one & self.cheap[y].one | self.better_siblings(u, y, maskers.one & ~self.cheap[y].one, 1),
        )

    cdef uint64_t better_siblings(self, int u, int y, uint64_t maskers, int value) except? 0:
        """Of variables that mask y with a value, keep those that y masks in turn, but at no better ratio."""
        cdef uint64_t found = 0
        cdef Literals back
        cdef int x
        while maskers:
            x = lowest(maskers)
            maskers &= maskers - 1
            back = self.cofactors.maskers(u, x)
            if (back.zero | back.one) & bit(y) and self.rank[x][value] <= self.rank[y][back.one >> y & 1]:
                found |= bit(x)
        return found
