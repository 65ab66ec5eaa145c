"""The optional packages. Each is imported only when its report is asked for."""

from importlib.util import find_spec

from .._errors import BddcanalError


def require_extra(package: str, extra: str, purpose: str) -> None:
    if find_spec(package) is None:
        raise BddcanalError(
            f"{purpose} needs {package}: install bddcanal's extra '{extra}', or pip install {package}"
        )


def require_matplotlib() -> None:
    require_extra("matplotlib", "plot", "plotting")
