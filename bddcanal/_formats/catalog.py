"""The one table of formats. Recognition, folder search, help texts and messages all draw on it."""

from collections.abc import Callable
from re import Pattern
from typing import NamedTuple

from .._files.document import Document
from . import xml
from .circuits import aiger, bench, blif, pla
from .confidence import Confidence
from .rules import aeon, bnet, booleannet, equations, maboss
from .rules.trial import BNET_SUFFIXES
from .source import Source
from .tables import cell_collective, cnet, truth_table


class Format(NamedTuple):
    """A format that we read."""

    name: str
    recognize: Callable[[Document], Confidence]
    read: Callable[[str, Source], None]
    aliases: tuple[str, ...] = ()
    suffixes: tuple[str, ...] = ()  # those that only models have: such a file is read even in a folder
    members: tuple[str, ...] = ()  # where the format's own kind of zip keeps the text
    loose_names: bool = False  # whether nearly anything is a name
    circuit: bool = False  # whether names are made by programs, so that a and A are both meant
    binary_header: Pattern[bytes] | None = None  # the reader gets such a file with a character for each byte


# Of two formats with equal confidence, the earlier wins.
FORMATS = (
    Format("sbml", xml.recognize_sbml, xml.read_sbml, ("sbml-qual",), (".sbml",)),
    Format(
        "ginml",
        xml.recognize_ginml,
        xml.read_ginml,
        ("ginsim", "zginml"),
        (".ginml", ".zginml"),
        members=("GINsim-data/regulatoryGraph.ginml", "ginml"),
    ),
    Format("blif", blif.recognize_blif, blif.read_blif, (), (".blif",), circuit=True),
    Format("pla", pla.recognize_pla, pla.read_pla, ("espresso",), (".pla",), circuit=True),
    Format("bench", bench.recognize_bench, bench.read_bench, ("iscas",), (".bench",), circuit=True),
    Format(
        "aiger",
        aiger.recognize_aiger,
        aiger.read_aiger,
        ("aag", "aig"),
        (".aag", ".aig"),
        circuit=True,
        binary_header=aiger.BINARY_HEADER,
    ),
    Format("cnet", cnet.recognize_cnet, cnet.read_cnet, ("cana", "bns"), (".cnet",)),
    Format("maboss", maboss.recognize_maboss, maboss.read_maboss, ("bnd",), (".bnd",)),
    Format("aeon", aeon.recognize_aeon, aeon.read_aeon, (), (".aeon",)),
    Format("gitsbe", booleannet.recognize_gitsbe, booleannet.read_gitsbe, (), (".gitsbe",), loose_names=True),
    Format(
        "booleannet",
        booleannet.recognize_booleannet,
        booleannet.read_booleannet,
        (),
        (".booleannet",),
        loose_names=True,
    ),
    Format("table", cell_collective.recognize_table, truth_table.read_truth_table, ("csv", "tsv", "xlsx")),
    Format(
        "text", equations.recognize_equations, equations.read_equations, ("cellcollective",), loose_names=True
    ),
    Format("arrow", equations.recognize_arrows, equations.read_arrows, ("mpbn",)),
    Format("bnet", bnet.recognize_bnet, bnet.read_bnet, ("boolnet",), BNET_SUFFIXES),
    Format(
        "colon", equations.recognize_colons, equations.read_colons, ("boolfunctions",), (".boolfunctions",)
    ),
)
BY_NAME = {name: format for format in FORMATS for name in (format.name, *format.aliases)}
BY_SUFFIX = {suffix: format for format in FORMATS for suffix in format.suffixes}


def format_names() -> str:
    """List the formats for a help text or a message: ``bnet, booleannet, ... or table``."""
    *others, last = sorted(format.name for format in FORMATS)
    return f"{', '.join(others)} or {last}"


def check_format(format: str | None) -> str | None:
    """Return the name of the format that a user asks for by its name or an alias."""
    if format is None:
        return None
    if format.lower() not in BY_NAME:
        raise ValueError(f"unknown format {format!r}; the formats are {format_names()}")
    return BY_NAME[format.lower()].name
