"""What a format's recognizer says of a file."""

from enum import IntEnum


class Confidence(IntEnum):
    """Any confidence is enough for a file that the user names. One found in a folder needs STRONG."""

    NONE = 0
    FAINT = 1  # it has the shape, but little of it can be read
    WEAK = 2  # it can be read, as can many files that are no models
    STRONG = 3  # the content alone shows that it is a model in this format


def is_most(part: int, whole: int) -> bool:
    """Tell whether a part is at least half of the whole, and not empty.

    This is the only share that recognition asks for. Nearly all lines of a model pass its tests, and nearly
    none of another file's, so no finer threshold is needed.
    """
    return part > 0 and 2 * part >= whole
