"""Run what the README, the docs, the docstrings and the examples show."""

import doctest
import importlib
import inspect
import pkgutil
import re
import runpy
import shlex
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest

import bddcanal

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = ROOT / "docs" / "reference.md"  # its examples run as docstrings
MODULES = ["bddcanal", *(module.name for module in pkgutil.walk_packages(bddcanal.__path__, "bddcanal."))]


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if page != REFERENCE], ids=lambda page: page.name)
def test_snippets(page, command):
    names = {}
    missing = {peer for peer in ("boolforge", "cana") if not find_spec(peer)}
    for language, text in blocks(page):
        assert language in ("pycon", "console", "sh", "math")  # sh blocks install, build or need other files
        if language == "pycon" and missing.isdisjoint(re.findall(r"\w+", text)):
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            failed, attempted = doctest.DocTestRunner(verbose=False).run(test, clear_globs=False)
            assert attempted > failed == 0
            names = test.globs
        elif language == "console":
            for call in re.split(r"^\$ bddcanal ", text, flags=re.MULTILINE)[1:]:
                line, _, expected = call.partition("\n")
                status, out, err = command(*shlex.split(line))
                assert status == 0
                assert all(message.startswith("bddcanal: note:") for message in err.splitlines())
                assert doctest.OutputChecker().check_output(expected, out + err, doctest.ELLIPSIS), out + err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    text = page.read_text("utf-8")
    for path, anchor in re.findall(
        r'(?:\]\(|src=")(?!https:)([^)#"]*)#?([^)"]*)', re.sub(r"(?s)```.*?```", "", text)
    ):
        target = (page.parent / path).resolve() if path else page.resolve()
        assert target.exists()
        assert target.is_relative_to(ROOT.resolve())
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
    assert page == PAGES[0] or f"(docs/{page.name})" in PAGES[0].read_text("utf-8")


def test_the_reference_is_up_to_date():
    reference = runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["reference"]()
    assert REFERENCE.read_text("utf-8") == reference, "run make reference"


def test_docstrings():
    finder, runner = (
        doctest.DocTestFinder(),
        doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS),
    )
    tests = [test for name in MODULES for test in finder.find(importlib.import_module(name))]
    # A public class names bddcanal as its module and its methods do not, so doctest would pass them over.
    for kind in filter(inspect.isclass, map(vars(bddcanal).get, bddcanal.__all__)):
        tests += finder.find(kind, f"bddcanal.{kind.__name__}", module=False, globs=vars(bddcanal))
    results = [runner.run(test) for test in {test.name: test for test in tests if test.examples}.values()]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 60


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_are_quoted_for_every_shell(page):
    """cmd.exe passes single quotes on, and bash expands a ! even inside double ones."""
    for _, text in blocks(page):
        assert not re.findall(r"^(?:\$ )?bddcanal .*['!].*", text, re.MULTILINE)
