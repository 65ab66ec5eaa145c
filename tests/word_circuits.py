"""A circuit of words, for the tests and for the benchmarks."""

from collections.abc import Callable


def least_of_words(words: int, bits: int, name: Callable[[int, int], str]) -> str:
    """Write a .bench netlist that selects the least of some words, by comparing them in pairs."""
    lines: list[str] = []

    def gate(kind: str, *operands: str) -> str:
        lines.append(f"g{len(lines)} = {kind}({', '.join(operands)})")
        return f"g{len(lines) - 1}"

    def lesser(a: list[str], b: list[str]) -> list[str]:
        is_less = "gnd"
        for x, y in zip(a, b, strict=True):
            is_less = gate("OR", gate("AND", gate("NOT", x), y), gate("AND", gate("XNOR", x, y), is_less))
        is_not_less = gate("NOT", is_less)
        pairs = zip(a, b, strict=True)
        return [gate("OR", gate("AND", is_less, x), gate("AND", is_not_less, y)) for x, y in pairs]

    waiting = [[name(word, bit) for bit in range(bits)] for word in range(words)]
    ports = [f"INPUT({signal})" for word in waiting for signal in word]
    while len(waiting) > 1:
        waiting = [*waiting[2:], lesser(*waiting[:2])]
    return "\n".join([*ports, *(f"OUTPUT({signal})" for signal in waiting[0]), *lines])
