"""What a null model keeps of a rule. Rules of one class have the same random replacements, but for names."""

from random import Random
from typing import NamedTuple

from .._diagram.graph import Graph
from .._diagram.peeling import peel
from .._diagram.probability import reach
from .._ensembles.classes import MAX_DEPTH
from .._ensembles.cores import MAX_UNIFORM
from .._ensembles.sampling import uniform_diagram
from .._errors import LimitError
from .._limits import active_limits


class RuleClass(NamedTuple):
    """The functions of n essential inputs that share some properties. ``None`` leaves a property free."""

    n: int
    weight: int | None  # the true rows or the false ones, whichever are fewer; negation keeps the spectrum
    depth: int | None
    both: int | None  # how many inputs have both signs, while each of the others has one given sign

    @property
    def inner(self) -> int:
        """The inputs that are not set aside for layers."""
        return self.n - (self.depth or 0)

    @property
    def minority(self) -> int | None:
        """The true or the false rows of the function of the inner inputs, whichever are fewer."""
        if self.weight is None:
            return None
        rest = self.weight % (1 << self.inner)
        return min(rest, (1 << self.inner) - rest)

    @property
    def keeps_only_bias(self) -> bool:
        return self.weight is not None and self.depth is None and self.both is None

    def draw(self, generator: Random) -> Graph:
        names = tuple(map(str, range(self.n)))
        return uniform_diagram(
            names, self.depth, self.weight, generator, essential=True, both=self.both
        ).graph

    def can_be_drawn(self) -> bool:
        """Tell whether `null_model` replaces such a rule, without the seconds that a wide table takes."""
        if self.both is None and self.n <= MAX_DEPTH and self.inner > MAX_UNIFORM:
            return self.minority is not None and self.minority * self.inner <= active_limits().nodes
        if self.both is None and self.n <= MAX_DEPTH:
            return True
        try:
            self.draw(Random(0))
        except LimitError:
            return False
        return True


def rule_class(graph: Graph, switches: list[tuple[int, int]], keep: frozenset[str]) -> RuleClass:
    """Return the class of a rule, given how often each input raises and lowers it."""
    weight = reach(graph)[1]
    return RuleClass(
        graph.levels,
        min(weight, (1 << graph.levels) - weight) if "bias" in keep else None,
        len(peel(graph)[0]) if "depth" in keep else None,
        sum(map(all, switches)) if "signs" in keep else None,
    )
