from .dominance cimport Dominance


cdef int raise_bound(Dominance rules, int u, double goal) except -1
