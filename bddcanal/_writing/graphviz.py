"""Turn DOT text into a picture, by running Graphviz."""

from .._errors import BddcanalError, LimitError

USE_DOT = "a file name that ends in .dot gets the DOT text, which needs no Graphviz"


def find_graphviz() -> str:
    import shutil

    if (program := shutil.which("dot")) is None:
        raise BddcanalError(
            "a picture needs Graphviz, whose program dot is not on the PATH. Install it "
            f"(apt install graphviz, brew install graphviz, or see graphviz.org); {USE_DOT}"
        )
    return program


def render(dot: str, kind: str, seconds: int) -> bytes:
    import subprocess

    command = [find_graphviz(), f"-T{kind}"]
    if kind == "png":
        command.append("-Gdpi=200")
    try:
        return subprocess.run(
            command, input=dot.encode(), capture_output=True, timeout=seconds, check=True
        ).stdout
    except subprocess.TimeoutExpired:
        raise LimitError(f"Graphviz did not finish in {seconds} s; {USE_DOT}") from None
    except subprocess.CalledProcessError as error:
        raise BddcanalError(f"Graphviz failed: {error.stderr.decode(errors='replace').strip()}") from None
