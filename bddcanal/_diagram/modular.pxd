"""Arithmetic modulo 2^61 - 1. That is a Mersenne prime, so reducing takes only shifts and sums."""

from libc.stdint cimport uint64_t


cdef inline uint64_t prime() noexcept:
    return 0x1FFFFFFFFFFFFFFFULL


cdef inline uint64_t reduced(uint64_t a) noexcept:
    a = (a & prime()) + (a >> 61)
    return a - prime() if a >= prime() else a


cdef inline uint64_t minus(uint64_t a, uint64_t b) noexcept:
    return reduced(a + prime() - b)


cdef inline uint64_t times(uint64_t a, uint64_t b) noexcept:
    """Multiply by halves, since portable C has no wider integer. Modulo the prime, 2^61 is 1 and 2^64 is 8."""
    cdef uint64_t a_high = a >> 32, a_low = a & 0xFFFFFFFFULL, b_high = b >> 32, b_low = b & 0xFFFFFFFFULL
    cdef uint64_t middle = a_high * b_low + a_low * b_high
    return reduced(8 * a_high * b_high + (middle >> 29) + ((middle << 32) & prime()) + reduced(a_low * b_low))


cdef inline uint64_t reciprocal(uint64_t value) noexcept:
    """Return 1 / value by Fermat's little theorem, or 0 if the value is 0."""
    cdef uint64_t result = 1, exponent = prime() - 2
    while exponent:
        if exponent & 1:
            result = times(result, value)
        value, exponent = times(value, value), exponent >> 1
    return result
