from libc.stdint cimport uint64_t

from .._diagram.memo cimport Memo


cdef class Budget:
    cdef readonly long long steps, bytes
    cdef long long withheld  # steps that may not be spent for now

    cpdef int spend(self, long long steps) except -1
    cpdef int take(self, long long size) except -1
    cpdef void give_back(self, long long size) noexcept
    cdef void* reserve(self, void* block, size_t* capacity, size_t needed, size_t item) except NULL
    cdef int enter(self, Memo table, uint64_t key, int value) except -1
