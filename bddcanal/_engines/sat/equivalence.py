"""Prove that rules which are written differently have the same functions, without a diagram.

One question for the whole is hopeless on two multipliers, however alike they are. But two ways to write one
circuit have many equal gates. We prove those equal from the inputs up, so that each proof is short. That is
known as SAT sweeping.
"""

from collections.abc import Iterable, Iterator

from ..._syntax.operation import Written
from ..gate_rule import GateRule
from ..gates import GateGraph
from ..turn import Turn
from .rows import ALL_ROWS, random_batch
from .simulation import Simulation
from .solver import solver_for
from .witnesses import BATCHES

_MOST_CONFLICTS = 300  # for two gates; where that is not enough, gates further on may still meet


def are_equal(pairs: Iterable[tuple[Written, Written]], turn: Turn) -> bool:
    """Tell whether the two rules of every pair are the same function."""
    graph, differs = _miter(list(pairs))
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


def _miter(pairs: list[tuple[Written, Written]]) -> tuple[GateGraph, int]:
    """Return a literal that holds where some pair differs, in a graph that has no other gates."""
    names = dict.fromkeys(name for pair in pairs for rule in pair for name in rule.names)
    literals = {name: 2 * i + 2 for i, name in enumerate(names)}
    both = GateGraph(len(names))

    def copy(written: Written) -> int:
        rule = GateRule(written)
        graph, root = rule.gates
        inputs = {i: literals[name] for i, name in enumerate(rule.names)}
        return both.add_copy(graph, [root], inputs, keep_thresholds=False)[0]

    agree = 1
    for first, second in pairs:
        agree = both.conjoin(agree, both.differ(copy(first), copy(second)) ^ 1)
    miter = GateGraph(len(names))
    return miter, miter.add_copy(both, [agree ^ 1], {})[0]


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
