import operator
import pickle
import random
from collections import Counter
from functools import reduce
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from bddcanal import (
    BooleanFunction,
    Gate,
    LimitError,
    decompose,
    is_read_once,
    is_unate,
    limits,
    read_model,
    structure,
)
from bddcanal._diagram import modules
from bddcanal._diagram.tree import _core_parts, find_parts, find_tree, rank_levels
from bddcanal._function import diagram_of
from strategies import chain, in_order, names, nested_parts, tables

from_table = BooleanFunction.from_truth_table
OPERATORS = {"and": operator.and_, "or": operator.or_, "xor": operator.xor}


def gates_of(gate):
    found = [gate]
    for each in found:
        found += each.children
    return found


def outline(gate):
    return [(each.kind, each.variables, each.function) for each in gates_of(gate)]


def check_against_the_table(f):
    table, root = f.to_truth_table(), structure(f)
    every = oracle.modules(table)

    def numbers(*gates):
        return frozenset(f.variables.index(name) for gate in gates for name in gate.variables)

    assert (root.function, root.variables) == (f, f.essential_variables)
    assert {numbers(gate) for gate in gates_of(root) if gate.kind != "constant"} == oracle.tree(table)
    for gate in gates_of(root):
        assert BooleanFunction(str(gate)) == gate.function
        assert gate.function.variables == gate.function.essential_variables == gate.variables
        assert outline(structure(gate.function)) == outline(gate)
        children = gate.children
        if gate.kind in OPERATORS:
            assert reduce(OPERATORS[gate.kind], [child.function for child in children]) == gate.function
            assert gate.kind not in {child.kind for child in children}
        elif gate.kind == "prime":
            assert len(children) >= 3
            assert not any(numbers(*pair) in every for pair in combinations(children, 2))
            for child in children:  # the rest sees only the child's value
                rests = {
                    (child.function(values), gate.function.cofactor(values))
                    for point in oracle.points(len(child.variables))
                    for values in [dict(zip(child.variables, point, strict=True))]
                }
                assert len(rests) == 2
        else:
            assert (children, gate.kind) == ((), ("constant", "literal")[len(gate.variables)])


@given(tables())
def test_tables_against_the_definition(table):
    check_against_the_table(from_table(table))
    signs = {oracle.sign(table, variable) for variable in range(oracle.arity(table))}
    assert is_unate(table) == ("both" not in signs)


@settings(max_examples=40)
@given(st.integers(3, 8), st.randoms(use_true_random=True))
def test_primes_over_parts_in_any_order(n, generator):
    f = BooleanFunction(nested_parts(generator, names(n)), names(n))
    check_against_the_table(in_order(f, generator.sample(f.variables, n)))


@settings(max_examples=40)
@given(st.integers(9, 18), st.randoms(use_true_random=True))
def test_the_order_of_the_diagram_does_not_matter(n, generator):
    f = BooleanFunction(nested_parts(generator, names(n)), names(n))
    twin = in_order(f, generator.sample(f.variables, n))
    assert (outline(structure(twin)), structure(twin), hash(structure(twin))) == (
        outline(structure(f)),
        structure(f),
        hash(structure(f)),
    )


@pytest.mark.parametrize(("n", "published"), [(3, (64, 114, 104)), (4, (832, 2154, 57240))])
def test_published_counts(n, published):
    """OEIS A224766 and A005616. Negating inputs changes no class, so one function stands for many."""
    seen, counts = set(), Counter()
    for table in oracle.all_tables(n):
        if table not in seen:
            alike = {tuple(table[i ^ flip] ^ y for i in range(2**n)) for flip in range(2**n) for y in (0, 1)}
            seen |= alike
            root = structure(table)
            kinds = [gate.kind for gate in gates_of(root)]
            if len(root.variables) == n:
                counts["read-once"] += len(alike) * is_read_once(table)
                counts["with xor"] += len(alike) * ("prime" not in kinds)
                counts["one prime"] += len(alike) * (kinds == ["prime"] + ["literal"] * n)
    assert tuple(counts.values()) == published


def test_the_published_rules(corpus, recwarn):
    rules = [f for file in corpus.glob("bnet/*.bnet") for f in read_model(file).values()]
    cores = [f for f in rules if decompose(f).recessive_variables]
    assert (len(cores), sum(map(is_read_once, cores))) == (1224, 554)


def test_negations_go_to_the_leaves():
    assert [str(child) for child in structure("!(a & (b | !c))").children] == ["!a", "!b & c"]
    assert [str(child) for child in structure("!maj(a & b, !c, d)").children] == ["!a | !b", "c", "!d"]
    assert (is_read_once("a | !a"), is_read_once("!a"), is_unate("1")) == (False, True, True)


@pytest.mark.parametrize("text", [chain(3000, "left"), chain(3000, "right")], ids=["left", "right"])
def test_a_deep_tree(text):
    root = structure(text)
    inner = root.children[-1]
    assert (len(gates_of(root)), len(inner.variables)) == (5999, 2999)
    assert str(inner).count("x") == 2998
    copy = pickle.loads(pickle.dumps(inner))
    assert (type(copy), copy, hash(copy), copy.kind) == (Gate, inner, hash(inner), inner.kind)
    assert inner != root
    assert len(repr(root)) < 300


def test_many_primes(ticking_clock):
    deep = "".join(f"maj(a{i}, " for i in range(200)) + "z" + "".join(f", b{i})" for i in range(200))
    wide = " | ".join(f"maj(a{i}, b{i}, c{i})" for i in range(200))
    for text in (deep, wide):
        assert Counter(gate.kind for gate in gates_of(structure(text)))["prime"] == 200
        assert str(structure(text)) == text
    with limits(seconds=1e-9), pytest.raises(LimitError, match="seconds"):
        structure(from_table(random.Random(0).choices((0, 1), k=256)))


def test_the_diagram_refutes_what_unlucky_points_propose(monkeypatch):
    generator = random.Random(0)
    functions = [BooleanFunction(nested_parts(generator, names(9))) for _ in range(30)]
    diagrams = [diagram_of(in_order(f, generator.sample(names(9), 9))) for f in functions]
    diagrams = [diagram for diagram in diagrams if diagram.graph.size > 24]  # smaller ones are remembered
    expected = [find_tree(diagram, names(9)) for diagram in diagrams]
    attempts = []

    def poor_point(generator, size):
        attempts.extend([generator] * (generator not in attempts))
        return [generator.randrange(2, 7) for _ in range(size)]

    monkeypatch.setattr(modules, "_point", poor_point)
    assert [find_tree(diagram, names(9)) for diagram in diagrams] == expected
    assert len(attempts) > 2 * len(diagrams) > 10


def test_layers_give_the_same_tree_as_the_search_for_modules():
    generator = random.Random(0)
    for _ in range(300):
        leaves = generator.sample(names(12), generator.randint(2, 12))
        rule = nested_parts(generator, leaves[: (inner := generator.randint(1, len(leaves)))])
        for name in leaves[inner:]:
            rule = f"{generator.choice(['', '!'])}{name} {generator.choice('&|')} ({rule})"
        diagram = diagram_of(BooleanFunction(rule))
        ranks = rank_levels(diagram, names(12))
        assert find_parts(diagram.graph, ranks) == _core_parts(diagram.graph, ranks)
