cdef struct Node:
    int level, low, high


cdef class Graph:
    cdef bytes data
    cdef const Node* node
    cdef readonly int size, root, levels
    cdef object peeled
    cdef public int sift_at  # a hint from the operators that made it: the size at which to reorder next


cdef class Store:
    cdef Node* node
    cdef int* slots
    cdef size_t mask
    cdef readonly int size
    cdef int most  # the size at which `chain` and `compose` give up

    cdef int grow(self) except -1
    cpdef int add(self, int level, int low, int high) except -1
    cpdef tuple graph(self, int root)


cdef tuple extract(const Node* node, int size, int root)
