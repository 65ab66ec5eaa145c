"""The choice of the engine. It is imported only when a wide rule needs it."""

import os
import warnings
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from typing import NamedTuple

from ..._errors import BddcanalError
from ..._limits import Deadline
from ..threads import run_in_thread
from .manager import Manager

# The module of each value of BDDCANAL_ENGINE, in the order of preference.
_MODULES = {"cudd": "dd.cudd", "oxidd": "oxidd", "autoref": "dd.autoref"}
ADVICE = "pip install oxidd brings a fast engine"


class Engine(NamedTuple):
    name: str
    new_manager: Callable[[Sequence[int], int, Deadline], Manager]


def engine() -> str:
    """Tell which engine builds the decision diagrams of wide rules.

    It is the first of CUDD, OxiDD and dd.autoref that is installed. The environment variable
    ``BDDCANAL_ENGINE`` chooses another, if it is set to ``cudd``, ``oxidd`` or ``autoref``.

    Returns:
        ``"dd.cudd"`` or ``"oxidd"`` for the fast engines, or ``"dd.autoref"`` for the slow one.

    Raises:
        BddcanalError: ``BDDCANAL_ENGINE`` has another value, or asks for an engine that is not installed.

    >>> from bddcanal import engine
    >>> engine() in ("dd.cudd", "oxidd", "dd.autoref")
    True
    """
    return _chosen_engine().name


def is_slow() -> bool:
    return engine() == "dd.autoref"


@cache
def engine_for_work() -> Engine:
    """Return the engine for a job, and warn once if it is the slow one and nobody chose that."""
    if is_slow() and not os.environ.get("BDDCANAL_ENGINE"):
        message = f"neither CUDD nor OxiDD is installed, so wide rules run on the slow dd.autoref; {ADVICE}"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
    return _chosen_engine()


@cache
def _chosen_engine() -> Engine:
    wanted = os.environ.get("BDDCANAL_ENGINE", "")
    if wanted and wanted not in _MODULES:
        raise BddcanalError(f"BDDCANAL_ENGINE must be cudd, oxidd or autoref, not {wanted!r}")
    for name in [_MODULES[wanted]] if wanted else _MODULES.values():
        try:
            return _load(name)
        except ImportError as error:
            cause = f"the engine {name} cannot be loaded here ({error})"
    raise BddcanalError(f"{cause}; " + ("unset BDDCANAL_ENGINE to use another" if wanted else ADVICE))


def _load(name: str) -> Engine:
    def load(_: Deadline) -> Engine:
        from .through_dd import Autoref, PlainCudd

        module = import_module(name)
        if name == "dd.cudd":
            from .cudd import Cudd, connect

            return Engine(name, partial(Cudd if connect(module) else PlainCudd, module))
        if name == "oxidd":
            from .oxidd import Oxidd

            return Engine(name, Oxidd)
        return Engine(name, partial(Autoref, module))

    return run_in_thread(load)  # importing runs destructors too
