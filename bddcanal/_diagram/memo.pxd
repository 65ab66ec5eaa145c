from libc.stdint cimport uint64_t


cdef struct Entry:
    uint64_t key
    int first, second


cdef class Memo:
    cdef Entry* entries
    cdef size_t mask, count

    cdef Entry* find(self, uint64_t key) noexcept
    cdef int add(self, uint64_t key, int first, int second) except -1


cdef class Scratch:
    cdef void** last  # each block starts with the address of the one before it
    cdef void* zeros(self, size_t size) except NULL
    cdef int* ints(self, size_t count, int value=*) except NULL


cdef void* resized(void* block, size_t size) except NULL


cdef inline uint64_t pair_key(int first, int second) noexcept:
    return (<uint64_t>first << 32) | <unsigned int>second


cdef inline size_t scramble(uint64_t key) noexcept:
    key = (key ^ (key >> 31)) * 0x9E3779B97F4A7C15ULL
    return key ^ (key >> 32)
