# Growing and sorting arrays of C ints, as netlists and gate graphs do.

from cpython cimport array
from libc.stdlib cimport qsort


cdef inline int append(array.array items, int item) except -1:
    array.resize_smart(items, items.ob_size + 1)
    items.data.as_ints[items.ob_size - 1] = item
    return 0


cdef inline int compare_ints(const void* first, const void* second) noexcept nogil:
    return (<const int*>first)[0] - (<const int*>second)[0]


cdef inline void sort(int* items, Py_ssize_t count) noexcept:
    """Sort numbers that are not negative. A short list is sorted by insertion, which spares qsort's calls."""
    cdef Py_ssize_t i, j
    cdef int item
    if count > 32:
        qsort(items, count, sizeof(int), compare_ints)
        return
    for i in range(1, count):
        item, j = items[i], i
        while j and items[j - 1] > item:
            items[j] = items[j - 1]
            j -= 1
        items[j] = item
