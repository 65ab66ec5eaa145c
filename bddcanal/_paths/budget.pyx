"""The steps and bytes that a search has left.

Both are counted and not measured, so a search stops at the same point on every machine.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.limits cimport INT_MAX

from .._diagram.memo cimport Entry, resized


class Exhausted(Exception):
    """The steps or the bytes have run out."""


@cython.final
cdef class Budget:
    def __init__(self, steps, size):
        self.steps, self.bytes = min(steps, 2**62), min(size, 2**62)

    cpdef int spend(self, long long steps) except -1:
        """Count steps. This is also where Ctrl-C stops a search."""
        if (self.steps ^ (self.steps - steps)) >> 16:  # once in 2^16 steps, which take a few milliseconds
            PyErr_CheckSignals()
        self.steps -= steps
        if self.steps < self.withheld:
            raise Exhausted
        return 0

    cpdef int take(self, long long size) except -1:
        if size > self.bytes:
            raise Exhausted
        self.bytes -= size
        return 0

    cpdef void give_back(self, long long size) noexcept:
        self.bytes += size

    cdef void* reserve(self, void* block, size_t* capacity, size_t needed, size_t item) except NULL:
        """Return an array that holds ``needed`` items. While it moves, the old and the new one both count."""
        if needed <= capacity[0]:
            return block
        cdef size_t larger = max(needed + needed // 2, <size_t>64)
        if larger > INT_MAX:  # items are numbered by ints
            raise Exhausted
        self.take(larger * item)
        block = resized(block, larger * item)
        self.give_back(capacity[0] * item)
        capacity[0] = larger
        return block

    cdef int enter(self, Memo table, uint64_t key, int value) except -1:
        """Add a key to a table, which doubles when it is two thirds full."""
        cdef size_t size = (table.mask + 1) * sizeof(Entry)
        if 3 * table.count > 2 * table.mask:
            self.take(2 * size)
            self.give_back(size)
        return table.add(key, value, 0)
