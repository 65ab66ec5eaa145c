"""bddcanal knockout"""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from .._errors import grouped
from .._files.suffixes import extension
from .._formats.catalog import check_format
from .._formats.read_model import model_of, read_source
from .._formats.recognition import ReadOptions
from .._knockouts import check_level, check_nodes, count_levels, settings_text
from .._model import Model, fix_nodes, nodes_of, rules_of, screen_of
from .._reports.tables import data_table
from .._reports.text.knockout import mutant_text, screen_text
from .._screen import Effect
from .console import UsageError, checking_arguments, save, say, show, terminal_width, write_outputs
from .given import note_no_effect
from .knockouts import add_fix, fixed_comment, fixed_values
from .options import add_plot, add_reading
from .outputs import check_outputs, output_file, output_format, protect_inputs
from .shell import expanded_to_one

_COLUMNS = ("fixed", "node", "value")


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add("path", metavar="MODEL", help="a model file, or - for standard input")
    add_reading(command)
    add_fix(command)
    add("--screen", action="store_true", help="with --fix, also fix each other node in turn")
    add(
        "--output",
        type=output_file(".csv", ".json", ".bnet"),
        metavar="FILE",
        help="write the rows to a .csv or .json file; or, with --fix, save the mutant as a .bnet file",
    )
    add(
        "--rename", action="store_true", help="in that .bnet file, replace names that other tools do not read"
    )
    add_plot(command, "which perturbation decides which node")


def run(options: Namespace) -> bool:
    path = expanded_to_one(options.path)
    with checking_arguments():
        format = check_format(options.input_format)
    saves_mutant = _check_outputs(options, path)
    source = read_source(path, ReadOptions(format, options.multistate))
    if options.output and source.file:  # which may have been found in a folder
        protect_inputs("--output", options.output, [source.file])
    if not options.fix:
        note_no_effect(options, "--screen", "without --fix, every node is screened anyway")
    model = model_of(source)
    say("warning", *model.warnings)
    fixed = _checked_values(model, path, options)
    skipped = [message for target, message in source.skipped.items() if target not in fixed]
    say("skipped", *grouped(skipped))
    is_screen = options.screen or not fixed
    screen = screen_of(model, fixed if is_screen else {})
    if is_screen:
        found = screen.decided_by_each().items()
        effects = [Effect({**fixed, node: level}, decided) for (node, level), decided in found]
    else:
        effects = [Effect(fixed, screen.decided_by(fixed))]

    rows_file = None if saves_mutant else options.output
    if options.format == "table" and not rows_file:
        nodes, width = len(nodes_of(model)), terminal_width()
        if is_screen:
            show(screen_text(path, nodes, fixed, effects, screen.baseline, width))
        else:
            show(mutant_text(path, nodes, effects[0], screen.baseline, width))
    elif not rows_file:
        show(_rows_text(options.format, effects))
    say("warning", *(f"{path}: {warning}" for warning in screen.warnings(fixed)))
    failed = write_outputs(
        (rows_file, lambda file: save(_rows_text(extension(file), effects), file)),
        (options.output if saves_mutant else None, lambda file: _save_mutant(model, fixed, options, file)),
        (options.plot, lambda file: _save_plot(effects, fixed if is_screen else {}, file)),
    )
    return failed or bool(skipped)


def _check_outputs(options: Namespace, path: str) -> bool:
    """Refuse, before the work starts, what could not be written after it. Tell whether a mutant is saved."""
    saves_mutant = bool(options.output) and extension(options.output) == "bnet"
    if saves_mutant and not options.fix:
        raise UsageError("a .bnet file holds one mutant; choose it with --fix NAME=0")
    if not saves_mutant:
        output_format(options)
        note_no_effect(options, "--rename", "no --output FILE.bnet saves a mutant")
    check_outputs(options, [path])
    return saves_mutant


def _checked_values(model: Model, path: str, options: Namespace) -> dict[str, int]:
    nodes, levels = nodes_of(model), count_levels(rules_of(model))
    values = fixed_values(options)(nodes)
    with checking_arguments():
        check_nodes(values, nodes, path)
        return {name: check_level(name, level, levels.get(name, 2)) for name, level in values.items()}


def _rows_text(format: str, effects: Sequence[Effect]) -> str:
    rows = []
    for effect in effects:
        fixed = settings_text(effect.fixed)
        rows += [{"fixed": fixed, "node": node, "value": value} for node, value in effect.decided.items()]
    return data_table(format, _COLUMNS, rows)


def _save_mutant(model: Model, fixed: dict[str, int], options: Namespace, file: str) -> None:
    text = fix_nodes(model, fixed)[0].to_bnet(rename=options.rename)
    save(text + fixed_comment(fixed), file)


def _save_plot(effects: Sequence[Effect], background: dict[str, int], file: str) -> None:
    from .._reports.figures.paper import save_figure
    from .._reports.figures.screen import screen_figure

    save_figure(screen_figure(effects, background), file, settings_text(background))
