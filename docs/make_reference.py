"""Write reference.md from the docstrings. ``make reference`` runs this, and a test fails if it is due.

The docstrings are in Google's style. Double backticks mark code, and single backticks mark a public name,
which becomes a link. So does the path of a page of the manual.
"""

import dataclasses
import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import bddcanal

# Every public name stands under one topic, in the order in which a reader is likely to need it.
TOPICS = {
    "Functions": "BooleanFunction Formula",
    "Canalization": """depth decompose Decomposition Layer canalizing_variables is_canalizing is_k_canalizing
        is_nested_canalizing structure Gate is_read_once""",
    "Models": "analyze Analysis read_model parse_model Model",
    "Networks": "null_model derrida_curve compare_stability",
    "Measures": """bias activities average_sensitivity input_signs is_unate symmetry_groups
        kset_canalizing_proportion canalizing_strength input_redundancy effective_connectivity
        edge_effectiveness fourier_weights""",
    "Path length": "average_path_length minimize_path_length MinimumPathLength path_length_bounds",
    "Ensembles": """count_functions count_k_canalizing estimate_count CountEstimate count_multistate
        random_function expected_path_length compare_depths""",
    "Multistate functions": "MultistateFunction MultistateDecomposition",
    "Fitting": "fit Fit Evidence fit_model FittedModel",
    "Limits and errors": "limits engine BddcanalError LimitError ParseError",
}
INTRODUCTION = """# Reference

This page gives the parameters, results and errors of every public name. Import each name from `bddcanal`.
[The glossary](glossary.md) explains the terms. `make reference` writes the page from the docstrings, which
Python's `help` shows too.

{index}

## What the names share

### Function arguments

A parameter `f` takes a function in any of these *accepted forms*:

- a rule as text, such as `"a & !b"`;
- a [`BooleanFunction`](#booleanfunction) or a [`Formula`](#formula);
- a truth table, which is a list or an array of 2^n outputs;
- a node of dd, an expression of SymPy, or a function of BoolForge or CANA.

[Functions](functions.md#what-counts-as-a-function) says how each form names its variables. A
[`MultistateFunction`](#multistatefunction) is accepted only where the entry says so.

### Seeds

A parameter `seed` makes random draws repeatable. The same int gives the same result every time. A
`random.Random` or a NumPy generator moves on with each call. So to get a series of different draws that you
can repeat, pass the same generator to every call. With `None`, the draws cannot be repeated.

### Common errors

Any call that takes a function can raise these errors, so the entries do not spell them out.

| Error | When it is raised |
|---|---|
| [`ParseError`](#parseerror) | The text is not a rule. |
| `ValueError` | The length of a truth table is not a power of two, or an output is not 0 or 1. |
| `TypeError` | The value is in no accepted form, or is multistate where a Boolean function is needed. |
| [`LimitError`](#limiterror) | The work passes a limit on size or time. [`limits`](#limits) changes those. |

In any call, a count that is not a whole number raises `TypeError`, and so does one string in place of a
list of variables. A list of variables with a repeated or empty name raises `ValueError`."""
SHARED_PARAMETERS = {"f": "function-arguments", "seed": "seeds"}
WIDTH = 120


class Docstring(NamedTuple):
    """The parts of a docstring. Each paragraph and each description is one line."""

    paragraphs: list[str]
    args: dict[str, str]
    returns: str
    raises: dict[str, str]
    attributes: dict[str, str]
    example: str


def read_docstring(documented: Any) -> Docstring:
    paragraphs, examples, sections = [], [], {}
    for block in inspect.cleandoc(documented.__doc__ or "").split("\n\n"):
        title, _, body = block.partition("\n")
        if block.startswith(">>>"):
            examples.append(re.sub(r">>> from bddcanal import .*\n", "", block))
        elif title in ("Args:", "Returns:", "Raises:", "Attributes:"):
            sections[title] = textwrap.dedent(body)
        elif block:
            paragraphs.append(one_line(block))

    def items(title: str) -> dict[str, str]:
        found = re.findall(r"^(\w+): (.*(?:\n .*)*)", sections.get(title, ""), re.MULTILINE)
        return {name: one_line(text) for name, text in found}

    returns = one_line(sections.get("Returns:", ""))
    return Docstring(
        paragraphs, items("Args:"), returns, items("Raises:"), items("Attributes:"), "\n".join(examples)
    )


def one_line(text: str) -> str:
    return " ".join(text.split())


def methods(kind: type) -> dict[str, Any]:
    """Return the public methods that a class defines itself."""
    return {
        name: getattr(kind, name)
        for name, member in vars(kind).items()
        if inspect.isroutine(member) and (not name.startswith("_") or name == "__call__")
    }


