"""What a decomposition says of a rule and of each of its regulators, as the cells of a row."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from .._canalization.decomposition import Decomposition, decomposition_of
from .._canalization.peeling import Peeling
from .._function import BooleanFunction
from .._multistate.decomposition import MultistateDecomposition
from .._multistate.function import MultistateFunction
from .robustness import input_signs

_Cells: TypeAlias = dict[str, Any]

ROLE_COLUMNS = ("role", "layer", "canalizing_input", "canalized_output")


def structure_cells(known: BooleanFunction | MultistateFunction | Peeling) -> _Cells:
    """Return the cells from ``inputs`` to ``fictitious``. Those that are not settled are ``None``."""
    form = (
        MultistateDecomposition(known) if isinstance(known, MultistateFunction) else decomposition_of(known)
    )
    settled = _is_settled(known)
    return {
        "inputs": len(known.variables),
        "essential": len(known.variables) - len(form.fictitious_variables) if settled else None,
        "depth": form.depth,
        "layers": form.layer_sizes,
        "core": len(form.recessive_variables) if settled else None,
        "class": form.canalizing_class,
        "fictitious": form.fictitious_variables if settled else None,
    }


def rule_and_regulators(
    known: BooleanFunction | MultistateFunction | Peeling,
) -> tuple[_Cells, dict[str, _Cells]]:
    """Return a rule's structure, and the role and sign of each of its regulators."""
    if isinstance(known, MultistateFunction):
        roles = multivalued_roles(known)
    else:
        roles = boolean_roles(decomposition_of(known), settled=_is_settled(known))
    signs = input_signs(known) if isinstance(known, BooleanFunction) else {}
    return structure_cells(known), {
        name: {column: roles.get(name, {}).get(column) for column in ROLE_COLUMNS} | {"sign": signs.get(name)}
        for name in known.variables
    }


def _is_settled(known: object) -> bool:
    return not isinstance(known, Peeling) or known.recessive is not None


def boolean_roles(form: Decomposition, *, settled: bool = True) -> dict[str, _Cells]:
    """Say where each variable stands in the decomposition, or only those in layers if that is all we know."""
    roles: dict[str, _Cells] = {}
    if settled:
        roles |= {name: {"role": "core", "levels": 2} for name in form.recessive_variables}
        roles |= {name: {"role": "fictitious", "levels": 2} for name in form.fictitious_variables}
    for number, layer in enumerate(form.layers, 1):
        for name, value in layer.inputs.items():
            roles[name] = {
                "role": "canalizing",
                "layer": number,
                "canalizing_input": value,
                "canalized_output": layer.output,
                "levels": 2,
                "forces": f"{value}->{layer.output}",
            }
    return roles


def multivalued_roles(function: MultistateFunction) -> dict[str, _Cells]:
    """A variable can be in several layers, and force with several levels. Only ``forces`` tells it all."""
    form = MultistateDecomposition(function)
    roles: dict[str, _Cells] = {
        name: {"role": "fictitious", "levels": levels} for name, levels in function.levels.items()
    }
    for name in form.recessive_variables:
        roles[name]["role"] = "core"
    forces: dict[str, list[str]] = {}
    for number, layer in enumerate(form.layers, 1):
        for name, forced in layer.items():
            if name not in forces:
                roles[name].update(role="canalizing", layer=number)
                roles[name]["canalizing_input"] = _only(forced)
                roles[name]["canalized_output"] = _only(forced.values())
            forces.setdefault(name, []).extend(f"{level}->{output}" for level, output in forced.items())
    for name, pairs in forces.items():
        roles[name]["forces"] = " ".join(pairs)
    return roles


def _only(values: Iterable[int]) -> int | None:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None
