"""Build a rule whose ANDs and ORs join small parts on disjoint variables. That needs no manager.

Each part's diagram is put above the next one's, so the whole is as large as its parts together.
"""

cimport cython
from libc.limits cimport INT_MAX

from .._diagram.graph cimport Graph, Node, Store
from .._diagram.memo cimport Scratch
from .._syntax import term

cdef int TRUE = term.TRUE, NOT = term.NOT, AND = term.AND, OR = term.OR, IFF = term.IFF
cdef int EXACTLY = term.EXACTLY, SAVE = term.SAVE, RECALL = term.RECALL

cdef enum:
    NEXT = -1  # in place of a node: the top of what was built last


# The code of one operand, and all the code in which its variables occur. Each ends before its ``end``.
cdef struct Span:
    int start, end, first_use, end_of_uses


cdef inline int item_length(const int* code) noexcept:
    """Count an operator and the numbers that follow it."""
    return 1 if code[0] >= IFF else 3 if code[0] >= EXACTLY else 3 + code[2]


@cython.final
cdef class Parts:
    cdef const int* code
    cdef Span* spans  # by end
    cdef int* local  # by variable: its number within its part, plus one
    cdef Scratch scratch

    cdef bint scan(self, int length, int count) except -1:
        """Find the span of every operand. Tell whether the code is an expression that may have parts."""
        cdef int* first = self.scratch.ints(count, -1)
        cdef int* last = self.scratch.ints(count)
        cdef int at = 0, height = 0, item, operands, last_new = 0
        cdef Span span, operand
        while at < length:
            item = self.code[at]
            if item == SAVE or item == RECALL:  # shared gates make no expression
                return False
            if item >= 0:
                if first[item] < 0:
                    first[item], last_new = at, item
                last[item] = at
            at += item_length(self.code + at)
        # If the variable that is written first is read again after all have appeared, nothing splits off.
        if count > 1 and first[0] == 0 and last[0] > first[last_new]:
            return False
        cdef int* stack = self.scratch.ints(length)
        self.spans = <Span*>self.scratch.zeros((length + 1) * sizeof(Span))
        at = 0
        while at < length:
            item = self.code[at]
            span = Span(at, at + item_length(self.code + at), INT_MAX, 0)
            if item >= 0:
                span.first_use, span.end_of_uses = first[item], last[item] + 1
            operands = 0 if item >= TRUE else 1 if item == NOT else 2 if item >= IFF else self.code[at + 1]
            for _ in range(operands):
                height -= 1
                operand = self.spans[stack[height]]
                span.start = operand.start
                span.first_use = min(span.first_use, operand.first_use)
                span.end_of_uses = max(span.end_of_uses, operand.end_of_uses)
            at = stack[height] = span.end
            self.spans[at] = span
            height += 1
        return True

    cdef inline bint is_independent(self, int end) noexcept:
        return self.spans[end].first_use >= self.spans[end].start and self.spans[end].end_of_uses <= end

    cdef int operator_at(self, int end) noexcept:
        """Return the AND, OR or NOT that ends here and has independent operands, or else 0."""
        cdef int item = self.code[end - 1]
        if end < 2 or self.spans[end - 1].end != end - 1:  # a lone operand, or a threshold's number
            return 0
        return item if item == NOT or (OR <= item <= AND and self.is_independent(end - 1)) else 0

    cdef list operands(self, int end, int operator):
        """Return where each operand of a chain ends. The shortest come first, which puts layers on top."""
        cdef list found = [], waiting = [end]
        while waiting:
            end = waiting.pop()
            if self.operator_at(end) == operator:
                waiting += end - 1, self.spans[end - 1].start
            else:
                found.append((max(end - self.spans[end].start, 2), end))
        found.sort()
        return [each[1] for each in found]

    cdef tuple cut(self, int end):
        """Return the code of a part over its own variables, and those."""
        cdef int start = self.spans[end].start, at = 0, item
        cdef bytearray copy = bytearray((<const char*>(self.code + start))[: (end - start) * sizeof(int)])
        cdef int* code = <int*><char*>copy
        cdef list variables = []
        while at < end - start:
            item = code[at]
            if item >= 0:
                if not self.local[item]:
                    variables.append(item)
                    self.local[item] = len(variables)
                code[at] = self.local[item] - 1
            at += item_length(code + at)
        return bytes(copy), variables

    cdef tuple build(self, int length, int count, build_small):
        """Work from the last part to the first, each with the nodes that follow if it is 0, and if it is 1."""
        cdef Store store = Store()
        cdef int* variable_at = self.scratch.ints(count)
        cdef int* image
        cdef list stack = [(length, 0, 1)], operands
        cdef int end, if_false, if_true, operator, u, top = 0, level = count
        cdef Graph graph
        cdef Node node
        while stack:
            end, if_false, if_true = <tuple>stack.pop()
            if_false, if_true = top if if_false == NEXT else if_false, top if if_true == NEXT else if_true
            operator = self.operator_at(end)
            if operator == NOT:
                stack.append((end - 1, if_true, if_false))
            elif operator:
                operands = self.operands(end, operator)
                last = operands.pop()
                exits = [if_false, NEXT] if operator == AND else [NEXT, if_true]
                stack += [(each, *exits) for each in operands]
                stack.append((last, if_false, if_true))
            elif self.spans[end].start == end - 1 and self.code[end - 1] >= 0:
                level -= 1
                variable_at[level] = self.code[end - 1]
                top = store.add(level, if_false, if_true)
            else:
                code, variables = self.cut(end)
                if (shape := build_small(code, len(variables))) is None:
                    return None
                graph, positions = shape
                level -= graph.levels
                for u in range(graph.levels):
                    variable_at[level + u] = variables[u if positions is None else positions[u]]
                image = self.scratch.ints(graph.size)
                image[0], image[1] = if_false, if_true
                for u in range(2, graph.size):
                    node = graph.node[u]
                    image[u] = store.add(level + node.level, image[node.low], image[node.high])
                top = image[graph.root]
        graph, levels = store.graph(top)
        return graph, tuple([variable_at[<int>each] for each in levels])


def build_from_parts(bytes code not None, int count, build_small):
    """Return the graph of a term's code and the variable at each level, or ``None`` if it has no such parts.

    ``build_small(code, count)`` does the same for one small part, with ``None`` for the order as written.
    """
    cdef Parts parts = Parts.__new__(Parts)
    cdef int length = len(code) // sizeof(int)
    parts.code, parts.scratch = <const int*><const char*>code, Scratch()
    parts.local = parts.scratch.ints(count)
    if not parts.scan(length, count) or not parts.operator_at(length):
        return None
    return parts.build(length, count, build_small)
