"""What `fit_model` returns, and the comments in which a file keeps its evidence."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any, Self

from .._errors import BddcanalError, and_more, counted, listed, printable
from .._function import BooleanFunction, diagram_of, function_of, short_expression
from .._measures.robustness import input_signs
from .._model import Model
from .._peers import pandas
from .._rules import Rule
from .._values import FrozenDict
from .._writing.bnet import UNDETERMINED
from .._writing.html import html_paragraph, html_table
from .result import Fit

ONE_RUN = "In a single run, genes that oscillate with the same period look connected even if they are not."

_STRONG_BITS = 10
_MAX_NAMED = 12  # targets in a summary
_MAX_SHOWN = 200  # rules in a notebook's table


class FittedModel(Model):
    """A `Model` that `fit_model` has found, with the evidence for each rule.

    It has all methods and attributes of a `Model`. Its `Model.to_bnet` keeps the evidence and the
    undetermined targets as comments.

    Evidence measures prediction, not regulation. A gene that was not measured can give strong evidence to a
    false edge.

    >>> from bddcanal import fit_model
    >>> model = fit_model("examples/data/pathway.csv", time="time")
    >>> model["Kinase"], list(model.fits["Kinase"].input_evidence)
    (BooleanFunction('Signal & !Brake'), ['Signal', 'Brake'])
    """

    __slots__ = ("_cautions", "_fits")
    _cautions: tuple[str, ...]  # sentences for the summary
    _fits: Mapping[str, Fit]

    def _fill_fits(self, fits: Mapping[str, Fit], cautions: tuple[str, ...], *parts: Any) -> None:
        self._fill(*parts)
        self._fits, self._cautions = FrozenDict(fits), cautions

    @property
    def fits(self) -> Mapping[str, Fit]:
        """A mapping from each target to its `Fit`, whose ``supported_function`` is the model's rule."""
        return self._fits

    @property
    def undetermined(self) -> tuple[str, ...]:
        """The targets that vary, but for which the data bear out no rule.

        The model has a constant for each of them. It only holds the place, so do not analyse it as a rule.
        `Model.fix` and `Model.screen` do not spread it.
        """
        return self._undetermined

    def to_frame(self) -> "pandas.DataFrame":
        """Make a pandas table of the edges that were found, with their evidence.

        Returns:
            A ``pandas.DataFrame`` with a row for each edge. Its columns are ``target``, ``regulator``,
            ``sign`` (as in `input_signs`), ``bits`` (as in `Fit.input_evidence`) and ``persistence``. That
            is true where the rule is ``A = A``: the gene keeps its value, which is no sign of regulation.

        Raises:
            BddcanalError: pandas is not installed.
        """
        try:
            from pandas import DataFrame  # type: ignore[import-untyped]
        except ImportError:
            raise BddcanalError("to_frame needs pandas: pip install pandas") from None
        edges = [
            (target, regulator, sign, fit.input_evidence[regulator], only_persists(target, fit))
            for target, fit in self._fits.items()
            for regulator, sign in input_signs(self[target]).items()
        ]
        columns = ["target", "regulator", "sign", "bits", "persistence"]
        return DataFrame(edges, columns=columns).astype({"bits": float, "persistence": bool})

    def _comments(self) -> Mapping[str, str]:
        remarks = {
            target: [UNDETERMINED] if target in self._undetermined else evidence_remarks(target, fit)
            for target, fit in self._fits.items()
        }
        return bnet_comments(self._summary(), remarks)

    def _summary(self) -> list[str]:
        return [*evidence_summary(self._fits, self._undetermined), *self._cautions]

    def __repr__(self) -> str:
        return (
            f"<FittedModel: {len(self)} rules, of which {len(self._undetermined)} undetermined, "
            f"{len(self.inputs)} inputs, {len(self.skipped)} skipped>"
        )

    def _repr_html_(self) -> str:
        rows = [
            (target, "undetermined" if target in self._undetermined else str(self[target]), _bits(fit))
            for target, fit in islice(self._fits.items(), _MAX_SHOWN)
        ]
        if len(self._fits) > _MAX_SHOWN:
            rows.append((and_more(len(self._fits) - _MAX_SHOWN), "", ""))
        rows += [(target, f"skipped: {cause}", "") for target, cause in self.skipped.items()]
        summary = " ".join(self._summary())
        return html_table(("target", "rule", "evidence in bits"), rows) + html_paragraph(summary)

    def _state(self) -> Any:
        return super()._state(), dict(self._fits), self._undetermined, self._cautions

    @classmethod
    def _from_state(cls, state: Any) -> Self:
        model = super()._from_state(state[0])
        model._fits, model._undetermined = FrozenDict(state[1]), state[2]
        model._cautions = state[3] if len(state) > 3 else ()  # which is new in format 5
        return model


