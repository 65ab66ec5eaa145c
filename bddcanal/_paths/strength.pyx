"""Confirm on a graph that each level is as strong as the next. docs/theory.md says why that order is best."""

from .._diagram.graph cimport Graph
from .._diagram.memo cimport Entry, Memo, pair_key
from .budget cimport Budget


def is_strongest_first(Graph graph not None, list signs, Budget budget not None):
    """Tell whether the function is regular, with its levels in the order of their strength.

    ``signs`` has, for each level, the value at which it is *on*. Turning the last level on must never lower the output,
    and nor must moving an "on" up by one level. So each node claims that one node below it implies another. Such claims
    are passed down, level by level, until the terminals decide them.
    """
    cdef list claims = [Memo() for _ in range(graph.levels)]
    cdef int u, level, off, on
    for u in range(2, graph.size):
        level = graph.node[u].level
        off, on = child(graph, u, level, not signs[level]), child(graph, u, level, signs[level])
        if skips(graph, off, level + 1) or skips(graph, on, level + 1):  # a level matters wherever a weaker one does
            return False
        if level + 1 < graph.levels:
            off, on = child(graph, off, level + 1, signs[level + 1]), child(graph, on, level + 1, not signs[level + 1])
        if not may_imply(graph, claims, off, on, budget):
            return False
    for level in range(graph.levels):
        if not pass_down(graph, claims, level, budget):
            return False
    return True


cdef inline int child(Graph graph, int u, int level, bint value) noexcept:
    """Return a node's cofactor at a level, which is the node itself if it lies below that."""
    return u if graph.node[u].level != level else graph.node[u].high if value else graph.node[u].low


cdef inline bint skips(Graph graph, int u, int level) noexcept:
    return u > 1 and graph.node[u].level > level


cdef bint may_imply(Graph graph, list claims, int u, int v, Budget budget) except -1:
    """Tell whether u may imply v. Unless that is plain, add the pair to the claims of its first level."""
    if u == v or u == 0 or v == 1:
        return True
    if u == 1 or v == 0:
        return False
    cdef Memo pairs = claims[min(graph.node[u].level, graph.node[v].level)]
    if pairs.find(pair_key(u, v)) == NULL:
        budget.spend(1)
        budget.enter(pairs, pair_key(u, v), 0)
    return True


cdef bint pass_down(Graph graph, list claims, int level, Budget budget) except -1:
    """Replace each claim of a level by those about its two cofactors, and tell whether all of them may hold."""
    cdef Memo pairs = claims[level]
    cdef size_t i
    cdef int u, v, value
    for i in range(pairs.mask + 1):
        if pairs.entries[i].key:
            u, v = pairs.entries[i].key >> 32, <unsigned int>pairs.entries[i].key
            for value in range(2):
                if not may_imply(graph, claims, child(graph, u, level, value), child(graph, v, level, value), budget):
                    return False
    claims[level] = None
    budget.give_back((pairs.mask - Memo().mask) * sizeof(Entry))
    return True
