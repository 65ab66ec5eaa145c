from libc.stdint cimport int64_t

from ..._diagram.graph cimport Graph, Store
from ..._diagram.memo cimport Memo, Scratch


cdef struct Branch:
    int level
    int64_t low, high


cdef class Transfer:
    cdef object manager, deadline
    cdef dict unread

    cdef int64_t identify(self, node) except? 0
    cdef Branch read(self, int64_t identity) except *
    cdef int copy(self, int64_t identity, Store store, Memo copies, int most) except -1


cdef int* last_parents(Graph graph, Scratch scratch) except NULL
