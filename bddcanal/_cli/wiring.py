"""The options --draw and --around of ``bddcanal network``."""

from argparse import ArgumentParser, Namespace

from .._errors import LimitError
from .._files.saving import write_whole
from .._files.suffixes import extension
from .._knockouts import check_nodes
from .._model import Model, neighbourhood, nodes_of
from .._reports.figures.graphviz import MAX_NODES, PICTURES
from .._reports.figures.wiring import WIDTHS, draw_wiring
from .._reports.graphml import graphml
from .._studies.network import Network
from .console import UsageError, checking_arguments
from .given import note_no_effect
from .options import add_draw


def add_wiring(command: ArgumentParser) -> None:
    add_draw(
        command,
        "draw the wiring (.png, .pdf or .svg, which need Graphviz, or .dot), "
        "or save it for Cytoscape or Gephi (.graphml)",
        ".graphml",
    )
    command.add_argument(
        "--around",
        action="append",
        default=[],
        metavar="NODE",
        help="draw only this node, its regulators and its targets; can be repeated",
    )
    command.add_argument(
        "--measures",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help="add these measures of analyze to a .graphml file; in a picture, the width of a line shows "
        "edge_effectiveness or activities",
    )


def check_wiring(path: str, model: Model, options: Namespace) -> None:
    """Refuse, before the model is analysed, a drawing that could not be made."""
    if not options.draw:
        if options.around:
            raise UsageError("--around goes with --draw")
        return
    with checking_arguments():
        check_nodes(options.around, nodes_of(model), path)
    count = len(_shown_nodes(model, options))
    if count > MAX_NODES and extension(options.draw) in PICTURES:
        advice = (
            "" if options.around else "--around NODE draws one node with its regulators and targets, and "
        )
        raise LimitError(
            f"{options.draw} would have {count:,} nodes, and the limit for a picture is {MAX_NODES:,}; "
            f"{advice}a file name that ends in .graphml saves them all for Cytoscape or Gephi"
        )


def save_wiring(model: Model, network: Network, options: Namespace, path: str) -> None:
    shown = _shown_nodes(model, options)
    if extension(path) == "graphml":
        write_whole(path, graphml(network, shown))
    else:
        if not set(WIDTHS) & set(network.findings.columns):
            note_no_effect(options, "--measures", f"a picture shows only {' or '.join(WIDTHS)}")
        draw_wiring(network, shown, options.around, path)


def _shown_nodes(model: Model, options: Namespace) -> set[str]:
    return neighbourhood(model, options.around) if options.around else set(nodes_of(model))
