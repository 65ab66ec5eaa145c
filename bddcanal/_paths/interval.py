"""What the layers alone say of the minimum path length, for a rule whose core has no diagram."""

from fractions import Fraction
from math import ceil, floor

from .._canalization.peeled import Peeled
from .length import behind_layers, path_length_bounds

_DECIMALS = 4


def bounds_from_layers(known: Peeled) -> tuple[Fraction, Fraction]:
    """Return the least and the greatest minimum that a rule with a core can have, for fair inputs."""
    depth = len(known.steps)
    if known.recessive is not None:
        return path_length_bounds(depth + len(known.recessive), depth)
    # Any two or more of the other inputs may be the essential ones, and a core of two has the length 2.
    return Fraction(2), behind_layers(depth, Fraction(len(known.variables) - depth))


def interval_text(known: Peeled) -> str:
    """Write those bounds as an interval, rounded outwards so that it still holds."""
    least, greatest = bounds_from_layers(known)
    scale = 10**_DECIMALS
    ends = (f"{end / scale:.{_DECIMALS}f}" for end in (floor(least * scale), ceil(greatest * scale)))
    return f"[{', '.join(end.rstrip('0').rstrip('.') for end in ends)}]"
