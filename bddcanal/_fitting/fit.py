"""Fit a function to rows, and weigh the evidence for its layers."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from numbers import Real
from typing import Literal, NamedTuple

from .._canalization.decomposition import decompose
from .._canalization.definitions import canalizing_variables
from .._diagram.diagram import Diagram, constant, named, stack
from .._function import BooleanFunction, diagram_of, function_of
from .._limits import check_variables
from .._values import FrozenDict
from .data import MISSING, Data, Inputs, agreed_data, by_value, members
from .deepest import complete_core, deepest_decision_list
from .misfits import overrule
from .permutation_test import ANY_MAJORITY, Shuffles, one_row_per_point, p_value, series_p_value
from .result import Evidence, Fit
from .rules import MAX_INPUTS, ColumnRule, Sample
from .runs import History
from .selection import Choice, choose_by_misfits
from .support import supported_diagram, trim_core

# In a wide table, nearly all variables of a deepest rule decide no row, and so have equal evidence.
_shared_evidence = lru_cache(maxsize=1024)(Evidence)


class Target(NamedTuple):
    """One output for each row of the inputs, and what the caller calls those rows."""

    inputs: Inputs
    outputs: bytes
    numbers: Sequence[int]  # for the misfits
    label: Callable[[int], str]  # for messages
    advice: str  # on repeats that disagree
    history: History | None = None  # if the rows are the steps of a time series

    def sample(self, max_inputs: int = MAX_INPUTS) -> Sample:
        own = self.history.own if self.history else None
        return Sample(self.inputs.rows_having, by_value(self.outputs), max_inputs, own)


def complete_target(
    names: tuple[str, ...], rows: Sequence[bytes], outputs: bytes, label: Callable[[int], str], advice: str
) -> Target:
    """Leave out the rows that have a missing value. ``label`` names a row by its position among all."""
    used = [i for i, row in enumerate(rows) if MISSING not in row and outputs[i] != MISSING]
    inputs = Inputs(names, [rows[i] for i in used])
    return Target(inputs, bytes(outputs[i] for i in used), used, lambda i: label(used[i]), advice)


def as_tolerance(value: object) -> float | Literal["auto"]:
    if isinstance(value, str) and value == "auto":
        return "auto"
    if not isinstance(value, Real):
        raise TypeError(f'tolerance must be a number or "auto", not {value!r}')
    if not 0 <= float(value) < 0.5:
        raise ValueError(f"tolerance must be a share from 0 up to but not including 0.5, not {value}")
    return float(value)


def _check_target(target: Target) -> None:
    check_variables(len(target.inputs.names))
    if 0 < len(target.outputs) == target.outputs.count(MISSING):
        raise ValueError("every output is missing")


def fit_target(
    target: Target, tolerance: float | Literal["auto"], shuffles: Shuffles, max_inputs: int = MAX_INPUTS
) -> Fit:
    _check_target(target)
    if tolerance == "auto":
        return fit_choice(target, choose_by_misfits(target.sample(max_inputs)), shuffles)
    misfits = overrule(target.inputs, target.outputs, tolerance) if tolerance else []
    data = _corrected(target, misfits)
    function, core, free, rows = _deepest(data)
    evidence = _layer_evidence(function, data)
    layers = [(name, each.input, each.output) for name, each in evidence.items()]
    needed_core = trim_core(data, core, free, rows) if core.order else core
    supported = function_of(supported_diagram(data, layers, needed_core), data.names)
    chance = _first_layer_p_value(target, None if misfits else data, supported, tolerance, shuffles)
    return Fit(function, len(evidence), evidence, supported, _numbers(target, misfits), chance, tolerance)


def fit_choice(target: Target, choice: Choice, shuffles: Shuffles) -> Fit:
    """Take a chosen rule as the supported one, and the rows that it gets wrong as the misfits."""
    _check_target(target)
    names = target.inputs.names
    misfits = members(target.sample().misfits(choice.winner.rule))
    data = _corrected(target, misfits)
    supported = _rule_function(choice.winner.rule, names)
    function, *_ = _deepest(data, diagram_of(supported))
    evidence = _layer_evidence(function, data)
    chance = _first_layer_p_value(target, None if misfits else data, supported, ANY_MAJORITY, shuffles)
    return Fit(
        *(function, len(evidence), evidence, supported, _numbers(target, misfits), chance, "auto"),
        input_evidence=FrozenDict(
            {names[column]: round(bits, 1) for column, bits in choice.evidence.items()}
        ),
        rivals=tuple(_rule_function(rule, names) for rule in choice.rivals),
    )


def is_undetermined(target: Target, fit: Fit) -> bool:
    """Tell whether "auto" has found no rule for a target that varies.

    A constant is a rule if no output contradicts it, unless the target has come to it in only one step.
    """
    if fit.tolerance != "auto" or fit.input_evidence:
        return False
    return bool(fit.misfits) or target.sample().switches() == 1


def _rule_function(rule: ColumnRule, names: tuple[str, ...]) -> BooleanFunction:
    return function_of(named(names, rule.graph, rule.inputs), names)


def _corrected(target: Target, misfits: list[int]) -> Data:
    outputs = bytearray(target.outputs)
    for row in misfits:
        outputs[row] ^= 1
    return agreed_data(target.inputs, bytes(outputs), target.label, target.advice)


def _deepest(data: Data, agreeing: Diagram | None = None) -> tuple[BooleanFunction, Diagram, list[int], int]:
    """Return the function, and its core with the variables and the rows that were left for that.

    The core is taken from a rule that is already ``agreeing`` with the rows, if there is one.
    """
    steps, free, rows = deepest_decision_list(data)
    named_steps = [(data.names[variable], value, output) for variable, value, output in steps]
    if (output := data.forced(rows)) is not None:  # where no row is left, the last variable must still matter
        core = constant(output if rows or not steps else 1 - steps[-1][2])
    elif agreeing:
        core = agreeing.cofactor({name: 1 - value for name, value, _ in named_steps})
    else:
        core = complete_core(data, free, rows)
    return function_of(stack(named_steps, core), data.names), core, free, rows


def _numbers(target: Target, rows: list[int]) -> tuple[int, ...]:
    return tuple(sorted(target.numbers[row] for row in rows))


def _first_layer_p_value(
    target: Target, agreed: Data | None, supported: BooleanFunction, tolerance: float, shuffles: Shuffles
) -> float | None:
    """Test the first layer of the supported rule against shuffled outputs.

    ``agreed`` has the outputs as they were observed. It is None if some were overruled: repeats may then
    disagree, so one row is drawn for each point. In a time series, only the other variables are tested,
    unless the rule has none.
    """
    if not shuffles.permutations:
        return None
    first_layer, essential = (
        {column for column, name in enumerate(target.inputs.names) if name in names}
        for names in (canalizing_variables(supported), set(supported.essential_variables))
    )
    if (history := target.history) and first_layer and (others := essential - {history.own}):
        tested = sorted(first_layer & others or others)
        return series_p_value(target.inputs, target.outputs, history, tested, shuffles)
    observed = agreed or one_row_per_point(target.inputs, target.outputs, shuffles.generator)
    return p_value(observed, sorted(first_layer), tolerance, shuffles)


def _layer_evidence(function: BooleanFunction, data: Data) -> FrozenDict[str, Evidence]:
    having = dict(zip(data.names, data.having, strict=True))
    evidence = {}
    rows = data.everything
    for number, layer in enumerate(decompose(function).layers, 1):
        reaching = rows
        contrast = bool(reaching & data.giving[1 - layer.output])
        for name, value in layer.inputs.items():
            count = (reaching & having[name][value]).bit_count()
            evidence[name] = _shared_evidence(number, value, layer.output, count, contrast and count > 0)
            rows &= having[name][1 - value]
    return FrozenDict(evidence)
