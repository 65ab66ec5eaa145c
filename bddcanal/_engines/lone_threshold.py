"""What arithmetic settles of a threshold of inputs, which then needs no manager and no solver."""

from collections.abc import Mapping, Sequence
from random import Random

from .._diagram.diagram import Diagram, Shape, Step, constant, named, stack
from .._limits import active_limits
from .bdd.workspace import Crowded, most_room
from .gates import GateGraph
from .threshold import WORK_PER_NODE, threshold_graph
from .turn import Turn, TurnOver
from .written_steps import written_steps

_PATIENCE = 50  # random rows in which no further input has been shown to matter


def below_layers(
    names: Sequence[str], graph: GateGraph, root: int, turn: Turn
) -> tuple[list[Step], GateGraph, int]:
    """Return the steps that the gates show, and the gates that are left where none of them decides."""
    steps: list[Step] = []
    position = {name: i for i, name in enumerate(names)}
    while root > 1 and (found := written_steps(names, graph, root)):
        turn.spend(graph.operand_count)
        steps += found
        whole, graph = graph, GateGraph(graph.inputs)
        (root,) = graph.add_copy(whole, [root], {position[name]: 1 - value for name, value, _ in found})
    return steps, graph, root


def threshold_diagram(names: Sequence[str], graph: GateGraph, root: int, turn: Turn) -> Diagram | None:
    """Build a rule that is one threshold behind any layers, heaviest input first. Return None for any other.

    Raise Crowded if it passes the limit. No other order is tried, since few are better, and seldom by much.
    """
    steps, graph, root = below_layers(names, graph, root, turn)
    core = constant(root) if root < 2 else None
    if weighted := graph.weighted_inputs(root):
        core = named([names[i] for i in weighted[0]], *_shape(*weighted, active_limits().nodes, turn))
    diagram = stack(steps, core) if core and steps else core
    if diagram and diagram.graph.size > active_limits().nodes:
        raise Crowded
    return diagram


def check_thresholds(graph: GateGraph, root: int, turn: Turn) -> None:
    """Raise Crowded if one threshold of a rule would fill a manager, before any order is sought."""
    for weights, threshold in filter(None, map(graph.weighted_inputs, graph.thresholds(root))):
        widest = min(sum(map(abs, weights.values())), 2 ** (len(weights) // 2))
        if len(weights) * widest > most_room():
            _shape(weights, threshold, most_room(), turn)


def _shape(weights: Mapping[int, int], threshold: int, most_nodes: int, turn: Turn) -> Shape:
    most = min(most_nodes, (turn.work - turn.spent) / WORK_PER_NODE)
    shape = threshold_graph(list(weights.values()), threshold, most, turn.deadline)
    turn.spent += int(WORK_PER_NODE * (most if shape is None else shape[0].size))
    if shape is None:
        raise Crowded if most == most_nodes else TurnOver
    return shape


def unshown_inputs(weights: Mapping[int, int], threshold: int, turn: Turn) -> list[int]:
    """Return the inputs of a threshold that are not shown to matter by rows that just miss it.

    An input matters if it is off in such a row, and would close the gap. So does any that is as heavy.
    """
    need = threshold - sum(weight for weight in weights.values() if weight < 0)
    sizes = sorted(map(abs, weights.values()))
    shown, idle, random = sizes[-1], 0, Random(0)  # the least weight that is known to matter
    while shown > sizes[0] and idle < _PATIENCE:
        turn.spend(2 * len(sizes))
        spared = random.randrange(sizes.index(shown))
        gap, off = need, [sizes[spared]]
        for size in random.sample(sizes[:spared] + sizes[spared + 1 :], len(sizes) - 1):
            if size < gap:
                gap -= size
            else:
                off.append(size)
        lightest = min((size for size in off if size >= gap), default=shown)
        shown, idle = (lightest, 0) if lightest < shown else (shown, idle + 1)
    return [i for i, weight in weights.items() if abs(weight) < shown]
