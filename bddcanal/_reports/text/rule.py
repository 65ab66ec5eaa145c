"""One rule, explained in words."""

import sys
import textwrap
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

from ..._canalization.decomposition import Decomposition, decompose, decomposition_of
from ..._canalization.peeled import Peeled
from ..._diagram.graph import Graph
from ..._diagram.tree import find_tree
from ..._errors import LimitError, and_more, counted, listed, printable, shorten
from ..._function import BooleanFunction, diagram_of
from ..._limits import limits
from ..._measures.primes import list_primes
from ..._multistate.decomposition import list_cases
from ..._multistate.function import MultistateFunction
from ..._paths.interval import interval_text
from ..._rules import Known, Rule
from ..._syntax.substitution import substitute
from ..._syntax.term import Term, has_weights
from ..._writing.parts import has_irregular_part, outline
from ..._writing.program import write_program
from ..tables import Row, is_short, readable
from .layout import text_table

_MAX_LISTED = 40  # items of one list, which is about a screen if each has a line
_MAX_WIDTH = 100  # characters; longer lines of prose are hard to read, even on a wide terminal
_MAX_FORMULA = 400  # characters, or four such lines
_MAX_IMPLICANTS = 60
_MAX_EXPANDED = 20_000  # nodes in the search for them, so that a part which has far more costs little
_MAX_SUM_WORDS = 160  # terms and signs
_STATE = ("OFF", "ON")
_CLASS_WORDS = {
    "nested": "nested canalizing: its inputs decide one after the other",
    "weakly nested": "weakly nested: its inputs decide level by level, but some input decides more than "
    "once, or by levels that are not its lowest or highest",
    "partial": "partially canalizing: some inputs can decide alone, and the others only together",
    "non-canalizing": "not canalizing: no single input can decide the output",
}
_MEASURE_WORDS = {
    "bias": "bias (chance that the output is ON)",
    "sensitivity": "average sensitivity (sum of the activities)",
    "normalized_sensitivity": "the same, per input",
    "strength": "canalizing strength (0 to 1)",
    "input_redundancy": "input redundancy (inputs not needed)",
    "effective_connectivity": "effective connectivity (inputs needed)",
}


def explain(title: str, rule: Rule, known: Known, row: Row, width: int) -> str:
    """Describe a rule, given its cells and the order of its minimum path length."""
    width = min(width, _MAX_WIDTH)
    lines = [f"Rule: {shorten(' '.join(title.split()), _MAX_FORMULA)}", ""]
    if isinstance(known, MultistateFunction):
        return _wrap([*lines, *_multivalued_structure(known, row), "", *_paths(row)], width)
    if known.function is None:
        return _wrap([*lines, *_without_diagram(known, rule, row)], width)
    form = decomposition_of(known)
    text = _wrap([*lines, *_structure(known.function, form, rule, row), ""], width)
    if row["class"] != "constant":
        text += textwrap.indent(_inputs(form, row, width - 2), "  ") + "\n"
    return text + _wrap([*_paths(row), "", *_robustness(row)], width)


def _verdict(row: Row) -> list[str]:
    inputs = (
        counted(row["essential"], "essential input") if row["essential"] else counted(row["inputs"], "input")
    )
    depth = f"Its canalizing depth is {row['depth']}, of {inputs}."
    return [f"The rule is {_CLASS_WORDS[row['class']]}.", depth]


def _fictitious(row: Row) -> list[str]:
    if not row["fictitious"]:
        return []
    return ["", f"Fictitious: the output never depends on {_list(row['fictitious'])}."]


def _structure(function: BooleanFunction, form: Decomposition, rule: Rule, row: Row) -> list[str]:
    if row["class"] == "constant":
        state = _STATE[function({})]
        lines = [f"The rule is constant: the output is always {state}. Its canalizing depth is 0."]
    else:
        lines = [*_verdict(row), ""]
    lines += _layers(form)
    if form.core_function is not None:
        start = "Otherwise, the" if form.layers else "The"
        tree = find_tree(diagram_of(form.core_function), function.variables)
        weighed = has_irregular_part(tree) and _weighed_core(rule, form, row)
        when, *parts = [weighed] if weighed else outline(tree, _MAX_LISTED, _few_implicants)
        lines += [f"  Core: {start} output is ON exactly if {when}", *(f"  {line}" for line in parts)]
        if row["read_once"]:
            lines += ["", "It is read-once: AND, OR and NOT can write it with each essential input once."]
    elif form.layers:
        lines.append(f"  Otherwise, the output is {_STATE[1 - form.layers[-1].output]}.")
    return [*lines, *_fictitious(row), "", f"Standard monomial form: {shorten(str(form), _MAX_FORMULA)}"]


def _few_implicants(graph: Graph) -> list[dict[int, int]] | None:
    with suppress(LimitError), limits(nodes=_MAX_EXPANDED):
        return list_primes(graph, _MAX_IMPLICANTS)
    return None


