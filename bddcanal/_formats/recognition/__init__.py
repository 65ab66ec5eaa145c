"""What is this file? The one door from paths and documents to the models that they hold.

``folders`` decides which files are worth opening, ``content`` tells a text's format and runs its reader, and
``foreign`` knows the formats that we do not read.
"""

from .content import UNKNOWN, read_as
from .folders import CandidatePath, NoModel, ReadOptions, find_candidates, read_candidate, read_document

__all__ = [
    "UNKNOWN",
    "CandidatePath",
    "NoModel",
    "ReadOptions",
    "find_candidates",
    "read_as",
    "read_candidate",
    "read_document",
]
