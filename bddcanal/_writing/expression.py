"""Write a diagram as a rule, from its tree. Only a prime repeats inputs, as it is split into cofactors."""

from collections.abc import Generator, Sequence
from typing import NamedTuple, TypeAlias

from .._diagram.diagram import Diagram
from .._diagram.graph import Graph
from .._diagram.symmetry import outputs_by_count
from .._diagram.tree import Parts, find_parts, find_tree
from .._engines.tabulation import invert_order, reorder_small
from .._errors import LimitError
from .._limits import Deadline
from .._syntax.dialect import quote

_OR, _XOR, _AND, _ATOM = range(4)  # how tightly a piece of text holds together
_SIGNS = {_OR: " | ", _XOR: " ^ ", _AND: " & "}
# Each use of an input takes at least so many characters, with those that part it from the next.
_LEAST_PER_INPUT = 3
# A prime of up to so many inputs is written node by node, with no search for the trees of its cofactors. On
# random functions of 5 to 8 inputs, that is about three times as quick, and the text is 11% to 13% longer.
_SMALL_PRIME = 6


class _Text(NamedTuple):
    text: str
    tightness: int


_Texts: TypeAlias = tuple[_Text, _Text]  # a function and its negation, so that [::-1] negates
_Task: TypeAlias = tuple[
    Graph, tuple[int, ...], tuple[_Texts, ...]
]  # a graph, ranks by level, inputs by rank
_Steps: TypeAlias = Generator[_Task, _Texts, _Texts]  # yields what it needs written, in place of recursion

_FALSE, _TRUE = (_Text("0", _ATOM), _Text("1", _ATOM)), (_Text("1", _ATOM), _Text("0", _ATOM))


def write_expression(diagram: Diagram, variables: Sequence[str], limit: int, *, basic: bool = False) -> str:
    """Return a rule of at most ``limit`` characters. A ``basic`` one uses only ``!``, ``&`` and ``|``."""
    _check(sum(map(len, diagram.order)), limit)  # before the tree is sought
    names, parts, _ = find_tree(diagram, variables)
    return write_parts(parts, names, limit, basic=basic)


def write_parts(parts: Parts, names: Sequence[str], limit: int, *, basic: bool = False) -> str:
    """Write a tree, given the name of each rank."""
    text = _Writer(limit, basic).write(parts, [_atom(quote(name)) for name in names])[0].text
    _check(len(text), limit)
    return text


