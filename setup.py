"""Compile the Cython kernels. Everything else is declared in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# `make fuzz` builds a copy in which a step past the end of an array is an error.
CHECKED = bool(os.environ.get("BDDCANAL_CHECKED"))

# Python's own flags ask for debug information, which is slow to write and most of a wheel's size.
LEAN = ["-g0", "-O2", "-ftree-vectorize"]
# These spend their time in Python's objects or in CUDD, so optimizing them further only slows the install.
GLUE = ("aig", "budget", "building", "evaluation", "influence", "native", "netlist", "ordering", "transfer")


def kernel(path: Path) -> Extension:
    flags = [] if CHECKED or os.name == "nt" else ["-g0", "-O1"] if path.stem in GLUE else LEAN
    return Extension(".".join(path.with_suffix("").parts), [path.as_posix()], extra_compile_args=flags)


if __name__ == "__main__":  # Cython's workers may import this file
    setup(
        ext_modules=cythonize(
            [kernel(path) for path in sorted(Path("bddcanal").rglob("*.pyx"))],
            build_dir="build",
            nthreads=os.cpu_count() if sys.platform == "linux" else 0,
            compiler_directives={
                "language_level": 3,
                "boundscheck": CHECKED,
                "wraparound": False,
                "binding": False,
                "auto_pickle": False,
            },
        ),
        options={"build_ext": {"parallel": os.cpu_count()}},
    )
