from libc.stdint cimport uint64_t

from .cofactors cimport Cofactors, Literals


cdef struct Share:  # an item of a cut
    double weight  # the probability of meeting the cofactor
    int node


cdef class Dominance:
    cdef Cofactors cofactors
    cdef uint64_t[64] earlier  # by variable: those that may be taken to come before it
    cdef int[64][2] rank  # of a literal's ratio, exactly
    cdef Literals[64] cheap  # by variable: the literals whose ratio is at most both of its own
    cdef uint64_t[64][2] dear  # the same relation, by literal

    cdef uint64_t candidates(self, const Share* cut, size_t size, uint64_t unplaced) except 0
    cdef uint64_t smallest_component(self, const Share* cut, size_t size) noexcept
    cdef bint may_lead(self, const Share* cut, size_t size, int x) except -1
    cdef Literals dominators(self, int u, int y, Literals among) except *
    cdef uint64_t better_siblings(self, int u, int y, uint64_t maskers, int value) except? 0
