"""The Fourier weights of a function, by degree. docs/networks.md derives the methods.

Inside this module a *spectrum* belongs to the 0/1-valued function f of m variables, and is in whole numbers:
entry d adds up, over the sets S of d variables, the square of the sum of f(x) * (-1)^(ones of x in S).
"""

from fractions import Fraction
from math import isqrt
from operator import add, mul, sub

from .._diagram.diagram import Diagram, to_table
from .._diagram.graph import Graph
from .._diagram.peeling import peel
from .._engines.operations import sifted
from .._function import FunctionLike, as_function, diagram_of
from .._limits import Deadline, active_limits, too_many_nodes

_MAX_TABLE_VARIABLES = 22  # the transform of a table then takes about 200 MB
_STEPS_PER_PAIR = 8  # a pair of nodes takes about as long as this many steps of that transform
_WORTH_SIFTING = 150  # nodes, whose pairs take longer than a search for a better order
_BITS_PER_NODE = 16384  # the memory that the pairs may take, per node of the limit
_BITS_PER_PAIR = 1500  # beside its polynomial


def fourier_weights(f: FunctionLike) -> tuple[Fraction, ...]:
    """Return W_0 to W_n, where W_d adds up the squared Fourier coefficients of the sets of d variables.

    The coefficients are those of (-1)^f, so the weights add up to 1, and the sum of d * W_d is the average
    sensitivity. A function with much weight at high degrees is sensitive to noise.

    >>> from bddcanal import fourier_weights
    >>> [str(weight) for weight in fourier_weights("a | b & c")]
    ['1/16', '11/16', '3/16', '1/16']
    """
    function = as_function(f)
    graph = diagram_of(function).graph
    weights = [Fraction(weight, 4**graph.levels) for weight in whole_weights(graph)]
    return (*weights, *[Fraction(0)] * (len(function.variables) - graph.levels))


def whole_weights(graph: Graph) -> list[int]:
    """Return the weights of a graph's function, times 4^levels."""
    deadline = Deadline()
    steps, core, _ = peel(graph)
    if _WORTH_SIFTING < core.size < 2**core.levels // max(core.levels, 1):  # a random function is larger
        core = sifted(Diagram(_names(core), core)).graph
    spectrum = _by_table(core, deadline) if _is_dense(core) else _by_pairs(core, deadline)
    rows, ones = 1 << core.levels, isqrt(spectrum[0])
    for _, _, output in reversed(steps):
        deadline.check()
        # A canalizing variable multiplies the spectrum of "f differs from the output" by 1 + r.
        spectrum[0] = (rows - ones if output else ones) ** 2
        spectrum = list(map(add, [*spectrum, 0], [0, *spectrum]))
        rows, ones = 2 * rows, ones + output * rows
    return [(rows - 2 * ones) ** 2, *(4 * weight for weight in spectrum[1:])]


def _names(graph: Graph) -> tuple[str, ...]:
    return tuple(map(str, range(graph.levels)))


def _is_dense(graph: Graph) -> bool:
    """Tell whether the truth table is less work than the pairs of nodes."""
    m = graph.levels
    return m <= _MAX_TABLE_VARIABLES and m << m < _STEPS_PER_PAIR * graph.size**2


def _by_table(graph: Graph, deadline: Deadline) -> list[int]:
    """Apply the fast Walsh-Hadamard transform."""
    names = _names(graph)
    sums = list(to_table(graph, names, names))
    for _ in names:
        deadline.check()
        low, high = sums[::2], sums[1::2]
        sums = [*map(add, low, high), *map(sub, low, high)]
    spectrum = [0] * (graph.levels + 1)
    for subset, square in enumerate(map(mul, sums, sums)):
        spectrum[subset.bit_count()] += square
    return spectrum


def _by_pairs(graph: Graph, deadline: Deadline) -> list[int]:
    """Follow two paths at once, which agree in each variable with probability (1 + r) / 2.

    The chance that both end at 1 is a polynomial in r, whose coefficients are the spectrum over 4^levels.
    Putting r = 2^width makes each polynomial one integer, with a coefficient in every ``width`` bits.
    """
    m, nodes = graph.levels, graph.nodes()
    size = m // 4 + 1  # in bytes, of a coefficient, which is at most 4^m
    width = 8 * size
    most_pairs = _BITS_PER_NODE * active_limits().nodes // (_BITS_PER_PAIR + width * (m + 1))
    # By the first level that either node tests, the chance of each pair.
    waiting: list[dict[tuple[int, int], int]] = [{} for _ in range(m + 1)]
    waiting[0][graph.root, graph.root] = 4**m
    pairs = 1
    for level in range(m):
        while waiting[level]:
            deadline.check()
            pair, chance = waiting[level].popitem()
            (u0, u1), (v0, v1) = (nodes[u][1:] if nodes[u][0] == level else (u, u) for u in pair)
            quarter = chance >> 2  # exact, since a path meets each level only once
            times_r = quarter << width
            agree, differ = quarter + times_r, quarter - times_r
            for u, v, share in ((u0, v0, agree), (u1, v1, agree), (u0, v1, differ), (u1, v0, differ)):
                if u and v:
                    later, pair = waiting[min(nodes[u][0], nodes[v][0])], (u, v) if u < v else (v, u)
                    pairs += pair not in later
                    later[pair] = later.get(pair, 0) + share
            pairs -= 1
            if pairs > most_pairs:
                raise too_many_nodes("the walk over pairs of nodes for the Fourier weights")
    packed = waiting[m].get((1, 1), 0).to_bytes(size * (m + 1), "little")
    return [int.from_bytes(packed[i : i + size], "little") for i in range(0, len(packed), size)]
