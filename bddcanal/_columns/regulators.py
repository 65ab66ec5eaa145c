"""The columns of a regulator's row: where it stands in the layers of its rule, its sign, and its measures."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from .._canalization.peeled import Peeled
from .._errors import LimitError
from .._measures.robustness import input_signs
from .._multistate.decomposition import MultistateDecomposition
from .._multistate.function import MultistateFunction
from .._rules import Known
from .rules import Request, Row, describe


class RegulatorColumn(NamedTuple):
    """One column of a regulator's row. The fields mean what those of a rule's `Column` do.

    ``compute`` gets a rule and its row, and returns a result for each variable that has one.
    """

    name: str
    type: object
    meaning: str
    compute: Callable[[Known, Row], Mapping[str, Any]]
    part: str | None = None
    goes_with: str | None = None  # it is there only if the rules have this column


class _Place(NamedTuple):
    """Where a variable stands in a decomposition."""

    role: str  # canalizing, core or fictitious
    levels: int = 2
    layer: int | None = None  # the outermost that it is in
    canalizing_input: int | None = None
    canalized_output: int | None = None
    forces: str | None = None  # each forcing level with its output, such as "0->1 2->0"


def _places(known: Known, _: Row) -> dict[str, _Place]:
    """Place each variable. If the essential inputs are not settled, only those in layers have a place."""
    if isinstance(known, MultistateFunction):
        return _multistate_places(known)
    places = dict.fromkeys(known.recessive or (), _Place("core"))
    places |= dict.fromkeys(known.fictitious or (), _Place("fictitious"))
    for number, layer in enumerate(known.layers, 1):
        for name, value, output in layer:
            places[name] = _Place("canalizing", 2, number, value, output, f"{value}->{output}")
    return places


def _multistate_places(function: MultistateFunction) -> dict[str, _Place]:
    """A variable can be in several layers, and force with several levels. Only ``forces`` tells it all."""
    form, levels = MultistateDecomposition(function), function.levels
    places = {name: _Place("fictitious", levels[name]) for name in form.fictitious_variables}
    places |= {name: _Place("core", levels[name]) for name in form.recessive_variables}
    for number, layer in enumerate(form.layers, 1):
        for name, forced in layer.items():
            forces = " ".join(f"{level}->{output}" for level, output in forced.items())
            if name in places and (earlier := places[name].forces):
                places[name] = places[name]._replace(forces=f"{earlier} {forces}")
            else:
                value, output = _only(forced), _only(forced.values())
                places[name] = _Place("canalizing", levels[name], number, value, output, forces)
    return places


def _only(values: Iterable[int]) -> int | None:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _signs(known: Known, rule: Row) -> Mapping[str, str]:
    """Take the signs from the rule's row if it has that column, and else from its diagram."""
    if "signs" not in rule and isinstance(known, Peeled) and known.function is not None:
        with suppress(LimitError):
            return input_signs(known.function)
    return rule.get("signs") or {}


def _activities(_: Known, rule: Row) -> Mapping[str, Fraction]:
    return rule["activities"] or {}


def _effectiveness(_: Known, rule: Row) -> Mapping[str, Fraction]:
    return rule["edge_effectiveness"] or {}


def _symmetry_groups(_: Known, rule: Row) -> Mapping[str, int]:
    return {name: number for number, group in enumerate(rule["symmetry"] or (), 1) for name in group}


COLUMNS = (
    RegulatorColumn(
        "role", str, "Whether the input is canalizing, in the core, or fictitious", _places, "role"
    ),
    RegulatorColumn(
        "layer", int | None, "The number of its layer, where 1 is the outermost", _places, "layer"
    ),
    RegulatorColumn(
        "canalizing_input",
        int | None,
        "The value with which it decides the rule",
        _places,
        "canalizing_input",
    ),
    RegulatorColumn(
        "canalized_output", int | None, "The output that it then forces", _places, "canalized_output"
    ),
    RegulatorColumn("sign", str, "activating, inhibiting, both, or none", _signs),
    RegulatorColumn(
        "activity",
        Fraction,
        "The chance that flipping it changes the output",
        _activities,
        goes_with="activities",
    ),
    RegulatorColumn(
        "effectiveness",
        Fraction,
        "How often it is needed to know the output",
        _effectiveness,
        goes_with="edge_effectiveness",
    ),
    RegulatorColumn(
        "symmetry_group",
        int | None,
        "Inputs of one rule that can swap places share this number",
        _symmetry_groups,
        goes_with="symmetry",
    ),
    RegulatorColumn("levels", int, "The number of its levels", _places, "levels", goes_with="strict_depth"),
    RegulatorColumn(
        "forces",
        str,
        "The output that each deciding level forces, as level->output",
        _places,
        "forces",
        goes_with="strict_depth",
    ),
)


def choose_columns(rule_columns: Sequence[str]) -> list[RegulatorColumn]:
    """Return the columns that every regulator has, and then those that go with each column of the rules."""
    return [column for name in (None, *rule_columns) for column in COLUMNS if column.goes_with == name]


def regulator_cells(known: Known, rule: Row, columns: Sequence[RegulatorColumn]) -> dict[str, dict[str, Any]]:
    """Return the cells of each variable of a rule, given the rule's own row."""
    cells: dict[str, dict[str, Any]] = {name: {} for name in known.variables}
    results: dict[object, Mapping[str, Any]] = {}
    for column, _, _, compute, part, _ in columns:
        if compute not in results:
            results[compute] = compute(known, rule)
        for name, row in cells.items():
            result = results[compute].get(name)
            row[column] = getattr(result, part) if part and result else result
    return cells


def rule_and_regulators(known: Known, measures: tuple[str, ...]) -> tuple[Row, dict[str, dict[str, Any]]]:
    """Return the cells of a rule and of its regulators. Here, signs that meet a limit are an error."""
    signs = input_signs(known.function) if isinstance(known, Peeled) and known.function is not None else {}
    cells: dict[str, Any] = {}
    describe(known, Request(False, measures, budget=0), cells)
    return cells, regulator_cells(known, {**cells, "signs": signs}, choose_columns(measures))
