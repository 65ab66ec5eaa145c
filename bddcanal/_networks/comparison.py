"""Where a model's D(1) lies among those of its null models, without drawing any.

D(1) is the mean of the nodes' average sensitivities. A null model draws each rule on its own, so its D(1) is
a sum of independent terms, and the rules of one class give terms with the same distribution.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import fsum
from random import Random
from typing import NamedTuple

from .._diagram.graph import Graph
from .._diagram.influence import switches
from .._ensembles.sums import central_values, total
from .._function import diagram_of
from .._model import Model, boolean_rules
from .boundaries import boundary_of, sums_of_boundaries
from .null_model import is_input_rule
from .rule_classes import RuleClass, rule_class

SAMPLES = 1000  # for each class that cannot be counted, which gives a share to within about 0.02
TAIL = 0.025  # on either side of the 95% range
VERDICTS = ("lower", "within range", "higher", "weak test", "no test")

_DRAWS_PER_SAMPLE = 10  # adding up samples is much cheaper than taking them


class Replaced(NamedTuple):
    """The rules of one class that a null model replaces."""

    kind: RuleClass
    graphs: Counter[Graph]
    sensitivity: float  # the mean of one replacement


class Comparison(NamedTuple):
    """A model beside all its null models of one kind. The values are those of D(1)."""

    keep: tuple[str, ...]
    own: float
    mean: float
    low: float
    high: float
    as_low: float  # the share of null models at or below the model's value
    as_high: float
    exact: bool  # if not, the range and the shares are estimates
    chances: Sequence[tuple[float, float]]  # each value with its chance, from the least up
    rules: int  # of the model
    varying: int  # the rules that can change
    informative: int  # those of them whose sensitivity can change
    too_wide: int  # the rules that stay because no uniform draw can be made
    copied: int  # those, and under the read-once null also the rules that are not read-once
    replaced: Sequence[Replaced]

    @property
    def verdict(self) -> str:
        if self.as_low <= TAIL:
            return "lower"
        if self.as_high <= TAIL:
            return "higher"
        if len(self.chances) == 1:
            return "no test"
        # If the least value is common, then no model at all could have come out as lower.
        return "weak test" if self.chances[0][1] > TAIL else "within range"


class Rules(NamedTuple):
    """A model's nodes by the shape of their rules."""

    nodes: int
    targets: int
    inputs: int  # with the rules such as ``x, x``, which mark an input
    graphs: Counter[Graph]  # of the other rules, apart from constants
    switches: Mapping[Graph, list[tuple[int, int]]]


def gather_rules(model: Model) -> Rules:
    graphs: Counter[Graph] = Counter()
    inputs = len(model.inputs)
    for target, function in boolean_rules(model, "a Derrida curve").items():
        if is_input_rule(target, function):
            inputs += 1
        elif (graph := diagram_of(function).graph).levels:
            graphs[graph] += 1
    nodes = len(model) + len(model.inputs)
    return Rules(nodes, len(model), inputs, graphs, {graph: switches(graph) for graph in graphs})


def compare_with_null(rules: Rules, keep: Sequence[str], samples: int, generator: Random) -> Comparison:
    classes: dict[RuleClass, Counter[Graph]] = {}
    for graph, times in rules.graphs.items():
        if kind := rule_class(graph, rules.switches[graph], keep):
            classes.setdefault(kind, Counter())[graph] = times
    # Sensitivities are counted in units of 1/2^(widest - 1), which makes them all whole numbers.
    widest = max((graph.levels for graph in rules.graphs), default=1)
    whole = max(rules.nodes, 1) << widest - 1
    own = (rules.inputs << widest - 1) + sum(
        times * boundary_of(rules.switches[graph]) << widest - graph.levels
        for graph, times in rules.graphs.items()
    )
    drawable = {kind: graphs.total() for kind, graphs in classes.items() if kind.can_be_drawn()}
    sums = sums_of_boundaries(drawable, samples, generator)
    excesses, means, replaced = [], [], []  # of the null models over the model, by class
    varying = informative = too_wide = 0
    exact = True
    for kind, graphs in classes.items():
        count, shift = graphs.total(), widest - kind.n
        boundary = sum(times * boundary_of(rules.switches[graph]) for graph, times in graphs.items())
        if (drawn := sums.get(kind)) is None:
            too_wide += count
            continue
        exact &= drawn.exact
        varying += count * drawn.varies
        if list(drawn.chances) != [boundary]:
            informative += count
            excesses.append({value - boundary << shift: chance for value, chance in drawn.chances.items()})
            means.append(float((drawn.mean - boundary) / (rules.nodes << kind.n - 1)))
        if drawn.varies:
            replaced.append(Replaced(kind, graphs, float(drawn.mean / (count << kind.n - 1))))
    chances, summed_exactly = total(excesses, _DRAWS_PER_SAMPLE * samples, generator)
    low, high = central_values(chances)
    everything = fsum(chances.values())  # 1, but for rounding
    return Comparison(
        keep=tuple(keep),
        own=own / whole,
        mean=own / whole + fsum(means),
        low=(own + low) / whole,
        high=(own + high) / whole,
        as_low=fsum(chance for excess, chance in chances.items() if excess <= 0) / everything,
        as_high=fsum(chance for excess, chance in chances.items() if excess >= 0) / everything,
        exact=exact and summed_exactly,
        chances=[((own + excess) / whole, chances[excess]) for excess in sorted(chances)],
        rules=rules.targets,
        varying=varying,
        informative=informative,
        too_wide=too_wide,
        copied=rules.graphs.total() - sum(drawable.values()),
        replaced=replaced,
    )
