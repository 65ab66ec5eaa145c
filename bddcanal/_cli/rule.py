"""bddcanal rule"""

from argparse import ArgumentParser, Namespace
from typing import Any

from .._canalization.decomposition import decomposition_of
from .._canalization.peeled import Peeled, no_diagram
from .._columns.rules import MEASURES, Request, describe
from .._engines.schedule import Schedule
from .._errors import BddcanalError
from .._formats.catalog import check_format
from .._limits import DEFAULT_BUDGET
from .._multistate.function import MultistateFunction, twin_renaming
from .._reports.figures.graphviz import draw_diagram, draw_tree
from .._reports.tables import Row, as_decimals, csv_table, json_text
from .._reports.text.knockout import fixed_heading
from .._reports.text.rule import explain
from .._rules import Known, is_multistate, peel_any, rule_function
from .console import UsageError, checking_arguments, say, show_or_save, terminal_width, write_outputs
from .given import note_no_effect
from .knockouts import add_fix, fixed_values
from .options import (
    add_budget,
    add_decimal,
    add_draw,
    add_output,
    add_reading,
)
from .outputs import check_outputs, output_format
from .rule_argument import NOTATIONS, rule_from_model, rule_from_text, rule_in_notation
from .shell import expanded_to_one


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    text = add(
        "text",
        metavar="TEXT",
        help='a rule such as "a & (b | ~c)" or "A = B AND NOT C", or - for standard input; '
        "with --model, the same as --target",
    )
    text.required = False  # --model alone lists the targets
    form = command.add_mutually_exclusive_group()
    form.add_argument("--model", metavar="FILE", help="take the rule from this model file")
    for notation, example in NOTATIONS.items():
        form.add_argument(
            f"--{notation}", dest="notation", action="store_const", const=notation, help=example
        )
    add("--target", metavar="NAME", help="with --model, the node whose rule to explain")
    add_reading(command)
    add_fix(command)
    add_draw(command, "draw the decision diagram (.png, .pdf or .svg, which need Graphviz, or .dot)")
    add(
        "--unfold",
        action="store_true",
        help="with --draw, show every node of a large core instead of one box",
    )
    add(
        "--tree",
        action="store_true",
        help="with --draw, show the tree of the rule's parts instead of the diagram",
    )
    add_output(command)
    add_decimal(command)
    add_budget(command, DEFAULT_BUDGET)


def run(options: Namespace) -> bool:
    with checking_arguments():
        format = check_format(options.input_format)
    if (options.unfold or options.tree) and not options.draw:
        raise UsageError(f"{'--tree' if options.tree else '--unfold'} goes with --draw")
    if options.fix and options.model is None:
        raise UsageError("--fix goes with --model; in a bare rule, write 0 or 1 in place of the name")
    _take_target(options)
    options.model = options.model and expanded_to_one(options.model)
    options.format = output_format(options)
    inputs = [options.model] if options.model is not None else ["-"] if options.text == "-" else []
    check_outputs(options, inputs)
    if options.tree:
        note_no_effect(options, "--unfold", "--tree draws no diagram")
    if options.notation:
        note_no_effect(options, "--input-format", f"--{options.notation} says how to read the rule")
    if options.model is not None:
        given = rule_from_model(
            options.model, options.text, format, options.multistate, fixed_values(options)
        )
    elif options.text is not None:
        given = (
            rule_in_notation(options.text, options.notation)
            if options.notation
            else rule_from_text(options.text, format, options.multistate)
        )
    else:
        raise UsageError("give a rule, or --model FILE --target NAME")

    row: dict[str, Any] = {}
    request = Request(True, tuple(MEASURES), options.budget, options.multistate)
    known = peel_any(given.rule, Schedule(), diagram=True)
    problems = describe(known, request, row)
    if options.decimal:
        row = as_decimals(row)
    if options.format == "table":
        width = terminal_width()
        text = fixed_heading(given.fixed, width) + explain(given.title, given.rule, known, row, width)
    else:
        data = {**_data_row(known, row), **({"fixed": given.fixed} if given.fixed else {})}
        text = csv_table(list(data), [data]) if options.format == "csv" else json_text(data)
    failed = show_or_save(text, options.output)
    function = rule_function(given.rule) if is_multistate(given.rule) else None
    if isinstance(function, MultistateFunction) and (renaming := twin_renaming(function)):
        say("note", renaming)
    say("warning", *problems)
    title = f"{given.target} with {given.fixed}" if given.fixed else given.target
    return write_outputs((options.draw, lambda path: _draw(known, title, options, path))) or failed


def _take_target(options: Namespace) -> None:
    """Put --target in the place of TEXT, which can name the target too."""
    if options.target is None:
        return
    if options.model is None:
        raise UsageError("--target goes with --model")
    if options.text not in (None, options.target):
        raise UsageError(f"the target is given twice, as {options.text!r} and as {options.target!r}")
    options.text = options.target


def _data_row(known: Known, row: Row) -> Row:
    """Put the order beside its minimum, where users' programs expect it, and add the monomial form."""
    columns = [column for column in row if column != "apl_min_order"]
    columns.insert(columns.index("apl_lower_bound") + 1, "apl_min_order")
    form = str(decomposition_of(known)) if isinstance(known, Peeled) else None
    columns.insert(columns.index("value"), "monomial_form")
    cells = {**row, "monomial_form": form}
    return {column: cells[column] for column in columns}


def _draw(known: Known, target: str, options: Namespace, path: str) -> None:
    if not isinstance(known, Peeled):
        raise BddcanalError("--draw is for Boolean rules only, and this one is multi-valued")
    if known.function is None:
        raise BddcanalError(f"{path} is not drawn: {no_diagram(known)}")
    if options.tree:
        draw_tree(known.function, target, path)
    else:
        draw_diagram(known.function, target, path, fold=not options.unfold)
