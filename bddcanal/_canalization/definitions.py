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
from .peeling import Peeling, peel_rule


def depth(f: FunctionLike) -> int:
    """Return how many canalizing variables can be peeled off in turn (He and Macauley, Definition 3.1).

    If ``f`` is a `MultistateFunction`, that is the number of distinct variables in its layers.

    >>> from bddcanal import depth
    >>> depth("x & y & (z ^ w)")
    2
    """
    if isinstance(f, MultistateFunction):
        return MultistateDecomposition(f).depth
    known = f if isinstance(f, BooleanFunction) else peel_rule(as_rule(f))
    if isinstance(known, Peeling):
        return sum(map(len, known.layers or ()))
    return len(peel(diagram_of(known).graph)[0])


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
    known = peel_rule(as_rule(f))  # only a rule with a core is left without its function
    return not isinstance(known, Peeling) and depth(known) == len(known.variables) > 0


def canalizing_variables(f: FunctionLike) -> Mapping[str, int]:
    """Return the first layer of ``f``: each variable that can fix the output, with the value that does.

    >>> from bddcanal import canalizing_variables
    >>> canalizing_variables("a & !b & (c | d)")
    {'a': 0, 'b': 1}
    """
    layers = Decomposition(f).layers
    return layers[0].inputs if layers else FrozenDict()
