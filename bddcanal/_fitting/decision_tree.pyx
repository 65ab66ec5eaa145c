"""An ordered decision tree that tests a variable only where it splits rows of differing output."""

from .._diagram.memo cimport Scratch
from .._diagram.graph cimport Store



def grow_tree(list columns not None, bytes outputs not None, rows):
    """Return the reduced tree of a non-empty set of rows, and the positions of the columns that it tests.

    Columns and outputs have a byte per row. Return None if no column tells two rows of differing output apart.
    """
    cdef int total = len(outputs), count = 0, i, start, end, middle, level, low, high
    if not rows or rows >> total or any(len(each) != total for each in columns):
        raise ValueError("the rows, columns and outputs do not match")
    cdef bytes chosen = rows.to_bytes(total // 8 + 1, "little")
    cdef const unsigned char* wanted = chosen
    cdef const unsigned char* output = outputs
    cdef Scratch scratch = Scratch()
    cdef int* row = scratch.ints(total)
    for i in range(total):
        if wanted[i >> 3] >> (i & 7) & 1:
            row[count] = i
            count += 1

    cdef Store store = Store()
    cdef list built = []
    cdef list stack = [(0, 0, count)]  # a level and a range of rows to build; if that is empty, join two nodes
    while stack:
        level, start, end = stack.pop()
        if start == end:
            high, low = built.pop(), built.pop()
            built.append(store.add(level, low, high))
        elif is_constant(output, &row[start], end - start):
            built.append(output[row[start]])
        else:
            while level < len(columns) and is_constant(<bytes>columns[level], &row[start], end - start):
                level += 1
            if level == len(columns):
                return None
            middle = start + zeros_first(<bytes>columns[level], &row[start], end - start)
            stack += [(level, 0, 0), (level + 1, middle, end), (level + 1, start, middle)]
    return store.graph(built[0])


cdef bint is_constant(const unsigned char* column, const int* row, int count) noexcept:
    cdef int i
    for i in range(1, count):
        if column[row[i]] != column[row[0]]:
            return False
    return True


cdef int zeros_first(const unsigned char* column, int* row, int count) noexcept:
    """Move the rows with a 0 to the front, and count them. No branch depends on the data."""
    cdef int i, moved, zeros = 0
    for i in range(count):
        moved = row[i]
        row[i] = row[zeros]
        row[zeros] = moved
        zeros += column[moved] == 0
    return zeros
