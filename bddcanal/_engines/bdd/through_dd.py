"""The engines that are driven through dd's public interface, with dd's own nodes for handles."""

import weakref
from collections.abc import Sequence
from types import ModuleType
from typing import Any

from ..._limits import Deadline
from .manager import Handle, Manager, Operator, cost_of_sifting

_WORK_PER_CALL = 10  # an operation through dd takes about 2 microseconds, however little it has to do

# In CUDD. A node's figure includes its share of the hash tables and the cache.
_BYTES_PER_NODE, _BYTES_PER_VARIABLE, _BYTES_PER_SLOT = 128, 2400, 32
DEFAULT_SLOTS = 2**18  # dd's own choice for CUDD's cache, which takes milliseconds to set up


class ThroughDd(Manager):
    """Any manager of dd, such as a user's. Ours name each variable by its number."""

    def __init__(self, bdd: Any, deadline: Deadline) -> None:
        super().__init__(deadline)
        self.bdd = bdd

    def constant(self, value: bool) -> Handle:
        return self.bdd.true if value else self.bdd.false

    def variable(self, variable: int) -> Handle:
        return self.bdd.var(str(variable))

    def apply(self, operator: Operator, first: Handle, second: Handle, third: Handle) -> Handle:
        self.work += _WORK_PER_CALL
        try:
            if operator == Operator.ITE:
                return self.bdd.ite(first, second, third)
            return self.bdd.apply(Operator(operator).name.lower(), first, second)
        except (ValueError, RuntimeError) as error:
            if "`NULL` pointer" not in str(error) and "out of memory" not in str(error):
                raise
        return None

    def negate(self, handle: Handle) -> Handle:
        return ~handle

    def size(self, handle: Handle) -> int:
        return len(handle)

    def level(self, handle: Handle) -> int:
        return min(int(handle.level), len(self.bdd.vars))

    def branches(self, handle: Handle) -> tuple[int, Handle, Handle]:
        low, high = (~handle.low, ~handle.high) if handle.negated else (handle.low, handle.high)
        return handle.level, low, high

    def order(self) -> Sequence[int]:
        return [int(self.bdd.var_at_level(level)) for level in range(len(self.bdd.vars))]

    def live_nodes(self) -> int:
        return len(self.bdd)


class PlainCudd(ThroughDd):
    """dd.cudd in a build that hides CUDD's own calls. An operation cannot be stopped once it has begun."""

    def __init__(
        self,
        dd: ModuleType,
        order: Sequence[int],
        expected_nodes: int,
        deadline: Deadline,
        slots: int = DEFAULT_SLOTS,
    ) -> None:
        super().__init__(dd.BDD(memory_estimate=2**22, initial_cache_size=slots), deadline)
        # Without the cap, declaring many variables would enlarge the cache.
        self.bdd.configure(reordering=False, loose_up_to=2**24, min_hit=1, max_cache_hard=slots)
        self.bdd.declare(*map(str, order))

    def set_room(self, nodes: int) -> None:
        fixed = _BYTES_PER_SLOT * DEFAULT_SLOTS + _BYTES_PER_VARIABLE * len(self.bdd.vars)
        self.bdd.configure(
            max_cache_hard=min(nodes // 2, 2**26), max_memory=min(fixed + _BYTES_PER_NODE * nodes, 2**62)
        )

    def sift(self, effort: int) -> None:
        if (cost := cost_of_sifting(len(self.bdd), len(self.bdd.vars))) <= effort:
            self.work += cost // 2
            self.bdd.reorder()


class Autoref(ThroughDd):
    """dd.autoref, in which every step of an operation asks for a node. That is where we check."""

    work_per_node = 20  # being Python, it takes about so many times as long as CUDD

    def __init__(self, dd: ModuleType, order: Sequence[int], expected_nodes: int, deadline: Deadline) -> None:
        super().__init__(dd.BDD(), deadline)
        self.bdd.declare(*map(str, order))

    def set_room(self, nodes: int) -> None:
        # The manager's own max_nodes fails half way through adding a node, which corrupts it. We fail before.
        self.bdd.collect_garbage()
        # Weak references, since a cycle through the manager would let the collector free it before its nodes.
        inner, engine = weakref.ref(self.bdd.true.manager), weakref.proxy(self)
        most = nodes + len(self.bdd.vars)

        def find_or_add(level: int, low: int, high: int) -> int:
            engine.check()
            engine.work += engine.work_per_node
            table: Any = inner()
            if len(table) >= most:
                raise RuntimeError("out of memory")
            return int(type(table).find_or_add(table, level, low, high))

        self.bdd.true.manager.find_or_add = find_or_add

    def sift(self, effort: int) -> None:
        """Sift each level once, the widest first. dd's `reorder` takes them in another order in each run."""
        self.bdd.collect_garbage()
        table, count = self.bdd.true.manager, len(self.bdd.vars)
        if len(table) * count**2 > effort:
            return
        # A swap that fails half way would corrupt the manager, so the checks stand between the swaps.
        del table.find_or_add
        nodes: dict[int, set[int]] = {level: set() for level in range(count)}
        for node, level, _, _ in table.levels(skip_terminals=True):
            nodes[level].add(node)
        for name in sorted(table.vars, key=lambda name: len(nodes[table.vars[name]]), reverse=True):
            sizes = {table.vars[name]: len(table)}
            for end in (0, count - 1):
                sizes |= self._move(name, end, nodes)
            self._move(name, min(sizes, key=sizes.__getitem__), nodes)

    def _move(self, name: str, end: int, nodes: dict[int, set[int]]) -> dict[int, int]:
        """Move a variable to a level, and return the size of the table at each level on its way."""
        table, sizes = self.bdd.true.manager, {}
        while (level := table.vars[name]) != end:
            self.check()
            neighbour = level + (1 if end > level else -1)
            table.swap(level, neighbour, nodes)
            sizes[neighbour] = len(table)
        return sizes
