from libc.stdint cimport int64_t

from ..._diagram.graph cimport Graph, Store
from ..._diagram.memo cimport Memo, Scratch


cdef struct Branch:
    int level
    int64_t low, high


cdef enum Operator:
    AND, OR, XOR, ITE


cdef class Portable:
    cdef object manager, deadline
    cdef dict unread
    cdef public long long operations, work

    cpdef int check(self) except -1
    cdef object handle_for(self, node)
    cdef object node_for(self, handle)
    cdef object apply(self, Operator operator, first, second, third)
    cdef object negate(self, handle)
    cdef int size(self, handle) except -1
    cdef int level(self, handle) except -1
    cdef int64_t identify(self, node) except? 0
    cdef Branch read(self, int64_t identity) except *
    cdef int copy(self, int64_t identity, Store store, Memo copies, int most) except -1


cdef int* last_parents(Graph graph, Scratch scratch) except NULL
