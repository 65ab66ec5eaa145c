"""A manager that does not reorder by itself and keeps to its room and its deadline, for each engine."""

import weakref
from collections.abc import Iterable
from typing import Any, TypeAlias

from ..._limits import Deadline, active_limits
from .backend import engine_for_work, has_cudd
from .native import Native, is_connected
from .portable import Portable

_BYTES_PER_NODE = 128  # in CUDD, with its share of the hash tables and the cache
_BYTES_PER_VARIABLE = 2400
_BYTES_PER_SLOT = 32  # of the cache
_SLOTS_PER_NODE = 16  # of the limit: how far the cache of one operation may grow
_DEFAULT_SLOTS = 2**18  # dd's own choice, which takes milliseconds to set up


class CuddDriver:
    """dd.cudd. Where a build hides CUDD's own calls, an operation cannot be stopped once it has begun."""

    work_per_node = 1

    def __init__(self, names: Iterable[str], expected_nodes: int, deadline: Deadline) -> None:
        native = is_connected()
        slots = min(max(expected_nodes, 256), _DEFAULT_SLOTS) if native else _DEFAULT_SLOTS
        self.manager = engine_for_work().BDD(memory_estimate=2**22, initial_cache_size=slots)
        # Without the cap, declaring many variables would enlarge the cache.
        self.manager.configure(reordering=False, loose_up_to=2**24, min_hit=1, max_cache_hard=slots)
        self.manager.declare(*names)
        self.calls = Portable(self.manager, deadline)
        if native:
            self.calls = Native(self.manager, deadline, min(_SLOTS_PER_NODE * active_limits().nodes, 2**28))

    def set_room(self, nodes: int) -> None:
        """Make operations fail once the manager holds about this many nodes."""
        variables = len(self.manager.vars)
        self.manager.configure(max_cache_hard=min(nodes // 2, 2**26))
        if isinstance(self.calls, Native):
            self.calls.set_room(nodes + variables)
        else:
            fixed = _BYTES_PER_SLOT * _DEFAULT_SLOTS + _BYTES_PER_VARIABLE * variables
            self.manager.configure(max_memory=min(fixed + _BYTES_PER_NODE * nodes, 2**62))

    def sift(self, effort: int) -> None:
        """Improve the order, unless the nodes times the variables, which is the cost, exceed ``effort``."""
        variables = len(self.manager.vars)
        # Moving a variable also costs a pass over the 256 slots of each level, however empty.
        if (len(self.manager) + 50 * variables) * variables <= effort:
            self.calls.work += len(self.manager) * variables // 2
            self.manager.reorder()


class AutorefDriver:
    """dd.autoref, in which every step of an operation asks for a node. That is where we check."""

    work_per_node = 20  # being Python, it takes about so many times as long as CUDD

    def __init__(self, names: Iterable[str], expected_nodes: int, deadline: Deadline) -> None:
        self.manager = engine_for_work().BDD()
        self.manager.declare(*names)
        self.calls = Portable(self.manager, deadline)

    def set_room(self, nodes: int) -> None:
        # The manager's own max_nodes fails half way through adding a node, which corrupts it. We fail before.
        self.manager.collect_garbage()
        # Weak references, since a cycle through the manager would let the collector free it before its nodes.
        inner, driver = weakref.ref(self.manager.true.manager), weakref.proxy(self)
        most = nodes + len(self.manager.vars)

        def find_or_add(level: int, low: int, high: int) -> int:
            driver.calls.check()
            driver.calls.work += driver.work_per_node
            table: Any = inner()
            if len(table) >= most:
                raise RuntimeError("out of memory")
            return int(type(table).find_or_add(table, level, low, high))

        self.manager.true.manager.find_or_add = find_or_add

    def sift(self, effort: int) -> None:
        """Improve the order if that is affordable. Call `set_room` afterwards."""
        self.manager.collect_garbage()
        if len(self.manager) * len(self.manager.vars) ** 2 > effort:
            return
        # A swap that fails half way would corrupt the manager, so the checks stand between the swaps.
        table, check = self.manager.true.manager, self.calls.check
        del table.find_or_add

        def swap(*arguments: object) -> object:
            check()
            return type(table).swap(table, *arguments)

        table.swap = swap
        try:
            self.manager.reorder()
        finally:
            del table.swap


Driver: TypeAlias = CuddDriver | AutorefDriver


def new_driver(names: Iterable[str], expected_nodes: int, deadline: Deadline) -> Driver:
    return (CuddDriver if has_cudd() else AutorefDriver)(names, expected_nodes, deadline)
