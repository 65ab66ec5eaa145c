# Making a NamedTuple once for each rule, without the Python code of its constructor.

from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_SET_ITEM

cdef extern from "Python.h":
    object PyType_GenericAlloc(type kind, Py_ssize_t items)
    void PyObject_GC_UnTrack(void* instance)


cdef inline object plain_record(type kind, tuple items):
    """Return ``kind(*items)``. The items must not lead back to it, as the cycle collector will not look at it."""
    record = PyType_GenericAlloc(kind, len(items))
    cdef Py_ssize_t i
    for i in range(len(items)):
        Py_INCREF(items[i])
        PyTuple_SET_ITEM(record, i, items[i])
    PyObject_GC_UnTrack(<void*>record)
    return record
