# Natural numbers of a fixed width, as arrays of 32-bit digits with the lowest digit first.
#
# Python's integers allocate an object for every sum, which takes several times as long as the sum itself. These
# are written in place. The caller chooses a width at which nothing overflows.

cimport cython
from libc.stdint cimport uint32_t, uint64_t

ctypedef uint32_t Digit


cdef inline object to_integer(const Digit* number, size_t width):
    cdef bytearray data = bytearray(4 * width)
    cdef unsigned char* byte = data
    cdef size_t i
    for i in range(4 * width):
        byte[i] = <unsigned char>(number[i // 4] >> 8 * (i % 4))
    return int.from_bytes(data, "little")


cdef inline Digit read_digit(const unsigned char* data, size_t i) noexcept:
    return data[4 * i] | data[4 * i + 1] << 8 | data[4 * i + 2] << 16 | <Digit>data[4 * i + 3] << 24


cdef inline int from_integer(Digit* number, object value, size_t width) except -1:
    cdef bytes data = value.to_bytes(4 * width, "little")
    cdef size_t i
    for i in range(width):
        number[i] = read_digit(data, i)
    return 0


cdef inline void sum_of_four(Digit* total, Digit** terms, size_t width) noexcept:
    cdef uint64_t carry = 0
    cdef size_t i
    for i in range(width):
        carry += <uint64_t>terms[0][i] + terms[1][i] + terms[2][i] + terms[3][i]
        total[i] = <Digit>carry
        carry >>= 32


cdef inline void add_digit_multiple(Digit* total, const Digit* number, Digit multiplier, size_t width) noexcept:
    cdef uint64_t carry = 0
    cdef size_t i
    for i in range(width):
        carry += total[i] + <uint64_t>multiplier * number[i]
        total[i] = <Digit>carry
        carry >>= 32


cdef inline int add_multiple(Digit* total, const Digit* number, object multiplier, size_t width) except -1:
    if not multiplier >> 32:
        add_digit_multiple(total, number, multiplier, width)
        return 0
    cdef size_t i, length = min((multiplier.bit_length() + 31) // 32, width)
    cdef bytes data = multiplier.to_bytes(4 * width, "little")
    cdef Digit digit
    for i in range(length):  # long multiplication
        if digit := read_digit(data, i):
            add_digit_multiple(total + i, number, digit, width - i)
    return 0


@cython.cdivision(True)
cdef inline int divide(Digit* quotient, const Digit* number, object divisor, size_t width) except -1:
    if divisor >> 32:  # too rare to deserve a long division of our own
        return from_integer(quotient, to_integer(number, width) // divisor, width)
    cdef uint64_t rest = 0, by = divisor
    cdef size_t i
    for i in reversed(range(width)):
        rest = rest << 32 | number[i]
        quotient[i] = <Digit>(rest // by)
        rest %= by
    return 0
