"""The command. Each subcommand is a module with ``add_arguments(command)`` and ``run(options)``."""

import gc
import io
import sys
import warnings
from collections.abc import Sequence

from .._errors import BddcanalError, as_message
from .._limits import Limits, limits
from .console import UsageError, say
from .given import note_no_effect, warn_of_repeats
from .parser import make_parser
from .shell import explain_single_quotes

# We make many tuples and few cycles, so the collector seldom finds anything. With Python's own threshold of
# 700, analysing 189 published models takes at least a tenth longer.
_OBJECTS_PER_COLLECTION = 50_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0, or 1 if some input could not be analysed. A wrong call exits with 2."""
    if arguments is None:  # the process is ours, and searching its modules for garbage slows a short run
        gc.freeze()
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    sys.set_int_max_str_digits(0)  # counts and fractions run to many thousands of digits
    words = sys.argv[1:] if arguments is None else arguments
    status = 1
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say("warning", str(message))
            status = _run(words)
    except KeyboardInterrupt as interrupt:
        say("error", f"interrupted: {interrupt}" if interrupt.args else "interrupted")
        status = 130
    except MemoryError:
        say("error", "out of memory; lower --budget or --max-nodes")
    except (BddcanalError, OSError, ValueError) as error:
        say("error", as_message(error))
    finally:  # a wrong call leaves by SystemExit
        if status:
            explain_single_quotes(words)
    return status


def _run(words: Sequence[str]) -> int:
    options = make_parser(words[0] if words else None).parse_args(words)
    options.words = words
    warn_of_repeats(options)
    if "budget" not in options:
        note_no_effect(options, "--max-memory", f"{options.command} seeks no minimum path length")
    given = {name: getattr(options, f"max_{name}", None) for name in Limits._fields}
    try:
        with limits(**given):
            return int(options.run(options))
    except UsageError as error:
        return int(options.parser.error(str(error)))
