"""Write reference.md from the docstrings. ``make reference`` runs this, and a test fails if it is due."""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bddcanal

# Each public name goes under the heading that lists its module, or else its package.
SECTIONS = {
    "Functions": ("_function", "_formula"),
    "Canalization": ("_canalization",),
    "Models": ("_formats", "_model", "_reports"),
    "Networks": ("_networks",),
    "Measures": ("_measures",),
    "Path length": ("_paths",),
    "Ensembles": ("_ensembles", "_studies"),
    "Multistate functions": ("_multistate",),
    "Fitting": ("_fitting", "_studies.fitting"),
    "Limits and errors": ("_limits", "_engines", "_errors"),
}
INTRODUCTION = """# Reference

Every public name, from its docstring; `make reference` writes this page. All are imported from `bddcanal`.
A parameter `f` takes [anything that is accepted as a function](functions.md#what-counts-as-a-function).
"""


def signature(name: str, function: Any) -> str:
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self" and not parameter.name.startswith("_")
    ]
    return f"{name}{inspect.Signature(parameters)}"


def markdown(documented: Any) -> str:
    paragraphs = []
    for paragraph in inspect.cleandoc(documented.__doc__).split("\n\n"):
        if paragraph.startswith(">>>"):
            example = re.sub(r">>> from bddcanal import .*\n", "", paragraph)
            paragraphs.append(f"```pycon\n{example}\n```")
        else:
            paragraphs.append(re.sub(r"\bdocs/([\w-]+\.md)", r"[\1](\1)", paragraph.replace("``", "`")))
    return "\n\n".join(paragraphs)


def members(kind: type) -> Iterator[str]:
    for name, member in vars(kind).items():
        is_method = inspect.isroutine(member) and (not name.startswith("_") or name == "__call__")
        if is_method:
            yield f"**`{signature('.' + name, getattr(kind, name))}`** {markdown(getattr(kind, name))}"
        elif isinstance(member, property) and not name.startswith("_"):
            yield f"**`.{name}`** {markdown(member)}"


def entry(name: str) -> Iterator[str]:
    value = getattr(bddcanal, name)
    yield f"### {name}"
    if not inspect.isclass(value):
        yield f"`{signature(name, value)}`"
    elif inspect.isfunction(value.__init__):
        yield f"`class {signature(name, value.__init__)}`"
    yield markdown(value)
    if inspect.isclass(value):
        yield from members(value)


def reference() -> str:
    heading_of = {part: heading for heading, parts in SECTIONS.items() for part in parts}
    names: dict[str, list[str]] = {heading: [] for heading in SECTIONS}
    for name in bddcanal.__all__:
        module = getattr(bddcanal, name).__module__.removeprefix("bddcanal.")
        names[heading_of.get(module) or heading_of[module.partition(".")[0]]].append(name)
    index = [
        f"- **{heading}:** " + ", ".join(f"[`{name}`](#{name.lower()})" for name in listed)
        for heading, listed in names.items()
    ]
    blocks = [INTRODUCTION + "\n" + "\n".join(index)]
    for heading, listed in names.items():
        blocks += [f"## {heading}", *(block for name in listed for block in entry(name))]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("reference.md").write_text(reference(), "utf-8")
