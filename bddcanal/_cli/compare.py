"""bddcanal compare"""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence

from .._files.suffixes import extension
from .._limits import COMPARISON_BUDGET, COMPARISON_SAMPLES
from .._reports.tables import Row, as_decimals, data_table
from .._reports.text.comparison import comparison_report
from .._studies.comparison import (
    MAX_EVERY_DEPTH,
    MAX_UNIFORM_BY_DEFAULT,
    Plan,
    is_landmark,
    plan_comparison,
    run_comparison,
)
from .console import checking_arguments, progress_bar, show_or_save, terminal_width, workers, write_outputs
from .given import note_no_effect
from .options import (
    CORES,
    add_budget,
    add_decimal,
    add_jobs,
    add_n,
    add_output,
    add_plot,
    add_seed,
    whole_number,
)
from .outputs import check_outputs, output_format
from .shell import is_path


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add_n(command, _variables)
    add(
        "--depth",
        "--depths",
        dest="depths",
        type=whole_number(0),
        nargs="+",
        action="extend",
        metavar="K",
        help="the depths to compare (default: all)",
    )
    add(
        "--count",
        "--samples",
        dest="samples",
        type=whole_number(2),
        metavar="M",
        help=f"the number of functions to draw at each depth (default: {COMPARISON_SAMPLES})",
    )
    add(
        "--core",
        choices=CORES,
        help="the kind of core that the drawn functions have (default: up to N = 4, all functions are "
        "measured; then uniform up to 12, formula up to 100, and then parity, or formula with --depth)",
    )
    add("--essential", action="store_true", help="only functions that depend on all N variables")
    add_seed(command, 0)
    add_output(command)
    add_decimal(command)
    add_plot(command, "the path lengths by depth")
    add_budget(command, COMPARISON_BUDGET)
    add_jobs(command)


def _variables(text: str) -> int:
    try:
        return whole_number(0)(text)
    except ArgumentTypeError:
        if not (is_path(text) or extension(text).isalpha()):
            raise
    raise ArgumentTypeError(
        f"compare takes a number of variables, not a model such as {text}\n"
        '  to list the rules in which two models differ:  see "Compare two versions of a model" in '
        "docs/recipes.md\n"
        "  to set their classes of rules side by side:    bddcanal analyze OLD NEW --per model"
    )


def run(options: Namespace) -> bool:
    options.format = output_format(options)
    check_outputs(options)
    with checking_arguments(), workers(options.jobs) as executor, progress_bar("comparing") as progress:
        plan = plan_comparison(options.n, options.depths, options.core, options.essential)
        if options.format == "table":
            plan = plan._replace(measured=_worth_reading(plan, options))
        _note_idle(plan, options)
        samples = options.samples or COMPARISON_SAMPLES
        rows = run_comparison(plan, samples, options.seed, options.budget, executor, progress)
    if options.decimal:
        rows = tuple(map(as_decimals, rows))
    if options.format == "table":
        text = comparison_report(rows, options.essential, terminal_width())
    else:
        text = data_table(options.format, list(rows[0]), rows)
    failed = show_or_save(text, options.output)
    return write_outputs((options.plot, lambda path: _plot(rows, options.essential, path))) or failed


def _worth_reading(plan: Plan, options: Namespace) -> list[int]:
    """Choose the depths to sample for the readable table, which is about the class and has to be quick."""
    if plan.n > MAX_EVERY_DEPTH and not (options.core or options.samples):
        return []
    if options.depths or plan.n <= MAX_UNIFORM_BY_DEFAULT:
        return plan.measured
    return [k for k in plan.measured if is_landmark(plan.n, k) or k == plan.measured[0]]


def _note_idle(plan: Plan, options: Namespace) -> None:
    if plan.core == "all":
        note_no_effect(options, "--count --seed", "all functions are measured, and none is drawn")
        return
    if not plan.measured:
        idle = "--count --seed --budget --jobs --max-memory"
        note_no_effect(options, idle, "no function is drawn at these depths")
    if options.format == "table":
        note_no_effect(options, "--decimal", "this table has no fractions")


def _plot(rows: Sequence[Row], essential: bool, path: str) -> None:
    from .._reports.figures.comparison import comparison_figure
    from .._reports.figures.paper import save_figure

    save_figure(comparison_figure(rows, essential), path)
