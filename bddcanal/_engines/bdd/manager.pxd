from ..._diagram.graph cimport Store


cpdef enum Operator:
    AND, OR, XOR, ITE


cdef class Manager:
    cdef readonly object deadline
    cdef public long long operations, work

    cpdef int check(self) except -1
    cpdef object constant(self, bint value)
    cpdef object variable(self, int variable)
    cpdef object apply(self, Operator operator, first, second, third)
    cpdef object negate(self, handle)
    cpdef int size(self, handle) except -1
    cpdef int level(self, handle) except -1
    cpdef tuple branches(self, handle)


cdef int copy(node, branches, Store store, dict copies, deadline) except -1
cdef int add_copy(Store store, int level, int low, int high, deadline) except -1
cdef Store limited_store()
