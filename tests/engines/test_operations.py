"""The paths that need no manager give what dd gives."""

import operator
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bddcanal import BooleanFunction, LimitError, limits
from bddcanal._engines import building, operations
from bddcanal._engines.gate_rule import GateRule
from bddcanal._function import diagram_of, function_of
from bddcanal._syntax.parser import parse
from bddcanal._syntax.term import Term
from oracle import arity
from strategies import formulas, names, pairs, product_bit

pytestmark = pytest.mark.filterwarnings("ignore:.* counts a repeated argument once")
OPERATORS = st.sampled_from([operator.and_, operator.or_, operator.xor])


@st.composite
def rules(draw):
    """Draw a rule of up to 16 variables with every kind of operator."""
    generator = random.Random(draw(st.integers(0, 10**6)))
    pool = [*names(draw(st.integers(1, 16))), "0", "1"]
    parts = [generator.choice(["", "!"]) + name for name in pool[:-2] + generator.choices(pool, k=12)]
    while len(parts) > 1:
        generator.shuffle(parts)
        count = generator.randint(2, min(len(parts), 5))
        operands, parts = parts[:count], parts[count:]
        kind = generator.choice(["&", "|", "^", "^", "=>", "<=>", "maj", "sumgt", "sumlt", "sumis"])
        if kind.isalpha():
            threshold = [] if kind == "maj" else [str(generator.randint(-1, count + 1))]
            parts.append(f"{kind}({', '.join(operands + threshold)})")
        else:
            parts.append(f"({f' {kind} '.join(operands)})")
    return parts[0]


@given(rules(), st.randoms(use_true_random=True))
def test_tabulation_gives_the_graph_that_dd_gives(rule, generator):
    f = BooleanFunction(rule)
    order = generator.sample(f.variables, len(f.variables))
    tabulated = operations.reorder(diagram_of(f), order)
    assert (
        operations.reorder(building.build_in_manager(GateRule(parse(rule))), order, tables=False) == tabulated
    )


@given(rules(), rules(), st.sampled_from(["and", "or", "xor"]))
def test_operators_agree_on_both_paths(left, right, operation):
    operands = diagram_of(BooleanFunction(left)), diagram_of(BooleanFunction(right))
    tabulated, in_dd = (operations.combine(operation, *operands, tables=tables) for tables in (True, False))
    assert function_of(tabulated, tabulated.order) == function_of(in_dd, in_dd.order)


@given(formulas(1, 4), formulas(1, 4), OPERATORS)
def test_operands_on_disjoint_variables(left, right, combine):
    (text, table), (other_text, other_table) = left, right
    f = BooleanFunction(text, names(arity(table)))
    g = BooleanFunction(
        other_text.replace("x", "y").replace("yor", "xor"), [f"y{i + 1}" for i in range(arity(other_table))]
    )
    assert combine(f, g).to_truth_table() == tuple(combine(a, b) for a in table for b in other_table)


@pytest.mark.usefixtures("ticking_clock")
def test_the_limits_hold_without_a_manager():
    small, other = BooleanFunction("a ^ b ^ c ^ d"), BooleanFunction("a & e")
    for work in (
        lambda: BooleanFunction("a ^ b ^ c ^ d ^ e"),
        lambda: small ^ other,
        lambda: small ^ "y & z",
    ):
        with limits(nodes=8), pytest.raises(LimitError, match="8 nodes"):
            work()
        with limits(variables=4), pytest.raises(LimitError, match="limit of 4"):
            work()
    with limits(seconds=1e-5), pytest.raises(LimitError, match="--max-seconds"):
        BooleanFunction(" ^ ".join([product_bit(8)] * 21))


def test_a_small_rule_gets_a_better_order_to_fit_the_limit():
    with limits(nodes=12):
        assert len(BooleanFunction(pairs(4)).essential_variables) == 8


def test_a_remembered_shape_does_not_make_an_unused_name_essential():
    names, code, *_ = parse("a & !b")
    assert building.build(Term(names, code)).order == building.build(Term((*names, "c"), code)).order == names


def test_a_small_rule_is_written_in_a_good_order():
    assert str(BooleanFunction(pairs(5))) == " | ".join(f"x{i} & y{i}" for i in range(1, 6))


def test_a_wide_constant_meets_the_limit():
    with limits(nodes=1), pytest.raises(LimitError):
        BooleanFunction(" & ".join(["0", *names(24)]))


def test_a_multiplexer_by_operators_stays_small():
    f = BooleanFunction("0")
    for i in range(32):
        f |= " & ".join([f"d{i}", *(f"{'!' * (i >> j & 1)}s{j}" for j in range(5))])
    assert diagram_of(f).graph.size < 100  # 65 at best, and 2^32 with the data on top


def test_a_long_grid_is_swept_from_one_end():
    across = [f"(g{i}_{j} | g{i}_{j + 1})" for i in range(3) for j in range(29)]
    down = [f"(g{i}_{j} | g{i + 1}_{j})" for i in range(2) for j in range(30)]
    assert diagram_of(BooleanFunction(" & ".join(across + down))).graph.size < 1000


def test_a_small_rule_may_nest_deeply():
    rule = "".join(f"x{i % 16} ^ (" for i in range(32_001)) + "x1" + ")" * 32_001
    assert BooleanFunction(rule) == BooleanFunction("x0 ^ x1")


@given(
    st.lists(st.tuples(formulas(1, 3), st.sampled_from("&|"), st.booleans()), min_size=4, max_size=5),
    st.randoms(),
)
def test_parts_on_disjoint_variables(parts, generator):
    pieces = [
        (text.replace("x", f"v{i}_").replace(f"v{i}_or", "xor"), *rest)
        for i, ((text, _), *rest) in enumerate(parts)
    ]
    pieces.append(("sumis(p, q, r, 1)", "&", False))
    while len(pieces) > 1:
        (left, sign, negated), (right, *rest) = (
            pieces.pop(generator.randrange(len(pieces))) for _ in range(2)
        )
        pieces.append((f"{'!' * negated}({left} {sign} {right})", *rest))
    text = pieces[0][0]
    assert BooleanFunction(text) == BooleanFunction(f"{text} ^ 0")  # which is not cut into parts


def test_a_wide_rule_of_small_parts_needs_no_dd(python):
    rule = " | ".join(f"(a{i} & b{i} | !a{i} & c{i})" for i in range(50))
    script = f"import sys, bddcanal; print(bddcanal.depth('k & (' + {rule!r} + ')'), 'dd' in sys.modules)"
    assert python("-c", script) == (0, "1 False\n", "")
