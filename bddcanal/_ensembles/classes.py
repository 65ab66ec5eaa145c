"""The arguments that describe a class of functions."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from .._checks import as_count
from .._errors import LimitError

Layers: TypeAlias = int | Iterable[int] | None

# Counting the layers of depth k adds up k numbers of about k log k bits, so the work grows faster than k^2.
MAX_DEPTH = 5000


class FunctionClass(NamedTuple):
    """The functions of n variables with one depth, and perhaps a number of layers or their sizes."""

    n: int
    depth: int
    layers: int | tuple[int, ...] | None
    essential: bool

    def allows(self, core: bool) -> bool:
        """Tell whether the class has a member with a core function, or one without."""
        n, k, layers, essential = self
        if k > n or (n - k < 2 if core else essential and k < n):
            return False
        if layers is None:
            return True
        # Without a core, a last layer of one variable would merge with the one before.
        if isinstance(layers, int):
            return layers == 0 if k == 0 else 1 <= layers <= (k if core else max(k - 1, 1))
        return core or len(layers) < 2 or layers[-1] > 1

    def is_empty(self) -> bool:
        return not (self.allows(core=True) or self.allows(core=False))


def function_classes(n: int, depth: int | None, layers: Layers, essential: bool) -> list[FunctionClass]:
    """Check the arguments that describe a class, and split it by depth."""
    n = as_count(n, "n")
    depth = None if depth is None else as_count(depth, "depth")
    if isinstance(layers, Iterable):
        sizes = tuple(as_count(size, "the size of a layer", 1) for size in layers)
        if depth not in (None, sum(sizes)):
            raise ValueError(f"layers of sizes {sizes} give depth {sum(sizes)}, not {depth}")
        return [FunctionClass(n, sum(sizes), sizes, essential)]
    number = None if layers is None else as_count(layers, "layers")
    if depth is None and n > MAX_DEPTH:
        raise LimitError(f"a sum over the depths of {n:,} variables passes the limit of depth {MAX_DEPTH:,}")
    return [FunctionClass(n, k, number, essential) for k in (range(n + 1) if depth is None else [depth])]


def no_function(n: int, depth: int | None, layers: object, essential: bool, weight: int | None) -> ValueError:
    """Return the error for a class without members."""
    wanted = [] if depth is None else [f"depth {depth}"]
    if layers is not None:
        wanted.append(f"layers={layers}")
    if weight is not None:
        wanted.append(f"weight {weight}" if weight.bit_length() < 200 else "that weight")
    kind = "essential variables" if essential else "variables"
    return ValueError(f"no function of {n} {kind} has {' and '.join(wanted)}")
