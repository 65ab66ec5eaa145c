"""The choice between dd's CUDD and pure-Python managers. dd is imported only when a wide rule needs it."""

import os
import warnings
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any, TypeAlias

from ..._errors import BddcanalError
from ..threads import run_in_thread
from .native import connect

Manager: TypeAlias = Any  # dd.cudd.BDD or dd.autoref.BDD
Ref: TypeAlias = Any  # a node of a manager; it must be released before the manager is

CUDD_ADVICE = (
    "dd's wheels for Linux x86-64 and Python 3.11 to 3.13 include CUDD. On Linux, macOS and WSL, dd can be "
    "built with it: pip install wheel cython && DD_FETCH=1 DD_CUDD=1 pip install --force-reinstall --no-deps "
    "--no-cache-dir --no-binary dd --no-build-isolation dd"
)
_MODULES = ("dd.cudd", "dd.autoref")


def engine() -> str:
    """Tell which engine of the package dd builds the decision diagrams of wide rules.

    The environment variable ``BDDCANAL_ENGINE`` chooses one, if it is set to ``cudd`` or ``autoref``.

    Returns:
        ``"dd.cudd"`` for the fast engine, or ``"dd.autoref"`` for the slower one in pure Python.

    Raises:
        BddcanalError: ``BDDCANAL_ENGINE`` has another value, or asks for CUDD where dd lacks it.

    >>> from bddcanal import engine
    >>> engine() in ("dd.cudd", "dd.autoref")
    True
    """
    return _engine_module().__name__


def has_cudd() -> bool:
    return engine() == "dd.cudd"


@cache
def engine_for_work() -> ModuleType:
    """Return the engine for a job, and warn once if it is the slow one and nobody chose that."""
    if not has_cudd() and not os.environ.get("BDDCANAL_ENGINE"):
        message = "dd has no CUDD here, so wide rules run on the slower dd.autoref; see bddcanal --version"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
    return _engine_module()


def is_node(value: object) -> bool:
    """Tell whether a value is a node of a BDD manager of dd."""
    return type(value).__name__ == "Function" and type(value).__module__ in _MODULES


def is_manager(value: object) -> bool:
    """Tell whether a value is a BDD manager of dd. A ZDD manager reads the same nodes as other functions."""
    return any(kind.__name__ == "BDD" and kind.__module__ in _MODULES for kind in type(value).__mro__)


@cache
def _engine_module() -> ModuleType:
    return run_in_thread(lambda _: _import_engine())  # importing runs destructors too


def _import_engine() -> ModuleType:
    wanted = os.environ.get("BDDCANAL_ENGINE", "")
    if wanted not in ("", "cudd", "autoref"):
        raise BddcanalError(f"BDDCANAL_ENGINE must be cudd or autoref, not {wanted!r}")
    if wanted != "autoref":
        try:
            module = import_module("dd.cudd")
        except ImportError:
            if wanted:
                raise BddcanalError(f"BDDCANAL_ENGINE is cudd, which dd lacks here. {CUDD_ADVICE}") from None
        else:
            connect(module)
            return module
    return import_module("dd.autoref")
