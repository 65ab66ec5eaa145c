"""The rows of an analysis, retold with a row per regulator or per model."""

import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import fsum
from typing import Any, NamedTuple

from .._canalization.decomposition import CLASSES, decompose
from .._errors import BddcanalError, LimitError, describe_place
from .._function import BooleanFunction
from .._measures.robustness import input_signs
from .._multistate.function import MultistateFunction
from .columns import Row, function_behind

SEVERAL = 3  # every rule of one input is nested, and nearly every one of two

_REGULATOR = ("model", "target", "regulator", "role", "layer", "canalizing_input", "canalized_output", "sign")
_PER_VARIABLE = {
    "activities": "activity",
    "edge_effectiveness": "effectiveness",
    "symmetry": "symmetry_group",
}
_AVERAGED = {
    *("inputs", "essential", "depth", "strict_depth", "apl_written", "apl_min"),
    *(
        "bias",
        "sensitivity",
        "normalized_sensitivity",
        "strength",
        "input_redundancy",
        "effective_connectivity",
    ),
}


class Table(NamedTuple):
    columns: tuple[str, ...]
    rows: Sequence[Row]


def classes_in(rules: Table) -> tuple[str, ...]:
    """Return the classes that rules with these columns can have."""
    if "strict_depth" in rules.columns:
        return "constant", "nested", "weakly nested", "partial", "non-canalizing"
    return CLASSES


def group_by(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[column], []).append(row)
    return groups


def require_columns(rules: Table, purpose: str, *columns: str) -> None:
    if missing := [column for column in columns if column not in rules.columns]:
        raise BddcanalError(f"{purpose} needs columns that this Analysis lacks: {', '.join(missing)}")


def lacks_rules(purpose: str) -> BddcanalError:
    return BddcanalError(
        f"{purpose} needs the rules themselves, and this Analysis holds only their rows, as it was pickled "
        "by an earlier bddcanal or built from plain rows; run analyze again"
    )


def per_regulator(rules: Table) -> Table:
    require_columns(rules, "a row per regulator", "model", "target")
    measures = [column for column in rules.columns if column in _PER_VARIABLE]
    columns = (*_REGULATOR, *(_PER_VARIABLE[measure] for measure in measures))
    if "strict_depth" in rules.columns:
        columns += ("levels", "forces")
    rows = []
    for rule in rules.rows:
        function = function_behind(rule)
        if function is None:
            raise lacks_rules("a row per regulator")
        values = {_PER_VARIABLE[measure]: _by_variable(rule, measure) for measure in measures}
        if isinstance(function, MultistateFunction):
            places = _multivalued_places(function)
        else:
            places = _places(function)
            values["sign"] = _signs(rule, function)
        for name in function.variables:
            cells = {"model": rule["model"], "target": rule["target"], "regulator": name, **places[name]}
            for column, by_variable in values.items():
                cells[column] = by_variable.get(name)
            rows.append({column: cells.get(column) for column in columns})
    return Table(columns, rows)


def _places(function: BooleanFunction) -> dict[str, Row]:
    """Return the cells that say where each variable stands in the decomposition."""
    form = decompose(function)
    places: dict[str, Row] = {name: {"role": "fictitious", "levels": 2} for name in function.variables}
    for name in form.recessive_variables:
        places[name] = {"role": "core", "levels": 2}
    for number, layer in enumerate(form.layers, 1):
        for name, value in layer.inputs.items():
            places[name] = {
                "role": "canalizing",
                "layer": number,
                "canalizing_input": value,
                "canalized_output": layer.output,
                "levels": 2,
                "forces": f"{value}->{layer.output}",
            }
    return places


def _multivalued_places(function: MultistateFunction) -> dict[str, Row]:
    """A variable can be in several layers, and force with several levels. Only ``forces`` tells it all."""
    form = decompose(function)
    places: dict[str, dict[str, Any]] = {
        name: {"role": "fictitious", "levels": levels} for name, levels in function.levels.items()
    }
    for name in form.recessive_variables:
        places[name]["role"] = "core"
    forces: dict[str, list[str]] = {}
    for number, layer in enumerate(form.layers, 1):
        for name, forced in layer.items():
            if name not in forces:
                places[name].update(role="canalizing", layer=number)
                places[name]["canalizing_input"] = _only(forced)
                places[name]["canalized_output"] = _only(forced.values())
            forces.setdefault(name, []).extend(f"{level}->{output}" for level, output in forced.items())
    for name, pairs in forces.items():
        places[name]["forces"] = " ".join(pairs)
    return dict(places)


def _only(values: Iterable[int]) -> int | None:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _signs(rule: Row, function: BooleanFunction) -> Row:
    if "signs" in rule:
        return _by_variable(rule, "signs")
    try:
        return input_signs(function)
    except LimitError as error:
        place = describe_place(rule["model"], target=rule["target"])
        warnings.warn(f"{place}: sign is left empty: {error}", stacklevel=2)
        return {}


def _by_variable(rule: Row, measure: str) -> Mapping[str, Any]:
    if measure == "symmetry":
        return {name: number for number, group in enumerate(rule[measure] or (), 1) for name in group}
    return rule[measure] or {}


def per_model(rules: Table) -> Table:
    require_columns(rules, "a row per model", "model", "essential", "class", "fictitious")
    classes = {name: name.replace(" ", "_").replace("-", "_") for name in classes_in(rules)}
    averaged = [column for column in rules.columns if column in _AVERAGED]
    columns = ("model", "rules", *classes.values(), "rules_3plus", "nested_3plus", "fictitious")
    columns += tuple(f"mean_{column}" for column in averaged)
    if "apl_min_proven" in rules.columns:
        columns += ("apl_min_unproven",)
    rows = []
    for model, group in group_by(rules.rows, "model").items():
        found = Counter(rule["class"] for rule in group)
        several = [rule for rule in group if rule["essential"] >= SEVERAL]
        row = {"model": model, "rules": len(group)}
        for name, column in classes.items():
            row[column] = found[name]
        row["rules_3plus"] = len(several)
        row["nested_3plus"] = sum(rule["class"] == "nested" for rule in several)
        row["fictitious"] = sum(len(rule["fictitious"]) for rule in group)
        for column in averaged:
            row[f"mean_{column}"] = mean(rule[column] for rule in group)
        if "apl_min_proven" in rules.columns:
            row["apl_min_unproven"] = sum(not rule["apl_min_proven"] for rule in group)
        rows.append(row)
    return Table(columns, rows)


def mean(values: Iterable[Fraction | int | None]) -> float | None:
    """Average the cells that are not empty."""
    present = [value for value in values if value is not None]
    return fsum(present) / len(present) if present else None
