"""Evaluate a gate graph in a workspace, with as few and as cheap operations as can be arranged."""

cimport cython
from libc.stdlib cimport qsort

from ..._diagram.graph cimport Graph, Node
from ..._diagram.memo cimport Scratch
from ..._syntax.ints cimport sort
from ..gates cimport AND_GATE, XOR_GATE, Gate, GateGraph
from .manager cimport AND, ITE, OR, XOR, Manager, Operator

from ..._limits import active_limits
from ..threshold import WORK_PER_NODE, threshold_graph
from .workspace import Crowded, most_room

cdef enum:
    MATCH = 8  # a diagram is a match for one that is up to this many times as large
    SMALL_OPERAND = 64  # nodes


# An AND of input literals, given by their ranks in rising order. The rank of a literal is twice the level of
# its variable, plus one if it is negated.
cdef struct Cube:
    int* ranks
    int count


cdef int compare_cubes(const void* first, const void* second) noexcept nogil:
    cdef const Cube* a = <const Cube*>first
    cdef const Cube* b = <const Cube*>second
    cdef int i
    for i in range(min(a.count, b.count)):
        if a.ranks[i] != b.ranks[i]:
            return a.ranks[i] - b.ranks[i]
    return a.count - b.count


@cython.final
cdef class Evaluation:
    """Builds the gates that the ``roots`` read. Ask for each root once."""

    cdef object workspace, false, true
    cdef Manager manager
    cdef double most_work
    cdef GateGraph graph
    cdef Scratch scratch
    cdef list built  # by node: its handle, until its last reader has taken it
    cdef list literals  # by rank
    cdef int* rank  # by literal of an input
    cdef int* readers  # by node: how many gates and roots have yet to read it
    cdef int* unvisited  # by node: how many of its operands the walk has yet to look at; -1 once it is built
    cdef int* stack
    cdef int* ranks  # for each AND, in the place of its operands

    def __init__(self, GateGraph graph not None, roots, workspace):
        cdef int level, variable, u, k
        if len(workspace.order) != graph.inputs:
            raise ValueError("the workspace must have a variable for each input")
        self.workspace, self.manager, self.graph = workspace, workspace.manager, graph
        self.false, self.true = self.manager.constant(False), self.manager.constant(True)
        self.built = [self.false] + [self.manager.variable(variable) for variable in range(graph.inputs)]
        self.built += [None] * (graph.size - graph.inputs - 1)
        self.literals, self.scratch = [], Scratch()
        self.rank, self.ranks = self.scratch.ints(2 * graph.inputs + 2), self.scratch.ints(graph.operand_count)
        for level, variable in enumerate(workspace.order):
            self.rank[2 * variable + 2], self.rank[2 * variable + 3] = 2 * level, 2 * level + 1
            self.literals += self.built[variable + 1], self.manager.negate(self.built[variable + 1])
        self.readers, self.stack = self.scratch.ints(graph.size), self.scratch.ints(graph.size)
        self.unvisited = self.scratch.ints(graph.size, -1)
        for root in roots:
            self.readers[graph.check(root) >> 1] += 1
        for u in range(graph.size - 1, graph.inputs, -1):
            if self.readers[u] and not self.is_cube(u):
                self.unvisited[u] = graph.gates[u].end - graph.gates[u].start
                for k in range(graph.gates[u].start, graph.gates[u].end):
                    self.readers[graph.operands[k] >> 1] += 1

    def build_root(self, int root):
        """Return the handle of one of the roots.

        The walk is depth-first, and takes the latest operand first, which is the deepest in a netlist. So a
        gate is built just before it is needed, and few diagrams are alive at once.
        """
        cdef int u = self.graph.check(root) >> 1, operand, height = self.unvisited[u] >= 0
        if not self.readers[u]:
            raise ValueError(f"{root} is not among the roots")
        self.most_work, self.stack[0] = self.workspace.most_work, u
        while height:
            u = self.stack[height - 1]
            self.unvisited[u] -= 1
            if self.unvisited[u] < 0:
                self.built[u] = self.build(u)
                height -= 1
                continue
            operand = self.graph.operands[self.graph.gates[u].start + self.unvisited[u]] >> 1
            if self.unvisited[operand] >= 0:
                self.stack[height] = operand
                height += 1
        return self.take(root)

    cdef object build(self, int u):
        cdef Gate gate = self.graph.gates[u]
        if gate.kind == AND_GATE:
            return self.conjunction(u)
        if gate.kind == XOR_GATE:
            return self.balanced(XOR, [operand for _, _, operand in self.operands(gate)])
        return self.threshold(gate)

    cdef object apply(self, Operator operator, first, second, third=None):
        self.manager.operations += 1
        while True:
            result = self.manager.apply(operator, first, second, third)
            self.manager.check()
            if self.manager.work > self.most_work:
                raise Crowded
            if result is not None:
                return result
            self.workspace.make_room()

    cdef inline bint is_cube(self, int u) noexcept:
        """Tell whether a node is an AND of input literals. Those are built only by the gates that read them."""
        cdef Gate gate = self.graph.gates[u]
        return gate.kind == AND_GATE and self.graph.operands[gate.end - 1] >> 1 <= self.graph.inputs

    cdef Cube cube_in(self, int u) noexcept:
        """Return the input literals among the operands of an AND. They come first, as operands are sorted."""
        cdef Gate gate = self.graph.gates[u]
        cdef Cube cube = Cube(self.ranks + gate.start, 0)
        cdef int k
        for k in range(gate.start, gate.end):
            if self.graph.operands[k] >> 1 <= self.graph.inputs:
                cube.ranks[cube.count] = self.rank[self.graph.operands[k]]
                cube.count += 1
        sort(cube.ranks, cube.count)
        return cube

    cdef object take(self, int literal):
        """Return the diagram of a literal, and let go of it after its last reader."""
        cdef int u = literal >> 1
        diagram = self.built[u]
        if diagram is None:
            diagram = self.built[u] = self.prefix(self.cube_in(u), self.true)
        self.readers[u] -= 1
        if not self.readers[u] and u > self.graph.inputs:
            self.built[u] = None
        return self.manager.negate(diagram) if literal & 1 else diagram

    cdef object prefix(self, Cube cube, rest):
        """AND a cube with a diagram, from the bottom up: each literal then adds one node."""
        cdef int i
        for i in range(cube.count - 1, -1, -1):
            rest = self.apply(AND, self.literals[cube.ranks[i]], rest)
        return rest

    cdef object balanced(self, Operator operator, list parts):
        """Combine parts in turn, but gather the next ones apart until they are a match for those before.

        Folding from one end would rebuild the whole for every part. Combining pairwise would make large
        diagrams of loose constraints, which the earlier parts would have kept small.
        """
        if len(parts) == 2:
            return self.apply(operator, parts[0], parts[1])
        cdef list groups = [], sizes = []
        cdef Py_ssize_t size
        parts.reverse()
        while parts:
            group = parts.pop()
            size = self.manager.size(group) if parts else 0
            while groups and (not parts or MATCH * size >= <Py_ssize_t>sizes[len(sizes) - 1]):
                sizes.pop()
                group = self.apply(operator, groups.pop(), group)
                size = self.manager.size(group) if parts else 0
            groups.append(group)
            sizes.append(size)
        return groups[0]

    cdef object any_cube(self, Cube* cubes, int count):
        """OR cubes, factoring out the prefixes that they share. ``cubes`` has one place to spare.

        Sorted cubes are the paths of a trie in depth-first order. We keep the current path, and at each depth
        the diagrams of the branches that are finished there.
        """
        cdef list branches = [None]
        cdef Cube cube, path = Cube(NULL, 0)
        cdef int i, shared
        qsort(cubes, count, sizeof(Cube), compare_cubes)
        cubes[count] = path
        for i in range(count + 1):
            cube, shared = cubes[i], 0
            while shared < min(path.count, cube.count) and path.ranks[shared] == cube.ranks[shared]:
                shared += 1
            if path.count and shared == path.count:
                continue  # a shorter cube covers this one
            rest = self.true
            while path.count > shared:
                if (finished := branches.pop()) is not None:
                    (<list>finished).append(rest)
                    rest = self.any_branch(finished)
                path.count -= 1
                rest = self.apply(AND, self.literals[path.ranks[path.count]], rest)
            if i and branches[shared] is None:
                branches[shared] = [rest]
            elif i:
                (<list>branches[shared]).append(rest)
            path = cube
            for _ in range(cube.count - shared):
                branches.append(None)
        return self.any_branch(branches[0])

    cdef object any_branch(self, list branches):
        """OR the branches of a trie's node. Each starts below the one before, so we go from the bottom up."""
        result = branches.pop()
        while branches:
            result = self.apply(OR, branches.pop(), result)
        return result

    cdef object conjunction(self, int u):
        """Build an AND. Its negated cubes, which are clauses, make one part, where the first of them stands."""
        cdef Gate gate = self.graph.gates[u]
        cdef Scratch scratch = None
        cdef Cube* cubes = NULL
        cdef list parts = []
        cdef int k, literal, count = 0, first_clause = 0
        for k in range(gate.start, gate.end):
            literal = self.graph.operands[k]
            if literal & 1 and self.is_cube(literal >> 1):
                if not count:
                    scratch, first_clause = Scratch(), len(parts)
                    cubes = <Cube*>scratch.zeros((gate.end - k + 1) * sizeof(Cube))
                cubes[count] = self.cube_in(literal >> 1)
                count += 1
            elif literal >> 1 > self.graph.inputs:
                parts.append(self.take(literal))
        if count:
            parts.insert(first_clause, self.manager.negate(self.any_cube(cubes, count)))
        return self.prefix(self.cube_in(u), self.balanced(AND, parts))

    cdef list operands(self, Gate gate):
        """Take a gate's operands, each after its level and its place in the gate, and sort them."""
        cdef list taken = [self.take(self.graph.operands[k]) for k in range(gate.start, gate.end)]
        return sorted([(self.manager.level(taken[i]), i, taken[i]) for i in range(len(taken))])

    cdef object threshold(self, Gate gate):
        """Build a threshold's diagram as if its operands were variables, and put them in from the bottom up."""
        cdef bint of_inputs = True
        cdef int k, u, level
        cdef Graph graph
        cdef Node node
        for k in range(gate.start, gate.end):
            of_inputs &= self.graph.operands[k] >> 1 <= self.graph.inputs
        operands = self.operands(gate)
        weights, threshold = self.graph.weighings[gate.weighing]
        graph, kept = self.threshold_shape([weights[place] for _, place, _ in operands], threshold, of_inputs)
        cdef list rows = [[] for _ in kept], built = [self.false, self.true] + [None] * (graph.size - 2)
        cdef int* parents = self.scratch.ints(graph.size)  # that are still to be built
        for u in range(2, graph.size):
            node = graph.node[u]
            (<list>rows[node.level]).append(u)
            parents[node.low] += 1
            parents[node.high] += 1
        for level in reversed(range(graph.levels)):
            operand = operands[kept[level]][2]
            tests, variables = (None, None) if of_inputs else self.tests_of(operand)
            for u in rows[level]:
                node = graph.node[u]
                if of_inputs:
                    built[u] = self.apply(ITE, operand, built[node.high], built[node.low])
                else:
                    built[u] = self.choice(operand, tests, variables, built[node.high], built[node.low])
                for k in (node.low, node.high):
                    parents[k] -= 1
                    if not parents[k]:
                        built[k] = None
        return built[graph.root]

    cdef tuple tests_of(self, operand):
        """Return the graph of a small operand, and the variable at each of its levels."""
        if self.manager.size(operand) > min(SMALL_OPERAND, active_limits().nodes // 4):
            return None, None
        graph, levels = self.manager.export(operand)
        order = self.workspace.present_order()
        return graph, [self.manager.variable(order[level]) for level in levels]

    cdef object choice(self, operand, Graph tests, list variables, high, low):
        """Choose between two branches, the low of which implies the high, in a way that suits every engine.

        OxiDD's ITE is direct only on a variable, and bounded only if that lies above the branches. So a small
        operand that lies wholly above them is put on top of them node by node.
        """
        cdef int u, top = min(self.manager.level(high), self.manager.level(low))
        cdef list built = [low, high]
        cdef Node node
        if variables and self.manager.level(variables[len(variables) - 1]) < top:
            for u in range(2, tests.size):
                node = tests.node[u]
                built.append(self.apply(ITE, variables[node.level], built[node.high], built[node.low]))
            return built[tests.root]
        if self.manager.level(operand) <= top:
            return self.apply(ITE, operand, high, low)
        return self.apply(OR, self.apply(AND, operand, high), low)

    cdef tuple threshold_shape(self, list weights, threshold, bint of_inputs):
        """Call `threshold_graph` within the room and the work. Over gates, it may be far larger than the result."""
        while True:
            affordable = (self.most_work - self.manager.work) / WORK_PER_NODE + 1
            most = min(self.workspace.room if of_inputs else most_room(), affordable)
            shape = threshold_graph(weights, threshold, most, self.manager.deadline)
            self.manager.work += int(WORK_PER_NODE * (most if shape is None else shape[0].size))
            if shape is not None:
                return shape
            if self.manager.work > self.most_work or not of_inputs:
                raise Crowded
            self.workspace.make_room()
