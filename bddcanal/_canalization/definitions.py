"""The paper's definitions: canalizing, k-canalizing and nested canalizing functions, and depth."""

from collections.abc import Mapping

from .._checks import as_count
from .._diagram.peeling import peel
from .._formula import as_rule
from .._function import BooleanFunction, FunctionLike, diagram_of
from .._multistate.decomposition import MultistateDecomposition
from .._multistate.function import MultistateFunction
from .._values import FrozenDict
from .decomposition import Decomposition
from .peeled import peel_rule


def depth(f: FunctionLike) -> int:
    """Return how many canalizing variables can be peeled off in turn (He and Macauley, Definition 3.1).

    If ``f`` is a `MultistateFunction`, that is the number of distinct variables in its layers.

    >>> from bddcanal import depth
    >>> depth("x & y & (z ^ w)")
    2
    """
    if isinstance(f, BooleanFunction):  # only the number of steps is needed, not their names
        return len(peel(diagram_of(f).graph)[0])
    if isinstance(f, MultistateFunction):
        return MultistateDecomposition(f).depth
    return len(peel_rule(as_rule(f)).steps)


def is_canalizing(f: FunctionLike) -> bool:
    """Tell whether one value of some essential variable of ``f`` fixes the output.

    Constants are not canalizing (He and Macauley, Section 2).

    >>> from bddcanal import is_canalizing
    >>> is_canalizing("a | b ^ c"), is_canalizing("a | !a")
    (True, False)
    """
    return depth(f) > 0


def is_k_canalizing(f: FunctionLike, k: int) -> bool:
    """Tell whether the depth of ``f`` is at least ``k`` (He and Macauley, Definition 3.1).

    >>> from bddcanal import is_k_canalizing
    >>> is_k_canalizing("x & y & (z ^ w)", 2)
    True
    """
    return as_count(k, "k") <= depth(f)


def is_nested_canalizing(f: FunctionLike) -> bool:
    """Tell whether the function has variables and all of them can be peeled off. A fictitious one cannot.

    If ``f`` is a `MultistateFunction`, all must be strict (Murrugarra and Laubenbacher 2012).

    >>> from bddcanal import is_nested_canalizing
    >>> is_nested_canalizing("a & (b | c)"), is_nested_canalizing("a | a & b")
    (True, False)
    """
    if isinstance(f, MultistateFunction):
        return MultistateDecomposition(f).strict_depth == len(f.variables) > 0
    known = peel_rule(as_rule(f))
    return len(known.steps) == len(known.variables) > 0


def canalizing_variables(f: FunctionLike) -> Mapping[str, int]:
    """Return the first layer of ``f``: each variable that can fix the output, with the value that does.

    >>> from bddcanal import canalizing_variables
    >>> canalizing_variables("a & !b & (c | d)")
    {'a': 0, 'b': 1}
    """
    layers = Decomposition(f).layers
    return layers[0].inputs if layers else FrozenDict()
