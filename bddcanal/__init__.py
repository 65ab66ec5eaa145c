"""Canalizing structure and path lengths of Boolean functions, exactly, on decision diagrams.

The public interface is what this module exports. Every module whose name starts with ``_`` is private.

>>> from bddcanal import depth
>>> depth("x & y & (z ^ w)")
2
"""

from ._canalization.decomposition import Decomposition, Layer, decompose
from ._canalization.definitions import (
    canalizing_variables,
    depth,
    is_canalizing,
    is_k_canalizing,
    is_nested_canalizing,
)
from ._canalization.structure import Gate, is_read_once, structure
from ._engines.bdd.backend import engine
from ._ensembles.counting import CountEstimate, count_functions, count_k_canalizing, estimate_count
from ._ensembles.expectation import expected_path_length
from ._ensembles.sampling import random_function
from ._ensembles.strict_counting import count_multistate
from ._errors import BddcanalError, LimitError, ParseError
from ._fitting.model import FittedModel
from ._fitting.result import Evidence, Fit
from ._formats.read_model import parse_model, read_model
from ._formula import Formula
from ._function import BooleanFunction
from ._limits import limits
from ._measures.fourier import fourier_weights
from ._measures.redundancy import edge_effectiveness, effective_connectivity, input_redundancy
from ._measures.robustness import (
    activities,
    average_sensitivity,
    bias,
    canalizing_strength,
    input_signs,
    is_unate,
    kset_canalizing_proportion,
    symmetry_groups,
)
from ._model import Model
from ._multistate.decomposition import MultistateDecomposition
from ._multistate.function import MultistateFunction
from ._networks.derrida import derrida_curve
from ._networks.null_model import null_model
from ._paths.length import average_path_length, path_length_bounds
from ._paths.minimum import MinimumPathLength, minimize_path_length
from ._reports.analysis import Analysis, analyze
from ._studies.comparison import compare_depths
from ._studies.fitting import fit, fit_model
from ._studies.stability import compare_stability

__version__ = "0.5.0"

__all__ = [
    "Analysis",
    "BddcanalError",
    "BooleanFunction",
    "CountEstimate",
    "Decomposition",
    "Evidence",
    "Fit",
    "FittedModel",
    "Formula",
    "Gate",
    "Layer",
    "LimitError",
    "MinimumPathLength",
    "Model",
    "MultistateDecomposition",
    "MultistateFunction",
    "ParseError",
    "activities",
    "analyze",
    "average_path_length",
    "average_sensitivity",
    "bias",
    "canalizing_strength",
    "canalizing_variables",
    "compare_depths",
    "compare_stability",
    "count_functions",
    "count_k_canalizing",
    "count_multistate",
    "decompose",
    "depth",
    "derrida_curve",
    "edge_effectiveness",
    "effective_connectivity",
    "engine",
    "estimate_count",
    "expected_path_length",
    "fit",
    "fit_model",
    "fourier_weights",
    "input_redundancy",
    "input_signs",
    "is_canalizing",
    "is_k_canalizing",
    "is_nested_canalizing",
    "is_read_once",
    "is_unate",
    "kset_canalizing_proportion",
    "limits",
    "minimize_path_length",
    "null_model",
    "parse_model",
    "path_length_bounds",
    "random_function",
    "read_model",
    "structure",
    "symmetry_groups",
]

# Tracebacks, signatures and pickles name a thing by its module, which should be the one that users import.
for _name in __all__:
    globals()[_name].__module__ = __name__
