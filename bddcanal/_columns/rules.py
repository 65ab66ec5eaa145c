"""The columns of a rule's row. `COLUMNS` declares them all, and `describe` fills them in."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, partial
from itertools import groupby
from typing import Any, Literal, NamedTuple, TypeAlias

from .._canalization.peeled import Peeled, no_diagram, out_of_reach
from .._canalization.structure import is_read_once
from .._diagram.graph import Graph
from .._diagram.shapes import MAX_SHAPE_NODES, MAX_SHAPES
from .._errors import LimitError
from .._function import BooleanFunction, diagram_of
from .._measures.redundancy import Redundancy, compute_redundancy
from .._measures.robustness import (
    activities,
    average_sensitivity,
    bias,
    canalizing_strength,
    input_signs,
    is_unate,
    symmetry_groups,
)
from .._multistate.decomposition import MultistateDecomposition
from .._multistate.function import MultistateFunction
from .._paths.interval import bounds_from_layers
from .._paths.length import average_path_length
from .._paths.minimum import MinimumPathLength, minimize_path_length
from .._rules import Known
from .._syntax.dialect import quote

Row: TypeAlias = Mapping[str, Any]


class Request(NamedTuple):
    """What to compute beside the canalizing structure."""

    path_length: bool
    measures: tuple[str, ...]
    budget: int
    multistate: bool = False

    def needs_diagram(self) -> bool:
        return self.path_length or bool(self.measures)

    def columns(self) -> tuple[str, ...]:
        return tuple(_make_plan(self).empty_row)


class _Subject(NamedTuple):
    """What a column is computed from."""

    known: Known
    function: Any  # a Boolean or multistate function, or None if the rule has no diagram
    budget: int


class Column(NamedTuple):
    """One column of a rule's row.

    Columns with the same ``compute`` share one call of it, and ``part`` names the attribute of its result
    that each of them shows. If the call meets a limit, they all stay empty.
    """

    name: str
    type: object  # of a cell. With `| None`, it keeps that type in a frame even if some cells are empty.
    meaning: str  # for a reader who has no manual
    compute: Callable[[_Subject], Any]
    part: str | None = None
    # The field of the request that asks for it, if it is not always there. A measure is asked for by name.
    option: Literal["path_length", "measures", "multistate", None] = None
    mean: bool = False  # whether a model's row has its mean over the rules, as mean_NAME
    total: bool = False  # and its sum, as sum_NAME
    alias: str | None = None  # a measure may also be asked for by the name of its function


class _Structure(NamedTuple):
    """What the layers say of a rule. If its essential inputs are not settled, three of these are ``None``."""

    inputs: int
    essential: int | None
    depth: int
    layers: tuple[int, ...]
    core: int | None
    canalizing_class: str
    fictitious: tuple[str, ...] | None
    levels: int
    strict_depth: int
    value: int | None  # of a constant


def _structure(rule: _Subject) -> _Structure:
    known = rule.known
    form: Peeled | MultistateDecomposition
    if isinstance(known, MultistateFunction):
        form = MultistateDecomposition(known)
        depth, strict_depth, levels = form.depth, form.strict_depth, known.output_levels
    else:
        form = known
        depth, strict_depth, levels = len(known.steps), len(known.steps), 2
    core = form.recessive if isinstance(form, Peeled) else form.recessive_variables
    fictitious = form.fictitious if isinstance(form, Peeled) else form.fictitious_variables
    inputs = len(known.variables)
    is_constant = form.canalizing_class == "constant"
    return _Structure(
        inputs,
        None if fictitious is None else inputs - len(fictitious),
        depth,
        form.layer_sizes,
        None if core is None else len(core),
        form.canalizing_class,
        fictitious,
        levels,
        strict_depth,
        rule.function(dict.fromkeys(known.variables, 0)) if is_constant else None,
    )


def _written_length(rule: _Subject) -> Fraction:
    return average_path_length(rule.function, rule.function.variables)


def _minimum(rule: _Subject) -> MinimumPathLength:
    return minimize_path_length(rule.function, budget=rule.budget)


def _strength(rule: _Subject) -> Fraction | None:
    """The strength of a constant is not defined, so its cell is empty."""
    return canalizing_strength(rule.function) if diagram_of(rule.function).order else None


def _redundancy(rule: _Subject) -> Redundancy:
    return compute_redundancy(rule.function)


def _normalized_sensitivity(rule: _Subject) -> Fraction:
    return average_sensitivity(rule.function, normalized=True)


def _call(measure: Callable[[BooleanFunction], object]) -> Callable[[_Subject], object]:
    return lambda rule: measure(rule.function)


_measure = partial(Column, option="measures")
_path_length = partial(Column, option="path_length")

# Users' programs may count the columns from the left, so a new one goes at the end.
COLUMNS = (
    Column(
        "inputs", int, "The number of inputs that are written in the rule", _structure, "inputs", mean=True
    ),
    Column(
        "essential",
        int,
        "The number of inputs that can change the output",
        _structure,
        "essential",
        mean=True,
    ),
    Column(
        "depth",
        int,
        "The canalizing depth: the number of inputs in layers. One value of such an input decides the "
        "output, unless an earlier layer has done so",
        _structure,
        "depth",
        mean=True,
    ),
    Column("layers", tuple, "The sizes of the layers, from the outermost on", _structure, "layers"),
    Column("core", int, "The number of essential inputs that are in no layer", _structure, "core"),
    Column(
        "class",
        str,
        "nested (no core), non-canalizing (no layer), partial (both), or constant; "
        "a multi-valued rule may also be weakly nested",
        _structure,
        "canalizing_class",
    ),
    Column("fictitious", tuple, "The inputs that are written but have no effect", _structure, "fictitious"),
    _path_length(
        "apl_written",
        Fraction,
        "The mean number of inputs that are read until the output is known, in the order as written",
        _written_length,
        mean=True,
        total=True,
    ),
    _path_length(
        "apl_min",
        Fraction,
        "The least such number that was found in any order",
        _minimum,
        "value",
        mean=True,
        total=True,
    ),
    _path_length(
        "apl_min_proven", bool | None, "Whether apl_min is proven to be the minimum", _minimum, "optimal"
    ),
    _path_length(
        "apl_lower_bound", Fraction, "A path length that no order can beat", _minimum, "lower_bound"
    ),
    _measure(
        "bias", Fraction, "The share of input combinations that turn the rule on", _call(bias), mean=True
    ),
    _measure(
        "sensitivity",
        Fraction,
        "The mean number of inputs whose flip changes the output",
        _call(average_sensitivity),
        mean=True,
        alias="average_sensitivity",
    ),
    _measure(
        "normalized_sensitivity", Fraction, "The sensitivity per input", _normalized_sensitivity, mean=True
    ),
    _measure(
        "strength",
        Fraction,
        "The canalizing strength: how often some of the inputs are enough to decide the output",
        _strength,
        mean=True,
        alias="canalizing_strength",
    ),
    _measure(
        "activities",
        dict,
        "For each input, the chance that flipping it changes the output",
        _call(activities),
    ),
    _measure(
        "signs",
        dict,
        "For each input, whether it activates, inhibits, does both, or has no effect",
        _call(input_signs),
        alias="input_signs",
    ),
    _measure(
        "symmetry",
        tuple,
        'The groups of inputs that can swap places. A bar only separates two groups, and does not mean "or"',
        _call(symmetry_groups),
        alias="symmetry_groups",
    ),
    _measure(
        "input_redundancy",
        Fraction,
        "How many inputs are not needed to know the output, on average",
        _redundancy,
        "input_redundancy",
        mean=True,
    ),
    _measure(
        "effective_connectivity",
        Fraction,
        "How many inputs are needed to know the output, on average",
        _redundancy,
        "effective_connectivity",
        mean=True,
    ),
    _measure(
        "edge_effectiveness",
        dict,
        "For each input, how often it is needed to know the output",
        _redundancy,
        "edge_effectiveness",
    ),
    Column("levels", int, "The number of levels of the target", _structure, "levels", option="multistate"),
    Column(
        "strict_depth",
        int,
        "The depth that counts only inputs which act through one threshold, as Boolean ones do",
        _structure,
        "strict_depth",
        option="multistate",
        mean=True,
    ),
    _measure(
        "read_once",
        bool,
        "Whether AND, OR and NOT can write the rule with each essential input once",
        _call(is_read_once),
        alias="is_read_once",
    ),
    _measure(
        "unate", bool, "Whether no input both activates and inhibits", _call(is_unate), alias="is_unate"
    ),
    _path_length(
        "apl_min_order", tuple, "An order of the inputs that has the length apl_min", _minimum, "order"
    ),
    Column("value", int | None, "The value of a constant rule: 0 is OFF, and 1 is ON", _structure, "value"),
)

MEASURES = tuple(column.name for column in COLUMNS if column.option == "measures")
_ALIASES = {column.alias: column.name for column in COLUMNS if column.alias}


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


class _Plan(NamedTuple):
    """The columns that a request asks for."""

    empty_row: dict[str, None]  # which has them in their order
    groups: list[list[Column]]  # the columns of a group share one computation


@lru_cache(maxsize=16)
def _make_plan(request: Request) -> _Plan:
    """Follow the order of `COLUMNS`, but let measures that are neighbours there go as they were asked for."""
    chosen: list[Column] = []
    for is_measures, run in groupby(COLUMNS, key=lambda column: column.option == "measures"):
        if is_measures:
            by_name = {column.name: column for column in run}
            chosen += [by_name[name] for name in request.measures if name in by_name]
        else:
            chosen += [column for column in run if column.option is None or getattr(request, column.option)]
    groups: dict[object, list[Column]] = {}
    for column in chosen:
        groups.setdefault(column.compute, []).append(column)
    return _Plan(dict.fromkeys(column.name for column in chosen), list(groups.values()))


_PLAIN = _make_plan(Request(path_length=False, measures=(), budget=0))
_plain_cells_by_graph: dict[Graph, Row] = {}


def plain_cells(known: Known) -> Row:
    """Return the cells that every row has. The caller must not change them.

    None of them holds a name unless an input is fictitious. Otherwise they depend on the graph alone, and are
    remembered by it, since most published rules repeat the graph of another.
    """
    graph = None
    if isinstance(known, Peeled) and known.function is not None:
        graph = diagram_of(known.function).graph
        if graph.levels < len(known.variables) or graph.size > MAX_SHAPE_NODES:
            graph = None
        elif remembered := _plain_cells_by_graph.get(graph):
            return remembered
    cells: dict[str, Any] = {}
    _fill(cells, _PLAIN, known, budget=0)
    if graph is not None:
        if len(_plain_cells_by_graph) >= MAX_SHAPES:
            _plain_cells_by_graph.clear()
        _plain_cells_by_graph[graph] = cells
    return cells


def flat_cells(row: Row, without: tuple[str, ...] = ()) -> dict[str, str | float]:
    """Return cells as the attributes of a graph file, which can be neither lists, fractions nor empty."""
    return {
        column: _flat_cell(cell)
        for column, cell in row.items()
        if cell not in (None, (), {}) and column not in without
    }


def _flat_cell(cell: Any) -> str | float:
    if isinstance(cell, Mapping):
        return " ".join(f"{quote(name)}={_flat_cell(item)}" for name, item in cell.items())
    if isinstance(cell, tuple):
        items = (quote(item) if isinstance(item, str) else str(_flat_cell(item)) for item in cell)
        return (" | " if isinstance(cell[0], tuple) else " ").join(items)
    return float(cell) if isinstance(cell, Fraction) else cell


def describe(known: Known, request: Request, cells: dict[str, Any]) -> list[str]:
    """Add a rule's cells, in the order of the columns. Return a message for each that a limit left empty."""
    if request.path_length or request.measures or request.multistate:
        problems = _fill(cells, _make_plan(request), known, request.budget)
    else:
        cells.update(plain_cells(known))
        problems = []
    if isinstance(known, Peeled) and known.function is None:
        if known.recessive is None:
            cause = out_of_reach("which inputs matter", known)
            problems.append(f"essential, core and fictitious are left empty: {cause}")
        if request.path_length:
            cells["apl_lower_bound"] = bounds_from_layers(known)[0]
        if request.needs_diagram():
            problems.append(f"path lengths and measures are left empty: {no_diagram(known)}")
    return problems


def _fill(cells: dict[str, Any], plan: _Plan, known: Known, budget: int) -> list[str]:
    """Compute all columns of a plan that apply to a rule, and return a message for each limit that is met."""
    rule = _Subject(known, known.function if isinstance(known, Peeled) else known, budget)
    cells.update(plan.empty_row)
    problems = []
    for columns in plan.groups:
        first = columns[0]
        if rule.function is None and first.compute is not _structure:
            continue  # all else needs a diagram
        if first.option == "measures" and not isinstance(known, Peeled):
            continue  # the measures are for Boolean rules only
        try:
            result = first.compute(rule)
        except LimitError as error:
            # The other columns of the minimum only qualify the first, but each measure was asked for by name.
            names = [column.name for column in columns] if first.option == "measures" else [first.name]
            problems.append(f"{', '.join(names)} {'are' if len(names) > 1 else 'is'} left empty: {error}")
        else:
            for column in columns:
                cells[column.name] = getattr(result, column.part) if column.part else result
    return problems
