"""Canalizing structure and path lengths of Boolean functions, exactly, on decision diagrams.

The public interface is what this module exports. Every module whose name starts with ``_`` is private.

>>> from bddcanal import depth
>>> depth("x & y & (z ^ w)")
2
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Names load on first use, because importing dd takes a third of a second that `bddcanal --help` can spare.
_EXPORTS = {
    "_batch": ("Analysis", "analyze"),
    "_canalization": (
        "Decomposition",
        "Layer",
        "canalizing_variables",
        "decompose",
        "depth",
        "is_canalizing",
        "is_k_canalizing",
        "is_nested_canalizing",
    ),
    "_comparison": ("compare_depths",),
    "_counting": ("CountEstimate", "count_functions", "count_k_canalizing", "estimate_count"),
    "_diagram.engine": ("engine",),
    "_errors": ("BddcanalError", "LimitError", "ParseError"),
    "_fitting.fit": ("Evidence", "Fit", "fit"),
    "_formats.model": ("Model",),
    "_formats.reading": ("parse_model", "read_model"),
    "_function": ("BooleanFunction",),
    "_limits": ("limits",),
    "_measures": (
        "activities",
        "average_sensitivity",
        "bias",
        "canalizing_strength",
        "input_signs",
        "kset_canalizing_proportion",
        "symmetry_groups",
    ),
    "_paths.length": ("average_path_length", "path_length_bounds"),
    "_paths.minimum": ("MinimumPathLength", "minimize_path_length"),
    "_sampling.functions": ("random_function",),
}

if TYPE_CHECKING:
    from ._batch import Analysis as Analysis
    from ._batch import analyze as analyze
    from ._canalization import Decomposition as Decomposition
    from ._canalization import Layer as Layer
    from ._canalization import canalizing_variables as canalizing_variables
    from ._canalization import decompose as decompose
    from ._canalization import depth as depth
    from ._canalization import is_canalizing as is_canalizing
    from ._canalization import is_k_canalizing as is_k_canalizing
    from ._canalization import is_nested_canalizing as is_nested_canalizing
    from ._comparison import compare_depths as compare_depths
    from ._counting import CountEstimate as CountEstimate
    from ._counting import count_functions as count_functions
    from ._counting import count_k_canalizing as count_k_canalizing
    from ._counting import estimate_count as estimate_count
    from ._diagram.engine import engine as engine
    from ._errors import BddcanalError as BddcanalError
    from ._errors import LimitError as LimitError
    from ._errors import ParseError as ParseError
    from ._fitting.fit import Evidence as Evidence
    from ._fitting.fit import Fit as Fit
    from ._fitting.fit import fit as fit
    from ._formats.model import Model as Model
    from ._formats.reading import parse_model as parse_model
    from ._formats.reading import read_model as read_model
    from ._function import BooleanFunction as BooleanFunction
    from ._limits import limits as limits
    from ._measures import activities as activities
    from ._measures import average_sensitivity as average_sensitivity
    from ._measures import bias as bias
    from ._measures import canalizing_strength as canalizing_strength
    from ._measures import input_signs as input_signs
    from ._measures import kset_canalizing_proportion as kset_canalizing_proportion
    from ._measures import symmetry_groups as symmetry_groups
    from ._paths.length import average_path_length as average_path_length
    from ._paths.length import path_length_bounds as path_length_bounds
    from ._paths.minimum import MinimumPathLength as MinimumPathLength
    from ._paths.minimum import minimize_path_length as minimize_path_length
    from ._sampling.functions import random_function as random_function
else:
    __all__ = sorted(name for names in _EXPORTS.values() for name in names)

    def __getattr__(name: str) -> object:
        for module, names in _EXPORTS.items():
            if name in names:
                value = globals()[name] = getattr(_import_module(f".{module}", __name__), name)
                return value
        raise AttributeError(f"module 'bddcanal' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


del TYPE_CHECKING
