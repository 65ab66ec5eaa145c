from libc.stdint cimport uint64_t

from .._diagram.graph cimport Store
from .._diagram.memo cimport Memo
from .budget cimport Budget


cdef struct Halves:
    int low, high


cdef struct Literals:
    uint64_t zero, one  # the variables that are in the set with the value 0, and with the value 1


cdef struct Facts:
    uint64_t support  # the variables on which the function depends
    uint64_t leads  # those that may come first; 0 until computed
    double ones  # the probability that it is true
    double bound  # on its path length in any order, from below
    bint settled  # whether the bound is as high as a decision tree can make it
    int halves, maskers  # where its rows start, with an item per variable of the support; 0 until needed
    int position  # in the cut that is being made


cdef class Cofactors:
    cdef Budget budget
    cdef Store store
    cdef Memo pairs  # two nodes -> position in literals
    cdef Facts* facts
    cdef Halves* halves
    cdef Literals* literals
    cdef size_t n_facts, n_halves, n_literals, facts_capacity, halves_capacity, literals_capacity
    cdef int n, root
    cdef double least_ratio
    cdef double[64] cost
    cdef double[64][2] chance

    cdef int add(self, int level, int low, int high) except -1
    cdef double inherited(self, int variable, Halves halves) noexcept
    cdef Halves split(self, int u, int variable) except *
    cdef int new_literals(self, int count) except -1
    cdef Literals maskers(self, int u, int variable) except *
    cdef Literals equalizers(self, int u, int v) except *


cdef inline Literals common(Literals a, Literals b) noexcept:
    return Literals(a.zero & b.zero, a.one & b.one)
