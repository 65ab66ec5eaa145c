"""Write the standard monomial form as text, LaTeX or MathML."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from .._diagram.diagram import Diagram
from .._errors import LimitError
from .._limits import limits
from .._syntax.dialect import POLYNOMIAL, quote
from .._writing.html import escape
from .._writing.polynomial import list_monomials

_MAX_SHOWN_MONOMIALS = 16
_MAX_SHOWN_VARIABLES = 32


class Notation(NamedTuple):
    name: Callable[[str], str]
    core: str  # stands for a long core polynomial of {} variables
    times: str
    plus: str = " + "
    left: str = "("
    right: str = ")"
    digits: Sequence[str] = "01"
    whole: str = "{}"


def _latex_name(name: str) -> str:
    # MathJax prints escapes inside \text as they are, so special characters go outside it, in math mode.
    special = {"\\": r"\backslash ", "^": r"\hat{\ }", "~": r"\sim ", "<": r"\lt ", ">": r"\gt "}
    special |= {c: "\\" + c for c in "#$%&_{}"}
    pieces = (f"}}{special[c]}\\text{{" if c in special else c if c.isprintable() else " " for c in name)
    return f"\\text{{{''.join(pieces)}}}".replace(r"\text{}", "")


TEXT = Notation(lambda name: quote(name, POLYNOMIAL), "<core polynomial of {} variables>", "*")
LATEX = Notation(_latex_name, r"p_C(\text{{{} variables}})", r" \cdot ")
# Browsers break no line within a <math>, so each operator ends one.
MATHML = Notation(
    lambda name: f'<mi mathvariant="normal">{escape(name)}</mi>',
    "<msub><mi>p</mi><mi>C</mi></msub><mtext>({} variables)</mtext>",
    '<mo form="infix" lspace="0.1em" rspace="0.1em">&#8901;</mo></math><wbr/><math>',
    '<mo form="infix">+</mo></math><wbr/><math>',
    '<mo stretchy="false">(</mo>',
    '<mo stretchy="false">)</mo>',
    ("<mn>0</mn>", "<mn>1</mn>"),
    '<p class="tex2jax_ignore mathjax_ignore"><math>{}</math></p>',
)


def write_monomial_form(
    layers: Sequence[Mapping[str, int]],
    core: Diagram | None,
    recessive: Sequence[str],
    offset: int,
    notation: Notation,
) -> str:
    """Write M1 * (M2 * (... (Mr * p + 1) ...) + 1) + b, given each layer's canalizing inputs and p.

    Without a diagram for p there is a core, whose ``recessive`` variables may not be known either.
    """
    name, _, times, plus, left, right, (zero, one), _ = notation
    terms = core and _short_polynomial(core, recessive)
    if terms is None:
        polynomial = notation.core.format(len(recessive) or "the other")
    else:
        polynomial = plus.join(times.join(map(name, term)) or one for term in terms) or zero
    if not layers:
        return notation.whole.format(polynomial)
    factors = [
        [
            left + name(variable) + plus + one + right if value else name(variable)
            for variable, value in layer.items()
        ]
        for layer in layers
    ]
    if recessive or core is None:
        factors[-1].append(polynomial if terms is None else left + polynomial + right)
    nested = (times + left).join(map(times.join, factors)) + (plus + one + right) * (len(layers) - 1)
    return notation.whole.format(nested + (plus + one) * offset)


def _short_polynomial(core: Diagram, recessive: Sequence[str]) -> list[tuple[str, ...]] | None:
    if len(recessive) > _MAX_SHOWN_VARIABLES:
        return None
    try:
        with limits(nodes=20_000):
            return list_monomials(core, recessive, _MAX_SHOWN_MONOMIALS)
    except LimitError:
        return None
