"""Average path length in a given order, and its bounds by depth. docs/theory.md has the proofs."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from .._checks import as_count, as_names, check_known
from .._diagram.diagram import split, stack
from .._diagram.probability import HALF, path_length
from .._diagram.tree import find_tree
from .._engines.operations import reorder
from .._function import BooleanFunction, FunctionLike, as_function, diagram_of
from .._multistate.function import MultistateFunction, boolean_twin
from .._multistate.path_length import multistate_path_length
from .any_order import tree_path_length

# Up to this many variables we build the diagram in the given order, which has some hundreds of nodes at most.
# Above, it may be exponential, and we go by the tree. On read-once formulas in random orders, the diagram is
# seven times as quick at 12 variables, and the tree is quicker at 20.
_MAX_REORDERED = 12


def average_path_length(
    f: FunctionLike | MultistateFunction,
    order: Iterable[str] | None = None,
    probabilities: Mapping[str, Any] | None = None,
) -> Fraction:
    """Compute how many inputs must be read, on average, until the output is known (Butler et al. 2005).

    The inputs are read in a fixed order, and one that no longer matters is skipped. This is the average path
    length of the reduced ordered decision diagram. The levels of a multistate variable are equally likely.

    Args:
        f: The function, in any accepted form. It may be a `MultistateFunction`.
        order: The names in the order in which they are read. Fictitious variables may be left out. By default
            the layers come first, and then the core in the order of ``f.variables``.
        probabilities: A mapping from names to the probability that each is 1. A variable that is not named
            has 1/2. A float counts as the decimal that it prints as, so 0.1 is exactly 1/10.

    Returns:
        The exact length, as a Fraction.

    Raises:
        ValueError: A name is not a variable of the function, the order lacks an essential variable, or a
            probability is not from 0 to 1. A multi-valued function takes no probabilities.
        TypeError: The order is a set.
        LimitError: A diagram in this order passes the `limits`. One is needed only for a prime of
            `structure`, with all that lies below it.

    >>> from bddcanal import average_path_length
    >>> average_path_length("a & (b | c)")
    Fraction(7, 4)
    >>> average_path_length("a & (b | c)", order=["b", "c", "a"], probabilities={"b": 0.1})
    Fraction(49, 20)
    """
    if isinstance(f, MultistateFunction):
        if (twin := boolean_twin(f)) is None:
            refuse_for_multistate(probabilities)
            return multistate_path_length(f, None if order is None else _as_order(order, f))
        f = twin
    function = as_function(f)
    given = as_probabilities(probabilities)
    check_known(function.variables, given, "probabilities")
    diagram = diagram_of(function)
    if order is None:
        layers, core = split(diagram, function.variables)
        steps = [step for layer in layers for step in layer]
        diagram = stack(steps, core)
        order = dict.fromkeys([*diagram.order[: len(steps)], *function.variables])
    else:
        order = _as_order(order, function)
    order = tuple(filter(set(diagram.order).__contains__, order))
    if len(order) > _MAX_REORDERED and order != diagram.order:
        return tree_path_length(find_tree(diagram_of(function), function.variables), order, given)
    chances = [given.get(name, HALF) for name in order] if given else None
    return path_length(reorder(diagram, order).graph, chances)


def path_length_bounds(n: int, depth: int) -> tuple[Fraction, Fraction]:
    """Find the range in which the minimum path length of a function of a given depth must lie.

    The bounds hold if every variable is 1 with probability 1/2.

    Args:
        n: The number of essential variables.
        depth: The canalizing depth.

    Returns:
        Two Fractions: the least and the greatest minimum that such a function can have.

    Raises:
        ValueError: A number is negative, or no such function exists. None has a depth above n, or of exactly
            n - 1.

    >>> from bddcanal import path_length_bounds
    >>> path_length_bounds(5, 1)
    (Fraction(17, 8), Fraction(3, 1))
    """
    n, depth = as_count(n, "n"), as_count(depth, "depth")
    if depth > n:
        raise ValueError(f"no function of {n} variables has depth {depth}")
    m = n - depth
    if m == 1:
        raise ValueError(
            f"no function of {n} essential variables has depth {depth}: a last variable is always canalizing"
        )
    least = Fraction(m) if m <= 2 else Fraction(5, 2) - Fraction(4, 1 << m)
    return behind_layers(depth, least), behind_layers(depth, Fraction(m))


def behind_layers(depth: int, core_length: Fraction) -> Fraction:
    """Return the path length when ``depth`` canalizing variables are tested before a core."""
    return 2 + (core_length - 2) / (1 << depth)


def _as_order(order: Iterable[str], function: BooleanFunction | MultistateFunction) -> tuple[str, ...]:
    """Check that an order is a sequence of distinct names, with all the essential variables among them."""
    if isinstance(order, set | frozenset):
        raise TypeError("order must be a sequence of names, and a set has no order")
    names = as_names(order, "the order")
    check_known(function.variables, sorted(names), "the order")
    if missing := set(function.essential_variables).difference(names):
        raise ValueError(f"the order lacks the essential variable {min(missing)!r}")
    return names


def as_probabilities(probabilities: Mapping[str, Any] | None) -> dict[str, Fraction]:
    """Read P(x = 1) by name, exactly. A float counts as the decimal that it prints as."""
    if probabilities is None:
        return {}
    if not hasattr(probabilities, "items"):
        raise TypeError(f"probabilities must map names to numbers, not be a {type(probabilities).__name__}")
    return {name: _probability(name, value) for name, value in probabilities.items()}


def is_fair(chances: Mapping[str, Fraction]) -> bool:
    # Most chances are the default itself, and `is` saves them a slow comparison.
    return all(chance is HALF or chance == HALF for chance in chances.values())


def refuse_for_multistate(probabilities: Mapping[str, Any] | None) -> None:
    if as_probabilities(probabilities):
        raise ValueError(
            "probabilities are for Boolean functions only: "
            "the levels of a multistate variable are equally likely"
        )


def _probability(name: str, value: Any) -> Fraction:
    try:
        if isinstance(value, Integral):
            value = int(value)
        p = Fraction(str(value) if isinstance(value, Real) and not isinstance(value, Rational) else value)
    except (TypeError, ValueError, ArithmeticError):
        p = None
    if p is None or not 0 <= p <= 1:
        raise ValueError(f"the probability of {name!r} must be a number from 0 to 1, not {value!r}")
    return p
