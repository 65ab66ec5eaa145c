"""An engine is loaded only when it is needed, its work is bounded, and it can always be stopped."""

import os
import random
import signal
from fractions import Fraction
from functools import partial
from importlib import import_module
from importlib.util import find_spec

import pytest

from bddcanal import BooleanFunction, LimitError, bias, depth, engine, limits
from bddcanal._engines.bdd import workspace
from bddcanal._engines.bdd.backend import Engine, engine_for_work
from bddcanal._engines.bdd.through_dd import PlainCudd
from bddcanal._limits import Deadline
from strategies import all_odd, chain, names, pairs, parity_checks, product_bit

needs_cudd = pytest.mark.skipif(engine() != "dd.cudd", reason="needs CUDD")
needs_speed = pytest.mark.skipif(engine() == "dd.autoref", reason="too slow on dd.autoref")


@pytest.fixture
def command_without(python):
    """Run the command in a process in which some modules cannot be imported."""

    def run(modules, *arguments, wanted=""):
        script = f"import sys; sys.modules.update(dict.fromkeys({modules}))\n"
        script += "from bddcanal._cli import main; sys.exit(main())"
        return python("-c", script, *arguments, env={**os.environ, "BDDCANAL_ENGINE": wanted})

    return run


def test_small_rules_do_not_import_dd(python):
    script = """
import sys, bddcanal
f = bddcanal.BooleanFunction(" | ".join(f"x{i} & !x{i + 1}" for i in range(15))) ^ "x3 & x1"
bddcanal.average_path_length(f, f.variables[::-1])
print(bddcanal.depth(f & "a" & "b | c"), "dd" in sys.modules)
"""
    assert python("-c", script) == (0, "1 False\n", "")


def test_oxidd_stands_in_for_cudd_in_silence(command_without, write):
    assert "engine oxidd (oxidd 0." in command_without(["dd.cudd"], "--version").out
    call = "analyze", write("wide.bnet", f"y, {pairs(20)} ^ x1"), "--measures", "bias"
    outcome = command_without(["dd.cudd"], *call, "--format", "csv")
    assert (outcome.status, outcome.err, outcome.rows[0]["essential"]) == (0, "", "40")
    assert outcome == command_without([], *call, "--format", "csv", wanted="autoref")


def test_without_a_fast_engine_only_a_wide_diagram_warns(command_without, write):
    fast = ["dd.cudd", "oxidd"]
    version = command_without(fast, "--version").out
    assert "dd.autoref" in version
    assert "pip install oxidd" in version
    assert command_without(fast, "analyze", write("small.bnet", f"y, {chain(16, 'right')}")).err == ""
    wide = write("wide.bnet", f"y, {chain(40, 'right')}\nz, {pairs(20)}\nw, {pairs(21)}")
    assert command_without(fast, "analyze", wide).err == ""
    assert command_without(fast, "analyze", wide, "--measures", "bias").err.count("pip install oxidd") == 1


@pytest.mark.parametrize(
    ("wanted", "cause"),
    [("cudd", "dd.cudd cannot be loaded"), ("oxidd", "oxidd cannot be loaded"), ("buddy", "not 'buddy'")],
)
def test_an_engine_that_is_not_there_is_refused(command_without, wanted, cause):
    outcome = command_without(["dd.cudd", "oxidd"], "--version", wanted=wanted)
    assert outcome.status
    assert cause in outcome.err
    assert "Traceback" not in outcome.err


def test_the_engine_is_the_one_asked_for():
    wanted = os.environ.get("BDDCANAL_ENGINE") or ("cudd" if find_spec("dd.cudd") else "oxidd")
    assert engine().removeprefix("dd.") == wanted


@needs_cudd
def test_cudds_own_calls_are_found():
    assert not isinstance(engine_for_work().new_manager([0], 0, Deadline()), PlainCudd)


@needs_speed
def test_parity_checks_need_a_growing_cache():
    checks = parity_checks(10, 40, 12)
    f = BooleanFunction(all_odd(checks))
    assert (depth(f), bias(f)) == (0, Fraction(1, 2**10))
    assert f == BooleanFunction(all_odd(checks[:5])) & all_odd(checks[5:])


@needs_cudd
def test_cudd_works_and_keeps_its_room_without_its_own_calls(monkeypatch):
    plain = Engine("dd.cudd", partial(PlainCudd, import_module("dd.cudd")))
    monkeypatch.setattr(workspace, "engine_for_work", lambda: plain)
    assert bias(BooleanFunction(all_odd(parity_checks(10, 40, 12)))) == Fraction(1, 2**10)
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


@needs_speed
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
