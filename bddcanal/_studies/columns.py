"""One rule as a row of results."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from .._canalization.decomposition import decompose
from .._canalization.peeled import Peeled, no_diagram, out_of_reach
from .._canalization.structure import is_read_once
from .._errors import LimitError
from .._formula import Formula, formula_of, shown_rule
from .._function import BooleanFunction
from .._measures import robustness
from .._measures.redundancy import Redundancy, compute_redundancy
from .._measures.regulators import structure_cells
from .._multistate.conditions import Cases
from .._multistate.function import MultistateFunction
from .._paths.length import average_path_length
from .._paths.minimum import minimize_path_length
from .._rules import Function, Known, Rule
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
_LATER: dict[str, Callable[[BooleanFunction], object]] = {
    "read_once": is_read_once,
    "unate": robustness.is_unate,
}
# `all` lists the columns in this order. A new measure joins the later ones, whose columns follow all others.
MEASURES = (*_ROBUSTNESS, *Redundancy._fields, *_LATER)
_ALIASES = {
    "average_sensitivity": "sensitivity",
    "canalizing_strength": "strength",
    "input_signs": "signs",
    "symmetry_groups": "symmetry",
    "is_read_once": "read_once",
    "is_unate": "unate",
}


class ModelSize(NamedTuple):
    rules: int
    nodes: int  # the targets and the inputs


class RuleRow(FrozenDict[str, Any]):
    """A row that remembers its rule, so that other tables can be worked out when they are asked for.

    It compares, prints and pickles as its cells alone.
    """

    __slots__ = ("known", "rule", "size")
    known: Known
    rule: Rule | None  # as it was read
    size: ModelSize | None


def rule_row(cells: Row, known: Known, size: ModelSize | None, rule: Rule | None = None) -> RuleRow:
    row = RuleRow(cells)
    row.known, row.size, row.rule = known, size, rule
    return row


def known_of(row: Row) -> Known | None:
    """Return a row's function, or its layers if it has no diagram. A row from elsewhere has neither."""
    return row.known if isinstance(row, RuleRow) else None


def function_behind(row: Row) -> Function | Formula | None:
    """Return a row's rule, as a Formula if it has no diagram, or ``None`` if the row is from elsewhere."""
    known = row.known if isinstance(row, RuleRow) else None
    if not isinstance(known, Peeled):
        return known
    return known.function if known.rule is None else formula_of(known.rule)


def size_behind(row: Row) -> ModelSize | None:
    """Return the size of a row's model, or ``None`` if that is unknown or some of its rules were not read."""
    return row.size if isinstance(row, RuleRow) else None


def written_rule(row: Row, most: int) -> str | None:
    """Return a Boolean rule as its file has it, in at most so many characters."""
    rule = row.rule if isinstance(row, RuleRow) else None
    return None if rule is None or isinstance(rule, Cases | MultistateFunction) else shown_rule(rule, most)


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

    def needs_diagram(self) -> bool:
        return self.path_length or bool(self.measures)

    def columns(self) -> tuple[str, ...]:
        columns = list(STRUCTURE)
        if self.path_length:
            columns += PATH_LENGTHS
        if self.order:
            columns.append("apl_min_order")
        columns += [name for name in self.measures if name not in _LATER]
        if self.multistate:
            columns += ["levels", "strict_depth"]
        return (*columns, *filter(_LATER.__contains__, self.measures))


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


def describe(known: Known, request: Request, cells: dict[str, Any]) -> list[str]:
    """Add a rule's cells, in the order of the columns. Return a message for each that a limit left empty."""
    if isinstance(known, MultistateFunction):
        return _describe_multivalued(known, request, cells)
    cells.update(dict.fromkeys(request.columns()), **structure_cells(known))
    if request.multistate:
        cells.update(levels=2, strict_depth=cells["depth"])
    problems: list[str] = []
    if known.recessive is None:
        problems.append(
            f"essential, core and fictitious are left empty: {out_of_reach('which inputs matter')}"
        )
    if known.function is None:
        if request.needs_diagram():
            problems.append(f"path lengths and measures are left empty: {no_diagram()}")
        return problems
    if request.path_length:
        problems += _add_path_lengths(known.function, request, cells)
    return problems + _add_measures(known.function, request.measures, cells)


def _describe_multivalued(function: MultistateFunction, request: Request, cells: dict[str, Any]) -> list[str]:
    cells.update(dict.fromkeys(request.columns()), **structure_cells(function))  # the measures stay empty
    cells.update(levels=function.output_levels, strict_depth=decompose(function).strict_depth)
    return _add_path_lengths(function, request, cells) if request.path_length else []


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
    for name in names:
        if measure := _ROBUSTNESS.get(name) or _LATER.get(name):
            try:
                cells[name] = measure(function)
            except LimitError as error:
                problems.append(f"{name} is left empty: {error}")
    if together := [name for name in names if name in Redundancy._fields]:  # one computation gives all three
        try:
            redundancy = compute_redundancy(function)
            for name in together:
                cells[name] = getattr(redundancy, name)
        except LimitError as error:
            problems.append(
                f"{', '.join(together)} {'are' if len(together) > 1 else 'is'} left empty: {error}"
            )
    return problems
