"""The monotone truth tables, listed naively."""

from functools import cache


@cache
def monotone_tables(n):
    if n == 0:
        return [(0,), (1,)]
    halves = monotone_tables(n - 1)
    return [low + high for low in halves for high in halves if all(map(int.__le__, low, high))]
