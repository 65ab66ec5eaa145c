"""Compile the Cython kernels. Everything else is declared in pyproject.toml."""

import os

from Cython.Build import cythonize
from setuptools import setup

setup(
    ext_modules=cythonize(
        "bddcanal/**/*.pyx",
        build_dir="build",
        compiler_directives={"language_level": 3, "boundscheck": False, "wraparound": False},
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
