"""The path length in any order, from the tree, with diagrams only for its primes.

A variable is tested exactly when no AND or OR above it has been decided by another child. That child is then
said to *mask* it. So we go through the order, and keep for each part of the tree the chances that the
variables so far have made it 0, and 1. Each variable changes them along its way to the root. To keep those
ways short, the tree is first rebuilt as a balanced tree of pairs. docs/theory.md has the proof.

All numbers are Python's integers, so the result is exact.
"""

cimport cython

from fractions import Fraction
from math import prod
from operator import attrgetter

from .._diagram.probability import HALF, flows
from .._engines.operations import reorder
from .._errors import LimitError, as_limit_error, as_message
from .._limits import Deadline, active_limits

# A branch of more gates than this is cut into stretches. On nested rules in random orders, walking it whole is
# as quick at 100 gates, and takes twice as long at 800.
_LONG_BRANCH = 150

cdef tuple last_failure = (None, None)  # a question that `_reordered` could not answer, and the message

cdef enum Kind:
    LEAF  # a literal or a prime
    AND
    OR
    XOR
    STACK  # a stretch, and the stretch or the part that lies below it

cdef dict GATES = {"and": AND, "or": OR, "xor": XOR}


@cython.final
@cython.no_gc
cdef class State:
    """The chances that the variables so far have made a part 0, and 1, as numerators over ``whole``."""

    cdef object zero, one, whole


cdef inline State state(zero, one, whole):
    cdef State new = State.__new__(State)
    new.zero, new.one, new.whole = zero, one, whole
    return new


cdef State ZERO = state(1, 0, 1), ONE = state(0, 1, 1), OPEN = state(0, 0, 1)


@cython.final
cdef class Stretch:
    """Consecutive gates of a branch, with their other children, as a function of the part below them.

    It holds the state of the top gate if that part is 0, 1 or still open. Any other state of the part is a mixture of
    those three, so two stretches compose as matrices do.
    """

    cdef State if_zero, if_one, if_open
    cdef object unmasked  # the chance that none of those children decides its gate

    def __init__(self, State if_zero, State if_one, State if_open, unmasked):
        self.if_zero, self.if_one, self.if_open, self.unmasked = if_zero, if_one, if_open, unmasked

    cdef State top(self, State below):
        """Return the state at the top, given that of the part below."""
        rest = below.whole - below.zero - below.one
        return state(
            below.zero * self.if_zero.zero + below.one * self.if_one.zero + rest * self.if_open.zero,
            below.zero * self.if_zero.one + below.one * self.if_one.one + rest * self.if_open.one,
            below.whole * self.if_open.whole,
        )

    cdef object over(self, lower):
        """Return the longer stretch if ``lower`` is a stretch, and the state at the top if it is a state."""
        if isinstance(lower, State):
            return self.top(lower)
        cdef Stretch other = lower
        return Stretch(
            self.top(other.if_zero), self.top(other.if_one), self.top(other.if_open), self.unmasked * other.unmasked
        )


cdef State gate_state(Kind gate, State a, State b):
    whole = a.whole * b.whole
    if gate == AND:
        return state(a.zero * b.whole + (a.whole - a.zero) * b.zero, a.one * b.one, whole)
    if gate == OR:
        return state(a.zero * b.zero, a.one * b.whole + (a.whole - a.one) * b.one, whole)
    return state(a.zero * b.zero + a.one * b.one, a.zero * b.one + a.one * b.zero, whole)


cdef object unmasked(Kind gate, State child):
    """Return the chance that a child has not decided its gate, over the child's denominator."""
    if gate == XOR:
        return child.whole
    return child.whole - (child.zero if gate == AND else child.one)


@cython.final
@cython.no_gc
cdef class Node:
    """A node of the balanced tree. A gate with no second child is a stretch of that one gate.

    A node holds the values of its children, each a state or a stretch. The first child of a stack is the lower one.
    """

    cdef Kind kind
    cdef Node parent
    cdef bint is_first  # among the children of its parent
    cdef object first, second  # a leaf has its own state in ``first``
    cdef readonly int start  # the time of its first variable
    cdef object progress  # of a leaf: yields for each variable the chance of its test, and the state after it
    # While the node is on the path from the root to the last variable: the chance that nothing above has masked it,
    # and for a stretch the state of what lies below it.
    cdef bint on_path
    cdef object weight
    cdef State below

    cdef object value(self):
        if self.kind == LEAF:
            return self.first
        if self.kind == STACK:
            return (<Stretch>self.second).over(self.first)
        if self.second is not None:
            return gate_state(self.kind, self.first, self.second)
        return Stretch(
            gate_state(self.kind, ZERO, self.first),
            gate_state(self.kind, ONE, self.first),
            gate_state(self.kind, OPEN, self.first),
            unmasked(self.kind, self.first),
        )

    cdef int enter(self) except -1:
        """Extend the path from the parent to this node."""
        cdef Node parent = self.parent
        sibling = parent.second if self.is_first else parent.first
        self.on_path, self.weight, self.below = True, parent.weight, parent.below
        if parent.kind != STACK:
            self.weight *= unmasked(parent.kind, parent.below if sibling is None else sibling)
        elif self.is_first:
            self.weight *= (<Stretch>sibling).unmasked
        elif isinstance(sibling, Stretch):
            self.below = (<Stretch>sibling).top(parent.below)
        else:
            self.below = sibling
        return 0

    cdef Node leave(self):
        """Take this node off the path, hand its value to its parent, and return that."""
        self.on_path = False
        if self.is_first:
            self.parent.first = self.value()
        else:
            self.parent.second = self.value()
        return self.parent


