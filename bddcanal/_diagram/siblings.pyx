"""Find all gates that have no prime below them, from one gradient of a function's polynomial.

Two inputs x and y of one gate occur in the polynomial only through the product (x - a)(y - b). The *root* a is the
value of x that decides an AND, or 1/2 for a parity. Hence (x - a) times the slope of x equals (y - b) times the slope
of y. We call that number, with the kind of gate, a *fingerprint*. A variable has one for each of three roles.
"""

from libc.stdint cimport uint64_t

from .memo cimport Scratch
from .modular cimport minus, prime, reciprocal, reduced, times


cdef struct Role:
    bint parity  # else the gate is an AND
    uint64_t root
    int neutral  # the value that leaves the gate to its other input
    uint64_t scale  # 1 / (neutral - root)


cdef Role[3] ROLES
ROLES[0] = Role(parity=False, root=0, neutral=1, scale=1)  # x is an input of an AND
ROLES[1] = Role(parity=False, root=1, neutral=0, scale=minus(0, 1))  # not x is
ROLES[2] = Role(parity=True, root=reciprocal(2), neutral=0, scale=minus(0, 2))


cdef inline uint64_t fingerprint(uint64_t value, uint64_t slope, int role) noexcept:
    return 2 * times(minus(value, ROLES[role].root), slope) + ROLES[role].parity


def pair_siblings(list values, list slopes):
    """Return the gates of two inputs, from the leaves up, or None if the point is unlucky.

    A gate is its kind, the upper level and its neutral value, and the same for the lower level. From then on the upper
    level stands for the gate, whose value and slope follow from those of its inputs, and it is looked up again.
    """
    cdef Scratch scratch = Scratch()
    cdef int n = len(values), level, x, y, x_role, y_role, role
    cdef uint64_t* value = <uint64_t*>scratch.zeros(2 * <size_t>n * sizeof(uint64_t))
    cdef uint64_t* slope = value + n
    cdef uint64_t factor
    cdef dict lone = {}  # by fingerprint: a level that has found no sibling so far, and its role
    cdef list gates = []
    for level in range(n):
        value[level], slope[level] = values[level], slopes[level]
        if not slope[level]:
            return None
        y, y_role = level, 0
        while y_role < 3:
            if (sibling := lone.get(fingerprint(value[y], slope[y], y_role))) is None:
                y_role += 1
                continue
            x, x_role = sibling
            for role in range(3):
                lone.pop(fingerprint(value[x], slope[x], role), None)
            if y < x:
                x, x_role, y, y_role = y, y_role, x, x_role
            # The gate takes the place of x, and y is fixed. This leaves (x - a)(y - b) as it was.
            factor = times(minus(value[y], ROLES[y_role].root), ROLES[y_role].scale)
            if not factor:
                return None
            value[x] = reduced(ROLES[x_role].root + times(minus(value[x], ROLES[x_role].root), factor))
            slope[x] = times(slope[x], reciprocal(factor))
            kind = "xor" if ROLES[x_role].parity else "and"
            gates.append((kind, x, ROLES[x_role].neutral, y, ROLES[y_role].neutral))
            y, y_role = x, 0
        for role in range(3):
            lone[fingerprint(value[y], slope[y], role)] = y, role
    return gates
