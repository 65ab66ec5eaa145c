"""A diagram as a flat array, and the store in which such arrays are put together."""

cimport cython
from cpython cimport array
from cpython.exc cimport PyErr_CheckSignals
from libc.limits cimport INT_MAX
from libc.stdlib cimport free
from libc.string cimport memset

import array

from .._limits import too_many_nodes
from .memo cimport pair_key, resized, scramble

cdef array.array INTS = array.array("i")

BELOW, NOT_BELOW = 2, 3


@cython.final
cdef class Graph:
    """An immutable reduced ordered diagram without names or complement edges.

    Nodes 0 and 1 are the terminals, at level ``levels``. Every level above has a node. Nodes are numbered
    as a depth-first walk, low edge first, leaves them: children come before parents, the root is last,
    and equal functions of the levels have equal arrays.
    """

    def __eq__(self, other):
        return isinstance(other, Graph) and self.root == other.root and self.data == (<Graph>other).data

    def __hash__(self):
        return hash(self.data) ^ self.root

    def nodes(self):
        """Return (level, low, high) for every node, the terminals included."""
        return [(self.node[u].level, self.node[u].low, self.node[u].high) for u in range(self.size)]

    def evaluate(self, values):
        """Follow the path that a value for each level selects."""
        cdef int u = self.root
        while u > 1:
            u = self.node[u].high if values[self.node[u].level] else self.node[u].low
        return u

    def below(self, int root):
        """Return the graph of one node, and the levels that it keeps."""
        if not 0 <= root < self.size:
            raise IndexError(root)
        return extract(self.node, max(root + 1, 2), root)

    def negate(self):
        return rebuild(self, {}, True)[0]

    def restrict(self, dict values):
        """Fix the value of some levels. Return the graph and the levels that it keeps."""
        return rebuild(self, values, False)

    def graft(self, int if_false, int if_true, Graph below not None):
        """Put this graph on top of another, whose levels are all new, and return as `restrict` does.

        Each terminal gives way to one of 0, 1, BELOW and NOT_BELOW.
        """
        cdef Store store = Store()
        cdef int[4] ends = [0, 1, 0, 0]
        if BELOW in (if_false, if_true):
            ends[2] = copy_into(store, below, self.levels, 0, 1)
        if NOT_BELOW in (if_false, if_true):
            ends[3] = copy_into(store, below, self.levels, 1, 0)
        return store.graph(copy_into(store, self, 0, ends[if_false], ends[if_true]))


cdef int copy_into(Store store, Graph graph, int first_level, int if_false, int if_true) except -1:
    cdef array.array scratch = array.clone(INTS, graph.size, False)
    cdef int* image = scratch.data.as_ints
    cdef int u
    image[0], image[1] = if_false, if_true
    for u in range(2, graph.size):
        image[u] = store.add(first_level + graph.node[u].level, image[graph.node[u].low], image[graph.node[u].high])
    return image[graph.root]


cdef tuple rebuild(Graph graph, dict values, bint negated):
    cdef Store store = Store()
    cdef array.array scratch = array.clone(INTS, graph.size + graph.levels, False)
    cdef int* image = scratch.data.as_ints
    cdef int* fixed = image + graph.size
    cdef Node node
    cdef int u
    memset(image, 0xFF, len(scratch) * sizeof(int))  # -1
    image[0], image[1] = negated, not negated
    for u, value in values.items():
        fixed[u] = value
    for u in range(2, graph.size):
        node = graph.node[u]
        if fixed[node.level] >= 0:
            image[u] = image[node.high if fixed[node.level] else node.low]
        else:
            image[u] = store.add(node.level, image[node.low], image[node.high])
    return store.graph(image[graph.root])


cdef tuple extract(const Node* node, int size, int root):
    """Copy what a root reaches into a Graph. Also return the old number of each of its levels."""
    cdef array.array scratch = array.clone(INTS, 5 * <Py_ssize_t>size, True)
    cdef int* number = scratch.data.as_ints
    cdef int* stack = number + size
    cdef Node* copy = <Node*>(stack + size)
    cdef int u, count = 2, height = root > 1, deepest = -1
    number[1], stack[0] = 1, root
    while height:
        u = stack[height - 1]
        if node[u].low and not number[node[u].low]:
            stack[height] = node[u].low
            height += 1
        elif node[u].high and not number[node[u].high]:
            stack[height] = node[u].high
            height += 1
        else:
            height -= 1
            copy[count] = Node(node[u].level, number[node[u].low], number[node[u].high])
            deepest = max(deepest, node[u].level)
            number[u] = count
            count += 1

    cdef array.array ranks = array.clone(INTS, deepest + 2, True)  # never empty, as memset requires
    cdef int* rank = ranks.data.as_ints
    cdef list kept = []
    for u in range(2, count):
        rank[copy[u].level] = 1
    for u in range(deepest + 1):
        if rank[u]:
            rank[u] = len(kept)
            kept.append(u)
    for u in range(2, count):
        copy[u].level = rank[copy[u].level]
    copy[0], copy[1] = Node(len(kept), 0, 0), Node(len(kept), 1, 1)

    cdef Graph graph = Graph.__new__(Graph)
    graph.data = (<char*>copy)[: count * sizeof(Node)]
    graph.node = <const Node*><const char*>graph.data
    graph.size, graph.root, graph.levels = count, number[root], len(kept)
    return graph, tuple(kept)


