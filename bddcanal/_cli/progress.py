"""A progress bar. A thread draws it, so that its clock runs on while one rule takes long."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import time
from typing import TYPE_CHECKING, Any, TextIO

from .._errors import printable

if TYPE_CHECKING:
    from threading import Event, Thread

_TICK = 0.5  # seconds; work that is done sooner needs no bar
_LAYOUT = "{percentage:3.0f}%|{bar:10}| {elapsed}<{remaining} {desc}"
# The percentage, the bar and the two clocks of that layout take up to so many characters.
_BESIDE_DESCRIPTION = 34

_shown: list[Any] = []  # the bar on the terminal, if any


class ProgressBar:
    """A callback for the work's progress. It shows nothing unless it is started."""

    def __init__(self, description: str, width: int) -> None:
        self._verb = self._description = description
        self._text_width = width - _BESIDE_DESCRIPTION
        self._share = 0.0
        self._drawing: tuple[Thread, Event] | None = None

    def __call__(self, done: float, total: int) -> None:
        self._share = done / total

    def describe(self, place: str) -> None:
        self._description = f"{self._verb} {place}"

    def start(self) -> None:
        from threading import Event, Thread

        closed = Event()
        thread = Thread(target=self._draw, args=(closed, time()), daemon=True)
        with suppress(RuntimeError):  # without a thread, the work goes on unseen
            thread.start()
            self._drawing = thread, closed

    def close(self) -> None:
        if self._drawing:
            thread, closed = self._drawing
            closed.set()
            thread.join()

    def _draw(self, closed: "Event", began: float) -> None:
        if closed.wait(_TICK):
            return
        from tqdm import tqdm

        with tqdm(total=1, leave=False, bar_format=_LAYOUT) as bar:
            bar.start_t = began
            _shown.append(bar)
            while True:
                text = printable(self._description)  # of a long path, the end says most
                bar.n = self._share
                bar.set_description_str(
                    text if len(text) <= self._text_width else "..." + text[3 - self._text_width :]
                )
                if closed.wait(_TICK):
                    break
            _shown.clear()


@contextmanager
def bar_cleared(stream: TextIO) -> Iterator[None]:
    """Take the bar off the terminal while something is written there. The next tick puts it back."""
    if (bar := next(iter(_shown), None)) is None or not stream.isatty():
        yield
        return
    with bar.get_lock():
        bar.clear(nolock=True)
        yield
