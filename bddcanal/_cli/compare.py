"""bddcanal compare"""

from argparse import Namespace

from .._comparison import compare_depths
from .._reports.ensembles import comparison_report
from .._reports.plots import plot_comparison, require_matplotlib
from .._reports.tables import data_table
from .console import checking_arguments, progress_bar, show, workers


def run(options: Namespace) -> bool:
    if options.plot:
        require_matplotlib()
    choices = {name: getattr(options, name) for name in ("depths", "samples", "core", "seed", "budget")}
    with checking_arguments(), workers(options.jobs) as executor, progress_bar("comparing") as progress:
        rows = compare_depths(options.n, executor=executor, progress=progress, **choices)
    table = options.format == "table"
    show(comparison_report(rows) if table else data_table(options.format, list(rows[0]), rows))
    if options.plot:
        plot_comparison(rows, options.plot)
    return False
