"""The rules of docs/architecture.md that a machine can check."""

import ast
import re
from importlib.util import resolve_name
from pathlib import Path

import bddcanal

PACKAGE = Path(bddcanal.__file__).parent
SOURCES = [path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".pyx", ".pxd")]
ARCHITECTURE = (Path(__file__).parent.parent / "docs" / "architecture.md").read_text("utf-8")
# The first column of the page's first table, from the top down and from left to right.
LAYOUT = ["__main__", "_cli", "__init__"] + [
    name
    for cell in re.findall(r"^\| (`_.*?) \|", ARCHITECTURE, re.MULTILINE)[1:]
    for name in re.findall(r"`(\w+)/?`", cell)
]


def part_of(path):
    return path.relative_to(PACKAGE).parts[0].partition(".")[0]


def imports(path):
    """Yield the full name of each module that a file imports, wherever in the file it does."""
    package = ".".join(path.parent.relative_to(PACKAGE.parent).parts)
    text = re.sub(r'(?s)""".*?"""', "", path.read_text("utf-8"))
    for module, names in re.findall(r"^\s*from (\S+) c?import (.*)", text, re.MULTILINE):
        full = resolve_name(module, package)
        yield from (f"{full}.{name}" for name in re.findall(r"\w+", names)) if full == "bddcanal" else [full]
    yield from re.findall(r"""(?:^\s*c?import |import_module\(["'])([\w.]+)""", text, re.MULTILINE)


def test_every_part_has_its_place():
    assert {part_of(path) for path in SOURCES} == set(LAYOUT)


def test_imports_point_down():
    upward = [
        (path.name, module)
        for path in SOURCES
        for module in imports(path)
        if module.startswith("bddcanal.")
        and LAYOUT.index(module.split(".")[1].replace("__version__", "__init__"))
        < LAYOUT.index(part_of(path))
    ]
    assert upward == []


def test_only_one_folder_imports_the_engines():
    importers = {
        path.parent for path in SOURCES for module in imports(path) if module.split(".")[0] in ("dd", "oxidd")
    }
    assert importers == {PACKAGE / "_engines" / "bdd"}


def test_recognition_has_one_door():
    inside = PACKAGE / "_formats" / "recognition"
    outside = [module for path in SOURCES if path.parent != inside for module in imports(path)]
    assert {module for module in outside if ".recognition" in module} == {"bddcanal._formats.recognition"}


def test_no_module_reaches_into_anothers_private_attributes():
    def private(name):
        return name.startswith("_") and not name.endswith("__")

    allowed = {"_asdict", "_fields", "_replace", "_make", "_field_defaults"}  # of every NamedTuple
    reached = []
    for path in PACKAGE.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        attributes = [node for node in nodes if isinstance(node, ast.Attribute) and private(node.attr)]
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {node.attr for node in attributes if ast.unparse(node.value) in ("self", "cls")}
        reached += [(path.name, node.attr) for node in attributes if node.attr not in own | allowed]
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module:
                reached += [(path.name, alias.name) for alias in node.names if private(alias.name)]
    assert reached == []
