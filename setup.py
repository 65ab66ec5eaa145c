"""Compile the Cython kernels. Everything else is declared in pyproject.toml."""

import os
import sys

from Cython.Build import cythonize
from setuptools import Extension, setup

# `make fuzz` builds a copy in which a step past the end of an array is an error.
CHECKED = bool(os.environ.get("BDDCANAL_CHECKED"))

# Python's own flags ask for debug information, which is slow to write and most of a wheel's size.
LEAN = [] if CHECKED or os.name == "nt" else ["-g0", "-O2", "-ftree-vectorize"]

if __name__ == "__main__":  # Cython's workers may import this file
    setup(
        ext_modules=cythonize(
            Extension("*", ["bddcanal/**/*.pyx"], extra_compile_args=LEAN),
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