def tree_path_length(tree, order, chances):
    """Return the path length of a tree, given an order of its variables and P(x = 1) where that is not 1/2.

    We walk from each variable to the next, and bring up to date only the nodes that we leave on the way.
    """
    cdef dict leaves = {}
    cdef Node last = balanced_tree(tree, {name: time for time, name in enumerate(order)}, chances, leaves)
    cdef Node leaf, junction
    cdef State after
    cdef list way = []
    last.on_path, last.weight, last.below = True, 1, OPEN
    deadline, total = Deadline(), 0
    for name in order:
        deadline.check()
        leaf = junction = leaves[name]
        while not junction.on_path:
            way.append(junction)
            junction = junction.parent
        while last is not junction:
            last = last.leave()
        while way:
            last = way.pop()
            last.enter()
        tested, after = next(leaf.progress)
        total = total * (after.whole // (<State>leaf.first).whole) + leaf.weight * tested
        leaf.first = after
    return Fraction(total, prod([(<State>leaf.first).whole for leaf in set(leaves.values())]))


cdef Node balanced_tree(tree, dict times, chances, dict leaves):
    """Rebuild the gates above the primes as a shallow binary tree, and enter each variable's leaf in ``leaves``.

    A wide gate becomes a balanced tree of gates of its kind, and a long branch a balanced tree of stretches.
    """
    cdef tuple parts = tree.parts
    cdef list places = [0], branch, nodes
    cdef list branches = [None] * len(parts)  # by part: a node, and the stretches above it
    cdef list heights = [0] * len(parts)
    cdef tuple children
    cdef Py_ssize_t i, child, tallest
    cdef Kind gate
    for i in places:
        if parts[i].kind in GATES:
            places += parts[i].children
    by_start = attrgetter("start")
    for i in reversed(places):
        if (kind := parts[i].kind) not in GATES:
            branches[i] = [make_leaf(tree, i, times, chances, leaves)]
            continue
        gate, children = GATES[kind], parts[i].children
        tallest = children[0]
        for child in children:
            if heights[child] > heights[tallest]:
                tallest = child
        heights[i] = heights[tallest] + 1
        branches[i] = branch = branches[tallest] if heights[i] > _LONG_BRANCH else []
        nodes = [fold(STACK, branches[child]) for child in children if branches[child] is not branch]
        if len(nodes) > 2:
            nodes.sort(key=by_start)  # which keeps the walk short
        branch.append(join(gate, fold(gate, nodes), None) if branch else fold(gate, nodes))
    return fold(STACK, branches[0])


cdef Node make_leaf(tree, i, dict times, chances, dict leaves):
    cdef Node leaf = Node.__new__(Node)
    part = tree.parts[i]
    if part.prime:
        names = sorted(tree.variables(i), key=times.get)
        leaf.progress = _progress(_reordered(tree.diagram(i), names), chances)
    else:
        names = [tree.names[part.first]]
        one, whole = chances[names[0]].as_integer_ratio() if names[0] in chances else (1, 2)
        zero = whole - one
        leaf.progress = iter([(whole, state(one, zero, whole) if part.at_zero else state(zero, one, whole))])
    for name in names:
        leaves[name] = leaf
    leaf.kind, leaf.first, leaf.start = LEAF, OPEN, times[names[0]]
    return leaf


cdef Node join(Kind kind, Node first, Node second):
    cdef Node parent = Node.__new__(Node)
    parent.kind, parent.first, parent.start = kind, first.value(), first.start
    first.parent, first.is_first = parent, True
    if second is not None:
        parent.second, parent.start = second.value(), min(first.start, second.start)
        second.parent = parent
    return parent


cdef Node fold(Kind kind, list nodes):
    """Join neighbours in pairs, round after round, and return the one node that is left."""
    cdef Py_ssize_t i
    while len(nodes) > 1:
        parents = [join(kind, nodes[2 * i], nodes[2 * i + 1]) for i in range(len(nodes) // 2)]
        nodes = parents + nodes[2 * len(parents):]
    return nodes[0]


def _reordered(prime, names):
    """Reorder, but do not fail twice in a row at one question: the length as written and the minimum both ask it."""
    global last_failure
    question = prime, names, active_limits()
    failed, message = last_failure
    if question == failed:
        raise as_limit_error(message)
    try:
        return reorder(prime, names)
    except LimitError as error:
        last_failure = question, as_message(error)
        raise


def _progress(prime, chances):
    """Yield, for each variable of a prime, the chance of its test and the prime's state after it."""
    by_level, whole = flows(prime.graph, [chances.get(name, HALF) for name in prime.order])
    zero = one = 0
    for tested, to_zero, to_one in by_level:
        zero, one = zero + to_zero, one + to_one
        yield tested, state(zero, one, whole)
