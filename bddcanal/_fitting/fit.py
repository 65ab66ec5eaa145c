"""Fit a function to rows, and weigh the evidence for its layers."""

from collections.abc import Callable, Sequence
from numbers import Real
from typing import NamedTuple

from .._canalization.decomposition import decompose
from .._canalization.definitions import canalizing_variables
from .._diagram.diagram import constant, stack
from .._function import BooleanFunction, function_of
from .._limits import check_variables
from .._values import FrozenDict
from .core import complete_core, trim_core
from .data import MISSING, Data, Inputs, agreed_data
from .layers import deepest_peeling
from .misfits import overrule
from .permutation_test import Shuffles, one_row_per_point, p_value
from .result import Evidence, Fit
from .support import supported_diagram


class Target(NamedTuple):
    """One output for each row of the inputs, and what the caller calls those rows."""

    inputs: Inputs
    outputs: bytes
    numbers: Sequence[int]  # for the misfits
    label: Callable[[int], str]  # for messages
    advice: str  # on repeats that disagree


def as_tolerance(value: object) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"tolerance must be a number, not {value!r}")
    if not 0 <= float(value) < 0.5:
        raise ValueError(f"tolerance must be a share from 0 up to but not including 0.5, not {value}")
    return float(value)


def fit_target(target: Target, tolerance: float, shuffles: Shuffles) -> Fit:
    inputs = target.inputs
    check_variables(len(inputs.names))
    if 0 < len(target.outputs) == target.outputs.count(MISSING):
        raise ValueError("every output is missing")
    misfits = overrule(inputs, target.outputs, tolerance) if tolerance else []
    corrected = bytearray(target.outputs)
    for row in misfits:
        corrected[row] ^= 1
    data = agreed_data(inputs, bytes(corrected), target.label, target.advice)

    steps, free, rows = deepest_peeling(data)
    if (output := data.forced(rows)) is None:
        rest = complete_core(data, free, rows)
        needed_rest = trim_core(data, rest, free, rows)
    else:  # where no row is left, the last variable must still matter
        rest = needed_rest = constant(output if rows or not steps else 1 - steps[-1][2])
    named_steps = [(data.names[variable], value, output) for variable, value, output in steps]
    function = function_of(stack(named_steps, rest), data.names)
    evidence = _weigh(function, data)
    layers = [(name, each.input, each.output) for name, each in evidence.items()]
    supported = function_of(supported_diagram(data, layers, needed_rest), data.names)

    chance = None
    if shuffles.permutations:
        observed = one_row_per_point(inputs, target.outputs, shuffles.generator) if misfits else data
        first_layer = [data.names.index(name) for name in canalizing_variables(supported)]
        chance = p_value(observed, first_layer, tolerance, shuffles)
    numbers = tuple(sorted(target.numbers[row] for row in misfits))
    return Fit(function, len(evidence), evidence, supported, numbers, chance, tolerance)


def _weigh(function: BooleanFunction, data: Data) -> FrozenDict[str, Evidence]:
    having = dict(zip(data.names, data.having, strict=True))
    evidence = {}
    rows = data.everything
    for number, layer in enumerate(decompose(function).layers, 1):
        reaching = rows
        contrast = bool(reaching & data.giving[1 - layer.output])
        for name, value in layer.inputs.items():
            count = (reaching & having[name][value]).bit_count()
            evidence[name] = Evidence(number, value, layer.output, count, contrast and count > 0)
            rows &= having[name][1 - value]
    return FrozenDict(evidence)
