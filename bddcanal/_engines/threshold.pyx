"""The diagram of a weighted threshold, in work that is about the size of the result.

A cofactor asks whether the weights from some level on reach what is still needed. The needs that give one
cofactor form an interval, which follows from those of its two branches. So each level remembers its
intervals, and the size of the weights hardly matters. With the heaviest input first, each interval is a node.
"""

cimport cython
from cpython cimport array

import array

from .._diagram.graph cimport Store
from .._diagram.memo cimport scramble
from .._syntax.ints cimport append

WORK_PER_NODE = 3  # in the units of a `Turn`

cdef enum:
    CHECK_EVERY = 1024  # intervals
    UNKNOWN = -1

cdef array.array INTS = array.array("i")


@cython.final
cdef class Intervals:
    """The intervals are numbered from 2, since 0 and 1 stand for the needs that give those constants.

    Those of one level form a search tree, which is kept shallow by the random priorities of a treap.
    """

    cdef list least, greatest  # by interval
    cdef array.array nodes  # by interval
    cdef array.array links  # the left and the right child of each interval, or 0
    cdef array.array roots  # by level

    def __init__(self, Py_ssize_t levels):
        self.least, self.greatest, self.nodes = [None, None], [None, None], array.array("i", [0, 1])
        self.links, self.roots = array.clone(INTS, 4, True), array.clone(INTS, levels + 1, True)

    cdef int find(self, int level, need) except -2:
        cdef int i = self.roots.data.as_ints[level]
        while i:
            if need < self.least[i]:
                i = self.links.data.as_ints[2 * i]
            elif need > self.greatest[i]:
                i = self.links.data.as_ints[2 * i + 1]
            else:
                return i
        return UNKNOWN

    cdef int add(self, int level, least, greatest, int node) except -1:
        cdef int new = len(self.least), i
        self.least.append(least)
        self.greatest.append(greatest)
        append(self.nodes, node)
        append(self.links, 0)
        append(self.links, 0)
        cdef int* links = self.links.data.as_ints
        cdef int* place = self.roots.data.as_ints + level
        while place[0] and scramble(place[0]) > scramble(new):
            place = links + 2 * place[0] + <bint>(least > self.least[place[0]])
        # The tree that hung here is split between the two sides of the new interval.
        cdef int* left = links + 2 * new
        cdef int* right = left + 1
        i, place[0] = place[0], new
        while i:
            if least > self.least[i]:
                left[0] = i
                left = links + 2 * i + 1
                i = left[0]
            else:
                right[0] = i
                right = links + 2 * i
                i = right[0]
        left[0] = right[0] = 0
        return new


def threshold_graph(weights, threshold, double most, deadline):
    """Return the graph of "the weights of the true levels reach the threshold", and the levels that it keeps.

    A weight may be negative. Return None if that takes more than ``most`` intervals.
    """
    cdef list sizes = [abs(weight) for weight in weights], is_negative = [weight < 0 for weight in weights]
    cdef int levels = len(sizes), level, found, without, node, other
    cdef list totals = [0] * (levels + 1), needs = [None] * (levels + 1)  # by level
    cdef array.array waiting = array.clone(INTS, levels + 1, False)  # the interval without the level's weight
    cdef Intervals known = Intervals(levels)
    cdef Store store = Store()
    for level in reversed(range(levels)):
        totals[level] = totals[level + 1] + sizes[level]
    level, need = 0, threshold - sum([weight for weight in weights if weight < 0])  # -x is !x - 1
    while True:
        while (found := 1 if need <= 0 else 0 if need > totals[level] else known.find(level, need)) == UNKNOWN:
            needs[level], waiting.data.as_ints[level] = need, UNKNOWN
            level += 1
        while level and waiting.data.as_ints[level - 1] != UNKNOWN:
            level -= 1
            without = waiting.data.as_ints[level]  # which is not true, as `found` is not false
            least = known.least[without] if without else totals[level + 1] + 1
            greatest = sizes[level] if found == 1 else known.greatest[found] + sizes[level]
            if without and known.greatest[without] < greatest:
                greatest = known.greatest[without]
            if found != 1:
                least = max(least, known.least[found] + sizes[level])
            node, other = known.nodes.data.as_ints[found], known.nodes.data.as_ints[without]
            node = store.add(level, node, other) if is_negative[level] else store.add(level, other, node)
            found = known.add(level, least, greatest, node)
            if found >= most:
                return None
            if found % CHECK_EVERY == 0:
                deadline.check()
        if not level:
            return store.graph(known.nodes.data.as_ints[found])
        waiting.data.as_ints[level - 1] = found
        need = needs[level - 1] - sizes[level - 1]
