"""What a format's recognizer says of a file."""

from enum import IntEnum


class Confidence(IntEnum):
    """Any confidence is enough for a file that the user names. One found in a folder needs STRONG."""

    NONE = 0
    FAINT = 1  # it has the shape, but little of it can be read
    WEAK = 2  # it can be read, as can many files that are no models
    DOUBTFUL = 3  # it may well be a model, so it is not passed over in silence
    STRONG = 4  # the content alone shows that it is a model in this format
