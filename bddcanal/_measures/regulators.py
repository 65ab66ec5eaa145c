"""What a decomposition says of a rule and of each of its regulators, as the cells of a row."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from .._canalization.peeled import Peeled
from .._multistate.decomposition import MultistateDecomposition
from .._multistate.function import MultistateFunction
from .robustness import input_signs

_Cells: TypeAlias = dict[str, Any]

ROLE_COLUMNS = ("role", "layer", "canalizing_input", "canalized_output")


def structure_cells(known: Peeled | MultistateFunction) -> _Cells:
    """Return the cells from ``inputs`` to ``fictitious``. Those that are not settled are ``None``."""
    recessive: tuple[str, ...] | None
    fictitious: tuple[str, ...] | None
    form: Peeled | MultistateDecomposition
    if isinstance(known, MultistateFunction):
        form = MultistateDecomposition(known)
        depth, recessive, fictitious = form.depth, form.recessive_variables, form.fictitious_variables
    else:
        form = known
        depth, recessive, fictitious = len(known.steps), known.recessive, known.fictitious
    return {
        "inputs": len(known.variables),
        "essential": None if fictitious is None else len(known.variables) - len(fictitious),
        "depth": depth,
        "layers": form.layer_sizes,
        "core": None if recessive is None else len(recessive),
        "class": form.canalizing_class,
        "fictitious": fictitious,
    }


def rule_and_regulators(known: Peeled | MultistateFunction) -> tuple[_Cells, dict[str, _Cells]]:
    """Return a rule's structure, and the role and sign of each of its regulators."""
    roles = multivalued_roles(known) if isinstance(known, MultistateFunction) else boolean_roles(known)
    signs = input_signs(known.function) if isinstance(known, Peeled) and known.function is not None else {}
    return structure_cells(known), {
        name: {column: roles.get(name, {}).get(column) for column in ROLE_COLUMNS} | {"sign": signs.get(name)}
        for name in known.variables
    }


def boolean_roles(known: Peeled) -> dict[str, _Cells]:
    """Say where each variable stands in the decomposition, or only those in layers if that is all we know."""
    roles: dict[str, _Cells] = {name: {"role": "core", "levels": 2} for name in known.recessive or ()}
    roles |= {name: {"role": "fictitious", "levels": 2} for name in known.fictitious or ()}
    for number, layer in enumerate(known.layers, 1):
        for name, value, output in layer:
            roles[name] = {
                "role": "canalizing",
                "layer": number,
                "canalizing_input": value,
                "canalized_output": output,
                "levels": 2,
                "forces": f"{value}->{output}",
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
