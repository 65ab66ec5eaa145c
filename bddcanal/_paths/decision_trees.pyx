# distutils: extra_compile_args = -ffp-contract=off
# cython: cdivision=True
"""A lower bound on a cofactor's path length: what it would cost if each branch could choose its own order.

That is the best decision tree, which is dear to find. So the bound is raised only as far as the search asks.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from .bits cimport count_bits, lowest
from .cofactors cimport Cofactors, Halves
from .dominance cimport Share

cdef double NUDGE = 1e-12  # carries a bound past its goal in spite of rounding


cdef struct Choice:  # of a first variable
    double cost
    Share narrow, wide  # the two outcomes, by their numbers of variables


cdef inline double estimate(Cofactors cofactors, Choice* choice) noexcept:
    return (
        choice.cost
        + choice.narrow.weight * cofactors.facts[choice.narrow.node].bound
        + choice.wide.weight * cofactors.facts[choice.wide.node].bound
    )


cdef inline Choice make_choice(Cofactors cofactors, int x, Halves halves) noexcept:
    # An outcome that cannot happen costs as little as a constant.
    cdef Share low = Share(cofactors.chance[x][0], halves.low if cofactors.chance[x][0] else 0)
    cdef Share high = Share(cofactors.chance[x][1], halves.high if cofactors.chance[x][1] else 0)
    if count_bits(cofactors.facts[low.node].support) > count_bits(cofactors.facts[high.node].support):
        return Choice(cofactors.cost[x], high, low)
    return Choice(cofactors.cost[x], low, high)


cdef int raise_choice(Dominance rules, Choice* choice, double goal) except -1:
    """Raise the estimate of a choice to a goal, if its outcomes allow that.

    The narrow outcome is cheaper to work on, so it is first asked to rise by the whole gap. Then the wide one is asked
    for all that is still lacking, and last the narrow one again.
    """
    if not (rules.cofactors.facts[choice.narrow.node].settled or rules.cofactors.facts[choice.wide.node].settled):
        raise_outcome(rules, choice, choice.narrow.node, 1, goal)
    raise_outcome(rules, choice, choice.wide.node, choice.wide.weight, goal)
    raise_outcome(rules, choice, choice.narrow.node, choice.narrow.weight, goal)
    return 0


cdef inline int raise_outcome(Dominance rules, Choice* choice, int u, double weight, double goal) except -1:
    cdef double gap = goal - estimate(rules.cofactors, choice)
    if gap > 0 and not rules.cofactors.facts[u].settled:
        raise_bound(rules, u, rules.cofactors.facts[u].bound + (gap + NUDGE) / weight)
    return 0


cdef int raise_bound(Dominance rules, int u, double goal) except -1:
    """Raise the bound of a node until it reaches a goal or is settled."""
    cdef Cofactors cofactors = rules.cofactors
    cdef Share whole = Share(1, u)
    if not cofactors.facts[u].leads:
        cofactors.facts[u].leads = rules.candidates(&whole, 1, cofactors.facts[u].support)
    cdef uint64_t rest = cofactors.facts[u].leads
    cdef double bound = cofactors.facts[u].bound, least = INFINITY, best = INFINITY, length
    cdef Choice[64] choices
    cdef Choice choice
    cdef Halves halves
    cdef int x, i, count = 0
    cofactors.budget.spend(1 + count_bits(rest) // 2)
    while rest:  # sort the choices as they come, the most promising first
        x = lowest(rest)
        rest &= rest - 1
        halves = cofactors.split(u, x)
        bound = max(bound, cofactors.inherited(x, halves))
        choice = make_choice(cofactors, x, halves)
        length, i = estimate(cofactors, &choice), count
        while i and length < estimate(cofactors, &choices[i - 1]):
            choices[i] = choices[i - 1]
            i -= 1
        choices[i] = choice
        count += 1
    if bound < goal:
        for i in range(count):
            raise_choice(rules, &choices[i], min(goal, best))
            length = estimate(cofactors, &choices[i])
            least = min(least, length)
            if cofactors.facts[choices[i].narrow.node].settled and cofactors.facts[choices[i].wide.node].settled:
                best = min(best, length)
        bound = max(bound, least)
        cofactors.facts[u].settled = best <= least
    cofactors.facts[u].bound = bound
    return 0
