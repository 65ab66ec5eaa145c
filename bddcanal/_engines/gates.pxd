from cpython cimport array


cdef enum Kind:
    INPUT, AND_GATE, XOR_GATE, THRESHOLD_GATE


cdef struct Gate:
    Kind kind
    int weighing  # of a THRESHOLD_GATE: its place in `GateGraph.weighings`
    int start, end  # where its operands lie in `GateGraph.operands`


# A value on the stack of a postfix program: one literal, or the operands of a gate that may yet get more.
cdef struct Pending:
    Kind kind  # INPUT if it is one finished literal
    bint negated
    int start, end  # in `GateGraph.stack`


cdef class GateGraph:
    cdef readonly int inputs, size, operand_count
    cdef list weighings  # each a tuple of weights, and a threshold
    cdef dict weighing_numbers
    cdef Gate* gates  # by node
    cdef int* operands
    cdef int* slots  # the hash table: a node, or 0 where it is empty
    cdef int* stack
    cdef Pending* pending
    cdef size_t capacity, operand_capacity, stack_capacity

    cdef int grow(self) except -1
    cdef int reserve_stack(self, size_t length) except -1
    cdef int* find_slot(self, Kind kind, int weighing, const int* literals, int count) noexcept
    cdef int unique(self, Kind kind, int weighing, const int* literals, int count) except -1
    cdef int add(self, Kind kind, int* literals, int count) except -1
    cdef int add_threshold(self, list literals, weights, threshold) except -1
    cdef int add_core(self, list terms, threshold) except -1
    cpdef int conjoin(self, int left, int right) except -1
    cpdef int differ(self, int left, int right) except -1
    cdef int add_adders(self, list literals, weights, threshold) except -1
    cdef int finish(self, Pending* value) except -1
    cdef int join(self, Kind kind, Pending* left, Pending* right) except -1
    cdef int run_threshold(self, const int* code, Pending* operands) except -1
    cdef int run(self, const int* code, Py_ssize_t length, const int* variables) except -1
    cdef int check(self, int literal) except -1
    cdef array.array mark_cone(self, int root, int* marks)
    cdef array.array cone(self, int root)
