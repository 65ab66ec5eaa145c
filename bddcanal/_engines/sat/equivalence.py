"""Prove that rules which are written differently have the same functions, without a diagram.

One question for the whole is hopeless on two multipliers, however alike they are. But two ways to write one
circuit have many equal gates. We prove those equal from the inputs up, so that each proof is short. That is
known as SAT sweeping.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from ..._syntax.netlist import Cone
from ..._syntax.operation import Written
from ..gate_rule import GateRule
from ..gates import GateGraph
from ..outputs import shared_work
from ..turn import Turn
from .rows import ALL_ROWS, random_batch
from .simulation import Simulation
from .solver import solver_for
from .witnesses import BATCHES

_MOST_CONFLICTS = 300  # for two gates; where that is not enough, gates further on may still meet


class _Source(NamedTuple):
    graph: GateGraph
    root: int
    names: tuple[str, ...]  # of the graph's inputs


def are_equal(pairs: Iterable[tuple[Written, Written]], turn: Turn) -> bool:
    """Tell whether the two rules of every pair are the same function."""
    graph, differs = _miter(pairs)
    if differs < 2:
        return not differs
    with solver_for(graph, differs, turn) as solver:
        for first, second in _alike_gates(graph, turn):
            for assumed in ([first, second ^ 1], [first ^ 1, second]):
                turn.spend(solver.work_per_conflict)
                if solver.is_possible(assumed, _MOST_CONFLICTS) is not False:
                    break
                solver.require_any([literal ^ 1 for literal in assumed])
        return not solver.is_possible([differs])


def _miter(pairs: Iterable[tuple[Written, Written]]) -> tuple[GateGraph, int]:
    """Return a literal that holds where some pair differs, in a graph that has no other gates."""
    sources = [(_source(first), _source(second)) for first, second in pairs]
    by_graph: dict[GateGraph, list[_Source]] = {}  # the outputs of a netlist are copied together
    for source in chain.from_iterable(sources):
        by_graph.setdefault(source.graph, []).append(source)
    names = dict.fromkeys(name for group in by_graph.values() for name in group[0].names)
    literals = {name: 2 * i + 2 for i, name in enumerate(names)}
    both = GateGraph(len(names))
    copies: dict[_Source, int] = {}
    for graph, group in by_graph.items():
        inputs = {i: literals[name] for i, name in enumerate(group[0].names)}
        roots = both.add_copy(graph, [source.root for source in group], inputs, keep_thresholds=False)
        copies.update(zip(group, roots, strict=True))
    agree = 1
    for first, second in sources:
        agree = both.conjoin(agree, both.differ(copies[first], copies[second]) ^ 1)
    miter = GateGraph(len(names))
    return miter, miter.add_copy(both, [agree ^ 1], {})[0]


def _source(written: Written) -> _Source:
    if isinstance(written, Cone):
        shared = shared_work(written.netlist)
        return _Source(shared.graph, shared.literals[written.signal], shared.names)
    rule = GateRule(written)
    return _Source(*rule.gates, rule.names)


def _alike_gates(graph: GateGraph, turn: Turn) -> Iterator[tuple[int, int]]:
    """Pair each gate with the first literal, if any, that has the same values in all simulated rows."""
    signatures = [0] * graph.size  # hashes of the values
    negated: list[int] = []  # the nodes are taken with the sign that makes them false in the first row
    for seed in range(BATCHES):
        turn.spend(2 * graph.size)
        simulation = Simulation(graph, random_batch(graph.inputs, seed))
        columns = [simulation.column(2 * node) for node in range(graph.size)]
        negated = negated or [column & 1 for column in columns]
        signatures = [
            hash((signature, column ^ ALL_ROWS * sign))
            for signature, column, sign in zip(signatures, columns, negated, strict=True)
        ]
    earliest: dict[int, int] = {}
    for node in range(1, graph.size):
        literal = 2 * node + negated[node]
        if (other := earliest.setdefault(signatures[node], literal)) != literal:
            yield other, literal