def _weighed_core(rule: Rule, form: Decomposition, row: Row) -> str | None:
    """If a rule has a comparison, write what is left of it where no layer decides."""
    if not (isinstance(rule, Term) and has_weights(rule)):
        return None
    values = {name: 1 - value for layer in form.layers for name, value in layer.inputs.items()}
    core = substitute(rule, values | dict.fromkeys(row["fictitious"] or (), 0))
    if not has_weights(core):
        return None
    words = write_program(core, sys.maxsize).split(" ")  # which is hardly longer than the rule's own text
    if len(words) > _MAX_SUM_WORDS:
        words[_MAX_SUM_WORDS // 2 : -_MAX_SUM_WORDS // 8] = ["..."]
    return f"this holds, with 1 for ON and 0 for OFF: {' '.join(words)}"


def _layers(form: Decomposition) -> list[str]:
    lines = []
    for number, layer in enumerate(form.layers[:_MAX_LISTED], 1):
        conditions = _list([f"{name} is {_STATE[value]}" for name, value in layer.inputs.items()], "or")
        start = "If" if number == 1 else "Otherwise, if"
        lines.append(f"  Layer {number}: {start} {conditions}, the output is {_STATE[layer.output]}.")
    if len(form.layers) > _MAX_LISTED:
        lines.append(f"  ... {and_more(len(form.layers) - _MAX_LISTED, noun='layer')}.")
    return lines


def _without_diagram(known: Peeled, rule: Rule, row: Row) -> list[str]:
    start = "Otherwise, the" if known.steps else "The"
    inputs = _list(known.recessive) if known.recessive else "other inputs"
    form = decomposition_of(known)
    weighed = _weighed_core(rule, form, row)
    core = f"is ON exactly if {weighed}" if weighed else f"depends on {inputs} together."
    lines = [*_verdict(row), "", *_layers(form), f"  Core: {start} output {core}"]
    note = "This is exact, and was found without a decision diagram. Path lengths and measures need one."
    bounds = f"By the layers alone, the minimum average path length lies in {interval_text(known)}."
    return [*lines, *_fictitious(row), "", note, bounds]


def _multivalued_structure(function: MultistateFunction, row: Row) -> list[str]:
    lines = [f"The output has the levels 0 to {function.output_levels - 1}."]
    if function.variables:
        ranges = [f"{name} (0 to {levels - 1})" for name, levels in function.levels.items()]
        lines.append(f"The inputs are {_list(ranges)}.")
    if row["class"] == "constant":
        lines += ["", "The rule is constant. Its canalizing depth is 0.", ""]
    else:
        lines += ["", *_verdict(row), f"Its strict depth is {row['strict_depth']}.", ""]
    cases = list_cases(decompose(function))
    indent = max(len(part) for part, _ in cases[:_MAX_LISTED])
    for part, case in cases[:_MAX_LISTED]:
        lines.append(f"  {part.capitalize():{indent}}  {shorten(case, _MAX_FORMULA)}")
    if len(cases) > _MAX_LISTED:
        lines.append(f"  ... {and_more(len(cases) - _MAX_LISTED, noun='case')}.")
    return lines + _fictitious(row)


def _paths(row: Row) -> list[str]:
    lines = ["Average path length (inputs read, on average, until the output is known)"]
    lines.append(f"  as written: {_number(row['apl_written'])}")
    if row["apl_min"] is None:
        lines.append(f"  minimum:    {_number(None)}")
    elif row["apl_min_proven"]:
        lines.append(f"  minimum:    {_number(row['apl_min'])}, proven")
    else:
        lines.append(f"  best found: {_number(row['apl_min'])}, not proven to be the minimum")
        lines.append(f"  at least:   {_number(row['apl_lower_bound'])}; a larger --budget may close the gap")
    if row["apl_min_order"]:
        lines.append(f"  in order:   {_list(row['apl_min_order'])}")
    return lines


def _robustness(row: Row) -> list[str]:
    lines = ["Robustness, for random inputs"]
    indent = max(map(len, _MEASURE_WORDS.values())) + 1
    for column, words in _MEASURE_WORDS.items():
        if column != "strength" or row["class"] != "constant":
            lines.append(f"  {words + ':':{indent}} {_number(row[column])}")
    groups = ["{" + _list(group) + "}" for group in row["symmetry"] or () if len(group) > 1]
    if groups and row["class"] != "constant":
        lines.append(f"  interchangeable inputs: {_list(groups)}")
    return lines


def _inputs(form: Decomposition, row: Row, width: int) -> str:
    places = {name: f"layer {i}" for i, layer in enumerate(form.layers, 1) for name in layer.inputs}
    places |= dict.fromkeys(form.recessive_variables, "core")
    places |= dict.fromkeys(form.fictitious_variables, "fictitious")
    lines = [{"input": name, "place": place} for name, place in list(places.items())[:_MAX_LISTED]]
    for title, column in (
        ("sign", "signs"),
        ("activity", "activities"),
        ("effectiveness", "edge_effectiveness"),
    ):
        if row[column] is not None:
            for line in lines:
                line[title] = row[column][line["input"]]
    table = text_table(list(lines[0]), lines, width)
    if len(places) > _MAX_LISTED:
        table += f"... {and_more(len(places) - _MAX_LISTED)}; --format json lists them all\n"
    return table


def _number(value: Fraction | float | None) -> str:
    if value is None:
        return "not computed, as it passes a limit"
    text = readable(value)
    is_ratio = isinstance(value, Fraction) and value.denominator > 1 and is_short(value)
    return f"{text} ({float(value):.4g})" if is_ratio else text


def _list(items: Sequence[str], conjunction: str | None = None) -> str:
    return listed(items, _MAX_LISTED, conjunction)


def _wrap(lines: Iterable[str], width: int) -> str:
    wrapper = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False)
    wrapped = []
    for line in lines:
        wrapper.subsequent_indent = " " * max(6, len(line) - len(line.lstrip()) + 4)
        wrapped.append(wrapper.fill(printable(line)) + "\n")
    return "".join(wrapped)
