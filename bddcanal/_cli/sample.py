"""bddcanal sample"""

from argparse import ArgumentParser, Namespace

from .._checks import as_generator
from .._ensembles.sampling import random_function
from .._files.saving import write_whole
from .._function import diagram_of
from .._reports.tables import data_table
from .._writing.bnet import write_bnet, write_rules
from .console import UsageError, checking_arguments, show
from .options import CORES, add_class, add_n, output_file, whole_number


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add_n(command)
    text = "the canalizing depth; with --weight, leave it out to draw from all depths"
    # With nargs="?", argparse would not find a DEPTH that comes after an option.
    add("depth", type=whole_number(0), metavar="DEPTH", help=text).required = False
    add("--count", type=whole_number(1), default=1, metavar="M", help="the number of rules (default: 1)")
    add_class(command)
    add("--weight", type=whole_number(0), metavar="W", help="only functions with this many true rows")
    add("--core", default="uniform", help=f"{', '.join(CORES)}, or a rule (default: uniform)")
    add("--seed", type=int, help="makes the rules repeatable")
    add("--output", type=output_file(), metavar="FILE", help="write to this file")


def run(options: Namespace) -> bool:
    if options.depth is None and options.weight is None:
        raise UsageError("give a DEPTH, or a --weight to draw from all depths")
    choices = {name: getattr(options, name) for name in ("layers", "essential", "weight", "core")}
    generator = as_generator(options.seed)
    rules = {}
    with checking_arguments():
        for i in range(1, options.count + 1):
            function = random_function(options.n, options.depth, seed=generator, **choices)
            rules[f"f{i}"] = diagram_of(function), function.variables
    if options.format == "table":
        text = write_bnet(rules)
    else:  # these columns make the CSV a .bnet file too
        rows = [{"targets": target, "factors": rule} for target, rule in write_rules(rules.items())]
        text = data_table(options.format, ("targets", "factors"), rows)
    if options.output:
        write_whole(options.output, text.encode())
    else:
        show(text)
    return False