def properties(kind: type) -> dict[str, property]:
    return {
        name: member
        for name, member in vars(kind).items()
        if isinstance(member, property) and not name.startswith("_")
    }


def parameters(value: Any) -> list[inspect.Parameter]:
    """Return what a user passes to a function or class. A dataclass is a result, so it gets nothing."""
    if inspect.isclass(value):
        if dataclasses.is_dataclass(value) or "__init__" not in vars(value):
            return []
        # The constructor of MultistateFunction takes any arguments, but only in order to refuse them.
        return [each for each in parameters(value.__init__) if each.name not in ("args", "kwargs")]
    return [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(value).parameters.values()
        if parameter.name != "self" and not parameter.name.startswith("_")
    ]


def heading(name: str) -> str:
    """Anchors ignore case, so the class Fit needs another word to differ from the function fit."""
    return f"`{name}` (class)" if name != name.lower() and name.lower() in bddcanal.__all__ else f"`{name}`"


def link(name: str, owner: str = "") -> str:
    """Link to a public name, or to a member of the class ``owner``. An attribute leads to its class."""
    full = f"{owner}.{name}" if owner and name in vars(getattr(bddcanal, owner)) else name
    top, _, member = full.partition(".")
    if top not in bddcanal.__all__:
        return f"`{name}`"
    target = full if member and member in methods(getattr(bddcanal, top)) else top
    if target == owner:  # the reader is there already
        return f"`{name}`"
    anchor = re.sub(r"[^\w ]", "", heading(target).lower()).replace(" ", "-")
    return f"[`{name}`](#{anchor})"


def markdown(text: str, owner: str) -> str:
    text = re.sub(
        r"``(.+?)``|`(.+?)`", lambda code: f"`{code[1]}`" if code[1] else link(code[2], owner), text
    )
    return re.sub(r"\bdocs/([\w-]+\.md)", r"[\1](\1)", text)


def wrapped(text: str, bullet: str = "") -> str:
    """Break lines, but not inside code, nor where the next line would look like an item of a list."""
    text = re.sub(r"`.*?`| (?:[-+*]|\d+[.)])(?= |$)", lambda whole: whole[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(
        bullet + text,
        WIDTH,
        subsequent_indent=" " * len(bullet),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return "\n".join(lines).replace("\0", " ")


def parameter_label(parameter: inspect.Parameter) -> str:
    label = f"`{parameter.name}`"
    if parameter.name in SHARED_PARAMETERS:
        label = f"[{label}](#{SHARED_PARAMETERS[parameter.name]})"
    return label if parameter.default is parameter.empty else f"{label} (default `{parameter.default!r}`)"


def entry(name: str, value: Any) -> Iterator[str]:
    """Yield the blocks of a function, a class or a method, whose name is then ``Class.method``."""
    owner = name.partition(".")[0]
    doc, taken = read_docstring(value), parameters(value)

    def listing(title: str, items: dict[str, str], *more: str) -> Iterator[str]:
        if lines := [*(f"{label}: {markdown(text, owner)}" for label, text in items.items()), *more]:
            yield f"**{title}**"
            yield "\n".join(wrapped(line, "- ") for line in lines)

    yield f"{'###' if name == owner else '####'} {heading(name)}"
    if taken or not inspect.isclass(value):
        yield f"`{name}{inspect.Signature(taken)}`"
    yield from (wrapped(markdown(paragraph, owner)) for paragraph in doc.paragraphs)
    yield from listing("Parameters", {parameter_label(each): doc.args.get(each.name, "") for each in taken})
    if doc.returns:
        yield "**Returns**"
        yield wrapped(markdown(doc.returns, owner))
    common = ["The [common errors](#common-errors)."] if "accepted form" in doc.args.get("f", "") else []
    yield from listing("Raises", {link(error): text for error, text in doc.raises.items()}, *common)
    if inspect.isclass(value):
        computed = {key: " ".join(read_docstring(each).paragraphs) for key, each in properties(value).items()}
        yield from listing(
            "Attributes", {f"`{key}`": text for key, text in (doc.attributes | computed).items()}
        )
    if doc.example:
        yield f"```pycon\n{doc.example}\n```"
    if inspect.isclass(value):
        for key, method in methods(value).items():
            yield from entry(f"{name}.{key}", method)


def reference() -> str:
    topics = {topic: names.split() for topic, names in TOPICS.items()}
    index = [wrapped(f"**{topic}:** {', '.join(map(link, names))}", "- ") for topic, names in topics.items()]
    blocks = [INTRODUCTION.format(index="\n".join(index))]
    for topic, names in topics.items():
        blocks += [
            f"## {topic}",
            *(block for name in names for block in entry(name, getattr(bddcanal, name))),
        ]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("reference.md").write_text(reference(), "utf-8")
