"""Save a diagram as DOT, or as a picture by way of Graphviz."""

from ..._errors import BddcanalError, LimitError
from ..._files.saving import write_whole
from ..._files.suffixes import extension
from ..._function import BooleanFunction, diagram_of
from ..._writing.dot import write_dot

_MAX_NODES = 2000
_MAX_SECONDS = 60
_USE_DOT = "a file name that ends in .dot gets the DOT text, which needs no Graphviz"


def draw(function: BooleanFunction, path: str, *, fold: bool) -> None:
    save_dot(write_dot(diagram_of(function), function.variables, fold=fold), path)


def save_dot(dot: str, path: str) -> None:
    """Save any DOT text, as it is or as the picture that the path's suffix names."""
    kind, content = extension(path), dot.encode()
    if kind not in ("dot", "gv"):
        content = _render(content, kind)
    write_whole(path, content)


def _render(dot: bytes, kind: str) -> bytes:
    import shutil
    import subprocess

    if (program := shutil.which("dot")) is None:
        raise BddcanalError(
            f"drawing {kind.upper()} needs Graphviz, whose program dot is not on the PATH. Install it "
            f"(apt install graphviz, brew install graphviz, or see graphviz.org); {_USE_DOT}"
        )
    if dot.count(b"[style=dashed") > _MAX_NODES:
        raise LimitError(
            f"the diagram has more than {_MAX_NODES:,} nodes, too many for a picture; {_USE_DOT}"
        )
    command = [program, f"-T{kind}"]
    if kind == "png":
        command.append("-Gdpi=200")
    try:
        return subprocess.run(
            command, input=dot, capture_output=True, timeout=_MAX_SECONDS, check=True
        ).stdout
    except subprocess.TimeoutExpired:
        raise LimitError(f"Graphviz did not finish in {_MAX_SECONDS} s; {_USE_DOT}") from None
    except subprocess.CalledProcessError as error:
        raise BddcanalError(f"Graphviz failed: {error.stderr.decode(errors='replace').strip()}") from None
