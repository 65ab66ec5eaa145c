"""One rule as a row of results."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from .._canalization.decomposition import boolean_class, decompose
from .._diagram.peeling import peel
from .._errors import LimitError
from .._function import BooleanFunction, diagram_of
from .._measures import robustness
from .._measures.redundancy import Redundancy, redundancy_of
from .._multistate.function import MultistateFunction
from .._paths.length import average_path_length
from .._paths.minimum import minimize_path_length
from .._rules import Function
from .._values import FrozenDict

Row: TypeAlias = Mapping[str, Any]

STRUCTURE = ("inputs", "essential", "depth", "layers", "core", "class", "fictitious")
PATH_LENGTHS = ("apl_written", "apl_min", "apl_min_proven", "apl_lower_bound")


def _strength(function: BooleanFunction) -> Fraction | None:
    return robustness.canalizing_strength(function) if function.essential_variables else None


_ROBUSTNESS: dict[str, Callable[[BooleanFunction], object]] = {
    "bias": robustness.bias,
    "sensitivity": robustness.average_sensitivity,
    "normalized_sensitivity": partial(robustness.average_sensitivity, normalized=True),
    "strength": _strength,
    "activities": robustness.activities,
    "signs": robustness.input_signs,
    "symmetry": robustness.symmetry_groups,
}
# `all` lists the columns in this order, so a new measure goes last.
MEASURES = (*_ROBUSTNESS, *Redundancy._fields)
_ALIASES = {
    "average_sensitivity": "sensitivity",
    "canalizing_strength": "strength",
    "input_signs": "signs",
    "symmetry_groups": "symmetry",
}


class RuleRow(FrozenDict[str, Any]):
    """A row that remembers its rule, so that other tables can be worked out when they are asked for.

    It compares, prints and pickles as its cells alone.
    """

    __slots__ = ("function",)
    function: Function


def rule_row(cells: Row, function: Function) -> RuleRow:
    row = RuleRow(cells)
    row.function = function
    return row


def function_behind(row: Row) -> Function | None:
    """Return a row's rule, or ``None`` if the row did not come straight from an analysis."""
    return row.function if isinstance(row, RuleRow) else None


def is_multivalued(row: Row) -> bool:
    """Tell whether the target or one of its inputs has more than two levels."""
    return isinstance(function_behind(row), MultistateFunction)


class Request(NamedTuple):
    """What to compute beside the canalizing structure."""

    path_length: bool
    measures: tuple[str, ...]
    budget: int
    multistate: bool = False
    order: bool = False  # whether the minimum path length comes with its order

    def columns(self) -> tuple[str, ...]:
        columns = list(STRUCTURE)
        if self.path_length:
            columns += PATH_LENGTHS
        if self.order:
            columns.append("apl_min_order")
        columns += self.measures
        if self.multistate:
            columns += ["levels", "strict_depth"]
        return tuple(columns)


def is_measure(name: str) -> bool:
    return name == "all" or name in MEASURES or name in _ALIASES


def check_measures(names: Iterable[str]) -> tuple[str, ...]:
    """Resolve the names of measures, which may also be ``all`` or the names of their functions."""
    if isinstance(names, str):
        names = [names]
    chosen: list[str] = []
    for name in names:
        if not is_measure(name):
            raise ValueError(f"unknown measure {name!r}; the measures are {', '.join(MEASURES)} and all")
        if name == "all":
            chosen += MEASURES
        else:
            chosen.append(_ALIASES.get(name, name))
    return tuple(dict.fromkeys(chosen))


def describe(function: Function, request: Request, cells: dict[str, Any]) -> list[str]:
    """Add a rule's cells, in the order of the columns. Return a message for each that a limit left empty."""
    if isinstance(function, MultistateFunction):
        return _describe_multivalued(function, request, cells)
    _add_structure(function, cells)
    problems: list[str] = []
    if request.path_length:
        problems += _add_path_lengths(function, request, cells)
    if request.measures:
        problems += _add_measures(function, request.measures, cells)
    if request.multistate:
        cells["levels"] = 2
        cells["strict_depth"] = cells["depth"]
    return problems


def _describe_multivalued(function: MultistateFunction, request: Request, cells: dict[str, Any]) -> list[str]:
    form = decompose(function)
    cells.update(dict.fromkeys(request.columns()))  # the measures are Boolean, and stay empty
    cells["inputs"] = len(function.variables)
    cells["essential"] = len(function.essential_variables)
    cells["depth"] = form.depth
    cells["layers"] = form.layer_sizes
    cells["core"] = len(form.recessive_variables)
    cells["class"] = form.canalizing_class
    cells["fictitious"] = form.fictitious_variables
    cells["levels"] = function.output_levels
    cells["strict_depth"] = form.strict_depth
    return _add_path_lengths(function, request, cells) if request.path_length else []


def _add_structure(function: BooleanFunction, cells: dict[str, Any]) -> None:
    """Read the cells off the peeled graph. Building a Decomposition would be most of a small rule's cost."""
    variables = function.variables
    essential, graph = diagram_of(function)
    steps, core, _ = peel(graph)
    sizes: list[int] = []
    last_output = None
    for _, _, output in steps:
        if output != last_output:
            sizes.append(0)
            last_output = output
        sizes[-1] += 1
    cells["inputs"] = len(variables)
    cells["essential"] = len(essential)
    cells["depth"] = len(steps)
    cells["layers"] = tuple(sizes)
    cells["core"] = core.levels
    cells["class"] = boolean_class(len(essential), len(steps))
    cells["fictitious"] = ()
    if len(essential) < len(variables):
        used = set(essential)
        cells["fictitious"] = tuple(name for name in variables if name not in used)


def _add_path_lengths(function: Function, request: Request, cells: dict[str, Any]) -> list[str]:
    problems = []
    cells.update(dict.fromkeys(PATH_LENGTHS))
    try:
        cells["apl_written"] = average_path_length(function, function.variables)
    except LimitError as error:
        problems.append(f"apl_written is left empty: {error}")
    order = None
    try:
        minimum = minimize_path_length(function, budget=request.budget)
        cells["apl_min"] = minimum.value
        cells["apl_min_proven"] = minimum.optimal
        cells["apl_lower_bound"] = minimum.lower_bound
        order = minimum.order
    except LimitError as error:
        problems.append(f"apl_min is left empty: {error}")
    if request.order:
        cells["apl_min_order"] = order
    return problems


def _add_measures(function: BooleanFunction, names: tuple[str, ...], cells: dict[str, Any]) -> list[str]:
    problems = []
    cells.update(dict.fromkeys(names))
    for name in names:
        if name in _ROBUSTNESS:
            try:
                cells[name] = _ROBUSTNESS[name](function)
            except LimitError as error:
                problems.append(f"{name} is left empty: {error}")
    if together := [name for name in names if name in Redundancy._fields]:  # one computation gives all three
        try:
            redundancy = redundancy_of(function)
            for name in together:
                cells[name] = getattr(redundancy, name)
        except LimitError as error:
            problems.append(
                f"{', '.join(together)} {'are' if len(together) > 1 else 'is'} left empty: {error}"
            )
    return problems
