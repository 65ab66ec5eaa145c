from ..._diagram.memo cimport Memo


cdef struct Pair:
    int left, right  # literals: of an AND if left < right, and else of an XOR


cdef class Aig:
    cdef readonly int inputs, size
    cdef int room
    cdef Pair* gates  # node u is gates[u - inputs - 1]
    cdef Memo nodes

    cdef int gate(self, int left, int right) except -1
    cpdef int conjoin(self, int left, int right) except -1
    cpdef int differ(self, int left, int right) except -1
    cdef int count(self, list operands, long long threshold, bint exactly) except -1
    cdef int run(self, const int* code, Py_ssize_t length, list operands) except -1
    cdef int check(self, int literal) except -1
    cdef bytearray cone(self, int root)