class _Writer:
    def __init__(self, limit: int, basic: bool) -> None:
        self.limit, self.basic = limit, basic
        self.repeats = 0  # of inputs, in the cofactors so far; they tell early that a rule will be too long

    def write(self, parts: Parts, inputs: Sequence[_Texts]) -> _Texts:
        deadline = Deadline()
        written: dict[_Task, _Texts] = {}
        steps, answer = self._tree(parts, inputs), None
        waiting: list[tuple[_Steps, _Task]] = []
        while True:
            try:
                task = next(steps) if answer is None else steps.send(answer)
            except StopIteration as finished:
                if not waiting:
                    return finished.value  # type: ignore[no-any-return]
                steps, task = waiting.pop()
                written[task] = finished.value
            if (answer := written.get(task)) is None:
                deadline.check()
                waiting.append((steps, task))
                graph, ranks, inputs = task
                steps = self._tree(find_parts(graph, ranks), inputs)

    def _tree(self, parts: Parts, inputs: Sequence[_Texts]) -> _Steps:
        rules: dict[int, _Texts] = {}
        for i in reversed(range(len(parts))):
            kind, first, at_zero, children, prime, _ = parts[i]
            below = [rules.pop(child) for child in children]
            if kind == "literal":
                rules[i] = inputs[first][::-1] if at_zero else inputs[first]
            elif prime:
                rank = {child: rank for rank, child in enumerate(children)}
                rules[i] = yield from self._prime(prime[0], [rank[child] for child in prime[1]], below)
            elif children:
                rules[i] = {"and": self._all, "or": self._any, "xor": self._odd}[kind](*below)
            else:
                rules[i] = _TRUE if at_zero else _FALSE
        return rules[0]

    def _prime(self, graph: Graph, ranks: list[int], inputs: list[_Texts]) -> _Steps:
        if not self.basic and (outputs := outputs_by_count(graph)) and (call := _count_call(outputs, inputs)):
            return self._checked(*call)
        if graph.levels <= _SMALL_PRIME:
            return self._small_prime(graph, ranks, inputs)
        nodes = graph.nodes()
        tasks = []
        for half, levels in map(graph.below, nodes[-1][1:]):
            own = [ranks[level] for level in levels]
            kept = {rank: i for i, rank in enumerate(sorted(own))}
            tasks.append((half, tuple([kept[rank] for rank in own]), tuple([inputs[rank] for rank in kept])))
        self.repeats += 1 + sum(half.levels for half, _, _ in tasks) - graph.levels
        _check(_LEAST_PER_INPUT * self.repeats, self.limit)
        return self._choice(nodes, graph.root, inputs[ranks[0]], (yield tasks[0]), (yield tasks[1]))

    def _small_prime(self, graph: Graph, ranks: list[int], inputs: list[_Texts]) -> _Texts:
        """Take the smallest of the diagrams that have one input first and the others in their own order."""
        by_rank = sorted(range(graph.levels), key=ranks.__getitem__)
        orders = ([first, *(level for level in by_rank if level != first)] for first in by_rank)
        graph, order = min(
            ((reorder_small(graph, invert_order(order)), order) for order in orders),
            key=lambda way: way[0].size,
        )
        nodes, rules = graph.nodes(), [_FALSE, _TRUE]
        for u, (level, low, high) in enumerate(nodes[2:], 2):
            rules.append(self._choice(nodes, u, inputs[ranks[order[level]]], rules[low], rules[high]))
        return rules[-1]

    def _choice(
        self, nodes: list[tuple[int, int, int]], u: int, x: _Texts, if_false: _Texts, if_true: _Texts
    ) -> _Texts:
        """Write a node, given its variable and its two children."""
        _, low, high = nodes[u]
        if high == 0 or low == 1 or (min(low, high) > 1 and _implies(nodes, high, low)):
            x, low, high, if_false, if_true = x[::-1], high, low, if_true, if_false
        if low == 0:
            return x if high == 1 else self._all(x, if_true)
        if high == 1:
            return self._any(x, if_false)
        if if_true == if_false[::-1] and not self.basic:
            return self._odd(x, if_false)
        if _implies(nodes, low, high):
            return self._any(self._all(x, if_true), if_false)
        return self._either(x, if_false, if_true)

    def _either(self, x: _Texts, if_false: _Texts, if_true: _Texts) -> _Texts:
        cases = [self._all(x, if_true), self._all(x[::-1], if_false)]
        if x[0].text.startswith("!"):  # it reads better with the plain case first
            cases.reverse()
        return self._any(*cases)

    def _all(self, *rules: _Texts) -> _Texts:
        plain, negated = zip(*rules, strict=True)
        return self._checked(_join(_AND, plain), _join(_OR, negated))

    def _any(self, *rules: _Texts) -> _Texts:
        plain, negated = zip(*rules, strict=True)
        return self._checked(_join(_OR, plain), _join(_AND, negated))

    def _odd(self, *rules: _Texts) -> _Texts:
        if len(rules) == 1:
            return rules[0]
        if not self.basic:
            others = [rule[0] for rule in rules[1:]]
            return self._checked(_join(_XOR, [rules[0][0], *others]), _join(_XOR, [rules[0][1], *others]))
        # By halves, so that n inputs are written n^2 times and not 2^n.
        a, b = self._odd(*rules[: len(rules) // 2]), self._odd(*rules[len(rules) // 2 :])
        return self._either(a, b, b[::-1])[0], self._either(a, b[::-1], b)[0]

    def _checked(self, plain: _Text, negated: _Text) -> _Texts:
        _check(min(len(plain.text), len(negated.text)), self.limit)
        return plain, negated


def _check(length: int, limit: int) -> None:
    if length > limit:
        raise LimitError(f"the written rule would be longer than the limit of {limit:,} characters")


def _atom(text: str) -> _Texts:
    return _Text(text, _ATOM), _Text("!" + text, _ATOM)


def _join(tightness: int, operands: Sequence[_Text]) -> _Text:
    texts = [text if own >= tightness else f"({text})" for text, own in operands]
    return _Text(_SIGNS[tightness].join(texts), tightness)


def _implies(nodes: list[tuple[int, int, int]], first: int, second: int) -> bool:
    seen, stack = set(), [(first, second)]
    while stack:
        u, v = pair = stack.pop()
        if u in (0, v) or v == 1 or pair in seen:
            continue
        if u == 1 or v == 0:
            return False
        seen.add(pair)
        level = min(nodes[u][0], nodes[v][0])
        us, vs = (nodes[w][1:] if nodes[w][0] == level else (w, w) for w in pair)
        stack += zip(us, vs, strict=True)
    return True


def _count_call(outputs: list[int], inputs: list[_Texts]) -> _Texts | None:
    """Write a function of the number of true inputs as maj, sumgt, sumlt or sumis, if it is one."""
    plain, negated = (", ".join([rule[side].text for rule in inputs]) for side in (0, 1))
    calls = [_count_text(outputs, plain, negated), _count_text([1 - y for y in outputs], plain, negated)]
    return (_Text(calls[0], _ATOM), _Text(calls[1], _ATOM)) if calls[0] and calls[1] else None


def _count_text(outputs: list[int], inputs: str, negated: str) -> str | None:
    if negated.count("!") < inputs.count("!"):
        outputs, inputs = outputs[::-1], negated
    if outputs == sorted(outputs):
        most = outputs.count(0) - 1
        return f"maj({inputs})" if most == (len(outputs) - 1) // 2 else f"sumgt({inputs}, {most})"
    if outputs == sorted(outputs, reverse=True):
        return f"sumlt({inputs}, {outputs.count(1)})"
    if outputs.count(1) == 1:
        return f"sumis({inputs}, {outputs.index(1)})"
    return f"!sumis({inputs}, {outputs.index(0)})" if outputs.count(0) == 1 else None
