"""bddcanal rule"""

from argparse import Namespace

from .._canalization import decompose
from .._columns import MEASURES, Request, describe
from .._formats.reading import open_source
from .._function import BooleanFunction
from .._reports.drawing import draw
from .._reports.explanation import explain
from .._reports.tables import csv_table, json_text
from .console import say, show


def run(options: Namespace) -> bool:
    text = open_source("-")[1] if options.text == "-" else options.text
    function = BooleanFunction(text)
    row, problems = describe(function, Request(True, tuple(MEASURES), options.budget, order=True))
    if options.format == "table":
        show(explain(text, function, decompose(function), row))
    else:
        show(csv_table(list(row), [row]) if options.format == "csv" else json_text(row))
    for problem in problems:
        say("warning", problem)
    if options.draw:
        draw(function, options.draw)
    return False
