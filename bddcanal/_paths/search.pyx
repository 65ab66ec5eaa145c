# distutils: extra_compile_args = -ffp-contract=off
# cython: cdivision=True
"""The search for the order with the shortest average path: A* over sets of variables.

A state is the set of variables not yet placed. Its cut is the cofactors that the others leave, each with its
probability. Placing v next costs the probability of the cofactors that depend on v, whatever the order so far.

The cost still to come is bounded from below in two ways: by the best decision tree of each cofactor
(decision_trees.pyx), and by a search of its own on the few likeliest cofactors, the *heavy part* of the cut. Both are
lazy. When a state comes to the top of the heap we first try to raise its bound, and expand it only if that fails.
dominance.pyx says which variables need not be tried.

Lengths are floats. The search keeps every order that rounding could hide, and ties.py decides among those.
"""

cimport cython
from libc.math cimport INFINITY, ldexp
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, qsort

from .._diagram.graph cimport Graph
from .._diagram.memo cimport Entry, Memo
from .budget cimport Budget
from .bits cimport bit, count_bits, lowest
from .cofactors cimport Cofactors, Halves
from .dominance cimport Dominance, Share
from .decision_trees cimport raise_bound

from functools import partial
from math import comb, prod

from .budget import Exhausted
from .ties import Solution

MAX_VARIABLES = 64

# None of these numbers can make a result wrong. They decide how soon a minimum is proven. The figures are for the 34
# published rules with cores of 20 or more variables, all of which are proven in 6 s together.
cdef enum:
    # The steps that are charged for work which has no loop to count, and the bytes for an item of a dict.
    STATE_STEPS = 4
    HEAVY_STEPS = 50  # for setting up the search of a heavy part
    ITEM_BYTES = 200
    # The heavy parts may take this many steps before the main search has taken any. A tenth or ten times as many made
    # no difference. Without heavy parts, four of the rules are not proven, and the time is 78 s.
    HEAVY_GRACE = 20_000
    # The search takes this many steps however far it is from a proof. A quarter would do for these rules, but with none
    # they take half as long again.
    PATIENCE = 8_000_000
    # Visiting an orbit is taken to cost this many steps for each node of the graph. With 2 all the rules are proven
    # too, but with 32 the one that needs its orbits is not.
    ORBIT_STEPS = 8

# The bound of a cofactor is raised by at least this many tests at a time. Smaller strides come back to a state more
# often, and larger ones prove more than is needed: a quarter of it gained nothing, and four times it took 8 s.
cdef double STRIDE = 0.02


cdef struct State:
    uint64_t unplaced
    double cost, remaining  # remaining is a lower bound on the cost still to come
    int start, size  # of its cut; the size is -1 until the cut is made
    int parent, last  # a way here, from which the cut is made


cdef struct Pending:
    double estimate
    int state


cdef inline bint before(Pending a, Pending b) noexcept:
    return a.estimate < b.estimate or (a.estimate == b.estimate and a.state > b.state)


cdef int heavier_first(const void* first, const void* second) noexcept nogil:
    cdef const Share* a = <const Share*>first
    cdef const Share* b = <const Share*>second
    if a.weight == b.weight:
        return a.node - b.node
    return -1 if a.weight > b.weight else 1


cdef double total_weight(const Share* cut, int size) noexcept:
    cdef double mass = 0
    cdef int i
    for i in range(size):
        mass += cut[i].weight
    return mass


