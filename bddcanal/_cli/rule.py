"""bddcanal rule"""

from argparse import ArgumentParser, Namespace
from typing import Any

from .._canalization.peeled import Peeled, no_diagram
from .._engines.schedule import Schedule
from .._errors import BddcanalError
from .._formats.catalog import check_format
from .._limits import DEFAULT_BUDGET
from .._reports.figures.graphviz import draw_diagram, draw_tree
from .._reports.tables import as_decimals, csv_table, json_text
from .._reports.text.rule import explain
from .._rules import peel_any
from .._studies.columns import MEASURES, Request, describe
from .console import UsageError, checking_arguments, say, show, terminal_width
from .options import add_budget, add_decimal, add_draw, add_reading, protect_inputs
from .rule_argument import NOTATIONS, rule_from_model, rule_from_text, rule_in_notation, target_in


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    text = add(
        "text",
        metavar="TEXT",
        help="a rule such as 'a & (b | !c)' or 'A = B AND NOT C', or - for standard input; "
        "with --model, a target",
    )
    text.required = False  # --model alone lists the targets
    form = command.add_mutually_exclusive_group()
    form.add_argument("--model", metavar="FILE", help="take the rule from this model")
    for notation, example in NOTATIONS.items():
        form.add_argument(
            f"--{notation}", dest="notation", action="store_const", const=notation, help=example
        )
    add_reading(command)
    add_draw(command, "draw the diagram (.svg, .png, .pdf, or .dot for the text)")
    add("--unfold", action="store_true", help="draw every node of a large core, rather than one box")
    add("--tree", action="store_true", help="draw the tree of independent parts, rather than the diagram")
    add_decimal(command)
    add_budget(command, DEFAULT_BUDGET)


def run(options: Namespace) -> bool:
    with checking_arguments():
        format = check_format(options.input_format)
    if (options.unfold or options.tree) and not options.draw:
        raise UsageError(f"{'--tree' if options.tree else '--unfold'} goes with --draw")
    if options.model is not None:
        protect_inputs("--draw", options.draw, [options.model])
        title, rule = rule_from_model(options.model, options.text, format, options.multistate)
    elif options.text is not None:
        protect_inputs("--draw", options.draw, ["-"] if options.text == "-" else [])
        title, rule = (
            rule_in_notation(options.text, options.notation)
            if options.notation
            else rule_from_text(options.text, format, options.multistate)
        )
    else:
        raise UsageError("give a rule, or --model FILE and a target")

    row: dict[str, Any] = {}
    request = Request(True, tuple(MEASURES), options.budget, options.multistate, order=True)
    known = peel_any(rule, Schedule(), diagram=True)
    problems = describe(known, request, row)
    if options.decimal:
        row = as_decimals(row)
    if options.format == "table":
        show(explain(title, known, row, terminal_width()))
    elif options.format == "csv":
        show(csv_table(list(row), [row]))
    else:
        show(json_text(row))
    for problem in problems:
        say("warning", problem)
    if options.draw:
        if not isinstance(known, Peeled):
            raise BddcanalError("--draw is for Boolean rules only, and this one is multi-valued")
        if (function := known.function) is None:
            raise BddcanalError(f"{options.draw} is not drawn: {no_diagram()}")
        target = options.text if options.model and options.text else target_in(title)
        if options.tree:
            draw_tree(function, target, options.draw)
        else:
            draw_diagram(function, target, options.draw, fold=not options.unfold)
    return False
