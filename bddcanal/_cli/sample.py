"""bddcanal sample"""

from argparse import Namespace

from .._formats.bnet_writer import write_bnet
from .._reports.files import write_whole
from .._reports.tables import data_table
from .._sampling.functions import as_generator, random_function
from .console import checking_arguments, show


def run(options: Namespace) -> bool:
    choices = {"layers": options.layers, "essential": options.essential, "core": options.core}
    generator = as_generator(options.seed)
    with checking_arguments():
        rules = {
            f"f{i}": random_function(options.n, options.depth, seed=generator, **choices)
            for i in range(1, options.count + 1)
        }
    if options.format == "table":
        text = write_bnet(rules)
    else:  # these columns make the CSV a .bnet file too
        rows = [
            {"targets": target, "factors": function.to_expression()} for target, function in rules.items()
        ]
        text = data_table(options.format, ("targets", "factors"), rows)
    if options.output:
        write_whole(options.output, text.encode())
    else:
        show(text)
    return False
