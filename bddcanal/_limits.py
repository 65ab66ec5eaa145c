"""The limits that turn an explosion into a LimitError."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic, thread_time
from typing import NamedTuple

from ._checks import as_count
from ._errors import LimitError, Message, as_limit_error

MAX_NESTING = 1_000_000  # brackets in a rule, elements in XML
MAX_GATES = 4_000_000  # of a circuit, which then takes about a gigabyte
MAX_FILE_BYTES = 256 * 2**20
MAX_OUTPUT = 2**25  # characters of a written rule
DEFAULT_BUDGET = 100_000_000  # steps of the search for the shortest path
COMPARISON_BUDGET = 200_000  # the same, for each of the many samples of a comparison
COMPARISON_SAMPLES = 20


class Limits(NamedTuple):
    variables: int = 50_000
    nodes: int = 300_000
    seconds: float = 25
    memory: int = 2000  # megabytes


_DEFAULTS = Limits()
_active = ContextVar("bddcanal.limits", default=_DEFAULTS)
active_limits = _active.get


@contextmanager
def limits(
    *,
    variables: int | None = None,
    nodes: int | None = None,
    seconds: float | None = None,
    memory: int | None = None,
) -> Iterator[None]:
    """Change the limits on size and time for the calls inside a ``with`` block.

    The change holds for this thread, and for the tasks that it hands to an executor. A limit that is left at
    ``None`` keeps its present value.

    Args:
        variables: The most variables that one function may have. It starts at 50,000.
        nodes: The most nodes that one decision diagram may have. It starts at 300,000.
        seconds: The most processor time for one diagram, or for one method on one question. It starts at 25.
        memory: The megabytes that `minimize_path_length` may take. Past them it raises no error, but returns
            the best order found so far. It starts at 2,000.

    Returns:
        A context manager, which restores the earlier limits when the block ends.

    Raises:
        ValueError: A limit is not positive.

    >>> from bddcanal import depth, limits
    >>> with limits(variables=2):
    ...     depth("a & b & c")
    Traceback (most recent call last):
    bddcanal.LimitError: the function has 3 variables, more than the limit of 2; ...
    """
    now = active_limits()
    if seconds is not None and not seconds > 0:
        raise ValueError(f"seconds must be positive, not {seconds}")
    token = _active.set(
        Limits(
            now.variables if variables is None else as_count(variables, "variables", 1),
            now.nodes if nodes is None else as_count(nodes, "nodes", 1),
            now.seconds if seconds is None else seconds,
            now.memory if memory is None else as_count(memory, "memory", 1),
        )
    )
    try:
        yield
    finally:
        _active.reset(token)


def limit_error(cause: str, name: str, **particulars: object) -> LimitError:
    """Return the error for passing the limit called ``name``, with the way to raise it."""
    advice = f"raise it with bddcanal.limits({name}=...) or --max-{name}"
    return as_limit_error(Message(f"{cause}; {advice}", particulars))


def too_many_nodes(what: str = "the decision diagram") -> LimitError:
    return limit_error(f"{what} outgrows the limit of {active_limits().nodes:,} nodes", "nodes")


def check_variables(count: int) -> None:
    if count > (most := active_limits().variables):
        cause = "the function has {count:,} variables, more than the limit of {most:,}"
        raise limit_error(cause, "variables", count=count, most=most)


class Deadline:
    """The time limit, counted in this thread's processor time so that a busy machine does not trip it."""

    def __init__(self) -> None:
        self._seconds = active_limits().seconds
        self._cancelled = False
        self.restart()

    def restart(self) -> None:
        """Count from now, in the thread that calls this."""
        self._earliest = monotonic() + self._seconds  # the wall clock is much cheaper to read
        self._end = thread_time() + self._seconds

    def cancel(self) -> None:
        """Make the next check fail. Any thread may call this."""
        self._cancelled = True

    def check(self) -> None:
        if self._cancelled or (monotonic() > self._earliest and thread_time() > self._end):
            cause = f"the work on the decision diagram takes more than the limit of {self._seconds:g} s"
            raise limit_error(cause, "seconds")
