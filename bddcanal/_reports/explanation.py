"""One rule, explained in words."""

import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction

from .._canalization import Decomposition
from .._errors import printable, shorten
from .._function import BooleanFunction
from .tables import Row, counted, readable, text_table

_MAX_LISTED = 40
_STATE = ("OFF", "ON")
_CLASS_WORDS = {
    "nested": "nested canalizing: its inputs decide one after the other",
    "partial": "partially canalizing: some inputs can decide alone, and the others only together",
    "non-canalizing": "not canalizing: no single input can decide the output",
}


def explain(text: str, function: BooleanFunction, form: Decomposition, row: Row) -> str:
    """Describe a rule, given its cells and the order of its minimum path length."""
    heading = _wrap([f"Rule: {shorten(' '.join(text.split()), 400)}"])
    parts = [heading, _structure(function, form, row), _paths(row), _robustness(function, form, row)]
    return "\n".join(parts)


def _structure(function: BooleanFunction, form: Decomposition, row: Row) -> str:
    lines = []
    if row["class"] == "constant":
        lines.append(
            f"The rule is constant: the output is always {_STATE[function({})]}. Its canalizing depth is 0."
        )
    else:
        lines.append(f"The rule is {_CLASS_WORDS[row['class']]}.")
        lines += [
            f"Its canalizing depth is {form.depth}, of {counted(row['essential'], 'essential input')}.",
            "",
        ]
    for number, layer in enumerate(form.layers[:_MAX_LISTED], 1):
        conditions = _list([f"{name} is {_STATE[value]}" for name, value in layer.inputs.items()], " or ")
        start = "If" if number == 1 else "Otherwise, if"
        lines.append(f"  Layer {number}: {start} {conditions}, the output is {_STATE[layer.output]}.")
    if len(form.layers) > _MAX_LISTED:
        lines.append(f"  ... and {counted(len(form.layers) - _MAX_LISTED, 'more layer')}.")
    if form.core_function is not None:
        start = "Otherwise, the" if form.layers else "The"
        lines.append(f"  Core: {start} output depends on {_list(form.recessive_variables)} together.")
        if core := form.core_function._short_expression():
            lines.append(f"      It is {core}")
    elif form.layers:
        lines.append(f"  Otherwise, the output is {_STATE[1 - form.layers[-1].output]}.")
    if form.fictitious_variables:
        lines += ["", f"Fictitious: the output never depends on {_list(form.fictitious_variables)}."]
    return _wrap([*lines, "", f"Standard monomial form: {shorten(str(form), 400)}"])


def _paths(row: Row) -> str:
    lines = ["Average path length (inputs read, on average, until the output is known)"]
    lines.append(f"  as written: {_number(row['apl_written'])}")
    if row["apl_min"] is None:
        return _wrap([*lines, f"  minimum:    {_number(None)}"])
    if row["apl_min_proven"]:
        lines.append(f"  minimum:    {_number(row['apl_min'])}, proven")
    else:
        lines.append(f"  best found: {_number(row['apl_min'])}, not proven to be the minimum")
        lines.append(f"  at least:   {_number(row['apl_lower_bound'])}; a larger --budget may close the gap")
    return _wrap(lines + [f"  in order:   {_list(row['apl_min_order'])}"] * bool(row["apl_min_order"]))


def _robustness(function: BooleanFunction, form: Decomposition, row: Row) -> str:
    lines = [
        "Robustness, for random inputs",
        f"  bias (chance that the output is ON):         {_number(row['bias'])}",
        f"  average sensitivity (sum of the activities): {_number(row['sensitivity'])}",
        f"  the same, per input:                         {_number(row['normalized_sensitivity'])}",
    ]
    if row["class"] == "constant":
        return _wrap(lines)
    lines.append(f"  canalizing strength (0 to 1):                {_number(row['strength'])}")
    if groups := ["{" + _list(group) + "}" for group in row["symmetry"] or () if len(group) > 1]:
        lines.append(f"  interchangeable inputs: {_list(groups)}")
    if row["activities"] is None or row["signs"] is None:
        return _wrap(lines)
    place = {name: f"layer {i}" for i, layer in enumerate(form.layers, 1) for name in layer.inputs}
    place |= dict.fromkeys(form.recessive_variables, "core") | dict.fromkeys(
        form.fictitious_variables, "fictitious"
    )
    names = list(place)[:_MAX_LISTED]
    table = text_table(
        ("input", "place", "sign", "activity"),
        ((name, place[name], row["signs"][name], row["activities"][name]) for name in names),
    )
    rest = len(function.variables) - len(names)
    more = f"... and {rest:,} more; --format json lists them all\n" * bool(rest)
    return _wrap(lines) + "\n" + textwrap.indent(table + more, "  ")


def _number(value: Fraction | None) -> str:
    if value is None:
        return "not computed, as it passes a limit"
    text = readable(value)
    return f"{text} ({float(value):.4g})" if "/" in text else text


def _list(items: Sequence[str], separator: str = ", ") -> str:
    rest = len(items) - _MAX_LISTED
    return separator.join(items[:_MAX_LISTED]) + f"{separator}... ({rest:,} more)" * (rest > 0)


def _wrap(lines: Iterable[str]) -> str:
    wrapper = textwrap.TextWrapper(
        100, subsequent_indent="      ", break_long_words=False, break_on_hyphens=False
    )
    return "".join(wrapper.fill(printable(line)) + "\n" for line in lines)
