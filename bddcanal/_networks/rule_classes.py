"""What a null model keeps of a rule. Rules of one class have the same random replacements, but for names."""

from collections.abc import Collection
from random import Random
from typing import NamedTuple

from .._diagram.graph import Graph
from .._diagram.peeling import peel
from .._diagram.probability import reach
from .._diagram.shapes import remember_small
from .._diagram.tree import find_parts
from .._ensembles.classes import MAX_DEPTH
from .._ensembles.cores import MAX_UNIFORM
from .._ensembles.read_once import ReadOnceClass, read_once_class
from .._ensembles.sampling import uniform_diagram
from .._errors import LimitError
from .._limits import active_limits
from .nulls import READ_ONCE


class RuleClass(NamedTuple):
    """The functions of n essential inputs that share some properties. ``None`` leaves a property free."""

    n: int
    weight: int | None  # the true rows or the false ones, whichever are fewer; negation keeps the spectrum
    depth: int | None
    both: int | None  # how many inputs have both signs, while each of the others has one given sign
    read_once: bool = False

    @property
    def formulas(self) -> ReadOnceClass | None:
        """The members of a read-once class, unless they are past the limits of counting."""
        return read_once_class(self.n, self.weight) if self.read_once and self.weight else None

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
        if formulas := self.formulas:
            return formulas.draw(names, generator).graph
        return uniform_diagram(
            names, self.depth, self.weight, generator, essential=True, both=self.both
        ).graph

    def can_be_drawn(self) -> bool:
        """Tell whether `null_model` replaces such a rule, without the seconds that a wide table takes."""
        if self.read_once:
            return self.formulas is not None
        if self.both is None and self.n <= MAX_DEPTH and self.inner > MAX_UNIFORM:
            return self.minority is not None and self.minority * self.inner <= active_limits().nodes
        if self.both is None and self.n <= MAX_DEPTH:
            return True
        try:
            self.draw(Random(0))
        except LimitError:
            return False
        return True


@remember_small
def read_once_kind(graph: Graph) -> RuleClass | None:
    """Return the class of a rule under the read-once null, or ``None`` if the rule is not read-once."""
    n, weight = graph.levels, reach(graph)[1]
    if not n or weight % 2 == 0:  # ANDs and ORs of separate inputs keep the weight odd
        return None
    if peel(graph)[2] and any(part.kind in ("xor", "prime") for part in find_parts(graph, tuple(range(n)))):
        return None
    return RuleClass(n, min(weight, (1 << n) - weight), None, 0, read_once=True)


def rule_class(graph: Graph, switches: list[tuple[int, int]], keep: Collection[str]) -> RuleClass | None:
    """Return a rule's class, given how often each input raises and lowers it, or ``None`` if it stays."""
    if READ_ONCE in keep:
        return read_once_kind(graph)
    weight = reach(graph)[1]
    return RuleClass(
        graph.levels,
        min(weight, (1 << graph.levels) - weight) if "bias" in keep else None,
        len(peel(graph)[0]) if "depth" in keep else None,
        sum(map(all, switches)) if "signs" in keep else None,
    )