def make_fitted_model(
    fits: Mapping[str, Fit],
    undetermined: tuple[str, ...],
    skipped: Mapping[str, str],
    warnings: tuple[str, ...],
    cautions: tuple[str, ...],
) -> FittedModel:
    """Each rule has only its own inputs as variables, whereas the function of a `Fit` has all columns."""
    rules: dict[str, Rule] = {
        target: function_of(diagram_of(fit.supported_function), tuple(fit.input_evidence))
        for target, fit in fits.items()
    }
    inputs = tuple(name for name in skipped if any(name in fit.input_evidence for fit in fits.values()))
    model = object.__new__(FittedModel)
    model._fill_fits(fits, cautions, rules, inputs, skipped, warnings + cautions, undetermined)
    return model


def shown_function(function: BooleanFunction) -> str:
    return printable(short_expression(function) or "(too long to show here; --format csv has it)")


def _bits(fit: Fit) -> str:
    return ", ".join(f"{name} {bits:.1f}" for name, bits in fit.input_evidence.items())


def evidence_remarks(target: str, fit: Fit) -> list[str]:
    """Give the evidence for a rule that the tolerance "auto" has chosen."""
    return [f"Evidence in bits: {_bits(fit)}."] * bool(fit.input_evidence) + doubts(target, fit)


def only_persists(target: str, fit: Fit) -> bool:
    rule = fit.supported_function
    return rule.essential_variables == (target,) and input_signs(rule)[target] == "activating"


def doubts(target: str, fit: Fit) -> list[str]:
    persists = only_persists(target, fit)
    sentences = ["It only keeps its value, which need not mean that it regulates itself."] * persists
    return sentences + [f"About as good: {shown_function(rival)}" for rival in fit.rivals]


def evidence_summary(fits: Mapping[str, Fit], undetermined: tuple[str, ...]) -> list[str]:
    """Say in a few sentences how much of a network the data show, if the tolerance "auto" has chosen it."""
    persisting = [target for target, fit in fits.items() if only_persists(target, fit)]
    inputs = [each for target in fits.keys() - persisting for each in fits[target].input_evidence.values()]
    bits = list(filter(None, inputs))
    sentences = ["The data support no edge."]
    if bits:
        strong = sum(each >= _STRONG_BITS for each in bits)
        sentences = [
            f"The data support {counted(len(bits), 'edge')}, {strong:,} with {_STRONG_BITS} bits or more.",
            "Evidence measures prediction, not regulation: "
            "a regulator that was not measured can make a false edge strong.",
        ]
    if idle := len(inputs) - len(bits):
        sentences.append(f"Not counted: {counted(idle, 'input')} with 0.0 bits.")
    sentences += persistence_summary(persisting)
    if undetermined:
        count = f"{len(undetermined):,} of {counted(len(fits), 'target')}"
        sentences.append(f"Undetermined, and not known to be constant ({count}): {_named(undetermined)}.")
    return sentences


def persistence_summary(targets: Sequence[str]) -> list[str]:
    subject = "1 gene only persists" if len(targets) == 1 else f"{len(targets):,} genes only persist"
    return [f"{subject}, which counts as no edge: {_named(targets)}."] * bool(targets)


def undetermined_warning(undetermined: tuple[str, ...], targets: int) -> str:
    return (
        f"{len(undetermined):,} of {counted(targets, 'target')} undetermined: {_named(undetermined)}; such a "
        "target varies, but the data bear out no rule, and its constant only holds the place"
    )


def _named(targets: Sequence[str]) -> str:
    return listed(targets, _MAX_NAMED)


def bnet_comments(summary: list[str], remarks: Mapping[str, list[str]]) -> dict[str, str]:
    """Return the comments for `write_bnet`, in which the summary stands above those of the first target."""
    lines = dict(remarks)
    for first in islice(remarks, 1):
        lines[first] = [*summary, "-" * 20, *remarks[first]]
    return {target: "\n# ".join(map(printable, each)) for target, each in lines.items() if each}
