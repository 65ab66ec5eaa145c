"""Each engine behind the one interface, against truth tables that are held as integers."""

import os
import random
from functools import reduce
from pathlib import Path

import pytest

from bddcanal import engine
from bddcanal._engines.bdd.backend import engine_for_work
from bddcanal._engines.bdd.manager import Operator
from bddcanal._limits import Deadline

WIDTH = 8
ROWS = range(2**WIDTH)
ALL = 2 ** len(ROWS) - 1
ON_TABLES = {
    Operator.AND: lambda f, g, _: f & g,
    Operator.OR: lambda f, g, _: f | g,
    Operator.XOR: lambda f, g, _: f ^ g,
    Operator.ITE: lambda f, g, h: f & g | ~f & h,
}


def new_manager(order, room=10**6):
    manager = engine_for_work().new_manager(order, 0, Deadline())
    manager.set_room(room)
    return manager


def table_of(manager, handle):
    graph, levels = manager.export(handle)
    variables = [manager.order()[level] for level in levels]
    return sum(graph.evaluate([row >> variable & 1 for variable in variables]) << row for row in ROWS)


def sum_of_pairs(manager, count):
    """Return x0 & xn | x1 & xn+1 | ..., which has 2^n nodes in the order of the numbers; or None."""
    pairs = [manager.apply(Operator.AND, *map(manager.variable, (i, count + i)), None) for i in range(count)]
    return reduce(lambda f, g: None if f is None else manager.apply(Operator.OR, f, g, None), pairs)


@pytest.mark.parametrize("seed", range(10))
def test_operations_give_the_right_functions_before_and_after_sifting(seed):
    generator = random.Random(seed)
    manager = new_manager(generator.sample(range(WIDTH), WIDTH))
    known = [(manager.variable(i), sum((row >> i & 1) << row for row in ROWS)) for i in range(WIDTH)]
    known += [(manager.constant(False), 0), (manager.constant(True), ALL)]
    for step in range(150):
        operator = generator.choice(list(Operator))
        handles, tables = zip(*generator.choices(known, k=3), strict=True)
        handle, table = manager.apply(operator, *handles), ON_TABLES[operator](*tables)
        known.append((manager.negate(handle), ALL ^ table) if step % 3 else (handle, table))
        if step % 50 == 20:
            manager.sift(10**9)
            manager.set_room(10**6)
    assert [table_of(manager, handle) for handle, _ in known] == [table for _, table in known]
    for handle, table in known:
        if 0 < table < ALL:
            level, low, high = manager.branches(handle)
            assert level == manager.level(handle) < min(manager.level(low), manager.level(high))
            top = manager.variable(manager.order()[level])
            assert table_of(manager, manager.apply(Operator.ITE, top, high, low)) == table


def test_a_parity_takes_linear_time():
    """Every level has a node and its negation, which a cache must keep apart."""
    manager = new_manager(range(100))
    f = reduce(
        lambda f, i: manager.apply(Operator.XOR, manager.variable(i), f, None),
        range(99),
        manager.constant(False),
    )
    for g in (f, manager.negate(f)):
        assert (
            manager.export(manager.apply(Operator.AND, manager.variable(99), g, None))[0].size == 2 * 99 + 2
        )


def test_sifting_finds_the_pairs():
    manager = new_manager(range(16))
    f = sum_of_pairs(manager, 8)
    assert manager.export(f)[0].size == 2**9
    manager.sift(0)
    assert list(manager.order()) == list(range(16))
    manager.sift(10**9)
    assert manager.export(f)[0].size == 2 * 8 + 2


def test_sifting_gives_the_same_order_in_every_run(python):
    script = (
        "from test_managers import *; manager = new_manager(range(16)); f = sum_of_pairs(manager, 8); "
        "manager.sift(10**9); print(*manager.order())"
    )
    (order,) = {
        python("-c", script, cwd=Path(__file__).parent, env={**os.environ, "PYTHONHASHSEED": seed}).out
        for seed in "123"
    }
    assert sorted(map(int, order.split())) == list(range(16))


def test_the_room_stops_an_operation_and_more_room_lets_it_through():
    manager = new_manager(range(24), room=200)
    early = sum_of_pairs(manager, 3)
    assert sum_of_pairs(manager, 12) is None
    manager.set_room(10**6)
    assert manager.export(sum_of_pairs(manager, 12))[0].size == 2**13
    assert early == sum_of_pairs(manager, 3)


@pytest.mark.skipif(engine() == "dd.autoref", reason="too slow on dd.autoref")
def test_the_work_is_the_same_in_every_run():
    def work():
        manager = new_manager(range(34), room=60_000)
        assert sum_of_pairs(manager, 17) is None
        manager.set_room(10**6)
        assert manager.export(sum_of_pairs(manager, 17))[0].size == 2**18
        return manager.work

    assert len({work() for _ in range(3)}) == 1
