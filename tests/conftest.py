import csv
import ctypes
import gc
import io
import itertools
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from bddcanal import _limits
from bddcanal._cli import main
from skips import NO_CORPUS, pytest_make_collect_report, pytest_runtest_makereport  # noqa: F401 (hooks)

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


@pytest.fixture(autouse=True)
def default_width(monkeypatch):
    """Tables fit the terminal, whose width must not reach the tests."""
    monkeypatch.delenv("COLUMNS", raising=False)


@pytest.fixture
def command(capsys):
    """Run the command in this process."""

    def run(*arguments):
        digits = sys.get_int_max_str_digits()
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        finally:
            sys.set_int_max_str_digits(digits)
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def python():
    """Run Python in a fresh process."""

    def run(*arguments, **options):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)], capture_output=True, text=True, timeout=600, **options
        )
        return Outcome(done.returncode, done.stdout, done.stderr)

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture
def link(tmp_path):
    """Make a symbolic link. Windows allows that only to some users, and Wine makes none but says nothing."""

    def make_link(name, target):
        with suppress(OSError):
            (tmp_path / name).symlink_to(target)
        if not (tmp_path / name).is_symlink():
            pytest.skip("cannot make a symbolic link here")
        return tmp_path / name

    return make_link


@pytest.fixture(scope="session")
def corpus():
    folder = ROOT.parent / "shared" / "corpus"
    if not (folder / "expected.tsv").exists():
        pytest.skip(NO_CORPUS)
    return folder


@pytest.fixture(scope="session")
def expected_more(corpus):
    """The reference rows of the corpus's circuits, tables and multi-valued models."""
    with (corpus / "expected-more.tsv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


@pytest.fixture
def ticking_clock(monkeypatch):
    """For tests in which a tiny limit on time must trip. The clocks of Windows stand still for 16 ms."""
    readings = itertools.count()
    for clock in (time.monotonic, time.thread_time):
        monkeypatch.setattr(_limits, clock.__name__, lambda clock=clock: clock() + next(readings) / 10_000)


@pytest.fixture
def dask():
    if os.name == "nt" and hasattr(ctypes.CDLL("ntdll"), "wine_get_version"):
        pytest.skip("a local cluster of Dask never finishes starting under Wine")


@pytest.fixture
def interval_timer():
    """For tests that interrupt themselves. An interrupt inside Hypothesis's collector hook would be lost."""
    if not hasattr(signal, "setitimer"):
        pytest.skip("needs an interval timer")
    hooks = gc.callbacks[:]
    gc.callbacks.clear()
    yield
    gc.callbacks[:] = hooks
