"""The kernels' memory: scratch arrays, and a hash table from a non-zero 64-bit key to two ints."""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdlib cimport calloc, free, realloc


cdef void* resized(void* block, size_t size) except NULL:
    block = realloc(block, size or 1)
    if block == NULL:
        raise MemoryError
    return block


cdef class Scratch:
    """Arrays that live as long as this does. Typed memoryviews would make each kernel far slower to compile."""

    def __dealloc__(self):
        cdef void** block
        while self.last != NULL:
            block, self.last = self.last, <void**>self.last[0]
            PyMem_Free(block)

    cdef void* zeros(self, size_t size) except NULL:
        cdef void** block = <void**>PyMem_Calloc(1, 2 * sizeof(void*) + size)  # two words keep it aligned
        if block == NULL:
            raise MemoryError
        block[0], self.last = self.last, block
        return block + 2

    cdef int* ints(self, size_t count, int value=0) except NULL:
        cdef int* block = <int*>self.zeros(count * sizeof(int))
        cdef size_t i
        for i in range(count if value else 0):
            block[i] = value
        return block


cdef inline Entry* probe(Entry* entries, size_t mask, uint64_t key) noexcept:
    cdef size_t i = scramble(key) & mask
    while entries[i].key and entries[i].key != key:
        i = (i + 1) & mask
    return &entries[i]


cdef class Memo:
    def __cinit__(self):
        self.mask = 63
        self.entries = <Entry*>calloc(self.mask + 1, sizeof(Entry))
        if self.entries == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.entries)

    cdef Entry* find(self, uint64_t key) noexcept:
        """Return the entry of a key, valid until the next add, or NULL."""
        cdef Entry* entry = probe(self.entries, self.mask, key)
        return entry if entry.key else NULL

    cdef int add(self, uint64_t key, int first, int second) except -1:
        """Enter a key that is not there yet."""
        cdef Entry* larger
        cdef size_t i
        if 3 * self.count > 2 * self.mask:
            larger = <Entry*>calloc(2 * self.mask + 2, sizeof(Entry))
            if larger == NULL:
                raise MemoryError
            for i in range(self.mask + 1):
                if self.entries[i].key:
                    probe(larger, 2 * self.mask + 1, self.entries[i].key)[0] = self.entries[i]
            free(self.entries)
            self.entries, self.mask = larger, 2 * self.mask + 1
        probe(self.entries, self.mask, key)[0] = Entry(key, first, second)
        self.count += 1
        return 0