@cython.final
cdef class Orbits:
    """Sets of variables that differ by swaps of whole units are an orbit. They cost the same, so they are one state."""

    cdef int n_groups
    cdef int[32] counts, widths  # by group: its units, and the variables of each
    cdef int[64] variables  # group by group, and unit by unit

    def __init__(self, groups):
        for self.n_groups, units in enumerate(groups, 1):
            self.counts[self.n_groups - 1], self.widths[self.n_groups - 1] = len(units), len(units[0])
        for i, variable in enumerate([variable for units in groups for unit in units for variable in unit]):
            self.variables[i] = variable

    cdef uint64_t key(self, uint64_t unplaced) noexcept:
        """Return the set in which the units of each group are sorted by which of their variables are unplaced."""
        cdef uint64_t[32] patterns
        cdef uint64_t pattern
        cdef int* variables = self.variables
        cdef int group, unit, i, width
        for group in range(self.n_groups):
            width = self.widths[group]
            for unit in range(self.counts[group]):
                pattern = 0
                for i in range(width):
                    pattern |= (unplaced >> variables[unit * width + i] & 1) << i
                    unplaced &= ~bit(variables[unit * width + i])
                i = unit
                while i and patterns[i - 1] > pattern:
                    patterns[i] = patterns[i - 1]
                    i -= 1
                patterns[i] = pattern
            for i in range(self.counts[group] * width):
                unplaced |= (patterns[i // width] >> i % width & 1) << variables[i]
            variables += self.counts[group] * width
        return unplaced

    cpdef list moves(self, dict goals, uint64_t unplaced):
        """List the variables that lead from a set to one of the keys that ``goals`` has for it."""
        keys = goals[self.key(unplaced)]
        cdef int v
        return [v for v in range(64) if unplaced & bit(v) and self.key(unplaced & ~bit(v)) in keys]


@cython.final
cdef class AStar:
    """One search: of the whole function, or of a heavy part. All searches of a function share their cofactors."""

    cdef Orbits orbits
    cdef bint visits_all_orbits  # if they are few, that is cheaper than bounds which know of no symmetry
    cdef Dominance rules
    cdef Cofactors cofactors
    cdef Budget budget
    cdef dict heavy_parts  # a cut, scaled -> a bound on its cost; shared with the searches of such parts
    cdef Memo numbers  # key of a set of variables -> state
    cdef State* states
    cdef Share* shares
    cdef Pending* heap
    cdef size_t n_states, n_shares, n_heap, states_capacity, shares_capacity, heap_capacity
    cdef long long steps_at_start, heavy_steps, steps_to_keep
    cdef double to_beat  # the length of the best order that is known
    cdef double proven  # no order is shorter than this
    cdef double unit  # all lengths are whole multiples of it
    cdef double error  # more than rounding has moved any length so far; docs/theory.md derives it
    cdef double error_per_share

    def __init__(self, Dominance rules, Orbits orbits, dict heavy_parts, double to_beat, double unit):
        self.rules, self.cofactors, self.budget = rules, rules.cofactors, rules.cofactors.budget
        self.heavy_parts, self.numbers, self.to_beat, self.unit = heavy_parts, Memo(), to_beat, unit
        self.orbits, self.steps_at_start = orbits, self.budget.steps
        cdef int v
        for v in range(self.cofactors.n):
            self.error_per_share += ldexp(self.cofactors.cost[v] * (self.cofactors.n + 1), -50)

    def __dealloc__(self):
        free(self.states)
        free(self.shares)
        free(self.heap)

    cdef size_t held(self) noexcept:
        """Return the bytes that this search has taken for itself."""
        return (
            self.states_capacity * sizeof(State)
            + self.shares_capacity * sizeof(Share)
            + self.heap_capacity * sizeof(Pending)
            + (self.numbers.mask - Memo().mask) * sizeof(Entry)
        )

    cdef inline bint is_hopeless(self, double estimate) noexcept:
        """Tell whether an estimate rules out a shorter order, which would be shorter by a whole unit."""
        return estimate >= self.to_beat + 4 * self.error - self.unit

    cdef int push(self, int state) except -1:
        cdef Pending new = Pending(self.states[state].cost + self.states[state].remaining, state)
        cdef size_t i = self.n_heap
        if self.is_hopeless(new.estimate):
            return 0
        self.heap = <Pending*>self.budget.reserve(self.heap, &self.heap_capacity, i + 1, sizeof(Pending))
        self.n_heap += 1
        while i and before(new, self.heap[(i - 1) // 2]):
            self.heap[i] = self.heap[(i - 1) // 2]
            i = (i - 1) // 2
        self.heap[i] = new
        return 0

    cdef Pending pop(self) noexcept:
        self.n_heap -= 1
        cdef Pending first = self.heap[0], last = self.heap[self.n_heap]
        cdef size_t i = 0, child = 1
        while child < self.n_heap:
            child += child + 1 < self.n_heap and before(self.heap[child + 1], self.heap[child])
            if not before(self.heap[child], last):
                break
            self.heap[i] = self.heap[child]
            i, child = child, 2 * child + 1
        self.heap[i] = last
        return first

    cdef State* find(self, uint64_t unplaced) noexcept:
        if not unplaced:  # a table has no key 0, so the goal has a place of its own
            return &self.states[0]
        cdef Entry* entry = self.numbers.find(self.orbits.key(unplaced))
        return NULL if entry == NULL else &self.states[entry.first]

    cdef int add_state(self, State state) except -1:
        self.states = <State*>self.budget.reserve(
            self.states, &self.states_capacity, self.n_states + 1, sizeof(State)
        )
        self.states[self.n_states] = state
        if state.unplaced:
            self.budget.enter(self.numbers, self.orbits.key(state.unplaced), self.n_states)
        self.n_states += 1
        return self.n_states - 1

    cdef int reach(self, State state) except -1:
        """Record a way to a state, unless one as short is known."""
        cdef State* known = self.find(state.unplaced)
        self.budget.spend(STATE_STEPS)
        if known == NULL:
            return self.push(self.add_state(state))
        if state.cost >= known.cost:
            return 0
        known.cost, known.remaining = state.cost, max(known.remaining, state.remaining)
        return self.push(known - self.states)

    cdef int add_share(self, size_t start, int node, double weight) except -1:
        if node <= 1:
            return 0
        cdef size_t i = self.cofactors.facts[node].position
        if start <= i < self.n_shares and self.shares[i].node == node:
            self.shares[i].weight += weight
            return 0
        self.shares = <Share*>self.budget.reserve(self.shares, &self.shares_capacity, self.n_shares + 1, sizeof(Share))
        self.shares[self.n_shares], self.cofactors.facts[node].position = Share(weight, node), self.n_shares
        self.n_shares += 1
        return 0

    cdef void close_cut(self, State* state, size_t start) noexcept:
        """Give a state the shares that were added since ``start``."""
        state.start, state.size = start, self.n_shares - start
        qsort(self.shares + start, state.size, sizeof(Share), heavier_first)
        self.error = max(self.error, self.error_per_share * (state.size + 8))

    cdef int make_cut(self, State* state) except -1:
        """Find a state's cut by splitting each cofactor of its parent's cut on the variable that was placed last."""
        cdef size_t start = self.n_shares
        cdef State* parent = &self.states[state.parent]
        cdef double* chance = self.cofactors.chance[state.last]
        cdef Share share
        cdef Halves halves
        cdef int i
        self.budget.spend(STATE_STEPS + 2 * parent.size)
        for i in range(parent.start, parent.start + parent.size):
            share = self.shares[i]
            halves = self.cofactors.split(share.node, state.last)
            if chance[0]:
                self.add_share(start, halves.low, share.weight * chance[0])
            if chance[1]:
                self.add_share(start, halves.high, share.weight * chance[1])
        self.close_cut(state, start)
        return 0

    cdef double sum_of_bounds(self, const Share* cut, int size) noexcept:
        cdef double total = 0
        cdef int i
        for i in range(size):
            total += cut[i].weight * self.cofactors.facts[cut[i].node].bound
        return total

    cdef double bound_by_trees(self, State* state) except -1:
        """Raise the bounds of the cofactors, the heavy ones first, until they show the state to be dearer."""
        cdef Share* cut = self.shares + state.start
        cdef double mass = total_weight(cut, state.size), total, rise, old
        cdef int i, first = 0
        cdef double goal = state.remaining + STRIDE * mass
        while True:
            self.budget.spend(1 + state.size // 4)
            total = self.sum_of_bounds(cut, state.size)
            while first < state.size and self.cofactors.facts[cut[first].node].settled:
                first += 1
            if total >= goal or first == state.size:
                return total
            rise = STRIDE + (goal - total) / mass
            for i in range(first, state.size):
                if total >= goal or 4 * cut[i].weight < cut[first].weight:
                    break
                if not self.cofactors.facts[cut[i].node].settled:
                    old = self.cofactors.facts[cut[i].node].bound
                    raise_bound(self.rules, cut[i].node, old + rise)
                    total += cut[i].weight * (self.cofactors.facts[cut[i].node].bound - old)

    cdef double bound_by_heavy_part(self, State* state) except -1:
        """AStar the heaviest cofactors on their own, if they have fewer variables, and add the others' bounds.

        Heavy cofactors may want different orders, which their own bounds cannot show. Until the search meets
        that conflict, it would try every order of the variables that matter only to the light ones.
        """
        cdef Share* cut = self.shares + state.start
        cdef uint64_t support = 0
        cdef double mass = total_weight(cut, state.size), heavy = 0
        cdef int i, size = 0
        for i in range(state.size - 1):
            support |= self.cofactors.facts[cut[i].node].support
            heavy += cut[i].weight
            if count_bits(support) + 3 > count_bits(state.unplaced):
                break
            # A part must outweigh the rest and stand out from it, the more so if it is large and dear to search.
            if 2 * heavy > mass and cut[i].weight >= (2 if i < 4 else i + 1) * cut[i + 1].weight:
                size = i + 1
        if not size:
            return 0
        self.budget.spend(STATE_STEPS + 2 * size)
        part = tuple([(cut[i].node, cut[i].weight / cut[0].weight) for i in range(size)])
        if part not in self.heavy_parts:
            if self.heavy_steps > (self.steps_at_start - self.budget.steps) // 6 * 5 + HEAVY_GRACE:
                return 0  # the parts may not help, so the search itself keeps a sixth of the steps
            self.budget.take(ITEM_BYTES * (1 + size))
            self.heavy_parts[part] = self.search_part(part)
        return cut[0].weight * <double>self.heavy_parts[part] + self.sum_of_bounds(cut + size, state.size - size)

    cdef double search_part(self, tuple part) except? -1:
        """Return a lower bound for a heavy part. Its search may take half as many steps as this one has so far."""
        cdef long long steps = self.budget.steps
        cdef AStar inner = AStar(self.rules, Orbits(()), self.heavy_parts, INFINITY, 0)
        inner.steps_to_keep = max(self.steps_to_keep, steps - (self.steps_at_start - steps) // 2 - HEAVY_GRACE)
        self.budget.spend(HEAVY_STEPS)
        inner.begin(part)
        inner.run(False)
        self.budget.give_back(inner.held())
        self.heavy_steps += steps - self.budget.steps
        return inner.proven - inner.error

    cdef double next_cost(self, State* state, int v) noexcept:
        """Return what a variable costs if it is placed next: it is tested in the cofactors that depend on it."""
        cdef double mass = 0
        cdef int i
        for i in range(state.start, state.start + state.size):
            if self.cofactors.facts[self.shares[i].node].support & bit(v):
                mass += self.shares[i].weight
        return mass * self.cofactors.cost[v]

    cdef int expand(self, int number) except -1:
        cdef State state = self.states[number]
        cdef uint64_t choices = self.rules.candidates(self.shares + state.start, state.size, state.unplaced)
        cdef double cost
        cdef int v
        self.budget.spend(STATE_STEPS + state.size * (1 + count_bits(choices)) // 16)
        while choices:
            v = lowest(choices)
            choices &= choices - 1
            cost = self.next_cost(&state, v)
            self.reach(
                State(state.unplaced & ~bit(v), state.cost + cost, max(state.remaining - cost, 0), 0, -1, number, v)
            )
        return 0

    cdef int begin(self, tuple cut) except -1:
        """Make the goal, which is state 0, and the first state."""
        cdef State first = State(0, 0, 0, 0, 0, 0, 0)
        cdef int node
        for node, weight in cut:
            self.add_share(0, node, weight)
            first.unplaced |= self.cofactors.facts[node].support
        self.error_per_share *= total_weight(self.shares, self.n_shares)  # which is over 1 for a heavy part
        self.close_cut(&first, 0)
        self.add_state(State(0, INFINITY, 0, 0, 0, 0, 0))
        return self.reach(first)

    cdef void ration(self) noexcept:
        """Grant the more steps the nearer a proof is, and all of them once the gap is under 1/16 of a test."""
        cdef double share = 1 / max(16 * (self.to_beat - self.proven), 1)
        cdef long long granted = max(<long long>(share * self.steps_at_start), <long long>PATIENCE)
        self.budget.withheld = max(self.steps_at_start - granted, 0)

    cdef int run(self, bint outermost) except -1:
        """Expand states until the goal is next. The outermost search goes on until no state can match it."""
        cdef Pending next_up
        cdef State* state
        cdef double remaining
        while self.n_heap and self.budget.steps >= self.steps_to_keep:
            next_up = self.pop()
            state = &self.states[next_up.state]
            if next_up.estimate != state.cost + state.remaining:
                continue  # it has been entered again since
            if self.is_hopeless(next_up.estimate):
                break
            self.proven = max(self.proven, min(next_up.estimate, self.to_beat))
            if outermost and not self.visits_all_orbits:
                self.ration()
            if not state.unplaced:
                self.to_beat = min(self.to_beat, state.cost)
                if outermost:
                    continue
                break
            if state.size < 0:
                self.make_cut(state)
            if self.visits_all_orbits:
                self.expand(next_up.state)
                continue
            remaining = self.bound_by_trees(state)
            if remaining <= state.remaining + self.error:
                remaining = self.bound_by_heavy_part(state)
            if remaining <= state.remaining + self.error:
                self.expand(next_up.state)
            else:
                state.remaining = remaining
                self.push(next_up.state)
        return 0

    cdef dict best_moves(self):
        """Walk back from the goal, and list by key the keys that may come next on a best way there."""
        cdef dict goals = {}
        cdef list queue = [0]
        cdef uint64_t key, above
        cdef State* state
        cdef State* parent
        cdef int v, move
        for key in queue:
            state = self.find(key)
            self.budget.take(ITEM_BYTES)
            for v in range(self.cofactors.n):
                parent = NULL if key & bit(v) else self.find(key | bit(v))
                if parent == NULL or parent.size < 0:
                    continue
                above, move = self.orbits.key(parent.unplaced), v
                if parent.unplaced != key | bit(v):
                    move = self.orbits.moves({above: [key]}, parent.unplaced)[0]
                if parent.cost + self.next_cost(parent, move) <= state.cost + 2 * self.error:
                    if above not in goals:
                        queue.append(above)
                    goals.setdefault(above, set()).add(key)
            self.budget.spend(STATE_STEPS)
        return goals


def _orbit_count(levels, groups):
    """Count the orbits. Within a group, an orbit is a multiset of patterns of placed variables, one for each unit."""
    alone = levels - sum([len(unit) for units in groups for unit in units])
    return prod([comb(len(units) + (<object>1 << len(units[0])) - 1, len(units)) for units in groups]) << alone


def search(Graph graph not None, blocks, earlier, double to_beat, double unit, Budget budget not None, units=()):
    """Look for an order shorter than ``to_beat``. All lengths are whole multiples of ``unit``, unless it is 0.

    ``blocks`` has the block at each level, and ``earlier`` the mask of the levels that may be taken to come
    before it. ``units`` are the graph's `symmetric_units`. Return a lower bound on any shorter order, infinite if
    there is none, and the solution if one was found.
    """
    if not 0 < graph.levels <= MAX_VARIABLES:
        raise ValueError(f"the search takes 1 to {MAX_VARIABLES} variables")
    cdef AStar outer = None
    try:
        outer = AStar(Dominance(Cofactors(graph, blocks, budget), blocks, earlier), Orbits(units), {}, to_beat, unit)
        if units:
            outer.visits_all_orbits = _orbit_count(graph.levels, units) * graph.size * ORBIT_STEPS <= budget.steps
        outer.begin(((graph.root, 1.0),))
        outer.run(True)
        budget.withheld = 0
        if outer.is_hopeless(outer.states[0].cost) and outer.to_beat == to_beat:
            return INFINITY, None
        solution = Solution(outer.states[0].cost, outer.error, partial(outer.orbits.moves, outer.best_moves()))
        return solution.length - 2 * outer.error, solution
    except Exhausted:
        return (0 if outer is None else outer.proven - 2 * outer.error), None
