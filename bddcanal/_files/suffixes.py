"""What a file's name says about its kind."""

import os

_DOCUMENTS = """
    md markdown rst adoc org tex bib bbl sty cls aux rtf html htm css scss less svg dot gv graphml gml xgmml
    log man rd po pdf ps eps doc docx odt ppt pptx odp ods
"""
_PROGRAMS = """
    py pyx pxd pyi ipynb r rmd rnw qmd m nb wl jl sh bash bat ps1 c h cc cpp cxx hh hpp cu java scala kt
    groovy gradle js mjs jsx ts tsx vue rs go rb pl pm php cs fs hs ml lua tcl swift f f90 sql lp asp smv
    v vhd g4 y l cmake mk am ac m4 patch diff ispl rout vim map
"""
_SETTINGS = "toml yml yaml ini cfg conf properties lock upp cff"
_BINARIES = """
    png jpg jpeg gif tif tiff bmp ico mp4 mov pyc so o a dll dylib exe class jar whl egg npy npz h5 hdf5
    h5ad mat rds rda rdata pickle pkl parquet cys
"""
_SUFFIXES = {f".{suffix}" for suffix in f"{_DOCUMENTS} {_PROGRAMS} {_SETTINGS} {_BINARIES}".split()}
_STEMS = {
    "readme",
    "license",
    "licence",
    "copying",
    "changelog",
    "makefile",
    "dockerfile",
    "cmakelists",
    "authors",
}


def extension(path: str) -> str:
    """Return the kind of file that a name asks for, such as ``"csv"``."""
    _, dot, kind = os.path.basename(path).rpartition(".")
    return kind.lower() if dot else ""


def content_suffix(path: str) -> str:
    """Return the suffix of a file's content, such as ``".csv"``, looking through ``.gz``."""
    kind = extension(path.lower().removesuffix(".gz"))
    return kind and f".{kind}"


def is_document_or_program(path: str, suffix: str) -> bool:
    """Tell whether a name is that of a document, a program, settings or a binary."""
    return suffix in _SUFFIXES or os.path.basename(path).lower().partition(".")[0] in _STEMS
