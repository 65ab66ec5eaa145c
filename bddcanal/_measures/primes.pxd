from .._diagram.graph cimport Node, Store
from .._diagram.memo cimport Memo


cdef struct Branches:
    int zero, one, open


cdef class Primes:
    cdef Store store
    cdef Memo differences
    cdef Py_ssize_t most
    cdef readonly int levels
    cdef readonly list roots

    cdef int join(self, int literal, int without, int having) except -1
    cdef int known_difference(self, int left, int right) noexcept
    cdef int difference(self, int left, int right) except -1


cdef inline Branches split_family(const Node* nodes, int family, int level) noexcept:
    """Split a family, which fixes no level above this one, by what its sets say of this level."""
    cdef Branches result = Branches(0, 0, family)
    cdef Node node = nodes[result.open]
    if node.level == 2 * level:
        result.zero, result.open = -node.high, node.low
        node = nodes[result.open]
    if node.level == 2 * level + 1:
        result.one, result.open = -node.high, node.low
    return result
