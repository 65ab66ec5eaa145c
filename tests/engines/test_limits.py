from concurrent.futures import ThreadPoolExecutor
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec
from pathlib import Path

import pytest

import bddcanal
from bddcanal import BooleanFunction, LimitError, decompose, depth, engine, limits
from strategies import chain, names, pairs, product_bit

needs_speed = pytest.mark.skipif(engine() == "dd.autoref", reason="too slow on dd.autoref")


def test_the_kernels_are_compiled():
    package = Path(bddcanal.__file__).parent
    modules = [
        ".".join(path.relative_to(package.parent).with_suffix("").parts) for path in package.rglob("*.pyx")
    ]
    assert "bddcanal._syntax.parser" in modules
    assert all(find_spec(module).origin.endswith(tuple(EXTENSION_SUFFIXES)) for module in modules)


@needs_speed
def test_the_default_limits_stop_a_multiplier():
    with pytest.raises(LimitError, match="--max-"):
        BooleanFunction(product_bit(24))
    assert depth("a & b") == 2


def test_the_limit_on_nodes_can_be_changed():
    with limits(nodes=100), pytest.raises(LimitError, match="100 nodes"):
        BooleanFunction(product_bit(7))
    f = BooleanFunction(product_bit(7))
    for a, b in ((3, 5), (127, 127), (90, 41), (8, 8)):
        values = {f"{name}{i}": x >> i & 1 for name, x in (("a", a), ("b", b)) for i in range(7)}
        assert f(values) == a * b >> 6 & 1


def test_the_room_grows_for_a_diagram_that_needs_it():
    text = f"sumgt({','.join(names(500))}, 249) & {product_bit(9)}"
    f = BooleanFunction(text)
    assert f.cofactor(dict.fromkeys(names(250), 1)) == BooleanFunction(product_bit(9))


def test_a_remembered_rule_still_meets_the_limit():
    assert depth("a & b & c") == 3
    with limits(nodes=2), pytest.raises(LimitError):
        BooleanFunction("a & b & c")


def test_a_new_literal_meets_the_limit():
    f = BooleanFunction("a ^ b ^ c ^ d")
    with limits(nodes=5), pytest.raises(LimitError, match="5 nodes"):
        f & "z"


def test_the_limit_on_time():
    with limits(seconds=0.01), pytest.raises(LimitError, match=r"0\.01 s"):
        BooleanFunction(product_bit(16))


def test_the_limit_on_variables():
    with pytest.raises(LimitError, match="50,001 variables"):
        depth("|".join(names(50_001)))


@needs_speed
def test_a_raised_limit_does_not_overflow_the_stack():
    with limits(variables=120_000, nodes=10**6):
        f = BooleanFunction("&".join(names(100_000)) + " ^ 0")
        assert depth(f ^ BooleanFunction("x100000 & x1")) == 100_000


@needs_speed
def test_sifting_repairs_an_order_that_operators_let_grow():
    f = BooleanFunction("|".join(names(24))) ^ "|".join(names(24)).replace("x", "y")
    for i in range(1, 25):
        f ^= f"x{i} & y{i}"
    assert len(f.essential_variables) == 48


def test_threads():
    rules = [chain(n, "left") for n in range(2, 400, 7)] + [pairs(n) for n in range(2, 30)]
    with ThreadPoolExecutor(8) as pool:
        sizes = list(pool.map(lambda rule: decompose(rule).layer_sizes, rules))
    assert sizes == [(1,) * (n - 2) + (2,) for n in range(2, 400, 7)] + [()] * 28


def test_exit_is_quiet_even_with_an_error_in_a_cycle(python):
    script = f"""
import gc, bddcanal
kept = [bddcanal.BooleanFunction("a & b")]
for _ in range(2):
    try:
        with bddcanal.limits(nodes=50):
            bddcanal.BooleanFunction({product_bit(7)!r})
    except bddcanal.LimitError as error:
        gc.collect()
        kept = [error, kept]
        kept.append(kept)
print(len(kept))
"""
    assert python("-c", script) == (0, "3\n", "")


def test_a_job_that_is_cancelled_inside_an_operation_keeps_no_node(python):
    script = """
import gc, bddcanal
from bddcanal._engines.bdd.manager import Operator
from bddcanal._engines.bdd.workspace import Workspace, run_job
def job(deadline):
    space = Workspace([0, 1], 0, 100, deadline)
    first, second = map(space.manager.variable, (0, 1))
    deadline.cancel()
    space.apply(Operator.AND, first, second)
try:
    run_job(2, job)
except bddcanal.LimitError as error:
    error.cycle = error
    print("stopped")
gc.collect()
"""
    assert python("-c", script) == (0, "stopped\n", "")


def test_a_wide_rule_in_a_destructor_at_exit(python):
    script = f"""
import bddcanal
class Late:
    def __del__(self, make=bddcanal.BooleanFunction, depth=bddcanal.depth, print=print):
        print(depth({product_bit(12)!r}), depth(make({chain(40, "left") + " ^ 0"!r})))
bddcanal.BooleanFunction({chain(41, "right") + " ^ 0"!r})
late = Late()
"""
    assert python("-c", script) == (0, "0 40\n", "")


def test_without_threads_the_work_is_done_here_or_refused(monkeypatch):
    def refuse(*_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr("_thread.start_new_thread", refuse)
    assert depth(BooleanFunction(chain(300, "left") + " ^ 0")) == 300
    with pytest.raises(bddcanal.BddcanalError, match="thread"):
        BooleanFunction(chain(20_000, "left") + " ^ 0")
