"""dd is loaded only when it is needed, its work is bounded, and it can always be stopped."""

import os
import random
import signal
from fractions import Fraction

import pytest

from bddcanal import BooleanFunction, LimitError, bias, depth, engine, limits
from bddcanal._engines.bdd import drivers
from bddcanal._engines.bdd.native import is_connected
from strategies import all_odd, chain, names, pairs, parity_checks, product_bit

needs_cudd = pytest.mark.skipif(engine() != "dd.cudd", reason="needs CUDD")
WITHOUT_CUDD = "import sys; sys.modules['dd.cudd'] = None; from bddcanal._cli import main; main(sys.argv[1:])"


def test_small_rules_do_not_import_dd(python):
    script = """
import sys, bddcanal
f = bddcanal.BooleanFunction(" | ".join(f"x{i} & !x{i + 1}" for i in range(15))) ^ "x3 & x1"
bddcanal.average_path_length(f, f.variables[::-1])
print(bddcanal.depth(f & "a" & "b | c"), "dd" in sys.modules)
"""
    assert python("-c", script) == (0, "1 False\n", "")


def test_without_cudd_only_a_wide_diagram_warns(python, write):
    def run(*arguments):
        return python("-c", WITHOUT_CUDD, *arguments, env={**os.environ, "BDDCANAL_ENGINE": ""})

    version = run("--version").out
    assert "dd.autoref" in version
    assert "Linux, macOS and WSL" in version
    assert run("analyze", write("small.bnet", f"y, {chain(16, 'right')}")).err == ""
    wide = write("wide.bnet", f"y, {chain(40, 'right')}\nz, {pairs(20)}\nw, {pairs(21)}")
    assert run("analyze", wide).err == ""
    assert run("analyze", wide, "--measures", "bias").err.count("has no CUDD") == 1


@needs_cudd
def test_cudds_own_calls_are_found():
    assert is_connected()


@needs_cudd
@pytest.mark.parametrize("native", [True, False])
def test_parity_checks_need_a_growing_cache(native, monkeypatch):
    monkeypatch.setattr(drivers, "is_connected", lambda: native)
    checks = parity_checks(10, 40, 12)
    f = BooleanFunction(all_odd(checks))
    assert (depth(f), bias(f)) == (0, Fraction(1, 2**10))
    assert f == BooleanFunction(all_odd(checks[:5])) & all_odd(checks[5:])


@needs_cudd
def test_the_room_is_kept_without_cudds_own_calls(monkeypatch):
    monkeypatch.setattr(drivers, "is_connected", lambda: False)
    with limits(nodes=2000), pytest.raises(LimitError, match="2,000 nodes"):
        BooleanFunction(product_bit(16))


def clash(count):
    """Two systems of checks that exclude each other at the last level: their AND is all work and no nodes."""
    data = [f"d{j}" for j in range(60)]

    def system(seed, last):
        generator = random.Random(seed)
        checks = [generator.sample(data, 30) for _ in range(count)]
        pin = " | ".join(data)  # a large gate that comes first, and so fixes the order
        return BooleanFunction(f"({pin}) & {all_odd(checks)} & ({last} | {' & '.join(data)} & {last})")

    return system(1, "z"), system(2, "!z")


@needs_cudd
def test_the_limit_on_time_stops_one_long_operation():
    f, g = clash(11)
    with limits(seconds=0.3, nodes=10**7), pytest.raises(LimitError, match=r"0\.3 s"):
        f & g


@pytest.mark.usefixtures("interval_timer")
@pytest.mark.parametrize("width", [24, 400])
def test_no_interrupt_is_lost(width):
    rule = " | ".join(f"{a} & !{b}" for a, b in zip(names(width), names(width)[1:], strict=False))
    depth(rule)

    def work():
        for _ in range(3000):
            BooleanFunction(rule) ^ "x1 & x7"

    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for i in range(25):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, 0.002 + i / 1700)
                work()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert depth(f"({rule}) & y") == 1
