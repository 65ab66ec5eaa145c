import os

import pytest

from conftest import ROOT
from skips import NO_CORPUS

TESTS = f"""
import pytest

def test_expected():
    pytest.skip({NO_CORPUS!r})

def test_missing_package():
    pytest.importorskip("no_such_package")

@pytest.mark.skipif(True, reason="too slow on dd.autoref")
def test_engine():
    pass
"""


@pytest.mark.parametrize(
    ("strict", "engine", "summary"),
    [
        ("", "", "4 skipped"),
        ("1", "", "1 failed, 1 skipped, 2 errors"),
        ("1", "autoref", "1 failed, 2 skipped, 1 error"),
    ],
)
def test_only_expected_skips_pass_in_ci(python, write, tmp_path, strict, engine, summary):
    write("test_single.py", TESTS)
    write("test_whole.py", "import pytest\npytest.importorskip('no_such_package')")
    environment = os.environ | {
        "BDDCANAL_STRICT_SKIPS": strict,
        "BDDCANAL_ENGINE": engine,
        "PYTHONPATH": str(ROOT / "tests"),
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    }
    options = "-q", "-p", "skips", "--continue-on-collection-errors"
    outcome = python("-m", "pytest", *options, cwd=tmp_path, env=environment)
    assert (outcome.status, outcome.out.splitlines()[-1].partition(" in ")[0]) == (bool(strict), summary)
