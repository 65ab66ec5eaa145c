from cpython cimport array


cdef class Netlist:
    cdef readonly tuple inputs, outputs
    cdef array.array starts  # gate g reads the signals from operands[starts[g]] up to operands[starts[g + 1]]
    cdef array.array operands
    cdef list programs  # by gate
    cdef tuple listed_gates
    cdef public object shared