cdef inline int* probe(Store store, int level, int low, int high) noexcept:
    cdef size_t i = scramble(pair_key(low, high) + <size_t>level * 0x3C6EF372FE94F82BULL) & store.mask
    cdef Node* node
    while store.slots[i]:
        node = &store.node[store.slots[i]]
        if node.low == low and node.high == high and node.level == level:
            break
        i = (i + 1) & store.mask
    return &store.slots[i]


@cython.final
cdef class Store:
    """A growing set of distinct nodes. It keeps them reduced; the caller keeps them ordered."""

    def __cinit__(self, most=INT_MAX):
        self.size, self.mask, self.most = 2, 31, min(most, INT_MAX)
        self.grow()
        self.node[0], self.node[1] = Node(INT_MAX, 0, 0), Node(INT_MAX, 1, 1)

    def __dealloc__(self):
        free(self.node)
        free(self.slots)

    cdef int grow(self) except -1:
        cdef size_t slots = 2 * self.mask + 2
        cdef int u
        if slots > INT_MAX:
            raise MemoryError
        self.node = <Node*>resized(self.node, slots // 2 * sizeof(Node))
        self.slots = <int*>resized(self.slots, slots * sizeof(int))
        memset(self.slots, 0, slots * sizeof(int))
        self.mask = slots - 1
        for u in range(2, self.size):
            probe(self, self.node[u].level, self.node[u].low, self.node[u].high)[0] = u
        return 0

    cpdef int add(self, int level, int low, int high) except -1:
        """Return the node that tests a level and goes on to low or high."""
        if low == high:
            return low
        if 2 * <size_t>self.size > self.mask:
            self.grow()
        cdef int* slot = probe(self, level, low, high)
        if not slot[0]:
            self.node[self.size] = Node(level, low, high)
            slot[0] = self.size
            self.size += 1
        return slot[0]

    cpdef tuple graph(self, int root):
        """Return the graph of a node, and the levels that it keeps."""
        return extract(self.node, self.size, root)

    def negate(self, int u):
        return ite(self, Store(), [0, 1], u, 1, 0)

    def chain(self, list choices):
        """Return the outcome of choices between pairs of nodes, each of which is made by the one before.

        The first pair is one node twice. Putting them together in pairs takes n log n steps in place of n^2.
        """
        cdef Store asked = Store() if len(choices) > 1 else None
        cdef list results = [0, 1], joined
        cdef int i, a, b, low, high
        while len(choices) > 1:
            joined = []
            for i in range(1, len(choices), 2):
                (a, b), (low, high) = choices[i - 1], choices[i]
                a = ite(self, asked, results, a, low, high)
                joined.append((a, ite(self, asked, results, b, low, high)))
            choices = joined + choices[2 * len(joined) :]
        return choices[0][0]

    def compose(self, Graph graph not None, inputs):
        """Return the node of a graph's function, with a node of this store in place of each level."""
        cdef Store asked = Store()
        cdef list results = [0, 1], image = [0, 1]
        cdef Node node
        cdef int u
        for u in range(2, graph.size):
            node = graph.node[u]
            image.append(ite(self, asked, results, inputs[node.level], image[node.low], image[node.high]))
        return image[graph.root]


cdef int ite(Store store, Store asked, list results, int condition, int low, int high) except -1:
    """If-then-else: return the node that is ``high`` where ``condition`` holds, and else ``low``.

    This is the textbook's recursion with a computed table, on a stack of its own so that depth is no limit.
    The table is ``asked``, which numbers each triple of operands by storing it as if it were a node, and
    ``results``, which holds the result for each number, or -1 while that is being worked out.
    """
    cdef list stack = []
    cdef Node choice, a, b, c
    cdef int level, if_false, if_true
    look_up(asked, results, stack, condition, low, high)
    while stack:
        PyErr_CheckSignals()
        choice = asked.node[<int>stack[len(stack) - 1]]
        level = min(store.node[choice.level].level, store.node[choice.low].level, store.node[choice.high].level)
        a = cofactors(store, choice.level, level)
        b, c = cofactors(store, choice.low, level), cofactors(store, choice.high, level)
        if (if_false := look_up(asked, results, stack, a.low, b.low, c.low)) < 0:
            continue
        if (if_true := look_up(asked, results, stack, a.high, b.high, c.high)) < 0:
            continue
        results[stack.pop()] = store.add(level, if_false, if_true)
        if store.size > store.most:
            raise too_many_nodes()
    return look_up(asked, results, stack, condition, low, high)


cdef int look_up(Store asked, list results, list stack, int condition, int low, int high) except -2:
    """Return the node of a choice if it is known. If not, put the choice on the stack and return -1."""
    if condition <= 1 or low == high:
        return high if condition else low
    if low == 0 and high == 1:
        return condition
    cdef int number = asked.add(condition, low, high)
    if number == len(results):
        results.append(-1)
        stack.append(number)
    return results[number]


cdef inline Node cofactors(Store store, int u, int level) noexcept:
    """Return a node's two cofactors at a level, which are the node itself if it lies below that."""
    return store.node[u] if store.node[u].level == level else Node(level, u, u)
